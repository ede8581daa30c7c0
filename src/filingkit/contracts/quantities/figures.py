"""Exact numbers, as typed and as printed."""

import re
from dataclasses import dataclass, field
from fractions import Fraction

from filingkit.language.decimals import decimal, places_needed
from filingkit.language.english import PARTS
from filingkit.language.phrases import CARDINALS, PhraseError, Scanner, any_of

_MAX_DIGITS = 30
_DECIMAL = r"(?:[1-9]\d{0,2}(?:(?:,\d{3})+|(?: \d{3})+|(?:'\d{3})+)|\d+)(?:\.\d+)?|\.\d+"
_SCALES = {"thousand": 10**3, "million": 10**6, "billion": 10**9}
_CARDINAL, _PART, _SCALE = map(any_of, (CARDINALS, PARTS, _SCALES))


@dataclass(frozen=True)
class Figure:
    """A number. Two figures are equal when their values are, however they were written."""

    value: Fraction
    places: int = field(default=0, compare=False)
    fraction: str = field(default="", compare=False)
    """How to print it, if it was typed as a fraction: "1/2 of 1/32"."""

    def __str__(self) -> str:
        return self.fraction or decimal(self.value, self.places)

    def as_integer_ratio(self) -> tuple[int, int]:
        """As Python's own numbers have it, so that a template can do arithmetic with a figure."""
        return self.value.as_integer_ratio()


def take_figure(scanner: Scanner) -> Figure | None:
    """1,000 · .01 · 1/4 of one · 1/2 of 1/32 · one half · 2.5 million"""
    parts = [first] if (first := _take_part(scanner)) else []
    while parts and parts[-1].fraction:
        before = scanner.position
        if not scanner.take(r"of\b") or not (part := _take_part(scanner) or _take_article(scanner)):
            scanner.position = before
            break
        parts.append(part)
    if len(parts) < 2:
        return first
    value = Fraction(1)
    for part in parts:
        value *= part.value
    return Figure(value, fraction=" of ".join(str(part) for part in parts if part.value != 1))


def parse_figure(text: str) -> Figure:
    scanner = Scanner(text)
    negative = scanner.take("-")
    figure = take_figure(scanner)
    if figure is None or scanner.rest:
        raise PhraseError(f'"{text}" is not a number, such as 24 or 0.75')
    return Figure(-figure.value, figure.places) if negative else figure


def refuse_point_as_separator(figure: Figure) -> None:
    """In a size or a count, 1.000 may mean one or one thousand."""
    if figure.places == 3 and 1 <= figure.value < 1000:
        plain = decimal(figure.value)
        exact = plain if places_needed(figure.value) != 3 else plain + "0"
        raise PhraseError(f"{figure} can be read two ways; write {decimal(figure.value * 1000)} or {exact}")


def _take_article(scanner: Scanner) -> Figure | None:
    return Figure(Fraction(1)) if scanner.take(r"an?\b") else None


def _take_part(scanner: Scanner) -> Figure | None:
    if match := scanner.take(r"(?:(\d{1,9})[ -])?(\d{1,9}|\d?\.\d{1,4}) ?/ ?([1-9]\d{0,8})(?:nds?|ths?)?\b(?![,.]\d)"):
        whole, top, bottom = match.groups()
        text = f"{whole + ' ' if whole else ''}{top}/{bottom}"
        return Figure(int(whole or 0) + Fraction(top) / int(bottom), fraction=text)
    if match := scanner.take(rf"(?:({_CARDINAL}|a)[ -])?({_PART})s?\b(?: an?\b)?"):
        part = Fraction(CARDINALS.get((match[1] or "").casefold(), 1), PARTS[match[2].casefold()])
        return Figure(part, fraction=str(part))
    if match := scanner.take(rf"({_CARDINAL})\b"):
        return _scaled(scanner, Figure(Fraction(CARDINALS[match[1].casefold()])))
    if not (match := scanner.take(f"({_DECIMAL})")):
        return None
    if tail := re.match(r"(?:[,.]?\d|[eE][-+]?\d)[\d,.]*", scanner.text[scanner.position :]):
        raise PhraseError(
            f"{match[1]}{tail[0]} is not a clear number; use a point for decimals and commas for thousands (1,250.5)"
        )
    digits = re.sub(r"[, ']", "", match[1])
    if len(digits) > _MAX_DIGITS:
        raise PhraseError(f"has a number of more than {_MAX_DIGITS} digits")
    return _scaled(scanner, Figure(Fraction(digits), len(digits.partition(".")[2])))


def _scaled(scanner: Scanner, figure: Figure) -> Figure:
    match = scanner.take(rf"({_SCALE})\b")
    return Figure(figure.value * _SCALES[match[1].casefold()]) if match else figure
