"""Takes a contract's dates, a row for each month, and gives them as text, CSV or iCalendar."""

import csv
import io
from dataclasses import asdict, fields
from datetime import date, timedelta

from filingkit import ContractDates
from filingkit.cli.reporting import columns
from filingkit.language.english import WEEKDAYS

_COLUMNS = [field.name for field in fields(ContractDates)]
_ALWAYS_SHOWN = ("month", "last_trading_day")
_FOLD_AT = 74  # RFC 5545 allows 75 bytes to a line, and a continued line starts with a space.


def as_text(symbol: str, rows: list[ContractDates]) -> str:
    """Gives a table for the terminal, without the columns that this contract leaves empty."""
    names = [name for name in _COLUMNS if name in _ALWAYS_SHOWN or any(getattr(row, name) for row in rows)]
    table = [[_heading(name) for name in names]]
    for row in rows:
        table.append([_cell(getattr(row, name)) for name in names])
    return "\n".join(columns(table)) + "\n"


def as_csv(symbol: str, rows: list[ContractDates]) -> str:
    """Gives every column, under its name in the API."""
    text = io.StringIO()
    writer = csv.DictWriter(text, _COLUMNS, lineterminator="\n")
    writer.writeheader()
    writer.writerows(map(asdict, rows))
    return text.getvalue()


def as_icalendar(symbol: str, rows: list[ContractDates]) -> str:
    """Gives an all-day event for each date, as RFC 5545 has it."""
    lines = ["BEGIN:VCALENDAR", "VERSION:2.0", "PRODID:-//filingkit//calendar//EN"]
    for row in rows:
        for name, day in asdict(row).items():
            if isinstance(day, date):
                lines += _event(symbol, row.month, name, day)
    lines.append("END:VCALENDAR")
    return "".join(_folded(line) + "\r\n" for line in lines)


def _heading(name: str) -> str:
    return name.replace("_", " ").capitalize()


def _cell(value: object) -> str:
    if isinstance(value, date):
        return f"{value} {WEEKDAYS[value.weekday()][:3]}"
    return str(value or "")


def _event(symbol: str, month: str, name: str, day: date) -> list[str]:
    # A symbol has no character that needs escaping. The event's own day is its time stamp, so the bytes never vary.
    return [
        "BEGIN:VEVENT",
        f"UID:{symbol}-{month}-{name}@filingkit",
        f"DTSTAMP:{day:%Y%m%d}T000000Z",
        f"DTSTART;VALUE=DATE:{day:%Y%m%d}",
        f"DTEND;VALUE=DATE:{day + timedelta(1):%Y%m%d}",
        f"SUMMARY:{symbol} {month}: {_heading(name).lower()}",
        "TRANSP:TRANSPARENT",
        "END:VEVENT",
    ]


def _folded(line: str) -> str:
    return "\r\n ".join(line[start : start + _FOLD_AT] for start in range(0, len(line), _FOLD_AT))


FORMATS = {"text": as_text, "csv": as_csv, "ics": as_icalendar, "ical": as_icalendar, "icalendar": as_icalendar}
