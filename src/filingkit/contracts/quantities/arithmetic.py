"""Size × tick, through units."""

from fractions import Fraction

from filingkit.contracts.quantities.figures import Figure
from filingkit.contracts.quantities.units import Unit
from filingkit.contracts.quantities.values import Amount, Conversion, Money, Notional, Points, Price, Size, Tick, Varies


def convert(amount: Amount, unit: Unit, conversion: Conversion | None = None) -> Amount | None:
    """None if the units meet neither by definition nor through `conversion`."""
    base = amount.figure.value * amount.unit.scale
    if amount.unit.dimension == unit.dimension:
        return Amount(Figure(base / unit.scale), unit, amount.period)
    if conversion:
        for source, target in ((conversion.left, conversion.right), (conversion.right, conversion.left)):
            if (source.unit.dimension, target.unit.dimension) == (amount.unit.dimension, unit.dimension):
                rate = target.figure.value * target.unit.scale / (source.figure.value * source.unit.scale)
                return Amount(Figure(base * rate / unit.scale), unit, amount.period)
    return None


def value_of_tick(size: Size, tick: Tick, conversion: Conversion | None = None) -> Money | Varies | None:
    """What one tick is worth on one contract; None if the two cannot be multiplied."""
    if isinstance(size, Notional) and isinstance(tick, Points):
        return Money(size.point_value.amount * tick.points, size.point_value.currency)
    if isinstance(size, Amount) and isinstance(tick, Price) and (priced := convert(size, tick.unit, conversion)):
        if size.period:
            return Varies("varies with the contract month")
        return Money(priced.figure.value * tick.money.amount / tick.per, tick.money.currency)
    return None


def multiplier(size: Size, tick: Tick, conversion: Conversion | None = None) -> Fraction | None:
    """What turns a move in the quoted price into money."""
    value = value_of_tick(size, tick, conversion)
    return value.amount / quoted_step(tick) if isinstance(value, Money) else None


def quoted_step(tick: Tick) -> Fraction:
    return tick.points if isinstance(tick, Points) else tick.figure.value


def working(size: Size, tick: Tick, conversion: Conversion | None = None) -> str:
    """The left side of the sum: "1,000 metric tons (6,350 barrels) × $0.001 per barrel"."""
    step = ""
    if isinstance(size, Amount) and isinstance(tick, Price) and size.unit != tick.unit:
        step = f" ({convert(size, tick.unit, conversion)})"
    elif isinstance(size, Notional) and not str(size).startswith(f"{size.point_value.brief} "):
        step = f" ({size.point_value.brief} per point)"
    return f"{size}{step} × {tick}"
