from datetime import date

import pytest

from filingkit.cftc.clocks import commission_calendar
from filingkit.cftc.kinds import kind_named
from filingkit.contracts.exchange import OwnCalendar

FEDERAL = commission_calendar({})


def earliest_effective(kind, *arguments, **options):
    return kind_named(kind).clock.earliest_effective(*arguments, **options)


@pytest.mark.parametrize(
    ("received", "certified"),
    [
        ("2019-10-18", "2019-11-01"),
        ("2020-01-31", "2020-02-14"),
        ("2021-03-24", "2021-04-07"),
        ("2021-11-10", "2021-11-26"),
        ("2022-07-19", "2022-08-02"),
    ],
)
def test_ten_business_days_as_in_the_commissions_index(received, certified):
    assert str(earliest_effective("40.6(a)", date.fromisoformat(received), FEDERAL, before_opening=True)) == certified


def test_a_filing_in_business_hours_has_missed_that_days_opening():
    assert earliest_effective("40.2", date(2020, 11, 27), FEDERAL) == date(2020, 12, 1)


def test_a_review_that_ends_on_a_weekend_rolls_forward():
    assert earliest_effective("40.5", date(2026, 1, 7), FEDERAL) == date(2026, 2, 23)


def test_the_commissions_holidays_are_not_the_markets():
    assert all(map(FEDERAL.is_business_day, [date(2026, 4, 3), date(2026, 11, 27), date(2024, 12, 24)]))
    assert not any(
        map(FEDERAL.is_business_day, [date(2026, 10, 12), date(2026, 11, 11), date(2021, 12, 31), date(2021, 1, 20)])
    )


def test_a_workspace_can_close_a_day():
    closed = commission_calendar({"CFTC": OwnCalendar.model_validate({"closed": ["2024-12-24"]})})
    assert not closed.is_business_day(date(2024, 12, 24))
