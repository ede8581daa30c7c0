"""Takes a contract's size and its tick, and gives what a tick is worth, converting units where they differ."""

from fractions import Fraction

from filingkit.contracts.quantities.figures import Figure
from filingkit.contracts.quantities.units import Unit
from filingkit.contracts.quantities.values import Amount, Conversion, Money, Notional, Points, Price, Size, Tick, Varies


def convert(amount: Amount, unit: Unit, conversion: Conversion | None = None) -> Amount | None:
    """Gives an amount in another unit; or None, if the two meet neither by definition nor through `conversion`."""
    in_base_units = _in_base_units(amount)
    if amount.unit.dimension != unit.dimension:
        rate = _rate(amount.unit, unit, conversion)
        if rate is None:
            return None
        in_base_units *= rate
    return Amount(Figure(in_base_units / unit.scale), unit, amount.period)


def _in_base_units(amount: Amount) -> Fraction:
    return amount.figure.value * amount.unit.scale


def _rate(source: Unit, target: Unit, conversion: Conversion | None) -> Fraction | None:
    """How many base units of the target's dimension make one of the source's. A conversion holds both ways."""
    if conversion is None:
        return None
    for left, right in ((conversion.left, conversion.right), (conversion.right, conversion.left)):
        if left.unit.dimension == source.dimension and right.unit.dimension == target.dimension:
            return _in_base_units(right) / _in_base_units(left)
    return None


def value_of_tick(size: Size, tick: Tick, conversion: Conversion | None = None) -> Money | Varies | None:
    """Gives what one tick is worth on one contract; or None, if the two cannot be multiplied."""
    if isinstance(size, Notional) and isinstance(tick, Points):
        return Money(size.point_value.amount * tick.points, size.point_value.currency)
    if not isinstance(size, Amount) or not isinstance(tick, Price):
        return None
    size_as_priced = convert(size, tick.unit, conversion)
    if size_as_priced is None:
        return None
    if size.period:
        return Varies("varies with the contract month")
    return Money(size_as_priced.figure.value * tick.money.amount / tick.per, tick.money.currency)


def multiplier(size: Size, tick: Tick, conversion: Conversion | None = None) -> Fraction | None:
    """Gives the number that turns a move in the quoted price into money on one contract."""
    value = value_of_tick(size, tick, conversion)
    if not isinstance(value, Money):
        return None
    return value.amount / quoted_step(tick)


def quoted_step(tick: Tick) -> Fraction:
    """Gives a tick as a step in the price as it is quoted: 1/4 for "1/4 cent per bushel"."""
    return tick.points if isinstance(tick, Points) else tick.figure.value


def working(size: Size, tick: Tick, conversion: Conversion | None = None) -> str:
    """Shows how a tick value is worked out: "1,000 metric tons (6,350 barrels) × $0.001 per barrel"."""
    step = ""
    if isinstance(size, Amount) and isinstance(tick, Price) and size.unit != tick.unit:
        step = f" ({convert(size, tick.unit, conversion)})"
    elif isinstance(size, Notional) and not str(size).startswith(f"{size.point_value.brief} "):
        step = f" ({size.point_value.brief} per point)"
    return f"{size}{step} × {tick}"
