"""Business days: the markets and places that `holidays` knows, and the workspace's own."""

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

FEDERAL = "federal"
"""Federal holidays in Washington, DC: the national ones and Inauguration Day; no closure by executive order."""


class ScheduleError(ValueError):
    """A rule that gives no date for the month asked."""


@dataclass(frozen=True)
class Calendar:
    """A day is a business day if it is one in every market named, unless `closed` or `open` says otherwise."""

    title: str
    markets: tuple[str, ...] = ()
    parts: tuple["Calendar", ...] = ()
    closed: frozenset[date] = frozenset()
    open: frozenset[date] = frozenset()

    def __str__(self) -> str:
        return self.title

    def is_business_day(self, day: date) -> bool:
        if day in self.open or day in self.closed:
            return day in self.open
        if not self.markets and not self.parts:
            return day.weekday() < 5
        return all(_trades(code, day) for code in self.markets) and all(p.is_business_day(day) for p in self.parts)

    def add(self, day: date, count: int) -> date:
        """The day `count` business days later, or earlier if negative."""
        for _ in range(abs(count)):
            day = self.roll(day + timedelta(1 if count > 0 else -1), 1 if count > 0 else -1)
        return day

    def roll(self, day: date, direction: int) -> date:
        """`day` if it is a business day, or else the nearest one in that direction."""
        for distance in range(_LONGEST_CLOSURE):
            if self.is_business_day(candidate := day + timedelta(distance * direction)):
                return candidate
        raise ScheduleError(f"{self.title} has no business day within a year of {day}")


class CalendarDefinition(Protocol):
    @property
    def name(self) -> str | None: ...
    @property
    def based_on(self) -> str | None: ...
    @property
    def closed(self) -> tuple[date, ...]: ...
    @property
    def open(self) -> tuple[date, ...]: ...


def find_calendar(text: str, defined: Mapping[str, CalendarDefinition]) -> Calendar:
    """One calendar, or a joint one: "NYSE and GB-ENG"."""
    name = " ".join(text.split())
    if own := defined.get(name):
        # Without itself, so that a workspace's NYSE can be based on the library's, and a circle is an unknown name.
        others = {key: each for key, each in defined.items() if key != name}
        base = find_calendar(own.based_on or name, others) if own.based_on or _market(name) else Calendar(name)
        return Calendar(own.name or name, (), (base,), frozenset(own.closed), frozenset(own.open))
    if name.casefold() == "england and wales":
        name = "GB-ENG"
    if len(names := re.split(r",? and |, | ?[&+;] ?", name)) > 1:
        parts = tuple(find_calendar(each, defined) for each in names)
        return Calendar(("both " if len(parts) == 2 else "each of ") + series(parts), parts=parts)
    code = _PLACES.get(name.title(), name.upper())
    if _market(code) is None:
        import holidays

        hint = did_you_mean(name, [*defined, *_PLACES, "GB-ENG", *holidays.list_supported_financial()])
        raise PhraseError(
            f'"{name}" is not a calendar'
            + (hint or "; name a market or place (NYSE, GB-ENG, SG), or define it under calendars in filingkit.yaml")
        )
    return Calendar(_TITLES.get(code, code), (code,))


def _trades(code: str, day: date) -> bool:
    market = _market(code)
    assert market is not None
    if not market.start_year <= day.year <= market.end_year:
        raise ScheduleError(f"the holidays of {code} are known only from {market.start_year} to {market.end_year}")
    return day not in market and not market.is_weekend(day) and not (code == FEDERAL and _inauguration(day))


def _inauguration(day: date) -> bool:
    twentieth = date(day.year, 1, 20)
    return day.year % 4 == 1 and day == twentieth + timedelta(twentieth.weekday() == 6)


@cache
def _market(code: str) -> "HolidayBase | None":
    import holidays
    from holidays.registry import COUNTRIES, FINANCIAL

    if code == FEDERAL:
        return holidays.country_holidays("US")
    country, _, subdivision = code.partition("-")
    try:
        if any(code in names[1:] for names in FINANCIAL.values()):
            return holidays.financial_holidays(code)
        if any(country in names[1:] for names in COUNTRIES.values()):
            return holidays.country_holidays(country, subdiv=subdivision or None)
    except NotImplementedError:
        pass
    return None
