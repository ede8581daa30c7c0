"""Finds every mistake in a workspace: those of the checks, and those that only composing a document meets."""

from dataclasses import replace
from datetime import date

from filingkit.building.targets import documents, everything
from filingkit.checks import run_checks
from filingkit.checks.text.editions import past_template_findings
from filingkit.compose.composer import Composer
from filingkit.compose.specifications import specification_of
from filingkit.compose.views import ContractView
from filingkit.findings import Log
from filingkit.workspace.definitions import ContractSource
from filingkit.workspace.files import MARKDOWN
from filingkit.workspace.workspace import Edition


def check_everything(composer: Composer) -> Log:
    """Returns the findings of the rulebook as it will stand, of the originals, and of every unsealed filing."""
    workspace = composer.workspace
    latest = workspace.on(date.max)
    targets = replace(everything(composer, date.max), rulebooks=[])
    targets.filings = [entry for entry in targets.filings if not workspace.is_sealed(entry)]
    if not workspace.files.under("templates", MARKDOWN):
        # Our own templates add nothing that can fail but a letterhead and a stylesheet, so one sheet does for all
        # whose specification has no mistake, and for the chapters.
        samples = {definition.exchange: definition for definition in targets.contracts}.values()
        doubtful = [source for source in targets.contracts if not _has_sound_specification(source, latest, composer)]
        targets.contracts = list(dict.fromkeys([*samples, *doubtful]))
        targets.chapters = [] if samples else targets.chapters[:1]

    log = run_checks(composer)
    for composed in documents(targets, composer, date.max, copies=False):
        log.extend(composed.findings)
    return log


def add_past_warnings(composer: Composer, log: Log) -> None:
    """Adds whatever would stop a chapter being built as of a date between two sealed filings."""
    reported = {(finding.code, finding.file, finding.line) for finding in log.findings()}
    log.extend(past for past in past_template_findings(composer) if (past.code, past.file, past.line) not in reported)


def _has_sound_specification(definition: ContractSource, latest: Edition, composer: Composer) -> bool:
    def render() -> bool:
        context = composer.context(latest, definition.exchange, definition.place)
        specification_of(ContractView(definition, context), "specification.md", title=False)
        return not context.log.findings()

    return composer.workspace.work.remember(f"check specification {definition.key}", render, bool)
