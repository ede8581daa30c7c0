"""Three-way merge of rule text. The unit is a paragraph, clause or table row, so re-wrapping changes nothing."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from filingkit.document.labels import split_label
from filingkit.document.lines import Line, Lines
from filingkit.findings import Place
from filingkit.redline.align import equal_pairs, gaps

_STANDS_ALONE = re.compile(r"[#|]|::|\{%.*%\}$")
_ENDS_AN_ITEM = re.compile(r"(?:[.:;]|[;,] (?:and|or))$")


class Overlap(Exception):
    """Both sides changed the same unit. `place` is in the edited copy."""

    def __init__(self, place: Place) -> None:
        self.place = place


@dataclass(frozen=True)
class _Hunk:
    start: int
    stop: int
    units: tuple[Lines, ...]
    place: Place

    def same_as(self, other: "_Hunk") -> bool:
        return (self.start, self.stop, *map(_key, self.units)) == (other.start, other.stop, *map(_key, other.units))

    def collides_with(self, other: "_Hunk") -> bool:
        both_insert_here = self.start == self.stop == other.start == other.stop
        return both_insert_here or (self.start < other.stop and other.start < self.stop)


def merge(base: Lines, current: Lines, edited: Lines) -> Lines:
    """`current`, with the changes that lead from `base` to `edited`."""
    if [line.text for line in base] == [line.text for line in current]:
        return edited
    units = _units(base)
    ours, kept = _hunks(units, _units(current))
    theirs = [hunk for hunk in _hunks(units, _units(edited))[0] if not any(map(hunk.same_as, ours))]
    for hunk in theirs:
        if any(map(hunk.collides_with, ours)):
            raise Overlap(hunk.place)
    merged: list[Lines] = []
    position = 0
    for hunk in sorted(ours + theirs, key=lambda hunk: (hunk.start, hunk.stop)):
        merged += [*(kept[index] for index in range(position, hunk.start)), *hunk.units]
        position = hunk.stop
    merged += (kept[index] for index in range(position, len(units)))
    return tuple(line for unit in merged for line in unit)


def _units(lines: Lines) -> list[Lines]:
    """Each unit keeps the blank lines above it; the first is given one, so that it can stand anywhere."""
    units: list[list[Line]] = []
    blank = [Line("", line.place) for line in lines[:1] if line.text.strip()]
    above = ""
    for line in lines:
        text = line.text.strip()
        if not text:
            blank.append(line)
            continue
        clause = split_label(text)[0] and _ENDS_AN_ITEM.search(above)
        if blank or clause or _STANDS_ALONE.match(text) or _STANDS_ALONE.match(above):
            units.append(blank)
            blank = []
        units[-1].append(line)
        above = text
    return [tuple(unit) for unit in units]


def _key(unit: Lines) -> tuple[bool, str]:
    text = " ".join(word for line in unit for word in line.text.split())
    if text.startswith("|"):
        text = re.sub(r"-{3,}", "---", re.sub(r" ?\| ?", "|", text))
    return not unit[0].text.strip(), text


def _hunks(base: Sequence[Lines], other: Sequence[Lines]) -> tuple[list[_Hunk], dict[int, Lines]]:
    """The changes from `base` to `other`, and `other`'s own copy of each unit that it keeps."""
    pairs = equal_pairs([_key(unit) for unit in base], [_key(unit) for unit in other])
    hunks = []
    for gone, come in gaps(pairs, len(base), len(other)):
        nearest = other[min(come.start, len(other) - 1)] if other else base[0] if base else ()
        if len(gone) == len(come):
            hunks += [_Hunk(i, i + 1, (other[j],), _place(other[j])) for i, j in zip(gone, come, strict=True)]
        else:
            hunks.append(_Hunk(gone.start, gone.stop, tuple(other[come.start : come.stop]), _place(nearest)))
    return hunks, {i: other[j] for i, j in pairs}


def _place(unit: Lines) -> Place:
    return next(line.place for line in unit if line.text.strip())
