import io

import openpyxl
import pytest

from filingkit.findings import Log
from filingkit.readers.sheets import read_sheets


def workbook(*rows, number_format="General"):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    book.active["B2"].number_format = number_format
    data = io.BytesIO()
    book.save(data)
    return data.getvalue()


def read(data, name):
    log = Log()
    [sheet] = read_sheets(data, name, log)
    return [[box.text for box in row] for row in sheet.rows], log.findings()


@pytest.mark.parametrize("error", ["#DIV/0!", "#REF!", "#N/A", "#NAME?"])
def test_a_formulas_error_is_reported_and_is_not_a_value(error):
    rows = [["Symbol", "Rule"], ["CRN", error], ["SB", "#11"]]
    files = {"terms.csv": "\n".join(map(",".join, rows)).encode(), "terms.xlsx": workbook(*rows)}
    for name, data in files.items():
        texts, [finding] = read(data, name)
        assert texts == [["Symbol", "Rule"], ["CRN", ""], ["SB", "#11"]]
        assert (finding.code, finding.severity, finding.line) == ("cell", "error", 2)
        assert error in finding.message


@pytest.mark.parametrize(
    ("number_format", "expected"),
    [
        ("#,##0", "2,500,000"),
        ('#,##0,"K"', "2500000"),
        ('0.0,,"M"', "2500000"),
        ('#,##0" lots, net"', "2,500,000 lots, net"),
    ],
)
def test_a_number_shown_in_thousands_keeps_its_value(number_format, expected):
    data = workbook(["Symbol", "Limit"], ["CRN", 2_500_000], number_format=number_format)
    assert read(data, "terms.xlsx") == ([["Symbol", "Limit"], ["CRN", expected]], [])
