"""What the redline counts as one word, and as the same wording."""

import re
from collections.abc import Iterable

from filingkit.document.tree import Block, Footnote, Inline, Paragraph, Row, Table, Text, known_of, text_of

OBJECT = "\ufffc"
"""Stands in the text for a footnote's call, a picture or a paragraph break."""

# A figure, with its sign, separators and any clause labels (40.6(a)(7), $1,250.00, 16:30, 1/32), is one token.
TOKEN = re.compile(
    r"[a-z]+(?= )|"  # Most are plain words, which this finds sooner.
    r"(?:(?<![\w)])[-−+](?=[$€£¥.]?\d))?(?:[A-Z]{0,3}[$€£¥₩])?(?:(?<![\w.])\.(?=\d))?"
    r"\w+(?:(?:[.'&-]|(?<=\d)[,:/](?=\d))\w+)*(?:\(\w{1,5}\))*%?"
    r"|(?:\(\w{1,6}\))+|\S"
)
_QUOTES = {"“": '"', "”": '"', "„": '"', "‘": "'", "’": "'", "‑": "-"}
_LOOK_ALIKES = re.compile(f"[{''.join(_QUOTES)}]")


def level_quotes(text: str) -> str:
    """Of the same length as `text`."""
    return text if text.isascii() else _LOOK_ALIKES.sub(lambda match: _QUOTES[match[0]], text)


def text_key(text: str) -> str:
    return " ".join(level_quotes(text).split())


def inlines_key(inlines: Iterable[Inline]) -> str:
    def piece(inline: Inline) -> str:
        if isinstance(inline, Text):
            return inline.text
        return f"{OBJECT} {blocks_key(inline.blocks) if isinstance(inline, Footnote) else hash(inline.data)} {OBJECT}"

    return text_key("".join(map(piece, inlines)))


def block_key(block: Block) -> str:
    """Equal for two blocks whose wording is the same, a paragraph's own label aside."""
    if isinstance(block, Paragraph):
        return ("\0# " if block.level else "") + inlines_key(block.content)
    if isinstance(block, Table):
        return known_of(block, "key", _table_key)
    return f"\0: {block.role} {blocks_key(block.blocks)}"


def _table_key(table: Table) -> str:
    return "\0| " + " \0\n ".join(known_of(row, "key", _row_key) for row in table.rows)


def _row_key(row: Row) -> str:
    return " \0| ".join(blocks_key(cell.blocks) for cell in row.cells)


def blocks_key(blocks: Iterable[Block]) -> str:
    return " \0¶ ".join(
        f"{text_of(each.label)}\0 {block_key(each)}" if isinstance(each, Paragraph) and each.label else block_key(each)
        for each in blocks
    )


def words(key: str) -> list[str]:
    """For judging likeness only."""
    return re.findall(r"\w+(?:[.,]\d+)*", key.casefold())
