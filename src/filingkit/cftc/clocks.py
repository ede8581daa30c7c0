"""The clocks of 17 CFR Part 40: from the day on which a filing is made to the day on which it may take effect.

They run on the Commission's business days, not the exchange's.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import date, timedelta

from filingkit.contracts.schedule.calendars import FEDERAL, Calendar, CalendarDefinition
from filingkit.language.english import counted

_FORWARD, _BACK = 1, -1
_MONDAY_TO_NEXT_WEEKS_FRIDAY = timedelta(days=11)


def commission_calendar(defined: Mapping[str, CalendarDefinition]) -> Calendar:
    """Returns the Commission's business days, with any that the workspace's calendar named CFTC opens or closes."""
    # 17 CFR 40.1: every weekday but the federal holidays in Washington, DC.
    calendar = Calendar("the Commission", (FEDERAL,))
    own = defined.get("CFTC")
    if not own:
        return calendar
    return replace(calendar, closed=frozenset(own.closed), open=frozenset(own.open))


@dataclass(frozen=True)
class Clock:
    """Sets no date at all. Each clock below answers the questions that apply to it."""

    def __str__(self) -> str:
        return "any day"

    def earliest_effective(self, filed: date, calendar: Calendar, before_opening: bool = False) -> date | None:
        """Returns the first day on which a filing made on `filed` may take effect."""
        return None

    def earliest_to_cite(self, filed: date, effective: date, calendar: Calendar) -> date | None:
        """Returns the earliest lawful day that a letter gives: for a filing made in business hours, if that will do."""
        in_business_hours = self.earliest_effective(filed, calendar)
        before_opening = self.earliest_effective(filed, calendar, before_opening=True)
        if in_business_hours and before_opening and before_opening <= effective < in_business_hours:
            return before_opening
        return in_business_hours

    def due_before(self, effective: date, calendar: Calendar) -> date | None:
        """Returns the day by whose opening the Commission must have a filing that takes effect on `effective`."""
        return None

    def due_after(self, effective: date) -> date | None:
        """Returns the last day for reporting a change that took effect on `effective`."""
        return None

    @property
    def review_days(self) -> int | None:
        """The length of the Commission's review, if it may end early or be extended."""
        return None


@dataclass(frozen=True)
class BusinessDaysAhead(Clock):
    """The Commission must have the filing by its opening, so many business days before the filing takes effect."""

    days: int

    def __str__(self) -> str:
        return counted(self.days, "business day")

    def earliest_effective(self, filed: date, calendar: Calendar, before_opening: bool = False) -> date:
        if before_opening:
            return calendar.add(calendar.roll(filed, _FORWARD), self.days)
        # A filing made during a business day has missed that day's opening.
        next_opening = calendar.add(filed, 1)
        return calendar.add(next_opening, self.days)

    def due_before(self, effective: date, calendar: Calendar) -> date:
        return calendar.add(calendar.roll(effective, _BACK), -self.days)


@dataclass(frozen=True)
class Review(Clock):
    """The Commission reviews the filing for so many calendar days after it is received."""

    days: int

    def __str__(self) -> str:
        return f"{self.days} days"

    def earliest_effective(self, filed: date, calendar: Calendar, before_opening: bool = False) -> date:
        received = calendar.roll(filed, _FORWARD)
        # 17 CFR 40.3(c)(5), 40.5(c)(6): a review that would end on another day ends on the next business day.
        return calendar.roll(received + timedelta(self.days), _FORWARD)

    @property
    def review_days(self) -> int:
        return self.days


@dataclass(frozen=True)
class WeekAfter(Clock):
    """The change takes effect first, and is reported during the following week."""

    def __str__(self) -> str:
        return "already in effect"

    def due_after(self, effective: date) -> date:
        monday = effective - timedelta(effective.weekday())
        return monday + _MONDAY_TO_NEXT_WEEKS_FRIDAY
