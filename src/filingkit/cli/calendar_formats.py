"""A contract's dates as text, CSV and iCalendar."""

import csv
import io
from collections.abc import Iterator
from dataclasses import asdict, fields
from datetime import date, timedelta

from filingkit import ContractDates
from filingkit.cli.reporting import columns
from filingkit.language.english import WEEKDAYS

_NAMES = [each.name for each in fields(ContractDates)]


def _title(name: str) -> str:
    return name.replace("_", " ").capitalize()


def as_text(symbol: str, rows: list[ContractDates]) -> str:
    def shown(value: object) -> str:
        return f"{value} {WEEKDAYS[value.weekday()][:3]}" if isinstance(value, date) else str(value or "")

    used = [name for name in _NAMES if name in _NAMES[:2] or any(getattr(row, name) for row in rows)]
    body = ([shown(getattr(row, name)) for name in used] for row in rows)
    return "\n".join(columns([[_title(name) for name in used], *body])) + "\n"


def as_csv(symbol: str, rows: list[ContractDates]) -> str:
    writer = csv.DictWriter(text := io.StringIO(), _NAMES, lineterminator="\n")
    writer.writeheader()
    writer.writerows(map(asdict, rows))
    return text.getvalue()


def as_icalendar(symbol: str, rows: list[ContractDates]) -> str:
    """RFC 5545. A symbol has no character that needs escaping, and an event's own day stands in for its time stamp."""

    def lines() -> Iterator[str]:
        yield from ("BEGIN:VCALENDAR", "VERSION:2.0", "PRODID:-//filingkit//calendar//EN")
        for row in rows:
            for name, day in asdict(row).items():
                if isinstance(day, date):
                    yield from ("BEGIN:VEVENT", f"UID:{symbol}-{row.month}-{name}@filingkit")
                    yield from (f"DTSTAMP:{day:%Y%m%d}T000000Z", f"DTSTART;VALUE=DATE:{day:%Y%m%d}")
                    yield f"DTEND;VALUE=DATE:{day + timedelta(1):%Y%m%d}"
                    yield f"SUMMARY:{symbol} {row.month}: {_title(name).lower()}"
                    yield from ("TRANSP:TRANSPARENT", "END:VEVENT")
        yield "END:VCALENDAR"

    return "".join("\r\n ".join(line[at : at + 74] for at in range(0, len(line), 74)) + "\r\n" for line in lines())


FORMATS = {"text": as_text, "csv": as_csv, "ics": as_icalendar, "ical": as_icalendar, "icalendar": as_icalendar}
