"""Finds what a contract states that specification.md has no words for, so that it can be printed under its label."""

from collections.abc import Iterator
from typing import NamedTuple

from filingkit.contracts.contract import Contract
from filingkit.contracts.declarations import DeclaredTerm, NotPrinted, OwnRow, Section, TermPath, Worded, label_from_key
from filingkit.contracts.exchange import Exchange
from filingkit.contracts.registry import Registry, path_of

_SECTION_OF_STRAY_NOTES: Section = "house_rows"


class OtherRow(NamedTuple):
    """A row that has a term's value, a note, or both."""

    section: Section
    label: str
    path: TermPath | None
    """That of the term whose value is printed."""
    note_key: str | None


def other_rows(contract: Contract, exchange: Exchange, known: Registry) -> list[OtherRow]:
    """Returns a row for each stated term and note that the template does not word, in the order of declaration."""
    rows: list[OtherRow] = []
    for key, term in known.terms.items():
        has_note = key in contract.notes
        if not has_note and getattr(contract, key) is None:
            continue
        own = list(_rows_of_values(term, contract, known))
        if has_note and not _is_worded(term, contract):
            own = _with_note(own, term)
        rows += own
    return rows + list(_notes_on_absent_levels(contract, exchange))


def _is_worded(term: DeclaredTerm, contract: Contract) -> bool:
    printed = term.declared.printed
    if not isinstance(printed, Worded):
        return False
    return printed.when is None or bool(contract.stated(path_of(printed.when)))


def _rows_of_values(term: DeclaredTerm, contract: Contract, known: Registry) -> Iterator[OtherRow]:
    if term.parts and not term.has_open_keys:
        for part in term.parts.values():
            yield from _rows_of_values(part, contract, known)
        return
    printed = term.declared.printed
    if isinstance(printed, NotPrinted) or _is_worded(term, contract):
        return
    value = contract.stated(term.path)
    if isinstance(value, dict):
        for key in value:
            path = (*term.path, key)
            yield OtherRow(printed.section, known.label(path), path, None)
    elif value is not None:
        yield OtherRow(printed.section, term.declared.label, term.path, None)


def _with_note(rows: list[OtherRow], term: DeclaredTerm) -> list[OtherRow]:
    """A note follows its term's first row. Where the term has none, the note is a row by itself."""
    if rows:
        return [rows[0]._replace(note_key=term.key), *rows[1:]]
    printed = term.declared.printed
    section = printed.section if isinstance(printed, OwnRow | Worded) else _SECTION_OF_STRAY_NOTES
    # The label of a term with open keys is only the start of one: "Code", in "Code Globex".
    label = label_from_key(term.key) if term.has_open_keys else term.declared.label
    return [OtherRow(section, label, None, term.key)]


def _notes_on_absent_levels(contract: Contract, exchange: Exchange) -> Iterator[OtherRow]:
    for note_key in contract.notes:
        term, _, level = note_key.partition(".")
        if term == "levels" and level and level not in contract.levels:
            yield OtherRow("limits", exchange.level_names.get(level) or label_from_key(level), None, note_key)
