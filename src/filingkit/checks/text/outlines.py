"""Takes a passage, and gives its outline: all that checks across chapters need to know of it, as plain data.

Outlines are remembered, so that an edit to one chapter is checked against the others without rendering them.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from filingkit.checks.text.passages import Passage, item_key
from filingkit.document.definitions import definitions, use_of
from filingkit.document.labels import rule_number
from filingkit.document.references import Citation, citations
from filingkit.document.tree import Paragraph, text_of, wording
from filingkit.findings import Place
from filingkit.incremental.cache import digest
from filingkit.redline.tokens import text_key

_OWNER_BEFORE = re.compile(
    r"""
    \b (?! (?:Exchange|The|Under|See|In|As|And|Unless|Notwithstanding|If|This) \b )
    (?: [A-Z][\w.]*[a-z]        # Clearing House Rule 4
      | [A-Z]{2,} )             # ICE Rule 4
    (?: [’']s )? \ $
    """,
    re.VERBOSE,
)
_OWNER_AFTER = re.compile(
    r"""
      [-\w]                                                                             # Rule 10b-5
    | \ (?:of|under) \ (?! this\b | these\b | the\ (?:Exchange|Rules|Rulebook) )        # Rule 4 of the Clearing House
    """,
    re.VERBOSE,
)


class Numbered(NamedTuple):
    """A rule or a clause."""

    place: Place
    wording: str
    """A digest, by which it is known again when it is renumbered."""


class RuleHeading(NamedTuple):
    anchor: str
    number: str
    place: Place
    is_repeat: bool
    """Whether the passage has already had that number."""


class Cited(NamedTuple):
    number: str
    clauses: tuple[str, ...]
    anchors: list[str]
    """From the clause cited out to its rule."""
    place: Place
    paragraph: str
    """A digest of the paragraph that cites it."""


@dataclass(frozen=True)
class Outline:
    start: Place
    is_rule: bool
    anchors: dict[str, Numbered]
    headings: list[RuleHeading]
    citations: list[Cited]
    unused_terms: dict[str, Place]
    """Those that the passage defines, and does not itself use."""
    typed_words: str
    """Each different word outside its specifications, in which to look for contracts' names."""


def outline_of(passage: Passage) -> Outline:
    anchors = {}
    for anchor, paragraph in passage.anchors.items():
        anchors[anchor] = Numbered(passage.place_of(paragraph), _short_digest(item_key(paragraph)))
    headings = []
    for heading in passage.headings:
        is_repeat = passage.anchors[heading.anchor] is not heading
        number = rule_number(text_of(heading.label))
        headings.append(RuleHeading(heading.anchor, number, passage.place_of(heading), is_repeat))
    cited = []
    for paragraph in passage.paragraphs:
        for citation in own_citations(paragraph):
            place = passage.place_of(paragraph, citation.number)
            words = _short_digest(text_key(text_of(paragraph.content)))
            cited.append(Cited(citation.number, citation.clauses, citation.anchors, place, words))
    typed_words = " ".join(dict.fromkeys(f"{wording(passage.typed)} {passage.running_text}".split()))
    return Outline(passage.start, passage.is_rule, anchors, headings, cited, _unused_terms(passage), typed_words)


def own_citations(paragraph: Paragraph) -> Iterator[Citation]:
    """Yields its citations of the exchange's own rules: not those of a clearing house's, or the Commission's."""
    text = text_of(paragraph.content)
    if "Rule" not in text:
        return
    is_anothers = False
    for citation in citations(text):
        # The later numbers of "Rules 4 and 5" belong to whomever the first does.
        if text.startswith("Rule", citation.start):
            is_anothers = bool(_OWNER_BEFORE.search(text[max(0, citation.start - 40) : citation.start]))
        if not is_anothers and not _OWNER_AFTER.match(text, citation.end):
            yield citation


def _unused_terms(passage: Passage) -> dict[str, Place]:
    unused: dict[str, Place] = {}
    for term, paragraph, _ in definitions(passage.blocks):
        if term not in unused and not re.search(use_of(term), passage.whole_text):
            unused[term] = passage.place_of(paragraph, term)
    return unused


def _short_digest(text: str) -> str:
    return digest(text)[:12]
