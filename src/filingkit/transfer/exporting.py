"""The terms in force as rows, JSON and FIX."""

import csv
import io
import json
import zipfile
from collections.abc import Callable, Iterator
from datetime import datetime
from fractions import Fraction
from typing import Any

from filingkit.contracts.contract import Contract, term_text
from filingkit.contracts.quantities.currencies import CURRENCIES
from filingkit.contracts.quantities.units import parse_unit
from filingkit.contracts.quantities.values import Amount, Money, Notional, Points, Price, Rounded
from filingkit.contracts.schedule.calendars import Calendar
from filingkit.contracts.schedule.expiry import Expiry
from filingkit.language.decimals import decimal, places_needed
from filingkit.language.phrases import Prose
from filingkit.readers.sheets import guarded
from filingkit.transfer.headings import FIELDS, field_order
from filingkit.workspace.terms import Phase, Terms
from filingkit.workspace.workspace import Edition
from filingkit.writers.archives import without_times

Rows = list[dict[str, Any]]

_FIX_UNITS = {
    "barrel": "Bbl", "bushel": "Bu", "pound": "lbs", "gallon": "Gal", "MMBtu": "MMBtu", "MWh": "MWh", "kWh": "kWh",
    "troy ounce": "oz_tr", "metric ton": "t", "short ton": "tn", "hundredweight": "cwt", "kilogram": "kg", "gram": "g",
    "therm": "thm", "board foot": "BDFT", "liter": "L", "gigajoule": "GJ", "allowance": "Alw",
}  # fmt: skip


def rows_of(contracts: list[Terms], edition: Edition) -> Rows:
    """A row for each contract, and one more for each contract month from which its terms change."""
    return [_row(phase, edition) for terms in contracts for phase in terms.phases]


def _row(phase: Phase, edition: Edition) -> dict[str, Any]:
    contract, row = phase.contract, dict[str, Any]()
    for path, value in contract.terms().items():
        # What prints in other words than it is typed in is given as typed, so that it reads back.
        as_typed = isinstance(value, Prose | Expiry | Calendar | tuple) and path in phase.origins
        row[".".join(path)] = phase.origins[path].node.plain() if as_typed else term_text(value)
    prices = {leg.name: edition.price(contract.exchange, leg.name) for leg in contract.legs or () if not leg.side}
    if prices:
        row["prices"] = {
            name: {key: _price_term(each) for key, each in price if each} for name, price in prices.items() if price
        }
    return row | ({"from_month": phase.first.isoformat()} if phase.first else {})


def _price_term(value: Any) -> str:
    return f"{value.sessions[0][0]:%H:%M} {value.zone.key}" if hasattr(value, "zone") else str(value)


def _grid(rows: Rows) -> list[list[str]]:
    keys = [*dict.fromkeys([*FIELDS[:4], *(key for row in rows for key in row)])]
    keys.sort(key=field_order)
    cells = ([row.get(key, "") for key in keys] for row in rows)
    return [
        keys,
        *([each if isinstance(each, str) else json.dumps(each, ensure_ascii=False) for each in line] for line in cells),
    ]


def as_csv(rows: Rows) -> bytes:
    """With a byte-order mark, without which Excel misreads € and £."""
    csv.writer(text := io.StringIO()).writerows([guarded(cell) for cell in line] for line in _grid(rows))
    return text.getvalue().encode("utf-8-sig")


def as_xlsx(rows: Rows) -> bytes:
    from openpyxl import Workbook
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter
    from openpyxl.writer.excel import ExcelWriter

    book, grid = Workbook(), _grid(rows)
    sheet = book.worksheets[0]
    sheet.title, sheet.freeze_panes = "Contracts", "C2"
    for number, line in enumerate(grid, 1):
        for column, text in enumerate(line, 1):
            if text:
                cell = sheet.cell(number, column, text)
                cell.data_type, cell.number_format, cell.font = "s", "@", Font(bold=number == 1)
    for column, texts in enumerate(zip(*grid, strict=True), 1):
        sheet.column_dimensions[get_column_letter(column)].width = min(50, 2 + max(map(len, texts)))
    book.properties.created = book.properties.modified = datetime(2000, 1, 1)
    ExcelWriter(book, zipfile.ZipFile(saved := io.BytesIO(), "w")).save()
    return without_times(saved)


def as_json(rows: Rows) -> bytes:
    return (json.dumps({"contracts": rows}, indent=2, ensure_ascii=False) + "\n").encode()


WRITERS: dict[str, Callable[[Rows], bytes]] = {"csv": as_csv, "xlsx": as_xlsx, "json": as_json}


def as_fix(contracts: list[Terms], edition: Edition) -> bytes:
    """A line of SecurityDefinition fields for each contract. A field that its terms do not give is left out."""
    lines = []
    for terms in contracts:
        contract = terms.contract
        market = edition.workspace.settings.exchanges[contract.exchange].mic or contract.exchange
        fields = {35: "d", 55: contract.symbol, 207: market, 15: contract.price_currency} | dict(_fix_terms(contract))
        lines.append(
            "".join(f"{tag}={_fix_value(value)}\x01" for tag, value in fields.items() if _fix_value(value)) + "\n"
        )
    return "".join(lines).encode()


def _fix_value(value: object) -> str:
    if isinstance(value, Fraction):
        return "" if places_needed(value) is None else decimal(value).replace(",", "")
    return "" if value is None else str(value)


def _fix_terms(contract: Contract) -> Iterator[tuple[int, object]]:
    """Prices are in the currency of tag 15 and never in cents, so that 231 × 969 = 1146."""
    size, tick, exact, worth = contract.size, contract.tick, contract.computed_worth("tick"), contract.worth("tick")
    step = tick.money.amount if isinstance(tick, Price) else tick.points if isinstance(tick, Points) else None
    worth = worth.money if isinstance(worth, Rounded) else worth
    yield 231, exact.amount / step if isinstance(exact, Money) and isinstance(worth, Money) and step else None
    yield 969, step
    yield 1146, worth.amount if isinstance(worth, Money) else None
    indexed = isinstance(size, Notional) and str(size).startswith(size.point_value.brief + " ")
    if isinstance(size, Amount):
        codes = {parse_unit(name): code for name, code in _FIX_UNITS.items()}
        yield from (
            (996, "Ccy" if size.unit.dimension in CURRENCIES else codes.get(size.unit, size.unit.singular)),
            (1147, size.figure.value),
        )
    elif isinstance(size, Notional):
        yield from (
            ((996, "IPNT"), (1147, size.point_value.amount)) if indexed else ((996, "Ccy"), (1147, size.principal))
        )
    delivery = {"cash": "C", "physical": "P"}.get(contract.settlement or "")
    yield 1193, delivery
    if contract.option:
        yield 461, f"OX{ {'European': 'E', 'American': 'A'}.get(contract.option.style or '', 'X') }X{delivery or 'X'}S"
    elif isinstance(size, Amount):
        yield 461, f"{'FFC' if size.unit.dimension in CURRENCIES else 'FCX'}{delivery or 'X'}SX"
    else:
        yield 461, "MMXXXX" if contract.kind == "spread" else f"{'FFX' if size else 'FXX'}{delivery or 'X'}SX"
