"""Excel workbooks: each cell's text as Excel shows it."""

import io
import re
import warnings
from datetime import date, datetime, time
from decimal import ROUND_HALF_UP, Decimal
from typing import Any

import openpyxl
from openpyxl.utils import range_boundaries

from filingkit.findings import Log, Place, refusal
from filingkit.readers.archives import open_archive
from filingkit.readers.boxes import MAX_CELLS, Box
from filingkit.readers.text import printable

_DIGITS = re.compile(r"[#0?][#0?,]*(?:\.([0#?]*))?|\.([0#?]+)")


def workbook_rows(data: bytes, name: str, log: Log) -> dict[str, list[list[Box]]]:
    _refuse_vast_merges(open_archive(data, name, ".xlsx"), name)
    try:
        with warnings.catch_warnings(action="ignore"):
            values, formulas = (openpyxl.load_workbook(io.BytesIO(data), data_only=only) for only in (True, False))
    except Exception:  # openpyxl lets through whatever its parsers raise.
        raise refusal("file", "is not an Excel workbook, or is damaged", Place(name)) from None
    several = sum(bool(sheet._cells) for sheet in values.worksheets) > 1
    titles = {sheet: f"{name}[{sheet.title}]" if several else name for sheet in values.worksheets if sheet._cells}
    return {title: _rows(sheet, formulas[sheet.title], title, log) for sheet, title in titles.items()}


def _refuse_vast_merges(archive: Any, name: str) -> None:
    """openpyxl makes an object for every cell that a merge covers."""
    area = 0
    for part in (each for each in archive.namelist() if "worksheets/" in each and each.endswith(".xml")):
        for reference in re.findall(rb'mergeCell ref="([A-Z]{1,3}\d{1,7}:[A-Z]{1,3}\d{1,7})"', archive.read(part)):
            left, top, right, bottom = (each or 0 for each in range_boundaries(reference.decode()))
            area += (right - left + 1) * (bottom - top + 1)
    if area > MAX_CELLS // 10:
        raise refusal("limit", f"merges more than {MAX_CELLS // 10:,} cells", Place(name))


def _rows(sheet: Any, formulas: Any, title: str, log: Log) -> list[list[Box]]:
    texts: dict[tuple[int, int], str] = {}
    for (row, column), cell in sheet._cells.items():
        place = Place(title, row)
        if cell.value is None and formulas.cell(row, column).data_type == "f" and cell.data_type == "n":
            log.error(
                "cell", f"{cell.coordinate} is a formula with no saved value; open the file in Excel and save it", place
            )
        elif cell.value is not None and cell.font.strike:
            log.warning("cell", f"{cell.coordinate} is struck through, so it is left out", place)
        elif cell.value is not None:
            texts[row, column] = _shown(cell, log, place)
    for merged in sheet.merged_cells.ranges:
        texts |= dict.fromkeys(merged.cells, texts.get((merged.min_row, merged.min_col), ""))
    rows, columns = (sorted({key[axis] for key, text in texts.items() if text}) for axis in (0, 1))
    if len(rows) * len(columns) > MAX_CELLS:
        raise refusal("limit", f"has more than {MAX_CELLS:,} cells", Place(title))
    for row in (each for each in rows if sheet.row_dimensions[each].hidden):
        log.warning("hidden", "this row is hidden in Excel, and was read like any other", Place(title, row))
    if sheet.sheet_state != "visible" and rows:
        log.warning(
            "hidden", f'the sheet "{sheet.title}" is hidden in Excel, and was read like any other', Place(title)
        )
    return [[Box(texts.get((row, column), ""), Place(title, row)) for column in columns] for row in rows]


def _shown(cell: Any, log: Log, place: Place) -> str:
    value = cell.value
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, datetime | date | time):
        return value.isoformat().removesuffix("T00:00:00")
    if not isinstance(value, int | float):
        return printable(str(value)).strip()
    exact, pattern = Decimal(f"{value:.15g}"), cell.number_format.split(";")[0]
    pattern = re.sub(r"\[\$([^\]-]*)[^\]]*\]", r'"\1"', pattern)
    pattern = re.sub(r"\[[^\]]*\]|[_*].", "", pattern)
    masked = re.sub(r'"[^"]*"|\\.', lambda match: "\0" * len(match[0]), pattern)
    digits = _DIGITS.search(masked)
    if (
        not digits
        or "/" in masked
        or "E" in masked.upper().replace("GENERAL", "")
        or not exact.is_finite()
        or abs(exact) > 10**18
    ):
        return f"{exact:f}"
    exact *= 100 if "%" in masked else 1
    decimals = digits[1] or digits[2] or ""
    number = exact.quantize(Decimal(10) ** -min(len(decimals), 9), ROUND_HALF_UP)
    if number != exact:
        log.warning("cell", f"{cell.coordinate} holds {exact:f} but shows {number}, which is what was read", place)
    least = len(decimals.rstrip("#?"))
    text = f"{number:,f}" if "," in digits[0] else f"{number:0{len(digits[0].split('.')[0].lstrip('#'))}f}"
    text = re.sub(rf"(\.\d{{{least}}}\d*?)0*$", r"\1", text).rstrip(".")
    before, after = (re.sub(r'["\\]', "", part) for part in (pattern[: digits.start()], pattern[digits.end() :]))
    return f"{before}{text}{after}".strip()
