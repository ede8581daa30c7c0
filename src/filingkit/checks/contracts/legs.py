"""A contract's conversion must join the units of its size, its legs and its tick; and a spread's sides must match."""

from collections.abc import Iterator
from fractions import Fraction

from filingkit.checks.contracts.context import ContractCheckContext
from filingkit.contracts.legs import Leg
from filingkit.contracts.quantities.arithmetic import convert
from filingkit.contracts.quantities.figures import Figure
from filingkit.contracts.quantities.values import Amount, Price
from filingkit.findings import Finding
from filingkit.language.decimals import decimal

_RATIO_TOLERANCE = Fraction(5, 100)

MeasuredLegs = list[tuple[Leg, Amount | None]]


def conversion_fits(at: ContractCheckContext) -> Iterator[Finding]:
    """Each leg can be put in the tick's unit, a stated conversion is needed, and long and short about match."""
    tick = at.contract.tick
    if not isinstance(tick, Price) or at.terms.unreadable:
        return
    legs = [(leg, _amount_of(leg, at)) for leg in at.contract.legs or ()]
    yield from _legs_convert(at, legs, tick)
    yield from _conversion_is_needed(at, legs, tick)
    yield from _sides_match(at, legs, tick)


def _amount_of(leg: Leg, at: ContractCheckContext) -> Amount | None:
    """One lot of a leg that is a contract, or one unit of a leg that is a price."""
    other = at.other(leg.name) if leg.side else None
    if other:
        size = at.edition.terms(other).contract.size
        if isinstance(size, Amount):
            return size
    price = at.edition.price(at.contract.exchange, leg.name)
    if price and price.unit:
        return Amount(Figure(Fraction(1)), price.unit.per)
    return None


def _legs_convert(at: ContractCheckContext, legs: MeasuredLegs, tick: Price) -> Iterator[Finding]:
    for leg, amount in legs:
        if amount and not convert(amount, tick.unit, at.contract.conversion):
            message = (
                f"{leg.name} is in {amount.unit.plural} and the tick is per {tick.unit}; "
                f'add "conversion: 1 {amount.unit} = ... {tick.unit.plural}"'
            )
            yield at.error("conversion", message, "conversion", "legs")


def _conversion_is_needed(at: ContractCheckContext, legs: MeasuredLegs, tick: Price) -> Iterator[Finding]:
    if not at.contract.conversion:
        return
    amounts = [at.contract.size, *(amount for _, amount in legs)]
    dimensions = {amount.unit.dimension for amount in amounts if isinstance(amount, Amount)}
    if dimensions == {tick.unit.dimension}:
        message = f"nothing needs the conversion, since all is in {tick.unit.plural}; is a unit wrong?"
        yield at.warning("conversion", message, "conversion")


def _sides_match(at: ContractCheckContext, legs: MeasuredLegs, tick: Price) -> Iterator[Finding]:
    sides = {"long": Fraction(), "short": Fraction()}
    for leg, amount in legs:
        one_lot = amount and convert(amount, tick.unit, at.contract.conversion)
        if not one_lot or not leg.side:
            return
        sides[leg.side] += one_lot.figure.value * leg.lots
    smaller, larger = sorted(sides.values())
    if smaller and larger > smaller * (1 + _RATIO_TOLERANCE):
        message = (
            f"the long side is {decimal(sides['long'])} {tick.unit.plural} "
            f"and the short side {decimal(sides['short'])}; check the lots and the conversion"
        )
        yield at.warning("spread-ratio", message, "legs", "conversion")
