"""Takes a size, a tick, a sum or a conversion as a rulebook says it, and gives its value, or raises PhraseError.

Each parser takes `home`, the contract's currency, which decides what "$" and "cents" mean.

>>> print(parse_size("1000 bbl"), parse_size("USD 50 x index"), sep="; ")
1,000 barrels; $50 times the index
>>> print(parse_tick("$.01/bbl"), parse_tick("1/2 of 1/32 pt"), sep="; ")
$0.01 per barrel; 1/2 of 1/32 point
>>> print(parse_tick_value("about $15.63 per contract"))
$15.63 (rounded)
>>> print(parse_conversion("6.35 barrels per metric ton"))
1 metric ton = 6.35 barrels
"""

import re
from fractions import Fraction

from filingkit.contracts.quantities.arithmetic import convert
from filingkit.contracts.quantities.currencies import CURRENCIES, MINOR_NAMES, NAMES, SIGNS, Currency, currency_written
from filingkit.contracts.quantities.figures import Figure, refuse_point_as_separator, take_figure
from filingkit.contracts.quantities.units import currency_unit, parse_unit
from filingkit.contracts.quantities.values import (
    Amount,
    Conversion,
    Money,
    Notional,
    Points,
    Price,
    Rounded,
    Size,
    Tick,
    TickValue,
    Varies,
)
from filingkit.language.decimals import places_needed
from filingkit.language.phrases import PhraseError, Scanner, any_of, tidy
from filingkit.language.spelling import did_you_mean

_COMMON_CODES = [code for code, currency in CURRENCIES.items() if currency.name]
_CODE = f"(?:(?-i:{any_of(CURRENCIES)})|{any_of(_COMMON_CODES)})"  # A rare one counts only in capitals.
_CURRENCY_BEFORE = rf"({any_of(SIGNS)}|{_CODE}(?![a-z]))"  # $5, EUR 5
_CURRENCY_AFTER = rf"({any_of([*NAMES, *MINOR_NAMES, '€', '£', '$'])}|{_CODE})(?![a-z])"  # 5 cents, 5 EUR
_PER = r"per\b|/"
_POINT = r"((?:[a-z]+ )?)(?:points?|pts?\.?)"  # points, index pts.
_POINT_KINDS = ("index", "price", "full", "percentage", "volatility", "variance", "dividend", "IMM")
_BASIS_POINT = Fraction(1, 100)
_TICK_WORDS = ("index points", "points", "basis points", "percent", "cent", "cents", "pence", *NAMES)

_TIMES_AN_INDEX = r"""(?x)
    (?: x\b | \* | times\b | multiplied[ ]by\b ) [ ]? (?:the[ ])?
    ( [^\d\s].*             # Example 500 Index
    | \d+\D.*index          # 30-Day Example Index, but no bare number
    ) $"""
_FURTHER_ARITHMETIC = re.compile(r"\b(?:x|times|divided|multiplied)\b|\*|/ ?\d", re.IGNORECASE)
_FACE_VALUE = r"""(?x)
    (?: of[ ] | in[ ] )?
    (?P<kind> face | nominal | par | notional | principal )
    (?: [ ] (?P<noun> value | amount ) )?
    (?P<when> [ ]at[ ]maturity )? $"""
_PART_OF_A_YEAR = r"for (?P<days>[1-9]\d{0,2})/(?P<year>[1-9]\d{0,2}) (?:of a )?years?$"  # for 90/360 year
_PERIOD = re.compile(
    r"""
    [ ] ( (?: per | a | (?:for[ ]|in[ ])? (?:each|every) ) [ ]      # for each
          (?:\S+[ ]){0,2} (?:\w*day|hour|week) s? \b                # peak hour
          .* )                                                      # of the month
    """,
    re.VERBOSE | re.IGNORECASE,
)


