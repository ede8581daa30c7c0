"""What a check of a contract is given."""

from typing import NamedTuple

from filingkit.contracts.contract import Contract, TermPath
from filingkit.contracts.exchange import Exchange
from filingkit.findings import Finding, Place, Severity
from filingkit.workspace.terms import Phase, Terms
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
    def workspace(self) -> Workspace:
        return self.edition.workspace

    @property
    def exchange(self) -> Exchange:
        return self.workspace.settings.exchanges[self.terms.definition.exchange]

    def place(self, *keys: str) -> Place:
        """The line to edit when these terms disagree: the one amended last, or else the first named."""
        paths: list[TermPath] = [tuple(key.split(".", 1)) for key in keys]
        origins = [self.phase.origins[path] for path in paths if path in self.phase.origins]
        if not origins:
            return self.terms.place(paths[0][0]) if paths else self.terms.definition.place
        return max(origins, key=lambda origin: origin.entry.order if origin.entry else ()).place

    def report(self, severity: Severity, code: str, message: str, place: Place) -> None:
        subject = place.file if place.file.startswith("filings/") else self.terms.definition.key
        self.workspace.log.about(subject).add(Finding(code, severity, f"{self.contract.symbol}: {message}", *place))

    def error(self, code: str, message: str, *keys: str) -> None:
        self.report("error", code, message, self.place(*keys))

    def warning(self, code: str, message: str, *keys: str) -> None:
        self.report("warning", code, message, self.place(*keys))
