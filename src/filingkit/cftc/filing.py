"""A filing as filing.yaml states it: one change to the rulebook, with its dates and what the filer says of it."""

import posixpath
from datetime import date
from functools import cache
from typing import Annotated, Any

from pydantic import AfterValidator, Field, create_model

from filingkit.cftc.core_principles import parse_core_principle
from filingkit.cftc.filing_kind import FilingKind
from filingkit.cftc.kinds import all_kinds, all_statements
from filingkit.cftc.statements import Statement
from filingkit.contracts import fields as f
from filingkit.contracts.exchange import Person

_WAYS_TO_SAY_NONE = ("none", "no", "0")

# So that ./study.md and study.md are one file to whatever looks for it.
_Path = Annotated[f.Line, AfterValidator(posixpath.normpath)]


class Exhibit(f.Record):
    title: f.Line
    file: _Path | None = Field(default=None, description="A Markdown or PDF file in the filing's folder.")
    confidential: f.YesNo = Field(default=False, description="The public copy then says only that it exists.")

    @property
    def is_marked(self) -> bool:
        """Whether the filer has said, either way, if it is confidential."""
        return "confidential" in self.model_fields_set


class Confidentiality(f.Record):
    ground: f.Line = Field(
        default="Regulation 145.9(d)(1)(ii), which covers trade secrets and confidential commercial information",
        description="The ground under 145.9(d)(1).",
    )
    period: f.Line | None = Field(default=None, description="For how long it is asked: five years")
    justification: f.Passage | None = Field(default=None, description="The reasons, in Markdown. They are public.")


class Advisory(f.Record):
    number: f.Line | None = Field(default=None, description="Default: the filing's ID.")
    date: f.Day | None = Field(default=None, description="Default: the date filed.")
    text: f.Passage | None = Field(default=None, description="Opening words, in Markdown.")
    rows: dict[str, f.Passage] = Field(default={}, description="Further rows: a label and its text.")


class Filing(f.Record):
    """What every filing has. Read one with `filing_model()`, which adds the kinds and their statements."""

    exchange: f.Code
    kind: str
    title: f.Line
    description: f.Passage | None = Field(default=None, description="For the portal. Default: the title.")
    status: Annotated[str, f.one_of("draft", "filed", "withdrawn")] = "draft"
    filed: f.Day | None = Field(
        default=None, description="The date it goes to the Commission. A draft may leave it out."
    )
    effective: f.Day = Field(description="The date the change takes effect; for a listing, the first trade date.")

    lists: f.Lines = Field(default=(), description="New contracts, by symbol.")
    amends: dict[str, dict[str, Any]] = Field(
        default={}, description='New terms, by symbol, family or "limit group NAME".'
    )
    delists: f.Lines = Field(default=(), description="Contracts that go, by symbol.")
    adopts: f.Lines = Field(default=(), description="New rule text, by file, folder or chapter number.")
    repeals: f.Lines = Field(default=(), description="Rule text that goes, by file, folder or chapter number.")

    core_principles: dict[Annotated[int, f.plain(parse_core_principle)], f.Passage] = Field(
        default={}, description="The analysis of each relevant core principle, by its number."
    )

    exhibits: list[Exhibit] = Field(default=[], description="Further exhibits, after those that are computed.")
    confidentiality: Confidentiality = Confidentiality()
    clean_text: f.YesNo = Field(default=False, description="Adds an exhibit with the amended text, unmarked.")
    signatory: Person | None = Field(default=None, description="If not the exchange's.")
    advisory: Advisory = Advisory()

    @property
    def judged_on(self) -> date:
        """The day whose text of the regulations applies. A draft without a filing date goes by its effective date."""
        return self.filed or self.effective

    @property
    def has_confidential(self) -> bool:
        return any(exhibit.confidential for exhibit in self.exhibits)

    def stated(self, key: str) -> str | None:
        """Returns the words of a statement, or None if the filing does not make it."""
        words: str | None = getattr(self, key)
        return words

    def says_none(self, key: str) -> bool:
        """Returns whether a statement is made, and is only that there is nothing to state."""
        words = self.stated(key) or ""
        return words.casefold().rstrip(".") in _WAYS_TO_SAY_NONE

    def sees(self, other: "Filing") -> bool:
        """Returns whether `other` was on file when this was: later work never alters a filing."""
        if other.status != "filed":
            return False
        return (other.filed or date.max) <= (self.filed or date.max)


def filing_model() -> type[Filing]:
    """Returns the model of filing.yaml, for the kinds of filing that are registered now."""
    return _model_for(all_kinds())


@cache
def _model_for(kinds: tuple[FilingKind, ...]) -> type[Filing]:
    names = [kind.name for kind in kinds]
    fields: dict[str, Any] = {"kind": (Annotated[str, f.one_of(*names)], ...)}
    for statement in all_statements():
        if hasattr(Filing, statement.key) or statement.key in Filing.model_fields:
            raise ValueError(f'a statement cannot have the key "{statement.key}", which every filing has')
        fields[statement.key] = _statement_field(statement)
    return create_model("Filing", __base__=Filing, **fields)


def _statement_field(statement: Statement) -> tuple[Any, Any]:
    return f.Passage | None, Field(default=None, description=statement.meaning)
