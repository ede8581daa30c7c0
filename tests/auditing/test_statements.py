"""Loose phrases, in the manner of several exchanges but in our own words."""

import pytest

import filingkit


def audit(tmp_path, text, name="a.md"):
    (tmp_path / name).write_text(text, encoding="utf-8")
    return filingkit.audit([tmp_path / name])


def codes(result):
    return [(each.code, each.severity) for each in result.findings]


@pytest.mark.parametrize(
    ("size", "tick", "right", "wrong"),
    [
        ("$25 x Index", ".10 Index = {}", "$2.50", "$25.00"),
        ("\\$25 times the Index", "0.10 Index Points, equal to {} per contract", "\\$2.50", "\\$25"),
        (
            "¥ 1,000 times the Zeta 225 Index",
            "0.100 Index Points({} per contract);<br>blocks can be done at 0.001 Index Points",
            "¥ 100",
            "¥1,000",
        ),
        ("$100 x index", "0.1 points ($10) for outrights and 0.02 points ({} per contract) for spreads", "$2", "$20"),
        ("Valued at €10 per index point", "Outright: 0.5 = €5.00 Calendar spread: 0.1 = {}", "€1.00", "€10.00"),
        ("$50", "{} (0.25 index points)", "$12.50", "$1.25"),
        ("Five thousand (5,000) bushels", "1/4 of one cent (0.0025) per bushel = {}", "$12.50", "$125"),
        ("37,500 lbs.", "5/100 cent/lb., equivalent to {} per contract", "$18.75", "$187.50"),
        ("1,000 barrels (42,000 gallons)", "One tenth of one cent ($0.001) per barrel ({} per lot)", "$1", "$10"),
        ("1,000 metric tonnes (6,350 barrels)", "$0.001 per barrel = {}", "$6.35", "$1.00"),
        ("100 fine troy ounces", "$.10/oz ({})", "$10.00", "$100.00"),
        ("100 tons", "$0.10 per short ton ({} per contract)", "$10", "$1"),
        ("1,000 Coastal Carbon Allowances", "$0.01 per allowance; {} per contract", "$10.00", "$100.00"),
        ("Face value at maturity of $100,000", "1/2 of 1/32 of one point ({})", "$15.625", "$156.25"),
        ("£62,500", "$0.0001 per GBP = {}", "$6.25", "$62.50"),
        ("40,000 pounds", "0.025 = {}", "$10.00", "$100.00"),
    ],
)
def test_a_tick_value_in_a_cell(tmp_path, size, tick, right, wrong):
    sheet = f"## Zeta Futures\n\n| | |\n|---|---|\n| Contract Size | {size} |\n| Tick Size | {tick} |\n"
    assert codes(audit(tmp_path, sheet.format(right))) == []
    assert [(each.code, each.line) for each in audit(tmp_path, sheet.format(wrong)).findings] == [("tick-value", 6)]


@pytest.mark.parametrize(
    "rule",
    [
        "## 9.01 Zeta Index Futures\n\n(a) The unit of trading shall be $25.00 times the Zeta Index.\n\n(b) The minimum price increment shall be 0.10 Index Points, equal to {} per contract, except that block trades may be made at 0.001 Index Points, equal to $0.025 per contract.",
        "# Chapter 812\n\n### 812102.B. Trading Unit\n\nThe contract quantity shall be 250 barrels.\n\n### 812102.C. Price Increments\n\nPrices are in dollars and cents per barrel. The minimum price fluctuation shall be $0.01 per barrel ({} per contract).",
        "Each Zeta Futures (ZZ) contract represents 2,500 pounds. Bids and offers for Zeta Futures are made in multiples of 1/10 cent per pound. The tick value is {}.",
        "Zeta Futures\n\nContract Size: 25 tonnes\nMinimum Tick: $0.10 per tonne\nTick Value: {}",
    ],
)
def test_a_tick_value_in_prose(tmp_path, rule):
    right = audit(tmp_path, rule.format("$2.50"))
    assert (codes(right), right.contracts, right.statements >= 3) == ([], 1, True)
    assert codes(audit(tmp_path, rule.format("$25.00"))) == [("tick-value", "error")]


ROWS = "| Contract | Code | Size | Tick | Tick value |\n|---|---|---|---|---|\n| Zeta Bond Futures | ZB | $100,000 face value | 1/64 point | {} |\n"


@pytest.mark.parametrize(
    ("value", "expected"),
    [
        ("$15.63", [("tick-value", "warning")]),
        ("~~$31.25~~ $15.625", []),
        ("<del>$31.25</del> <u>$15.625</u>", []),
        ("€15.625", [("tick-value", "error")]),
    ],
)
def test_rounding_struck_text_and_currency(tmp_path, value, expected):
    assert codes(audit(tmp_path, ROWS.format(value))) == expected


def test_words_about_another_time_are_no_conflict(tmp_path):
    text = "The Exchange will cut the tick of Zeta Bond Futures from 1/32 point to 1/64 point. The strike prices are in steps of 1/4 point.\n\n"
    table = "| Contract | Current tick | New tick |\n|---|---|---|\n| Zeta Bond Futures | 1/32 point | 1/64 point |\n\n"
    assert codes(audit(tmp_path, text + table + ROWS.format("$15.625"))) == []


def test_silence_is_never_a_pass(tmp_path, run):
    assert codes(audit(tmp_path, "Minutes of the picnic committee.")) == [("nothing-read", "warning")]
    audit(tmp_path, ROWS.format("$15.625").replace("$100,000 face value", "between 3 and 9 lorries"))
    printed = run("audit", tmp_path / "a.md").out
    assert "a.md:3: not understood: Size: between 3 and 9 lorries" in printed
    assert "Understood 2 statements about 1 contract; 1 not understood." in printed
