"""Writes blocks as Markdown that reads back as the same wording, and holds nothing that Jinja would run."""

import re
from collections.abc import Iterable, Iterator

from filingkit.document.grid import width_of
from filingkit.document.labels import BULLET, split_label
from filingkit.document.tree import Block, Cell, Division, Footnote, Paragraph, Table, Text, paragraphs, text_of
from filingkit.writers.html import header_rows

_EMPHASIS = {"bold": "**", "italic": "*"}
_TAGS = {"superscript": "sup", "subscript": "sub"}
_MAY_STAND_BEFORE_EMPHASIS = ' ("“'
_MAY_STAND_AFTER_EMPHASIS = ' .,;:)"”'
_STARTS_A_BLOCK = tuple("-+=:#~")
_NEEDS_ESCAPE = re.compile(
    r"""
      [\\`*_\[\]<>|^]    # Markdown's own punctuation
    | &(?=\#?\w+;)       # &amp; would be read as an entity
    | (?<=\{)[{%\#]      # {{ or {% would be run by Jinja
    | \{$                # so would a last { with what the next run starts with
    | \#$                # a last # would close a heading
    """,
    re.VERBOSE,
)
_PUNCTUATION = re.compile(r"[^\w\s\\]")


def markdown_of(blocks: Iterable[Block]) -> str:
    """Returns the blocks as Markdown, with their footnotes at the end. Pictures are left out."""
    writer = _Writer()
    pieces = list(writer.blocks(blocks))
    for number, text in enumerate(writer.footnotes, 1):
        pieces.append(f"[^{number}]: {text}")
    return "\n\n".join(pieces) + "\n"


class _Writer:
    def __init__(self) -> None:
        self.footnotes: list[str] = []

    def blocks(self, blocks: Iterable[Block]) -> Iterator[str]:
        for block in blocks:
            if isinstance(block, Division):
                yield from self.blocks(block.blocks)
            elif isinstance(block, Table):
                yield self._table(block)
            elif block.level:
                yield f"{'#' * block.level} {self.paragraph(block)}"
            else:
                yield self.paragraph(block)

    def paragraph(self, paragraph: Paragraph) -> str:
        label = text_of(paragraph.label)
        text = self._content(paragraph)
        if label == BULLET:
            label = "-"
        if not label and not paragraph.level and _starts_like_markup(text):
            text = _PUNCTUATION.sub(_escaped, text, count=1)
        return f"{label} {text}".strip()

    def _table(self, table: Table) -> str:
        lines = []
        for row in table.rows:
            cells = " | ".join(self._cell(cell) for cell in row.cells)
            lines.append(f"| {cells} |")
        width = width_of(table.rows)
        heads = header_rows(table.rows)
        # A pipe table must have a header, even an empty one.
        header = lines[:heads] or ["|" + " |" * width]
        return "\n".join([*header, "|" + "---|" * width, *lines[heads:]])

    def _cell(self, cell: Cell) -> str:
        """Returns the cell and those it spans: "^^" continues the cell above, and "<<" the cell to the left."""
        # In a cell, <br> parts paragraphs.
        lines = [self.paragraph(line).replace("<br>", " ") for line in paragraphs(cell.blocks, footnotes=False)]
        text = "^^" if cell.continues else "<br>".join(lines)
        return text + " | <<" * (cell.colspan - 1)

    def _content(self, paragraph: Paragraph) -> str:
        runs = paragraph.content
        pieces = []
        for index, run in enumerate(runs):
            if isinstance(run, Footnote):
                pieces.append(self._footnote_call(run))
            elif isinstance(run, Text):
                before, after = text_of(runs[:index])[-1:], text_of(runs[index + 1 :])[:1]
                pieces.append(_styled(run, before, after, in_heading=paragraph.level > 0))
        return "".join(pieces)

    def _footnote_call(self, note: Footnote) -> str:
        lines = [_Writer().paragraph(paragraph) for paragraph in paragraphs(note.blocks)]
        self.footnotes.append("\n\n    ".join(lines))
        return f"[^{len(self.footnotes)}]"


def _starts_like_markup(text: str) -> bool:
    """Whether the start of a plain paragraph would be read as a clause's label, a list, a heading or a fence."""
    label, _ = split_label(text)
    return (bool(label) and " " in text) or text.startswith(_STARTS_A_BLOCK)


def _escaped(match: re.Match[str]) -> str:
    return "\\" + match[0]


def _styled(run: Text, before: str, after: str, in_heading: bool) -> str:
    """Returns the run as Markdown. `before` and `after` are the characters beside it, if there are any."""
    text = _NEEDS_ESCAPE.sub(_escaped, run.text).replace("\n", "<br>")
    words = text.strip()
    if not words:
        return text
    leading_space, _, trailing_space = text.partition(words)

    # Asterisks only mark emphasis at a word's edge. Emphasis is not wording, so elsewhere it is dropped.
    starts_word = leading_space or before in _MAY_STAND_BEFORE_EMPHASIS
    ends_word = trailing_space or after in _MAY_STAND_AFTER_EMPHASIS
    if starts_word and ends_word and not in_heading:
        for style, asterisks in _EMPHASIS.items():
            if style in run.styles:
                words = asterisks + words + asterisks
    for style, tag in _TAGS.items():
        if style in run.styles:
            words = f"<{tag}>{words}</{tag}>"
    return leading_space + words + trailing_space
