"""The tables of the checks of text. A check yields its findings, and neither logs nor keeps anything."""

from collections.abc import Callable, Iterable

from filingkit.checks.text import citations, numbering, typed_figures, wording
from filingkit.checks.text.citations import RulebookCheckContext
from filingkit.checks.text.named_contracts import NamedContracts
from filingkit.checks.text.outlines import Outline
from filingkit.checks.text.passages import Passage
from filingkit.findings import Finding

PASSAGE_CHECKS: tuple[Callable[[Passage], Iterable[Finding]], ...] = (
    numbering.rule_numbers_ascend,
    numbering.clause_labels_run_on,
    numbering.own_clauses_exist,
    wording.words_agree_with_figures,
    wording.terms_are_defined_once,
)
"""Each is given one chapter, or one passage of a filing's own words."""

CONTRACT_TEXT_CHECKS: tuple[Callable[[NamedContracts, Passage], Iterable[Finding]], ...] = (
    wording.no_entry_is_repeated,
    typed_figures.typed_figures_agree,
    typed_figures.typed_symbols_agree,
)
"""Each is also given the contracts that the passage may name."""

RULEBOOK_CHECKS: tuple[Callable[[RulebookCheckContext, Outline], Iterable[Finding]], ...] = (
    citations.cited_rules_exist,
    citations.citations_follow_their_text,
    citations.rule_numbers_are_unique,
    citations.defined_terms_are_used,
)
"""Each is given a passage's outline, and those of every chapter."""
