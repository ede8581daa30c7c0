"""What one cell or sentence says about a contract's terms."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from filingkit.contracts.quantities.figures import Figure
from filingkit.contracts.quantities.grammar import parse_conversion
from filingkit.contracts.quantities.values import Amount, Conversion, Money, Notional, Points, Price
from filingkit.extract.mentions import Mention, Quantity, loosened, mentions
from filingkit.findings import Place
from filingkit.language.phrases import PhraseError

COUNTS = (
    "position_limit", "single_month_limit", "spot_month_limit", "accountability_level", "reportable_level",
    "block_minimum",
)  # fmt: skip
OTHER_TICK = "other_tick"
"""A tick for some venue or month. Its arithmetic is checked, but it may differ from any other."""

_KINDS = (
    ("tick", r"outright|screen|central (?:limit )?order book"),
    ("block_tick", r"\bblocks?\b"),
    ("spread_tick", r"\bspreads?\b|\bcalendars?\b"),
    ("settlement_tick", r"\bsettle"),
    (
        OTHER_TICK,
        r"\b(?:tas|bic|btic|tic|clearport|efrp|efp|near(?:est|by)|front|expiring|deferred|cab|cabinet"
        r"|premiums? (?:below|above|of|at))\b",
    ),
)
_NOTHING = re.compile(r"(?:none|n/?a|nil|not applicable|no\b.*|[-–—]*|see .*|varies.*|tbd)\.?", re.IGNORECASE)


@dataclass(frozen=True)
class Statement:
    term: str
    value: Quantity | Conversion
    text: str
    place: Place
    tick: "Statement | None" = None
    """For a tick value: the tick that it stands beside."""


@dataclass(eq=False)
class Record:
    """What a row, a table or a rule says about one contract."""

    place: Place
    name: str = ""
    symbol: str = ""
    exchange: str = ""
    """Set only where one table covers several exchanges."""
    statements: list[Statement] = field(default_factory=list)
    passages: dict[str, tuple[str, Place]] = field(default_factory=dict)
    """A specification's rows, by label."""


def is_quantified(term: str | None) -> bool:
    """Whether we compare this term's values."""
    return bool(term) and (
        term in ("size", "multiplier", "conversion", *COUNTS) or "tick" in str(term) or "levels." in str(term)
    )


def says_nothing(text: str) -> bool:
    return bool(_NOTHING.fullmatch(text.strip()))


def cell_statements(term: str, text: str, place: Place) -> list[Statement]:
    text = loosened(text)
    found = list(mentions(text))
    if term == "conversion":
        return conversions(text, place)
    if term.endswith("_value"):
        return _tick_values(term, text, found, place)
    if "tick" in term:
        return tick_statements(term, text, found, place)
    if term in ("size", "multiplier"):
        if not found or not _is_a_size(found[0], text):
            return []
        return [said(term, found[0], text, place), *conversions(text, place), *_equivalent(found, text, place)]
    if len(found) != 1:
        return []
    value = found[0].value
    return [
        Statement(
            term, value.figure if isinstance(value, Amount) else value, text[found[0].start : found[0].end], place
        )
    ]


def _is_a_size(mention: Mention, text: str) -> bool:
    value, before, after = mention.value, text[: mention.start], text[mention.end :]
    if isinstance(value, Points | Price) or re.search(r"\bmultiples? of\b", before):
        return False
    varies = re.search(r"multiplied|\btimes\b|\bx\b|\bto\b", after)
    whole = isinstance(value, Amount | Money) or not after.strip(" .*")
    return isinstance(value, Notional) or (whole and not varies)


def said(term: str, mention: Mention, text: str, place: Place, tick: Statement | None = None) -> Statement:
    typed = text[mention.start : mention.end].strip()
    return Statement(
        term, mention.value, str(mention.value) if isinstance(mention.value, Notional) else typed, place, tick
    )


def conversions(text: str, place: Place) -> list[Statement]:
    found = re.search(
        r"\b1 [a-z ]{2,20} = [\d.,]+ [a-z]+|[\d.]+ [a-z]+ (?:per|to the) (?:metric )?ton(?:ne)?\b", text, re.IGNORECASE
    )
    try:
        phrase = re.sub(r"(?<!metric) ton$", " metric ton", found[0].replace(" to the ", " per ")) if found else ""
        return [Statement("conversion", parse_conversion(phrase), phrase, place)] if found else []
    except PhraseError:
        return []


