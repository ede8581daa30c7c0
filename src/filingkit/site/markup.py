"""Blocks as the site shows them: with links to rules, meanings on defined terms, and a link to each rule and clause."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import replace
from html import escape

from markupsafe import Markup

from filingkit.document.definitions import use_of
from filingkit.document.tree import Block, Blocks, Division, Inline, Paragraph, Text, line_of, map_paragraphs
from filingkit.writers.html import HtmlWriter, tag

Meanings = Mapping[str, tuple[str, str]]
"""By term: the address of its definition, and its words."""

_TERM = "term:"
_LONGEST_MEANING = 320


def with_terms(blocks: Blocks, meanings: Meanings) -> Blocks:
    """Marks each term where a rule first uses it. Marking every use would leave little else on the page."""
    if not meanings:
        return blocks
    terms = sorted(meanings, key=len, reverse=True)
    pattern = re.compile("|".join(f"({use_of(term)})" for term in terms))
    seen: set[str] = set()

    def split_at_terms(run: Inline) -> Iterator[Inline]:
        if not isinstance(run, Text) or run.link or run.styles:
            yield run
            return
        position = 0
        for match in pattern.finditer(run.text):
            term = terms[(match.lastindex or 1) - 1]
            if term not in seen:
                seen.add(term)
                yield replace(run, text=run.text[position : match.start()])
                yield replace(run, text=match[0], link=_TERM + term)
                position = match.end()
        yield replace(run, text=run.text[position:])

    def change(paragraph: Paragraph) -> Paragraph:
        if paragraph.level:
            seen.clear()
        if paragraph.level or paragraph.role or line_of(paragraph) in meanings:
            return paragraph
        return replace(paragraph, content=tuple(part for run in paragraph.content for part in split_at_terms(run)))

    return map_paragraphs(blocks, change)


def without_anchors(blocks: Blocks) -> Blocks:
    """For text that stands on a page more than once, or beside other versions of itself."""
    return map_paragraphs(blocks, lambda paragraph: replace(paragraph, anchor=""))


class SiteWriter(HtmlWriter):
    def __init__(
        self,
        bracket_deletions: bool = False,
        meanings: Meanings | None = None,
        histories: Mapping[str, str] | None = None,
    ) -> None:
        """`histories` gives the address of a rule's history, by the rule's anchor."""
        super().__init__(False, bracket_deletions)
        self.meanings, self.histories = meanings or {}, histories or {}

    def markup(self, blocks: Blocks) -> Markup:
        return Markup(self.body(blocks))

    def label(self, paragraph: Paragraph) -> str:
        label = super().label(paragraph)
        return tag("a", label, "self", href=f"#{paragraph.anchor}") if label and paragraph.anchor else label

    def paragraph(self, paragraph: Paragraph) -> str:
        html = super().paragraph(paragraph)
        if paragraph.level and paragraph.anchor in self.histories:
            link = tag(
                "a", "History", href=self.histories[paragraph.anchor], aria_label=f"History of {line_of(paragraph)}"
            )
            html += tag("p", link, "history-link", data_pagefind_ignore="all")
        return html

    def inline(self, inline: Inline) -> str:
        if not isinstance(inline, Text) or not (inline.link or "").startswith(_TERM):
            return super().inline(inline)
        address, meaning = self.meanings[(inline.link or "").removeprefix(_TERM)]
        meaning = meaning if len(meaning) <= _LONGEST_MEANING else meaning[:_LONGEST_MEANING].rpartition(" ")[0] + "…"
        return tag("a", escape(inline.text), "term", href=address, title=meaning)


def below(blocks: Blocks, level: int) -> Blocks:
    """With its headings moved to lie under the page's own, and no level skipped, as screen readers expect."""
    above: list[int] = []

    def change(paragraph: Paragraph) -> Paragraph:
        if not paragraph.level:
            return paragraph
        above[:] = [*(higher for higher in above if higher < paragraph.level), paragraph.level]
        return replace(paragraph, level=min(6, level + len(above) - 1))

    return map_paragraphs(blocks, change)


def without_letterhead(blocks: Blocks) -> Blocks:
    """The site has the exchange's name on every page already."""
    kept: list[Block] = []
    for block in blocks:
        if not isinstance(block, Division):
            kept.append(block)
        elif block.role == "letter":
            kept.append(replace(block, blocks=without_letterhead(block.blocks)))
        elif block.role != "letterhead":
            kept.append(block)
    return tuple(kept)
