"""Takes a number as it is typed, and gives a figure: its exact value, and how to print it.

>>> figure = parse_figure("one half of 1/32")
>>> print(figure, "=", figure.value)
1/2 of 1/32 = 1/64
>>> print(parse_figure("2.5 million"), parse_figure(".010"))
2,500,000 0.010
"""

import math
import re
from dataclasses import dataclass, field
from fractions import Fraction

from filingkit.language.decimals import decimal, places_needed
from filingkit.language.english import PARTS
from filingkit.language.phrases import CARDINALS, PhraseError, Scanner, any_of

_MAX_DIGITS = 30
_SCALES = {"thousand": 10**3, "million": 10**6, "billion": 10**9}
_SCALE = rf"({any_of(_SCALES)})\b"
_CARDINAL = rf"({any_of(CARDINALS)})\b"
_DECIMAL = r"""(?x)
    ( (?: [1-9]\d{0,2} (?: (?:,\d{3})+ | (?:[ ]\d{3})+ | (?:'\d{3})+ )      # 1,000 or 1 000 or 1'000
        | \d+                                                               # 1000
      ) (?:\.\d+)?
    | \.\d+                                                                 # .01
    )"""
_FRACTION_IN_FIGURES = r"""(?x)
    (?: (?P<whole>\d{1,9}) [ -] )?                  # the 2 of "2 1/2"
    (?P<numerator> \d{1,9} | \d?\.\d{1,4} )         # 1, or 0.5
    [ ]? / [ ]?
    (?P<denominator> [1-9]\d{0,8} ) (?:nds?|ths?)?  # 32, or 32nds
    \b (?![,.]\d)"""
# "three quarters", "half a"
_FRACTION_IN_WORDS = rf"(?:(?P<numerator>{any_of(CARDINALS)}|a)[ -])?(?P<part>{any_of(PARTS)})s?\b(?: an?\b)?"
_MORE_DIGITS = re.compile(r"(?:[,.]?\d|[eE][-+]?\d)[\d,.]*")  # What follows the 1 in "1,25" or "1e3".


@dataclass(frozen=True)
class Figure:
    """A number. Two figures are equal when their values are, however they were written."""

    value: Fraction
    places: int = field(default=0, compare=False)
    fraction: str = field(default="", compare=False)
    """How to print it, if it was typed as a fraction: "1/2 of 1/32"."""

    def __str__(self) -> str:
        return self.fraction or decimal(self.value, self.places)

    @property
    def is_singular(self) -> bool:
        """Whether a noun after it is: "1 cent" and "1/4 cent", but "0.25 cents"."""
        return self.value == 1 or (self.fraction != "" and self.value < 1)

    def as_integer_ratio(self) -> tuple[int, int]:
        """As Python's own numbers have it, so that a template can do arithmetic with a figure."""
        return self.value.as_integer_ratio()


def take_figure(scanner: Scanner) -> Figure | None:
    """Takes a number, if the phrase goes on with one: "1,000", "one half", "1/4 of one", "2.5 million"."""
    first = _take_factor(scanner)
    if first is None:
        return None
    factors = [first]
    while factors[-1].fraction and (factor := _take_further_factor(scanner)):
        factors.append(factor)
    if len(factors) == 1:
        return first
    product = math.prod((factor.value for factor in factors), start=Fraction(1))
    return Figure(product, fraction=" of ".join(str(factor) for factor in factors if factor.value != 1))


def parse_figure(text: str) -> Figure:
    """Reads a number that stands alone. It may be negative."""
    scanner = Scanner(text)
    is_negative = scanner.take("-")
    figure = take_figure(scanner)
    if figure is None or scanner.rest:
        raise PhraseError(f'"{text}" is not a number, such as 24 or 0.75')
    return Figure(-figure.value, figure.places) if is_negative else figure


def refuse_point_as_separator(figure: Figure) -> None:
    """Raises PhraseError for a figure like 1.000, which as a size or a count may mean one or one thousand."""
    if figure.places != 3 or not 1 <= figure.value < 1000:
        return
    as_thousands = decimal(figure.value * 1000)
    as_decimal = decimal(figure.value)
    if places_needed(figure.value) == 3:
        as_decimal += "0"  # A fourth place leaves no doubt.
    raise PhraseError(f"{figure} can be read two ways; write {as_thousands} or {as_decimal}")


def _take_further_factor(scanner: Scanner) -> Figure | None:
    """Takes "of 1/32" or "of a", or else nothing."""
    start = scanner.position
    if scanner.take(r"of\b"):
        if factor := _take_factor(scanner):
            return factor
        if scanner.take(r"an?\b"):
            return Figure(Fraction(1))
    scanner.position = start
    return None


def _take_factor(scanner: Scanner) -> Figure | None:
    if match := scanner.take(_FRACTION_IN_FIGURES):
        return _fraction_in_figures(match)
    if match := scanner.take(_FRACTION_IN_WORDS):
        numerator = CARDINALS.get((match["numerator"] or "").casefold(), 1)
        value = Fraction(numerator, PARTS[match["part"].casefold()])
        return Figure(value, fraction=str(value))

    if match := scanner.take(_CARDINAL):
        figure = Figure(Fraction(CARDINALS[match[1].casefold()]))
    elif match := scanner.take(_DECIMAL):
        figure = _decimal(match[1], after=scanner.text[scanner.position :])
    else:
        return None
    if scale := scanner.take(_SCALE):
        return Figure(figure.value * _SCALES[scale[1].casefold()])
    return figure


def _fraction_in_figures(match: re.Match[str]) -> Figure:
    value = Fraction(match["numerator"]) / int(match["denominator"])
    text = f"{match['numerator']}/{match['denominator']}"
    if whole := match["whole"]:
        return Figure(int(whole) + value, fraction=f"{whole} {text}")
    return Figure(value, fraction=text)


def _decimal(typed: str, after: str) -> Figure:
    if more := _MORE_DIGITS.match(after):
        cure = "use a point for decimals and commas for thousands (1,250.5)"
        raise PhraseError(f"{typed}{more[0]} is not a clear number; {cure}")
    digits = re.sub(r"[, ']", "", typed)
    if len(digits) > _MAX_DIGITS:
        raise PhraseError(f"has a number of more than {_MAX_DIGITS} digits")
    _, _, decimals = digits.partition(".")
    return Figure(Fraction(digits), len(decimals))
