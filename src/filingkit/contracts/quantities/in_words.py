"""Amounts in words and figures: "one tenth of one cent ($0.001) per barrel"."""

from dataclasses import replace
from fractions import Fraction

from filingkit.contracts.quantities.figures import Figure
from filingkit.contracts.quantities.values import Amount, Money, Points, Price
from filingkit.language.english import cardinal, noun_for, ordinal


def words_and_figures(value: object) -> str:
    """A value that has no form in words prints as it is."""
    match value:
        case int() | Figure():
            number = Fraction(value) if isinstance(value, int) else value.value
            return f"{_number(number)} ({Figure(number)})"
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
    currency, amount = money.currency, money.amount
    names = (currency.name or currency.code, currency.plural or currency.code)
    if not currency.minor or amount.denominator == 1:
        return _of(amount, names)
    whole, part = divmod(amount, 1)
    minor = _of(part * 100, currency.minor)
    return f"{_of(Fraction(whole), names)} and {minor}" if whole else minor


def _of(number: Fraction, names: tuple[str, str]) -> str:
    if 0 < number < 1:
        return f"{_number(number)} of one {names[0]}"
    return f"{_number(number)} {names[0] if number == 1 else names[1]}"


def _number(number: Fraction) -> str:
    if number.denominator == 1:
        return cardinal(number.numerator)
    if number < 0:
        return f"minus {_number(-number)}"
    whole, part = divmod(number, 1)
    top, bottom = part.numerator, part.denominator
    # Traders say "five hundredths" and never "one twentieth", but do keep halves, quarters and 32nds.
    if bottom & (bottom - 1) and (power := next((10**n for n in range(13) if 10**n % bottom == 0), None)):
        top, bottom = top * power // bottom, power
    name = {2: "half", 4: "quarter"}.get(bottom) or ordinal(bottom).replace(" ", "-")
    name = name.removeprefix("one-") if name.count("-") == 1 else name
    words = f"{cardinal(top)} {noun_for(top, name)}"
    return f"{cardinal(whole)} and {words}" if whole else words