def parse_size(text: str, home: Currency | None = None) -> Size:
    """Reads a contract's size: so many of a unit, or a sum that gives a point of price its worth."""
    scanner = Scanner(text)
    if taken := take_money(scanner, home):
        money, figure = taken
        refuse_point_as_separator(figure)
        if size := _money_size(scanner, money):
            return size
    elif amount := _amount(text, home):
        refuse_point_as_separator(amount.figure)
        return amount
    raise PhraseError(
        f'cannot read "{text}"; write a size such as "1,000 barrels", "$50 x index", "$100,000 face value" '
        'or "$1,000,000 for 90/360 year"'
    )


def parse_tick(text: str, home: Currency | None = None) -> Tick:
    """Reads a step in price: a sum per unit, or a number of points."""
    scanner = Scanner(text)
    if taken := take_money(scanner, home):
        money, _ = taken
        if not scanner.take(_PER) or not scanner.rest:
            raise PhraseError(f'"{text}" does not say what the price is per; write it like "{money} per barrel"')
        count = take_figure(scanner)
        unit = parse_unit(scanner.rest, home)
        if count:
            return Price(money, unit, _positive(count).value)
        return Price(money, unit)
    figure = take_figure(scanner)
    if figure and (points := _take_points(scanner, _positive(figure))):
        return points
    word = re.split(r" per |/", scanner.rest)[0]
    examples = '; write a tick such as "$0.01 per barrel", "0.25 index points" or "1/2 of 1/32 point"'
    raise PhraseError(f'cannot read "{text}"{did_you_mean(word, _TICK_WORDS) or examples}')


def _take_points(scanner: Scanner, figure: Figure) -> Points | None:
    if scanner.take(r"(?:basis points?|bps?)$"):
        return Points(figure.value * _BASIS_POINT, figure, "basis point")
    if match := scanner.take(r"(?:%|percent|per cent)( of (?:par|face value|nominal value))?$"):
        return Points(figure.value, figure, f"percent{match[1] or ''}".lower())
    if match := scanner.take(f"{_POINT}$"):
        return Points(figure.value, figure, _name_of_point(match[1].strip()))
    return None


def parse_money(text: str, home: Currency | None = None) -> Money:
    """Reads a sum such as a fee, which may be zero."""
    scanner = Scanner(text)
    taken = take_money(scanner, home, zero=True)
    if not taken or scanner.rest:
        raise PhraseError(f'cannot read "{text}"; write a sum with its currency, such as "$1.20" or "EUR 2"')
    money, _ = taken
    return money


def parse_tick_value(text: str, home: Currency | None = None) -> TickValue:
    """Reads what a tick is said to be worth: an exact sum, a rounded one, or that it varies."""
    scanner = Scanner(text)
    if scanner.take(r"(?:variable|not fixed|no fixed value|none)$"):
        return Varies()
    if match := scanner.take(r"varies\b(.*)"):
        return Varies(f"varies{match[1]}")
    about = scanner.take(r"(?:about|approximately)\b")
    if taken := take_money(scanner, home):
        money, figure = taken
        scanner.take(r"(?:per |/ ?)(?:contract|lot|tick)\b")
        rounded = scanner.take(r",? ?(?:\(rounded\)|rounded)")
        if scanner.take(_PER):
            raise PhraseError(f'a tick value is per contract, not per {scanner.rest}; write "{money}"')
        if not scanner.rest:
            plain = Money(money.amount, money.currency)
            if not about and not rounded:
                return plain
            places = figure.places + 2 if money.in_minor else figure.places
            return Rounded(plain, places)
    raise PhraseError(f'cannot read "{text}"; write a tick value such as "$12.50", "$15.63 (rounded)" or "varies"')


def parse_conversion(text: str, home: Currency | None = None) -> Conversion:
    """Reads "1 metric ton = 6.35 barrels" or "6.35 barrels per metric ton"."""
    left = right = None
    if match := re.fullmatch(r"(.+?) ?(?:=| equals ) ?(.+)", tidy(text)):
        left, right = _amount(match[1], home), _amount(match[2], home)
    elif match := re.fullmatch(r"(.+) per (.+)", tidy(text)):
        left, right = _amount(f"1 {match[2]}", home), _amount(match[1], home)
    if not left or not right or left.period or right.period:
        raise PhraseError(f'cannot read "{text}"; write a conversion such as "1 metric ton = 6.35 barrels"')
    exact = convert(left, right.unit)
    if exact and exact != right:
        raise PhraseError(f"{left} is {exact} by definition, not {right}; these units need no conversion")
    return Conversion(left, right)


