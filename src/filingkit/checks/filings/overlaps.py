"""Checks that no two filings change the same term, unless one was made with the other in view."""

from collections.abc import Iterator
from datetime import date
from itertools import groupby

from filingkit.contracts.declarations import TermPath
from filingkit.findings import Finding, Place
from filingkit.workspace.changes import Amendment
from filingkit.workspace.filings import FilingSource, blame
from filingkit.workspace.terms import paths_of
from filingkit.workspace.workspace import Workspace


def overlapping_terms(workspace: Workspace) -> Iterator[Finding]:
    """Of two filings that set one term, the one that takes effect second must be written with the first on file."""
    for definition, amendments in workspace.changes.amendments.items():
        for path, places in _places_by_term(amendments).items():
            for blamed, first, second in _clashes(list(places)):
                message = (
                    f"{first.id} and {second.id} both change the {'.'.join(path)} of {definition.symbol}; "
                    f"take it out of one, or file {first.id} first and let it take effect first"
                )
                for place in places[blamed]:
                    yield Finding("overlap", "error", message, *place)


def _places_by_term(amendments: list[Amendment]) -> dict[TermPath, dict[FilingSource, list[Place]]]:
    """For each term of one contract, the filings that set it, in the order in which they take effect, and where."""
    places: dict[TermPath, dict[FilingSource, list[Place]]] = {}
    for amendment in amendments:
        if not amendment.entry.live:
            continue
        for path, node in paths_of(amendment.terms):
            places.setdefault(path, {}).setdefault(amendment.entry, []).append(node.place)
    return places


def _clashes(entries: list[FilingSource]) -> Iterator[tuple[FilingSource, FilingSource, FilingSource]]:
    """Yields a filing that a clash stops, and the two that clash, in the order in which they take effect."""
    position = {entry: index for index, entry in enumerate(entries)}
    for entry, rivals in _likeliest_rivals(entries).items():
        for rival in rivals:
            first, second = sorted([entry, rival], key=position.__getitem__)
            in_turn = first.filing.effective < second.filing.effective and second.filing.sees(first.filing)
            if not in_turn and entry in blame(first, second):
                yield entry, first, second


def _likeliest_rivals(entries: list[FilingSource]) -> dict[FilingSource, list[FilingSource]]:
    """Returns, for each filing, a few others such that if a clash with any filing stops it, a clash with these does.

    Trying every pair would take too long, and would name each of many drafts once for every other.
    """
    days = [list(day) for _, day in groupby(entries, key=lambda entry: entry.filing.effective)]
    rivals: dict[FilingSource, list[FilingSource]] = {entry: [] for entry in entries}

    # Of those that take effect on its own day: the one that was filed first.
    for day in days:
        first_two = sorted(day, key=_filing_order)[:2]
        for entry in day:
            rivals[entry] += [other for other in first_two if other is not entry][:1]

    # Of those that take effect earlier: the draft with the earliest date, and the last to have been filed.
    earliest_draft: list[FilingSource] = []
    last_filed: list[FilingSource] = []
    for day in days:
        for entry in day:
            rivals[entry] += earliest_draft + last_filed
        drafts = [entry for entry in day if entry.filing.status != "filed"]
        filed = [entry for entry in day if entry.filing.status == "filed"]
        earliest_draft = sorted(earliest_draft + drafts, key=_filing_order)[:1]
        last_filed = sorted(last_filed + filed, key=_filing_order)[-1:]

    # Of those that take effect later: the one that was filed first, and so is the least likely to have seen it.
    first_filed: list[FilingSource] = []
    for day in reversed(days):
        for entry in day:
            rivals[entry] += first_filed
        first_filed = sorted(day + first_filed, key=_filing_order)[:1]
    return rivals


def _filing_order(entry: FilingSource) -> tuple[date, bool]:
    """By the date of filing. A draft comes after what was filed on its day, and last of all if it has no date."""
    return entry.filing.filed or date.max, entry.filing.status != "filed"
