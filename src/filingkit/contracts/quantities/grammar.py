"""Reads quantities. `home` is the contract's currency, which decides what "$" and "cents" mean."""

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

_CODE = f"(?:(?-i:{any_of(CURRENCIES)})|{any_of(code for code, each in CURRENCIES.items() if each.name)})"
_BEFORE = rf"({any_of(SIGNS)}|{_CODE}(?![a-z]))"
_AFTER = rf"({any_of([*NAMES, *MINOR_NAMES, '€', '£', '$'])}|{_CODE})(?![a-z])"
_PER = r"per\b|/"
_POINT = r"((?:[a-z]+ )?)(?:points?|pts?\.?)"
_BASIS_POINT = Fraction(1, 100)


def parse_size(text: str, home: Currency | None = None) -> Size:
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
    scanner = Scanner(text)
    if taken := take_money(scanner, home):
        if not scanner.take(_PER) or not scanner.rest:
            raise PhraseError(f'"{text}" does not say what the price is per; write it like "{taken[0]} per barrel"')
        per = take_figure(scanner)
        return Price(taken[0], parse_unit(scanner.rest, home), _positive(per).value if per else Fraction(1))
    if figure := take_figure(scanner):
        _positive(figure)
        if scanner.take(r"(?:basis points?|bps?)$"):
            return Points(figure.value * _BASIS_POINT, figure, "basis point")
        if match := scanner.take(r"(?:%|percent|per cent)( of (?:par|face value|nominal value))?$"):
            return Points(figure.value, figure, f"percent{match[1] or ''}".lower())
        if match := scanner.take(f"{_POINT}$"):
            return Points(figure.value, figure, f"{_point_kind(match[1])}point")
    word = re.split(r" per |/", scanner.rest)[0]
    hint = did_you_mean(word, ["index points", "points", "basis points", "percent", "cent", "cents", "pence", *NAMES])
    raise PhraseError(
        f'cannot read "{text}"'
        + (hint or '; write a tick such as "$0.01 per barrel", "0.25 index points" or "1/2 of 1/32 point"')
    )


def parse_money(text: str, home: Currency | None = None) -> Money:
    """A sum such as a fee, which may be zero."""
    scanner = Scanner(text)
    taken = take_money(scanner, home, zero=True)
    if not taken or scanner.rest:
        raise PhraseError(f'cannot read "{text}"; write a sum with its currency, such as "$1.20" or "EUR 2"')
    return taken[0]


def parse_tick_value(text: str, home: Currency | None = None) -> TickValue:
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
            return Rounded(plain, figure.places + (2 if money.in_minor else 0)) if about or rounded else plain
    raise PhraseError(f'cannot read "{text}"; write a tick value such as "$12.50", "$15.63 (rounded)" or "varies"')


def parse_conversion(text: str, home: Currency | None = None) -> Conversion:
    left = right = None
    if match := re.fullmatch(r"(.+?) ?(?:=| equals ) ?(.+)", tidy(text)):
        left, right = _amount(match[1], home), _amount(match[2], home)
    elif match := re.fullmatch(r"(.+) per (.+)", tidy(text)):
        left, right = _amount(f"1 {match[2]}", home), _amount(match[1], home)
    if not left or not right or left.period or right.period:
        raise PhraseError(f'cannot read "{text}"; write a conversion such as "1 metric ton = 6.35 barrels"')
    if (exact := convert(left, right.unit)) and exact != right:
        raise PhraseError(f"{left} is {exact} by definition, not {right}; these units need no conversion")
    return Conversion(left, right)


def _amount(text: str, home: Currency | None) -> Amount | None:
    scanner = Scanner(text)
    figure = take_figure(scanner)
    if not figure or not scanner.rest:
        return None
    noun = re.sub(r" ?/ ?", " per ", scanner.rest)
    noun = re.sub(r" per (?:contract|lot)$", "", noun)
    period = re.search(r" ((?:per|a|(?:for |in )?(?:each|every)) (?:\S+ ){0,2}(?:\w*day|hour|week)s?\b.*)", noun, re.I)
    unit = parse_unit(noun[: period.start()] if period else noun, home)
    return Amount(_positive(figure), unit, period[1] if period else "")


def _money_size(scanner: Scanner, money: Money) -> Size | None:
    def worth(factor: Fraction | int, words: str) -> Notional:
        return Notional(Money(money.amount * factor, money.currency), f"{money.brief} {words}", money.amount)

    if not scanner.rest:
        return Amount(Figure(money.amount), currency_unit(money.currency))
    if scanner.take(rf"(?:{_PER}) ?(?:basis point|bp)$"):
        return worth(1 / _BASIS_POINT, "per basis point")
    if match := scanner.take(rf"(?:{_PER}) ?{_POINT}$"):
        return worth(1, f"per {_point_kind(match[1])}point")
    if match := scanner.take(r"(?:x\b|\*|times\b|multiplied by\b) ?(?:the )?([^\d\s].*|\d+\D.*index)$"):
        if re.search(r"\b(?:x|times|divided|multiplied)\b|\*|/ ?\d", match[1], re.IGNORECASE):
            return None
        return worth(1, f"times the {'index' if match[1].casefold() == 'index' else match[1]}")
    if match := scanner.take(r"(?:of |in )?(face|nominal|par|notional|principal)(?: (value|amount))?( at maturity)?$"):
        return worth(Fraction(1, 100), f"{match[1]} {match[2] or 'value'}{match[3] or ''}".lower())
    if match := scanner.take(r"for ([1-9]\d{0,2})/([1-9]\d{0,2}) (?:of a )?years?$"):
        return worth(Fraction(int(match[1]), int(match[2]) * 100), f"for {match[1]}/{match[2]} year")
    return None


def _point_kind(word: str) -> str:
    """The word before "point". One that could scale it, such as "half" or a mistyped "basis", is never let through."""
    kinds = ("", "index", "price", "full", "percentage", "volatility", "variance", "dividend", "IMM")
    for kind in kinds:
        if word.strip().casefold() == kind.casefold():
            return f"{kind} ".lstrip()
    hint = did_you_mean(word.strip(), ["basis", *kinds[1:]]) or '; write "points" or "index points"'
    raise PhraseError(f'"{word.strip()}" is not a kind of point{hint}')


def take_money(scanner: Scanner, home: Currency | None, zero: bool = False) -> tuple[Money, Figure] | None:
    start = scanner.position
    before = scanner.take(_BEFORE)
    figure = take_figure(scanner)
    mark = before or (figure and scanner.take(_AFTER))
    if not figure or not mark:
        scanner.position = start
        return None
    currency = currency_written(mark[1], home)
    if before and (after := scanner.take(rf"({_CODE})\b")):
        named = currency_written(after[1], None)
        if currency_written(mark[1], named) != named:
            raise PhraseError(f"names two currencies, {currency} and {named}")
        currency = named
    if not zero:
        _positive(figure)
    if mark[1].casefold() in MINOR_NAMES:
        spelled = mark[1] != "¢" or figure.fraction
        return Money(figure.value / 100, currency, figure if spelled else None), figure
    if places_needed(figure.value) is None:
        raise PhraseError(f"{figure} is not an exact sum of money")
    return Money(figure.value, currency), figure


def _positive(figure: Figure) -> Figure:
    if figure.value <= 0:
        raise PhraseError("must be more than zero")
    return figure
