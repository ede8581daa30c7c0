"""Cuts a long rulebook or chapter into parts that can be laid out, and cached, each by itself.

A part is a `Document` whose `is_part` is set. The package's docstring says how parts become a PDF.
"""

import zlib
from collections.abc import Iterable
from dataclasses import replace
from itertools import pairwise
from typing import TypedDict

from filingkit.document.tree import (
    Block,
    Blocks,
    Division,
    Document,
    Footnote,
    Inlines,
    Mark,
    Paragraph,
    Text,
    line_of,
    paragraphs,
)
from filingkit.writers.html import FILLER
from filingkit.writers.margins import sides_have_equal_room
from filingkit.writers.stylesheets import page_style

_LONG = 40
"""Pages. A shorter document is laid out whole."""
_PARAGRAPHS_TO_A_PAGE = 15
_FEWEST_PAGES, _MOST_PAGES = 8, 16
_ONE_HEADING_IN = 4
"""How rarely a heading is one that starts a part."""

# A page before and after each part, which is then thrown away. It takes what belongs only to the first page, or to the
# start or end of the chapter, and so the part's own pages are laid out as they would be in the middle of the whole.
_FILLER = Division(FILLER, ())


class Run(TypedDict):
    text: str
    styles: list[str]
    mark: str | None


class Heading(TypedDict):
    level: int
    anchor: str
    label: list[Run]
    content: list[Run]


class Summary(TypedDict):
    """What the rest of a rulebook needs to know of a chapter."""

    title: str
    pages: float
    """Roughly."""
    headings: list[Heading]
    anchors: list[str]


def parts_of(document: Document) -> list[Document]:
    """Returns the document's parts in order; or just the document, if it is short or cannot be cut."""
    if _pages(document.blocks) < _LONG or not can_be_cut(document):
        return [document]
    if document.kind == "chapter":
        return _lone_chapter_parts(document)
    around = parts_around(document)
    chapters = [block for block in document.blocks if isinstance(block, Division) and block.role == "chapter"]
    parts = around[0]
    for chapter, following in zip(chapters, around[1:], strict=True):
        parts += chapter_parts(chapter, document) + following
    return parts


def can_be_cut(settings: Document) -> bool:
    """Whether a document of this kind, PDF variant and stylesheet looks the same in parts as in one piece."""
    if settings.kind not in ("chapter", "rulebook") or settings.pdf_variant:
        return False
    return not page_style(settings.stylesheet).obstacle and sides_have_equal_room(settings)


def is_long(summaries: Iterable[Summary]) -> bool:
    """Whether a rulebook of these chapters is worth laying out in parts."""
    return sum(summary["pages"] for summary in summaries) >= _LONG


def chapter_parts(chapter: Division, settings: Document) -> list[Document]:
    """Returns the parts of one chapter of a rulebook."""
    runs = _cut(chapter.blocks)
    # Only the margins show the title and the header. Without them, a chapter's own PDF can use the same parts.
    shared = replace(settings, kind="rulebook", title="", header="", is_part=True)
    parts = []
    footnotes = 0
    for number, run in enumerate(runs):
        is_first, is_last = number == 0, number == len(runs) - 1
        inside = _with_fillers(run, before=not is_first, after=not is_last)
        blocks = _with_fillers((replace(chapter, blocks=inside),), before=is_first, after=is_last)
        parts.append(replace(shared, blocks=blocks, continues=not is_first, footnotes_before=footnotes))
        footnotes += _count_footnotes(run)
    return parts


def parts_around(rulebook: Document) -> list[list[Document]]:
    """Returns the parts, one or none, that stand before each chapter and after the last: the cover and contents."""
    runs: list[list[Block]] = [[]]
    for block in rulebook.blocks:
        if _has_role(block, "chapter"):
            runs.append([])
        else:
            runs[-1].append(block)
    around: list[list[Document]] = []
    for run in runs:
        blocks = _with_fillers(tuple(run), before=bool(around), after=True)
        around.append([replace(rulebook, blocks=blocks, is_part=True)] if run else [])
    return around


