"""Checks of one passage against the whole of a rulebook: what it cites, the numbers that it takes, what it defines."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property

from filingkit.checks.text.outlines import Numbered, Outline
from filingkit.document.references import cited_as
from filingkit.findings import Finding
from filingkit.language.spelling import did_you_mean


@dataclass(eq=False)
class RulebookCheckContext:
    """One exchange's rule text in an edition; and, where a filing has just made that edition, the text before it."""

    outlines: list[Outline]
    numbers_of_chapters: set[str]
    """Of all that the exchange ever has."""
    is_used: Callable[[str], bool]
    """Whether any chapter uses a defined term."""
    when: str = ""
    """For a message: " after 25-101"."""
    earlier: "RulebookCheckContext | None" = None

    @cached_property
    def anchors(self) -> dict[str, Numbered]:
        """The first to have each."""
        found: dict[str, Numbered] = {}
        for outline in reversed(self.outlines):
            found |= outline.anchors
        return found

    @property
    def earlier_anchors(self) -> dict[str, Numbered]:
        return self.earlier.anchors if self.earlier else {}

    @cached_property
    def chapter_numbers(self) -> set[str]:
        rules = [anchor.split("-")[1] for anchor in (*self.anchors, *self.earlier_anchors)]
        return self.numbers_of_chapters | {rule.split(".")[0] for rule in rules}

    @cached_property
    def moved(self) -> dict[str, str]:
        """The new anchor of each rule or clause that the filing renumbers, by its old one."""
        if not self.earlier:
            return {}
        old = _anchors_by_wording(self.earlier.outlines, without=self.outlines)
        new = _anchors_by_wording(self.outlines, without=self.earlier.outlines)
        moved = {}
        for words, anchors in old.items():
            now = new.get(words, [])
            if len(anchors) == len(now) == 1 and anchors != now:
                moved[anchors[0]] = now[0]
        return moved

    @cached_property
    def earlier_paragraphs(self) -> set[str]:
        """Those with a citation."""
        outlines = self.earlier.outlines if self.earlier else []
        return {cited.paragraph for outline in outlines for cited in outline.citations}


def _anchors_by_wording(outlines: list[Outline], without: list[Outline]) -> dict[str, list[str]]:
    found: dict[str, list[str]] = {}
    for outline in outlines:
        if outline in without:
            continue
        for anchor, numbered in outline.anchors.items():
            found.setdefault(numbered.wording, []).append(anchor)
    return found


def cited_rules_exist(at: RulebookCheckContext, outline: Outline) -> Iterator[Finding]:
    """Each rule and clause that is cited is in force. A letter may also cite one that its filing repeals."""
    for cited in outline.citations:
        clause, rule = cited.anchors[0], cited.anchors[-1]
        if clause in at.anchors or (not outline.is_rule and clause in at.earlier_anchors):
            continue
        opening = f"Rule {cited_as(cited.number, cited.clauses)} is cited, but"
        chapter = cited.number.split(".")[0]
        if rule in at.anchors:
            message = f"{opening} Rule {cited.number} has no such clause{at.when}"
            yield Finding("reference", "error", message, *cited.place)
        elif chapter in at.chapter_numbers:
            numbers = (anchor.removeprefix("rule-") for anchor in at.anchors if anchor.count("-") == 1)
            message = f"{opening} there is no such rule{at.when or did_you_mean(cited.number, numbers)}"
            yield Finding("reference", "error", message, *cited.place)
        elif outline.is_rule:
            message = f"{opening} chapter {chapter} is not in this workspace; if it is kept elsewhere, waive this"
            yield Finding("reference", "warning", message, *cited.place)


def citations_follow_their_text(at: RulebookCheckContext, outline: Outline) -> Iterator[Finding]:
    """After re-lettering, an old citation may still resolve, but to other words."""
    if not outline.is_rule or not at.moved:
        return
    for cited in outline.citations:
        anchor = cited.anchors[0]
        if anchor in at.moved and anchor in at.anchors and cited.paragraph in at.earlier_paragraphs:
            _, number, *clauses = at.moved[anchor].split("-")
            was = cited_as(cited.number, cited.clauses)
            message = f"Rule {was} is cited, but its words become Rule {cited_as(number, clauses)}{at.when}"
            yield Finding("stale-reference", "error", message, *cited.place)


def rule_numbers_are_unique(at: RulebookCheckContext, outline: Outline) -> Iterator[Finding]:
    if not outline.is_rule:
        return
    for heading in outline.headings:
        first = at.anchors[heading.anchor]
        if heading.is_repeat or first is not outline.anchors[heading.anchor]:
            message = f"there is already a Rule {heading.number}, at {first.place}{at.when}"
            yield Finding("duplicate-number", "error", message, *heading.place)


def defined_terms_are_used(at: RulebookCheckContext, outline: Outline) -> Iterator[Finding]:
    """A rule's term may be used in any chapter, and a letter's only in that letter."""
    for term, place in outline.unused_terms.items():
        if not (outline.is_rule and at.is_used(term)):
            yield Finding("unused-definition", "warning", f'"{term}" is defined but never used', *place)
