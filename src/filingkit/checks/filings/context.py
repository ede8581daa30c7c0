"""What a check of a filing is given."""

from dataclasses import dataclass

from filingkit.cftc.clocks import commission_calendar
from filingkit.cftc.filing import Filing
from filingkit.cftc.filing_kind import FilingKind
from filingkit.contracts.schedule.calendars import Calendar
from filingkit.findings import Finding, Place
from filingkit.workspace.definitions import ContractSource
from filingkit.workspace.filings import FilingSource
from filingkit.workspace.workspace import Edition, Workspace


@dataclass(frozen=True)
class FilingCheckContext:
    """A filing, with the rulebook as it finds it and as it leaves it."""

    workspace: Workspace
    entry: FilingSource
    before: Edition
    after: Edition

    @property
    def filing(self) -> Filing:
        return self.entry.filing

    @property
    def kind(self) -> FilingKind:
        return self.entry.kind

    @property
    def calendar(self) -> Calendar:
        """The Commission's business days."""
        return commission_calendar(self.workspace.settings.calendars)

    @property
    def touched(self) -> list[ContractSource]:
        """The contracts that the filing lists, amends or delists."""
        return list(self.workspace.changes.touched.get(self.entry.id, ()))

    @property
    def listed(self) -> list[ContractSource]:
        """The contracts that the filing lists."""
        return [definition for definition in self.touched if self.after.listed_by(definition) is self.entry]

    def error(self, code: str, message: str, place: Place) -> Finding:
        return Finding(code, "error", message, *place)

    def warning(self, code: str, message: str, place: Place) -> Finding:
        return Finding(code, "warning", message, *place)

    def lacks(self, message: str, place: Place) -> Finding:
        """Returns the finding for something required and missing. A draft is allowed to be unfinished."""
        if self.filing.status == "filed":
            return self.error("required-content", message, place)
        return self.warning("required-content", message, place)
