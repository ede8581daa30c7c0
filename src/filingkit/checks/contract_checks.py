"""The table of the checks of contracts."""

from collections.abc import Callable, Iterable

from filingkit.checks import families, levels, links, ticks
from filingkit.checks.contract_context import ContractCheckContext
from filingkit.findings import Finding

GroupCheck = Callable[[list[ContractCheckContext]], Iterable[Finding] | None]
CONTRACT_CHECKS: tuple[Callable[[ContractCheckContext], Iterable[Finding] | None], ...] = (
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
    families.conversion_fits,
)
EXCHANGE_CHECKS: tuple[GroupCheck, ...] = (
    families.names_and_rules_are_unique,
    families.combined_contracts_share_a_limit,
    families.legs_trade_too,
)
"""Given only the contracts that `families.ever_related` finds."""
FAMILY_CHECKS: tuple[GroupCheck, ...] = (families.levels_are_in_line,)
