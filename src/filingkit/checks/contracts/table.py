"""The tables of the checks of contracts. A check takes its context, yields findings, and changes nothing."""

from collections.abc import Callable, Iterable

from filingkit.checks.contracts import families, kinds, legs, levels, links, own_checks, ticks
from filingkit.checks.contracts.context import ContractCheckContext
from filingkit.findings import Finding

ContractCheck = Callable[[ContractCheckContext], Iterable[Finding]]
GroupCheck = Callable[[list[ContractCheckContext]], Iterable[Finding]]

CONTRACT_CHECKS: tuple[ContractCheck, ...] = (
    kinds.terms_fit_the_kind,
    kinds.checks_of_its_kind,
    ticks.tick_value,
    links.other_contracts,
    links.reference_prices,
    links.named_keys,
    levels.currencies_and_units,
    levels.ticks_divide_the_tick,
    levels.levels_are_whole_ticks,
    levels.limits_are_in_order,
    levels.spot_limit_fits_supply,
    levels.cancellation_range_is_within_reasonability,
    levels.times_are_within_hours,
    legs.conversion_fits,
    own_checks.checks_of_its_exchange,
)
"""Each is given one contract."""

EXCHANGE_CHECKS: tuple[GroupCheck, ...] = (
    families.names_and_rules_are_unique,
    families.combined_contracts_share_a_limit,
    families.legs_trade_too,
)
"""Each is given listed contracts of one exchange: one, with all that ever share its name, rule or limit group."""

FAMILY_CHECKS: tuple[GroupCheck, ...] = (families.levels_are_in_line,)
"""Each is given the listed contracts of one family."""
