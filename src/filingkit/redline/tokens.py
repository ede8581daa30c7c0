"""Takes text or blocks, and gives what a redline compares: tokens, and keys that are equal when the wording is.

A key leaves out what a redline does not show: emphasis, spacing, the shape of quotation marks, and origins. Its parts
are set apart by "\\0", which no document can hold.

>>> TOKEN.findall("Under 40.6(a)(7), pay $1,250.00 by 16:30.")
['Under', '40.6(a)(7)', ',', 'pay', '$1,250.00', 'by', '16:30', '.']
>>> text_key("The  “Lot”") == text_key('The "Lot"')
True
"""

import re
from collections.abc import Iterable

from filingkit.document.tree import Block, Footnote, Inline, Paragraph, Row, Table, Text, known_of, text_of

OBJECT = "\ufffc"
"""Stands in the text for a footnote's call, a picture or a paragraph break."""

HEADING_PREFIX = "\0# "
"""Starts the key of a heading."""

TOKEN = re.compile(
    r"""
      [a-z]+(?=[ ])                             # a plain word: most are, and this finds them soonest
    |                                           # any other word, or a figure with all its parts:
      (?: (?<![\w)]) [-−+] (?=[$€£¥.]?\d) )?    #   the sign of -5
      (?: [A-Z]{0,3} [$€£¥₩] )?                 #   the currency of US$5
      (?: (?<![\w.]) \. (?=\d) )?               #   the point of .25
      \w+
      (?: (?: [.'&-]                            #   40.6, isn't, S&P, E-mini
            | (?<=\d) [,:/] (?=\d)              #   1,250, 16:30, 1/32
          ) \w+ )*
      (?: \( \w{1,5} \) )*                      #   the labels of 40.6(a)(7)
      %?
    | (?: \( \w{1,6} \) )+                      # labels alone: (a)(7)
    | \S                                        # punctuation
    """,
    re.VERBOSE,
)
_WORD = re.compile(r"\w+(?:[.,]\d+)*")
_PLAIN_FORMS = {"“": '"', "”": '"', "„": '"', "‘": "'", "’": "'", "‑": "-"}
_LOOK_ALIKES = re.compile(f"[{''.join(_PLAIN_FORMS)}]")


def level_quotes(text: str) -> str:
    """Makes curly quotation marks straight. Every character stays at its offset."""
    if text.isascii():
        return text
    return _LOOK_ALIKES.sub(lambda match: _PLAIN_FORMS[match[0]], text)


def text_key(text: str) -> str:
    """Gives the same string for two texts that differ only in spacing and quotation marks."""
    return " ".join(level_quotes(text).split())


def block_key(block: Block) -> str:
    """Gives the same string for two blocks whose wording is the same, a paragraph's own label aside."""
    if isinstance(block, Paragraph):
        key = text_key("".join(map(_inline_text, block.content)))
        return HEADING_PREFIX + key if block.level else key
    if isinstance(block, Table):
        return known_of(block, "key", _table_key)
    return f"\0: {block.role} {blocks_key(block.blocks)}"


def blocks_key(blocks: Iterable[Block]) -> str:
    """Gives the same string for two runs of blocks whose wording and labels are the same."""
    keys = []
    for block in blocks:
        if isinstance(block, Paragraph) and block.label:
            keys.append(f"{text_of(block.label)}\0 {block_key(block)}")
        else:
            keys.append(block_key(block))
    return " \0¶ ".join(keys)


def words(key: str) -> list[str]:
    """Gives a key's words and figures in lower case, for judging how alike two keys are."""
    return _WORD.findall(key.casefold())


def _inline_text(inline: Inline) -> str:
    if isinstance(inline, Text):
        return inline.text
    if isinstance(inline, Footnote):
        return f"{OBJECT} {blocks_key(inline.blocks)} {OBJECT}"
    return f"{OBJECT} {hash(inline.data)} {OBJECT}"


def _table_key(table: Table) -> str:
    return "\0| " + " \0\n ".join(known_of(row, "key", _row_key) for row in table.rows)


def _row_key(row: Row) -> str:
    return " \0| ".join(blocks_key(cell.blocks) for cell in row.cells)
