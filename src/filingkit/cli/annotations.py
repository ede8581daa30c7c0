"""Takes findings, and gives them in the forms that GitHub Actions and SARIF readers show beside the lines at fault."""

import os
import re
from collections.abc import Sequence
from pathlib import Path
from urllib.parse import quote

import filingkit
from filingkit import Finding
from filingkit.cli.reporting import tally

_SARIF_SCHEMA = "https://json.schemastore.org/sarif-2.1.0.json"
_MARKDOWN_SIGN = re.compile(r"([\\`*_\[\]<>|&~$@#!])")


def github_lines(findings: Sequence[Finding], root: Path) -> list[str]:
    """Gives a workflow command for each finding. Also adds to the job's summary, where there is one."""
    summary_path = os.environ.get("GITHUB_STEP_SUMMARY")
    if summary_path:
        with Path(summary_path).open("a", encoding="utf-8") as file:
            file.write(_summary(findings))
    return [_workflow_command(finding, root) for finding in findings]


def sarif(findings: Sequence[Finding], root: Path) -> dict[str, object]:
    """Gives a SARIF 2.1.0 log of one run, to be written as JSON."""
    codes = sorted({finding.code for finding in findings})
    driver = {"name": "filingkit", "version": filingkit.__version__, "rules": [{"id": code} for code in codes]}
    run = {"tool": {"driver": driver}, "results": [_sarif_result(finding, root) for finding in findings]}
    return {"$schema": _SARIF_SCHEMA, "version": "2.1.0", "runs": [run]}


def _path_in_repository(finding: Finding, root: Path) -> str:
    """Both place a finding by its path from the top of the repository, of which the workspace may be one folder."""
    top = next((folder for folder in (root, *root.parents) if (folder / ".git").exists()), root)
    return (root / finding.file).relative_to(top).as_posix()


def _workflow_command(finding: Finding, root: Path) -> str:
    path = _percent_encoded(_path_in_repository(finding, root), "%\r\n:,")
    message = _percent_encoded(finding.message, "%\r\n")
    return f"::{finding.severity} file={path},line={finding.line},title={finding.code}::{message}"


def _percent_encoded(text: str, characters: str) -> str:
    return text.translate({ord(character): f"%{ord(character):02X}" for character in characters})


def _summary(findings: Sequence[Finding]) -> str:
    lines = ["### filingkit check", "", tally(findings)]
    if findings:
        lines += ["", "| Where | Severity | Code | Finding |", "|---|---|---|---|"]
    for finding in findings:
        where = f"{_table_cell(finding.file)}:{finding.line}"
        lines.append(f"| {where} | {finding.severity} | {finding.code} | {_table_cell(finding.message)} |")
    return "\n".join(lines) + "\n"


def _table_cell(text: str) -> str:
    return _MARKDOWN_SIGN.sub(r"\\\1", " ".join(text.split()))


def _sarif_result(finding: Finding, root: Path) -> dict[str, object]:
    location = {
        "artifactLocation": {"uri": quote(_path_in_repository(finding, root))},
        "region": {"startLine": finding.line},
    }
    return {
        "ruleId": finding.code,
        "level": finding.severity,
        "message": {"text": finding.message},
        "locations": [{"physicalLocation": location}],
    }
