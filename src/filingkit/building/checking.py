"""Every finding in a workspace."""

from dataclasses import replace
from datetime import date

from filingkit.building.targets import documents, everything
from filingkit.checks import run_checks
from filingkit.compose.composer import Composer
from filingkit.findings import Finding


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
