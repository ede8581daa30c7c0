"""Writes a redline's changed paragraphs as lines of text, marked as git marks words: [-struck-]{+added+}."""

from collections.abc import Iterable, Iterator
from itertools import groupby

from filingkit.document.tree import (
    Block,
    Division,
    Footnote,
    Inline,
    Mark,
    Paragraph,
    Table,
    Text,
    paragraphs,
    wording,
)
from filingkit.redline import has_marks

_INDENT = "  "


def marked_lines(blocks: Iterable[Block]) -> Iterator[str]:
    """Yields a line for each changed paragraph or table row, indented under a line for its heading."""
    unprinted_heading = None
    for block in blocks:
        if isinstance(block, Paragraph) and block.level:
            unprinted_heading = block
        if not has_marks([block]):
            continue
        if unprinted_heading and unprinted_heading is not block:
            yield _line(unprinted_heading)
        unprinted_heading = None
        yield from _changed_lines(block)


def _changed_lines(block: Block) -> Iterator[str]:
    if isinstance(block, Division):
        yield from marked_lines(block.blocks)
    elif isinstance(block, Table):
        for row in block.rows:
            if has_marks([row]):
                yield _INDENT + " | ".join(_as_one_line(cell.blocks) for cell in row.cells)
    elif block.level:
        yield _line(block)
    else:
        yield _INDENT + _line(block)


def _as_one_line(blocks: Iterable[Block]) -> str:
    return " ".join(map(_line, paragraphs(blocks, footnotes=False)))


def _line(paragraph: Paragraph) -> str:
    return f"{_inlines(paragraph.label)} {_inlines(paragraph.content)}".strip()


def _inlines(inlines: Iterable[Inline]) -> str:
    pieces = []
    for mark, run in groupby(inlines, lambda inline: inline.mark):
        text = "".join(map(_inline, run)).replace("\n", " ")
        pieces.append(_marked(text, mark))
    return "".join(pieces)


def _marked(text: str, mark: Mark | None) -> str:
    if mark is None:
        return text
    if mark.adds:
        return "{+" + text + "+}"
    return "[-" + text + "-]"


def _inline(inline: Inline) -> str:
    if isinstance(inline, Text):
        return inline.text
    if isinstance(inline, Footnote):
        return _footnote(inline)
    return f"({inline.alt or 'picture'})"


def _footnote(note: Footnote) -> str:
    """Returns the note's words, or nothing if they have not changed."""
    if not has_marks(note.blocks):
        return ""
    # A note that is added or struck whole already stands inside its marks.
    text = wording(note.blocks) if note.mark else _as_one_line(note.blocks)
    return f" (footnote: {text})"
