"""One exchange's rulebook, as the site needs it: where each rule and term is, and what changed each rule."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property, partial
from typing import NamedTuple

from filingkit.compose.chapters import ChapterText, Revision
from filingkit.compose.composer import Composer
from filingkit.compose.differences import chapter_title, rules_of
from filingkit.document.definitions import definitions
from filingkit.document.labels import rule_number
from filingkit.document.references import linked, resolved
from filingkit.document.tree import Blocks, Mark, Paragraph, line_of, paragraphs, text_of
from filingkit.findings import Place
from filingkit.redline import abridge, accept, has_marks, reject
from filingkit.site.markup import Meanings, without_anchors
from filingkit.workspace.filings import FilingSource
from filingkit.workspace.rulebook import Chapter
from filingkit.workspace.workspace import Edition


@dataclass(frozen=True)
class RuleChange:
    anchor: str
    title: str
    entry: FilingSource
    redline: Blocks


class Anchored(NamedTuple):
    """A rule or a clause."""

    anchor: str
    heading: str
    """Empty for a clause."""


class Meaning(NamedTuple):
    anchor: str
    words: str


@dataclass(frozen=True)
class ChapterIndex:
    """What other pages need of a chapter. It is remembered, so that they can be made without its text."""

    rules: list[Anchored]
    meanings: dict[str, Meaning]


class Rules:
    def __init__(self, composer: Composer, code: str, edition: Edition, pending: list[FilingSource]) -> None:
        self.composer = composer
        self.code = code
        self.edition = edition
        self.pending = pending
        self.chapters = composer.chapters_in_force(code, edition)

    def path(self, chapter: Chapter) -> str:
        # "index" is the list of chapters.
        name = f"{chapter.number}_" if chapter.number.lower() == "index" else chapter.number
        return f"rulebook/{self.code}/{name}.html"

    def history_path(self, chapter: Chapter) -> str:
        return f"history/{self.code}/{chapter.number}.html"

    @cached_property
    def titles(self) -> dict[Chapter, str]:
        context = self.composer.context(self.edition, self.code, Place("filingkit.yaml"))
        return {chapter: chapter_title(self.composer.chapters, chapter, context) for chapter in self.chapters}

    def text(self, chapter: Chapter) -> Blocks:
        text = self.composer.chapters.text(chapter, self.edition)
        return text.remember("resolved", lambda: resolved(text.blocks))

    @cached_property
    def indexes(self) -> dict[Chapter, ChapterIndex]:
        indexes = {}
        for chapter in self.chapters:
            text = self.composer.chapters.text(chapter, self.edition)
            indexes[chapter] = text.remember("index", partial(_index_of, text), ChapterIndex)
        return indexes

    @cached_property
    def addresses(self) -> dict[str, str]:
        """Of each rule and clause, by anchor."""
        addresses: dict[str, str] = {}
        for chapter, index in self.indexes.items():
            addresses |= {rule.anchor: f"{self.path(chapter)}#{rule.anchor}" for rule in index.rules}
        return addresses

    def meanings(self, chapter: Chapter, root: str) -> Meanings:
        """The chapter's own terms, and those that only one other chapter defines."""
        counts = Counter(term for index in self.indexes.values() for term in index.meanings)
        meanings = {}
        for other in [*self.chapters, chapter]:
            for term, meaning in self.indexes[other].meanings.items():
                if counts[term] == 1 or other is chapter:
                    meanings[term] = (f"{root}{self.path(other)}#{meaning.anchor}", meaning.words)
        return meanings

    def linked(self, blocks: Blocks, root: str) -> Blocks:
        return linked(blocks, self.addresses, root)

    def headings(self, chapter: Chapter) -> list[Paragraph]:
        """Those of the highest level."""
        found = [block for block in self.text(chapter) if isinstance(block, Paragraph) and block.level and block.anchor]
        top = min((heading.level for heading in found), default=0)
        return [heading for heading in found if heading.level == top]

    def changes(self, chapter: Chapter) -> list[RuleChange]:
        """The latest first, starting with those not yet in force."""
        chapters, workspace = self.composer.chapters, self.composer.workspace
        revisions = chapters.history(chapter, self.edition)
        for entry in self.pending:
            before = chapters.text(chapter, workspace.before(entry))
            after = chapters.text(chapter, workspace.after(entry))
            if after.differs_from(before):
                revisions.append(Revision(entry, before, after))
        changes: list[RuleChange] = []
        for revision in reversed(revisions):
            changes += _by_rule(revision.entry, chapters.redline(revision.before, revision.after))
        return changes


def _index_of(text: ChapterText) -> ChapterIndex:
    blocks = resolved(text.blocks)
    rules = []
    anchor_above: dict[int, str] = {}
    anchor = ""
    for paragraph in paragraphs(blocks, generated=False):
        anchor = anchor_above[id(paragraph)] = paragraph.anchor or anchor
        if paragraph.anchor.startswith("rule-"):
            rules.append(Anchored(paragraph.anchor, line_of(paragraph) if paragraph.level else ""))
    meanings = {found.term: Meaning(anchor_above[id(found.paragraph)], found.meaning) for found in definitions(blocks)}
    return ChapterIndex(rules, meanings)


def _by_rule(entry: FilingSource, blocks: Blocks) -> Iterator[RuleChange]:
    for heading, body in rules_of(blocks):
        if not has_marks(body):
            continue
        anchor, title = "other-text", "Text outside the numbered rules"
        if heading:
            is_gone = heading.mark in (Mark.DELETED, Mark.MOVED_AWAY)
            [clean] = paragraphs(reject((heading,)) if is_gone else accept((heading,)), footnotes=False)
            number = rule_number(text_of(clean.label))
            anchor, title = f"rule-{number}" if number else anchor, line_of(clean)
            if not has_marks([heading]):
                body = body[1:]
        yield RuleChange(anchor, title, entry, without_anchors(abridge(tuple(body))))
