"""What is declared of a contract term, and how a model's declarations are read back.

A term is a field of a pydantic model whose default is a `Declaration`. The annotation gives its type, to pydantic and
to mypy; the declaration gives all else that the tool knows of it.
"""

from collections.abc import Iterator, Mapping
from dataclasses import KW_ONLY, dataclass, field
from enum import Enum
from functools import cache
from typing import Any, Literal, get_args, get_origin

from pydantic import Field

from filingkit.contracts.fields import ReadBy, Record
from filingkit.language.english import sentence_case

TermPath = tuple[str, ...]
"""A term's key, and for a part of a term the part's key too: ("tick",) or ("levels", "ncr")."""


class Nature(Enum):
    """What sort of thing a term is, which decides how a change to it may be filed."""

    SUBSTANTIVE = "a term of trading like any other"
    IDENTITY = "says which contract this is, so no filing can change it"
    BACKGROUND = "informs a filing, and is no part of the rules"
    COMPUTED = "only follows from other terms"
    WORDING = "names or describes, and does not change what is traded"
    HOUSE_TEXT = "the exchange's own words, which may or may not be substantive"
    TICK = "a least step in price"
    CONTRACT_MONTHS = "which months are listed"
    FIRST_MONTH = "the month with which listing starts"
    TRADING_HOURS = "when it trades"
    STRIKE_LISTING = "which strike prices are listed"
    DELIVERY_STANDARD = "the grade that may be delivered"
    DELIVERY_FACILITY = "where delivery is made"
    CANCELLATION_RANGE = "the range within which a trade stands"
    FEE = "a charge for trading"


Section = Literal[
    "identity", "size", "prices", "schedule", "option", "settlement", "delivery", "limits", "house_rows", "venue"
]
"""A block of specification.md."""


@dataclass(frozen=True)
class OwnRow:
    """The term prints under its label, at the end of a section of the specification."""

    section: Section


@dataclass(frozen=True)
class Worded:
    """specification.md has words of its own for the term and its note, in the row headed `row`."""

    section: Section
    row: str
    when: str | None = None
    """A term or property of the contract without which those words are left out. The term then gets its own row."""


@dataclass(frozen=True)
class NotPrinted:
    """The specification leaves the term out. A note on it is still printed."""

    why: str


@dataclass(frozen=True)
class HeadingPattern:
    """Patterns that are searched for in a heading, once `headings.plain_heading` has lowered and stripped it."""

    fits: str
    unless: str | None = None


@dataclass(frozen=True)
class Declaration:
    """All that is known of a term, but for its key and type."""

    label: str
    _: KW_ONLY
    meaning: str
    """Whole sentences, for the manual and for an editor's tooltip."""
    example: str
    """What could follow the key's colon in YAML."""
    printed: OwnRow | Worded | NotPrinted = OwnRow("house_rows")
    nature: Nature = Nature.SUBSTANTIVE

    headings: tuple[str, ...] = ()
    """Other words for it at the head of an imported column. Its key and its label are always known."""
    heading_pattern: HeadingPattern | None = None
    """Finds it in others' documents too. Of two terms that fit a heading, the one declared later is taken."""
    unreadable_cell: Literal["refuse", "prose", "house row"] | None = None
    """What an import makes of a cell that it cannot read, if not what the term's type suggests."""

    is_needed: bool = False
    """A contract of any kind must state it before a filing can list it. A kind names what only it needs."""
    is_tick: bool = False
    """Its value per contract is computed and checked, and is the term "<key>_value"."""
    may_follow_tick: bool = False
    """It may be stated as "the tick"."""
    is_price_move: bool = False
    """It must be a whole number of ticks."""
    is_limit: bool = False
    """A limit group may state it for its contracts."""
    is_unique: bool = False
    """It tells one contract from another, so an import never states it for a whole family."""
    known_keys: Mapping[str, "Declaration"] = field(default_factory=dict)
    """For a term whose keys the exchange chooses, those that have a meaning of their own."""

    def optional(self) -> Any:
        """Returns the default of a field that may be left out."""
        return Field(default=None, title=self.label, description=self.meaning, json_schema_extra=self)

    def required(self) -> Any:
        """Returns the default of a field that every contract must state."""
        return Field(title=self.label, description=self.meaning, json_schema_extra=self)

    def by_key(self) -> Any:
        """Returns the default of a `dict` field, whose keys the exchange chooses."""
        return Field(default_factory=dict, title=self.label, description=self.meaning, json_schema_extra=self)

    def __call__(self, schema: dict[str, Any]) -> None:
        """Adds the example to the field's JSON Schema. Being its `json_schema_extra` is what keeps it on the field."""
        if self.example:
            schema["description"] = f"{self.meaning} For example: {self.example}"


@dataclass(frozen=True)
class DeclaredTerm:
    """A declaration, with what the model says of its field."""

    path: TermPath
    declared: Declaration
    reader: ReadBy | None
    """Reads its value, or for a term with open keys each of its values. None for a term that has fixed parts."""
    has_open_keys: bool = False
    parts: Mapping[str, "DeclaredTerm"] = field(default_factory=dict)
    """Its fixed parts; or, where its keys are open, the known ones."""

    @property
    def key(self) -> str:
        """The key as it is typed in a command or a column: "tick", "option.style"."""
        return ".".join(self.path)

    @property
    def merges_by_key(self) -> bool:
        """Whether a contract or an amendment can state one part and inherit the others."""
        return self.has_open_keys or bool(self.parts)


@cache
def declared_terms(model: type[Record], parent: TermPath = ()) -> Mapping[str, DeclaredTerm]:
    """Returns a model's terms by key, in the order of its fields."""
    terms = {}
    for key, model_field in model.model_fields.items():
        declared = model_field.json_schema_extra
        if not isinstance(declared, Declaration):
            raise TypeError(f"{model.__name__}.{key} needs a Declaration as its default")
        types = [*model_field.metadata, *types_within(model_field.annotation)]
        has_open_keys = get_origin(model_field.annotation) is dict
        terms[key] = _declared_term((*parent, key), declared, types, has_open_keys)
    return terms


def _declared_term(path: TermPath, declared: Declaration, types: list[Any], has_open_keys: bool) -> DeclaredTerm:
    record = record_among(types)
    if record:
        return DeclaredTerm(path, declared, None, parts=declared_terms(record, path))
    readers = [reader for reader in types if isinstance(reader, ReadBy)]
    if not readers:
        raise TypeError(f"{'.'.join(path)} needs one of the types in contracts/fields.py")
    known = {key: DeclaredTerm((*path, key), part, readers[0]) for key, part in declared.known_keys.items()}
    return DeclaredTerm(path, declared, readers[0], has_open_keys, known)


def label_from_key(key: str) -> str:
    """Returns a label for what has only a key.

    >>> label_from_key("initial_margin")
    'Initial margin'
    """
    return sentence_case(key.replace("_", " "))


def types_within(annotation: Any) -> Iterator[Any]:
    """Yields an annotation and all that is nested in it.

    >>> list(types_within(list[int] | None))
    [list[int] | None, list[int], <class 'int'>, <class 'NoneType'>]
    """
    yield annotation
    for argument in get_args(annotation):
        yield from types_within(argument)


def record_among(types: list[Any]) -> type[Record] | None:
    """Returns the first of some types that is a model."""
    for candidate in types:
        if isinstance(candidate, type) and not get_args(candidate) and issubclass(candidate, Record):
            return candidate
    return None
