"""`filingkit audit`."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from pathlib import Path

from filingkit.auditing import findings
from filingkit.auditing.contracts import Subject, subjects_of
from filingkit.auditing.siblings import odd_ones_out
from filingkit.checks.typed_figures import disagreements, indexed
from filingkit.checks.wording import repeated_entries, words_against_figures
from filingkit.document.tree import Blocks, paragraphs, text_of
from filingkit.extract.gathering import gather
from filingkit.extract.names import Named, NameFinder, is_misspelling, is_shortening, name_key
from filingkit.extract.outside import counted_in, read_outside
from filingkit.findings import Finding, InputError, Log, Place
from filingkit.workspace.lookup import StrPath, open_workspace


@dataclass(frozen=True)
class Unread:
    """Text that seems to state a term, and was not understood."""

    text: str
    file: str
    line: int


@dataclass(frozen=True)
class Audit:
    findings: tuple[Finding, ...]
    """A finding's `line` is a page in a PDF, a paragraph in a Word file, and a row in a spreadsheet."""
    contracts: int
    statements: int
    unread: tuple[Unread, ...]


def audit(files: Iterable[StrPath], workspace: StrPath | None = None, *, as_of: date | None = None) -> Audit:
    """Reads documents that filingkit did not make, together, and reports where they disagree.

    With a `workspace`, they are also compared with its terms in force on `as_of`, or today.
    """
    log, documents = Log(), {}
    for path in map(Path, [files] if isinstance(files, str | Path) else files):
        try:
            documents[str(path)] = read_outside(path, log)
        except InputError as error:
            log.extend(error.findings)
    gathered = {name: gather(blocks, Place(name)) for name, blocks in documents.items()}
    records = [record for each in gathered.values() for record in each.records]
    exchanges = (
        [each for each in records if each.exchange == code] for code in dict.fromkeys(r.exchange for r in records)
    )
    subjects = [subject for group in exchanges for subject in subjects_of(group, log, _where)]
    for subject in subjects:
        findings.conflicts(subject, list(findings.tick_values(subject, log, _where)), log, _where)
    names = NameFinder(Named(record.name, record.symbol) for subject in subjects for record in subject.records)
    for name, each in gathered.items():
        findings.repeated_rows(each, log, _where)
        findings.grouped_rows(each, log)
        findings.lost_decimal_points(each, log)
        odd_ones_out(each.records, log, _where)
        _check_wording(documents[name], names, Place(name), log)
        if not any(record.statements for record in each.records):
            log.warning(
                "nothing-read", "no contract's terms were recognized here, so no figure was checked", Place(name)
            )
    if workspace is not None:
        _compare_with_terms(subjects, workspace, as_of or date.today(), log)
    unread = (Unread(" ".join(text.split())[:200], *place) for each in gathered.values() for text, place in each.unread)
    contracts = sum(any(each.statements or each.symbol for each in subject.records) for subject in subjects)
    statements = sum(len(subject.statements()) for subject in subjects)
    return Audit(tuple(log.findings()), contracts, statements, tuple(dict.fromkeys(unread)))


def _where(place: Place, seen_from: Place) -> str:
    position = (
        f"{'in' if counted_in(place.file) in ('paragraph', 'row') else 'on'} {counted_in(place.file)} {place.line}"
    )
    return position if place.file == seen_from.file else f"{position} of {place.file}"


def _check_wording(blocks: Blocks, names: NameFinder, start: Place, log: Log) -> None:
    reported = {(each.file, each.line) for each in log.findings() if each.code == "repeated-entry"}
    for text, second, first in repeated_entries(blocks, names):
        place = second.place or start
        if place not in reported and (second is first or names.find(text) or second.label):
            also = "" if first is second else f", here and {_where(first.place or start, place)}"
            log.error("repeated-entry", f'"{text[:80]}" is in this list twice{also}', place)
    for paragraph in paragraphs(blocks):
        for phrase, value in words_against_figures(text_of(paragraph.content)):
            log.error("words-figures", f'"{phrase}": the words say {value}', paragraph.place or start)


def _compare_with_terms(subjects: list[Subject], workspace: StrPath, day: date, log: Log) -> None:
    opened = open_workspace(workspace)
    edition = opened.on(day)
    terms = {each.key: edition.terms(each) for each in opened.catalogue.definitions.values()}
    opened.log.refuse_errors(edition.sources)
    index = indexed(phase.contract for each in terms.values() for phase in each.phases)
    for record in (record for subject in subjects for record in subject.records):
        key = name_key(record.name)
        # Another exchange may use the same symbol for something else.
        alike = (
            c
            for c in index.get(record.symbol, [])
            if not key or is_shortening(key, name_key(c.name)) or is_misspelling(key, name_key(c.name))
        )
        meant = index.get(key) or list(alike)
        for term, typed, value, place in disagreements(record, meant):
            source = terms[f"{meant[-1].exchange}:{meant[-1].symbol}"].place(*term.split("."))
            message = f"{meant[-1].symbol}: its {term} is {typed} here, but {value} in the terms in force ({source})"
            log.error("not-as-in-force", message, place)