def summary_of(chapter: Division) -> Summary:
    """Returns what `outline_of` and `is_long` need, in lists, dictionaries, text and numbers."""
    headings = [
        Heading(level=heading.level, anchor=heading.anchor, label=_runs(heading.label), content=_runs(heading.content))
        for heading in paragraphs(chapter.blocks, footnotes=False, generated=False)
        if heading.level
    ]
    anchors = [paragraph.anchor for paragraph in paragraphs(chapter.blocks, generated=False) if paragraph.anchor]
    return Summary(title=chapter.title, pages=_pages(chapter.blocks), headings=headings, anchors=anchors)


def outline_of(summary: Summary) -> Division:
    """Returns the chapter with only its headings, which is all that a contents list reads."""
    headings = tuple(
        Paragraph(
            _inlines(heading["content"]), _inlines(heading["label"]), level=heading["level"], anchor=heading["anchor"]
        )
        for heading in summary["headings"]
    )
    return Division("chapter", headings, summary["title"])


def _runs(inlines: Inlines) -> list[Run]:
    texts = [inline for inline in inlines if isinstance(inline, Text)]
    return [Run(text=run.text, styles=sorted(run.styles), mark=run.mark.value if run.mark else None) for run in texts]


def _inlines(runs: list[Run]) -> Inlines:
    return tuple(
        Text(run["text"], frozenset(run["styles"]), mark=Mark(run["mark"]) if run["mark"] else None) for run in runs
    )


def _lone_chapter_parts(document: Document) -> list[Document]:
    """Returns the parts of a chapter's own PDF: where the style allows, all but the first are the rulebook's too."""
    runs = _cut(document.blocks)
    parts = []
    footnotes = 0
    for number, run in enumerate(runs):
        blocks = _with_fillers(run, before=number > 0, after=number < len(runs) - 1)
        parts.append(replace(document, blocks=blocks, is_part=True, continues=number > 0, footnotes_before=footnotes))
        footnotes += _count_footnotes(run)
    if page_style(document.stylesheet).styles_rulebook_apart:
        return parts
    return [parts[0], *chapter_parts(Division("chapter", document.blocks, document.header), document)[1:]]


def _with_fillers(blocks: Blocks, before: bool, after: bool) -> Blocks:
    return (_FILLER,) * before + blocks + (_FILLER,) * after


def _cut(blocks: Blocks) -> list[Blocks]:
    """Cuts only where a page must break anyway. The heading there decides, so a new contract moves few other cuts."""
    starts = [0]
    pages = 0
    for index, (block, following) in enumerate(pairwise(blocks)):
        if index == 0 or not _has_role(block, "page"):
            continue
        pages += 1
        # The opening has the chapter's contents and history, which change more often than its other pages.
        ends_opening = len(starts) == 1
        if ends_opening or pages >= _MOST_PAGES or (pages >= _FEWEST_PAGES and _starts_part(following)):
            starts.append(index)
            pages = 0
    return [blocks[start:end] for start, end in pairwise([*starts, len(blocks)])]


def _starts_part(block: Block) -> bool:
    if not isinstance(block, Paragraph):
        return False
    # Without its number, which changes when a rule is put in before it.
    words = line_of(block).lstrip("0123456789")
    return zlib.crc32(words.encode()) % _ONE_HEADING_IN == 0


def _has_role(block: Block, role: str) -> bool:
    return isinstance(block, Division) and block.role == role


def _count_footnotes(blocks: Blocks) -> int:
    count = 0
    for paragraph in paragraphs(blocks, generated=False):
        count += sum(isinstance(run, Footnote) for run in paragraph.content)
    return count


def _pages(blocks: Blocks) -> float:
    """Estimates how many pages the blocks fill."""
    pages = 0.0
    for block in blocks:
        if isinstance(block, Paragraph):
            pages += 1 / _PARAGRAPHS_TO_A_PAGE
        elif isinstance(block, Division):
            pages += (block.role == "page") + _pages(block.blocks)
    return pages
