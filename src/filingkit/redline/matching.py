"""Chooses which words of a changed passage stay unmarked: not the most possible, but those a reader would keep."""

from collections.abc import Sequence
from difflib import SequenceMatcher
from functools import partial
from itertools import groupby, islice

from filingkit.redline.align import Pair, equal_pairs, gaps

_SLIGHT = frozenset({
    "a", "an", "and", "any", "are", "as", "at", "be", "by", "for", "from", "has", "in", "is", "it", "its", "of", "on",
    "or", "shall", "such", "that", "the", "this", "to", "under", "which", "with",
})  # fmt: skip
_STOPS = frozenset(".;:?!")
_SEPARATOR, _SEPARATORS = ",", (",", "and", "or")
_MAX_SLIDE = 40
_MAX_DIFFLIB = 1_000_000
_REWRITTEN_BELOW = 0.45


def kept_words(old: Sequence[str], new: Sequence[str]) -> list[Pair]:
    # A list that grows moves its "and". Matching it with a comma at first keeps the names themselves in step.
    loose_old, loose_new = ([_SEPARATOR if token in _SEPARATORS else token for token in side] for side in (old, new))
    pairs = equal_pairs(loose_old, loose_new)
    if len(old) * len(new) <= _MAX_DIFFLIB:
        # Long unbroken matches read better than the most matches, unless they lose much.
        blocks = SequenceMatcher(None, loose_old, loose_new, autojunk=False).get_matching_blocks()
        unbroken = [(i + step, j + step) for i, j, size in blocks for step in range(size)]
        pairs = unbroken if len(unbroken) >= 0.8 * len(pairs) else pairs
    pairs = _slid(pairs, loose_old, old, new)
    pairs = [(i, j) for j, i in _slid([(j, i) for i, j in pairs], loose_new, new, old) if old[i] == new[j]]
    return _without_scraps(_without_rewrites(pairs, old, new), old, new)


def _is_word(token: str) -> bool:
    return token[0].isalnum() or len(token) > 1


def _count(tokens: Sequence[str], span: range) -> int:
    return sum(_is_word(tokens[index]) for index in span)


def _slid(pairs: list[Pair], loose: Sequence[str], tokens: Sequence[str], others: Sequence[str]) -> list[Pair]:
    """Moves each run that only `tokens` has along repeated words, so that it starts and ends at punctuation."""
    mine = [-1, *(i for i, _ in pairs), len(tokens)]
    other = [-1, *(j for _, j in pairs), len(others)]

    def reach(at: int, length: int, step: int) -> int:
        """Over how many pairs the run after pair `at` can move, to the left (-1) or the right (1)."""
        first = at + (step > 0)
        for moved in range(_MAX_SLIDE):
            index = first + step * moved
            in_step = (
                0 < index < len(mine) - 1 and mine[index] - mine[first] == other[index] - other[first] == index - first
            )
            if not in_step or loose[mine[index]] != loose[mine[index] - step * length]:
                return moved
        return _MAX_SLIDE

    def edge(index: int) -> int:
        if index in (0, len(loose)) or loose[index - 1] in _STOPS:
            return 3
        return 2 if loose[index] == _SEPARATOR or loose[index] in _STOPS else int(loose[index - 1] == _SEPARATOR)

    def moves(at: int, length: int, by: int) -> dict[int, int]:
        passed = range(at + by + 1, at + 1) if by < 0 else range(at + 1, at + by + 1)
        return {index: mine[index] + (length if by < 0 else -length) for index in passed}

    def merit(at: int, length: int, by: int) -> tuple[int, int, int]:
        moved, start = moves(at, length, by).items(), mine[at] + 1 + by
        exact = sum((tokens[to] == others[other[n]]) - (tokens[mine[n]] == others[other[n]]) for n, to in moved)
        return min(edge(start), edge(start + length), 1) + exact, edge(start) + edge(start + length), -abs(by)

    for at in range(len(mine) - 1):
        length = mine[at + 1] - mine[at] - 1
        if length and other[at + 1] - other[at] == 1:
            shifts = range(-reach(at, length, -1), reach(at, length, 1) + 1)
            for index, to in moves(at, length, max(shifts, key=partial(merit, at, length))).items():
                mine[index] = to
    return list(zip(mine[1:-1], other[1:-1], strict=True))


def _without_rewrites(pairs: list[Pair], old: Sequence[str], new: Sequence[str]) -> list[Pair]:
    """A sentence that keeps little of its wording is struck and retyped, but for an unchanged start and end."""
    kept: list[Pair] = []
    sentence: list[Pair] = []
    start = (-1, -1)
    for end in [*pairs, (len(old), len(new))]:
        if end[0] < len(old) and old[end[0]] not in _STOPS:
            sentence.append(end)
            continue
        shorter = min(_count(old, range(start[0] + 1, end[0])), _count(new, range(start[1] + 1, end[1])))
        weight = sum(0.5 if old[i].casefold() in _SLIGHT else _is_word(old[i]) for i, _ in sentence)
        if shorter >= 5 and weight < _REWRITTEN_BELOW * shorter:
            sentence = [
                (i, j)
                for n, (i, j) in enumerate(sentence)
                if i - start[0] == j - start[1] == n + 1 or end[0] - i == end[1] - j == len(sentence) - n
            ]
        kept += [*sentence, end]
        sentence, start = [], end
    return kept[:-1]


def _without_scraps(pairs: list[Pair], old: Sequence[str], new: Sequence[str]) -> list[Pair]:
    """Drops a stray "the" or "of" between two changes, which would chop one new phrase into pieces."""
    numbered = groupby(enumerate(pairs), lambda each: (each[1][0] - each[0], each[1][1] - each[0]))
    islands = [[pair for _, pair in island] for _, island in numbered]
    between = [gap for n, gap in enumerate(gaps(pairs, len(old), len(new))) if any(gap) or n in (0, len(pairs))]
    kept: list[Pair] = []
    for island, *neighbours in zip(islands, between, between[1:], strict=False):
        sizes = [(_count(old, olds), _count(new, news)) for olds, news in neighbours]
        spoken = [*islice((old[i].casefold() for i, _ in island if _is_word(old[i])), 3)]
        smaller, larger = sorted(map(max, sizes))
        replaces = all(any(size[side] for size in sizes) for side in (0, 1))
        if all(word in _SLIGHT for word in spoken):
            scrap = len(spoken) <= 2 and smaller >= 1 and smaller + larger >= 4
        else:
            scrap = len(spoken) == 1 and smaller >= 4 and spoken[0].isalpha()
        if not (scrap and replaces) or any(old[i] in _STOPS for i, _ in island):
            kept += island
    return kept
