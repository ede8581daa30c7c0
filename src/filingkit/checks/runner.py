"""Every check, and the dates at which each is made. The checks of text have their table in texts.py."""

from collections.abc import Callable, Iterable, Iterator

from filingkit.checks import change_sets, confidential, families, levels, links, part40, routes, seals, ticks
from filingkit.checks.contexts import ContractCheckContext, FilingCheckContext
from filingkit.checks.empty_files import empty_files
from filingkit.checks.texts import TextChecker
from filingkit.checks.waivers import apply_waivers
from filingkit.compose.composer import Composer
from filingkit.workspace.definitions import LIMIT_TERMS, ContractSource
from filingkit.workspace.filings import FilingSource
from filingkit.workspace.terms import Terms
from filingkit.workspace.workspace import Edition, Workspace

GroupCheck = Callable[[list[ContractCheckContext]], None]
CONTRACT_CHECKS: tuple[Callable[[ContractCheckContext], None], ...] = (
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
FILING_CHECKS: tuple[Callable[[FilingCheckContext], None], ...] = (
    change_sets.listed_contracts_are_complete,
    change_sets.begins_and_ends,
    change_sets.amendments_reach_their_contracts,
    part40.required_contents,
    part40.referenced_contracts_are_declared,
    part40.deadline,
    part40.unused_files,
    routes.kind_fits_the_change,
    routes.weekly_notice_is_enough,
    routes.weekly_notice_is_in_time,
    routes.agricultural_changes_are_approved,
    confidential.request_is_complete,
)
WORKSPACE_CHECKS: tuple[Callable[[Workspace], None], ...] = (
    empty_files,
    links.market_identifiers,
    change_sets.overlapping_terms,
    change_sets.overlapping_text,
)

_BEAR_ON_OTHERS = {"name", "rule", "limit_group", "legs", "option", "last_trading_day", *LIMIT_TERMS}
_COMPARED = {"levels", "daily_price_limit", "option", "fees", "size", *LIMIT_TERMS}


def run_checks(
    composer: Composer, withdrawn: Iterable[FilingSource] = (), text: bool = True, letters: bool = True
) -> None:
    """Adds to the workspace's log. A withdrawn filing is checked only if it is named here."""
    workspace = composer.workspace
    entries = [*(entry for entry in workspace.entries.values() if entry.live), *withdrawn]
    filings = [
        FilingCheckContext(workspace, entry, workspace.before(entry), workspace.after(entry)) for entry in entries
    ]
    _check_contracts(workspace, filings)
    for filing in filings:
        for check in FILING_CHECKS:
            check(filing)
    for workspace_check in WORKSPACE_CHECKS:
        workspace_check(workspace)
    if text:
        checker = TextChecker(composer)
        checker.check_originals()
        for filing in filings:
            checker.check_filing(filing, letters)
            if letters:
                confidential.confidential_exhibits(composer, filing)
        seals.sealed_filings(composer)
    apply_waivers(workspace, report_unused=text and letters)


def _check_contracts(workspace: Workspace, filings: list[FilingCheckContext]) -> None:
    """Each contract as first written, as each filing finds and leaves it, and as it stands on each effective date."""
    checked: dict[Terms, ContractCheckContext] = {}
    for edition, definitions in _every_state(workspace, filings):
        for terms in (terms for each in definitions if (terms := edition.terms(each)) not in checked):
            for phase in terms.phases:
                checked[terms] = at = ContractCheckContext(edition, terms, phase)
                for check in CONTRACT_CHECKS:
                    check(at)
    related = families.ever_related(list(checked.values()))
    related_in_order = [each for each in workspace.catalogue.definitions.values() if each in related]
    for edition, touched, keys in _every_change(workspace, filings):
        for code in dict.fromkeys(each.exchange for each in touched) if keys & _BEAR_ON_OTHERS else ():
            _check_together(EXCHANGE_CHECKS, edition, (each for each in related_in_order if each.exchange == code))
        for code, family in dict.fromkeys((d.exchange, d.family) for d in touched) if keys & _COMPARED else ():
            _check_together(FAMILY_CHECKS, edition, workspace.families[code, family] if family else ())


def _check_together(checks: Iterable[GroupCheck], edition: Edition, definitions: Iterable[ContractSource]) -> None:
    found = (edition.terms(each) for each in definitions if edition.is_listed(each))
    contracts = [ContractCheckContext(edition, terms, terms.phases[-1]) for terms in found]
    for check in checks:
        check(contracts)


def _every_change(
    workspace: Workspace, filings: list[FilingCheckContext]
) -> Iterator[tuple[Edition, list[ContractSource], set[str]]]:
    """Each edition, with the contracts and the terms that have just changed. Most terms have no bearing on others."""
    yield workspace.edition(), list(workspace.catalogue.definitions.values()), {"name", "levels"}
    for each in filings:
        touched, filing = list(workspace.changes.touched.get(each.entry.id, ())), each.filing
        keys = {key for terms in filing.amends.values() for key in terms}
        keys |= {"name", "levels"} if filing.lists or filing.delists else set()
        editions = {edition.applied: edition for edition in (each.after, workspace.on(filing.effective))}
        yield from ((edition, touched, keys) for edition in editions.values())


def _every_state(
    workspace: Workspace, filings: list[FilingCheckContext]
) -> Iterator[tuple[Edition, list[ContractSource]]]:
    yield workspace.edition(), list(workspace.catalogue.definitions.values())
    for each in filings:
        touched = list(workspace.changes.touched.get(each.entry.id, ()))
        yield from ((edition, touched) for edition in (each.before, each.after, workspace.on(each.filing.effective)))
