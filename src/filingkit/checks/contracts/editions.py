"""Takes the checks of contracts through every edition in which their answers could differ.

Which editions those are follows from what the checks read. A spread's check reads its legs, so a filing that amends a
leg has the spread checked again.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from datetime import date
from functools import partial

from filingkit.checks.contracts.context import ContractCheckContext
from filingkit.checks.contracts.table import CONTRACT_CHECKS, EXCHANGE_CHECKS, FAMILY_CHECKS, GroupCheck
from filingkit.checks.steps import Step, as_history, steps_touching
from filingkit.findings import Attributed, Finding
from filingkit.workspace.definitions import ContractSource
from filingkit.workspace.filings import FilingSource
from filingkit.workspace.workspace import Edition, Workspace

_SHARED_TERMS = ("name", "rule", "limit_group")
"""Contracts are checked against one another if they ever state the same for one of these."""

_Check = Callable[[Edition], list[Attributed]]


def contract_findings(workspace: Workspace, withdrawn: Sequence[FilingSource]) -> Iterator[Attributed]:
    """Yields what is wrong with each contract: alone, among its family, and beside the others of its exchange."""

    def remembered(what: str, compute: Callable[[], list[Attributed]]) -> list[Attributed]:
        key = " ".join([what, *(entry.id for entry in withdrawn)])
        return workspace.work.remember(key, compute, list[Attributed])

    for definition in workspace.catalogue.definitions.values():
        yield from remembered(f"check {definition.key}", partial(_alone, definition, workspace, withdrawn))
    for (_, family), members in workspace.families.items():
        if family and len(members) > 1:
            check = partial(_together, FAMILY_CHECKS, members, workspace, withdrawn)
            yield from remembered(f"check family {_keys(members)}", check)
    for members in _related(workspace):
        check = partial(_together, EXCHANGE_CHECKS, members, workspace, withdrawn)
        yield from remembered(f"check group {_keys(members)}", check)


def _alone(definition: ContractSource, workspace: Workspace, withdrawn: Sequence[FilingSource]) -> list[Attributed]:
    original = workspace.edition()
    editions = [original]
    for step in steps_touching(workspace, frozenset({definition.key}), withdrawn):
        editions += [step.before, *step.afterwards]
    is_ever_listed = any(edition.is_listed(definition) for edition in editions)

    def check(edition: Edition) -> list[Attributed]:
        # Until it is listed, the contracts that it names may not yet be as it needs them.
        if is_ever_listed and not edition.is_listed(definition):
            return []
        terms = edition.terms(definition)
        found = []
        for phase in terms.phases:
            at = ContractCheckContext(edition, terms, phase)
            for contract_check in CONTRACT_CHECKS:
                found += [_attributed(finding, [at]) for finding in contract_check(at)]
        return found

    # A term that cannot be read would print as a blank, so it is an error even in the past.
    unreadable = [mistake for edition in editions for mistake in edition.terms(definition).mistakes]
    return [*dict.fromkeys(unreadable), *_in_every_edition(check, workspace, withdrawn, sealed_too=True)]


def _together(
    checks: Iterable[GroupCheck], members: list[ContractSource], workspace: Workspace, withdrawn: Sequence[FilingSource]
) -> list[Attributed]:
    def check(edition: Edition) -> list[Attributed]:
        listed = [edition.terms(definition) for definition in members if edition.is_listed(definition)]
        contracts = [ContractCheckContext(edition, terms, terms.phases[-1]) for terms in listed]
        return [_attributed(finding, contracts) for group_check in checks for finding in group_check(contracts)]

    return _in_every_edition(check, workspace, withdrawn, sealed_too=False)


def _in_every_edition(
    check: _Check, workspace: Workspace, withdrawn: Sequence[FilingSource], sealed_too: bool
) -> list[Attributed]:
    """A mistake is laid to the filing that brings it in, so that it stops only what rests on that filing."""
    known: dict[tuple[FilingSource, ...], list[Attributed]] = {}
    subjects: frozenset[str] = frozenset()

    def found_in(edition: Edition) -> list[Attributed]:
        entries = tuple(edition.filings_touching(subjects))
        if entries not in known:
            known[entries] = check(workspace.edition(entries))
        return known[entries]

    # Checking one edition may read a contract that brings more editions in.
    while True:
        steps = [step for step in steps_touching(workspace, subjects, withdrawn) if sealed_too or not step.is_sealed]
        found = _with_causes(found_in, steps, workspace)
        read = workspace.subjects_read()
        if workspace.filings_touching(read) == workspace.filings_touching(subjects):
            return found
        subjects = read


def _with_causes(found_in: _Check, steps: list[Step], workspace: Workspace) -> list[Attributed]:
    found = list(found_in(workspace.edition()))
    explained = {finding for _, finding in found}
    latest = found_in(workspace.on(date.max))
    still_there = {finding for _, finding in latest}
    for step in steps:
        earlier = {finding for _, finding in found_in(step.before)}
        for edition in step.afterwards:
            for _, finding in found_in(edition):
                if finding in earlier or (finding in explained and edition is not step.after):
                    continue
                explained.add(finding)
                if step.is_sealed and finding not in still_there:
                    finding = as_history(finding)
                found.append(Attributed(step.entry.file, _naming_its_cause(finding, step.entry)))
    found += [mistake for mistake in latest if mistake.finding not in explained]
    return list(dict.fromkeys(found))


def _naming_its_cause(finding: Finding, entry: FilingSource) -> Finding:
    if finding.file == entry.file or entry.id in finding.message:
        return finding
    return replace(finding, message=f"{finding.message} (after {entry.id})")


def _attributed(finding: Finding, contracts: list[ContractCheckContext]) -> Attributed:
    """A mistake in a filing is that filing's. Any other is that of the contract whose symbol opens it."""
    symbol = finding.message.partition(": ")[0]
    for at in contracts:
        if at.contract.symbol == symbol and not finding.file.startswith("filings/"):
            return Attributed(at.terms.definition.key, finding)
    return Attributed(finding.file, finding)


def _related(workspace: Workspace) -> list[list[ContractSource]]:
    """Divides the contracts into the smallest groups such that none shares a name, rule or limit group with another."""
    definitions = {definition.key: definition for definition in workspace.catalogue.definitions.values()}
    groups = {key: [key] for key in definitions}
    for term in _SHARED_TERMS:
        first_to_state: dict[tuple[str, str], str] = {}
        for key, text in workspace.ever_stated(term):
            other = first_to_state.setdefault((definitions[key].exchange, text.casefold()), key)
            smaller, larger = sorted((groups[key], groups[other]), key=len)
            if smaller is not larger:
                larger += smaller
                groups.update(dict.fromkeys(smaller, larger))
    in_order: dict[int, list[ContractSource]] = {}
    for key, definition in definitions.items():
        in_order.setdefault(id(groups[key]), []).append(definition)
    return list(in_order.values())


def _keys(members: list[ContractSource]) -> str:
    return ",".join(member.key for member in members)
