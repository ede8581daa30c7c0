"""Takes a date or a contract month as people type it, and gives its value. One with two readings is refused.

>>> print(parse_date("Monday, 9th March 2026"), parse_date("03/09/2026", "en-GB"), parse_month("Sept. 2026"), sep="; ")
2026-03-09; 2026-09-03; September 2026
"""

import re
from calendar import monthrange
from dataclasses import dataclass
from datetime import date

from filingkit.language.english import MONTHS, WEEKDAYS, long_date
from filingkit.language.phrases import Ambiguous, PhraseError, any_of, tidy

YEARS = range(1900, 2200)
MONTH_NUMBERS = {name.casefold(): number for number, name in enumerate(MONTHS, 1)}
MONTH_NUMBERS |= {name[:3]: number for name, number in MONTH_NUMBERS.items()} | {"sept": 9}
MONTH_NAME = rf"{any_of(MONTH_NUMBERS)}\b"

_YEAR = r"(?P<year>\d{4})"
_DAY = r"(?P<day>\d\d?)"
_NAMED_MONTH = rf"(?P<month>{MONTH_NAME})\.?"
_MIDNIGHT = r"[ t]00:00(?::00)?"  # A spreadsheet adds it.
_CLEAR_DATES = (
    rf"{_YEAR}[-/.](?P<month>\d\d?)[-/.]{_DAY}(?:{_MIDNIGHT})?",  # 2026-03-09
    rf"{_NAMED_MONTH} {_DAY} {_YEAR}",  # march 9 2026
    rf"{_DAY}[ -]{_NAMED_MONTH}[ -]{_YEAR}",  # 9-mar-2026
)
_DATE_WITH_YEAR_LAST = rf"(\d\d?)[-/.](\d\d?)[-/.]{_YEAR}"  # 03/09/2026


@dataclass(frozen=True, order=True)
class Month:
    """A month of a year. Adding a number gives the month that many later."""

    year: int
    number: int

    @classmethod
    def of(cls, day: date) -> "Month":
        """Gives the month in which a day falls."""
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
        """Every day of the month, in order."""
        _, length = monthrange(self.year, self.number)
        return [date(self.year, self.number, day) for day in range(1, length + 1)]


def parse_month(text: str) -> Month:
    """Reads "2026-03" or "March 2026"."""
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
    """Reads a date, and checks any weekday before it. Only `language`, the exchange's style, can settle 03/04/2026."""
    typed = re.sub(r"(?<=\d)(st|nd|rd|th)\b|,", "", tidy(text).casefold())
    first_word, _, rest = typed.partition(" ")
    typed_weekday = None
    if first_word.capitalize() in WEEKDAYS:
        typed_weekday = first_word.capitalize()
        typed = rest

    days = sorted({day for day in _readings(typed, language) if day})
    if len(days) > 1:
        raise Ambiguous(f'"{text}" may be {long_date(days[0])} or {long_date(days[1])}; write {days[0]} or {days[1]}')
    if not days:
        raise PhraseError(f'"{text}" is not a date, such as 2026-03-09 or March 9, 2026')
    [day] = days
    weekday = WEEKDAYS[day.weekday()]
    if typed_weekday and typed_weekday != weekday:
        raise PhraseError(f"{long_date(day)} is a {weekday}, not a {typed_weekday}")
    return day


def _readings(typed: str, language: str | None) -> list[date | None]:
    """Each way to read the text, with None for one that gives no real day."""
    for pattern in _CLEAR_DATES:
        if match := re.fullmatch(pattern, typed):
            month = MONTH_NUMBERS.get(match["month"]) or int(match["month"])
            return [_real(int(match["year"]), month, int(match["day"]))]
    if match := re.fullmatch(_DATE_WITH_YEAR_LAST, typed):
        first, second, year = map(int, match.groups())
        by_style = {"en-US": _real(year, first, second), "en-GB": _real(year, second, first)}
        return [by_style[language]] if language else list(by_style.values())
    return []


def _real(year: int, month: int, day: int) -> date | None:
    try:
        return date(year, month, day) if year in YEARS else None
    except ValueError:
        return None
