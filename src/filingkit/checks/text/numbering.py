"""Checks of the rule numbers and clause labels within one passage."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from filingkit.checks.text.passages import Passage
from filingkit.document.clauses import labels_of
from filingkit.document.labels import BULLET, nest, rule_number
from filingkit.document.tree import Paragraph, paragraphs, text_of
from filingkit.findings import Finding
from filingkit.workspace.files import natural

_OWN_CLAUSE = re.compile(
    r"""
    \b (?:sub-?)? (?:paragraph|clause|section) s? \s
    (?P<first> (?: \(\w{1,5}\) )+ )                                     # (b)(ii)
    (?P<more> (?: (?: ,?\ (?:and|or|to|through) | , ) \ (?: \(\w{1,5}\) )+ )* )     # , (c) and (d)
    (?P<of_another> \ of\ (?!this) )?                                   # of Rule 7.01
    """,
    re.IGNORECASE | re.VERBOSE,
)
_SLIPPED_IN = re.compile(r"\d-?[a-zA-Z]")  # (2A), put between (2) and (3)


class _LastClause(NamedTuple):
    series: str
    number: int
    label: str


def rule_numbers_ascend(passage: Passage) -> Iterator[Finding]:
    last_by_level: dict[int, str] = {}
    for heading in passage.headings:
        number = rule_number(text_of(heading.label))
        previous = last_by_level.get(heading.level)
        if previous and natural(number) < natural(previous):
            yield passage.error(
                "rule-order", f"Rule {number} comes after Rule {previous}; renumber or move it", heading
            )
        last_by_level = {level: last for level, last in last_by_level.items() if level < heading.level}
        last_by_level[heading.level] = number


def clause_labels_run_on(passage: Passage) -> Iterator[Finding]:
    """No label is skipped or repeated."""
    for rule in passage.rules:
        clauses = []
        for index, paragraph in enumerate(rule):
            if paragraph.label and not paragraph.level:
                above = rule[max(0, index - 1)]
                clauses += [(paragraph, label, above) for label in labels_of(paragraph)]
        nesting = nest([label for _, label, _ in clauses])

        open_lists: list[_LastClause] = []
        for (clause, label, above), (depth, position) in zip(clauses, nesting, strict=True):
            previous = None
            if depth <= len(open_lists) and open_lists[depth - 1].series == position.series:
                previous = open_lists[depth - 1]
            in_step = label == BULLET or position.number == (previous.number + 1 if previous else 1)
            begins_again = position.number == 1 and not above.label
            if not (in_step or begins_again or _SLIPPED_IN.search(label)):
                yield _out_of_step(passage, clause, label, previous)
            open_lists[depth - 1 :] = [_LastClause(position.series, position.number, label)]


def _out_of_step(passage: Passage, clause: Paragraph, label: str, previous: _LastClause | None) -> Finding:
    if previous is None:
        problem = "starts a list"
    elif label == previous.label:
        problem = "is used twice"
    else:
        problem = f"follows {previous.label}"
    message = f"{label} {problem}; re-letter the clauses, or keep a place with [Reserved]"
    return passage.error("clause-label", message, clause)


def own_clauses_exist(passage: Passage) -> Iterator[Finding]:
    """A clause that is cited with no rule named, as in "paragraph (c)", is in the same rule."""
    for rule in passage.rules:
        heading = rule[0]
        if not heading.anchor.startswith("rule-"):
            continue
        labels = {label for paragraph in rule if not paragraph.level for label in labels_of(paragraph)}
        for paragraph in paragraphs(rule):
            for match in _OWN_CLAUSE.finditer(text_of(paragraph.content)):
                cited = re.findall(r"\(\w+\)", match["first"] + match["more"])
                missing = [label for label in cited if label not in labels]
                if missing and not match["of_another"]:
                    number = rule_number(text_of(heading.label))
                    message = f'"{match[0]}" cites a clause {missing[0]} that Rule {number} does not have'
                    yield passage.error("reference", message, paragraph, match["first"])
