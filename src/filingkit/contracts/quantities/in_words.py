"""Takes a number, a sum, a size or a tick, and gives it in words and figures.

>>> from filingkit.contracts.quantities.currencies import CURRENCIES
>>> words_and_figures(Money(Fraction(1, 1000), CURRENCIES["USD"]))
'one tenth of one cent ($0.001)'
"""

from dataclasses import replace
from fractions import Fraction

from filingkit.contracts.quantities.figures import Figure
from filingkit.contracts.quantities.values import Amount, Money, Points, Price
from filingkit.language.decimals import places_needed
from filingkit.language.english import cardinal, noun_for, ordinal

_MAX_PLACES = 12
_PART_NAMES = {2: "half", 4: "quarter"}


def words_and_figures(value: object) -> str:
    """Writes "five thousand (5,000) bushels". A value that has no form in words prints as it is."""
    match value:
        case int():
            return words_and_figures(Figure(Fraction(value)))
        case Figure():
            return f"{_number(value.value)} ({Figure(value.value)})"
        case Money():
            return f"{_money(value)} ({replace(value, in_minor=None)})"
        case Price():
            return words_and_figures(value.money) + str(value).removeprefix(str(value.money))
        case Amount() | Points() if value.figure.value.denominator == 1:
            return words_and_figures(value.figure) + str(value).removeprefix(str(value.figure))
        case Points() if value.figure.value < 1:
            return f"{_number(value.figure.value)} of one {value.name} ({value.figure})"
    return str(value)


def _money(money: Money) -> str:
    currency = money.currency
    singular = currency.name or currency.code
    plural = currency.plural or currency.code
    if not currency.minor or money.amount.denominator == 1:
        return _count_of(money.amount, singular, plural)
    whole, part = divmod(money.amount, 1)
    cents = _count_of(part * 100, *currency.minor)
    if not whole:
        return cents
    return f"{_count_of(Fraction(whole), singular, plural)} and {cents}"


def _count_of(number: Fraction, singular: str, plural: str) -> str:
    if 0 < number < 1:
        return f"{_number(number)} of one {singular}"
    noun = singular if number == 1 else plural
    return f"{_number(number)} {noun}"


def _number(number: Fraction) -> str:
    if number.denominator == 1:
        return cardinal(number.numerator)
    if number < 0:
        return f"minus {_number(-number)}"
    whole, part = divmod(number, 1)
    if not whole:
        return _fraction(part)
    return f"{cardinal(whole)} and {_fraction(part)}"


def _fraction(part: Fraction) -> str:
    # Traders say "five hundredths" and never "one twentieth", but do keep halves, quarters and 32nds.
    denominator = part.denominator
    is_power_of_two = denominator.bit_count() == 1
    places = places_needed(part)
    if not is_power_of_two and places and places <= _MAX_PLACES:
        denominator = 10**places
    numerator = int(part * denominator)

    name = _PART_NAMES.get(denominator) or ordinal(denominator).replace(" ", "-")
    if name.count("-") == 1:
        name = name.removeprefix("one-")  # "hundredths", but "one-hundred-twenty-eighths"
    return f"{cardinal(numerator)} {noun_for(numerator, name)}"
