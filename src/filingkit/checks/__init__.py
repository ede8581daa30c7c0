"""Pure functions that take a contract, a filing or some text and yield findings; and the runner that calls them."""

from filingkit.checks.runner import run_checks

__all__ = ["run_checks"]