def _equivalent(found: list[Mention], text: str, place: Place) -> list[Statement]:
    """1,000 metric tonnes (6,350 barrels) gives the conversion."""
    sides = [each.value for each in found[:2] if isinstance(each.value, Amount) and each.value.unit.known]
    if len(sides) == 2 and sides[0].unit.dimension != sides[1].unit.dimension:
        return [Statement("equivalent", Conversion(*sides), text, place)]
    return []


def _tick_values(term: str, text: str, found: list[Mention], place: Place) -> list[Statement]:
    sums = [each for each in found if isinstance(each.value, Money | Price)]
    if len(sums) == 1 or len(found) == 1:
        return [said(term, (sums or found)[0], text, place)]
    ticks = tick_statements(term.removesuffix("_value"), text, found, place)
    if any(each.tick for each in ticks):
        return ticks
    return [
        Statement(f"{each.term}_value", each.value, each.text, place) for each in ticks if isinstance(each.value, Money)
    ]


def tick_statements(term: str, text: str, found: list[Mention], place: Place) -> list[Statement]:
    """Each tick in the text, with the value that stands beside it, and the kind of trade that it is for."""
    groups = list(_pairs(found, text))
    statements: list[Statement] = []
    for number, (tick, value) in enumerate(groups):
        start, end = min(each.start for each in (tick, value or tick)), max(each.end for each in (tick, value or tick))
        previous = max(each.end for each in groups[number - 1] if each) if number else 0
        following = min(each.start for each in groups[number + 1] if each) if number + 1 < len(groups) else len(text)
        before = text[previous:start][len(_suffix(text[previous:start])) if number else 0 :]
        between = text[tick.end : value.start] if value else ""
        kind = _kind(_suffix(text[end:following]) + between) or _kind(before) or (OTHER_TICK if number else term)
        kind = OTHER_TICK if any(each.term == kind for each in statements) else kind
        statements.append(said(kind, tick, text, place))
        statements += [said(f"{kind}_value", value, text, place, statements[-1])] if value else []
    return statements


def _pairs(found: list[Mention], text: str) -> Iterator[tuple[Mention, Mention | None]]:
    found = [each for each in found if not isinstance(each.value, Notional | Amount) or _is_bare_step(each, text)]
    index = 0
    while index < len(found):
        first, second = found[index], found[index + 1] if index + 1 < len(found) else None
        gap = text[first.end : second.start] if second else ""
        linked = (
            second is not None
            and len(gap) < 70
            and not re.search(
                r"[;:]|\. [A-Z]", gap.replace("; (", "(").replace("; =", "=").strip("; " * second.per_contract)
            )
        )
        sums = [isinstance(each.value, Money) for each in (first, second or first)]
        if second and linked and sums[1] and not first.per_contract and (not sums[0] or not _kind(gap)):
            yield first, second
        elif second and linked and sums[0] and re.fullmatch(r"\W*(?:\(|per|=|for)\W*", gap) and not sums[1]:
            yield second, first
        elif (
            second
            and isinstance(first.value, Price)
            and isinstance(second.value, Price)
            and re.fullmatch(r" ?(?:\(|=|, worth|, equal to) ?", gap)
            and second.value.money.amount > first.value.money.amount * 5
        ):
            yield first, second
        else:
            if not first.per_contract and (not isinstance(first.value, Figure) or _is_bare_step(first, text)):
                yield first, None
            index -= 1
        index += 2


def _is_bare_step(mention: Mention, text: str) -> bool:
    """A number with no unit is a tick only if it looks like one, or is all that there is."""
    return isinstance(mention.value, Figure) and (
        mention.value.value < 1 or not (text[: mention.start] + text[mention.end :]).strip(" .*")
    )


def _suffix(text: str) -> str:
    """The words after a tick that still belong to it: "for block trades", "(outright)"."""
    match = re.match(r"\)? ?(?:\([a-zA-Z ]{3,30}\)|(?:for|in|on) [^;,(.:]*?(?=[;,(.]| or | and |$))", text)
    return match[0] if match else ""


def _kind(text: str) -> str | None:
    hits = [(match.start(), kind) for kind, pattern in _KINDS for match in re.finditer(pattern, text, re.IGNORECASE)]
    return max(hits)[1] if hits else None
