"""Indexes of a workspace's filings, made once, so that nothing need go through them all to answer for one."""

from collections import Counter
from collections.abc import Iterable, Mapping

from filingkit.cftc.filing import Filing
from filingkit.workspace.files import Files
from filingkit.workspace.filings import FilingSource
from filingkit.workspace.rule_file import RuleFile
from filingkit.workspace.rulebook import Chapter
from filingkit.workspace.seals import filed_with, is_sealed


def exchanges_that_file(entries: Mapping[str, FilingSource]) -> frozenset[str]:
    """Returns the codes of the exchanges that have any filing with the Commission."""
    return frozenset(entry.filing.exchange for entry in entries.values() if entry.kind.goes_to_commission)


def joint_submissions(entries: Mapping[str, FilingSource], files: Files) -> dict[str, tuple[FilingSource, ...]]:
    """Returns, for the ID of each filing of a kind that is filed together, all the filings of its submission."""
    joinable = [entry for entry in entries.values() if entry.kind.filed_together]
    by_day = Counter(entry.filing.filed for entry in joinable)
    # What was sealed together stays so, whatever has been withdrawn or added since.
    sealed_with: dict[str, tuple[object, ...]] = {}
    for entry in joinable:
        if by_day[entry.filing.filed] > 1 and is_sealed(entry, files):
            ids = filed_with(entry, files)
            sealed_with |= dict.fromkeys(ids, tuple(ids))

    by_submission: dict[tuple[object, ...], list[FilingSource]] = {}
    for entry in joinable:
        submission = sealed_with.get(entry.id) or _submission_of(entry.filing)
        by_submission.setdefault(submission, []).append(entry)
    by_id = {}
    for parts in map(tuple, by_submission.values()):
        for part in parts:
            by_id[part.id] = parts
    return by_id


def _submission_of(filing: Filing) -> tuple[object, ...]:
    """One submission holds what is filed on one day or, while it has no date, what takes effect in one week."""
    year, week, _ = filing.effective.isocalendar()
    return filing.kind, filing.exchange, filing.status, filing.filed or (year, week)


def rule_files_touched(chapters: Iterable[Chapter]) -> dict[str, list[RuleFile]]:
    """Returns, by the ID of each filing, the files of the rulebook that it adopts, edits or repeals."""
    touched: dict[str, list[RuleFile]] = {}
    for chapter in chapters:
        for rule_file in chapter.files:
            entries = [*rule_file.copies, *(event.entry for event in rule_file.events)]
            for entry in dict.fromkeys(entries):
                touched.setdefault(entry.id, []).append(rule_file)
    return touched
