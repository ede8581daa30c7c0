"""Takes blocks, and gives the terms that they define: where, and what each is said to mean.

>>> from filingkit.document.tree import plain
>>> text = plain('"Lot" means one contract on Example Exchange (the "Exchange").')
>>> [definition.term for definition in definitions((text,))]
['Lot', 'Exchange']
"""

import re
from collections.abc import Iterator
from typing import NamedTuple

from filingkit.document.tree import Blocks, Paragraph, Table, Text, flattened, paragraphs, text_of, wording

_QUOTATION_MARKS = '"“”'
_QUOTED_TERM = r"[\"“]([A-Z][^\"“”]{0,60}?)[,.]?[\"”]"
_DEFINES = re.compile(
    rf"""
      \( (?:[a-z, ]*[ ])? {_QUOTED_TERM} \)             # (the "Exchange") or (each, a "Lot")
    | {_QUOTED_TERM} [ ] (?:means|shall[ ]mean) \b      # "Lot" means
    """,
    re.VERBOSE,
)
_POINTS_ELSEWHERE = re.compile(r"has the meaning|(?:is|as) defined in|see Rule", re.IGNORECASE)


class Definition(NamedTuple):
    """A defined term, the paragraph that defines it, and all the words of the definition."""

    term: str
    paragraph: Paragraph
    meaning: str


def definitions(blocks: Blocks) -> Iterator[Definition]:
    """Yields each definition, in a sentence or in a table of definitions. A contract's specification defines none."""
    for block in flattened(blocks):
        if isinstance(block, Table) and block.role == "terms":
            continue
        if isinstance(block, Table) and block.role == "definitions":
            yield from _defined_by_rows(block)
        for paragraph in paragraphs([block]):
            yield from _defined_by_words(paragraph)


def _defined_by_rows(table: Table) -> Iterator[Definition]:
    for row in table.rows:
        term_cell, meaning_cell = row.cells[0], row.cells[-1]
        term, meaning = wording(term_cell.blocks), wording(meaning_cell.blocks)
        if row.header or not term or _POINTS_ELSEWHERE.match(meaning):
            continue
        yield Definition(term.strip(_QUOTATION_MARKS), next(paragraphs(term_cell.blocks)), f"{term} {meaning}")


def _defined_by_words(paragraph: Paragraph) -> Iterator[Definition]:
    text = text_of(paragraph.content)
    terms = [match[1] or match[2] for match in _DEFINES.finditer(text)]
    # A bold term is defined if it is in quotation marks, or opens the paragraph with "means".
    for run in paragraph.content:
        if not isinstance(run, Text) or "bold" not in run.styles:
            continue
        term = run.text.strip(_QUOTATION_MARKS)
        escaped = re.escape(term)
        if term not in terms and re.search(rf"[\"“]{escaped}[\"”]|^{escaped} means\b", text):
            terms.append(term)
    for term in terms:
        yield Definition(term, paragraph, text)


def use_of(term: str) -> str:
    """Gives a pattern for the term, singular or plural, outside quotation marks.

    >>> re.findall(use_of("Party"), 'Each Party, or both Parties, but not "Party"')
    ['Party', 'Parties']
    """
    stem = re.sub(r"(?:ies|y|s)$", "", term)
    return rf"(?<![\"“\w]){re.escape(stem)}(?:ys?|ies|e?s)?\b(?![\"”])"
