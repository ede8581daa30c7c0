from fractions import Fraction

import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from filingkit.contracts.quantities.arithmetic import value_of_tick
from filingkit.contracts.quantities.currencies import parse_currency
from filingkit.contracts.quantities.grammar import parse_conversion, parse_size, parse_tick, parse_tick_value
from filingkit.contracts.quantities.in_words import words_and_figures
from filingkit.language.phrases import PhraseError


@pytest.mark.parametrize(
    "text", ["1,000 barrels", "1000 Barrels", "1,000 bbl", "1 000 barrels", "1\u00a0000 bbls.", "one thousand barrels"]
)
def test_one_size_however_it_is_typed(text):
    assert str(parse_size(text)) == "1,000 barrels"


@pytest.mark.parametrize(
    "text", ["$0.01 per barrel", "USD 0.01/bbl", "US$ .01 per barrel", "1¢ per barrel", "0.01 USD per Barrel"]
)
def test_one_tick_however_it_is_typed(text):
    assert str(parse_tick(text)) == "$0.01 per barrel"


@pytest.mark.parametrize(
    ("size", "tick", "value"),
    [
        ("5,000 bushels", "¼ cent per bushel", "$12.50"),
        ("5,000 bushels", "one quarter of one cent per bushel", "$12.50"),
        ("5,000 bushels", "1 1/2 cents per bushel", "$75.00"),
        ("$100,000 face value", "½ of 1/32 of a point", "$15.625"),
        ("$200,000 face value", "1/8 of 1/32nd point", "$7.8125"),
        ("$1 million for 90/360 year", "1/2 basis point", "$12.50"),
        ("$25 per basis point", "0.005 index points", "$12.50"),
        ("€20 × Index", "0.1 index points", "€2.00"),
        ("$50 times the S&P 500 Index", "0.25 points", "$12.50"),
        ("1,000 barrels of crude oil", "$0.0001 per gallon", "$4.20"),
        ("200,000 lbs", "$0.01/cwt", "$20.00"),
        ("50 tonnes", "1 penny per kilogram", "£500.00"),
        ("200 boxes", "$0.05 per box", "$10.00"),
        ("40 calves", "$0.25 per calf", "$10.00"),
        ("3 deliveries", "CHF 2 per delivery", "CHF 6.00"),
        ("50,000 RINs", "$0.0001 per RIN", "$5.00"),
        ("0.1 bitcoin", "$5 per bitcoin", "$0.50"),
        ("10,000 MMBtu", "0.1 cents per therm", "$100.00"),
        ("1,000 therms per day", "0.01p/therm", "varies with the contract month"),
    ],
)
def test_size_times_tick(size, tick, value):
    assert str(value_of_tick(parse_size(size), parse_tick(tick))) == value


def test_tonnes_meet_barrels_only_through_the_conversion():
    size, tick = parse_size("1,000 tonnes"), parse_tick("$0.001 per barrel")
    assert value_of_tick(size, tick) is None
    for text in ("1 metric ton = 6.35 barrels", "635 bbl = 100 mt", "6.35 barrels per tonne"):
        assert value_of_tick(size, tick, parse_conversion(text)).amount == Fraction(635, 100)


def test_a_dollar_sign_means_the_contracts_own_dollar():
    assert str(parse_tick("$0.10 per tonne", parse_currency("CAD"))) == "C$0.10 per tonne"
    assert str(parse_tick("US$0.10 per tonne", parse_currency("CAD"))) == "$0.10 per tonne"
    assert str(parse_tick("$0.10 per tonne", parse_currency("EUR"))) == "$0.10 per tonne"


@pytest.mark.parametrize(
    ("read", "text", "message"),
    [
        (parse_size, "100 tons", "which ton"),
        (parse_size, "1.000 barrels", "write 1,000 or 1"),
        (parse_size, "1,00 barrels", "not a clear number"),
        (parse_size, "1e3 barrels", "not a clear number"),
        (parse_size, "0 barrels", "more than zero"),
        (parse_size, "-5 barrels", "cannot read"),
        (parse_size, "5,000", "cannot read"),
        (parse_size, "100 or 200 barrels", "not a unit"),
        (parse_size, "$50 x index x 2", "cannot read"),
        (parse_tick, "€0,01 per MWh", "not a clear number"),
        (parse_tick, "$0.01", "what the price is per"),
        (parse_tick, "0.25", "0.25 index points"),
        (parse_tick, "1/0 point", "cannot read"),
        (parse_tick, "1 bases point", 'did you mean "basis"'),
        (parse_tick, "1/4 cnet per bushel", 'did you mean "cent'),
        (parse_tick_value, "$10 per barrel", "per contract, not per barrel"),
        (parse_tick_value, "12.50", "cannot read"),
        (parse_conversion, "1 barrel = 40 gallons", "42 gallons by definition"),
    ],
)
def test_refusals(read, text, message):
    with pytest.raises(PhraseError, match=message):
        read(text)


@pytest.mark.parametrize(
    ("tick", "words"),
    [
        ("$0.001 per barrel", "one tenth of one cent ($0.001) per barrel"),
        ("$0.0001 per barrel", "one hundredth of one cent ($0.0001) per barrel"),
        ("$0.0005 per pound", "five hundredths of one cent ($0.0005) per pound"),
        ("1/4 cent per bushel", "one quarter of one cent ($0.0025) per bushel"),
        ("$0.25 per tonne", "twenty-five cents ($0.25) per tonne"),
        ("£1.50 per tonne", "one British pound and fifty pence (£1.50) per tonne"),
        ("1/32 point", "one thirty-second of one point (1/32)"),
    ],
)
def test_words_and_figures(tick, words):
    assert words_and_figures(parse_tick(tick)) == words


PIECES = [
    "1",
    "0.25",
    "1,000",
    "1/4",
    "of",
    "$",
    "C$",
    "€",
    "EUR",
    "cents",
    "pence",
    "per",
    "/",
    "x",
    "index",
    "points",
    "barrels",
    "cwt",
    "face value",
    "for 90/360 year",
    "(rounded)",
    "=",
    "half",
    "million",
    "%",
    "day",
    "½",
    "euros",
    "varies",
]
NEARLY = st.one_of(st.text(max_size=30), st.lists(st.sampled_from(PIECES), max_size=6).map(" ".join))
FIGURES = st.one_of(st.sampled_from(["1/4", "1/2 of 1/32", "1 1/2"]), st.decimals("0.01", 10**7, places=2).map(str))
MONEY = st.builds(
    str.format, st.sampled_from(["${}", "CHF {}", "{} pence", "{} Canadian cents", "¥{}", "{} euros"]), FIGURES
)
UNITS = st.sampled_from(["bbl", "troy ounce", "100 INR", "boxes", "MWh", "board feet", "euro"])


@given(st.sampled_from([parse_size, parse_tick, parse_tick_value, parse_conversion]), NEARLY)
@example(parse_size, "1 million million widgets")
@example(parse_tick_value, "$16 (rounded)")
def test_any_text_is_refused_or_prints_as_something_that_reads_back(read, text):
    try:
        value = read(text)
    except PhraseError:
        return
    assert read(str(value)) == value


@given(st.one_of(st.builds("{} per {}".format, MONEY, UNITS), FIGURES.map("{} index points".format)))
def test_print_then_parse_is_the_identity(text):
    assert parse_tick(str(parse_tick(text))) == parse_tick(text)
