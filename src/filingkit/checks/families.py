"""A contract must agree with the others that trade beside it."""

from collections.abc import Hashable, Iterable
from fractions import Fraction

from filingkit.checks.contract_context import ContractCheckContext
from filingkit.checks.levels import price_levels
from filingkit.checks.links import named_contracts
from filingkit.checks.outliers import outliers
from filingkit.contracts.quantities.arithmetic import convert, quoted_step
from filingkit.contracts.quantities.figures import Figure
from filingkit.contracts.quantities.values import Amount, Money, Notional, Points, Price
from filingkit.language.decimals import decimal
from filingkit.workspace.definitions import LIMIT_TERMS, ContractSource
from filingkit.workspace.timetable import qualified

_RATIO_TOLERANCE = Fraction(5, 100)
_COUNTS = ("position_limit", "accountability_level", "spot_month_limit")


def _groups(contracts: Iterable[ContractCheckContext], term: str) -> list[list[ContractCheckContext]]:
    groups: dict[object, list[ContractCheckContext]] = {}
    for at in contracts:
        if value := getattr(at.contract, term):
            groups.setdefault(str(value).casefold(), []).append(at)
    return [group for group in groups.values() if len(group) > 1]


def ever_related(versions: list[ContractCheckContext]) -> set[ContractSource]:
    """The contracts that at some time name another, are in a limit group, or have a name or rule that another has."""
    related = {at.terms.definition for at in versions if at.contract.limit_group or named_contracts(at.contract)}
    for group in (*_groups(versions, "name"), *_groups(versions, "rule")):
        if len(holders := {at.terms.definition for at in group}) > 1:
            related |= holders
    return related


def names_and_rules_are_unique(contracts: list[ContractCheckContext]) -> None:
    for term, code in (("name", "duplicate-name"), ("rule", "duplicate-number")):
        for first, *others in _groups(contracts, term):
            # A family may share one chapter, by stating it once.
            for at in (each for each in others if each.place(term) != first.place(term) or term == "name"):
                message = (
                    f'its {term}, "{getattr(at.contract, term)}", '
                    f"is that of {first.contract.symbol} too ({first.place(term)})"
                )
                at.error(code, message, term)


def combined_contracts_share_a_limit(contracts: list[ContractCheckContext]) -> None:
    for group in _groups(contracts, "limit_group"):
        if not any(at.contract.positions == "combined" for at in group):
            continue
        for term in LIMIT_TERMS:
            usual = next((at for at in group if at.terms.inherits(term)), group[0])
            for at in group:
                own, other = getattr(at.contract, term), getattr(usual.contract, term)
                if (
                    own != other
                    and term != "reportable_level"
                    and term not in at.terms.unreadable | usual.terms.unreadable
                ):
                    message = (
                        f"its {term} is {own}, but its positions are combined with {usual.contract.symbol}, "
                        f"which has {other}"
                    )
                    at.error("limit-group", message, term)


def levels_are_in_line(contracts: list[ContractCheckContext]) -> None:
    for family in _groups(contracts, "family"):
        found = [*outliers([_levels(at) for at in family]), *_limits_out_of_line(family)]
        found += (
            each
            for key in {k for at in family for k in at.contract.fees}
            for each in outliers([_fee(at, key) for at in family])
        )
        for number, key, expected in found:
            at, path = family[number], str(key[0] if isinstance(key, tuple) else key)
            value = at.contract.terms()[tuple(path.split(".", 1))]
            message = (
                f"{path} is {value}, far out of line with the rest of the family; should it be {decimal(expected)}?"
            )
            at.warning("outlier", message, path)


def _levels(at: ContractCheckContext) -> dict[Hashable, Fraction]:
    """By key and by what the figure is counted in, since cents are not dollars."""
    figures: dict[Hashable, Fraction] = {}
    for key, value in price_levels(at.contract):
        if isinstance(value, Price):
            figures[key, value.unit, value.money.currency, value.money.in_minor is None] = quoted_step(value)
        elif isinstance(value, Money):
            figures[key, value.currency] = value.amount
        elif isinstance(value, Figure | Points):
            figures[key,] = value.value if isinstance(value, Figure) else value.points
    return figures


def _fee(at: ContractCheckContext, key: str) -> dict[Hashable, Fraction]:
    fee = at.contract.fees.get(key)
    return {(f"fees.{key}", fee.currency, at.contract.size): fee.amount} if isinstance(fee, Money) else {}


def _limits_out_of_line(family: list[ContractCheckContext]) -> Iterable[tuple[int, Hashable, Fraction]]:
    """Only among contracts of one size: a mini's limit is rightly ten times its parent's."""
    for key in _COUNTS:
        limits = [(getattr(at.contract, key), at.contract.size) for at in family]
        rows: list[dict[Hashable, Fraction]] = [
            {(key, size): Fraction(limit)} if isinstance(limit, int) and isinstance(size, Amount | Notional) else {}
            for limit, size in limits
        ]
        yield from outliers(rows)


def legs_trade_too(contracts: list[ContractCheckContext]) -> None:
    for at in contracts:
        definitions = at.workspace.catalogue.definitions
        for key, symbol in named_contracts(at.contract):
            other = definitions.get(qualified(symbol, at.terms.definition.exchange))
            if other and not at.edition.is_listed(other):
                events = at.workspace.changes.events[other]
                ended = next((e for e in reversed(events) if not e.begins and e.entry.id in at.edition.applied), None)
                message = (
                    f"{key} names {symbol}, which is not listed while {at.contract.symbol} is; "
                    f"see {(ended or events[0]).entry.id}"
                )
                at.report("error", "not-in-force", message, ended.place if ended else at.place(key))


def conversion_fits(at: ContractCheckContext) -> None:
    """The conversion must join the units that the contract uses; and a spread's two sides must then match."""
    contract, tick = at.contract, at.contract.tick
    if not isinstance(tick, Price) or at.terms.unreadable:
        return
    sides: dict[str | None, Fraction] = {}
    units = [contract.size.unit] if isinstance(contract.size, Amount) else []
    sized = True
    for leg in contract.legs or ():
        other = at.workspace.catalogue.definitions.get(qualified(leg.name, contract.exchange)) if leg.side else None
        size = at.edition.terms(other).contract.size if other else None
        price = at.edition.price(contract.exchange, leg.name)
        one_unit = Amount(Figure(Fraction(1)), price.unit.per) if price and price.unit else None
        amount = size if isinstance(size, Amount) else one_unit
        priced = amount and convert(amount, tick.unit, contract.conversion)
        if amount and not priced:
            message = (
                f"{leg.name} is in {amount.unit.plural} and the tick is per {tick.unit}; "
                f'add "conversion: 1 {amount.unit} = ... {tick.unit.plural}"'
            )
            at.error("conversion", message, "conversion", "legs")
        units += [amount.unit] if amount else []
        sized = sized and bool(priced and leg.side)
        sides[leg.side] = sides.get(leg.side, Fraction()) + (priced.figure.value * leg.lots if priced else 0)
    if contract.conversion and units and all(unit.dimension == tick.unit.dimension for unit in units):
        at.warning(
            "conversion",
            f"nothing needs the conversion, since all is in {tick.unit.plural}; is a unit wrong?",
            "conversion",
        )
    if sized and len(sides) == 2 and max(sides.values()) > min(sides.values()) * (1 + _RATIO_TOLERANCE):
        long, short = (decimal(sides[side]) for side in ("long", "short"))
        message = (
            f"the long side is {long} {tick.unit.plural} and the short side {short}; check the lots and the conversion"
        )
        at.warning("spread-ratio", message, "legs", "conversion")
