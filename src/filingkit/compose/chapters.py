"""A chapter's text in an edition, and the history of how it came to be so."""

import hashlib
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property
from typing import Any

from filingkit.compose.context import RenderContext
from filingkit.document.clauses import nested
from filingkit.document.tree import Blocks
from filingkit.findings import Finding
from filingkit.redline import compare
from filingkit.redline.tokens import blocks_key
from filingkit.templating.renderer import Renderer
from filingkit.workspace.filings import FilingSource
from filingkit.workspace.rule_text import FrontMatter
from filingkit.workspace.rulebook import Chapter
from filingkit.workspace.workspace import Edition


@dataclass(frozen=True, eq=False)
class ChapterText:
    front: FrontMatter | None
    """None if the chapter is not in force."""
    blocks: Blocks
    findings: list[Finding]
    edition: Edition
    """Knows what the text rests on."""

    @property
    def is_standing_table(self) -> bool:
        return self.front is not None and self.front.kind == "table"

    def differs_from(self, other: "ChapterText") -> bool:
        if self is other:
            return False
        titles = [text.front and (text.front.number, text.front.title, text.front.heading) for text in (self, other)]
        return titles[0] != titles[1] or self._wording != other._wording

    @cached_property
    def _wording(self) -> bytes:
        return hashlib.sha256(blocks_key(self.blocks).encode()).digest()

    def count_in(self, context: RenderContext) -> None:
        """Makes what this text rests on, and its mistakes, those of the document being composed."""
        context.log.extend(self.findings)
        context.edition.sources.update(self.edition.sources)
        context.edition.consulted.update(self.edition.consulted)


@dataclass(frozen=True)
class Revision:
    entry: FilingSource
    before: ChapterText
    after: ChapterText


class Chapters:
    """Renders a chapter again only where the filings that it consulted differ."""

    def __init__(self, renderer: Renderer) -> None:
        self.renderer = renderer
        self._rendered: dict[Chapter, dict[frozenset[str], dict[frozenset[str], ChapterText]]] = {}
        self.changes: dict[tuple[object, ...], Any] = {}
        self._redlines: dict[tuple[ChapterText, ChapterText], Blocks] = {}

    def text(self, chapter: Chapter, edition: Edition) -> ChapterText:
        known = self._rendered.setdefault(chapter, {})
        for consulted, texts in known.items():
            if text := texts.get(consulted & edition.applied):
                return text
        text = self._render(chapter, edition.afresh())
        consulted = frozenset(text.edition.consulted)
        known.setdefault(consulted, {})[consulted & edition.applied] = text
        return text

    def findings(self) -> list[Finding]:
        """Of every text rendered so far."""
        texts = (text for known in self._rendered.values() for each in known.values() for text in each.values())
        return [finding for text in texts for finding in text.findings]

    def redline(self, old: ChapterText, new: ChapterText) -> Blocks:
        if (old, new) not in self._redlines:
            self._redlines[old, new] = compare(old.blocks, new.blocks)
        return self._redlines[old, new]

    def history(self, chapter: Chapter, edition: Edition) -> list[Revision]:
        """The filings of `edition` that changed the chapter, oldest first."""
        revisions = []
        applied, after = edition.applied, self.text(chapter, edition)
        entries = edition.workspace.entries
        while remaining := applied & after.edition.consulted:
            entry = max((entries[id] for id in remaining), key=lambda each: each.order)
            applied = frozenset(id for id in applied if entries[id].order < entry.order)
            before = self.text(chapter, edition.at(applied))
            revisions += [Revision(entry, before, after)] if after.differs_from(before) else []
            after = before
        return revisions[::-1]

    def as_of(self, chapter: Chapter, context: RenderContext) -> date | None:
        """The date in a standing table's title."""
        front = self.text(chapter, context.edition).front
        if not front or not front.as_of:
            return None
        last = self.history(chapter, context.edition)[-1:]
        context.edition.sources.update(revision.entry.file for revision in last)
        return max([front.as_of, *(revision.entry.filing.effective for revision in last)])

    def _render(self, chapter: Chapter, edition: Edition) -> ChapterText:
        texts = [edition.text(each) for each in chapter.files]
        context = RenderContext(self.renderer, edition, chapter.exchange, chapter.files[0].original.node.place)
        parts = [replace(context, place=text.node.place).lines(text.lines) for text in texts if text]
        blocks = parts[0] if len(parts) == 1 else nested([block for part in parts for block in part])
        front = (texts[0] or chapter.files[0].original).front if parts else None
        return ChapterText(front, blocks, context.log.findings(), edition)
