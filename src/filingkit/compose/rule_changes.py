"""From a chapter's redline to the rules that it adds, amends and deletes, as a letter cites them."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby

from filingkit.compose.differences import ChapterChange
from filingkit.language.english import noun_for, series

_VERBS = {"added": "adds", "amended": "amends", "deleted": "deletes"}
_SHORTEST_RANGE = 3


@dataclass(frozen=True)
class RuleChange:
    """Rules of one chapter that are all added, all amended or all deleted; or a whole chapter or standing table."""

    action: str
    what: str
    standing: bool


def rule_changes(chapter: ChapterChange) -> Iterator[RuleChange]:
    """Yields what a filing does to one chapter or standing table."""
    if chapter.standing or chapter.action != "amended":
        yield RuleChange(chapter.action, chapter.name, chapter.standing)
        return
    numbered = [(number, action) for number, action in chapter.rules if number]
    for action in _VERBS:
        if citation := cited(numbered, action):
            yield RuleChange(action, citation, standing=False)
    changes_unnumbered_text = ("", "amended") in chapter.rules
    if changes_unnumbered_text:
        yield RuleChange("amended", chapter.name, standing=False)


def cited(rules: list[tuple[str, str]], action: str) -> str:
    """Cites those of a chapter's rules that `action` is done to, given each rule's number and action in order.

    >>> rules = [("7.01", "added"), ("7.02", "amended"), ("7.10", "added"), ("7.11", "added"), ("7.12", "added")]
    >>> cited(rules, "added"), cited(rules, "amended"), cited(rules, "deleted")
    ('Rules 7.01 and 7.10 to 7.12', 'Rule 7.02', '')
    """
    citations = []
    count = 0
    for done, run in groupby(rules, key=lambda rule: rule[1]):
        if done != action:
            continue
        numbers = [number for number, _ in run]
        count += len(numbers)
        if len(numbers) >= _SHORTEST_RANGE:
            citations.append(f"{numbers[0]} to {numbers[-1]}")
        else:
            citations += numbers
    if not citations:
        return ""
    return f"{noun_for(count, 'Rule')} {series(citations)}"


def changes_in_words(changes: list[RuleChange]) -> str:
    """Returns the end of a sentence that says what a filing does, given changes all to chapters or all to tables.

    >>> changes_in_words([RuleChange("amended", "Rule 7.01", False), RuleChange("added", "Chapter 9", False)])
    'adds Chapter 9, and amends Rule 7.01'
    >>> changes_in_words([RuleChange("amended", "Fees", True), RuleChange("amended", "Limits", True)])
    'amends the tables “Fees” and “Limits”'
    """
    clauses = []
    for action, verb in _VERBS.items():
        names = [change.what for change in changes if change.action == action]
        if not names:
            continue
        if changes[0].standing:
            titles = series(f"“{name}”" for name in names)
            clauses.append(f"{verb} the {noun_for(len(names), 'table')} {titles}")
        else:
            clauses.append(f"{verb} {series(names)}")
    return ", and ".join(clauses)
