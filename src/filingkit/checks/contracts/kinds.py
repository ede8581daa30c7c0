"""Holds a contract to what its kind declares."""

from collections.abc import Iterator

from filingkit.checks.contracts.context import ContractCheckContext
from filingkit.contracts.registry import path_of
from filingkit.findings import Finding


def terms_fit_the_kind(at: ContractCheckContext) -> Iterator[Finding]:
    """A contract may not state a term that its kind does not have."""
    # The term that could not be read may be the one that decides its kind.
    if at.terms.unreadable:
        return
    kind = at.registry.kind_of(at.contract)
    for key in at.registry.terms_lacked_by(kind):
        if at.contract.stated(path_of(key)) not in (None, {}):
            message = f'no {kind.noun} has "{key}"; take it out, or write "{key}: unset" if its family states it'
            yield at.error("unknown-key", message, key)


def checks_of_its_kind(at: ContractCheckContext) -> Iterator[Finding]:
    """Makes the checks that the contract's kind declares."""
    for check in at.registry.kind_of(at.contract).checks:
        yield from check(at)
