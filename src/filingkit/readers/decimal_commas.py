"""Takes the rows of a CSV file, and gives them with decimal points where it has decimal commas.

0,25 can only be a quarter. 1,250 and 1.250 are read the European way only among cells that show that habit:

>>> from filingkit.findings import Place
>>> def read(*texts):
...     [row] = with_decimal_points([[Box(text, Place("terms.csv")) for text in texts]])
...     return [box.text for box in row]
>>> read("0,25", "5.000", "1,250")
['0.25', '5000', '1.250']
>>> read("0.25", "1,250")
['0.25', '1,250']
"""

import re

from filingkit.readers.boxes import Box

_DECIMAL_COMMA = re.compile(
    r"""
    (?<![\d.,])
    (?: (\d{1,3} (?:[. ]\d{3})+ | \d+) , (\d{1,2} | \d{4,})     # 12,5 or 1.250,0625: not three decimals
      | (0 | \d{4,} | \d{1,3} (?:\.\d{3})+) , (\d{3})           # 0,125 or 1.250,125: no thousands are written so
    )
    (?![\d,] | \.\d)
    """,
    re.VERBOSE,
)
_DECIMAL_POINT = re.compile(
    r"""
    (?<![\d.,])
    (?: \d+ \. (?:\d{1,2} | \d{4,})     # 12.5 or 1.0625: not three decimals
      | 0 \. \d+                        # 0.125
    )
    (?![\d.%])
    """,
    re.VERBOSE,
)
_TWO_READINGS = re.compile(
    r"""
    (?<![\d.,]) [1-9]\d{0,2}
    (?: ,\d{3}                          # 1,250
      | (?:\.\d{3})+                    # 1.250 or 1.250.000
    )
    (?![\d.,])
    """,
    re.VERBOSE,
)
_ONLY_A_NUMBER = re.compile(r"[-\d., ]+")


def with_decimal_points(rows: list[list[Box]]) -> list[list[Box]]:
    """Rewrites the figures of a sheet that has more decimal commas than decimal points."""
    # Excel writes a bare number in the computer's style, and a phrase as it was typed, so each has its own habit.
    # A cell of JSON says nothing of either.
    texts = [box.text for row in rows for box in row if not box.text.startswith(("{", "["))]
    in_phrases = _commas_over_points([text for text in texts if not _ONLY_A_NUMBER.fullmatch(text)])
    in_numbers = _commas_over_points([text for text in texts if _ONLY_A_NUMBER.fullmatch(text)]) or in_phrases
    if in_phrases <= 0 and in_numbers <= 0:
        return rows

    def rewritten(box: Box) -> Box:
        habit = in_numbers if _ONLY_A_NUMBER.fullmatch(box.text) else in_phrases
        return Box(_with_points(box.text), box.place) if habit > 0 else box

    return [[rewritten(box) for box in row] for row in rows]


def _commas_over_points(texts: list[str]) -> int:
    commas = sum(1 for text in texts if _DECIMAL_COMMA.search(text))
    points = sum(1 for text in texts if _DECIMAL_POINT.search(text))
    return commas - points


def _with_points(text: str) -> str:
    # "\0" stands in for a new decimal point, so that the second pattern does not take it for thousands.
    text = _TWO_READINGS.sub(lambda match: match[0].replace(".", "").replace(",", "\0"), text)
    return _DECIMAL_COMMA.sub(_with_point, text).replace("\0", ".")


def _with_point(match: re.Match[str]) -> str:
    whole, decimals = match[1] or match[3], match[2] or match[4]
    return whole.replace(".", "").replace(" ", "") + "." + decimals
