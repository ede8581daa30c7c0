"""Takes a number and its Excel format, and gives the text that Excel shows.

>>> shown_number(12.5, '"$"#,##0.00').text
'$12.50'
>>> shown_number(0.0125, "0.0#%").text
'1.25%'
>>> shown_number(0.1 + 0.2, "General").text
'0.3'
"""

import re
from dataclasses import dataclass
from decimal import ROUND_HALF_UP, Decimal

_MAX_PLACES = 9
_LARGEST_FORMATTED = 10**18

_CURRENCY = re.compile(r"\[\$([^\]-]*)[^\]]*\]")  # [$€-407]: a sign, and then a locale
_NOT_SHOWN = re.compile(r"\[[^\]]*\]|[_*].")  # [Red], and the padding of _) or *-
_LITERAL = re.compile(r'"[^"]*"|\\.')  # " lots" or \$
_SCALING_COMMA = re.compile(r"[#0?],(?![#0?])")  # #,##0,"K" shows 5000 as 5K
_DIGITS = re.compile(
    r"""
      [\#0?] [\#0?,]* (?: \. ([\#0?]*) )?      # #,##0.00
    | \. ([\#0?]+)                             # .000
    """,
    re.VERBOSE,
)


@dataclass(frozen=True)
class ShownNumber:
    """A cell's text, with the value that it holds and the one that it shows, which may be rounded."""

    text: str
    held: Decimal
    shown: Decimal


def shown_number(value: float, number_format: str) -> ShownNumber:
    """Formats a number as Excel does; but a fraction, an exponent or a count of thousands is given in plain figures."""
    held = Decimal(f"{value:.15g}")  # Excel keeps 15 digits; any more are the noise of binary fractions.
    pattern = number_format.split(";")[0]
    pattern = _NOT_SHOWN.sub("", _CURRENCY.sub(r'"\1"', pattern))
    codes = _LITERAL.sub(lambda match: "\0" * len(match[0]), pattern)
    digits = _DIGITS.search(codes)
    is_fraction_or_exponent = "/" in codes or "E" in codes.upper().replace("GENERAL", "")
    is_scaled = _SCALING_COMMA.search(codes)
    if not digits or is_fraction_or_exponent or is_scaled or not held.is_finite() or abs(held) > _LARGEST_FORMATTED:
        return ShownNumber(f"{held:f}", held, held)

    if "%" in codes:
        held *= 100
    decimals = digits[1] or digits[2] or ""
    shown = held.quantize(Decimal(10) ** -min(len(decimals), _MAX_PLACES), ROUND_HALF_UP)
    before, after = _unquoted(pattern[: digits.start()]), _unquoted(pattern[digits.end() :])
    return ShownNumber(f"{before}{_figures(shown, digits[0], decimals)}{after}".strip(), held, shown)


def _figures(number: Decimal, digits: str, decimals: str) -> str:
    """In a format, a 0 always shows a digit, and a # or ? only one that matters."""
    if "," in digits:
        text = f"{number:,f}"
    else:
        width = len(digits.partition(".")[0].lstrip("#"))
        text = f"{number:0{width}f}"
    whole, _, places = text.partition(".")
    required = len(decimals.rstrip("#?"))
    places = places[:required] + places[required:].rstrip("0")
    return f"{whole}.{places}" if places else whole


def _unquoted(literal: str) -> str:
    return literal.replace('"', "").replace("\\", "")
