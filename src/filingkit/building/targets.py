"""From what a build is asked for to the documents that it makes."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from datetime import date

from filingkit.compose.composer import Composed, Composer
from filingkit.compose.sealed import submissions_as_sent
from filingkit.findings import UsageError
from filingkit.language.english import series
from filingkit.language.spelling import did_you_mean
from filingkit.workspace.definitions import ContractSource
from filingkit.workspace.filings import FilingSource
from filingkit.workspace.lookup import contracts_named, edition_with, find_contract
from filingkit.workspace.rulebook import Chapter
from filingkit.workspace.workspace import Workspace

SITE = "site"


@dataclass
class Targets:
    filings: list[FilingSource] = field(default_factory=list)
    contracts: list[ContractSource] = field(default_factory=list)
    chapters: list[Chapter] = field(default_factory=list)
    rulebooks: list[str] = field(default_factory=list)


def everything(composer: Composer, day: date) -> Targets:
    workspace = composer.workspace
    edition, codes = workspace.on(day), list(workspace.settings.exchanges)
    chapters = [chapter for code in codes for chapter in composer.chapters_in_force(code, edition)]
    return Targets(
        [entry for entry in workspace.entries.values() if entry.live],
        [definition for code in codes for definition in edition.listed(code)],
        chapters,
        list(dict.fromkeys(chapter.exchange for chapter in chapters)),
    )


def named(names: Sequence[str], composer: Composer, day: date) -> Targets:
    workspace, targets = composer.workspace, Targets()
    for name in dict.fromkeys(names):
        name = name.replace("\\", "/").rstrip("/")
        entry, chapters = workspace.entries.get(name.removeprefix("filings/")), chapters_named(name, workspace)
        if len({chapter.exchange for chapter in chapters}) > 1:
            choices = series((f"{chapter.exchange}:{chapter.number}" for chapter in chapters), "or")
            raise UsageError(f'more than one exchange has a chapter "{name}"; write {choices}')
        if entry:
            targets.filings.append(entry)
        elif (
            code := re.sub(r"^rulebook/|[:/]rulebook(?:\.pdf)?$", "", name)
        ) != name and code in workspace.settings.exchanges:
            targets.rulebooks.append(code)
        elif name in workspace.settings.exchanges:
            targets.chapters += composer.chapters_in_force(name, workspace.on(day))
            targets.rulebooks.append(name)
        elif chapters or contracts_named(name, workspace):
            targets.chapters += chapters
            targets.contracts += [find_contract(name, workspace)] if contracts_named(name, workspace) else []
        else:
            workspace.log.refuse_errors(set())
            choices_ = [*workspace.entries, *(each.symbol for each in workspace.catalogue.definitions.values())]
            hint = did_you_mean(name, [*choices_, *(chapter.number for chapter in workspace.chapters)])
            raise UsageError(f'"{name}" is not a filing, a symbol, a chapter or an exchange{hint}')
    return targets


def chapters_named(name: str, workspace: Workspace) -> list[Chapter]:
    def answers(chapter: Chapter) -> bool:
        rest = name.removeprefix("rulebook/").removeprefix(f"{chapter.exchange}:").removeprefix(f"{chapter.exchange}/")
        return chapter.answers_to(rest) or any(rest == each.path for each in chapter.files)

    return [chapter for chapter in workspace.chapters if answers(chapter)]


def documents(targets: Targets, composer: Composer, as_of: date | None, copies: bool = True) -> Iterator[Composed]:
    workspace = composer.workspace
    edition = workspace.on(as_of or date.today())
    for entry in targets.filings:
        yield from submissions_as_sent(composer, entry, copies)
        yield composer.advisory(entry)
        yield from composer.companions(entry)
    for chapter in targets.chapters:
        yield _chapter(chapter, composer, as_of)
    for code in targets.rulebooks:
        yield composer.rulebook(code, edition, as_of if as_of != date.max else None)
    for definition in targets.contracts:
        listed = edition.is_listed(definition)
        yield composer.sheet(definition, *((edition, None) if listed else edition_with(definition, workspace, as_of)))


def _chapter(chapter: Chapter, composer: Composer, as_of: date | None) -> Composed:
    workspace = composer.workspace
    edition = workspace.on(as_of or date.today())
    if any(map(edition.text, chapter.files)):
        return composer.chapter(chapter, edition)
    event = chapter.files[0].events[-1]
    if as_of or not event.begins:
        raise UsageError(f"{chapter.number} is not in force on {as_of or date.today()}; see filing {event.entry.id}")
    return composer.chapter(chapter, workspace.after(event.entry), event.entry)


def site_downloads(composer: Composer, as_of: date | None) -> Iterator[Composed]:
    """Everything but the drafts."""
    targets = everything(composer, as_of or date.today())
    filed = [entry for entry in targets.filings if entry.filing.status == "filed"]
    return documents(replace(targets, filings=filed), composer, as_of, copies=False)
