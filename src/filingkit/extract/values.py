"""Arithmetic on loosely stated values, which may leave out a unit or a currency. None means that we cannot tell."""

from dataclasses import replace
from fractions import Fraction

from filingkit.contracts.quantities.arithmetic import convert, quoted_step, value_of_tick
from filingkit.contracts.quantities.currencies import Currency
from filingkit.contracts.quantities.figures import Figure
from filingkit.contracts.quantities.units import Unit, currency_unit, stem
from filingkit.contracts.quantities.values import Amount, Conversion, Money, Notional, Points, Price, Rounded, money_in

_CENT = Fraction(1, 100)
_DEPOSIT_TERMS = (Fraction(1, 4), Fraction(1, 12))
"""A rate future's point is worth a quarter's or a month's interest, which documents seldom spell out."""


def worths(size: object, tick: object, conversion: Conversion | None) -> list[Fraction]:
    """What one tick may be worth, the likeliest first. Empty if the two cannot be multiplied."""
    if isinstance(size, Money) and isinstance(tick, Price):
        size = Amount(Figure(size.amount), currency_unit(size.currency))
    if isinstance(size, Amount) and isinstance(tick, Price):
        value = value_of_tick(size, replace(tick, unit=size.unit) if _alike(size.unit, tick.unit) else tick, conversion)
        return [value.amount] if isinstance(value, Money) else []
    step = tick.points if isinstance(tick, Points) else tick.value if isinstance(tick, Figure) else None
    if isinstance(size, Notional) and step:
        return [
            size.point_value.amount * step * term for term in (Fraction(1), *_DEPOSIT_TERMS * ("face" in size.text))
        ]
    if isinstance(size, Money) and step:
        as_face = [size.amount * step * _CENT * term for term in (1, *_DEPOSIT_TERMS)] * (size.amount >= 10_000)
        return (
            [*as_face, size.amount * step]
            if isinstance(tick, Points) and tick.figure.fraction
            else [size.amount * step, *as_face]
        )
    count = _count(size, tick)
    if count is None or (isinstance(size, Amount) and isinstance(tick, Points)):
        return []
    counts = [count]
    if isinstance(size, Amount) and conversion:
        counts += [
            each.figure.value
            for side in (conversion.left, conversion.right)
            if (each := convert(size, side.unit, conversion))
        ]
    price = step
    if isinstance(tick, Price | Money):
        price = tick.money.amount / tick.per if isinstance(tick, Price) else tick.amount
    may_be_cents = isinstance(tick, Figure) or (isinstance(size, Figure) and not isinstance(tick, Points))
    scales = (1, _CENT) if may_be_cents else (1,)
    return [each * price * scale for each in counts for scale in scales] if price else []


def _count(size: object, tick: object) -> Fraction | None:
    match size:
        case Amount(period=""):
            return size.figure.value
        case Figure():
            return size.value
        case Money() if isinstance(tick, Money):
            return size.amount
    return None


def currency_of(*values: object) -> Currency | None:
    return next((money.currency for money in map(money_in, values) if money), None)


def same_currency(a: Currency | None, b: Currency | None) -> bool:
    """A bare "$" may be any dollar, and "cents" any currency's."""
    if a is None or b is None or a == b:
        return True
    codes = {a.code, b.code}
    return codes <= {"JPY", "CNY", "CNH"} or ("USD" in codes and "dollar" in a.name and "dollar" in b.name)


def agree(a: object, b: object) -> bool | None:
    a, b = (
        Figure(Fraction(each)) if isinstance(each, int) else each.money if isinstance(each, Rounded) else each
        for each in (a, b)
    )
    if isinstance(a, Amount) and isinstance(b, Amount):
        other = replace(b, unit=a.unit) if _alike(a.unit, b.unit) else convert(b, a.unit)
        return None if other is None or a.period or b.period else a.figure == other.figure
    if isinstance(a, Price) and isinstance(b, Price):
        units = Amount(Figure(Fraction(1)), a.unit)
        ones, others = worths(units, a, None), worths(units, b, None)
        return ones == others and same_currency(a.money.currency, b.money.currency) if others else None
    if isinstance(a, Conversion) or isinstance(b, Conversion):
        if not isinstance(a, Conversion) or not isinstance(b, Conversion):
            return None
        return agree(convert(a.left, a.right.unit, b), a.right)
    first, second = _readings(a), _readings(b)
    loose = any(isinstance(each, Figure | Money) for each in (a, b))
    if not first or not second or not (loose or type(a) is type(b)):
        return None
    typed = type(a) is type(b)
    equal = first[0] == second[0] if typed else bool(set(first) & set(second))
    return equal and same_currency(currency_of(a), currency_of(b))


def _readings(value: object) -> list[Fraction]:
    match value:
        case Figure():
            return [value.value]
        case Money():
            return [value.amount]
        case Amount():
            return [value.figure.value]
        case Notional():
            return [value.point_value.amount, *[value.point_value.amount * 100] * ("times" not in value.text)]
        case Price():
            return [value.money.amount, quoted_step(value), value.money.amount * 100]
        case Points():
            return [value.points, value.figure.value]
    return []


def _alike(a: Unit, b: Unit) -> bool:
    """ "ounce" for troy ounce, "ton" for any ton, "allowance" for California Carbon Allowances."""
    if a.known and b.known:
        return False
    first, second = ({*stem(unit.singular).replace("oz", "ounc").replace("tonn", "ton").split()} for unit in (a, b))
    return bool(first & second)
