"""A passage of text, as a check sees it: a chapter, or some of a filing's own words."""

import re
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import takewhile

from filingkit.document.clauses import labels_of
from filingkit.document.tree import (
    Blocks,
    Paragraph,
    Table,
    flattened,
    known_of,
    paragraphs,
    row_wording,
    table_wording,
    text_of,
)
from filingkit.findings import Finding, InputError, Place
from filingkit.redline.tokens import text_key
from filingkit.workspace.files import Files

_WORTH_READING = re.compile(
    r"""
      Rule                  # a citation
    | [a-z] \ \( [$€£\d]    # ten (10)
    """,
    re.VERBOSE,
)


@dataclass(eq=False)
class Passage:
    files: Files
    blocks: Blocks
    start: Place
    is_rule: bool = True
    is_standing_table: bool = False

    @cached_property
    def paragraphs(self) -> list[Paragraph]:
        """Of a generated specification, only the prose that could cite a rule or give an amount in words."""
        found: list[Paragraph] = []
        for block in flattened(self.blocks):
            if not isinstance(block, Table) or not block.generated:
                found += paragraphs([block])
            elif known_of(block, "worth reading", _is_worth_reading):
                found += [replace(paragraph, place=block.generated) for paragraph in paragraphs([block])]
        return found

    @cached_property
    def typed(self) -> Blocks:
        """Without its generated specifications."""
        return tuple(block for block in flattened(self.blocks) if not (isinstance(block, Table) and block.generated))

    @cached_property
    def headings(self) -> list[Paragraph]:
        """Those with a rule number."""
        return [paragraph for paragraph in self._numbered if paragraph.level and paragraph.label]

    @cached_property
    def anchors(self) -> dict[str, Paragraph]:
        """The first paragraph to have each rule's or clause's anchor. "(b)(i) ..." has both of its clauses'."""
        found: dict[str, Paragraph] = {}
        for paragraph in self._numbered:
            anchor = paragraph.anchor
            found.setdefault(anchor, paragraph)
            if paragraph.level:
                continue
            for label in labels_of(paragraph)[1:]:
                anchor = f"{anchor}-{label.strip('()')}"
                found.setdefault(anchor, paragraph)
        return found

    @property
    def _numbered(self) -> list[Paragraph]:
        return [paragraph for paragraph in self.paragraphs if paragraph.anchor.startswith("rule-")]

    @cached_property
    def rules(self) -> list[list[Paragraph]]:
        """Each heading with the paragraphs under it."""
        rules: list[list[Paragraph]] = []
        for block in self.blocks:
            if not isinstance(block, Paragraph):
                continue
            if block.level or not rules:
                rules.append([])
            rules[-1].append(block)
        return rules

    @cached_property
    def running_text(self) -> str:
        """Without the terms in a table of definitions, which are not uses of them."""
        terms = set()
        for block in self.blocks:
            if isinstance(block, Table) and block.role == "definitions":
                terms |= {id(term) for row in block.rows for term in row.cells[0].blocks}
        return "\n".join(text_of(paragraph.content) for paragraph in self.paragraphs if id(paragraph) not in terms)

    @cached_property
    def whole_text(self) -> str:
        """With each distinct row of its specifications too."""
        tables = [block for block in flattened(self.blocks) if isinstance(block, Table) and block.generated]
        rows = dict.fromkeys(row_wording(row) for table in tables for row in table.rows)
        return "\n".join([self.running_text, *rows])

    def was_typed(self, text: str, place: Place) -> bool:
        """Whether a figure stands in the source itself. One that a template quotes from a contract cannot go stale."""
        figure = re.search(r"[\d.,/]*\d", text) or re.search(r"\w+", text)
        without_quotes = re.sub(r"\{\{.*?\}\}", "", " ".join(self._source_lines(place)))
        return figure is not None and figure[0] in without_quotes

    def place_of(self, paragraph: Paragraph, words: str = "") -> Place:
        return self.line_holding(words, paragraph.place or self.start)

    def line_holding(self, words: str, place: Place) -> Place:
        """Returns the line that has `words`, in the paragraph that starts at `place`."""
        for number, line in enumerate(self._source_lines(place) if words else (), place.line):
            if words in line:
                return Place(place.file, number)
        return place

    def error(self, code: str, message: str, paragraph: Paragraph, words: str = "") -> Finding:
        return Finding(code, "error", message, *self.place_of(paragraph, words))

    def warning(self, code: str, message: str, paragraph: Paragraph, words: str = "") -> Finding:
        return Finding(code, "warning", message, *self.place_of(paragraph, words))

    def _source_lines(self, place: Place) -> list[str]:
        try:
            lines = self.files.text(place.file).split("\n")
        except InputError:
            return []
        return list(takewhile(str.strip, lines[place.line - 1 :]))


def _is_worth_reading(table: Table) -> bool:
    return bool(_WORTH_READING.search(table_wording(table)))


def item_key(clause: Paragraph) -> str:
    """Returns a clause's words, without the ending that its place in a list gives it."""
    return re.sub(r"[;,.]?(?: and| or)?$", "", text_key(text_of(clause.content)))
