"""Compares the rulebook before and after a filing, and gives what it changes, as lists and as a letter's phrases."""

from functools import cached_property
from typing import ClassVar

from filingkit.compose.chapters import Chapters
from filingkit.compose.context import RenderContext
from filingkit.compose.differences import ChapterChange, TermChange, changed_chapters, term_changes
from filingkit.compose.rule_changes import RuleChange, changes_in_words, rule_changes
from filingkit.compose.views import ContractView
from filingkit.language.english import counted, noun_for
from filingkit.templating.values import View
from filingkit.workspace.filings import FilingSource

# These are no part of a contract's rules, so a change to them amends nothing.
_LEFT_OUT_OF_CHANGES = ("facts.", "sample_price")


class FilingChanges(View):
    """The parts of the variable `filing` that are computed, and that no filer types."""

    parts: ClassVar[tuple[str, ...]] = (
        "listed",
        "delisted",
        "amended",
        "term_changes",
        "rule_changes",
        "is_listing",
        "is_delisting",
        "proposal",
        "subject_matter",
        "subject_is_singular",
        "changes_in_words",
        "type_of_filing",
    )

    def __init__(self, entry: FilingSource, context: RenderContext, chapters: Chapters) -> None:
        workspace = context.edition.workspace
        self.entry = entry
        self.before = context.at(workspace.before(entry))
        self.after = context.at(workspace.after(entry))
        self._kind = entry.kind
        self._chapters = chapters
        self._touched = list(workspace.changes.touched.get(entry.id, ()))

    @cached_property
    def listed(self) -> list[ContractView]:
        return self._only_in(self.after, self.before)

    @cached_property
    def delisted(self) -> list[ContractView]:
        return self._only_in(self.before, self.after)

    def _only_in(self, context: RenderContext, other: RenderContext) -> list[ContractView]:
        contracts = []
        for definition in self._touched:
            if context.edition.is_listed(definition) and not other.edition.is_listed(definition):
                contracts.append(ContractView(definition, context))
        return contracts

    @cached_property
    def amended(self) -> list[ContractView]:
        symbols = {change.symbol for change in self.term_changes}
        return [ContractView(definition, self.after) for definition in self._touched if definition.symbol in symbols]

    @cached_property
    def term_changes(self) -> list[TermChange]:
        before, after = self.before.edition, self.after.edition
        changes: list[TermChange] = []
        for definition in self._touched:
            if before.is_listed(definition) and after.is_listed(definition):
                changes += term_changes(before.terms(definition), after.terms(definition), self.after.exchange)
        return [change for change in changes if not change.key.startswith(_LEFT_OUT_OF_CHANGES)]

    @cached_property
    def redlines(self) -> list[ChapterChange]:
        return list(changed_chapters(self._chapters, self.before, self.after))

    @cached_property
    def rule_changes(self) -> list[RuleChange]:
        return [change for chapter in self.redlines for change in rule_changes(chapter)]

    @property
    def is_listing(self) -> bool:
        return self._kind.lists_contracts and bool(self.listed)

    @property
    def is_delisting(self) -> bool:
        """Whether it delists contracts, and does nothing else to any."""
        return bool(self.delisted) and not self.listed and not self.term_changes

    # Phrases.

    @property
    def proposal(self) -> str:
        """What is filed, as the letter first names it."""
        if self.is_listing:
            count = len(self.listed)
            return f"the listing of {counted(count, 'new contract')} (the “{noun_for(count, 'Contract')}”)"
        if self.is_delisting:
            return f"the delisting of {counted(len(self.delisted), 'contract')}"
        return "the amendments described in this letter"

    @property
    def subject_matter(self) -> str:
        """What is filed, as the rest of the letter calls it."""
        if self.is_listing:
            return f"the {noun_for(len(self.listed), 'Contract')}"
        if self.is_delisting:
            return "the delisting"
        return "the amendments"

    @property
    def subject_is_singular(self) -> bool:
        if self.is_listing:
            return len(self.listed) == 1
        return self.is_delisting

    def changes_in_words(self, standing: bool) -> str:
        """What it does to the chapters or else to the standing tables: "adds Rule 7.03, and amends Rule 7.01"."""
        return changes_in_words([change for change in self.rule_changes if change.standing == standing])

    @property
    def type_of_filing(self) -> str:
        """As 17 CFR Part 40, Appendix D asks for it."""
        if self._kind.lists_contracts:
            return "New product"
        actions = {change.action for change in self.rule_changes}
        if actions == {"added"} and not self.term_changes:
            return "New rule"
        return "Rule amendment"
