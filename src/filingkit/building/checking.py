"""Finds every mistake in a workspace: those of the checks, and those that only composing a document meets."""

from dataclasses import replace
from datetime import date

from filingkit.building.targets import documents, everything
from filingkit.checks import run_checks
from filingkit.checks.text_history import past_template_findings
from filingkit.compose.composer import Composer
from filingkit.compose.specifications import specification_of
from filingkit.compose.views import ContractView
from filingkit.findings import Log
from filingkit.workspace.definitions import ContractSource
from filingkit.workspace.files import MARKDOWN
from filingkit.workspace.workspace import Edition


def check_everything(composer: Composer) -> Log:
    workspace = composer.workspace
    latest = workspace.on(date.max)
    targets = replace(everything(composer, date.max), rulebooks=[])
    targets.filings = [entry for entry in targets.filings if not workspace.is_sealed(entry)]
    if not workspace.files.under("templates", MARKDOWN):
        # Our own sheet is a letterhead and a specification, so one does for all whose specification has no mistake.
        samples = {definition.exchange: definition for definition in targets.contracts}.values()
        doubtful = [source for source in targets.contracts if not _has_sound_specification(source, latest, composer)]
        targets.contracts = list(dict.fromkeys([*samples, *doubtful]))

    log = run_checks(composer)
    for composed in documents(targets, composer, date.max, copies=False):
        log.extend(composed.findings)
    reported = {(finding.code, finding.file, finding.line) for finding in log.findings()}
    log.extend(past for past in past_template_findings(composer) if (past.code, past.file, past.line) not in reported)
    return log


def _has_sound_specification(definition: ContractSource, latest: Edition, composer: Composer) -> bool:
    def render() -> bool:
        context = composer.context(latest, definition.exchange, definition.place)
        specification_of(ContractView(definition, context), "specification.md", title=False)
        return not context.log.findings()

    return composer.workspace.work.remember(f"check specification {definition.key}", render, bool)
