"""Says which term stands under a heading that someone else wrote, at the head of a column or the start of a row."""

import re
from functools import lru_cache

from filingkit.contracts.declarations import HeadingPattern
from filingkit.contracts.registry import Registry, registry

NAME_A_CONTRACT = ("index", "description", "commodity", "underlying", "market")
"""Headings that name the contracts in a table that has symbols and no column of names."""

MULTIPLIER = "multiplier"
"""Not a term, but the sum per point from which a size is made."""

_MOST_WORDS = 9
_MULTIPLIER = HeadingPattern(r"multiplier|^(?:index )?point value$|^value (?:per|of) (?:\w+ ){0,2}point$")
_ONLY_LOOKS_LIKE_A_TERM = re.compile(
    r"""
    \b(?: strikes? | exercise\ price | tas | btic           # TAS minimum increment
        | fees? | margin | volume | open\ interest          # Block trade fee minimum
        | aggregat\w+ | ratio | window | time | period      # Spot month limit period
    )\b
    | accountab.*limit | limit.*accountab                   # Position limit or accountability level
    | accountab.*\ all\b | \ball\ .*accountab               # All months accountability level
    """,
    re.VERBOSE,
)
_IN_BRACKETS = re.compile(r"\([^()]*\)|\[[^\[\]]*\]")
_SIGNS_AND_FOOTNOTE = re.compile(r"[^\w&/]|_|(?<=[a-z])\d$")


def plain_heading(text: str) -> str:
    """Returns a heading without its case, its punctuation, a footnote's sign, or a unit in brackets.

    >>> plain_heading("Min. Tick/Value* (USD)")
    'min tick / value'
    """
    text = _IN_BRACKETS.sub(" ", text.casefold()).replace("/", " / ")
    return " ".join(_SIGNS_AND_FOOTNOTE.sub(" ", text).split())


def term_headed(text: str) -> str | None:
    """Returns the key of the term whose declared pattern fits a heading, or MULTIPLIER, or None.

    >>> term_headed("Minimum Price Fluctuation"), term_headed("Block Tick Value"), term_headed("Margin")
    ('tick', 'block_tick_value', None)
    """
    return _term_headed(text, registry())


@lru_cache(maxsize=10_000)
def _term_headed(text: str, known: Registry) -> str | None:
    heading = plain_heading(text)
    if len(heading.split()) > _MOST_WORDS or _ONLY_LOOKS_LIKE_A_TERM.search(heading):
        return None
    # Here the words in brackets say which tick it is, rather than its unit.
    if heading == "tick" and (which := re.search(r"\((block|spread)", text.casefold())):
        heading = f"{which[1]} tick"
    # A particular term, such as the block tick, is declared after the general one.
    for term in reversed(known.terms_and_parts):
        if term.key == "size" and _fits(_MULTIPLIER, heading):
            return MULTIPLIER
        if _fits(term.declared.heading_pattern, heading):
            return term.key
    return None


def _fits(pattern: HeadingPattern | None, heading: str) -> bool:
    if pattern is None or not re.search(pattern.fits, heading):
        return False
    return pattern.unless is None or not re.search(pattern.unless, heading)


def term_named(text: str, known: Registry) -> str | None:
    """Returns the key of the term that has just these words as its key, its label or one of its declared headings.

    A part's label does not count, since a column "Underlying" need not make every row an option.

    >>> [term_named(text, registry()) for text in ("Trading Venues", "Period", "Underlying")]
    ['venues', 'averaging', None]
    """
    return _terms_by_name(known).get(plain_heading(text))


@lru_cache(maxsize=16)
def _terms_by_name(known: Registry) -> dict[str, str]:
    by_name: dict[str, str] = {}
    for term in known.terms_and_parts:
        if term.merges_by_key:
            continue
        names = list(term.declared.headings)
        if len(term.path) == 1:
            names += [term.key, term.declared.label]
        for name in names:
            by_name.setdefault(plain_heading(name), term.key)
    return by_name
