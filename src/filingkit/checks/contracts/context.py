"""What a check of a contract is given, and how it makes a finding."""

from typing import NamedTuple

from filingkit.contracts.contract import Contract
from filingkit.contracts.exchange import Exchange
from filingkit.contracts.registry import Registry, path_of
from filingkit.findings import Finding, Place, Severity
from filingkit.workspace.definitions import ContractSource
from filingkit.workspace.terms import Phase, TermOrigin, Terms
from filingkit.workspace.timetable import qualified
from filingkit.workspace.workspace import Edition, Workspace


class ContractCheckContext(NamedTuple):
    """A contract's terms, for some contract months, in one edition."""

    edition: Edition
    terms: Terms
    phase: Phase

    @property
    def contract(self) -> Contract:
        return self.phase.contract

    @property
    def registry(self) -> Registry:
        return self.terms.registry

    @property
    def workspace(self) -> Workspace:
        return self.edition.workspace

    @property
    def exchange(self) -> Exchange:
        return self.workspace.settings.exchanges[self.terms.definition.exchange]

    def other(self, symbol: str) -> ContractSource | None:
        """Returns the contract that this one names by a symbol, such as "G" or "IFEU:B"."""
        return self.workspace.catalogue.definitions.get(qualified(symbol, self.terms.definition.exchange))

    def place(self, *keys: str) -> Place:
        """Returns the line to edit when some terms disagree: that of the one amended last, or else the first named."""
        paths = [path_of(key) for key in keys]
        origins = [self.phase.origins[path] for path in paths if path in self.phase.origins]
        if origins:
            return max(origins, key=_when_set).place
        if paths:
            return self.terms.place(paths[0][0])
        return self.terms.definition.place

    def finding(self, severity: Severity, code: str, message: str, place: Place) -> Finding:
        """Returns a finding that opens with the contract's symbol."""
        return Finding(code, severity, f"{self.contract.symbol}: {message}", *place)

    def error(self, code: str, message: str, *keys: str) -> Finding:
        """Returns an error at the line to edit for these terms."""
        return self.finding("error", code, message, self.place(*keys))

    def warning(self, code: str, message: str, *keys: str) -> Finding:
        """Returns a warning at the line to edit for these terms."""
        return self.finding("warning", code, message, self.place(*keys))


def _when_set(origin: TermOrigin) -> tuple[object, ...]:
    return origin.entry.order if origin.entry else ()
