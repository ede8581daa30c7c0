"""Tick value = size × tick."""

from filingkit.checks.contract_context import ContractCheckContext
from filingkit.contracts.contract import TICKS
from filingkit.contracts.quantities.arithmetic import value_of_tick, working
from filingkit.contracts.quantities.units import UNIT_NAMES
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
from filingkit.findings import Place
from filingkit.language.decimals import places_needed
from filingkit.language.spelling import closest

CODE = "tick-value"


def tick_value(at: ContractCheckContext) -> None:
    contract = at.contract
    for name in TICKS:
        size, tick, stated = contract.size, getattr(contract, name), getattr(contract, f"{name}_value")
        if at.terms.unreadable & {"size", "conversion", "currency", name, f"{name}_value"} or isinstance(
            stated, Varies
        ):
            continue
        if not isinstance(size, Amount | Notional) or not isinstance(tick, Price | Points):
            if stated:
                message = f"{name}_value cannot be checked, since size and {name} are not both given as quantities"
                at.warning("tick-unchecked", message, f"{name}_value")
        elif (exact := value_of_tick(size, tick, contract.conversion)) is None:
            _report_units(at, name, size, tick)
        elif problem := disagreement(exact, stated, name):
            sum_ = working(size, tick, contract.conversion)
            kind = "" if name == "tick" else f"{name.replace('_', ' ')}: "
            place, stale = _line_to_edit(at, name)
            at.report("error", CODE, f"{kind}{sum_} {problem}{stale}", place)


def disagreement(exact: TickValue, stated: TickValue | None, name: str) -> str | None:
    if isinstance(stated, Varies) or isinstance(exact, Rounded):
        return None
    if isinstance(exact, Varies):
        return f'has no one value, so it is not {stated}; write "{name}_value: varies"' if stated else None
    if stated is None:
        if places_needed(exact.amount) is not None:
            return None
        rounded = Money(round(exact.amount, 4), exact.currency)
        return f'is {exact}, which never ends; state "{name}_value: {rounded} (rounded)"'
    if isinstance(stated, Rounded):
        return None if stated.fits(exact) else f"is {exact}, which does not round to {stated.money}"
    if stated == exact:
        return None
    if stated.currency != exact.currency:
        return f"is {exact}, in {exact.currency}, not {stated}, in {stated.currency}"
    hint = (
        f'; if it is rounded, write "{stated} (rounded)"' if Rounded(stated, stated.currency.places).fits(exact) else ""
    )
    return f"is {exact}, not {stated}{hint}"


def _line_to_edit(at: ContractCheckContext, name: str) -> tuple[Place, str]:
    key, factors = f"{name}_value", (name, "size", "conversion")
    place, stated = at.place(key, *factors), at.phase.origins.get((key,))
    if stated is None:
        return place, ""
    if place == stated.place and stated.shared and not stated.entry and _right_for_a_sibling(at, name):
        own = [factor for factor in factors if not at.terms.inherits(factor)]
        place = at.place(*own) if own else place
    return place, "" if place == stated.place else f" (stated at {stated.place}); give the new {key} here too"


def _right_for_a_sibling(at: ContractCheckContext, name: str) -> bool:
    definition, key = at.terms.definition, f"{name}_value"
    siblings = (at.edition.terms(each) for each in at.workspace.families[definition.exchange, definition.family])
    return any(
        each.place(key) == at.terms.place(key) and each.contract.computed_worth(name) == each.contract.worth(name)
        for each in siblings
    )


def _report_units(at: ContractCheckContext, name: str, size: Size, tick: Tick) -> None:
    keys = [name, "size", "conversion"]
    if not isinstance(size, Amount):
        fix = "a size that is a sum for each point needs a tick in points"
    elif not isinstance(tick, Price):
        fix = f'write the tick as a price per {size.unit}, or the size like "$50 x index" or "$100,000 face value"'
    else:
        fix = f'if these units are right, add "conversion: 1 {size.unit} = ... {tick.unit.plural}"'
        conversion = at.contract.conversion
        units = [(name, tick.unit), ("size", size.unit)]
        units += [("conversion", side.unit) for side in (conversion.left, conversion.right)] if conversion else []
        for key, unit in units:
            others = [word for _, each in units if each != unit for word in (each.singular, each.plural)]
            guess = closest(unit.singular, others) or closest(unit.singular, UNIT_NAMES)
            guess = guess or next((other for other in others if other.endswith(f" {unit.singular}")), None)
            if not unit.known and guess:
                fix, keys = f'did you mean "{guess}" for "{unit}"?', [key]
                break
    at.error(CODE, f"{size} cannot be multiplied by {tick}; {fix}", *keys)
