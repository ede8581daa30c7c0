"""Spots a lost decimal point among figures that belong together."""

from collections.abc import Hashable, Iterator, Mapping, Sequence
from fractions import Fraction
from statistics import median

Figures = Mapping[Hashable, Fraction]

_OUT_OF_LINE = 6
"""A figure ten times too large still looks only six times so, if it was on the small side to begin with."""
_TIGHT = 4
_CLEAR = 10


def outliers(rows: Sequence[Figures]) -> Iterator[tuple[int, Hashable, Fraction]]:
    """Each row and column that is out of line, with the figure that would be in line.

    A row may be large throughout, as levels are for a high-priced contract. So where rows have columns that move
    together, it is a figure's ratio to the rest of its own row that counts.
    """
    columns: dict[Hashable, dict[int, Fraction]] = {}
    for number, row in enumerate(rows):
        for key, value in row.items():
            columns.setdefault(key, {})[number] = value
    # A column that hardly varies is no guide to another.
    varied = [key for key, column in columns.items() if len({x.as_integer_ratio() for x in column.values()}) >= 3]
    for key, column in columns.items():
        ratios = [(columns[other], _usual_ratio(column, columns[other])) for other in varied if other != key]
        ordered = sorted(column.values())
        if ordered[-1] < ordered[0] * _TIGHT and not ratios:
            continue
        for number, value in column.items():
            guides = [other[number] * ratio for other, ratio in ratios if ratio and other.get(number, 0) > 0]
            if value <= 0:
                continue
            if expected := _against_row(value, guides, ordered) if guides else _against_column(value, ordered):
                yield number, key, expected


def _usual_ratio(a: Mapping[int, Fraction], b: Mapping[int, Fraction]) -> Fraction | None:
    pairs = [(a[row], b[row]) for row in a if a[row] > 0 and b.get(row, 0) > 0]
    if len(pairs) < 4 or len({y for _, y in pairs}) < 3:
        return None
    ratios = [x / y for x, y in pairs]
    middle = median(ratios)
    near = sum(middle / 2 <= ratio <= middle * 2 for ratio in ratios)
    return middle if near >= 0.74 * len(ratios) else None


def _apart(a: Fraction, b: Fraction) -> Fraction:
    return max(a / b, b / a)


def _against_row(value: Fraction, guides: list[Fraction], column: list[Fraction]) -> Fraction | None:
    expected = median(guides)
    if _apart(value, expected) < _OUT_OF_LINE or any(_apart(value, guide) < _TIGHT for guide in guides):
        return None
    # With one guide, either of the two could be at fault: it is the one that is odd in its own column too.
    middle = median(column)
    return (
        _shifted(value, expected)
        if len(guides) > 1 or (middle > 0 and _apart(value, middle) > _apart(expected, middle) * 2)
        else None
    )


def _against_column(value: Fraction, column: list[Fraction]) -> Fraction | None:
    others = column[1:] if value == column[0] else column[:-1] if value == column[-1] else []
    if len(others) < 2 or others[0] <= 0 or others[-1] > others[0] * (_TIGHT if len(others) > 2 else 2):
        return None
    distances = [_apart(value, others[0]), _apart(value, others[-1])]
    return _shifted(value, median(others)) if min(distances) >= _TIGHT and max(distances) >= _CLEAR else None


def _shifted(value: Fraction, near: Fraction) -> Fraction:
    return min((value * Fraction(10) ** power for power in range(-6, 7)), key=lambda each: _apart(each, near))
