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

_NUMBER = r"""
    (?P<number>
        (?: [A-Z]{0,4}\d+[A-Z]? | [A-Z]{1,4}(?=\.\d) )    # 6, 18A, the M of M.1
        (?: \.[0-9A-Z]+\b )*                              # .25, .B.1
    )
    (?P<clauses> (?: \([0-9A-Za-z]{1,6}\) )* )            # (b)(ii)
"""
_CITATION = re.compile(rf"\bRules?[\ \u00a0] {_NUMBER}", re.VERBOSE)
_NEXT_IN_SERIES = re.compile(rf"(?: , | ,?\ (?:and|or|to|through) )\  {_NUMBER}", re.VERBOSE)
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
    return number + "".join(f"({clause})" for clause in clauses)


def citations(text: str) -> Iterator[Citation]:
    """Each rule or clause that the text cites.

    >>> [cited_as(found.number, found.clauses) for found in citations("Rule 6.25(b), and Rules 7.01 and 7.10")]
    ['6.25(b)', '7.01', '7.10']
    """
    for first in _CITATION.finditer(text):
        yield _citation(first, first.start())
        if not first[0].startswith("Rules"):
            continue
        later = _NEXT_IN_SERIES.match(text, first.end())
        # In "Rules 7.01 and 10 others", 10 is no rule.
        while later and later["number"].count(".") == first["number"].count("."):
            yield _citation(later, later.start("number"))
            later = _NEXT_IN_SERIES.match(text, later.end())


def _citation(match: re.Match[str], start: int) -> Citation:
    return Citation(start, match.end(), match["number"], tuple(re.findall(r"\w+", match["clauses"])))


def resolved(blocks: Blocks) -> Blocks:
    """With every anchor unique, every "::: contents" filled, and every citation of a rule in the document linked."""
    used: Counter[str] = Counter()
    blocks = with_contents(with_unique_anchors(blocks, used))
    return linked(blocks, {anchor: f"#{anchor}" for anchor in used})


def with_unique_anchors(blocks: Blocks, used: Counter[str]) -> Blocks:
    """Numbers the second and later uses of an anchor. `used` counts those before these blocks, and is added to."""

    def unique(paragraph: Paragraph) -> Paragraph:
        if not paragraph.anchor:
            return paragraph
        if paragraph.mark in _REMOVED:
            return replace(paragraph, anchor="")
        used[paragraph.anchor] += 1
        times = used[paragraph.anchor]
        return paragraph if times == 1 else replace(paragraph, anchor=f"{paragraph.anchor}~{times}")

    return map_paragraphs(blocks, unique)


def linked(blocks: Blocks, targets: Mapping[str, str], prefix: str = "") -> Blocks:
    """With each citation linked to its clause, or else its rule, if `targets` has an address for that anchor."""

    def link(paragraph: Paragraph) -> Paragraph:
        if paragraph.level or paragraph.role == "entry" or "Rule" not in text_of(paragraph.content):
            return paragraph
        runs: list[Inline] = []
        for inline in paragraph.content:
            runs += _split_at_citations(inline, targets, prefix)
        return replace(paragraph, content=tuple(run for run in runs if not isinstance(run, Text) or run.text))

    return map_paragraphs(blocks, link)


def _split_at_citations(inline: Inline, targets: Mapping[str, str], prefix: str) -> Iterator[Inline]:
    if not isinstance(inline, Text) or inline.mark in _REMOVED or "Rule" not in inline.text or inline.link:
        yield inline
        return
    position = 0
    for citation in citations(inline.text):
        addresses = [targets[anchor] for anchor in citation.anchors if anchor in targets]
        if addresses:
            yield replace(inline, text=inline.text[position : citation.start])
            yield replace(inline, text=inline.text[citation.start : citation.end], link=prefix + addresses[0])
            position = citation.end
    yield replace(inline, text=inline.text[position:])


def with_contents(blocks: Blocks) -> Blocks:
    """With each "::: contents" filled, or left out if it has nothing to list."""
    done: list[Block] = []
    level = 0
    for index, block in enumerate(blocks):
        if isinstance(block, Paragraph) and block.level:
            level = block.level
        if not isinstance(block, Division):
            done.append(block)
        elif block.role != "contents":
            done.append(replace(block, blocks=with_contents(block.blocks)))
        elif entries := tuple(_entries(blocks[index + 1 :], level, block.title)):
            done.append(replace(block, blocks=block.blocks + entries))
    return tuple(done)


def _entries(following: Blocks, under: int, options: str) -> Iterator[Paragraph]:
    """The headings of the section that the list stands in: one level of them, or two if `options` says "deep"."""
    levels = 2 if "deep" in options.split() else 1
    headings = [found for found in paragraphs(following, footnotes=False, generated=False) if found.level]
    under = under or min((heading.level for heading in headings), default=1) - 1
    for heading in headings:
        if heading.level <= under:
            return
        depth = heading.level - under - 1
        if depth < levels and heading.anchor and text_of(heading.content):
            runs = [run for run in heading.content if isinstance(run, Text)]
            content = tuple(replace(run, link=f"#{heading.anchor}") for run in runs)
            yield Paragraph(content, heading.label, depth, role="entry", origin=heading.origin)
