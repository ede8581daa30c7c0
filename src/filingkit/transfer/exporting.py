"""Writes the terms in force as CSV, Excel or JSON, in words that an import reads back."""

import csv
import io
import json
import zipfile
from collections.abc import Callable
from datetime import datetime

from filingkit.contracts.contract import term_text
from filingkit.contracts.legs import ReferencePrice
from filingkit.contracts.schedule.calendars import Calendar
from filingkit.contracts.schedule.expiry import Expiry
from filingkit.contracts.schedule.times import Hours
from filingkit.language.phrases import Prose
from filingkit.readers.sheets import guarded
from filingkit.transfer.flat import Flat, cell_text, in_column_order
from filingkit.workspace.terms import Phase, Terms
from filingkit.workspace.workspace import Edition
from filingkit.writers.archives import without_times

_COLUMNS_ALWAYS_THERE = ("exchange", "symbol", "name", "family")
_WIDEST_COLUMN = 50
_FIXED_TIME = datetime(2000, 1, 1)
"""Stands for the time of writing, so that the same terms give the same bytes."""


def rows_of(contracts: list[Terms], edition: Edition) -> list[Flat]:
    """Returns a row for each contract, and one more for each contract month from which its terms change."""
    rows = []
    for terms in contracts:
        rows += [_row(phase, edition) for phase in terms.phases]
    return rows


def _row(phase: Phase, edition: Edition) -> Flat:
    contract = phase.contract
    row: Flat = {}
    for path, value in contract.terms().items():
        # What prints in other words than it is typed in is given as typed, so that it reads back.
        if isinstance(value, Prose | Expiry | Calendar | tuple) and path in phase.origins:
            row[".".join(path)] = phase.origins[path].node.plain()
        else:
            row[".".join(path)] = term_text(value)
    for leg in contract.legs or ():
        price = None if leg.side else edition.price(contract.exchange, leg.name)
        if price:
            row.setdefault("prices", {})[leg.name] = _as_typed(price)
    if phase.first:
        row["from_month"] = phase.first.isoformat()
    return row


def _as_typed(price: ReferencePrice) -> dict[str, str]:
    typed = {}
    for key, value in price:
        if isinstance(value, Hours):
            moment = value.sessions[0][0]
            typed[key] = f"{moment:%H:%M} {value.zone.key}"
        elif value:
            typed[key] = str(value)
    return typed


def _grid(rows: list[Flat]) -> list[list[str]]:
    """The headings, and then the cells of each row."""
    columns: Flat = dict.fromkeys(_COLUMNS_ALWAYS_THERE)
    for row in rows:
        columns |= row
    keys = list(in_column_order(columns))
    grid = [keys]
    for row in rows:
        grid.append([cell_text(row.get(key, "")) for key in keys])
    return grid


def as_csv(rows: list[Flat]) -> bytes:
    """Returns the rows as CSV, with a byte-order mark, without which Excel misreads € and £."""
    text = io.StringIO()
    writer = csv.writer(text)
    for cells in _grid(rows):
        writer.writerow(map(guarded, cells))
    return text.getvalue().encode("utf-8-sig")


def as_xlsx(rows: list[Flat]) -> bytes:
    """Returns the rows as a workbook in which every cell is text, so that none becomes a date or a formula."""
    from openpyxl import Workbook
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter
    from openpyxl.writer.excel import ExcelWriter

    grid = _grid(rows)
    book = Workbook()
    sheet = book.worksheets[0]
    sheet.title = "Contracts"
    sheet.freeze_panes = "C2"
    for row, texts in enumerate(grid, 1):
        for column, text in enumerate(texts, 1):
            if text:
                cell = sheet.cell(row, column, text)
                cell.data_type = "s"
                cell.number_format = "@"
                cell.font = Font(bold=row == 1)
    for column, column_texts in enumerate(zip(*grid, strict=True), 1):
        longest = max(map(len, column_texts))
        sheet.column_dimensions[get_column_letter(column)].width = min(_WIDEST_COLUMN, longest + 2)

    book.properties.created = book.properties.modified = _FIXED_TIME
    saved = io.BytesIO()
    # Workbook.save would set the time of modification to now.
    ExcelWriter(book, zipfile.ZipFile(saved, "w")).save()
    return without_times(saved)


def as_json(rows: list[Flat]) -> bytes:
    """Returns the rows as a JSON object, under "contracts"."""
    return (json.dumps({"contracts": rows}, indent=2, ensure_ascii=False) + "\n").encode()


WRITERS: dict[str, Callable[[list[Flat]], bytes]] = {"csv": as_csv, "xlsx": as_xlsx, "json": as_json}
