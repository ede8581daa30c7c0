"""The finder, and each contract's page."""

from collections.abc import Iterator
from contextlib import suppress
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
_MONTHS_BACK = 2
"""A contract may trade on for so long after its own month."""
_MONTHS_AHEAD = 48


def finder_page(site: Contents) -> dict[str, Any]:
    rows = []
    for definition in site.contracts:
        contract = site.edition.terms(definition).contract
        worth, limit = contract.worth("tick"), contract.position_limit
        cells = [term_text(value) if value else "" for value in (contract.size, contract.tick, worth, limit)]
        worth_order = float(worth.amount) if isinstance(worth, Money) else 0.0
        limit_order = float(limit) if isinstance(limit, int) else 0.0
        rows.append((definition, contract, cells, [worth_order, limit_order]))
    return {
        "title": "Contracts",
        "rows": rows,
        "families": sorted({definition.family for definition in site.contracts if definition.family}),
    }


def contract_page(site: Contents, definition: ContractSource) -> dict[str, Any]:
    context = site.composer.context(site.edition, definition.exchange, definition.place)
    view = ContractView(definition, context)
    rules = site.rules[definition.exchange]
    terms = rules.linked(specification_of(view, "specification.md", title=False), "../../")
    return {
        "title": view.latest.name,
        "exchange": context.exchange,
        "contract": view.latest,
        "rule": rules.addresses.get(f"rule-{view.latest.rule}"),
        "terms": site.writer(definition.exchange).markup(terms),
        "expiries": _next_expiries(site, definition),
        "history": list(_history(site, definition)),
        "downloads": site.downloads(sheet_path(definition)),
    }


def _next_expiries(site: Contents, definition: ContractSource) -> list[tuple[Month | date, date]]:
    """There are none for a contract whose rule is prose, or is not stated."""
    timetable = Timetable(site.edition, definition)
    first = Month.of(site.day) + -_MONTHS_BACK
    if first_month := site.edition.terms(definition).contract.first_month:
        first = max(first, first_month)
    found = []
    with suppress(InputError):
        for period in timetable.periods(first, first + _MONTHS_AHEAD):
            last_trading_day = timetable.day(period)
            if last_trading_day >= site.day:
                found.append((period, last_trading_day))
            if len(found) == _EXPIRIES_SHOWN:
                break
    return found


def _history(site: Contents, definition: ContractSource) -> Iterator[tuple[FilingSource, str, list[TermChange]]]:
    """The latest first."""
    workspace = site.workspace
    for entry in reversed(workspace.filings_touching(frozenset({definition.key}))):
        if not site.has(entry):
            continue
        before, after = workspace.before(entry), workspace.after(entry)
        is_listed = after.is_listed(definition)
        if before.is_listed(definition) != is_listed:
            yield entry, "Listed" if is_listed else "Delisted", []
        elif is_listed:
            exchange = site.exchanges[definition.exchange]
            changes = list(term_changes(before.terms(definition), after.terms(definition), exchange))
            if changes:
                yield entry, "Amended", [change for change in changes if not change.key.startswith("facts.")]
