"""A contract must agree with the others that trade beside it."""

from collections.abc import Iterable, Iterator
from fractions import Fraction

from filingkit.checks.contracts.context import ContractCheckContext
from filingkit.checks.contracts.levels import price_moves
from filingkit.checks.contracts.links import named_contracts
from filingkit.checks.contracts.outliers import outliers
from filingkit.contracts.contract import Contract
from filingkit.contracts.quantities.arithmetic import quoted_step
from filingkit.contracts.quantities.figures import Figure
from filingkit.contracts.quantities.values import Amount, Money, Notional, Points, Price
from filingkit.contracts.registry import path_of, registry
from filingkit.findings import Finding
from filingkit.language.decimals import decimal
from filingkit.workspace.definitions import ContractSource

_COMPARED_LIMITS = ("position_limit", "accountability_level", "spot_month_limit")

Figures = dict[tuple[object, ...], Fraction]
"""One contract's figures. Each is under its term's key and whatever it is counted in, since cents are not dollars."""


def _sharing(contracts: Iterable[ContractCheckContext], key: str) -> list[list[ContractCheckContext]]:
    """Each group of two or more contracts that state the same for a term, whatever its case."""
    groups: dict[str, list[ContractCheckContext]] = {}
    for at in contracts:
        if value := getattr(at.contract, key):
            groups.setdefault(str(value).casefold(), []).append(at)
    return [group for group in groups.values() if len(group) > 1]


def names_and_rules_are_unique(contracts: list[ContractCheckContext]) -> Iterator[Finding]:
    """No two contracts have one name, or one rule number."""
    for first, *others in _sharing(contracts, "name"):
        for at in others:
            yield _duplicate(at, first, "name", "duplicate-name")
    for first, *others in _sharing(contracts, "rule"):
        for at in others:
            # A family may share one chapter, by stating it once.
            if at.place("rule") != first.place("rule"):
                yield _duplicate(at, first, "rule", "duplicate-number")


def _duplicate(at: ContractCheckContext, first: ContractCheckContext, key: str, code: str) -> Finding:
    message = f'its {key}, "{getattr(at.contract, key)}", is that of {first.contract.symbol} too ({first.place(key)})'
    return at.error(code, message, key)


def combined_contracts_share_a_limit(contracts: list[ContractCheckContext]) -> Iterator[Finding]:
    """Contracts whose positions are combined have the same limits. Each may have its own reportable level."""
    for group in _sharing(contracts, "limit_group"):
        if not any(at.contract.positions == "combined" for at in group):
            continue
        for key in registry().limits:
            if key != "reportable_level":
                yield from _share_one_limit(group, key)


def _share_one_limit(group: list[ContractCheckContext], key: str) -> Iterator[Finding]:
    usual = next((at for at in group if at.terms.inherits(key)), group[0])
    usual_limit = getattr(usual.contract, key)
    for at in group:
        limit = getattr(at.contract, key)
        if limit == usual_limit or key in at.terms.unreadable | usual.terms.unreadable:
            continue
        message = (
            f"its {key} is {limit}, but its positions are combined with {usual.contract.symbol}, "
            f"which has {usual_limit}"
        )
        yield at.error("limit-group", message, key)


def legs_trade_too(contracts: list[ContractCheckContext]) -> Iterator[Finding]:
    """Every contract that a listed contract names is listed too."""
    for at in contracts:
        for key, symbol in named_contracts(at):
            other = at.other(symbol)
            if other and not at.edition.is_listed(other):
                yield _not_listed(at, key, symbol, other)


def _not_listed(at: ContractCheckContext, key: str, symbol: str, other: ContractSource) -> Finding:
    events = at.workspace.changes.events[other]
    delistings = [event for event in events if not event.begins and event.entry.id in at.edition.applied]
    if delistings:
        cause, place = delistings[-1], delistings[-1].place
    else:
        cause, place = events[0], at.place(key)
    message = f"{key} names {symbol}, which is not listed while {at.contract.symbol} is; see {cause.entry.id}"
    return at.finding("error", "not-in-force", message, place)


def levels_are_in_line(contracts: list[ContractCheckContext]) -> Iterator[Finding]:
    """No level, limit or fee is so far from the rest of its family's that it may have lost a decimal point."""
    for family in _sharing(contracts, "family"):
        for table in _tables_of_figures(family):
            for outlier in outliers(table):
                at = family[outlier.row]
                key = str(outlier.column[0])
                message = (
                    f"{key} is {at.contract.stated(path_of(key))}, far out of line with the rest of the family; "
                    f"should it be {decimal(outlier.expected)}?"
                )
                yield at.warning("outlier", message, key)


def _tables_of_figures(members: list[ContractCheckContext]) -> Iterator[list[Figures]]:
    """Levels move together, so they make one table. Each limit and each fee makes its own."""
    yield [_price_moves(at) for at in members]
    family = [at.contract for at in members]
    for key in _COMPARED_LIMITS:
        yield [_limit(contract, key) for contract in family]
    trades: dict[str, object] = {}
    for contract in family:
        trades |= contract.fees
    for trade in trades:
        yield [_fee(contract, trade) for contract in family]


def _price_moves(at: ContractCheckContext) -> Figures:
    figures: Figures = {}
    for key, value in price_moves(at).items():
        if isinstance(value, Price):
            figures[key, value.unit, value.money.currency, value.money.in_minor is None] = quoted_step(value)
        elif isinstance(value, Money):
            figures[key, value.currency] = value.amount
        elif isinstance(value, Figure):
            figures[key,] = value.value
        elif isinstance(value, Points):
            figures[key,] = value.points
    return figures


def _limit(contract: Contract, key: str) -> Figures:
    """Compared only among contracts of one size: a mini's limit is rightly ten times its parent's."""
    limit = getattr(contract, key)
    if isinstance(limit, int) and isinstance(contract.size, Amount | Notional):
        return {(key, contract.size): Fraction(limit)}
    return {}


def _fee(contract: Contract, trade: str) -> Figures:
    fee = contract.fees.get(trade)
    if isinstance(fee, Money):
        return {(f"fees.{trade}", fee.currency, contract.size): fee.amount}
    return {}
