"""A comment can waive a finding on its own line or just below: `waive outlier: the index is ten times higher`."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from filingkit.findings import Finding, InputError, Log, Place
from filingkit.language.spelling import did_you_mean
from filingkit.workspace.files import MARKDOWN, YAML, Files, suffix
from filingkit.workspace.workspace import Workspace

WAIVABLE = frozenset({
    "amendment-overridden", "clause-label", "conversion", "currency", "deadline", "defined-twice", "duplicate-name",
    "duplicate-number", "house-check", "incomplete", "level-multiple", "limit-order", "mic", "missing-from-table",
    "outlier", "outside-hours", "placeholder", "range-order", "reference", "repeated-entry", "required-content",
    "route", "rule-order", "spot-limit", "spread-ratio", "stale-reference", "tick-multiple", "tick-unchecked",
    "typed-figure", "unit", "unused-definition", "unused-file", "words-figures",
})  # fmt: skip
"""Not a wrong tick value, an edit to a sealed filing, or input that cannot be read."""
_FOUND_ONLY_BY_A_FILING = ("incomplete", "missing-from-table", "placeholder", "stale-reference")
"""These lie outside a filing's folder, but only its own checks find them."""

_WAIVER = re.compile(
    r"""
    (?: (?<!\S)\# | <!-- | \{\#-? )       # a comment opens: in YAML, Markdown or Jinja
    \ * waive \ + (?P<code> [a-z-]+ )
    \ * (?: : (?P<reason> .*? ) )?
    (?: --> | -?\#\} | $ )
    """,
    re.VERBOSE,
)
_COMMENT_OPENINGS = ("# ", "<!--", "{#")


@dataclass(frozen=True)
class Waiver:
    code: str
    reason: str
    place: Place
    lines: range

    def covers(self, finding: Finding) -> bool:
        return (finding.code, finding.file) == (self.code, self.place.file) and finding.line in self.lines


def apply_waivers(workspace: Workspace, log: Log, report_unused: bool) -> None:
    """Takes the waived findings out of `log`, and adds what is wrong with the waivers."""
    by_file: dict[str, list[Finding]] = {}
    for finding in log.findings():
        by_file.setdefault(finding.file, []).append(finding)
    covered: dict[Waiver, list[Finding]] = {}
    for name in workspace.files.names:
        if report_unused or name in by_file:
            for waiver in _waivers(name, workspace.files):
                covered[waiver] = list(filter(waiver.covers, by_file.get(name, [])))

    used = {(waiver.code, waiver.reason) for waiver, findings in covered.items() if findings}
    for waiver, findings in covered.items():
        if waiver.code not in WAIVABLE:
            log.error("waiver", f'"{waiver.code}" cannot be waived{did_you_mean(waiver.code, WAIVABLE)}', waiver.place)
        elif not waiver.reason:
            log.error("waiver", f'a waiver needs its reason: "waive {waiver.code}: because ..."', waiver.place)
        elif findings:
            log.withdraw(findings)
        elif report_unused and not _may_stay(waiver, (waiver.code, waiver.reason) in used, workspace):
            log.warning("unused-waiver", f"there is no {waiver.code} finding here; delete the waiver", waiver.place)


def _may_stay(waiver: Waiver, is_used_elsewhere: bool, workspace: Workspace) -> bool:
    """Whether a waiver that covers no finding was needed all the same."""
    name = waiver.place.file
    # An edited copy carries the original's waivers, which need only be used in one of the two.
    for chapter in workspace.chapters:
        for rule_file in chapter.files:
            copies = [text.node.place.file for text in rule_file.copies.values()]
            if is_used_elsewhere and copies and name in (rule_file.name, *copies):
                return True
    # A sealed filing is not checked again, so what was waived for its sake is no longer found.
    sealed = [entry for entry in workspace.entries.values() if workspace.is_sealed(entry)]
    if sealed and waiver.code in _FOUND_ONLY_BY_A_FILING:
        return True
    for entry in sealed:
        rule_files = workspace.rule_files_touched.get(entry.id, ())
        if name.startswith(f"{entry.folder}/") or any(name == rule_file.name for rule_file in rule_files):
            return True
    return False


def _waivers(name: str, files: Files) -> Iterator[Waiver]:
    if suffix(name) not in YAML + MARKDOWN:
        return
    try:
        text = files.text(name)
    except InputError:
        return
    if "waive" not in text:
        return
    lines = text.split("\n")
    for number, line in enumerate(lines, 1):
        for match in _WAIVER.finditer(line):
            stands_alone = not line[: match.start()].strip()
            last = _last_line_covered(lines, number, suffix(name) in MARKDOWN) if stands_alone else number
            reason = (match["reason"] or "").strip()
            yield Waiver(match["code"], reason, Place(name, number), range(number, last + 1))


def _last_line_covered(lines: list[str], number: int, is_markdown: bool) -> int:
    """A waiver on a line of its own covers the next line that says anything or, in Markdown, the next paragraph."""
    last = number
    while last < len(lines) and (not lines[last].strip() or lines[last].lstrip().startswith(_COMMENT_OPENINGS)):
        last += 1
    last += 1
    while is_markdown and last < len(lines) and lines[last].strip():
        last += 1
    return last
