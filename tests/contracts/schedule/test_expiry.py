from datetime import date

import pytest
from hypothesis import given
from hypothesis import strategies as st

from filingkit.contracts.fields import Reading
from filingkit.contracts.schedule.calendars import ScheduleError
from filingkit.contracts.schedule.dates import Month
from filingkit.contracts.schedule.day_grammar import STARTS, STEPS, parse_day_rule
from filingkit.contracts.schedule.day_rules import Setting
from filingkit.contracts.schedule.expiry import parse_expiry
from filingkit.language.phrases import PhraseError

calendar = Reading().calendar
GRAIN_OPTION = (
    "the last Friday which precedes by at least two business days the last business day of the preceding month"
)


def day(rule, year, month, market="NYSE"):
    return parse_day_rule(rule).day(Setting(Month(year, month), calendar(market), calendar(market), None))


@pytest.mark.parametrize(
    ("rule", "month", "expected"),
    [
        ("third Friday of the contract month", (2026, 3), "2026-03-20"),
        (
            "third Friday of the contract month, or the business day before if that is a holiday",
            (2025, 4),
            "2025-04-17",
        ),
        ("third Friday of the contract month; if that is a holiday, the next business day", (2025, 4), "2025-04-21"),
        ("tenth business day of the delivery month", (2026, 1), "2026-01-15"),
        ("penultimate business day of the month before the contract month", (2026, 1), "2025-12-30"),
        ("last trading day of the contract month", (2026, 5), "2026-05-29"),
        ("the Friday before the third Wednesday of the contract month", (2026, 3), "2026-03-13"),
        ("the second Friday after the first Friday of the contract month", (2026, 3), "2026-03-20"),
        ("the fifth business day prior to the last day of the contract month", (2026, 2), "2026-02-23"),
        (GRAIN_OPTION, (2024, 3), "2024-02-23"),
        (GRAIN_OPTION, (2024, 5), "2024-04-26"),  # Friday, and then Monday and Tuesday the 30th.
        (GRAIN_OPTION, (2025, 7), "2025-06-20"),  # The 27th has only Monday the 30th after it.
        ("1st of two months after the contract month, then 2 calendar days later", (2026, 11), "2027-01-03"),
    ],
)
def test_dates_read_off_a_wall_calendar(rule, month, expected):
    assert day(rule, *month).isoformat() == expected


def test_calendars_are_not_interchangeable():
    rule = "last business day of the contract month"
    assert day(rule, 2021, 12) == date(2021, 12, 31)
    assert day(rule, 2021, 12, "US") == day(rule, 2021, 12, "NYSE and US") == date(2021, 12, 30)


def test_a_day_that_a_month_lacks_is_not_guessed():
    with pytest.raises(ScheduleError, match="February 2026 has only four Fridays"):
        day("fifth Friday of the contract month", 2026, 2)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("third Fridy of the contract month", 'nearest forms are "third Friday of the contract month"'),
        ("third Friday of the contract month unless it rains", 'cannot read "unless it rains"'),
        ("3 days before the 25th of the contract month", "business days or calendar days"),
        ("sixth Friday of the contract month", "no month has"),
        ("third Friday of the contract month (NSYE)", 'did you mean "NYSE"'),
        ([{"rule": STARTS[0], "until": "2020-01"}, {"rule": STARTS[1], "from": "2020-03"}], "not the month after"),
        ([{"rule": STARTS[0]}, {"rule": STARTS[1]}], "needs its first contract month"),
    ],
)
def test_refusals(text, message):
    with pytest.raises(PhraseError, match=message):
        parse_expiry(text, calendar)


def test_versions_print_with_their_months():
    versions = [{"rule": STARTS[0], "time": "4:15 pm New York"}, {"from": "March 2016", "prose": "as announced"}]
    assert str(parse_expiry(versions, calendar)) == (
        "for contract months up to February 2016, the third Friday of the contract month, at 16:15 New York time. "
        "For contract months from March 2016, as announced"
    )


@given(
    st.sampled_from(STARTS),
    st.lists(st.sampled_from(STEPS), max_size=3),
    st.sampled_from(["", " (GB-ENG)", " (NYSE and SG)"]),
    st.sampled_from(["", ", at 19:30 London"]),
)
def test_print_then_parse_is_the_identity(start, steps, market, time):
    expiry = parse_expiry("; ".join([start + time, *steps]) + market, calendar)
    assert parse_expiry(str(expiry), calendar) == expiry


WORDS = sorted({word for form in STARTS + STEPS for word in form.split()} | {";", "(", ")", "at", "99th", "0"})


@given(st.sampled_from(STARTS + tuple(f"{STARTS[0]}; {step}" for step in STEPS)), st.data())
def test_a_garbled_rule_is_refused_or_reads_back(form, data):
    words = form.split()
    for _ in range(data.draw(st.integers(1, 3))):
        at = data.draw(st.integers(0, len(words)))
        words[at : at + data.draw(st.integers(0, 2))] = data.draw(
            st.lists(st.sampled_from(WORDS) | st.text(max_size=3), max_size=2)
        )
    try:
        expiry = parse_expiry(" ".join(words), calendar)
    except PhraseError:
        return
    assert parse_expiry(str(expiry), calendar) == expiry
