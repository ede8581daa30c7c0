"""What a check of a filing is given."""

from dataclasses import dataclass

from filingkit.cftc.filing import Filing
from filingkit.findings import Finding, Place, Severity
from filingkit.workspace.filings import FilingSource
from filingkit.workspace.workspace import Edition, Workspace


@dataclass(frozen=True)
class FilingCheckContext:
    workspace: Workspace
    entry: FilingSource
    before: Edition
    after: Edition

    @property
    def filing(self) -> Filing:
        return self.entry.filing

    def report(self, severity: Severity, code: str, message: str, place: Place) -> None:
        """Stops only this filing's own documents."""
        self.workspace.log.about(self.entry.folder).add(Finding(code, severity, message, *place))

    def lacks(self, code: str, message: str, place: Place) -> None:
        """A draft is allowed to be unfinished."""
        self.report("error" if self.filing.status == "filed" else "warning", code, message, place)
