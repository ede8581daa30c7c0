"""Takes the name of a calendar, and gives its business days.

It may be a market or place that the `holidays` library knows, or one that the workspace defines.

>>> calendar = find_calendar("NYSE and England", {})
>>> print(calendar, calendar.add(date(2026, 12, 24), 1), sep=": ")
both NYSE and England and Wales: 2026-12-29
"""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date, timedelta
from functools import cache
from typing import TYPE_CHECKING, Protocol

from filingkit.language.english import series
from filingkit.language.phrases import PhraseError
from filingkit.language.spelling import did_you_mean

if TYPE_CHECKING:
    from holidays import HolidayBase

_PLACES = {"England": "GB-ENG", "London": "GB-ENG", "Singapore": "SG", "Japan": "JP", "Hong Kong": "HK"}
_TITLES = {code: name for name, code in _PLACES.items()} | {"GB-ENG": "England and Wales", "US": "the United States"}
_LONGEST_CLOSURE = 366
_BETWEEN_NAMES = re.compile(r",? and |, | ?[&+;] ?")
_SATURDAY, _SUNDAY = 5, 6

FEDERAL = "federal"
"""Federal holidays in Washington, DC: the national ones and Inauguration Day; no closure by executive order."""


class ScheduleError(ValueError):
    """A rule that gives no date for the month asked."""


@dataclass(frozen=True)
class Calendar:
    """A day is a business day if it is one in every market named, unless `closed` or `open` says otherwise."""

    title: str
    markets: tuple[str, ...] = ()
    """By their codes in `holidays`."""
    parts: tuple["Calendar", ...] = ()
    """Other calendars that must be open too. With no markets and no parts, every weekday is a business day."""
    closed: frozenset[date] = frozenset()
    open: frozenset[date] = frozenset()

    def __str__(self) -> str:
        return self.title

    def is_business_day(self, day: date) -> bool:
        """Tells whether it is open that day. Raises ScheduleError for a year whose holidays are not known."""
        if day in self.open:
            return True
        if day in self.closed:
            return False
        if not self.markets and not self.parts:
            return day.weekday() < _SATURDAY
        if not all(_trades(code, day) for code in self.markets):
            return False
        return all(part.is_business_day(day) for part in self.parts)

    def add(self, day: date, count: int) -> date:
        """Gives the day `count` business days later, or earlier if that is negative."""
        direction = 1 if count > 0 else -1
        for _ in range(abs(count)):
            day = self.roll(day + timedelta(direction), direction)
        return day

    def roll(self, day: date, direction: int) -> date:
        """Gives `day` if it is a business day, or else the nearest one after it (1) or before it (-1)."""
        for distance in range(_LONGEST_CLOSURE):
            candidate = day + timedelta(distance * direction)
            if self.is_business_day(candidate):
                return candidate
        raise ScheduleError(f"{self.title} has no business day within a year of {day}")


class CalendarDefinition(Protocol):
    """A calendar as filingkit.yaml defines it."""

    @property
    def name(self) -> str | None: ...
    @property
    def based_on(self) -> str | None: ...
    @property
    def closed(self) -> tuple[date, ...]: ...
    @property
    def open(self) -> tuple[date, ...]: ...


def find_calendar(text: str, defined: Mapping[str, CalendarDefinition]) -> Calendar:
    """Gives one calendar, or a joint one: "NYSE and GB-ENG". `defined` holds the workspace's own, which come first."""
    name = " ".join(text.split())
    if name in defined:
        return _own_calendar(name, defined)
    if name.casefold() == "england and wales":
        name = "GB-ENG"

    names = _BETWEEN_NAMES.split(name)
    if len(names) > 1:
        parts = tuple(find_calendar(part, defined) for part in names)
        lead = "both" if len(parts) == 2 else "each of"
        return Calendar(f"{lead} {series(parts)}", parts=parts)

    code = _PLACES.get(name.title(), name.upper())
    if _market(code) is None:
        raise _unknown(name, defined)
    return Calendar(_TITLES.get(code, code), markets=(code,))


def _own_calendar(name: str, defined: Mapping[str, CalendarDefinition]) -> Calendar:
    own = defined[name]
    # Without itself, so that a workspace's NYSE can be based on the library's, and a circle is an unknown name.
    others = {other: definition for other, definition in defined.items() if other != name}
    if own.based_on or _market(name):
        base = find_calendar(own.based_on or name, others)
    else:
        base = Calendar(name)
    return Calendar(own.name or name, parts=(base,), closed=frozenset(own.closed), open=frozenset(own.open))


def _unknown(name: str, defined: Mapping[str, CalendarDefinition]) -> PhraseError:
    import holidays

    hint = did_you_mean(name, [*defined, *_PLACES, "GB-ENG", *holidays.list_supported_financial()])
    cure = "; name a market or place (NYSE, GB-ENG, SG), or define it under calendars in filingkit.yaml"
    return PhraseError(f'"{name}" is not a calendar{hint or cure}')


def _trades(code: str, day: date) -> bool:
    market = _market(code)
    assert market is not None
    if not market.start_year <= day.year <= market.end_year:
        raise ScheduleError(f"the holidays of {code} are known only from {market.start_year} to {market.end_year}")
    if code == FEDERAL and _is_inauguration_day(day):
        return False
    return day not in market and not market.is_weekend(day)


def _is_inauguration_day(day: date) -> bool:
    # 5 U.S.C. 6103(c): January 20 of every fourth year, or the next day if that is a Sunday.
    observed = date(day.year, 1, 20)
    if observed.weekday() == _SUNDAY:
        observed += timedelta(1)
    return day.year % 4 == 1 and day == observed


@cache
def _market(code: str) -> "HolidayBase | None":
    # Imported here since it is slow to load, and many commands need no calendar.
    import holidays
    from holidays.registry import COUNTRIES, FINANCIAL

    if code == FEDERAL:
        return holidays.country_holidays("US")
    country, _, subdivision = code.partition("-")
    try:
        # Each entry of the registry is a class's name, and then its codes.
        if any(code in names[1:] for names in FINANCIAL.values()):
            return holidays.financial_holidays(code)
        if any(country in names[1:] for names in COUNTRIES.values()):
            return holidays.country_holidays(country, subdiv=subdivision or None)
    except NotImplementedError:  # The country has no such subdivision.
        pass
    return None
