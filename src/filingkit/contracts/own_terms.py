"""The terms that an exchange declares in filingkit.yaml, and how they become declarations like the built-in ones."""

import re
from collections.abc import Mapping
from functools import lru_cache
from typing import Annotated, Any, get_args

from pydantic import Field, create_model

from filingkit.contracts import fields as f
from filingkit.contracts.declarations import Declaration, Nature, NotPrinted, OwnRow, Section, label_from_key
from filingkit.contracts.registry import Registry, registry
from filingkit.language.phrases import PhraseError

TYPES: Mapping[str, Any] = {
    "text": f.Passage,
    "list": f.Lines,
    "yes or no": f.YesNo,
    "whole number": f.Limit,
    "number": f.Number,
    "money": f.Sum,
    "price move": f.Level,
    "hours": f.HoursTerm,
    "date": f.Day,
    "month": f.ContractMonth,
    "day rule": f.DayTerm,
}
NATURES = {
    "substantive": Nature.SUBSTANTIVE,
    "wording": Nature.WORDING,
    "house text": Nature.HOUSE_TEXT,
    "fee": Nature.FEE,
    "background": Nature.BACKGROUND,
}
RESERVED_KEYS = frozenset({
    # Keys of a contracts file or an amendment
    "contracts", "from_month", "limit_groups", "prices",
    # What a template can ask of a contract
    "combined_with", "described_as", "first_listed", "instrument_type", "kind", "multiplier", "name_and_symbol",
    "other_rows", "phases", "price_formats", "price_step", "price_unit", "priced_size", "underlying",
    # Columns of an import
    "first_leg", "ignore", "roll_adjusted_leg", "second_leg", "unit",
})  # fmt: skip
"""Not terms, but they stand where a term's key does."""

_NO_SECTION = "none"


def parse_own_key(text: str) -> str:
    """Reads the key of an exchange's own term.

    >>> parse_own_key("initial_margin")
    'initial_margin'
    """
    if not re.fullmatch(r"[a-z][a-z0-9_]{0,63}", text):
        raise PhraseError("a term's key is lower-case letters, digits and _, such as initial_margin")
    if text in registry().terms:
        raise PhraseError("every contract has this term already; state it without declaring it, or choose another key")
    # Pydantic keeps the names that start with "model_" for itself.
    if text in RESERVED_KEYS or hasattr(registry().model, text) or text.startswith("model_"):
        raise PhraseError("this name has another use; choose another key")
    return text


def _parse_choices(value: object, reading: f.Reading) -> tuple[str, ...]:
    if not isinstance(value, list) or len(value) < 2 or not all(isinstance(choice, str) for choice in value):
        raise PhraseError("must be a list of two or more, such as [standard, reduced]")
    return tuple(f.one_line(choice) for choice in value)


def _read_type(value: object, reading: f.Reading) -> object:
    if isinstance(value, str):
        return _TYPE_NAME.read(value, reading)
    return _parse_choices(value, reading)


_TYPE_NAME = f.one_of(*TYPES)
_TYPE = f.ReadBy(_read_type, structured=True, choices=tuple(TYPES))

OwnKey = Annotated[str, f.plain(parse_own_key)]


class OwnTerm(f.Record):
    """One entry under an exchange's `terms`. Each part has a default, so a mistake in one never loses the term."""

    label: f.Line | None = Field(default=None, description="What documents call it. Default: its key, as words.")
    type: Annotated[str | tuple[str, ...], _TYPE] = Field(
        default="text", description="What sort of value it has; or a list of the words that it may be."
    )
    meaning: f.Line | None = Field(default=None, description="Shown in the editor.")
    example: f.Line | None = Field(default=None, description="Shown in the editor.")
    section: Annotated[Any, f.one_of(*get_args(Section), _NO_SECTION)] = Field(
        default="house_rows", description='Where the specification prints it; or "none".'
    )
    nature: Annotated[str, f.one_of(*NATURES)] = Field(
        default="substantive", description="Decides how a change to it may be filed."
    )
    required: f.YesNo = Field(default=False, description="Whether a contract needs it before a filing can list it.")
    headings: f.Lines = Field(default=(), description="Other words for it at the head of an imported column.")


def with_own_terms(known: Registry, terms: Mapping[str, OwnTerm]) -> Registry:
    """Returns a registry that also has an exchange's own terms."""
    if not terms:
        return known
    return _with_own_terms(known, tuple(terms.items()))


# Contracts are equal only if they are of one class, so the same declarations must give the same model again.
@lru_cache(maxsize=64)
def _with_own_terms(known: Registry, terms: tuple[tuple[str, OwnTerm], ...]) -> Registry:
    fields: dict[str, Any] = {}
    for key, term in terms:
        fields[key] = (_annotation(term) | None, _declaration(key, term).optional())
    return known.extended(create_model("OwnTerms", __base__=f.Record, **fields))


def _annotation(term: OwnTerm) -> Any:
    if isinstance(term.type, str):
        return TYPES[term.type]
    return Annotated[str, f.one_of(*term.type)]


def _declaration(key: str, term: OwnTerm) -> Declaration:
    printed: OwnRow | NotPrinted = OwnRow(term.section)
    if term.section == _NO_SECTION:
        printed = NotPrinted("the exchange says so")
    return Declaration(
        term.label or label_from_key(key),
        meaning=term.meaning or "One of the exchange's own terms.",
        example=term.example or "",
        printed=printed,
        nature=NATURES[term.nature],
        headings=term.headings,
        is_needed=term.required,
        is_price_move=term.type == "price move",
    )
