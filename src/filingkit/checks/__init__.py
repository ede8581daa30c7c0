"""One small named function per check, in one table. docs/checks.md describes each code."""

from filingkit.checks.runner import run_checks

__all__ = ["run_checks"]
