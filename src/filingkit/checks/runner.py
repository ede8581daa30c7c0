"""Every check, and the dates at which each is made. The checks of text have their table in texts.py."""

from collections.abc import Callable, Iterable, Iterator

from filingkit.checks import confidential, families, links, seals
from filingkit.checks.contract_checks import CONTRACT_CHECKS, EXCHANGE_CHECKS, FAMILY_CHECKS, GroupCheck
from filingkit.checks.contract_context import ContractCheckContext
from filingkit.checks.empty_files import empty_files
from filingkit.checks.filing_checks import DOCKET_CHECKS, FILING_CHECKS
from filingkit.checks.filing_context import FilingCheckContext
from filingkit.checks.texts import TextChecker
from filingkit.checks.waivers import apply_waivers
from filingkit.compose.composer import Composer
from filingkit.contracts.registry import registry
from filingkit.findings import Finding
from filingkit.workspace.definitions import ContractSource
from filingkit.workspace.filings import FilingSource
from filingkit.workspace.terms import Terms
from filingkit.workspace.workspace import Edition, Workspace

WORKSPACE_CHECKS: tuple[Callable[[Workspace], Iterable[Finding] | None], ...] = (
    empty_files,
    links.market_identifiers,
    *DOCKET_CHECKS,
)
_BEAR_ON_OTHERS = {"name", "rule", "limit_group", "legs", "option", "last_trading_day", *registry().limits}
_COMPARED = {"levels", "daily_price_limit", "option", "fees", "size", *registry().limits}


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
            workspace.log.about(filing.entry.folder).extend(check(filing) or ())
    for workspace_check in WORKSPACE_CHECKS:
        workspace.log.extend(workspace_check(workspace) or ())
    if text:
        checker = TextChecker(composer)
        checker.check_originals()
        for filing in filings:
            checker.check_filing(filing, letters)
            if letters:
                log, entry = workspace.log, filing.entry
                log.about(entry.folder).extend(confidential.exhibits_hold_no_specification(composer, filing))
                log.about(f"confidential/{entry.id}").extend(confidential.mistakes_in_exhibits(composer, filing))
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
                    _log_of_contracts(check(at), [at])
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
        _log_of_contracts(check(contracts), contracts)


def _log_of_contracts(findings: Iterable[Finding] | None, contracts: list[ContractCheckContext]) -> None:
    """A mistake that a filing makes is that filing's. Any other is that of the contract whose symbol opens it."""
    for finding in findings or ():
        symbol = finding.message.partition(": ")[0]
        named = [at.terms.definition.key for at in contracts if at.contract.symbol == symbol]
        subject = named[0] if named and not finding.file.startswith("filings/") else finding.file
        contracts[0].workspace.log.about(subject).add(finding)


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
