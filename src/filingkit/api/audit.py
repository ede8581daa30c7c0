"""`filingkit audit`: takes documents that filingkit did not make, and gives the places where they disagree."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import date
from pathlib import Path

from filingkit.auditing import findings
from filingkit.auditing.contracts import Subject, subjects_of
from filingkit.auditing.siblings import odd_ones_out
from filingkit.checks.text.typed_figures import disagreements, indexed
from filingkit.checks.text.wording import repeated_entries, words_against_figures
from filingkit.contracts.contract import Contract
from filingkit.document.tree import Blocks, paragraphs, text_of
from filingkit.extract.gathering import gather
from filingkit.extract.names import Named, NameFinder, is_misspelling, is_shortening, name_key
from filingkit.extract.outside import counted_in, read_outside
from filingkit.extract.statements import Record
from filingkit.extract.tables import Gathered
from filingkit.findings import Finding, InputError, Log, Place
from filingkit.workspace.lookup import StrPath, open_workspace

_LONGEST_UNREAD = 200
_LONGEST_QUOTED = 80


@dataclass(frozen=True)
class Unread:
    """Text that seems to state a term, and was not understood."""

    text: str
    file: str
    line: int


@dataclass(frozen=True)
class Audit:
    """What an audit found, and how much of the documents it understood."""

    findings: tuple[Finding, ...]
    """A finding's `line` is a page in a PDF, a paragraph in a Word file, and a row in a spreadsheet."""
    contracts: int
    statements: int
    unread: tuple[Unread, ...]


def audit(files: Iterable[StrPath], workspace: StrPath | None = None, *, as_of: date | None = None) -> Audit:
    """Reads documents that filingkit did not make, together, and reports where they disagree.

    With a `workspace`, they are also compared with its terms in force on `as_of`, or today.
    """
    log = Log()
    documents = _read_all([files] if isinstance(files, str | Path) else files, log)
    gathered = {name: gather(blocks, Place(name)) for name, blocks in documents.items()}

    subjects = _subjects(gathered.values(), log)
    for subject in subjects:
        settled = list(findings.tick_values(subject, log, _where))
        findings.conflicts(subject, settled, log, _where)

    records = [record for subject in subjects for record in subject.records]
    names = NameFinder(Named(record.name, record.symbol) for record in records)
    for name, blocks in documents.items():
        _check_tables(gathered[name], Place(name), log)
        _check_wording(blocks, names, Place(name), log)
    if workspace is not None:
        _compare_with_terms(records, workspace, as_of or date.today(), log)

    return Audit(
        findings=tuple(log.findings()),
        contracts=sum(map(_is_contract, subjects)),
        statements=sum(len(subject.statements()) for subject in subjects),
        unread=tuple(dict.fromkeys(_unread(gathered.values()))),
    )


def _read_all(files: Iterable[StrPath], log: Log) -> dict[str, Blocks]:
    """A file that cannot be read is reported, and the others are still audited."""
    documents = {}
    for path in map(Path, files):
        try:
            documents[str(path)] = read_outside(path, log)
        except InputError as error:
            log.extend(error.findings)
    return documents


def _subjects(documents: Iterable[Gathered], log: Log) -> list[Subject]:
    """Brings together what the documents say of each contract, one exchange at a time."""
    by_exchange: dict[str, list[Record]] = {}
    for document in documents:
        for record in document.records:
            by_exchange.setdefault(record.exchange, []).append(record)
    subjects = []
    for records in by_exchange.values():
        subjects += subjects_of(records, log, _where)
    return subjects


def _is_contract(subject: Subject) -> bool:
    return any(record.statements or record.symbol for record in subject.records)


def _unread(documents: Iterable[Gathered]) -> Iterator[Unread]:
    for document in documents:
        for text, place in document.unread:
            yield Unread(" ".join(text.split())[:_LONGEST_UNREAD], place.file, place.line)


def _where(place: Place, seen_from: Place) -> str:
    """Words a place for a finding that is reported at another: "on page 3", or "in row 7 of terms.xlsx"."""
    unit = counted_in(place.file)
    preposition = "in" if unit in ("paragraph", "row") else "on"
    position = f"{preposition} {unit} {place.line}"
    return position if place.file == seen_from.file else f"{position} of {place.file}"


def _check_tables(document: Gathered, start: Place, log: Log) -> None:
    findings.repeated_rows(document, log, _where)
    findings.grouped_rows(document, log)
    findings.lost_decimal_points(document, log)
    odd_ones_out(document.records, log, _where)
    if not any(record.statements for record in document.records):
        log.warning("nothing-read", "no contract's terms were recognized here, so no figure was checked", start)


def _check_wording(blocks: Blocks, names: NameFinder, start: Place, log: Log) -> None:
    reported = {Place(finding.file, finding.line) for finding in log.findings() if finding.code == "repeated-entry"}
    for text, second, first in repeated_entries(blocks, names):
        place = second.place or start
        in_one_paragraph = second is first
        is_an_entry = in_one_paragraph or names.find(text) or second.label
        if place in reported or not is_an_entry:
            continue
        message = f'"{text[:_LONGEST_QUOTED]}" is in this list twice'
        if not in_one_paragraph:
            message += f", here and {_where(first.place or start, place)}"
        log.error("repeated-entry", message, place)
    for paragraph in paragraphs(blocks):
        for phrase, value in words_against_figures(text_of(paragraph.content)):
            log.error("words-figures", f'"{phrase}": the words say {value}', paragraph.place or start)


def _compare_with_terms(records: list[Record], workspace: StrPath, day: date, log: Log) -> None:
    opened = open_workspace(workspace)
    edition = opened.on(day)
    terms_by_key = {source.key: edition.terms(source) for source in opened.catalogue.definitions.values()}
    edition.refuse_errors()
    index = indexed(phase.contract for terms in terms_by_key.values() for phase in terms.phases)
    for record in records:
        versions = _versions_meant(record, index)
        for term, typed, value, place in disagreements(record, versions):
            contract = versions[-1]
            source = terms_by_key[f"{contract.exchange}:{contract.symbol}"].place(*term.split("."))
            message = f"{contract.symbol}: its {term} is {typed} here, but {value} in the terms in force ({source})"
            log.error("not-as-in-force", message, place)


def _versions_meant(record: Record, index: dict[str, list[Contract]]) -> list[Contract]:
    """Gives each version of the workspace's contract that a document names, by its name or else by its symbol."""
    name = name_key(record.name)
    if by_name := index.get(name):
        return by_name
    by_symbol = index.get(record.symbol, [])
    if not name:
        return by_symbol
    # Another exchange may use the same symbol for something else, so the names must be alike too.
    return [contract for contract in by_symbol if _is_alike(name, name_key(contract.name))]


def _is_alike(typed: str, name: str) -> bool:
    return is_shortening(typed, name) or is_misspelling(typed, name)
