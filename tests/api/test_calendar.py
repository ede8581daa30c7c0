import csv
import io
import json
from datetime import date

import pytest
from support import shared_rows

import filingkit

HOLIDAY = "if that is not a business day, go back to one"
RULES = {
    "B": [
        {
            "until": "2016-02",
            "calendar": "GB-ENG",
            "rule": f"15 calendar days before the 1st of the contract month; {HOLIDAY}; then go back one more business day",
        },
        {
            "from": "2016-03",
            "calendar": "GB-ENG",
            "rule": "last business day of the second month before the contract month; one business day sooner if it is the last one before Christmas Day or New Year's Day",
        },
    ],
    "G": "2 business days before the 14th of the contract month (GB-ENG)",
    "CL": f"25th of the month before the contract month; {HOLIDAY}; then go back 3 business days",
    "NG": "3 business days before the 1st of the contract month",
    "GC": "third-last business day of the contract month",
    "ES": "third Friday of the contract month, or the business day before if that is a holiday",
    "ZC": "last business day before the 15th of the contract month",
    "6E": "2 business days before the third Wednesday of the contract month",
    "ZN": "7 business days before the last business day of the contract month",
    "VX": f"third Friday of the month after the contract month; {HOLIDAY}; go back 30 calendar days; {HOLIDAY}",
    "GE": {"rule": "2 business days before the third Wednesday of the contract month", "calendar": "GB-ENG"},
    "BTC": {
        "rule": "last Friday of the contract month; if that is a holiday, the preceding business day",
        "calendar": "NYSE and GB-ENG",
    },
}


def test_every_published_last_trading_day(desk, shared, run):
    computed = set()
    for symbol, rule in RULES.items():
        desk.contract(symbol, last_trading_day=json.dumps(rule))
        printed = run("calendar", symbol, "--from", "2003-01", "--to", "2024-12", "--format", "csv", "-C", desk).out
        computed |= {(symbol, *row[:2]) for row in csv.reader(io.StringIO(printed))}
    published = [tuple(row.values()) for row in shared_rows("cases/expiries.csv")]
    assert len(published) == 1221
    assert [row for row in published if row not in computed] == []


def days(desk, symbol, first, last=None):
    return [str(row.last_trading_day) for row in filingkit.calendar(symbol, first, last or first, desk)]


def test_only_months_in_the_cycle(desk):
    assert days(desk, "CRN", "2026-01", "2026-06") == ["2026-03-13", "2026-05-14"]


def test_a_workspace_can_close_and_open_single_days(desk):
    desk.append("filingkit.yaml", "calendars:\n  NYSE:\n    closed: [2026-03-13]\n    open: [2026-06-19]\n")
    desk.contract(last_trading_day=RULES["ES"])
    assert days(desk, "CRN", "2026-03") + days(desk, "NEW", "2026-06") == ["2026-03-12", "2026-06-19"]


def test_another_contracts_expiry_and_the_days_that_follow(desk):
    desk.contract(
        last_trading_day="3 business days before the last trading day of CRN",
        final_payment="2 business days after the last trading day",
        delivery="{first_notice_day: last business day of the month before the contract month}",
    )
    [row] = filingkit.calendar("NEW", "2026-03", "2026-03", desk)
    assert (row.last_trading_day, row.final_payment_day, row.first_notice_day) == (
        date(2026, 3, 10),
        date(2026, 3, 12),
        date(2026, 2, 27),
    )


def test_an_amended_rule_applies_from_its_month(desk):
    desk.filing("F1", "amends: {CRN: {from_month: 2026-05, last_trading_day: last business day of the contract month}}")
    assert days(desk, "CRN", "2026-03", "2026-05") == ["2026-03-13", "2026-05-29"]


def test_a_daily_contract(desk):
    desk.contract(months="6 consecutive business days", last_trading_day="the contract day")
    assert days(desk, "NEW", "2026-01")[:3] == ["2026-01-02", "2026-01-05", "2026-01-06"]


def test_a_rule_that_lands_on_a_holiday_says_so(desk, run):
    result = run(
        "calendar",
        "NEW",
        "--from",
        "2026-06",
        "--to",
        "2026-06",
        "-C",
        desk.contract(last_trading_day="third Friday of the contract month"),
    )
    assert "2026-06-19 is not a business day" in result.err


@pytest.mark.parametrize(
    ("rule", "message"), [("{prose: When announced}", "prose"), ("the last trading day", "rests on itself")]
)
def test_a_rule_that_gives_no_date(desk, rule, message):
    with pytest.raises(filingkit.InputError, match=f"NEW.yaml:4: error schedule.*{message}"):
        days(desk.contract(last_trading_day=rule), "NEW", "2026-03")


def test_icalendar(desk, run):
    lines = run("calendar", "CRN", "--from", "2026-03", "--to", "2026-03", "--format", "ics", "-C", desk).out.split(
        "\r\n"
    )
    assert (lines[0], lines[-2]) == ("BEGIN:VCALENDAR", "END:VCALENDAR")
    assert {"DTSTART;VALUE=DATE:20260313", "DTEND;VALUE=DATE:20260314", "SUMMARY:CRN 2026-03: last trading day"} < set(
        lines
    )
