"""Dates and contract months, as people type them."""

import re
from calendar import monthrange
from dataclasses import dataclass
from datetime import date

from filingkit.language.english import MONTHS, WEEKDAYS, long_date
from filingkit.language.phrases import Ambiguous, PhraseError, any_of, tidy

YEARS = range(1900, 2200)
MONTH_NUMBERS = {name.casefold()[:length]: number for number, name in enumerate(MONTHS, 1) for length in (3, None)} | {
    "sept": 9
}
MONTH_NAME = rf"{any_of(MONTH_NUMBERS)}\b"


@dataclass(frozen=True, order=True)
class Month:
    year: int
    number: int

    @classmethod
    def of(cls, day: date) -> "Month":
        return cls(day.year, day.month)

    def __add__(self, months: int) -> "Month":
        year, index = divmod(self.year * 12 + self.number - 1 + months, 12)
        return Month(year, index + 1)

    def __str__(self) -> str:
        return f"{MONTHS[self.number - 1]} {self.year}"

    def isoformat(self) -> str:
        return f"{self.year}-{self.number:02d}"

    @property
    def days(self) -> list[date]:
        return [date(self.year, self.number, day + 1) for day in range(monthrange(self.year, self.number)[1])]


def parse_month(text: str) -> Month:
    typed = tidy(text).casefold()
    month = None
    if match := re.fullmatch(r"([0-9]{4})[-/](0?[1-9]|1[0-2])", typed):
        month = Month(int(match[1]), int(match[2]))
    elif match := re.fullmatch(rf"({MONTH_NAME})\.?[ -]([0-9]{{4}})", typed):
        month = Month(int(match[2]), MONTH_NUMBERS[match[1]])
    if not month or month.year not in YEARS:
        raise PhraseError(f'"{text}" is not a contract month, such as 2026-03 or March 2026')
    return month


def parse_date(text: str, language: str | None = None) -> date:
    """`language` is the exchange's stated style, which alone can settle 03/04/2026."""
    typed = re.sub(r"(?<=\d)(st|nd|rd|th)\b|,", "", tidy(text).casefold())
    weekday, _, rest = typed.partition(" ")
    named = weekday.capitalize() in WEEKDAYS
    readings = _readings(rest if named else typed, language)
    days = sorted({day for parts in readings if (day := _real(*parts))})
    if len(days) > 1:
        raise Ambiguous(f'"{text}" may be {long_date(days[0])} or {long_date(days[1])}; write {days[0]} or {days[1]}')
    if not days:
        raise PhraseError(f'"{text}" is not a date, such as 2026-03-09 or March 9, 2026')
    if named and WEEKDAYS[days[0].weekday()].casefold() != weekday:
        raise PhraseError(f"{long_date(days[0])} is a {WEEKDAYS[days[0].weekday()]}, not a {weekday.capitalize()}")
    return days[0]


def _readings(typed: str, language: str | None) -> list[tuple[int, int, int]]:
    if match := re.fullmatch(r"(\d{4})[-/.](\d\d?)[-/.](\d\d?)(?:[ t]00:00(?::00)?)?", typed):
        return [(int(match[1]), int(match[2]), int(match[3]))]
    if match := re.fullmatch(rf"({MONTH_NAME})\.? (\d\d?) (\d{{4}})", typed):
        return [(int(match[3]), MONTH_NUMBERS[match[1]], int(match[2]))]
    if match := re.fullmatch(rf"(\d\d?)[ -]({MONTH_NAME})\.?[ -](\d{{4}})", typed):
        return [(int(match[3]), MONTH_NUMBERS[match[2]], int(match[1]))]
    if match := re.fullmatch(r"(\d\d?)[-/.](\d\d?)[-/.](\d{4})", typed):
        first, second, year = map(int, match.groups())
        by_style = {"en-US": (year, first, second), "en-GB": (year, second, first)}
        return [by_style[language]] if language else list(by_style.values())
    return []


def _real(year: int, month: int, day: int) -> date | None:
    try:
        return date(year, month, day) if year in YEARS else None
    except ValueError:
        return None
