"""Finds the quantities in loose text, and reads each with the one grammar."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction

from filingkit.contracts.quantities.figures import Figure, take_figure
from filingkit.contracts.quantities.grammar import parse_size, parse_tick, take_money
from filingkit.contracts.quantities.units import Unit, parse_unit
from filingkit.contracts.quantities.values import Amount, Money, Notional, Points, Price
from filingkit.language.english import NUMBER_WORD
from filingkit.language.phrases import MAX_PHRASE, PhraseError, Scanner, tidy

Quantity = Amount | Notional | Price | Points | Money | Figure

_WORDS = rf"(?:{NUMBER_WORD}[ -](?:(?:and|of|an?|point) )*)*{NUMBER_WORD}(?: of (?:an?|one))?"
_SUM_NOUN = r"(?: (?:u\.?s\.? |index )?(?:cents?|dollars?|euros?|pence|penny|yen|pounds? sterling))"
_IN_WORDS_THEN_SUM = re.compile(
    rf"\b(?:{_WORDS}{_SUM_NOUN}(?: and )?)+ ?\(((?:[A-Z]{{0,3}} ?[$€£¥])[^()]*)\)", re.IGNORECASE
)
_IN_WORDS_THEN_FIGURE = re.compile(rf"\b{_WORDS} \(([\d.,/ ]+)\)", re.IGNORECASE)
_FIGURE_THEN_WORDS = re.compile(rf"(?<=\d) \({_WORDS}{_SUM_NOUN}?\)", re.IGNORECASE)
_START = re.compile(
    r"(?<![\w.,/:$-])(?:(?:[A-Z][A-Z.]{0,3} ?)?[$€£¥₩₹]|[A-Z]{3} ?(?=[\d.])|\.?\d"
    rf"|(?i:{NUMBER_WORD}(?=(?:[ -](?:{NUMBER_WORD}|of|an?|index|full|basis))*[ -](?:cent|point|penny|pence"
    r"|dollar|troy|metric|barrel))))"
)
_CITED = re.compile(r"\b(?:rules?|chapters?|sections?|regulations?|exhibits?|no\.|§) ?$", re.IGNORECASE)
_FILLER = re.compile(r"^(?:(?:net|dry|u\.?s\.?|fine|gross|avoirdupois) )+", re.IGNORECASE)
_NOT_A_NOUN = frozenset({
    "a", "all", "an", "and", "are", "as", "at", "by", "equal", "equals", "equivalent", "for", "from", "in", "is", "of",
    "on", "or", "per", "shall", "that", "the", "times", "to", "when", "which", "will", "with", "worth", "x",
})  # fmt: skip
_WORD = re.compile(r" ?[^\W\d_][\w.³-]*")
_ANY_TON = Unit("noun ton", Fraction(1), "ton", "tons", known=False)
_PER_CONTRACT = r"(?:(?:per|/|a|for each) ?(?:\w+ )?(?:contracts?|lots?|tick|spread)\b)"


@dataclass(frozen=True)
class Mention:
    value: Quantity
    start: int
    end: int
    per_contract: bool = False


def loosened(text: str) -> str:
    """With each amount that stands in words and figures left in figures."""
    text = tidy(text[:MAX_PHRASE].replace("\\$", "$").replace("\n", "; "))[:MAX_PHRASE]
    if "(" in text:
        text = _FIGURE_THEN_WORDS.sub("", _IN_WORDS_THEN_FIGURE.sub(r"\1", _IN_WORDS_THEN_SUM.sub(r"\1", text)))
    return text


def mentions(text: str) -> Iterator[Mention]:
    """`text` has been loosened."""
    scanner = Scanner(text)
    while start := _START.search(text, scanner.position):
        scanner.position = start.start()
        try:
            value, per_contract = (None, False) if _CITED.search(text[: start.start()]) else _take(scanner)
        except PhraseError:
            value = None
        if value is not None and not text[scanner.position :].startswith(":"):
            yield Mention(value, start.start(), scanner.position, per_contract)
        scanner.position = max(scanner.position, start.end())


def _take(scanner: Scanner) -> tuple[Quantity | None, bool]:
    if taken := take_money(scanner, None):
        return _after_money(scanner, taken[0])
    figure = take_figure(scanner)
    if (
        figure is None
        or figure.value <= 0
        or (
            re.match(r"[^\W\d]", scanner.text[scanner.position :]) and not _take_unit(Scanner(scanner.rest), known=True)
        )
    ):
        return None, False
    scanner.take(r"\([\d./]+\)")
    if kind := scanner.take(
        r"(?:of (?:an?|one) )?(?:(basis points?|bps?)|(?:(?:\w+ ){0,2}?index |full |price )?(?:points?|pts?)|index)\b"
    ):
        return parse_tick(
            f"{figure} {'basis points' if kind[1] else 'index points' if 'index' in kind[0].lower() else 'points'}"
        ), False
    if scanner.take(r"%|percent\b"):
        return parse_tick(f"{figure} percent"), False
    unit = _take_unit(scanner)
    if unit and (period := scanner.take(r"(?:per|a|for each|each|/) ?(?:\w+ ){0,2}(?:\w*day|hour)\b")):
        return Amount(figure, unit, period[0].strip()), False
    return Amount(figure, unit) if unit else figure, False


def _after_money(scanner: Scanner, money: Money) -> tuple[Quantity, bool]:
    scanner.take(r"\([^()]{1,30}\)(?= ?(?:per\b|/|x\b|times\b))")
    if scanner.take(rf"{_PER_CONTRACT}"):
        return money, True
    index = (
        r"(?:x|\*|times|multiplied by) (?!\d[\d,.]*\b(?! ?[a-z]))|(?:per|/|for each) ?(?:\w+ ){0,2}?(?<!basis )point\b"
    )
    if scanner.take(index):
        return Notional(money, f"{money.brief} times the index"), False
    for pattern, words in (
        (r"(?:of |in )?(?:face|nominal|par|notional|principal)\b", "face value"),
        (r"(?:per|/) ?basis point", "per basis point"),
    ):
        if scanner.take(pattern):
            return parse_size(f"{money.currency} {Figure(money.amount)} {words}"), False
    before = scanner.position
    if scanner.take(r"per\b|/|an?\b"):
        per = take_figure(scanner)
        if unit := _take_unit(scanner):
            return Price(money, unit, per.value if per and per.value else Fraction(1)), False
    scanner.position = before
    return money, False


def _take_unit(scanner: Scanner, known: bool = False) -> Unit | None:
    """The longest run of words that is a unit we know; or else the words up to the first that cannot be in a name."""
    nouns: list[re.Match[str]] = []
    position = scanner.position
    while len(nouns) < 4 and (word := _WORD.match(scanner.text, position)):
        if word[0].strip(" .").casefold() in _NOT_A_NOUN:
            break
        nouns.append(word)
        position = word.end()
    units = []
    for last in reversed(nouns):
        noun = scanner.text[scanner.position : last.end()].strip(" .")
        for spelling in (noun, _FILLER.sub("", noun)):
            try:
                ton = re.fullmatch("tons?", spelling, re.IGNORECASE)
                units.append((_ANY_TON if ton else parse_unit(spelling), last))
            except PhraseError:
                continue
    found = next((each for each in units if each[0].known), None if known or not units else units[0])
    if found:
        scanner.position = found[1].end() - found[1][0].endswith(".")
    return found[0] if found else None
