"""A comment can waive a finding on its own line or just below: `waive outlier: the index is ten times higher`."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from filingkit.findings import Finding, InputError, Place
from filingkit.language.spelling import did_you_mean
from filingkit.workspace.files import MARKDOWN, YAML, suffix
from filingkit.workspace.workspace import Workspace

WAIVABLE = frozenset({
    "amendment-overridden", "clause-label", "conversion", "currency", "deadline", "defined-twice", "duplicate-name",
    "duplicate-number", "incomplete", "level-multiple", "limit-order", "mic", "missing-from-table", "outlier",
    "outside-hours", "placeholder", "range-order", "reference", "repeated-entry", "required-content", "route",
    "rule-order", "spot-limit", "spread-ratio", "stale-reference", "tick-multiple", "tick-unchecked", "typed-figure",
    "unit", "unused-definition", "unused-file", "words-figures",
})  # fmt: skip
"""Not a wrong tick value, an edit to a sealed filing, or input that cannot be read."""

_WAIVER = re.compile(r"(?:(?<!\S)#|<!--|\{#-?) *waive +([a-z-]+) *(?::(.*?))?(?:-->|-?#\}|$)")


@dataclass(frozen=True)
class Waiver:
    code: str
    reason: str
    place: Place
    lines: range

    def covers(self, finding: Finding) -> bool:
        return (finding.code, finding.file) == (self.code, self.place.file) and finding.line in self.lines


def apply_waivers(workspace: Workspace, report_unused: bool) -> None:
    log, by_file = workspace.log, dict[str, list[Finding]]()
    for finding in log.findings():
        by_file.setdefault(finding.file, []).append(finding)
    waivers = [
        each for name in workspace.files.names if report_unused or name in by_file for each in _waivers(workspace, name)
    ]
    covered = {
        each: [finding for finding in by_file.get(each.place.file, []) if each.covers(finding)] for each in waivers
    }
    # An edited copy carries the original's waivers, which need only be used in one of the two.
    used = {(each.code, each.reason) for each, findings in covered.items() if findings}
    for waiver, findings in covered.items():
        if waiver.code not in WAIVABLE:
            log.error("waiver", f'"{waiver.code}" cannot be waived{did_you_mean(waiver.code, WAIVABLE)}', waiver.place)
        elif not waiver.reason:
            log.error("waiver", f'a waiver needs its reason: "waive {waiver.code}: because ..."', waiver.place)
        elif findings:
            log.withdraw(findings)
        elif report_unused and not (
            suffix(waiver.place.file) in MARKDOWN
            and (waiver.code, waiver.reason) in used
            and _is_copied(waiver, workspace)
        ):
            log.warning("unused-waiver", f"there is no {waiver.code} finding here; delete the waiver", waiver.place)


def _is_copied(waiver: Waiver, workspace: Workspace) -> bool:
    versions = (
        (each.name, *(text.node.place.file for text in each.copies.values()))
        for c in workspace.chapters
        for each in c.files
    )
    return any(waiver.place.file in names for names in versions if len(names) > 1)


def _waivers(workspace: Workspace, name: str) -> Iterator[Waiver]:
    try:
        text = workspace.files.text(name) if suffix(name) in YAML + MARKDOWN else ""
    except InputError:
        return
    lines = text.split("\n") if "waive" in text else []
    for number, line in enumerate(lines, 1):
        for match in _WAIVER.finditer(line):
            last = number
            if not line[: match.start()].strip():
                while last < len(lines) and (
                    not lines[last].strip() or lines[last].lstrip().startswith(("# ", "<!--", "{#"))
                ):
                    last += 1
                last += 1
                while suffix(name) in MARKDOWN and last < len(lines) and lines[last].strip():
                    last += 1
            yield Waiver(match[1], (match[2] or "").strip(), Place(name, number), range(number, last + 1))
