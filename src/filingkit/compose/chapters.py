"""A chapter's text in an edition, and the history of how it came to be so."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from datetime import date
from functools import partial
from typing import Any, TypeVar

from filingkit.compose.context import RenderContext
from filingkit.document.clauses import nested
from filingkit.document.tree import Blocks
from filingkit.findings import Finding
from filingkit.incremental.cache import short_digest
from filingkit.redline import compare
from filingkit.redline.tokens import blocks_key
from filingkit.templating.renderer import Renderer
from filingkit.workspace.filings import FilingSource
from filingkit.workspace.rule_text import FrontMatter
from filingkit.workspace.rulebook import Chapter
from filingkit.workspace.workspace import Edition

T = TypeVar("T")


@dataclass(frozen=True)
class _Rendered:
    blocks: Blocks
    findings: list[Finding]


@dataclass(frozen=True)
class _Summary:
    """What is kept of a text between commands: enough to tell, without rendering it, whether a filing changes it."""

    wording: str
    """A digest."""
    findings: list[Finding]


@dataclass(frozen=True)
class ChapterText:
    """One version of a chapter, shared by all the editions that have it. It is rendered only if it must be."""

    chapter: Chapter
    edition: Edition
    """With only the filings that bear on it."""
    unit: str
    """The key of the work of rendering it, which also names the version."""
    renderer: Renderer

    @property
    def front(self) -> FrontMatter | None:
        """None if the chapter is not in force."""
        if not any(map(self.edition.has, self.chapter.files)):
            return None
        head = self.chapter.files[0]
        return (self.edition.text(head) or head.original).front

    @property
    def is_standing_table(self) -> bool:
        front = self.front
        return front is not None and front.kind == "table"

    @property
    def blocks(self) -> Blocks:
        return self._rendered().blocks

    @property
    def findings(self) -> list[Finding]:
        with self.edition.workspace.work.indirectly():
            return self._summary().findings

    @property
    def subjects(self) -> frozenset[str]:
        """The files of the rulebook and the contracts that it is made from."""
        return self.edition.workspace.subjects_read(self.unit)

    def differs_from(self, other: "ChapterText") -> bool:
        if self.unit == other.unit:
            return False
        with self.edition.workspace.work.indirectly():
            return self._summary().wording != other._summary().wording

    def count_in(self, context: RenderContext) -> None:
        """Makes what this text rests on, and its mistakes, those of the document being composed."""
        context.log.extend(self._summary().findings)

    def remember(self, what: str, compute: Callable[[], T], stored_as: Any = None) -> T:
        """Returns something that is worked out from this version."""
        return self.edition.workspace.work.remember(f"{what} of {self.unit}", compute, stored_as)

    def _rendered(self) -> _Rendered:
        return self.edition.workspace.work.remember(
            self.unit, partial(_render, self.renderer, self.chapter, self.edition)
        )

    def _summary(self) -> _Summary:
        def summarize() -> _Summary:
            rendered, front = self._rendered(), self.front
            titles = front and (front.number, front.title, front.heading)
            return _Summary(short_digest(repr(titles), blocks_key(rendered.blocks)), rendered.findings)

        return self.remember("summary", summarize, _Summary)


def _render(renderer: Renderer, chapter: Chapter, edition: Edition) -> _Rendered:
    context = RenderContext(renderer, edition, chapter.exchange, chapter.place)
    parts = []
    for rule_file in chapter.files:
        if text := edition.text(rule_file):
            parts.append(replace(context, place=text.node.place).lines(text.lines))
    blocks = parts[0] if len(parts) == 1 else nested([block for part in parts for block in part])
    return _Rendered(blocks, context.log.findings())


@dataclass(frozen=True)
class Revision:
    entry: FilingSource
    before: ChapterText
    after: ChapterText


class Chapters:
    def __init__(self, renderer: Renderer) -> None:
        self.renderer = renderer

    def text(self, chapter: Chapter, edition: Edition) -> ChapterText:
        files = [rule_file.name for rule_file in chapter.files]
        unit, narrowed = edition.narrowed(f"chapter {chapter.key}", files, partial(_render, self.renderer, chapter))
        return ChapterText(chapter, narrowed, unit, self.renderer)

    def redline(self, old: ChapterText, new: ChapterText) -> Blocks:
        return new.remember(f"redline against {old.unit}", lambda: compare(old.blocks, new.blocks))

    def history(self, chapter: Chapter, edition: Edition) -> list[Revision]:
        """Returns what the filings of `edition` did to the chapter, oldest first."""
        return list(self._latest_first(chapter, edition))[::-1]

    def _latest_first(self, chapter: Chapter, edition: Edition) -> Iterator[Revision]:
        after = self.text(chapter, edition)
        remaining = edition
        while entries := remaining.filings_touching(after.subjects):
            remaining = edition.short_of(entries[-1])
            before = self.text(chapter, remaining)
            if after.differs_from(before):
                yield Revision(entries[-1], before, after)
            after = before

    def as_of(self, chapter: Chapter, edition: Edition) -> date | None:
        """Returns the date in a standing table's title."""
        front = self.text(chapter, edition).front
        if not front or not front.as_of:
            return None
        last = next(self._latest_first(chapter, edition), None)
        if last is None:
            return front.as_of
        edition.workspace.rest_on(last.entry.file)
        return max(front.as_of, last.entry.filing.effective)
