"""A rule for finding a day: its anchor, where it starts, and the steps from there. Each part prints and computes.

>>> rule = DayRule(Offset(-2, "business day", DayOfMonth(14, "calendar day")))
>>> print(rule)
two business days before the 14th calendar day of the contract month
>>> weekdays = Calendar("weekdays")
>>> print(rule.day(Setting(Month(2027, 6), weekdays, weekdays, last_trading_day=None)))
2027-06-10
"""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import date, timedelta
from typing import Literal

from filingkit.contracts.schedule.calendars import Calendar, ScheduleError
from filingkit.contracts.schedule.dates import Month
from filingkit.language.english import WEEKDAYS, counted, ordinal, ordinal_figure, series

FEASTS = {"Christmas Day": (12, 25), "New Year's Day": (1, 1)}

DayKind = Literal["business day", "clearing house business day", "calendar day"] | int
"""A kind of day to count; a number is a weekday, Monday being 0."""


@dataclass(frozen=True)
class Setting:
    """What a rule needs to know to yield a date."""

    period: Month | date
    """The contract month, or the day of a daily contract."""
    calendar: Calendar
    clearing_calendar: Calendar
    last_trading_day: Callable[[str | None, Month | date], date]
    """Of another contract, or with None of this one."""

    def month(self, offset: int) -> Month:
        """Gives the month that is `offset` after the contract month."""
        if isinstance(self.period, Month):
            return self.period + offset
        return Month.of(self.period) + offset

    def counts(self, kind: DayKind, day: date) -> bool:
        """Tells whether a day is of that kind."""
        if isinstance(kind, int):
            return day.weekday() == kind
        return kind == "calendar day" or self._calendar_of(kind).is_business_day(day)

    def move(self, day: date, count: int, kind: DayKind) -> date:
        """Counts so many days of a kind on from `day`, or back if negative. `day` itself is never one of them."""
        if kind == "calendar day":
            return day + timedelta(count)
        if not isinstance(kind, int):
            return self._calendar_of(kind).add(day, count)
        direction = 1 if count > 0 else -1
        days_to_first = (kind - day.weekday()) * direction % 7 or 7
        further_weeks = abs(count) - 1
        return day + direction * timedelta(days=days_to_first, weeks=further_weeks)

    def _calendar_of(self, kind: DayKind) -> Calendar:
        return self.calendar if kind == "business day" else self.clearing_calendar


def _noun(kind: DayKind) -> str:
    return WEEKDAYS[kind] if isinstance(kind, int) else kind


def _month_phrase(offset: int) -> str:
    if offset == 0:
        return "the contract month"
    return f"{_the_nth(abs(offset), 'month')} {_before_or_after(offset)} the contract month"


def _the_nth(number: int, noun: str) -> str:
    return f"the {noun}" if number == 1 else f"the {ordinal(number)} {noun}"


def _before_or_after(count: int) -> str:
    return "before" if count < 0 else "after"


@dataclass(frozen=True)
class DayOfMonth:
    """The third Friday, the last business day, the 25th. A negative `nth` counts from the month's end."""

    nth: int
    kind: DayKind
    month_offset: int = 0

    def __str__(self) -> str:
        if self.nth == -1:
            place = "last"
        elif self.nth < 0:
            place = f"{ordinal(-self.nth)}-last"
        elif self.kind == "calendar day":
            place = ordinal_figure(self.nth)
        else:
            place = ordinal(self.nth)
        return f"the {place} {_noun(self.kind)} of {_month_phrase(self.month_offset)}"

    def day(self, setting: Setting) -> date:
        month = setting.month(self.month_offset)
        days = [day for day in month.days if setting.counts(self.kind, day)]
        if abs(self.nth) > len(days):
            raise ScheduleError(f'{month} has only {counted(len(days), _noun(self.kind))}, so "{self}" gives no date')
        return days[self.nth - 1] if self.nth > 0 else days[self.nth]


@dataclass(frozen=True)
class Offset:
    """Two business days before another day; the Friday after it."""

    count: int
    kind: DayKind
    start: "Anchor"

    def __str__(self) -> str:
        count, noun = abs(self.count), _noun(self.kind)
        if isinstance(self.kind, int) or count == 1:
            distance = _the_nth(count, noun)
        else:
            distance = counted(count, noun)
        return f"{distance} {_before_or_after(self.count)} {self.start}"

    def day(self, setting: Setting) -> date:
        return setting.move(self.start.day(setting), self.count, self.kind)


