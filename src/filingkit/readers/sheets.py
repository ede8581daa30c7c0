"""Spreadsheets into rows of text, as they look in Excel."""

import csv
import io
import re
from dataclasses import dataclass
from decimal import Decimal

from filingkit.findings import Log, Place, refusal
from filingkit.readers.boxes import MAX_CELLS, Box
from filingkit.readers.text import decode

SHEET_SUFFIXES = (".csv", ".tsv", ".xlsx", ".xlsm")

_DECIMAL_COMMA = re.compile(
    r"(?<![\d.,])(?:(\d{1,3}(?:[. ]\d{3})+|\d+),(\d{1,2}|\d{4,})|(0|\d{4,}|\d{1,3}(?:\.\d{3})+),(\d{3}))(?![\d,]|\.\d)"
)
_DECIMAL_POINT = re.compile(r"(?<![\d.,])(?:\d+\.(?:\d{1,2}|\d{4,})|0\.\d+)(?![\d.%])")
_EITHER = re.compile(r"(?<![\d.,])[1-9]\d{0,2}(?:,\d{3}|(?:\.\d{3})+)(?![\d.,])")
_ONLY_A_NUMBER = re.compile(r"[-\d., ]+")


@dataclass(frozen=True)
class Sheet:
    name: str
    rows: list[list[Box]]
    """Without empty rows and columns; all of one length."""


def read_sheets(data: bytes, name: str, log: Log) -> list[Sheet]:
    if name.lower().endswith((".xlsx", ".xlsm")) or data.startswith(b"PK\x03\x04"):
        from filingkit.readers.workbooks import workbook_rows

        sheets = workbook_rows(data, name, log)
    else:
        sheets = {name: _delimited_rows(decode(data, name), name)}
    return [Sheet(title, tidy) for title, rows in sheets.items() if (tidy := _without_blanks(rows))]


def guarded(text: str) -> str:
    """For a CSV file, where a spreadsheet would run =, +, - and @ as a formula."""
    return f"'{text}" if re.match(r"'*\s*[=+\-@]", text) else text


def _without_blanks(rows: list[list[Box]]) -> list[list[Box]]:
    rows = [row for row in rows if any(box.text for box in row)]
    used = sorted({n for row in rows for n, box in enumerate(row) if box.text})
    if len(used) * len(rows) > MAX_CELLS:
        raise refusal("limit", f"has more than {MAX_CELLS:,} cells", rows[0][0].place)
    return [[row[n] if n < len(row) else Box("", row[0].place) for n in used] for row in rows]


def _delimited_rows(text: str, name: str) -> list[list[Box]]:
    stated = re.match(r'"?sep=(.)"?[^\w\n]*\n', text, re.IGNORECASE)
    text = "\n" + text[stated.end() :] if stated else text
    delimiter = stated[1] if stated else max(",;\t|", key=lambda each: _regularity(text, each))
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=delimiter != "\t")
    rows: list[list[Box]] = []
    line = 1
    try:
        for fields in reader:
            if any(
                field.count("\n") > 1 and field.count(delimiter) >= 2 * max(2, len(rows[0]) if rows else 2)
                for field in fields
            ):
                raise csv.Error("a quotation mark is never closed")
            rows.append([Box(_as_meant(field.strip()), Place(name, line)) for field in fields])
            line = reader.line_num + 1
    except csv.Error as error:
        raise refusal("file", f"cannot be read as CSV: {error}", Place(name, line)) from None
    return _with_decimal_points(rows)


def _as_meant(field: str) -> str:
    """Without what keeps it text in a spreadsheet; and 1.25E+01, though not a symbol such as 1E3, as a plain number."""
    if re.fullmatch(r"-?[0-9]\.[0-9]{1,20}[eE][+-][0-9]{2}", field):
        return f"{Decimal(field).normalize():f}"
    return re.sub(r"^'(?='*\s*[=+\-@])|^=\"(.*)\"$", r"\1", field)


def _regularity(text: str, delimiter: str) -> tuple[int, int]:
    """How many of the first lines it cuts into the same number of fields, and into how many."""
    try:
        widths = [len(row) for row in csv.reader(text.split("\n")[:60], delimiter=delimiter) if len(row) > 1]
    except csv.Error:
        return 0, 0
    return max(((widths.count(width), width) for width in widths), default=(0, 0))


def _with_decimal_points(rows: list[list[Box]]) -> list[list[Box]]:
    """0,25 can only be a quarter. 1,250 and 1.250 are read the European way only among cells that show that habit."""

    def habit(cells: list[str]) -> int:
        return sum(bool(_DECIMAL_COMMA.search(each)) - bool(_DECIMAL_POINT.search(each)) for each in cells)

    texts = [box.text for row in rows for box in row if not box.text.startswith(("{", "["))]
    habits = {
        bare: habit([each for each in texts if bool(_ONLY_A_NUMBER.fullmatch(each)) == bare]) for bare in (True, False)
    }
    habits[True] = habits[True] or habits[False]

    def rewritten(match: re.Match[str]) -> str:
        return f"{re.sub('[. ]', '', match[1] or match[3])}.{match[2] or match[4]}"

    def cell(box: Box) -> Box:
        if habits[bool(_ONLY_A_NUMBER.fullmatch(box.text))] <= 0:
            return box
        swapped = _EITHER.sub(lambda match: match[0].replace(".", "").replace(",", "\0"), box.text)
        return Box(_DECIMAL_COMMA.sub(rewritten, swapped).replace("\0", "."), box.place)

    return [[cell(box) for box in row] for row in rows] if max(habits.values()) > 0 else rows
