"""One exchange's rulebook, as the site needs it: where each rule and term is, and what changed each rule."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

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


class Rules:
    def __init__(self, composer: Composer, code: str, edition: Edition, pending: list[FilingSource]) -> None:
        self.composer, self.code, self.edition, self.pending = composer, code, edition, pending
        self.chapters = composer.chapters_in_force(code, edition)
        self._changes: dict[Chapter, list[RuleChange]] = {}

    def path(self, chapter: Chapter) -> str:
        # "index" is the list of chapters.
        return f"rulebook/{self.code}/{chapter.number}{'_' * (chapter.number.lower() == 'index')}.html"

    def history_path(self, chapter: Chapter) -> str:
        return f"history/{self.code}/{chapter.number}.html"

    @cached_property
    def titles(self) -> dict[Chapter, str]:
        context = self.composer.context(self.edition, self.code, Place("filingkit.yaml"))
        return {chapter: chapter_title(self.composer.chapters, chapter, context) for chapter in self.chapters}

    @cached_property
    def texts(self) -> dict[Chapter, Blocks]:
        return {
            chapter: resolved(self.composer.chapters.text(chapter, self.edition).blocks) for chapter in self.chapters
        }

    @cached_property
    def addresses(self) -> dict[str, str]:
        """Of each rule and clause, by anchor."""
        found = (
            (each.anchor, chapter)
            for chapter, blocks in self.texts.items()
            for each in paragraphs(blocks, generated=False)
        )
        return {anchor: f"{self.path(chapter)}#{anchor}" for anchor, chapter in found if anchor.startswith("rule-")}

    @cached_property
    def _meanings(self) -> dict[Chapter, dict[str, tuple[str, str]]]:
        found: dict[Chapter, dict[str, tuple[str, str]]] = {}
        for chapter, blocks in self.texts.items():
            anchors, anchor = {}, ""
            for paragraph in paragraphs(blocks, generated=False):
                anchors[id(paragraph)] = anchor = paragraph.anchor or anchor
            defined = definitions(blocks)
            found[chapter] = {d.term: (f"{self.path(chapter)}#{anchors[id(d.paragraph)]}", d.meaning) for d in defined}
        return found

    def meanings(self, chapter: Chapter, root: str) -> Meanings:
        """The chapter's own terms, and those that only one other chapter defines."""
        every = [item for each in self._meanings.values() for item in each.items()]
        counts = Counter(term for term, _ in every)
        known = {term: meaning for term, meaning in every if counts[term] == 1} | self._meanings[chapter]
        return {term: (root + address, words) for term, (address, words) in known.items()}

    def linked(self, blocks: Blocks, root: str) -> Blocks:
        return linked(blocks, self.addresses, root)

    def headings(self, chapter: Chapter) -> list[Paragraph]:
        found = [each for each in self.texts[chapter] if isinstance(each, Paragraph) and each.level and each.anchor]
        top = min((each.level for each in found), default=0)
        return [each for each in found if each.level == top]

    def changes(self, chapter: Chapter) -> list[RuleChange]:
        """The latest first, starting with those not yet in force."""
        if chapter not in self._changes:
            chapters, workspace = self.composer.chapters, self.composer.workspace
            steps = [(each.entry, each.before, each.after) for each in chapters.history(chapter, self.edition)]
            steps += [
                (e, chapters.text(chapter, workspace.before(e)), chapters.text(chapter, workspace.after(e)))
                for e in self.pending
            ]
            redlines = (
                (entry, chapters.redline(old, new)) for entry, old, new in reversed(steps) if new.differs_from(old)
            )
            self._changes[chapter] = [change for entry, blocks in redlines for change in _by_rule(entry, blocks)]
        return self._changes[chapter]


def _by_rule(entry: FilingSource, blocks: Blocks) -> Iterator[RuleChange]:
    for heading, body in rules_of(blocks):
        if has_marks(body):
            gone = heading is not None and heading.mark in (Mark.DELETED, Mark.MOVED_AWAY)
            [named] = paragraphs((reject if gone else accept)((heading,)), footnotes=False) if heading else [None]
            number = rule_number(text_of(named.label)) if named else ""
            shown = body[1:] if heading and not has_marks([heading]) else body
            title = line_of(named) if named else "Text outside the numbered rules"
            yield RuleChange(
                f"rule-{number}" if number else "other-text", title, entry, without_anchors(abridge(tuple(shown)))
            )
