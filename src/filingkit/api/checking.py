"""`filingkit check`."""

from dataclasses import dataclass, replace
from datetime import date

from filingkit.api.opening import StrPath, cache_folder, open_workspace, root_of
from filingkit.api.targets import documents, everything
from filingkit.checks import run_checks
from filingkit.compose.composer import Composer
from filingkit.compose.memory import Memory
from filingkit.model.findings import Finding, InputError
from filingkit.writers.cache import Cache
from filingkit.writers.garbage import WHILE_CHECKING, fewer_collections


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
        return Report(tuple(findings_of(Composer(opened, Memory(Cache(cache_folder(root)).get("terms"))))))


def findings_of(composer: Composer) -> list[Finding]:
    log = composer.workspace.log
    # The last edition's history takes each chapter through every earlier one.
    targets = replace(everything(composer, date.max), rulebooks=[])
    targets.contracts = composer.sheets_worth_checking(targets.contracts, composer.workspace.on(date.max))
    for composed in documents(targets, composer, date.max, copies=False):
        log.extend(composed.findings)
    log.extend(composer.chapters.findings())
    run_checks(composer)
    return log.findings()
