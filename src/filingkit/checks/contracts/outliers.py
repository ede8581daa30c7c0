"""Spots a lost decimal point in a table of figures that belong together."""

from collections.abc import Hashable, Iterator, Mapping, Sequence
from fractions import Fraction
from statistics import median
from typing import Generic, NamedTuple, TypeVar

Heading = TypeVar("Heading", bound=Hashable)
Column = dict[int, Fraction]
"""The figures under one heading, by the number of their row."""

# Each of these is a ratio between two figures.
_TIGHT = 4
"""Figures closer than this are in line."""
_OUT_OF_LINE = 6
"""A figure ten times too large still looks only six times so, if it was on the small side to begin with."""
_CLEAR = 10

_SHARE_THAT_MUST_AGREE = 0.74


class Outlier(NamedTuple, Generic[Heading]):
    row: int
    column: Heading
    expected: Fraction
    """The figure with its decimal point where it would be in line."""


def outliers(rows: Sequence[Mapping[Heading, Fraction]]) -> Iterator[Outlier[Heading]]:
    """Yields each figure that is out of line.

    A row may be large throughout, as levels are for a high-priced contract. So where columns move together, it is a
    figure's ratio to the rest of its own row that counts.

    >>> list(outliers([{"fee": Fraction(fee)} for fee in (2, 3, 250, 2)]))
    [Outlier(row=2, column='fee', expected=Fraction(5, 2))]
    """
    columns: dict[Heading, Column] = {}
    for row, figures in enumerate(rows):
        for heading, figure in figures.items():
            columns.setdefault(heading, {})[row] = figure
    varied = [column for column in columns.values() if _varies(column)]
    for heading, column in columns.items():
        others = [other for other in varied if other is not column]
        for row, expected in _outliers_in(column, others):
            yield Outlier(row, heading, expected)


def _varies(column: Column) -> bool:
    """A column that hardly varies is no guide to another."""
    return len({figure.as_integer_ratio() for figure in column.values()}) >= 3


def _outliers_in(column: Column, others: list[Column]) -> Iterator[tuple[int, Fraction]]:
    ordered = sorted(column.values())
    if not others and ordered[-1] < ordered[0] * _TIGHT:
        return
    ratios = [(other, _usual_ratio(column, other)) for other in others]
    for row, figure in column.items():
        if figure <= 0:
            continue
        guides = [other[row] * ratio for other, ratio in ratios if ratio and other.get(row, 0) > 0]
        expected = _against_row(figure, guides, ordered) if guides else _against_column(figure, ordered)
        if expected:
            yield row, expected


def _usual_ratio(column: Column, other: Column) -> Fraction | None:
    """What one column is as a multiple of another, if most of their rows agree on that."""
    rows = [row for row in column if column[row] > 0 and other.get(row, 0) > 0]
    if len(rows) < 4 or len({other[row] for row in rows}) < 3:
        return None
    ratios = [column[row] / other[row] for row in rows]
    middle = median(ratios)
    lowest, highest = middle / 2, middle * 2
    agreeing = sum(lowest <= ratio <= highest for ratio in ratios)
    if agreeing < _SHARE_THAT_MUST_AGREE * len(ratios):
        return None
    return middle


def _against_row(figure: Fraction, guides: list[Fraction], ordered: list[Fraction]) -> Fraction | None:
    """`guides` are what the figure would be, going by each other figure in its row."""
    if any(_apart(figure, guide) < _TIGHT for guide in guides):
        return None
    expected = median(guides)
    if _apart(figure, expected) < _OUT_OF_LINE:
        return None
    if len(guides) == 1:
        # Either of the two could be at fault: it is the one that is odd in its own column too.
        middle = median(ordered)
        if middle <= 0 or _apart(figure, middle) <= _apart(expected, middle) * 2:
            return None
    return _shifted(figure, expected)


def _against_column(figure: Fraction, ordered: list[Fraction]) -> Fraction | None:
    """Only the least or the greatest can be out of line, and only if the others are close together."""
    if figure == ordered[0]:
        others = ordered[1:]
    elif figure == ordered[-1]:
        others = ordered[:-1]
    else:
        return None
    if len(others) < 2 or others[0] <= 0:
        return None
    spread_allowed = _TIGHT if len(others) > 2 else 2
    if others[-1] > others[0] * spread_allowed:
        return None
    nearer, further = sorted([_apart(figure, others[0]), _apart(figure, others[-1])])
    if nearer < _TIGHT or further < _CLEAR:
        return None
    return _shifted(figure, median(others))


def _apart(one: Fraction, other: Fraction) -> Fraction:
    return max(one / other, other / one)


def _shifted(figure: Fraction, target: Fraction) -> Fraction:
    """The figure times the power of ten that brings it nearest to `target`."""
    candidates = [figure * Fraction(10) ** power for power in range(-6, 7)]
    return min(candidates, key=lambda candidate: _apart(candidate, target))
