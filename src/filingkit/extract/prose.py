"""Reads the terms that a rule or a letter states in sentences."""

import re
from collections.abc import Iterator

from filingkit.contracts.quantities.figures import Figure
from filingkit.contracts.quantities.values import Amount, Money, Notional, Price
from filingkit.extract.mentions import Mention, loosened, mentions
from filingkit.extract.statements import Statement, conversions, said, tick_statements
from filingkit.findings import Place

_SENTENCE_END = re.compile(r"(?<![A-Z]\.[A-Z])(?<!\bNo)(?<!\bvs)(?<!\bInc)\.[\"”]? +(?=[A-Z(\"“])")
_SIZE = re.compile(
    r"\b(?:units? of trad\w+|(?:trading|contract|the) unit|(?:contract|lot) (?:size|quantity)|(?:a|the) size of"
    r"|(?:contracts?|lots?|futures?) (?:\w+ ){0,2}?(?:valued at|represents?|covers?|is for|be for|calls? for"
    r"|equals?|consists? of)|in lots of)\b",
    re.IGNORECASE,
)
_WORTH = re.compile(
    r"\b(?:tick value|value (?:of|per) (?:\w+ ){0,2}tick|(?:each|one|a) tick (?:\w+ ){0,5}?worth)\b", re.IGNORECASE
)
_TICK = re.compile(
    r"\bminimum (?:\w+ ){0,2}(?:fluctuations?|increments?|movements?|changes?)|\btick(?: size)?\b"
    r"|\bprice (?:increments?|fluctuations?)"
    r"|\b(?:prices?|bids|offers|quot\w+|trades?)\b.{0,80}?\b(?:increments|steps|multiples) of",
    re.IGNORECASE,
)
_NOT_A_TICK = re.compile(
    r"\b(?:strikes?|exercise prices?|limits?|ranges?|in the money|rounded|nearest|fees?|discount|differential)\b",
    re.IGNORECASE,
)
_COUNTS = (
    ("accountability_level", r"accountability"),
    ("block_minimum", r"block (?:trade )?(?:minimum|threshold)|minimum (?:\w+ ){0,3}block"),
    ("reportable_level", r"report(?:able|ing) (?:level|position)"),
    ("position_limit", r"\blimit\b|(?:hold|own|control) (?:[\w,]+ ){0,4}?(?:more than|in excess of)"),
)
# Words about another time, or another exchange's contract, are not a statement of the term in force.
_ELSEWHEN = re.compile(
    r"\b(?:from\b.{1,60}\bto [$€£¥\d.]|currently|previously|formerly|was|were|until now|for example|e\.g\."
    r"|if the|compared|instead of|rather than)",
    re.IGNORECASE,
)


def sentences(text: str) -> list[str]:
    return _SENTENCE_END.split(text)


def sentence_statements(sentence: str, place: Place) -> list[Statement]:
    if not re.search(r"\d|\bcent\b|\bpoint\b", sentence):
        return []
    text = loosened(re.sub(r"\(from the [^()]*\)", "", sentence))
    found = [] if _ELSEWHEN.search(text) else list(mentions(text))
    if not found:
        return []
    return [
        *_size(text, found, place),
        *_ticks(text, found, place),
        *_counts(text, found, place),
        *conversions(text, place),
    ]


def count_statements(text: str, place: Place) -> list[Statement]:
    """From a cell that names its limits itself."""
    text = loosened(text)
    return list(_counts(text, list(mentions(text)), place))


def is_about_terms(sentence: str) -> bool:
    """Whether we ought to have understood it."""
    cued = (
        _SIZE.search(sentence)
        or _WORTH.search(sentence)
        or (_TICK.search(sentence) and not _NOT_A_TICK.search(sentence))
    )
    return bool(cued and re.search(r"[$€£¥] ?[\d.]|\d,\d{3}|\b0?\.\d", sentence) and not _ELSEWHEN.search(sentence))


def _after(cue: re.Match[str] | None, found: list[Mention]) -> list[Mention]:
    """Without the numbers that are part of a name, such as S&P 500."""
    later = [each for each in found if cue and each.start >= cue.end()]
    return [each for each in later if not _in_a_name(each)]


def _in_a_name(mention: Mention) -> bool:
    value = mention.value
    return (
        isinstance(value, Amount)
        and not value.unit.known
        and value.unit.singular.split()[-1] in ("Futures", "Index", "Future")
    )


def _size(text: str, found: list[Mention], place: Place) -> Iterator[Statement]:
    cue = _SIZE.search(text)
    sizes = [each for each in _after(cue, found) if not isinstance(each.value, Figure)]
    multiplied = (each for each in found if "times the" in text[each.start : each.end + 4])
    first = sizes[0] if sizes else next((each for each in multiplied if isinstance(each.value, Notional)), None)
    if first is None or re.search(r"\bmultiples? of\b", text[: first.start]):
        return
    if (
        (isinstance(first.value, Money) and re.search(r"face|nominal|par value", text))
        or isinstance(first.value, Notional)
        or (
            isinstance(first.value, Amount)
            and not re.match(r"(?:contract|lot|month|day|year)", first.value.unit.singular)
        )
    ):
        yield said("size", first, text, place)


def _ticks(text: str, found: list[Mention], place: Place) -> list[Statement]:
    worth, cue = _WORTH.search(text), _TICK.search(text)
    if _NOT_A_TICK.search(text[: found[-1].end]) or not (cue or worth):
        return []
    if worth and (not cue or cue.start() >= worth.start()):
        sums = [each for each in _after(worth, found) if isinstance(each.value, Money | Price)]
        if len(sums) == 1:
            kind = next((f"{word}_tick" for word in ("block", "spread") if word in text.casefold()), "tick")
            return [said(f"{kind}_value", sums[0], text, place)]
    later = [each for each in _after(cue or worth, found) if not isinstance(each.value, Figure) or each.value.value < 1]
    # "Spread" and "Settlement" in a contract's name say nothing about the kind of tick.
    masked = re.sub(r"\b(?:Spread|Calendar)\b(?= [A-Z(])", lambda match: "x" * len(match[0]), text)
    return tick_statements("tick", masked, later, place)


def _counts(text: str, found: list[Mention], place: Place) -> Iterator[Statement]:
    previous = 0
    counts = [
        each
        for each in found
        if isinstance(each.value, Amount)
        and re.match(r"(?:\w+ )?(?:contracts?|lots?)\b", each.value.unit.singular, re.IGNORECASE)
    ]
    term = None
    for number, mention in enumerate(counts):
        before, previous = text[previous : mention.start], mention.end
        cues = [(match.end(), name) for name, cue in _COUNTS for match in re.finditer(cue, before, re.IGNORECASE)]
        term = max(cues)[1] if cues else term if len(before) < 40 else None
        after = text[mention.start : counts[number + 1].start if number + 1 < len(counts) else len(text)]
        scope = re.search(
            r"spot|delivery month|expir|last \w+ (?:\w+ )?days|(?:single|one)[ -]month|all[ -](?:contract )?months",
            re.split(", and|;", after)[0],
            re.IGNORECASE,
        )
        scope = scope or re.search(r"spot|(?:single|one)[ -]month|all[ -]months", before, re.IGNORECASE)
        words = scope[0].casefold() if scope else "all"
        name = term
        if term == "position_limit" and not words.startswith("all"):
            name = "single_month_limit" if words.startswith(("single", "one")) else "spot_month_limit"
        if (
            name
            and isinstance(mention.value, Amount)
            and not (term == "accountability_level" and scope and words.startswith("all"))
        ):
            yield Statement(name, mention.value.figure, str(mention.value.figure), place)
