"""Which route a change to a contract's terms must take to the Commission.

Each term declares its nature. This module says what Part 40 asks of a change to a term of each nature.
"""

import re
from dataclasses import dataclass
from datetime import date
from enum import IntEnum

from filingkit.cftc.regulation import AMENDED
from filingkit.contracts.declarations import Nature
from filingkit.contracts.quantities.values import Money
from filingkit.contracts.schedule.listing import MonthsListed


class Route(IntEnum):
    """From the least demanding to the most. A filing that takes one route can carry what needs only a lesser one."""

    NO_FILING = 0  # 17 CFR 40.6(e)
    WEEKLY_NOTICE = 1  # 17 CFR 40.6(d)
    CERTIFICATION = 2  # 17 CFR 40.6(a)
    APPROVAL = 3  # 17 CFR 40.4(a), 40.5


@dataclass(frozen=True)
class ChangedTerm:
    key: str
    """As it is typed in a command: "tick", "fees.screen"."""
    nature: Nature
    old: object
    new: object
    is_smaller_tick: bool = False


# These are no part of the rules, or change only because another term does.
_NEEDS_NO_FILING = (Nature.BACKGROUND, Nature.COMPUTED)

_GOES_BY_WEEKLY_NOTICE = (
    Nature.WORDING,  # 17 CFR 40.6(d)(2)(i)
    Nature.STRIKE_LISTING,  # 17 CFR 40.6(d)(2)(iv)
    Nature.DELIVERY_FACILITY,  # 17 CFR 40.6(d)(2)(viii)
    Nature.FIRST_MONTH,  # 17 CFR 40.6(d)(2)(ix)
)

# Each condition is a fact that a workspace does not hold, so the filer must judge it.
_GOES_BY_WEEKLY_NOTICE_IF = {
    # 17 CFR 40.6(d)(2)(i)
    Nature.HOUSE_TEXT: "the change is not substantive",
    # 17 CFR 40.6(d)(2)(ii)
    Nature.DELIVERY_STANDARD: "a third party sets the standard",
    # 17 CFR 40.6(d)(2)(v)(B)
    Nature.FEE: "a third party sets it, or it is unrelated to trading, clearing, delivery and disputes",
}

_NEVER_MATERIAL = (
    Nature.TRADING_HOURS,  # 17 CFR 40.4(b)(3)
    Nature.CANCELLATION_RANGE,  # 17 CFR 40.4(b)(1), 40.6(d)(2)(xii)
    Nature.FEE,  # 17 CFR 40.1: of fees, only those for delivery are a product's terms and conditions.
)

# 17 CFR 40.6(d)(2)(v), (e)(2)(v): neither reaches market making or trading incentive programs.
_INCENTIVE_PROGRAM = re.compile("incentive|rebate|maker", re.IGNORECASE)


def least_route(change: ChangedTerm, judged_on: date) -> Route:
    """Returns the least demanding route that is surely enough for a change, leaving aside 17 CFR 40.4."""
    if change.nature in _NEEDS_NO_FILING or _is_small_fee(change):
        return Route.NO_FILING
    if _goes_by_weekly_notice(change, judged_on):
        return Route.WEEKLY_NOTICE
    return Route.CERTIFICATION


def weekly_notice_condition(change: ChangedTerm) -> str | None:
    """Returns what would have to be true for a weekly notice to be enough, if anything could make it so."""
    if _INCENTIVE_PROGRAM.search(change.key):
        return None
    return _GOES_BY_WEEKLY_NOTICE_IF.get(change.nature)


def is_material(change: ChangedTerm, judged_on: date) -> bool:
    """Returns whether a change needs approval if it is to an enumerated agricultural contract with open interest."""
    # 17 CFR 40.4(b)(1), (2)
    if least_route(change, judged_on) <= Route.WEEKLY_NOTICE:
        return False
    return change.nature not in _NEVER_MATERIAL


def _is_small_fee(change: ChangedTerm) -> bool:
    if change.nature is not Nature.FEE or _INCENTIVE_PROGRAM.search(change.key):
        return False
    # 17 CFR 40.6(e)(2)(v)(A)
    return isinstance(change.new, Money) and change.new.amount < 1


def _goes_by_weekly_notice(change: ChangedTerm, judged_on: date) -> bool:
    match change.nature:
        case Nature.CONTRACT_MONTHS:
            # 17 CFR 40.6(d)(2)(ix)
            return _stays_within_cycle(change.old, change.new)
        case Nature.TICK:
            # 17 CFR 40.6(d)(2)(x)
            return change.is_smaller_tick
        case Nature.CANCELLATION_RANGE:
            # 17 CFR 40.6(d)(2)(xii), which the amendments of 2024 added.
            return judged_on >= AMENDED
    return change.nature in _GOES_BY_WEEKLY_NOTICE


def _stays_within_cycle(old: object, new: object) -> bool:
    if not isinstance(old, MonthsListed) or not isinstance(new, MonthsListed):
        return False
    return _cycle(new) <= _cycle(old)


def _cycle(listing: MonthsListed) -> set[int]:
    return {month for run in listing.runs for month in run.cycle}