@dataclass(frozen=True)
class Preceding(Offset):
    """The last Friday that lies at least `count` business days before another day, as grain options have it."""

    def __str__(self) -> str:
        gap = counted(self.count, "business day")
        return f"the last {_noun(self.kind)} that precedes by at least {gap} {self.start}"

    def day(self, setting: Setting) -> date:
        # The other day is the first of those counted, if it is a business day.
        first_counted = setting.move(self.start.day(setting) + timedelta(1), -self.count, "business day")
        return setting.move(first_counted, -1, self.kind)


@dataclass(frozen=True)
class LastTradingDay:
    """Another contract's last trading day, or with no symbol this one's."""

    symbol: str | None = None
    month_offset: int = 0
    name: str | None = None
    """Printed for the symbol, once it is known."""

    def __str__(self) -> str:
        if self.symbol is None:
            return "the last trading day"
        month = _month_phrase(self.month_offset) if self.month_offset else "the same contract month"
        return f"the last trading day of {self.name or self.symbol} for {month}"

    def day(self, setting: Setting) -> date:
        period = setting.month(self.month_offset) if self.symbol else setting.period
        return setting.last_trading_day(self.symbol, period)


@dataclass(frozen=True)
class ContractDay:
    """A daily contract expires on its own day."""

    def __str__(self) -> str:
        return "the contract day"

    def day(self, setting: Setting) -> date:
        if isinstance(setting.period, Month):
            raise ScheduleError('only a daily contract has a "contract day"; list it as "6 consecutive business days"')
        return setting.period


Anchor = DayOfMonth | Offset | LastTradingDay | ContractDay


@dataclass(frozen=True)
class Move:
    """A step of so many days from the day reached; back, if `count` is negative."""

    count: int
    kind: DayKind

    def __str__(self) -> str:
        return f"then {self.distance}"

    @property
    def distance(self) -> str:
        direction = "earlier" if self.count < 0 else "later"
        return f"{counted(abs(self.count), _noun(self.kind))} {direction}"

    def apply(self, day: date, setting: Setting) -> date:
        return setting.move(day, self.count, self.kind)


@dataclass(frozen=True)
class IfHoliday:
    """What happens when the day reached is not a business day."""

    direction: int

    def __str__(self) -> str:
        which = "preceding" if self.direction < 0 else "next"
        return f"if that is not a business day, the {which} business day"

    def apply(self, day: date, setting: Setting) -> date:
        return setting.calendar.roll(day, self.direction)


@dataclass(frozen=True)
class IfEve:
    """What happens when the day reached is the last business day before Christmas or New Year."""

    feasts: tuple[str, ...]
    move: Move

    def __str__(self) -> str:
        return f"if that is the last business day before {series(self.feasts, 'or')}, {self.move.distance}"

    def apply(self, day: date, setting: Setting) -> date:
        for name in self.feasts:
            for year in (day.year, day.year + 1):
                feast = date(year, *FEASTS[name])
                # Only a feast that is near, since the holidays of the next year may not be known.
                is_near = 0 < (feast - day).days < 31
                if is_near and setting.calendar.add(feast, -1) == day:
                    return self.move.apply(day, setting)
        return day


Step = Move | IfHoliday | IfEve


@dataclass(frozen=True)
class DayRule:
    """A whole rule: the day that its anchor gives, moved by each step in turn."""

    anchor: Anchor
    steps: tuple[Step, ...] = ()

    def __str__(self) -> str:
        return "; ".join(map(str, (self.anchor, *self.steps)))

    @property
    def root(self) -> Anchor:
        """The day from which everything else in the rule is counted."""
        anchor = self.anchor
        while isinstance(anchor, Offset):
            anchor = anchor.start
        return anchor

    def day(self, setting: Setting) -> date:
        """Works out the date, or raises ScheduleError if the rule gives none."""
        day = self.anchor.day(setting)
        for step in self.steps:
            day = step.apply(day, setting)
        return day
