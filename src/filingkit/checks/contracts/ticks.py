"""A tick's value must be the size times the tick."""

from collections.abc import Iterator

from filingkit.checks.contracts.context import ContractCheckContext
from filingkit.contracts.quantities.arithmetic import value_of_tick, working
from filingkit.contracts.quantities.units import UNIT_NAMES, Unit
from filingkit.contracts.quantities.values import (
    Amount,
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
from filingkit.findings import Finding, Place
from filingkit.language.decimals import places_needed
from filingkit.language.spelling import closest

CODE = "tick-value"


def tick_value(at: ContractCheckContext) -> Iterator[Finding]:
    """Each of a contract's ticks can be multiplied by its size, and gives the value that is stated."""
    for tick_key in at.registry.ticks:
        yield from _one_tick_value(at, tick_key)


def _one_tick_value(at: ContractCheckContext, tick_key: str) -> Iterator[Finding]:
    contract = at.contract
    value_key = f"{tick_key}_value"
    size = contract.size
    tick = getattr(contract, tick_key)
    stated = getattr(contract, value_key)
    if isinstance(stated, Varies) or at.terms.unreadable & {"size", "conversion", "currency", tick_key, value_key}:
        return
    if not isinstance(size, Amount | Notional) or not isinstance(tick, Price | Points):
        if stated:
            message = f"{value_key} cannot be checked, since size and {tick_key} are not both given as quantities"
            yield at.warning("tick-unchecked", message, value_key)
        return

    exact = value_of_tick(size, tick, contract.conversion)
    if exact is None:
        yield _units_do_not_meet(at, tick_key, size, tick)
        return
    problem = disagreement(exact, stated, tick_key)
    if not problem:
        return

    message = f"{working(size, tick, contract.conversion)} {problem}"
    if tick_key != "tick":
        message = f"{tick_key.replace('_', ' ')}: {message}"
    place = _line_to_edit(at, tick_key)
    if stated and place != at.place(value_key):
        message += f" (stated at {at.place(value_key)}); give the new {value_key} here too"
    yield at.finding("error", CODE, message, place)


def disagreement(exact: TickValue, stated: TickValue | None, tick_key: str) -> str | None:
    """Says how a stated tick value differs from the exact one, as the end of a sentence. None if it does not."""
    if isinstance(stated, Varies) or isinstance(exact, Rounded):
        return None
    if isinstance(exact, Varies):
        if stated is None:
            return None
        return f'has no one value, so it is not {stated}; write "{tick_key}_value: varies"'
    if stated is None:
        if places_needed(exact.amount) is not None:
            return None
        rounded = Money(round(exact.amount, 4), exact.currency)
        return f'is {exact}, which never ends; state "{tick_key}_value: {rounded} (rounded)"'
    if isinstance(stated, Rounded):
        if stated.fits(exact):
            return None
        return f"is {exact}, which does not round to {stated.money}"
    if stated == exact:
        return None
    if stated.currency != exact.currency:
        return f"is {exact}, in {exact.currency}, not {stated}, in {stated.currency}"
    if Rounded(stated, stated.currency.places).fits(exact):
        return f'is {exact}, not {stated}; if it is rounded, write "{stated} (rounded)"'
    return f"is {exact}, not {stated}"


def _line_to_edit(at: ContractCheckContext, tick_key: str) -> Place:
    value_key = f"{tick_key}_value"
    factors = (tick_key, "size", "conversion")
    place = at.place(value_key, *factors)
    stated = at.phase.origins.get((value_key,))
    is_the_family_value = stated and stated.place == place and stated.shared and not stated.entry
    # Changing a family's value that suits other contracts would only move the mistake to them.
    if is_the_family_value and _is_right_for_a_sibling(at, tick_key):
        own_factors = [factor for factor in factors if not at.terms.inherits(factor)]
        if own_factors:
            return at.place(*own_factors)
    return place


def _is_right_for_a_sibling(at: ContractCheckContext, tick_key: str) -> bool:
    definition = at.terms.definition
    value_key = f"{tick_key}_value"
    for source in at.workspace.families[definition.exchange, definition.family]:
        sibling = at.edition.terms(source)
        shares_the_line = sibling.place(value_key) == at.terms.place(value_key)
        if shares_the_line and sibling.contract.computed_worth(tick_key) == sibling.contract.worth(tick_key):
            return True
    return False


def _units_do_not_meet(at: ContractCheckContext, tick_key: str, size: Size, tick: Tick) -> Finding:
    def error(cure: str, *keys: str) -> Finding:
        return at.error(CODE, f"{size} cannot be multiplied by {tick}; {cure}", *keys)

    factors = (tick_key, "size", "conversion")
    if not isinstance(size, Amount):
        return error("a size that is a sum for each point needs a tick in points", *factors)
    if not isinstance(tick, Price):
        cure = f'write the tick as a price per {size.unit}, or the size like "$50 x index" or "$100,000 face value"'
        return error(cure, *factors)

    units = [(tick_key, tick.unit), ("size", size.unit)]
    if conversion := at.contract.conversion:
        units += [("conversion", conversion.left.unit), ("conversion", conversion.right.unit)]
    for key, unit in units:
        others = [other for _, other in units if other != unit]
        if meant := _unit_meant(unit, others):
            return error(f'did you mean "{meant}" for "{unit}"?', key)
    return error(f'if these units are right, add "conversion: 1 {size.unit} = ... {tick.unit.plural}"', *factors)


def _unit_meant(unit: Unit, others: list[Unit]) -> str | None:
    """For a unit that we do not know, the name that it may be a slip for."""
    if unit.known:
        return None
    names = []
    for other in others:
        names += [other.singular, other.plural]
    longer_names = (name for name in names if name.endswith(f" {unit.singular}"))
    return closest(unit.singular, names) or closest(unit.singular, UNIT_NAMES) or next(longer_names, None)
