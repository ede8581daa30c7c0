"""Holds a contract to the checks that its exchange types in filingkit.yaml."""

from collections.abc import Iterator
from fractions import Fraction

from filingkit.checks.contracts.context import ContractCheckContext
from filingkit.checks.contracts.levels import in_ticks
from filingkit.contracts.contract import Contract
from filingkit.contracts.own_checks import RELATIONS, OwnCheck
from filingkit.contracts.quantities.arithmetic import convert
from filingkit.contracts.quantities.figures import Figure
from filingkit.contracts.quantities.values import Amount, Money, Notional, Price, Varies, money_in
from filingkit.findings import Finding
from filingkit.language.phrases import Prose

CODE = "house-check"


def checks_of_its_exchange(at: ContractCheckContext) -> Iterator[Finding]:
    """Each of the exchange's own checks holds. One passes over a term that is not stated, or is in words."""
    for check in at.workspace.house.own_checks.get(at.terms.definition.exchange, ()):
        yield from _one_check(at, check)


def _one_check(at: ContractCheckContext, check: OwnCheck) -> Iterator[Finding]:
    terms = at.contract.terms()
    value = terms.get(check.path)
    bound = terms.get(check.other_path) if check.other_path else check.figure
    if any(side is None or isinstance(side, Prose | Varies) for side in (value, bound)):
        return

    keys = [".".join(check.path)]
    bound_in_words = str(bound)
    if check.other_path:
        keys.append(".".join(check.other_path))
        bound_in_words = f"{keys[1]} ({bound})"
    settings_file = at.workspace.house.node.place.file
    message = f"{keys[0]} is {value}, but {settings_file} says that it {check.relation} {bound_in_words}"
    figures = _in_one_unit(value, bound, at.contract)
    if figures is None:
        yield at.warning(CODE, f"{message}, which is in another unit and cannot be compared", *keys)
    elif not RELATIONS[check.relation](*figures):
        yield at.error(CODE, message, *keys)


def _in_one_unit(one: object, other: object, contract: Contract) -> tuple[Fraction, Fraction] | None:
    """Two values as numbers of the same thing; None if there is no such thing."""
    if isinstance(one, int | Figure) and isinstance(other, int | Figure):
        return _number(one), _number(other)
    if isinstance(one, Amount) and isinstance(other, Amount):
        converted = convert(other, one.unit, contract.conversion)
        if converted is None or one.period != other.period:
            return None
        return one.figure.value, converted.figure.value
    one_sum, other_sum = _sum(one), _sum(other)
    if one_sum and other_sum:
        if one_sum.currency != other_sum.currency or isinstance(one, Notional) != isinstance(other, Notional):
            return None
        return one_sum.amount, other_sum.amount
    one_move, other_move = in_ticks(one, contract), in_ticks(other, contract)
    if one_move is None or other_move is None:
        return None
    return one_move, other_move


def _number(value: int | Figure) -> Fraction:
    return value.value if isinstance(value, Figure) else Fraction(value)


def _sum(value: object) -> Money | None:
    """A price is for some quantity, so its money alone says nothing."""
    return None if isinstance(value, Price) else money_in(value)
