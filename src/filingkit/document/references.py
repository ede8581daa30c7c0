"""Cross-references and tables of contents, once a document's blocks are all together."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace

from filingkit.document.clauses import slug
from filingkit.document.tree import (
    Block,
    Blocks,
    Division,
    Inline,
    Mark,
    Paragraph,
    Text,
    map_paragraphs,
    paragraphs,
    text_of,
)

_NUMBER = r"((?:[A-Z]{0,4}\d+[A-Z]?|[A-Z]{1,4}(?=\.\d))(?:\.[0-9A-Z]+\b)*)((?:\([0-9A-Za-z]{1,6}\))*)"
_CITATION = re.compile(rf"\bRules?[  ]{_NUMBER}")
_NEXT_IN_SERIES = re.compile(rf"(?:,|,? (?:and|or|to|through)) {_NUMBER}")
_REMOVED = (Mark.DELETED, Mark.MOVED_AWAY)


@dataclass(frozen=True)
class Citation:
    start: int
    end: int
    number: str
    clauses: tuple[str, ...]

    @property
    def anchors(self) -> list[str]:
        """From the clause cited out to its rule."""
        rule = f"rule-{slug(self.number)}"
        return ["-".join([rule, *self.clauses[:depth]]) for depth in range(len(self.clauses), -1, -1)]


def cited_as(number: str, clauses: Iterable[str]) -> str:
    return number + "".join(f"({each})" for each in clauses)


def citations(text: str) -> Iterator[Citation]:
    """Rule 6.25(b); Rules 7.01, 7.02 and 7.10."""
    for first in _CITATION.finditer(text):
        match: re.Match[str] | None = first
        while match and match[1].count(".") == first[1].count("."):
            start = match.start() if match is first else match.start(1)
            yield Citation(start, match.end(), match[1], tuple(re.findall(r"\w+", match[2])))
            match = _NEXT_IN_SERIES.match(text, match.end()) if first[0].startswith("Rules") else None


def resolved(blocks: Blocks) -> Blocks:
    """With every anchor unique, every "::: contents" filled, and every citation of a rule in the document linked."""
    seen: Counter[str] = Counter()

    def unique(paragraph: Paragraph) -> Paragraph:
        if not paragraph.anchor:
            return paragraph
        if paragraph.mark in _REMOVED:
            return replace(paragraph, anchor="")
        seen[paragraph.anchor] += 1
        return (
            paragraph
            if (times := seen[paragraph.anchor]) == 1
            else replace(paragraph, anchor=f"{paragraph.anchor}~{times}")
        )

    blocks = _with_contents(map_paragraphs(blocks, unique))
    return linked(blocks, {anchor: f"#{anchor}" for anchor in seen})


def linked(blocks: Blocks, targets: Mapping[str, str], prefix: str = "") -> Blocks:
    def link(inline: Inline) -> Iterator[Inline]:
        if not isinstance(inline, Text) or inline.mark in _REMOVED or "Rule" not in inline.text or inline.link:
            yield inline
            return
        position = 0
        for citation in citations(inline.text):
            if target := next((targets[anchor] for anchor in citation.anchors if anchor in targets), None):
                yield replace(inline, text=inline.text[position : citation.start])
                yield replace(inline, text=inline.text[citation.start : citation.end], link=prefix + target)
                position = citation.end
        yield replace(inline, text=inline.text[position:])

    def in_paragraph(paragraph: Paragraph) -> Paragraph:
        if paragraph.level or paragraph.role == "entry" or "Rule" not in text_of(paragraph.content):
            return paragraph
        runs = (run for inline in paragraph.content for run in link(inline))
        return replace(paragraph, content=tuple(run for run in runs if not isinstance(run, Text) or run.text))

    return map_paragraphs(blocks, in_paragraph)


def _with_contents(blocks: Blocks) -> Blocks:
    done: list[Block] = []
    level = 0
    for index, block in enumerate(blocks):
        if isinstance(block, Division) and block.role == "contents":
            entries = tuple(_entries(blocks[index + 1 :], level, block.title))
            done += [replace(block, blocks=block.blocks + entries)] if entries else []
        elif isinstance(block, Division):
            done.append(replace(block, blocks=_with_contents(block.blocks)))
        else:
            level = (block.level if isinstance(block, Paragraph) else 0) or level
            done.append(block)
    return tuple(done)


def _entries(following: Blocks, under: int, options: str) -> Iterator[Paragraph]:
    """The headings of the section that the list stands in: one level of them, or two if `options` says "deep"."""
    levels = 2 if "deep" in options.split() else 1
    headings = [each for each in paragraphs(following, footnotes=False, generated=False) if each.level]
    under = under or min((each.level for each in headings), default=1) - 1
    for heading in headings:
        if 0 < heading.level <= under:
            return
        if 0 < heading.level - under <= levels and heading.anchor and text_of(heading.content):
            runs = (run for run in heading.content if isinstance(run, Text))
            content = tuple(replace(run, link=f"#{heading.anchor}") for run in runs)
            yield Paragraph(content, heading.label, depth=heading.level - under - 1, role="entry")
