"""From what a build is asked for to the documents that it makes."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from datetime import date

from filingkit.compose.composed import Composed
from filingkit.compose.composer import Composer
from filingkit.compose.sealed import published
from filingkit.findings import UsageError
from filingkit.language.english import series
from filingkit.language.spelling import did_you_mean
from filingkit.workspace.definitions import ContractSource
from filingkit.workspace.filings import FilingSource
from filingkit.workspace.lookup import contracts_named, edition_with, find_contract
from filingkit.workspace.rulebook import Chapter
from filingkit.workspace.workspace import Workspace

SITE = "site"
_AROUND_A_RULEBOOKS_CODE = re.compile(
    r"""
      ^rulebook/                    # rulebook/XMPL
    | [:/] rulebook (?:\.pdf)? $    # XMPL/rulebook
    """,
    re.VERBOSE,
)


@dataclass
class Targets:
    filings: list[FilingSource] = field(default_factory=list)
    contracts: list[ContractSource] = field(default_factory=list)
    chapters: list[Chapter] = field(default_factory=list)
    rulebooks: list[str] = field(default_factory=list)
    """By their exchanges' codes."""


def everything(composer: Composer, day: date) -> Targets:
    """Returns every filing that is not withdrawn, and all that is in force on `day`."""
    workspace = composer.workspace
    edition = workspace.on(day)
    targets = Targets(filings=[entry for entry in workspace.entries.values() if entry.live])
    for code in workspace.settings.exchanges:
        targets.contracts += edition.listed(code)
        if chapters := composer.chapters_in_force(code, edition):
            targets.chapters += chapters
            targets.rulebooks.append(code)
    return targets


def named(names: Sequence[str], composer: Composer, day: date) -> Targets:
    """Returns the filings, contracts, chapters and rulebooks that a user names. Raises UsageError for any other."""
    workspace = composer.workspace
    exchanges = workspace.settings.exchanges
    targets = Targets()
    for typed in dict.fromkeys(names):
        name = typed.replace("\\", "/").rstrip("/")
        chapters = _chapters_named(name, workspace)
        code = _AROUND_A_RULEBOOKS_CODE.sub("", name)
        if entry := workspace.entries.get(name.removeprefix("filings/")):
            targets.filings.append(entry)
        elif name in exchanges:
            targets.chapters += composer.chapters_in_force(name, workspace.on(day))
            targets.rulebooks.append(name)
        elif code in exchanges:
            targets.rulebooks.append(code)
        elif contracts_named(name, workspace):
            targets.chapters += chapters
            targets.contracts.append(find_contract(name, workspace))
        elif chapters:
            targets.chapters += chapters
        else:
            raise _unknown(name, workspace)
    return targets


def _chapters_named(name: str, workspace: Workspace) -> list[Chapter]:
    found = []
    for chapter in workspace.chapters:
        rest = name.removeprefix("rulebook/").removeprefix(f"{chapter.exchange}:").removeprefix(f"{chapter.exchange}/")
        if chapter.answers_to(rest) or any(rest == rule_file.path for rule_file in chapter.files):
            found.append(chapter)
    if len({chapter.exchange for chapter in found}) > 1:
        choices = series((f"{chapter.exchange}:{chapter.number}" for chapter in found), "or")
        raise UsageError(f'more than one exchange has a chapter "{name}"; write {choices}')
    return found


def _unknown(name: str, workspace: Workspace) -> UsageError:
    # It may be in a file that cannot be read.
    workspace.log.refuse_errors(set())
    choices = list(workspace.entries)
    choices += [definition.symbol for definition in workspace.catalogue.definitions.values()]
    choices += [chapter.number for chapter in workspace.chapters]
    return UsageError(f'"{name}" is not a filing, a symbol, a chapter or an exchange{did_you_mean(name, choices)}')


def documents(targets: Targets, composer: Composer, as_of: date | None, copies: bool = True) -> Iterator[Composed]:
    """Yields the targets' documents as of a date, or else today."""
    workspace = composer.workspace
    edition = workspace.on(as_of or date.today())
    for entry in targets.filings:
        yield from published(composer, entry, copies)
    for chapter in targets.chapters:
        yield _chapter(chapter, composer, as_of)
    for code in targets.rulebooks:
        yield composer.rulebook(code, edition, as_of if as_of != date.max else None)
    for definition in targets.contracts:
        if edition.is_listed(definition):
            yield composer.sheet(definition, edition)
        else:
            yield composer.sheet(definition, *edition_with(definition, workspace, as_of))


def _chapter(chapter: Chapter, composer: Composer, as_of: date | None) -> Composed:
    """Asked for no date, a chapter that is not yet in force is shown as the filing that adopts it will leave it."""
    workspace = composer.workspace
    day = as_of or date.today()
    edition = workspace.on(day)
    if any(map(edition.has, chapter.files)):
        return composer.chapter(chapter, edition)
    event = chapter.files[0].events[-1]
    if as_of or not event.begins:
        raise UsageError(f"{chapter.number} is not in force on {day}; see filing {event.entry.id}")
    return composer.chapter(chapter, workspace.after(event.entry), event.entry)


def site_downloads(composer: Composer, as_of: date | None) -> Iterator[Composed]:
    """Yields every document but the drafts'."""
    targets = everything(composer, as_of or date.today())
    filed = [entry for entry in targets.filings if entry.filing.status == "filed"]
    return documents(replace(targets, filings=filed), composer, as_of, copies=False)
