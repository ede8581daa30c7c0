"""Runs the checks of text on one exchange's rulebook in one edition, remembering each chapter's part."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from filingkit.checks.text import typed_figures
from filingkit.checks.text.citations import RulebookCheckContext
from filingkit.checks.text.named_contracts import NamedContracts, names_in
from filingkit.checks.text.outlines import Outline, outline_of
from filingkit.checks.text.passages import Passage
from filingkit.checks.text.table import CONTRACT_TEXT_CHECKS, PASSAGE_CHECKS, RULEBOOK_CHECKS
from filingkit.compose.chapters import ChapterText
from filingkit.compose.composer import Composer
from filingkit.document.definitions import use_of
from filingkit.extract.names import Named
from filingkit.findings import Finding
from filingkit.incremental.cache import short_digest
from filingkit.workspace.workspace import Edition


@dataclass(frozen=True)
class CheckedChapter:
    """One version of a chapter. Each answer is a unit of remembered work."""

    text: ChapterText

    @property
    def passage(self) -> Passage:
        """Its tree, which is rendered only if some answer is not remembered."""
        text = self.text
        files = text.edition.workspace.files
        return Passage(files, text.blocks, text.chapter.place, is_standing_table=text.is_standing_table)

    @property
    def outline(self) -> Outline:
        return self.text.remember("outline", lambda: outline_of(self.passage), Outline)

    @property
    def names(self) -> list[Named]:
        def find() -> list[Named]:
            return names_in(self.outline.typed_words, self.text.chapter.exchange, self.text.edition.workspace)

        return self.text.remember("names", find, list[Named])

    def own_findings(self) -> list[Finding]:
        def check() -> list[Finding]:
            passage = self.passage
            return [finding for passage_check in PASSAGE_CHECKS for finding in passage_check(passage)]

        return self.text.remember("findings", check, list[Finding])

    def contract_findings(self, edition: Edition) -> list[Finding]:
        names = self.names

        def check(edition: Edition) -> list[Finding]:
            named, passage = NamedContracts(self.text.chapter.exchange, names, [edition]), self.passage
            return [finding for text_check in CONTRACT_TEXT_CHECKS for finding in text_check(named, passage)]

        # With the names in the key, a new contract is no reason to check a chapter that does not name it.
        key = f"figures {short_digest(repr(names))} of {self.text.unit}"
        return edition.remember(key, self.text.subjects, check, list[Finding])

    def newcomer_findings(self, newcomers: dict[str, list[str]]) -> list[Finding]:
        names = self.names
        symbols = {named.symbol for named in names}
        if not any(symbols.intersection(siblings) for siblings in newcomers.values()):
            return []

        def check() -> list[Finding]:
            finder = NamedContracts(self.text.chapter.exchange, names, []).finder
            return list(typed_figures.tables_hold_new_contracts(self.passage, finder, newcomers))

        return self.text.remember(f"newcomers {short_digest(repr((names, newcomers)))}", check, list[Finding])

    def terms_used(self, terms: list[str]) -> list[str]:
        def search() -> list[str]:
            whole_text = self.text.remember("words", lambda: self.passage.whole_text, str)
            return [term for term in terms if re.search(use_of(term), whole_text)]

        return self.text.remember(f"uses {short_digest(*terms)}", search, list[str])


class CheckedRulebook:
    def __init__(self, composer: Composer, code: str, edition: Edition) -> None:
        self.code = code
        self.edition = edition
        in_force = composer.chapters_in_force(code, edition)
        self.chapters = [CheckedChapter(composer.chapters.text(chapter, edition)) for chapter in in_force]
        self._numbers = {chapter.number for chapter in composer.workspace.chapters if chapter.exchange == code}

    @cached_property
    def template_findings(self) -> list[Finding]:
        return [finding for chapter in self.chapters for finding in chapter.text.findings]

    @property
    def is_broken(self) -> bool:
        """What cannot be rendered has its own finding, and would only seem to lack rules and words."""
        return any(finding.severity == "error" for finding in self.template_findings)

    def context(self, when: str = "", earlier: "CheckedRulebook | None" = None) -> RulebookCheckContext:
        outlines = [chapter.outline for chapter in self.chapters]
        before = earlier.context() if earlier else None
        return RulebookCheckContext(outlines, self._numbers, self._is_used, when, before)

    def findings(self, at: RulebookCheckContext) -> Iterator[Finding]:
        yield from self.template_findings
        if self.is_broken:
            return
        for chapter, outline in zip(self.chapters, at.outlines, strict=True):
            yield from chapter.own_findings()
            yield from chapter.contract_findings(self.edition)
            for check in RULEBOOK_CHECKS:
                yield from check(at, outline)

    def _is_used(self, term: str) -> bool:
        return term in self._used_terms

    @cached_property
    def _used_terms(self) -> set[str]:
        """Of those that their own chapters do not use."""
        terms = sorted({term for chapter in self.chapters for term in chapter.outline.unused_terms})
        return {term for chapter in self.chapters for term in chapter.terms_used(terms)}
