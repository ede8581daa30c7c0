"""Findings for GitHub Actions and for SARIF readers."""

import os
import re
from collections.abc import Sequence
from pathlib import Path
from urllib.parse import quote

import filingkit
from filingkit import Finding
from filingkit.cli.reporting import tally


def _in_repository(finding: Finding, root: Path) -> str:
    """Both place a finding by its path from the top of the repository, of which the workspace may be one folder."""
    top = next((folder for folder in (root, *root.parents) if (folder / ".git").exists()), root)
    return (root / finding.file).relative_to(top).as_posix()


def _escaped(text: str, also: str = "") -> str:
    return re.sub(f"[%\r\n{also}]", lambda match: f"%{ord(match[0]):02X}", text)


def github_lines(findings: Sequence[Finding], root: Path) -> list[str]:
    """Also adds to the job's summary, where there is one."""
    if summary := os.environ.get("GITHUB_STEP_SUMMARY"):
        with Path(summary).open("a", encoding="utf-8") as file:
            file.write(_summary(findings))
    return [
        (
            f"::{each.severity} file={_escaped(_in_repository(each, root), ':,')},line={each.line},title={each.code}"
            f"::{_escaped(each.message)}"
        )
        for each in findings
    ]


def _summary(findings: Sequence[Finding]) -> str:
    def text(value: str) -> str:
        return re.sub(r"([\\`*_\[\]<>|&~$@#!])", r"\\\1", " ".join(value.split()))

    rows = [
        f"| {text(each.file)}:{each.line} | {each.severity} | {each.code} | {text(each.message)} |" for each in findings
    ]
    table = ["", "| Where | Severity | Code | Finding |", "|---|---|---|---|", *rows] if rows else []
    return "\n".join(["### filingkit check", "", tally(findings), *table, ""])


def sarif(findings: Sequence[Finding], root: Path) -> dict[str, object]:
    results = [
        {
            "ruleId": each.code,
            "level": each.severity,
            "message": {"text": each.message},
            "locations": [
                {
                    "physicalLocation": {
                        "artifactLocation": {"uri": quote(_in_repository(each, root))},
                        "region": {"startLine": each.line},
                    }
                }
            ],
        }
        for each in findings
    ]
    rules = [{"id": code} for code in sorted({each.code for each in findings})]
    driver = {"name": "filingkit", "version": filingkit.__version__, "rules": rules}
    schema = "https://json.schemastore.org/sarif-2.1.0.json"
    return {"$schema": schema, "version": "2.1.0", "runs": [{"tool": {"driver": driver}, "results": results}]}
