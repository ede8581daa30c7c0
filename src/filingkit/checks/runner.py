"""Runs every check, and says which documents each finding stops.

The checks themselves are listed in the table.py of contracts/, filings/ and text/. Each run of one is a unit of
remembered work, so that only what an edit can have changed is checked again.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial

from filingkit.checks.contracts import links
from filingkit.checks.contracts.editions import contract_findings
from filingkit.checks.empty_files import empty_files
from filingkit.checks.filings import confidential
from filingkit.checks.filings.context import FilingCheckContext
from filingkit.checks.filings.table import DOCKET_CHECKS, FILING_CHECKS, SEALED_FILING_CHECKS
from filingkit.checks.seals.records import seal_findings
from filingkit.checks.steps import as_history, steps_touching
from filingkit.checks.text.editions import text_findings
from filingkit.checks.text.own_words import placeholders_are_filled
from filingkit.checks.waivers import apply_waivers
from filingkit.compose.composer import Composer
from filingkit.findings import Attributed, Finding, Log
from filingkit.workspace.filings import FilingSource
from filingkit.workspace.rule_file import RuleFile
from filingkit.workspace.workspace import Workspace


def run_checks(
    composer: Composer, withdrawn: Sequence[FilingSource] = (), text: bool = True, letters: bool = True
) -> Log:
    """Returns what loading and the checks find, less what is waived. A withdrawn filing is checked only if named."""
    workspace = composer.workspace
    log = Log()
    log.add_all(workspace.log.attributed())
    # What the checks read is no part of what the caller's own work rests on.
    with workspace.work.indirectly():
        entries = [entry for entry in workspace.entries.values() if entry.live or entry in withdrawn]
        log.extend(empty_files(workspace))
        log.extend(_remembered(workspace, "check markets", partial(links.market_identifiers, workspace)))
        log.extend(_remembered(workspace, "check docket", partial(_docket_findings, workspace)))
        log.add_all(contract_findings(workspace, withdrawn))
        for entry in entries:
            found = _remembered(workspace, f"check filing {entry.id}", partial(_filing_findings, entry, workspace))
            log.about(entry.folder).extend(found)
        for chapter in workspace.chapters:
            for rule_file in chapter.files:
                log.add_all(_merge_findings(rule_file, workspace, withdrawn))
        if text:
            unsealed = [entry for entry in entries if not workspace.is_sealed(entry)]
            log.add_all(text_findings(composer, unsealed, letters))
            log.add_all(seal_findings(workspace))
            for entry in unsealed if letters else ():
                log.add_all(_document_findings(entry, composer))
        apply_waivers(workspace, log, report_unused=text and letters)
    return log


def _remembered(workspace: Workspace, key: str, check: Callable[[], Iterable[Finding]]) -> list[Finding]:
    return workspace.work.remember(key, lambda: list(check()), list[Finding])


def _context(entry: FilingSource, workspace: Workspace) -> FilingCheckContext:
    return FilingCheckContext(workspace, entry, workspace.before(entry), workspace.after(entry))


def _filing_findings(entry: FilingSource, workspace: Workspace) -> Iterator[Finding]:
    at = _context(entry, workspace)
    if workspace.is_sealed(entry):
        for check in SEALED_FILING_CHECKS:
            yield from map(as_history, check(at))
    else:
        for check in FILING_CHECKS:
            yield from check(at)


def _docket_findings(workspace: Workspace) -> Iterator[Finding]:
    sealed = {entry.file for entry in workspace.entries.values() if workspace.is_sealed(entry)}
    for check in DOCKET_CHECKS:
        for finding in check(workspace):
            yield as_history(finding) if finding.file in sealed else finding


def _merge_findings(rule_file: RuleFile, workspace: Workspace, withdrawn: Sequence[FilingSource]) -> list[Attributed]:
    def merge_every_edition() -> list[Attributed]:
        # Drafts do not see one another, so only trying them all together shows that two will clash.
        editions = [workspace.edition(entry for entry in rule_file.copies if entry.live)]
        for step in steps_touching(workspace, frozenset({rule_file.name}), withdrawn):
            editions += [step.before, *step.afterwards]
        mistakes = [mistake for edition in editions for mistake in edition.merged(rule_file).mistakes]
        return list(dict.fromkeys(mistakes))

    key = " ".join(["merge", rule_file.name, *(entry.id for entry in withdrawn)])
    return workspace.work.remember(key, merge_every_edition, list[Attributed])


def _document_findings(entry: FilingSource, composer: Composer) -> list[Attributed]:
    """Those that can be seen only once a filing's documents are composed."""

    def check() -> list[Attributed]:
        at = _context(entry, composer.workspace)
        log = Log()
        log.about(entry.folder).extend(placeholders_are_filled(composer, at))
        log.about(entry.folder).extend(confidential.exhibits_hold_no_specification(composer, at))
        log.extend(confidential.mistakes_in_exhibits(composer, at))
        return log.attributed()

    return composer.workspace.work.remember(f"check documents {entry.id}", check, list[Attributed])
