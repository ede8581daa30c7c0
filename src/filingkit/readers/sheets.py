"""Takes a spreadsheet's bytes, as CSV or as an Excel workbook, and gives rows of text, as they look in Excel.

>>> [sheet] = read_sheets(b"Symbol;Tick\\n;\\nCRN;0,25\\n", "terms.csv", Log())
>>> [[box.text for box in row] for row in sheet.rows]
[['Symbol', 'Tick'], ['CRN', '0.25']]
"""

import csv
import io
import re
from dataclasses import dataclass
from decimal import Decimal

from filingkit.findings import Log, Place, refusal
from filingkit.readers.boxes import MAX_CELLS, Box
from filingkit.readers.decimal_commas import with_decimal_points
from filingkit.readers.text import decode

SHEET_SUFFIXES = (".csv", ".tsv", ".xlsx", ".xlsm")

_DELIMITERS = ",;\t|"
_SAMPLE_LINES = 60
_STATED_DELIMITER = re.compile(r'"?sep=(.)"?[^\w\n]*\n', re.IGNORECASE)  # Excel's own first line: sep=;
_STARTS_A_FORMULA = re.compile(r"'*\s*[=+\-@]")
_KEPT_AS_TEXT = re.compile(r'="(.*)"')  # ="0123"
_FORMULA_ERROR = re.compile(r"#(?:DIV/0!|N/A|NAME\?|NULL!|NUM!|REF!|VALUE!|SPILL!|CALC!)")
_SCIENTIFIC = re.compile(r"-?[0-9]\.[0-9]{1,20}[eE][+-][0-9]{2}")  # 1.25E+01, but not a symbol such as 1E3


@dataclass(frozen=True)
class Sheet:
    """One table of a spreadsheet. In a workbook that has several, its name is like "terms.xlsx[Energy]"."""

    name: str
    rows: list[list[Box]]
    """Without empty rows and columns; all of one length."""


def read_sheets(data: bytes, name: str, log: Log) -> list[Sheet]:
    """Gives every sheet that holds anything. A workbook is known by its content too, in case it is misnamed."""
    if name.lower().endswith((".xlsx", ".xlsm")) or data.startswith(b"PK\x03\x04"):
        from filingkit.readers.workbooks import workbook_rows

        rows_by_title = workbook_rows(data, name, log)
    else:
        rows_by_title = {name: with_decimal_points(_delimited_rows(decode(data, name), name))}
    sheets = [Sheet(title, _without_blanks(_without_errors(rows, log))) for title, rows in rows_by_title.items()]
    return [sheet for sheet in sheets if sheet.rows]


def guarded(text: str) -> str:
    """Makes text safe for a CSV file, where a spreadsheet would run what starts with =, +, - or @ as a formula."""
    return f"'{text}" if _STARTS_A_FORMULA.match(text) else text


def _as_meant(field: str) -> str:
    """Takes off what keeps a field text in a spreadsheet, and writes out a number that has an exponent."""
    if _SCIENTIFIC.fullmatch(field):
        return f"{Decimal(field).normalize():f}"
    if field.startswith("'") and _STARTS_A_FORMULA.match(field):
        return field[1:]
    if match := _KEPT_AS_TEXT.fullmatch(field):
        return match[1]
    return field


def _without_errors(rows: list[list[Box]], log: Log) -> list[list[Box]]:
    """Reports and empties each cell like #REF!, which would otherwise pass for a name or a rule's number."""

    def checked(box: Box) -> Box:
        if not _FORMULA_ERROR.fullmatch(box.text):
            return box
        log.error("cell", f"a cell shows the error {box.text}, so it is left out; mend it in Excel", box.place)
        return Box("", box.place)

    return [[checked(box) for box in row] for row in rows]


def _without_blanks(rows: list[list[Box]]) -> list[list[Box]]:
    rows = [row for row in rows if any(box.text for box in row)]
    used_columns = sorted({column for row in rows for column, box in enumerate(row) if box.text})
    if len(used_columns) * len(rows) > MAX_CELLS:
        raise refusal("limit", f"has more than {MAX_CELLS:,} cells", rows[0][0].place)

    even_rows = []
    for row in rows:
        empty = Box("", row[0].place)
        even_rows.append([row[column] if column < len(row) else empty for column in used_columns])
    return even_rows


def _delimited_rows(text: str, name: str) -> list[list[Box]]:
    stated = _STATED_DELIMITER.match(text)
    if stated:
        delimiter = stated[1]
        text = "\n" + text[stated.end() :]  # The line stays, so that those below keep their numbers.
    else:
        delimiter = max(_DELIMITERS, key=lambda delimiter: _regularity(text, delimiter))

    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=delimiter != "\t")
    rows: list[list[Box]] = []
    place = Place(name)
    try:
        for fields in reader:
            width = len(rows[0]) if rows else 0
            if any(_holds_whole_rows(field, delimiter, width) for field in fields):
                raise csv.Error("a quotation mark is never closed")
            rows.append([Box(_as_meant(field.strip()), place) for field in fields])
            place = Place(name, reader.line_num + 1)
    except csv.Error as error:
        raise refusal("file", f"cannot be read as CSV: {error}", place) from None
    return rows


def _holds_whole_rows(field: str, delimiter: str, width: int) -> bool:
    """After a quotation mark that is never closed, the csv module silently takes the rows below for one field."""
    return field.count("\n") > 1 and field.count(delimiter) >= 2 * max(2, width)


def _regularity(text: str, delimiter: str) -> tuple[int, int]:
    """Tells how many of the first lines a delimiter cuts into the same number of fields, and into how many."""
    sample = text.split("\n")[:_SAMPLE_LINES]
    try:
        widths = [len(row) for row in csv.reader(sample, delimiter=delimiter) if len(row) > 1]
    except csv.Error:
        return 0, 0
    return max(((widths.count(width), width) for width in widths), default=(0, 0))
