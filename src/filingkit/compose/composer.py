"""Gives each document of a workspace: contract sheets, chapters, rulebooks, and a filing's own."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from datetime import date
from functools import partial

from filingkit.compose.chapters import Chapters
from filingkit.compose.composed import Composed, Listing, Made, in_house_style, made, remembered
from filingkit.compose.context import RenderContext
from filingkit.compose.differences import chapter_title
from filingkit.compose.filing_documents import FilingDocuments
from filingkit.compose.views import ContractView
from filingkit.compose.vocabulary import VOCABULARY
from filingkit.document.tree import Blocks, Division, Document
from filingkit.findings import Place
from filingkit.incremental.cache import short_digest
from filingkit.readers.documents import NO_HEADING
from filingkit.templating.renderer import Renderer
from filingkit.templating.values import Ready
from filingkit.workspace.definitions import ContractSource
from filingkit.workspace.files import file_stem
from filingkit.workspace.filings import FilingSource
from filingkit.workspace.rulebook import Chapter
from filingkit.workspace.workspace import Edition, Workspace


@dataclass(frozen=True)
class HistoryNote:
    action: str
    date: date
    filing: str | None = None


@dataclass(frozen=True)
class Rulebook(Composed):
    """It can also be had a chapter at a time, so that an edit to one chapter need not compose the others."""

    chapters: list[Composed]
    around: Callable[[Blocks], Document]
    """Gives the rulebook with these blocks in the place of its chapters."""


def sheet_path(definition: ContractSource) -> str:
    return f"contracts/{definition.exchange}/{file_stem(definition.symbol)}"


class Composer:
    def __init__(self, workspace: Workspace) -> None:
        self.workspace = workspace
        self.renderer = Renderer(workspace.files, VOCABULARY)
        self.chapters = Chapters(self.renderer)

    def context(self, edition: Edition, code: str, place: Place) -> RenderContext:
        return RenderContext(self.renderer, edition, code, place)

    def filing(self, entry: FilingSource) -> FilingDocuments:
        return FilingDocuments(entry, self.workspace, self.chapters)

    def sheet(self, definition: ContractSource, edition: Edition, pending: FilingSource | None = None) -> Composed:
        """Returns a contract's sheet. `pending` is the filing that it waits for, if it does not trade yet."""

        def make(edition: Edition) -> list[Made]:
            context = self.context(edition, definition.exchange, definition.place)
            edition.is_listed(definition)  # The sheet rests on the filing that lists it.
            contract = ContractView(definition, context)
            blocks = context.template("sheet.md", c=contract)
            document = in_house_style("sheet", contract.name_and_symbol, definition.symbol, blocks, context, pending)
            return [made(sheet_path(definition), document, context)]

        return self._shared(f"sheet {definition.key} {_status(pending)}", [definition.key], edition, make)

    def chapter(self, chapter: Chapter, edition: Edition, pending: FilingSource | None = None) -> Composed:
        def make(edition: Edition) -> list[Made]:
            context = self.context(edition, chapter.exchange, chapter.place)
            title, blocks = self.chapter_blocks(chapter, context)
            document = in_house_style("chapter", title, title, blocks, context, pending)
            return [made(f"rulebook/{chapter.exchange}/{chapter.number}", document, context)]

        about = self.chapters.text(chapter, edition).subjects
        return self._shared(f"document {chapter.key} {chapter.number} {_status(pending)}", about, edition, make)

    def rulebook(self, code: str, edition: Edition, as_of: date | None = None) -> Rulebook:
        """`as_of` is the date asked for. Without one the cover gives the last change, the same on any day."""
        workspace = self.workspace
        place = workspace.house.node.at("exchanges", code).place
        in_force = self.chapters_in_force(code, edition)
        chapters = [self._bound_chapter(chapter, edition) for chapter in in_force]
        amended = max((note.date for chapter in in_force for note in self.history(chapter, edition)), default=None)

        def around(bodies: Blocks) -> Made:
            context = self.context(edition, code, place)
            blocks = context.template("rulebook.md", chapters=Ready(bodies), as_of=as_of, amended=amended)
            document = in_house_style("rulebook", f"{context.exchange.name}: Rulebook", "Rulebook", blocks, context)
            return made(f"rulebook/{code}/rulebook", document, context)

        # The cover is quick to compose, and may quote any contract, so it is known only by the edition's own filings.
        filed = [entry.id for entry in workspace.entries.values() if entry.id in edition.applied]
        unit = f"rulebook {code} {as_of} {amended} {short_digest(*filed, *(chapter.unit for chapter in chapters))}"

        def list_it() -> Listing:
            cover, _ = around(())
            findings = [*cover.findings]
            for chapter in in_force:
                findings += self._bound_chapter(chapter, edition).findings
            return replace(cover, findings=findings)

        def whole() -> Document:
            return around(tuple(block for chapter in chapters for block in chapter.document.blocks))[1]

        listing = workspace.work.remember(unit, list_it, Listing)
        tree = partial(workspace.work.remember, f"whole {unit}", whole)
        return Rulebook(
            listing.path,
            listing.title,
            listing.findings,
            place,
            unit,
            workspace,
            tree,
            chapters,
            lambda bodies: around(bodies)[1],
        )

    def _bound_chapter(self, chapter: Chapter, edition: Edition) -> Composed:
        """One division, whose links are left for the rulebook to resolve."""

        def make(edition: Edition) -> list[Made]:
            context = self.context(edition, chapter.exchange, chapter.place)
            title, blocks = self.chapter_blocks(chapter, context)
            return [made(chapter.number, Document(title, (Division("chapter", blocks, title),)), context)]

        about = self.chapters.text(chapter, edition).subjects
        return self._shared(f"bound {chapter.key} {chapter.number}", about, edition, make)

    def chapters_in_force(self, code: str, edition: Edition) -> list[Chapter]:
        own = [chapter for chapter in self.workspace.chapters if chapter.exchange == code]
        return [chapter for chapter in own if any(map(edition.has, chapter.files))]

    def chapter_blocks(self, chapter: Chapter, context: RenderContext) -> tuple[str, Blocks]:
        """Returns a chapter's title, and its text under its heading and above its history note."""
        text = self.chapters.text(chapter, context.edition)
        text.count_in(context)
        front = text.front
        assert front
        title = chapter_title(self.chapters, chapter, context)
        blocks = context.template(
            "chapter.md",
            title=title,
            kind=front.kind,
            text=Ready(text.blocks),
            headed=front.heading != NO_HEADING,
            history=self.history(chapter, context.edition),
        )
        return title, blocks

    def history(self, chapter: Chapter, edition: Edition) -> list[HistoryNote]:
        """Returns what the chapter's front matter says of its past, and then each filing that changed it."""

        def notes_in(edition: Edition) -> list[HistoryNote]:
            front = chapter.files[0].original.front
            notes = [HistoryNote("inserted", front.inserted)] if front.inserted else []
            notes += [HistoryNote("amended", day) for day in front.amended]
            for revision in self.chapters.history(chapter, edition):
                if not revision.before.front:
                    action = "inserted"
                elif revision.after.front:
                    action = "amended"
                else:
                    action = "repealed"
                notes.append(HistoryNote(action, revision.entry.filing.effective, revision.entry.id))
            return notes

        about = self.chapters.text(chapter, edition).subjects
        with self.workspace.work.indirectly():
            return edition.remember(f"history {chapter.key}", about, notes_in, list[HistoryNote])

    def _shared(
        self, key: str, about: Iterable[str], edition: Edition, make: Callable[[Edition], list[Made]]
    ) -> Composed:
        """One document for all the editions that have the same."""
        unit, narrowed = edition.narrowed(key, about, make)
        [composed] = remembered(self.workspace, unit, partial(make, narrowed))
        return composed


def _status(pending: FilingSource | None) -> str:
    return pending.filing.status if pending else ""
