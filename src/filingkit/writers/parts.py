"""Cuts a long rulebook or chapter into parts that can be laid out, and cached, each by itself."""

import re
import zlib
from collections.abc import Iterator
from dataclasses import replace
from itertools import groupby

from filingkit.document.tree import Block, Blocks, Division, Document, Footnote, Paragraph, line_of, paragraphs
from filingkit.templating.built_in import built_in_templates

_LONG = 40
"""Pages. A shorter document is laid out whole."""
_FEWEST, _MOST = 6, 20
_PARAGRAPHS_TO_A_PAGE = 15


def parts_of(document: Document) -> list[Document]:
    """Just the document, if it is short, or if it may number its pages in its own way, which joining would undo."""
    house = document.stylesheet.removeprefix(built_in_templates()["style.css"])
    own_pages = house == document.stylesheet or re.search(r"counters?\(|@page|@import", house, re.IGNORECASE)
    if (
        document.kind not in ("chapter", "rulebook")
        or own_pages
        or document.pdf_variant
        or _pages(document.blocks) < _LONG
    ):
        return [document]
    if document.kind == "chapter":
        first, *others = _chapter_parts(document, document.blocks, document.header)
        return [replace(first, continues=False), *others]
    parts: list[Document] = []
    for chapters, run in groupby(document.blocks, lambda block: _is(block, "chapter")):
        if chapters:
            parts += (
                part
                for each in run
                if isinstance(each, Division)
                for part in _chapter_parts(document, each.blocks, each.title)
            )
        else:
            parts.append(replace(document, blocks=tuple(run), is_part=True, continues=bool(parts)))
    return parts


def _is(block: Block, role: str) -> bool:
    return isinstance(block, Division) and block.role == role


def _pages(blocks: Blocks) -> float:
    """Roughly."""
    inner = sum(_pages(block.blocks) for block in blocks if isinstance(block, Division))
    return inner + sum(
        1 if _is(block, "page") else isinstance(block, Paragraph) / _PARAGRAPHS_TO_A_PAGE for block in blocks
    )


def _chapter_parts(document: Document, blocks: Blocks, title: str) -> Iterator[Document]:
    """Cuts only where a page must break anyway. The heading there decides, so a new contract moves few other cuts."""
    starts, pages = [0], 0
    for index, block in enumerate(blocks[:-1]):
        if _is(block, "page"):
            heading, pages = blocks[index + 1], pages + 1
            chosen = (
                isinstance(heading, Paragraph) and zlib.crc32(line_of(heading).lstrip("0123456789").encode()) % 8 == 0
            )
            # The opening has the chapter's contents and history, which change more often than its other pages.
            ends_opening = starts == [0] and index > 0
            if ends_opening or (chosen and pages >= _FEWEST) or pages >= _MOST:
                starts, pages = [*starts, index], 0
    footnotes = 0
    for start, end in zip(starts, [*starts[1:], len(blocks)], strict=True):
        own = blocks[start:end]
        yield replace(
            document,
            title="",
            blocks=own,
            kind="chapter",
            header=title,
            is_part=True,
            continues=True,
            footnotes_before=footnotes,
        )
        footnotes += sum(isinstance(run, Footnote) for each in paragraphs(own, generated=False) for run in each.content)
