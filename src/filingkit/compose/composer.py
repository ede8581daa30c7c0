"""One tree for each document that a workspace gives."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date
from functools import cache
from typing import Any

from filingkit.compose.chapters import Chapters
from filingkit.compose.context import RenderContext
from filingkit.compose.differences import chapter_title
from filingkit.compose.exhibits import Exhibit, content_of, exhibits_of
from filingkit.compose.filing_view import FilingView
from filingkit.compose.specifications import specification_of
from filingkit.compose.views import ContractView
from filingkit.compose.vocabulary import VOCABULARY
from filingkit.document.references import resolved
from filingkit.document.tree import Blocks, Division, Document, wording
from filingkit.findings import Finding, Place
from filingkit.language.english import noun_for, series
from filingkit.readers.documents import NO_HEADING
from filingkit.templating.renderer import Renderer
from filingkit.templating.values import Ready
from filingkit.workspace.definitions import ContractSource
from filingkit.workspace.files import file_stem
from filingkit.workspace.filings import FilingSource, filed_together
from filingkit.workspace.rulebook import Chapter
from filingkit.workspace.workspace import Edition, Workspace

_STATUS_NOTICES = {"draft": "DRAFT: not yet filed", "withdrawn": "WITHDRAWN"}
EXAMPLE = "Example only, built from public or invented facts. This is not the exchange’s document."


@dataclass(frozen=True)
class Composed:
    path: str
    """Under the output folder, without a suffix."""
    document: Document
    findings: list[Finding]
    sources: set[str]
    place: Place


@dataclass(frozen=True)
class Copy:
    """One of the numbered copies of a listing."""

    number: int
    of: int
    contract: ContractView


@dataclass(frozen=True)
class HistoryNote:
    action: str
    date: date
    filing: str | None = None


def sheet_path(definition: ContractSource) -> str:
    return f"contracts/{definition.exchange}/{file_stem(definition.symbol)}"


class Composer:
    def __init__(self, workspace: Workspace) -> None:
        self.workspace = workspace
        self.renderer = Renderer(workspace.files, VOCABULARY)
        self.chapters = Chapters(self.renderer)
        self._submissions: dict[tuple[FilingSource, bool], list[Composed]] = {}
        self.advisory = cache(self._composed_advisory)

    def context(self, edition: Edition, code: str, place: Place) -> RenderContext:
        return RenderContext(self.renderer, edition.afresh(), code, place)

    def views(self, entry: FilingSource, context: RenderContext) -> tuple[FilingView, list[FilingView]]:
        """Of the filing, and of all that go in its submission."""
        parts = [
            FilingView(each, context, self.chapters) for each in filed_together(entry, self.workspace.joint_submissions)
        ]
        return next(part for part in parts if part.id == entry.id), parts

    def submissions(self, entry: FilingSource, copies: bool = True) -> list[Composed]:
        """The combined submission, and then any numbered copies."""
        copies = copies and self.workspace.settings.exchanges[entry.filing.exchange].style.copies == "per product"
        if (entry, copies) not in self._submissions:
            self._submissions[entry, copies] = self._composed_submissions(entry, copies)
        return self._submissions[entry, copies]

    def _composed_submissions(self, entry: FilingSource, copies: bool) -> list[Composed]:
        context = self.context(self.workspace.after(entry), entry.filing.exchange, entry.place())
        filing, parts = self.views(entry, context)
        exhibits = exhibits_of(parts)
        noun = noun_for(len(parts), entry.kind.noun)
        number = f"{noun} {series(part.id for part in parts)}"

        def submission(name: str, copy: Copy | None) -> Composed:
            variables = {"filing": filing, "parts": parts, "exhibits": exhibits, "copy": copy, "reference": number}
            header = f"{number} ({copy.number} of {copy.of})" if copy else number
            blocks = context.template(entry.kind.template, **variables)
            title = f"{header}: {copy.contract if copy else entry.filing.title}"
            return self.composed(f"filings/{entry.id}/{name}", "submission", title, header, blocks, context, entry)

        listed = filing.listed if copies else []
        numbered = [Copy(n, len(listed), each) for n, each in enumerate(listed, 1)] if len(listed) > 1 else []
        named = {f"copies/{c.number:0{len(str(c.of))}d}-{c.contract.latest.symbol}": c for c in numbered}
        return [submission(name, copy) for name, copy in {"submission": None, **named}.items()]

    def _composed_advisory(self, entry: FilingSource) -> Composed:
        context = self.context(self.workspace.after(entry), entry.filing.exchange, entry.place())
        blocks = context.template("advisory.md", filing=FilingView(entry, context, self.chapters))
        header = f"Advisory {entry.filing.advisory.number or entry.id}"
        title = f"{header}: {entry.filing.title}"
        return self.composed(f"filings/{entry.id}/advisory", "advisory", title, header, blocks, context, entry)

    def companions(self, entry: FilingSource) -> list[Composed]:
        """The portal sheet, and the public letters that go with confidential exhibits."""
        filing, exhibits = self._confidential_exhibits(entry)
        composed, context = [], filing.after
        for companion in entry.kind.companions_for(has_confidential=bool(exhibits)):
            variables = {"filing": filing, "exhibits": exhibits, **dict(companion.variables)}
            blocks = context.template(companion.template, **variables)
            path, header = f"filings/{entry.id}/{companion.name}", f"Submission {entry.id}"
            title = f"{companion.title}: {entry.id}"
            composed.append(self.composed(path, "submission", title, header, blocks, context, entry))
        return composed

    def confidential(self, entry: FilingSource, required: bool = True) -> Iterator[Composed]:
        """Unless `required`, an exhibit whose file is kept outside the workspace is passed over."""
        for exhibit in self._confidential_exhibits(entry)[1]:
            if required or f"{entry.folder}/{entry.filing.exhibits[exhibit.index].file}" in self.workspace.files.names:
                yield self._confidential_exhibit(entry, exhibit)

    def _confidential_exhibit(self, entry: FilingSource, exhibit: Exhibit) -> Composed:
        context = self.context(
            self.workspace.after(entry), entry.filing.exchange, entry.place("exhibits", exhibit.index)
        )
        filing = FilingView(entry, context, self.chapters)
        exhibit = replace(exhibit, content=content_of(filing, exhibit.index))
        blocks = context.template("confidential-exhibit.md", filing=filing, exhibit=exhibit)
        number, path = f"{entry.id}-{exhibit.letter}", f"confidential/{entry.id}/exhibit-{exhibit.letter}"
        made = self.composed(path, "submission", f"Confidential exhibit {number}", "", blocks, context, entry)
        legend = f"Confidential Treatment Requested by {context.exchange.name} ({number})"
        return replace(made, document=replace(made.document, author="", notices=(legend, *made.document.notices)))

    def _confidential_exhibits(self, entry: FilingSource) -> tuple[FilingView, list[Exhibit]]:
        context = self.context(self.workspace.after(entry), entry.filing.exchange, entry.place())
        filing, parts = self.views(entry, context)
        exhibits = exhibits_of(parts) if filing.has_confidential else []
        return filing, [each for each in exhibits if each.kind == "confidential" and each.filing is filing]

    def sheet(self, definition: ContractSource, edition: Edition, pending: FilingSource | None = None) -> Composed:
        context = self.context(edition, definition.exchange, definition.place)
        context.edition.is_listed(definition)
        contract = ContractView(definition, context)
        blocks = context.template("sheet.md", c=contract)
        path, title = sheet_path(definition), contract.name_and_symbol
        return self.composed(path, "sheet", title, definition.symbol, blocks, context, pending)

    def sheets_worth_checking(self, definitions: list[ContractSource], edition: Edition) -> list[ContractSource]:
        """Our own sheet is a letterhead and a specification: one does for all whose specification has no mistake."""
        if any(name.endswith(".md") for name in self.workspace.files.under("templates")):
            return definitions
        samples = set({each.exchange: each for each in definitions}.values())
        contexts = {each: self.context(edition, each.exchange, each.place) for each in definitions}
        for each, context in contexts.items():
            specification_of(ContractView(each, context), "specification.md", title=False)
        return [each for each, context in contexts.items() if context.log.findings() or each in samples]

    def chapter(self, chapter: Chapter, edition: Edition, pending: FilingSource | None = None) -> Composed:
        context = self.context(edition, chapter.exchange, chapter.files[0].original.node.place)
        title, blocks = self.chapter_blocks(chapter, context)
        path = f"rulebook/{chapter.exchange}/{chapter.number}"
        return self.composed(path, "chapter", title, title, blocks, context, pending)

    def rulebook(self, code: str, edition: Edition, as_of: date | None = None) -> Composed:
        """`as_of` is the date asked for. Without one the cover gives the last change, the same on any day."""
        context = self.context(edition, code, self.workspace.house.node.at("exchanges", code).place)
        chapters = self.chapters_in_force(code, edition)
        bodies = [
            Division("chapter", blocks, title) for title, blocks in (self.chapter_blocks(c, context) for c in chapters)
        ]
        latest = max((note.date for chapter in chapters for note in self.history(chapter, edition)), default=None)
        blocks = context.template("rulebook.md", chapters=Ready(tuple(bodies)), as_of=as_of, amended=latest)
        title = f"{context.exchange.name}: Rulebook"
        return self.composed(f"rulebook/{code}/rulebook", "rulebook", title, "Rulebook", blocks, context)

    def chapters_in_force(self, code: str, edition: Edition) -> list[Chapter]:
        return [c for c in self.workspace.chapters if c.exchange == code and any(map(edition.text, c.files))]

    def chapter_blocks(self, chapter: Chapter, context: RenderContext) -> tuple[str, Blocks]:
        text = self.chapters.text(chapter, context.edition)
        text.count_in(context)
        assert text.front
        title = chapter_title(self.chapters, chapter, context)
        variables: dict[str, Any] = {
            "title": title,
            "kind": text.front.kind,
            "text": Ready(text.blocks),
            "headed": text.front.heading != NO_HEADING,
        }
        return title, context.template("chapter.md", history=self.history(chapter, context.edition), **variables)

    def history(self, chapter: Chapter, edition: Edition) -> list[HistoryNote]:
        front = chapter.files[0].original.front
        notes = [HistoryNote("inserted", front.inserted)] if front.inserted else []
        notes += [HistoryNote("amended", day) for day in front.amended]
        for revision in self.chapters.history(chapter, edition):
            action = "inserted" if not revision.before.front else "amended" if revision.after.front else "repealed"
            notes.append(HistoryNote(action, revision.entry.filing.effective, revision.entry.id))
        return notes

    def composed(
        self,
        path: str,
        kind: str,
        title: str,
        header: str,
        blocks: Blocks,
        context: RenderContext,
        entry: FilingSource | None = None,
    ) -> Composed:
        style, notice = context.exchange.style, _STATUS_NOTICES.get(entry.filing.status) if entry else None
        footers = [block for block in blocks if isinstance(block, Division) and block.role == "footer"]
        document = Document(
            title,
            resolved(tuple(block for block in blocks if not any(block is each for each in footers))),
            kind,
            author=context.exchange.name,
            header=header,
            notices=(notice,) if notice else (),
            footer="\n".join(filter(None, [wording(footers), EXAMPLE if self.workspace.settings.example else ""])),
            paper=style.paper,
            language=context.language,
            color=style.color,
            bracket_deletions=style.redline == "brackets",
            stylesheet=self.renderer.stylesheet(context),
        )
        context.edition.sources.update(self.workspace.files.under("templates"))
        return Composed(path, document, context.log.findings(), set(context.edition.sources), context.place)
