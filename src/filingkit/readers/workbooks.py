"""Takes an Excel workbook's bytes, and gives each sheet's rows, with each cell's text as Excel shows it."""

import io
import re
import warnings
import zipfile
from datetime import date, datetime, time
from typing import Any

import openpyxl
from openpyxl.utils import range_boundaries

from filingkit.findings import Log, Place, refusal
from filingkit.readers.archives import open_archive
from filingkit.readers.boxes import MAX_CELLS, Box
from filingkit.readers.number_formats import shown_number
from filingkit.readers.text import printable

_MAX_MERGED_CELLS = MAX_CELLS // 10
_MERGED_RANGE = re.compile(rb'mergeCell ref="([A-Z]{1,3}\d{1,7}:[A-Z]{1,3}\d{1,7})"')


def workbook_rows(data: bytes, name: str, log: Log) -> dict[str, list[list[Box]]]:
    """Gives the rows of each sheet that has cells, by the name that a finding would give it."""
    _refuse_vast_merges(open_archive(data, name, ".xlsx"), name)
    try:
        # openpyxl gives either a cell's formula or its saved value, so the file is loaded for each.
        with warnings.catch_warnings(action="ignore"):
            values = openpyxl.load_workbook(io.BytesIO(data), data_only=True)
            formulas = openpyxl.load_workbook(io.BytesIO(data), data_only=False)
    except Exception:  # openpyxl lets through whatever its parsers raise.
        raise refusal("file", "is not an Excel workbook, or is damaged", Place(name)) from None

    sheets = [sheet for sheet in values.worksheets if _stored_cells(sheet)]
    rows = {}
    for sheet in sheets:
        title = f"{name}[{sheet.title}]" if len(sheets) > 1 else name
        rows[title] = _rows(sheet, formulas[sheet.title], title, log)
    return rows


def _stored_cells(sheet: Any) -> list[Any]:
    """openpyxl's public ways make a cell for every gap, which takes hours if one stray cell lies far away."""
    return list(sheet._cells.values())


def _refuse_vast_merges(archive: zipfile.ZipFile, name: str) -> None:
    """openpyxl makes an object for every cell that a merge covers."""
    area = 0
    for part in archive.namelist():
        if "worksheets/" not in part or not part.endswith(".xml"):
            continue
        for reference in _MERGED_RANGE.findall(archive.read(part)):
            left, top, right, bottom = (bound or 0 for bound in range_boundaries(reference.decode()))
            area += (right - left + 1) * (bottom - top + 1)
    if area > _MAX_MERGED_CELLS:
        raise refusal("limit", f"merges more than {_MAX_MERGED_CELLS:,} cells", Place(name))


def _rows(sheet: Any, formulas: Any, title: str, log: Log) -> list[list[Box]]:
    texts = _texts(sheet, formulas, title, log)
    rows = sorted({row for (row, _), text in texts.items() if text})
    columns = sorted({column for (_, column), text in texts.items() if text})
    if len(rows) * len(columns) > MAX_CELLS:
        raise refusal("limit", f"has more than {MAX_CELLS:,} cells", Place(title))

    if sheet.sheet_state != "visible" and rows:
        message = f'the sheet "{sheet.title}" is hidden in Excel, and was read like any other'
        log.warning("hidden", message, Place(title))
    boxes = []
    for row in rows:
        place = Place(title, row)
        if sheet.row_dimensions[row].hidden:
            log.warning("hidden", "this row is hidden in Excel, and was read like any other", place)
        boxes.append([Box(texts.get((row, column), ""), place) for column in columns])
    return boxes


def _texts(sheet: Any, formulas: Any, title: str, log: Log) -> dict[tuple[int, int], str]:
    """Gives each cell's text by row and column. A merged cell's stands in every cell that it covers."""
    texts = {}
    for cell in _stored_cells(sheet):
        place = Place(title, cell.row)
        if cell.value is None:
            # A formula whose saved value is empty text has another data type than "n".
            if formulas.cell(cell.row, cell.column).data_type == "f" and cell.data_type == "n":
                cure = "open the file in Excel and save it"
                log.error("cell", f"{cell.coordinate} is a formula with no saved value; {cure}", place)
        elif cell.font.strike:
            log.warning("cell", f"{cell.coordinate} is struck through, so it is left out", place)
        else:
            texts[cell.row, cell.column] = _text_of(cell, log, place)
    for merged in sheet.merged_cells.ranges:
        text = texts.get((merged.min_row, merged.min_col), "")
        texts |= dict.fromkeys(merged.cells, text)
    return texts


def _text_of(cell: Any, log: Log, place: Place) -> str:
    value = cell.value
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, datetime | date | time):
        return value.isoformat().removesuffix("T00:00:00")
    if not isinstance(value, int | float):
        return printable(str(value)).strip()
    number = shown_number(value, cell.number_format)
    if number.shown != number.held:
        message = f"{cell.coordinate} holds {number.held:f} but shows {number.shown}, which is what was read"
        log.warning("cell", message, place)
    return number.text
