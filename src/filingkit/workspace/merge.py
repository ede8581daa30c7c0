"""Takes rule text as a filing copied it, as it now stands, and as the filing edited it; gives both sets of changes.

The unit of change is a paragraph, clause or table row, so re-wrapping lines changes nothing.

>>> from filingkit.document.lines import numbered
>>> base, current, edited = (
...     numbered(text, Place("3.md"))
...     for text in ("(a) Five days.\\n(b) In cash.", "(a) Ten days.\\n(b) In cash.", "(a) Five days.\\n(b) In gold.")
... )
>>> [line.text for line in merge(base, current, edited) if line.text]
['(a) Ten days.', '(b) In gold.']
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from filingkit.document.labels import split_label
from filingkit.document.lines import Line, Lines
from filingkit.findings import Place
from filingkit.redline.align import equal_pairs, gaps

_STANDS_ALONE = re.compile(
    r"""
      \#                # a heading
    | \|                # a table's row
    | ::                # a term, or the edge of a division
    | \{% .* %\} $      # a Jinja statement
    """,
    re.VERBOSE,
)
_ENDS_AN_ITEM = re.compile(r"(?:[.:;]|[;,] (?:and|or))$")

_Unit = Lines
"""A paragraph, clause or row, with the blank lines above it."""


class Overlap(Exception):
    """Both sides changed the same unit. `place` is in the edited copy."""

    def __init__(self, place: Place) -> None:
        self.place = place


@dataclass(frozen=True)
class _Change:
    """The base's units from `start` to `stop` are replaced by `units`. Either run may be empty."""

    start: int
    stop: int
    units: tuple[_Unit, ...]
    place: Place

    def same_as(self, other: "_Change") -> bool:
        if (self.start, self.stop) != (other.start, other.stop):
            return False
        return list(map(unit_key, self.units)) == list(map(unit_key, other.units))

    def collides_with(self, other: "_Change") -> bool:
        both_insert_here = self.start == self.stop == other.start == other.stop
        return both_insert_here or (self.start < other.stop and other.start < self.stop)


def merge(base: Lines, current: Lines, edited: Lines, prevails: bool = False) -> Lines:
    """Gives `current`, with the changes that lead from `base` to `edited`.

    If both change one unit it raises Overlap, unless the edit `prevails`.
    """
    if [line.text for line in base] == [line.text for line in current]:
        return edited
    base_units = units_of(base)
    earlier_changes, kept = _changes(base_units, units_of(current))
    edits, _ = _changes(base_units, units_of(edited))

    changes = list(earlier_changes)
    for edit in edits:
        if any(map(edit.same_as, changes)):
            continue
        if any(map(edit.collides_with, earlier_changes)):
            if not prevails:
                raise Overlap(edit.place)
            changes = [change for change in changes if not edit.collides_with(change)]
        changes.append(edit)
    # Where an earlier change has given way, the base's own words stand again.
    kept = dict(enumerate(base_units)) | kept

    merged: list[_Unit] = []
    position = 0
    for change in sorted(changes, key=lambda change: (change.start, change.stop)):
        merged += [kept[index] for index in range(position, change.start)]
        merged += change.units
        position = change.stop
    merged += [kept[index] for index in range(position, len(base_units))]
    return tuple(line for unit in merged for line in unit)


def units_of(lines: Lines) -> list[_Unit]:
    """Divides text into its paragraphs, clauses and rows."""
    units: list[list[Line]] = []
    blank_lines = []
    if lines and lines[0].text.strip():
        # The first unit is given a blank line too, so that it can stand anywhere.
        blank_lines.append(Line("", lines[0].place))
    text_above = ""
    for line in lines:
        text = line.text.strip()
        if not text:
            blank_lines.append(line)
            continue
        if blank_lines or _starts_a_unit(text, text_above):
            units.append(blank_lines)
            blank_lines = []
        units[-1].append(line)
        text_above = text
    return [tuple(unit) for unit in units]


def _starts_a_unit(text: str, text_above: str) -> bool:
    if _STANDS_ALONE.match(text) or _STANDS_ALONE.match(text_above):
        return True
    label, _ = split_label(text)
    return bool(label and _ENDS_AN_ITEM.search(text_above))


def unit_key(unit: _Unit) -> tuple[bool, str]:
    """Equal for two units that differ only in wrapping, or in how a table's columns are padded."""
    has_blank_above = not unit[0].text.strip()
    text = " ".join(word for line in unit for word in line.text.split())
    if text.startswith("|"):
        text = re.sub(r" ?\| ?", "|", text)
        text = re.sub(r"-{3,}", "---", text)
    return has_blank_above, text


def _changes(base: Sequence[_Unit], other: Sequence[_Unit]) -> tuple[list[_Change], dict[int, _Unit]]:
    """Gives the changes from `base` to `other`, and by its index in `base`, `other`'s copy of each unit that stays."""
    pairs = equal_pairs([unit_key(unit) for unit in base], [unit_key(unit) for unit in other])
    changes = []
    for removed, added in gaps(pairs, len(base), len(other)):
        if len(removed) == len(added):
            # One change for each unit, so that an edit made alike on both sides is known as such.
            for i, j in zip(removed, added, strict=True):
                changes.append(_Change(i, i + 1, (other[j],), _place_of(other[j])))
        else:
            nearest = other[min(added.start, len(other) - 1)] if other else base[0]
            units = tuple(other[added.start : added.stop])
            changes.append(_Change(removed.start, removed.stop, units, _place_of(nearest)))
    return changes, {i: other[j] for i, j in pairs}


def _place_of(unit: _Unit) -> Place:
    return next(line.place for line in unit if line.text.strip())
