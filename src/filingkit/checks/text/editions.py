"""Takes the checks of text through the editions: the original, the latest, and each that an unsealed filing makes.

A mistake is laid to the filing that brings it in, so that it stops only the documents that rest on that filing.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date
from functools import partial

from filingkit.checks.steps import Step, as_history, step_of
from filingkit.checks.text.named_contracts import WHEN
from filingkit.checks.text.own_words import own_words_findings
from filingkit.checks.text.rulebooks import CheckedRulebook
from filingkit.compose.composer import Composer
from filingkit.findings import Attributed, Finding
from filingkit.workspace.filings import FilingSource
from filingkit.workspace.rulebook import Chapter
from filingkit.workspace.workspace import Workspace

_Identity = tuple[str, str, str]


def text_findings(composer: Composer, unsealed: Sequence[FilingSource], letters: bool) -> Iterator[Attributed]:
    """Yields what is wrong with the rule text and, if `letters`, with the words of the unsealed filings."""
    workspace = composer.workspace
    for code in workspace.settings.exchanges:
        known: set[_Identity] = set()
        for finding in _of_edition(composer, code, date.min):
            known.add(_identity(finding, code))
            yield Attributed(finding.file, _dated(finding, ""))

        for entry in unsealed:
            if entry.filing.exchange != code:
                continue
            when = f" after {entry.id}"
            check = partial(_brought_in, entry, composer)
            for finding in workspace.work.remember(f"check text {entry.id}", check, list[Finding]):
                if entry.filing.status == "filed":
                    known.add(_identity(finding, code))
                yield Attributed(entry.file, _dated(finding, when))
            if letters:
                check = partial(own_words_findings, entry, composer)
                for finding in workspace.work.remember(f"check words {entry.id}", check, list[Finding]):
                    yield Attributed(entry.folder, _dated(finding, when))

        for finding in _of_edition(composer, code, date.max):
            if _identity(finding, code) not in known:
                finding = _dated(finding, "")
                yield Attributed(finding.file, as_history(finding) if _is_filed_text(finding, workspace) else finding)


def past_template_findings(composer: Composer) -> Iterator[Finding]:
    """Yields, as warnings, whatever would stop a chapter being built as of some earlier date."""

    def check(chapter: Chapter) -> list[Finding]:
        latest = composer.workspace.on(date.max)
        revisions = composer.chapters.history(chapter, latest)
        return list(dict.fromkeys(finding for revision in revisions for finding in revision.before.findings))

    for chapter in composer.workspace.chapters:
        found = composer.workspace.work.remember(f"check past {chapter.key}", partial(check, chapter), list[Finding])
        yield from map(as_history, found)


def _of_edition(composer: Composer, code: str, day: date) -> list[Finding]:
    def check() -> list[Finding]:
        rulebook = CheckedRulebook(composer, code, composer.workspace.on(day))
        return list(rulebook.findings(rulebook.context()))

    return composer.workspace.work.remember(f"check rulebook {code} {day}", check, list[Finding])


def _brought_in(entry: FilingSource, composer: Composer) -> list[Finding]:
    """The mistakes that the rulebook has after a filing and not before; and any in the filing's own copies."""
    code = entry.filing.exchange
    step = step_of(entry, composer.workspace)
    before = CheckedRulebook(composer, code, step.before)
    earlier = {_identity(finding, code) for finding in before.findings(before.context())}
    newcomers = _newcomers(step, composer.workspace)
    found = []
    for edition in step.afterwards:
        rulebook = CheckedRulebook(composer, code, edition)
        for finding in rulebook.findings(rulebook.context(WHEN, before)):
            if _identity(finding, code) not in earlier or finding.file.startswith(f"{entry.folder}/"):
                found.append(finding)
        if newcomers and not rulebook.is_broken:
            found += [finding for chapter in rulebook.chapters for finding in chapter.newcomer_findings(newcomers)]
    return list(dict.fromkeys(found))


def _newcomers(step: Step, workspace: Workspace) -> dict[str, list[str]]:
    """The symbol of each contract that the filing lists, with those of its family that traded already."""
    newcomers = {}
    for definition in workspace.changes.touched.get(step.entry.id, ()):
        if definition.family and step.after.is_listed(definition) and not step.before.is_listed(definition):
            family = workspace.families[definition.exchange, definition.family]
            newcomers[definition.symbol] = [other.symbol for other in family if step.before.is_listed(other)]
    return newcomers


def _identity(finding: Finding, code: str) -> _Identity:
    """The same for one mistake in an original and in a copy of it, and whichever edition it is found in."""
    path = finding.file.split("rulebook/")[-1].removeprefix(f"{code}/")
    return finding.code, path, finding.message.replace(WHEN, "").partition("; did you")[0]


def _dated(finding: Finding, when: str) -> Finding:
    return replace(finding, message=finding.message.replace(WHEN, when))


def _is_filed_text(finding: Finding, workspace: Workspace) -> bool:
    """Whether it lies in text that a sealed filing wrote, which only another filing can mend."""
    for entry in workspace.entries.values():
        for rule_file in workspace.rule_files_touched.get(entry.id, ()):
            copy = rule_file.copies.get(entry)
            written = copy.node.place.file if copy else rule_file.name
            if written == finding.file and workspace.is_sealed(entry):
                return True
    return False
