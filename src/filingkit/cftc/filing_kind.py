"""What a kind of filing declares. The kinds themselves are in kinds.py."""

from dataclasses import dataclass

from filingkit.cftc.clocks import Clock
from filingkit.cftc.routes import Route
from filingkit.cftc.statements import Statement

REGISTERED_ENTITIES = {
    "DCM": "designated contract market",
    "SEF": "swap execution facility",
    "DCO": "derivatives clearing organization",
    "SDR": "swap data repository",
}


@dataclass(frozen=True)
class Companion:
    """A document that goes with a submission, beside its advisory."""

    name: str
    """Of the built file, without a suffix."""
    title: str
    template: str
    for_confidential_exhibits: bool = False
    """Whether it is written only for a filing that has one."""
    variables: tuple[tuple[str, bool], ...] = (("justification", False),)
    """Names and values for its template, beside `filing` and `exhibits`."""


# 17 CFR Part 40, Appendix D
PORTAL_SHEET = Companion("portal", "Portal sheet", "portal.md")

# 17 CFR 40.8(c)(1), 145.9(d)
CONFIDENTIALITY_REQUEST = Companion(
    "confidentiality-request",
    "Request for confidential treatment",
    "confidentiality.md",
    for_confidential_exhibits=True,
)

# 17 CFR 40.8(c)(1), 145.9(e)
CONFIDENTIALITY_JUSTIFICATION = Companion(
    "confidentiality-justification",
    "Justification of confidential treatment",
    "confidentiality.md",
    for_confidential_exhibits=True,
    variables=(("justification", True),),
)


@dataclass(frozen=True, kw_only=True)
class FilingKind:
    """One way to change the rulebook. Code asks a kind these questions, and never compares its name."""

    name: str
    """As written after `kind:` in filing.yaml, and as the letter cites it."""
    citation: str | None
    """None for a kind that is not filed with the Commission."""
    purpose: str
    """A few words, for the manual and the command line's help."""
    entities: tuple[str, ...] = tuple(REGISTERED_ENTITIES)
    """Who may use it."""

    lists_contracts: bool = False
    """Whether it is for listing new contracts, which it must then name."""
    delists_contracts: bool = False
    route: Route = Route.NO_FILING
    """The most demanding route that it satisfies for a change to the terms of a contract that trades."""

    clock: Clock
    needs_approval: bool = False
    delists_at_once: bool = False
    """Whether a contract with no open interest may go on the day of filing, whatever the clock."""

    explanation: str | None = None
    """The paragraph that asks for an explanation and an analysis of the core principles, if one does."""
    required_statements: tuple[Statement, ...] = ()
    optional_statements: tuple[Statement, ...] = ()
    """Those that a new filing is also prompted for."""

    template: str
    """The name of its letter's template, which extends submission.md."""
    noun: str = "Submission"
    """What stands before its number at the head of the letter."""
    companions: tuple[Companion, ...] = (PORTAL_SHEET, CONFIDENTIALITY_REQUEST, CONFIDENTIALITY_JUSTIFICATION)
    filed_together: bool = False
    """Whether an exchange's filings of one date form one submission."""

    @property
    def goes_to_commission(self) -> bool:
        return self.citation is not None

    @property
    def amends_terms(self) -> bool:
        return self.route is not Route.NO_FILING

    @property
    def statements(self) -> tuple[Statement, ...]:
        return self.required_statements + self.optional_statements

    @property
    def shell_name(self) -> str:
        return shell_name(self.name)

    def companions_for(self, has_confidential: bool) -> list[Companion]:
        """Returns the documents that go with a filing of this kind."""
        if has_confidential:
            return list(self.companions)
        return [companion for companion in self.companions if not companion.for_confidential_exhibits]


def shell_name(name: str) -> str:
    """Returns a kind's name as it can be typed in a shell without quotes.

    >>> shell_name("40.10(H)")
    '40.10h'
    """
    return name.casefold().translate(str.maketrans("", "", "() "))
