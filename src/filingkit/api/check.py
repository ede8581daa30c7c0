"""`filingkit check`."""

from dataclasses import dataclass

from filingkit.building.checking import findings_of
from filingkit.building.garbage import WHILE_CHECKING, fewer_collections
from filingkit.compose.composer import Composer
from filingkit.findings import Finding, InputError
from filingkit.workspace.lookup import StrPath, open_workspace, root_of


@dataclass(frozen=True)
class Report:
    findings: tuple[Finding, ...]
    """In file and line order."""

    @property
    def errors(self) -> tuple[Finding, ...]:
        return tuple(finding for finding in self.findings if finding.severity == "error")

    @property
    def warnings(self) -> tuple[Finding, ...]:
        return tuple(finding for finding in self.findings if finding.severity == "warning")


def check(workspace: StrPath | None = None) -> Report:
    """Every mistake in the workspace, at any date. Mistakes are returned, not raised."""
    root = root_of(workspace)
    with fewer_collections(every=WHILE_CHECKING):
        try:
            opened = open_workspace(root)
        except InputError as error:
            return Report(error.findings)
        return Report(tuple(findings_of(Composer(opened))))
