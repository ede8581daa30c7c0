"""Takes the start of a line, and tells a clause label or rule number from text; takes a rule's labels, and nests them.

>>> split_label("(iv) The Exchange may")
('(iv)', 'The Exchange may')
>>> split_rule_number("Rule 6.25. Position Limits")
('Rule 6.25.', 'Position Limits')
>>> [depth for depth, _ in nest(["(h)", "(i)", "(j)"])]
[1, 1, 1]
>>> [depth for depth, _ in nest(["(h)", "(i)", "(ii)"])]
[1, 2, 2]
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

BULLET = "•"
_TYPED_BULLETS = ("-", "*", "+", BULLET)
_LABEL = re.compile(
    rf"""
    (?P<label>
        \( (?: \d{{1,3}} (?:-?[a-zA-Z])?                    # (1), (1a), (1-A)
             | [a-zA-Z]                                     # (a), (B)
             | [ivxlc]{{2,8}} | [IVXLC]{{2,8}}              # (iv), (IV)
             | (?P<twice>[a-zA-Z]) (?P=twice){{1,2}}        # (aa), (bbb)
           ) \)
      | (?: \d{{1,3}} | [a-z] | [ivx]{{2,5}} ) [.)]         # 1. or a) or iv.
      | [-*+{BULLET}]
    )
    (?: \s+ | $ | (?=\() )                                  # Another label may follow at once: (a)(1)
    """,
    re.VERBOSE,
)
_RULE_NUMBER = re.compile(
    r"""
    (   (?: (?:Rule|RULE|Section|§) [ ]? )?
        (?: [A-Z]{0,4} \d+ [A-Z]? | [A-Z]{1,4} (?=\.\d) )
        (?: \.[0-9A-Z]+ )+ [a-z]? \.?                       # 6.25, Rule 19.A.3, M.2a, § 40.6.
      | (?:Rule|RULE|§) [ ]? \d+ [A-Z]? \.?                 # Rule 7
      | \d+ [A-Z]? \.                                       # 7.
      | (?! (?:19|20)\d\d [ ] ) \d{3,} [A-Z]? \d*           # 10102 or 14H01, but not a year
    )
    (?: \s+ | $ )
    """,
    re.VERBOSE,
)
_RULE_WORD = re.compile(r"^(?:Rule|RULE|Section|§) ?")
_ITEM_NUMBER = re.compile(r"\d\d?\.")
_DIGITS = re.compile(r"[0-9]+")
_ROMAN = (("c", 100), ("xc", 90), ("l", 50), ("xl", 40), ("x", 10), ("ix", 9), ("v", 5), ("iv", 4), ("i", 1))


def roman(number: int) -> str:
    """Writes a number in lower-case Roman numerals."""
    text = ""
    for symbol, value in _ROMAN:
        times, number = divmod(number, value)
        text += symbol * times
    return text


def letter(number: int) -> str:
    """Writes a number as legal drafting letters it: a to z, and then aa, bb."""
    times, index = divmod(number - 1, 26)
    return chr(ord("a") + index) * (times + 1)


_ROMAN_VALUES = {roman(number): number for number in range(1, 400)}


@dataclass(frozen=True)
class Position:
    """One way to read a label: "(i)" is the ninth of the letters, or the first of the numerals."""

    series: str
    """The first label of its kind: "(a)", "(i)", "1."."""
    number: int


def split_label(text: str) -> tuple[str, str]:
    """Gives the clause label that starts `text`, or "" if none does, and the rest."""
    match = _LABEL.match(text)
    if not match or not positions(match["label"]):
        return "", text
    label = match["label"]
    # Only a label in brackets may touch the next: "(a)(1)" is two labels, but "1.(5)" is text.
    touches_bracket = text.startswith("(", len(label))
    if touches_bracket and not label.startswith("("):
        return "", text
    if label in _TYPED_BULLETS:
        label = BULLET
    return label, text[match.end() :]


def split_rule_number(text: str) -> tuple[str, str]:
    """Gives the rule number that starts a heading, as typed, or "" if none does, and the rest."""
    match = _RULE_NUMBER.match(text)
    if not match:
        return "", text
    return match[1], text[match.end() :]


def rule_number(label: str) -> str:
    """Gives 6.25 from a heading's "Rule 6.25."; but nothing from a plain "3.", which numbers an item in an annex."""
    if _ITEM_NUMBER.fullmatch(label):
        return ""
    return _RULE_WORD.sub("", label).rstrip(".")


def positions(label: str) -> list[Position]:
    """Gives every way to read a label.

    >>> positions("(v)")
    [Position(series='(a)', number=22), Position(series='(i)', number=5)]
    """
    if label in _TYPED_BULLETS:
        return [Position(BULLET, 1)]
    symbol = label.strip("().")
    if digits := _DIGITS.match(symbol):
        return [Position(label.replace(symbol, "1"), int(digits[0]))]

    first_letter, first_numeral = ("A", "I") if symbol.isupper() else ("a", "i")
    lower = symbol.lower()
    found = []
    if len(set(lower)) == 1 and "a" <= lower[0] <= "z":
        number = ord(lower[0]) - ord("a") + 1 + 26 * (len(lower) - 1)
        found.append(Position(label.replace(symbol, first_letter), number))
    if lower in _ROMAN_VALUES:
        found.append(Position(label.replace(symbol, first_numeral), _ROMAN_VALUES[lower]))
    return found


def follows(label: str, previous: str) -> bool:
    """Tells whether `label` can be read as the next after `previous`."""
    readings = positions(label)
    return any(Position(position.series, position.number + 1) in readings for position in positions(previous))


# Nesting is a beam search. Each way to place a label has a cost, which says how surprising it would be.
_BEAM_WIDTH = 6
_HOPELESS = 40
"""A reading that costs this much more than the best so far is dropped."""
_MAX_DEPTH = 8
_OUT_OF_SEQUENCE = 20
_STARTS_LATE = 22
_MAX_FOR_DISTANCE = 9
_SERIES_REUSED_DEEP = 8
_SERIES_REUSED_AT_ONCE = 35
_TOO_DEEP = 30
_LIST_OF_ONE = 3

_Path = tuple[Position, ...]
"""The clauses that are open, outermost first: (a), (2), (iv)."""


@dataclass(slots=True)
class _Reading:
    """One way to read a rule's labels up to some point: where the last stands, and how the earlier ones were read."""

    path: _Path
    cost: int
    earlier: "_Reading | None"


def nest(labels: Sequence[str]) -> list[tuple[int, Position]]:
    """Gives the depth of each of a rule's clauses, from 1, and how its label was read.

    The reading chosen is the one with the fewest surprises over the whole rule, so that (i) after (h) is a letter when
    (j) follows and a numeral when (ii) does.
    """
    readings = [_Reading((), 0, None)]
    for label in labels:
        readings = _best_continuations(readings, positions(label) or [Position(label, 1)])

    best = min(readings, key=lambda reading: reading.cost + _cost_of_closing(reading.path))
    found = []
    while best.earlier:
        found.append((len(best.path), best.path[-1]))
        best = best.earlier
    return found[::-1]


def _best_continuations(readings: list[_Reading], choices: list[Position]) -> list[_Reading]:
    cheapest: dict[_Path, _Reading] = {}
    for reading in readings:
        for position in choices:
            for depth, cost in _placements(reading.path, position):
                path = (*reading.path[:depth], position)
                rival = cheapest.get(path)
                if rival is None or reading.cost + cost < rival.cost:
                    cheapest[path] = _Reading(path, reading.cost + cost, reading)
    ranked = sorted(cheapest.values(), key=lambda reading: reading.cost)
    return [reading for reading in ranked[:_BEAM_WIDTH] if reading.cost <= ranked[0].cost + _HOPELESS]


def _placements(path: _Path, position: Position) -> Iterator[tuple[int, int]]:
    """Yields each depth at which `position` could stand, from 0, with its cost."""
    same_series = [depth for depth, above in enumerate(path) if above.series == position.series]
    for depth in same_series:
        yield depth, _cost_of_continuing(path, depth, position)

    if len(path) < _MAX_DEPTH:
        cost = 0
        if position.number != 1:
            cost += _STARTS_LATE + min(position.number // 3, _MAX_FOR_DISTANCE)
        if same_series:
            # CFR style comes back to a series at the fifth level; any sooner, the list has more likely begun again.
            cost += _SERIES_REUSED_DEEP if len(path) - same_series[-1] >= 3 else _SERIES_REUSED_AT_ONCE
        # Nothing nests under a bullet.
        ends_in_bullet = bool(path) and path[-1].series == BULLET
        yield len(path) - ends_in_bullet, cost
    elif not same_series:
        yield _MAX_DEPTH - 1, _TOO_DEEP


def _cost_of_continuing(path: _Path, depth: int, position: Position) -> int:
    cost = 0
    skipped = position.number - path[depth].number - 1
    if skipped and position.series != BULLET:
        cost += _OUT_OF_SEQUENCE + min(abs(skipped), _MAX_FOR_DISTANCE)
    closed = path[depth + 1 :]
    if closed:
        cost += 1 + _cost_of_closing(closed)
    return cost


def _cost_of_closing(closed: _Path) -> int:
    return sum(_LIST_OF_ONE for position in closed if position.number == 1 and position.series != BULLET)
