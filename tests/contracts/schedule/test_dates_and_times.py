from datetime import date

import pytest

from filingkit.contracts.schedule.dates import Month, parse_date
from filingkit.contracts.schedule.listing import parse_listing
from filingkit.contracts.schedule.times import parse_hours, parse_time, parse_zone
from filingkit.language.phrases import PhraseError


@pytest.mark.parametrize(
    "text", ["2026-03-09", "March 9, 2026", "9 March 2026", "09-Mar-2026", "2026/03/09", "Monday, March 9th, 2026"]
)
def test_one_date(text):
    assert parse_date(text) == date(2026, 3, 9)


def test_only_a_stated_style_settles_an_ambiguous_date():
    assert parse_date("03/04/2026", "en-US") == date(2026, 3, 4)
    assert parse_date("03/04/2026", "en-GB") == date(2026, 4, 3)
    with pytest.raises(PhraseError, match="March 4, 2026 or April 3, 2026"):
        parse_date("03/04/2026")


@pytest.mark.parametrize(("text", "message"), [("2026-02-30", "not a date"), ("Friday, March 9, 2026", "is a Monday")])
def test_impossible_dates(text, message):
    with pytest.raises(PhraseError, match=message):
        parse_date(text)


def test_hours():
    hours = parse_hours("7:00 p.m. – 7:45 a.m. and 8:30 am to 1:20 pm CT, Sun-Fri")
    assert str(hours) == "Sunday to Friday, 19:00 to 07:45 and 08:30 to 13:20 Chicago time"
    with pytest.raises(PhraseError, match='did you mean "America/New_York"'):
        parse_hours("18:00-17:00 America/NewYork")
    with pytest.raises(PhraseError, match="no time zone"):
        parse_hours("18:00-17:00")


def test_a_second_zone():
    assert parse_time("19:30 London").also_in(parse_zone("New York")) == "19:30 London time (14:30 New York time)"
    assert parse_time("16:30 Singapore").also_in(parse_zone("London")).endswith("(08:30 or 09:30 London time)")


@pytest.mark.parametrize(
    ("rule", "months"),
    [
        ("3 consecutive months", "2026-11 2026-12 2027-01"),
        ("3 months in the March, June, September, December cycle", "2026-12 2027-03 2027-06"),
        ("2 consecutive months plus 2 quarterly months", "2026-11 2026-12 2027-03 2027-06"),
        ("July and December of the current year and the next year", "2026-12 2027-07 2027-12"),
    ],
)
def test_months_open(rule, months):
    listing = parse_listing(rule)
    assert " ".join(month.isoformat() for month in listing.open_from(Month(2026, 11))) == months
    assert parse_listing(str(listing)) == listing
