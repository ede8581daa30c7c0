"""The clocks of 17 CFR Part 40, which run on the Commission's business days and not the exchange's."""

from collections.abc import Mapping
from dataclasses import replace
from datetime import date, timedelta

from filingkit.contracts.schedule.calendars import FEDERAL, Calendar, CalendarDefinition

AMENDED = date(2024, 12, 9)
"""When 89 FR 88594 took effect. A filing is judged by the text in force on its filing date."""

_BUSINESS_DAYS_AHEAD = {"40.2": 1, "40.6(a)": 10}
_REVIEW_DAYS = {"40.3": 45, "40.5": 45}


def commission_calendar(defined: Mapping[str, CalendarDefinition]) -> Calendar:
    calendar = Calendar("the Commission", (FEDERAL,))
    own = defined.get("CFTC")
    return replace(calendar, closed=frozenset(own.closed), open=frozenset(own.open)) if own else calendar


def earliest_effective(kind: str, filed: date, calendar: Calendar, before_opening: bool = False) -> date | None:
    """None for a kind with no clock. A filing made during a business day has missed that day's opening."""
    if kind in _REVIEW_DAYS:
        return calendar.roll(calendar.roll(filed, 1) + timedelta(_REVIEW_DAYS[kind]), 1)
    if kind not in _BUSINESS_DAYS_AHEAD:
        return None
    received = calendar.roll(filed, 1) if before_opening else calendar.add(filed, 1)
    return calendar.add(received, _BUSINESS_DAYS_AHEAD[kind])


def due(kind: str, effective: date, calendar: Calendar) -> date | None:
    """The day by whose opening the Commission must have the filing."""
    return (
        calendar.add(calendar.roll(effective, -1), -_BUSINESS_DAYS_AHEAD[kind])
        if kind in _BUSINESS_DAYS_AHEAD
        else None
    )