def _amount(text: str, home: Currency | None) -> Amount | None:
    scanner = Scanner(text)
    figure = take_figure(scanner)
    if not figure or not scanner.rest:
        return None
    noun = re.sub(r" ?/ ?", " per ", scanner.rest)
    noun = re.sub(r" per (?:contract|lot)$", "", noun)
    period = ""
    if match := _PERIOD.search(noun):
        noun, period = noun[: match.start()], match[1]
    unit = parse_unit(noun, home)
    return Amount(_positive(figure), unit, period)


def _money_size(scanner: Scanner, money: Money) -> Size | None:
    """Reads what follows the sum that a size starts with."""

    def notional(share_per_point: Fraction | int, words: str) -> Notional:
        point_value = Money(money.amount * share_per_point, money.currency)
        return Notional(point_value, f"{money.brief} {words}", money.amount)

    if not scanner.rest:
        return Amount(Figure(money.amount), currency_unit(money.currency))
    if scanner.take(rf"(?:{_PER}) ?(?:basis point|bp)$"):
        return notional(1 / _BASIS_POINT, "per basis point")
    if match := scanner.take(rf"(?:{_PER}) ?{_POINT}$"):
        return notional(1, f"per {_name_of_point(match[1].strip())}")
    if match := scanner.take(_TIMES_AN_INDEX):
        if _FURTHER_ARITHMETIC.search(match[1]):
            return None
        index = "index" if match[1].casefold() == "index" else match[1]
        return notional(1, f"times the {index}")
    # A point is one percent of a bond's face value, or one percent a year on a deposit.
    if match := scanner.take(_FACE_VALUE):
        words = f"{match['kind']} {match['noun'] or 'value'}{match['when'] or ''}"
        return notional(Fraction(1, 100), words.lower())
    if match := scanner.take(_PART_OF_A_YEAR):
        years = Fraction(int(match["days"]), int(match["year"]))
        return notional(years / 100, f"for {match['days']}/{match['year']} year")
    return None


def _name_of_point(word: str) -> str:
    """Checks the word before "point". One that could scale it, such as "half" or a mistyped "basis", is refused."""
    if not word:
        return "point"
    for kind in _POINT_KINDS:
        if word.casefold() == kind.casefold():
            return f"{kind} point"
    hint = did_you_mean(word, ["basis", *_POINT_KINDS]) or '; write "points" or "index points"'
    raise PhraseError(f'"{word}" is not a kind of point{hint}')


def take_money(scanner: Scanner, home: Currency | None, zero: bool = False) -> tuple[Money, Figure] | None:
    """Takes a sum with its currency, and gives it with the figure as typed. It may be zero only if `zero` is set."""
    start = scanner.position
    before = scanner.take(_CURRENCY_BEFORE)
    figure = take_figure(scanner)
    written = before or (figure and scanner.take(_CURRENCY_AFTER))
    if not figure or not written:
        scanner.position = start
        return None

    word = written[1]
    currency = currency_written(word, home)
    if before and (code := scanner.take(rf"({_CODE})\b")):  # $5 CAD
        named = currency_written(code[1], None)
        if currency_written(word, named) != named:
            raise PhraseError(f"names two currencies, {currency} and {named}")
        currency = named
    if not zero:
        _positive(figure)
    if word.casefold() in MINOR_NAMES:
        # "25 cents" and "1/4¢" print in cents, but "25¢" as $0.25.
        prints_in_cents = word != "¢" or figure.fraction
        return Money(figure.value / 100, currency, figure if prints_in_cents else None), figure
    if places_needed(figure.value) is None:
        raise PhraseError(f"{figure} is not an exact sum of money")
    return Money(figure.value, currency), figure


def _positive(figure: Figure) -> Figure:
    if figure.value <= 0:
        raise PhraseError("must be more than zero")
    return figure
