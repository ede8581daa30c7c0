"""What a filer states in its own words, each under its own key in filing.yaml. A kind of filing says which it needs."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Statement:
    key: str
    meaning: str
    """For the schema, the manual and a new filing's comments."""
    heading: str | None
    """Of its section in the letter. None only if a template gives the statement a place of its own."""
    if_none: str | None = None
    """What the letter says when the filer writes "none". It may hold {subject_matter} and {contracts}."""


# 17 CFR 40.5(a)(8), 40.6(a)(7)(vi)
OPPOSING_VIEWS = Statement("opposing_views", 'What was said against it, or "none".', heading=None)

# 17 CFR 40.4(a), 40.6(a)(9)
OPEN_INTEREST = Statement(
    "open_interest",
    'In the contracts changed or delisted, or "none".',
    heading="Open interest",
    if_none="There is no open interest in the {contracts} affected.",
)

# 17 CFR 40.5(a)(4)
ADOPTING_ACTION = Statement("adopting_action", "Who adopted the rule, when, on what authority.", heading="Adoption")

# 17 CFR 40.5(a)(5)
BENEFITS = Statement("benefits", "The benefits expected.", heading="Expected benefits")

# 17 CFR 40.5(a)(5)
ANTICOMPETITIVE_EFFECTS = Statement(
    "anticompetitive_effects",
    'Any that are expected, or "none".',
    heading="Effects on competition",
    if_none="The Exchange expects no anticompetitive effects.",
)

# 17 CFR 40.3(a)(5)
THIRD_PARTY_AGREEMENTS = Statement(
    "third_party_agreements",
    'Those needed to trade it, or "none".',
    heading="Agreements with third parties",
    if_none="The Exchange needs no agreement with a third party to list {subject_matter}.",
)

# 17 CFR 40.3(a)(8)
FEE = Statement("fee", "The filing fee, and how it is paid.", heading="Filing fee", if_none="No filing fee is due.")

IN_LETTER_ORDER = (
    OPPOSING_VIEWS,
    OPEN_INTEREST,
    ADOPTING_ACTION,
    BENEFITS,
    ANTICOMPETITIVE_EFFECTS,
    THIRD_PARTY_AGREEMENTS,
    FEE,
)
