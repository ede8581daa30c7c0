"""Rule numbers, clause labels, and the references that point at them."""

import re
from collections.abc import Iterator

from filingkit.checks.passages import Passage, RulebookCheckContext
from filingkit.document.clauses import labels_of
from filingkit.document.labels import BULLET, nest, rule_number
from filingkit.document.references import Citation, citations, cited_as
from filingkit.document.tree import Paragraph, paragraphs, text_of
from filingkit.language.spelling import did_you_mean
from filingkit.redline.tokens import text_key
from filingkit.workspace.files import natural

_OWN_CLAUSE = re.compile(
    r"\b(?:sub-?)?(?:paragraph|clause|section)s? ((?:\(\w{1,5}\))+)((?:,? (?:and|or|to|through) (?:\(\w{1,5}\))+"
    r"|, (?:\(\w{1,5}\))+)*)( of (?!this))?",
    re.IGNORECASE,
)
_SOMEONE_ELSES = re.compile(
    r"\b(?!Exchange\b|The\b|Under\b|See\b|In\b|As\b|And\b|Unless\b|Notwithstanding\b|If\b"
    r"|This\b)(?:[A-Z][\w.]*[a-z]|[A-Z]{2,})(?:[’']s)? $"
)


def rule_numbers_ascend(passage: Passage) -> None:
    last: dict[int, str] = {}
    for heading in passage.headings:
        number, previous = rule_number(text_of(heading.label)), last.get(heading.level)
        if previous and natural(number) < natural(previous):
            passage.error("rule-order", f"Rule {number} comes after Rule {previous}; renumber or move it", heading)
        last = {level: each for level, each in last.items() if level < heading.level} | {heading.level: number}


def clause_labels_run_on(passage: Passage) -> None:
    for rule in passage.rules:
        clauses = [(each, label) for each in rule if each.label and not each.level for label in labels_of(each)]
        open_lists: list[tuple[str, int, str]] = []
        for (clause, label), (depth, position) in zip(clauses, nest([label for _, label in clauses]), strict=True):
            previous = next((each for each in open_lists[depth - 1 : depth] if each[0] == position.series), None)
            above = rule[max(0, next(n for n, each in enumerate(rule) if each is clause) - 1)]
            in_step = label == BULLET or position.number == (previous[1] + 1 if previous else 1)
            begins_again, slipped_in = position.number == 1 and not above.label, re.search(r"\d-?[a-zA-Z]", label)
            if not (in_step or begins_again or slipped_in):
                problem = "starts a list"
                if previous:
                    problem = "is used twice" if label == previous[2] else f"follows {previous[2]}"
                message = f"{label} {problem}; re-letter the clauses, or keep a place with [Reserved]"
                passage.error("clause-label", message, clause)
            open_lists[depth - 1 :] = [(position.series, position.number, label)]


def own_clauses_exist(passage: Passage) -> None:
    """ "paragraph (c)", with no rule named, is in the same rule."""
    for rule in passage.rules:
        labels = {label for each in rule if not each.level for label in labels_of(each)}
        for paragraph in paragraphs(rule) if rule[0].anchor.startswith("rule-") else ():
            for match in _OWN_CLAUSE.finditer(text_of(paragraph.content)):
                if not match[3] and (
                    missing := [x for x in re.findall(r"\(\w+\)", match[1] + match[2]) if x not in labels]
                ):
                    message = (
                        f'"{match[0]}" cites a clause {missing[0]} that Rule {rule_number(text_of(rule[0].label))} '
                        "does not have"
                    )
                    passage.error("reference", message, paragraph, match[1])


def own_citations(paragraph: Paragraph) -> Iterator[Citation]:
    """Not those of a clearing house's rules, or the Commission's."""
    text = text_of(paragraph.content)
    outside = False
    for citation in citations(text) if "Rule" in text else ():
        if text.startswith("Rule", citation.start):
            outside = bool(_SOMEONE_ELSES.search(text[max(0, citation.start - 40) : citation.start]))
        if not outside and not re.match(
            r"[-\w]| (?:of|under) (?!this\b|these\b|the (?:Exchange|Rules|Rulebook))", text[citation.end :]
        ):
            yield citation


def cited_rules_exist(at: RulebookCheckContext, passage: Passage) -> None:
    for paragraph in passage.paragraphs:
        for citation in own_citations(paragraph):
            if citation.anchors[0] in at.anchors or (not passage.is_rule and citation.anchors[0] in at.earlier_anchors):
                continue
            cited = f"Rule {cited_as(citation.number, citation.clauses)} is cited, but"
            chapter = citation.number.split(".")[0]
            if citation.anchors[-1] in at.anchors:
                message = f"{cited} Rule {citation.number} has no such clause{at.when}"
                passage.error("reference", message, paragraph, citation.number)
            elif chapter in at.chapter_numbers:
                numbers = (anchor.removeprefix("rule-") for anchor in at.anchors if anchor.count("-") == 1)
                message = f"{cited} there is no such rule{at.when or did_you_mean(citation.number, numbers)}"
                passage.error("reference", message, paragraph, citation.number)
            elif passage.is_rule:
                message = f"{cited} chapter {chapter} is not in this workspace; if it is kept elsewhere, waive this"
                passage.warning("reference", message, paragraph, citation.number)


def citations_follow_their_text(at: RulebookCheckContext, passage: Passage) -> None:
    """After re-lettering, an old citation may still resolve, but to other words."""
    for paragraph in passage.paragraphs if passage.is_rule and at.moved else ():
        if text_key(text_of(paragraph.content)) not in at.earlier_wording:
            continue
        for citation in own_citations(paragraph):
            if (now := at.moved.get(citation.anchors[0])) and citation.anchors[0] in at.anchors:
                _, number, *clauses = now.split("-")
                cited = cited_as(citation.number, citation.clauses)
                message = f"Rule {cited} is cited, but its words become Rule {cited_as(number, clauses)}{at.when}"
                passage.error("stale-reference", message, paragraph, citation.number)


def rule_numbers_are_unique(at: RulebookCheckContext, passage: Passage) -> None:
    for heading in passage.headings:
        first = at.anchors.get(heading.anchor)
        if passage.is_rule and first is not None and first is not heading:
            message = f"there is already a Rule {rule_number(text_of(heading.label))}, at {first.place}{at.when}"
            passage.error("duplicate-number", message, heading)
