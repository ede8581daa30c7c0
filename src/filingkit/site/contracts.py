"""The finder, and each contract's page."""

from collections.abc import Iterator
from datetime import date
from typing import Any

from filingkit.compose.composer import sheet_path
from filingkit.compose.differences import TermChange, term_changes
from filingkit.compose.specifications import specification_of
from filingkit.compose.views import ContractView
from filingkit.contracts.contract import term_text
from filingkit.contracts.quantities.values import Money
from filingkit.contracts.schedule.dates import Month
from filingkit.findings import InputError
from filingkit.site.contents import Contents
from filingkit.workspace.definitions import ContractSource
from filingkit.workspace.filings import FilingSource
from filingkit.workspace.timetable import Timetable

_EXPIRIES_SHOWN = 8


def finder_page(site: Contents) -> dict[str, Any]:
    rows = []
    for definition in site.contracts:
        contract = site.edition.terms(definition).contract
        worth = contract.worth("tick")
        cells = [
            term_text(each) if each else "" for each in (contract.size, contract.tick, worth, contract.position_limit)
        ]
        amounts = [
            worth.amount if isinstance(worth, Money) else 0,
            contract.position_limit if isinstance(contract.position_limit, int) else 0,
        ]
        rows.append((definition, contract, cells, [float(each) for each in amounts]))
    return {
        "title": "Contracts",
        "rows": rows,
        "families": sorted({each.family for each in site.contracts if each.family}),
    }


def contract_page(site: Contents, definition: ContractSource) -> dict[str, Any]:
    context = site.composer.context(site.edition, definition.exchange, definition.place)
    view = ContractView(definition, context)
    blocks = specification_of(view, "specification.md", title=False)
    return {
        "title": view.latest.name,
        "exchange": context.exchange,
        "contract": view.latest,
        "rule": site.rules[definition.exchange].addresses.get(f"rule-{view.latest.rule}"),
        "terms": site.writer(definition.exchange).markup(site.rules[definition.exchange].linked(blocks, "../../")),
        "expiries": _next_expiries(site, definition),
        "history": list(_history(site, definition)),
        "downloads": site.downloads(sheet_path(definition)),
    }


def _next_expiries(site: Contents, definition: ContractSource) -> list[tuple[Month | date, date]]:
    """None for a contract whose rule is prose, or is not stated."""
    timetable, found = Timetable(site.edition, definition), []
    first = max(Month.of(site.day) + -2, site.edition.terms(definition).contract.first_month or Month(1900, 1))
    try:
        for period in timetable.periods(first, first + 48):
            found += [(period, day)] if (day := timetable.day(period)) >= site.day else []
            if len(found) == _EXPIRIES_SHOWN:
                break
    except InputError:
        pass
    return found


def _history(site: Contents, definition: ContractSource) -> Iterator[tuple[FilingSource, str, list[TermChange]]]:
    """The latest first."""
    workspace, exchange = site.workspace, site.exchanges[definition.exchange]
    causes = (*workspace.changes.events.get(definition, ()), *workspace.changes.amendments.get(definition, ()))
    for entry in sorted({each.entry for each in causes} & set(site.entries), key=lambda e: e.order, reverse=True):
        before, after = workspace.before(entry), workspace.after(entry)
        was_listed, is_listed = before.is_listed(definition), after.is_listed(definition)
        if was_listed != is_listed:
            yield entry, "Listed" if is_listed else "Delisted", []
        elif is_listed and (terms := [*term_changes(before.terms(definition), after.terms(definition), exchange)]):
            yield entry, "Amended", [each for each in terms if not each.key.startswith("facts.")]
