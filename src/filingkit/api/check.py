"""`filingkit check`."""

from dataclasses import dataclass

from filingkit.building.checking import add_past_warnings, check_everything
from filingkit.building.garbage import WHILE_CHECKING, fewer_collections
from filingkit.compose.composer import Composer
from filingkit.findings import Finding, InputError
from filingkit.incremental.cache import Cache
from filingkit.incremental.work import Work
from filingkit.workspace.files import Folder
from filingkit.workspace.lookup import StrPath, cache_folder, root_of
from filingkit.workspace.workspace import Workspace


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


def check(workspace: StrPath | None = None, *, cache: bool = True) -> Report:
    """Returns every mistake in the workspace, at any date. Mistakes are returned, not raised.

    Only what an edit can have changed is checked again. Without `cache`, all is checked and nothing is kept.
    """
    root = root_of(workspace)
    with fewer_collections(every=WHILE_CHECKING), Work(Cache(cache_folder(root) if cache else None)) as work:
        try:
            opened = Workspace(Folder(root), work)
        except InputError as error:
            return Report(error.findings)
        composer = Composer(opened)
        log = check_everything(composer)
        add_past_warnings(composer, log)
    return Report(tuple(log.findings()))
