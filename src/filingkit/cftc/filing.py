"""A filing: one change to the rulebook, with its dates."""

from datetime import date
from typing import Annotated, Any

from pydantic import Field

from filingkit.contracts import fields as f
from filingkit.contracts.exchange import Person
from filingkit.language.phrases import PhraseError

KINDS = ("40.2", "40.3", "40.5", "40.6(a)", "40.6(d)", "circular")
REQUIRED_STATEMENTS = {
    "40.3": ("third_party_agreements", "fee"),
    "40.5": ("adopting_action", "benefits", "anticompetitive_effects", "opposing_views"),
    "40.6(a)": ("opposing_views",),
}

CORE_PRINCIPLES = dict(
    enumerate(
        (
            "Designation as contract market",
            "Compliance with rules",
            "Contracts not readily subject to manipulation",
            "Prevention of market disruption",
            "Position limitations or accountability",
            "Emergency authority",
            "Availability of general information",
            "Daily publication of trading information",
            "Execution of transactions",
            "Trade information",
            "Financial integrity of transactions",
            "Protection of markets and market participants",
            "Disciplinary procedures",
            "Dispute resolution",
            "Governance fitness standards",
            "Conflicts of interest",
            "Composition of governing boards of contract markets",
            "Recordkeeping",
            "Antitrust considerations",
            "System safeguards",
            "Financial resources",
            "Diversity of board of directors",
            "Securities and Exchange Commission",
        ),
        start=1,
    )
)


def _core_principle(text: str) -> int:
    if text not in map(str, CORE_PRINCIPLES):
        raise PhraseError(f'"{text}" is not a core principle; they are numbered 1 to {len(CORE_PRINCIPLES)}')
    return int(text)


class Exhibit(f.Record):
    title: f.Line
    file: f.Line | None = Field(default=None, description="A Markdown or PDF file in the filing's folder.")
    confidential: f.YesNo = Field(default=False, description="The public copy then says only that it exists.")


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
    exchange: f.Code
    kind: Annotated[str, f.one_of(*KINDS)]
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

    core_principles: dict[Annotated[int, f.plain(_core_principle)], f.Passage] = Field(
        default={}, description="The analysis of each relevant core principle, by its number."
    )
    opposing_views: f.Passage | None = Field(default=None, description='What was said against it, or "none".')
    open_interest: f.Passage | None = Field(
        default=None, description='In the contracts changed or delisted, or "none".'
    )
    adopting_action: f.Passage | None = Field(
        default=None, description="40.5: who adopted the rule, when, on what authority."
    )
    benefits: f.Passage | None = Field(default=None, description="40.5: the benefits expected.")
    anticompetitive_effects: f.Passage | None = Field(
        default=None, description='40.5: any that are expected, or "none".'
    )
    third_party_agreements: f.Passage | None = Field(
        default=None, description='40.3: those needed to trade it, or "none".'
    )
    fee: f.Passage | None = Field(default=None, description="40.3: the filing fee, and how it is paid.")

    exhibits: list[Exhibit] = Field(default=[], description="Further exhibits, after those that are computed.")
    confidentiality: Confidentiality = Confidentiality()
    clean_text: f.YesNo = Field(default=False, description="Adds an exhibit with the amended text, unmarked.")
    signatory: Person | None = Field(default=None, description="If not the exchange's.")
    advisory: Advisory = Advisory()

    def says_none(self, statement: str) -> bool:
        return (getattr(self, statement) or "").casefold().rstrip(".") in ("none", "no", "0")

    def sees(self, other: "Filing") -> bool:
        """Whether `other` was on file when this was: later work never alters a filing."""
        return other.status == "filed" and (other.filed or date.max) <= (self.filed or date.max)
