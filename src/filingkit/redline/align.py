"""Takes an old and a new sequence, and gives pairs of indexes, ascending on both sides: equal items, then like ones.

>>> pairs = equal_pairs(["a", "b", "c"], ["a", "x", "y", "c"])
>>> pairs
[(0, 0), (2, 3)]
>>> gaps(pairs, 3, 4)[1]
(range(1, 2), range(1, 3))
>>> list(interleaved(pairs, 3, 4))
[(0, 0), (1, None), (None, 1), (None, 2), (2, 3)]

Throughout this package, `i` is an index into the old sequence and `j` one into the new.
"""

from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence

from rapidfuzz.distance import Indel, LCSseq

Pair = tuple[int, int]
Gap = tuple[range, range]
"""The old and the new indexes that lie unpaired between two pairs."""
Likeness = Callable[[int, int], float]
"""How alike an old and a new item are, by index; 0 forbids the pair."""

# The exact methods take time in proportion to old length × new length. Beyond these sizes, rougher ones take over.
_MAX_EXACT_PRODUCT = 10**8
_MAX_SCORED_PAIRS = 40_000
_MAX_LENGTH_IN_ORDER = 2000
_BAND = 4
"""In a large gap, how far to either side of its likely place an item's partner is sought."""

_SURVIVAL_WEIGHT = 0.55
"""The similarity of a passage to a much longer one that holds all of it."""


def align(old: Sequence[Hashable], new: Sequence[Hashable], likeness: Likeness) -> list[Pair]:
    """Pairs the equal items, and then in each gap those that give the greatest total likeness."""
    pairs = equal_pairs(old, new)
    for old_gap, new_gap in gaps(pairs, len(old), len(new)):
        scores = {}
        for i, j in _candidates(old_gap, new_gap):
            score = likeness(i, j)
            if score > 0:
                scores[i, j] = score
        if scores:
            pairs += _best_chain(scores)
    return sorted(pairs)


def gaps(pairs: Sequence[Pair], old_length: int, new_length: int) -> list[Gap]:
    """Gives what lies before each pair, and after the last. A gap may be empty."""
    found = []
    old_start = new_start = 0
    for i, j in [*pairs, (old_length, new_length)]:
        found.append((range(old_start, i), range(new_start, j)))
        old_start, new_start = i + 1, j + 1
    return found


def interleaved(pairs: Sequence[Pair], old_length: int, new_length: int) -> Iterator[tuple[int | None, int | None]]:
    """Yields every item of both sides in the order that a redline shows them: deletions before insertions."""
    for number, (old_gap, new_gap) in enumerate(gaps(pairs, old_length, new_length)):
        for i in old_gap:
            yield i, None
        for j in new_gap:
            yield None, j
        if number < len(pairs):
            yield pairs[number]


def once_in_each(old: Iterable[Hashable], new: Iterable[Hashable]) -> set[Hashable]:
    """Gives the items that stand exactly once on each side."""
    in_old, in_new = Counter(old), Counter(new)
    return {key for key, count in in_old.items() if count == 1 == in_new[key]}


def similarity(old: Sequence[Hashable], new: Sequence[Hashable]) -> float:
    """Scores two passages from 0 to 1. One that survives inside a much longer one still counts as like it.

    >>> similarity("pay in five days".split(), "pay in ten days".split())
    0.75
    """
    if not old or not new:
        return float(len(old) == len(new))
    common = count_shared(old, new)
    score = 2 * common / (len(old) + len(new))
    shorter = min(len(old), len(new))
    if shorter < 3:
        return score
    return max(score, _SURVIVAL_WEIGHT * common / shorter)


def count_shared(old: Sequence[Hashable], new: Sequence[Hashable]) -> int:
    """Counts the items that the two have in common: in the same order, unless both are long."""
    if min(len(old), len(new)) < _MAX_LENGTH_IN_ORDER:
        return LCSseq.similarity(old, new)
    return (Counter(old) & Counter(new)).total()


def equal_pairs(old: Sequence[Hashable], new: Sequence[Hashable]) -> list[Pair]:
    """Gives a longest common subsequence, or for very long inputs a long one."""
    # rapidfuzz compares hashes, which may collide; small numbers do not.
    numbers: dict[Hashable, int] = {}
    old_numbers = [numbers.setdefault(key, len(numbers)) for key in old]
    new_numbers = [numbers.setdefault(key, len(numbers)) for key in new]
    if len(old) * len(new) > _MAX_EXACT_PRODUCT:
        return _equal_pairs_in_parts(old_numbers, new_numbers)
    runs = Indel.opcodes(old_numbers, new_numbers).as_matching_blocks()
    return [(run.a + step, run.b + step) for run in runs for step in range(run.size)]


def _equal_pairs_in_parts(old: list[int], new: list[int]) -> list[Pair]:
    """Cuts both sides at the items that stand once in each, as a patience diff does, or failing those in half."""
    unique = once_in_each(old, new)
    new_indexes = {key: j for j, key in enumerate(new) if key in unique}
    pairs = _best_chain({(i, new_indexes[key]): 1.0 for i, key in enumerate(old) if key in unique})
    if pairs:
        parts = gaps(pairs, len(old), len(new))
    else:
        old_half, new_half = len(old) // 2, len(new) // 2
        parts = [(range(old_half), range(new_half)), (range(old_half, len(old)), range(new_half, len(new)))]

    for old_part, new_part in parts:
        if old_part and new_part:
            inner = equal_pairs(old[old_part.start : old_part.stop], new[new_part.start : new_part.stop])
            pairs += [(old_part.start + i, new_part.start + j) for i, j in inner]
    return sorted(pairs)


def _candidates(old_gap: range, new_gap: range) -> Iterator[Pair]:
    """Yields all pairs; or where that would be too many, those about as far from the start, from the end, or along."""
    old_length, new_length = len(old_gap), len(new_gap)
    is_small = old_length * new_length <= _MAX_SCORED_PAIRS or min(old_length, new_length) <= 6 * _BAND
    for from_start, i in enumerate(old_gap):
        partners: Iterable[int] = new_gap
        if not is_small:
            from_end = from_start + new_length - old_length
            in_proportion = from_start * new_length // old_length
            near: set[int] = set()
            for center in (from_start, from_end, in_proportion):
                near.update(new_gap[max(0, center - _BAND) : max(0, center + _BAND + 1)])
            partners = sorted(near)
        for j in partners:
            yield i, j


def _best_chain(scores: dict[Pair, float]) -> list[Pair]:
    """Chooses the pairs, ascending on both sides, with the highest total score."""
    # Taking each i's pairs from the highest j down keeps one of them from extending another.
    pairs = sorted(scores, key=lambda pair: (pair[0], -pair[1]))
    ranks = {j: rank for rank, j in enumerate(sorted({j for _, j in pairs}), 1)}
    chains = _BestChains(len(ranks))
    predecessors = []
    for index, pair in enumerate(pairs):
        rank = ranks[pair[1]]
        total, predecessor = chains.best_up_to(rank - 1)
        predecessors.append(predecessor)
        chains.offer(rank, (total + scores[pair], index))

    chain = []
    _, index = chains.best_up_to(len(ranks))
    while index >= 0:
        chain.append(pairs[index])
        index = predecessors[index]
    return chain[::-1]


_Chain = tuple[float, int]
"""A chain's total score, and the index of its last pair."""
_NO_CHAIN = (0.0, -1)


class _BestChains:
    """A Fenwick tree: finds the best chain that ends at or before a rank of j, in logarithmic time."""

    def __init__(self, size: int) -> None:
        self._tree = [_NO_CHAIN] * (size + 1)

    def best_up_to(self, rank: int) -> _Chain:
        best = _NO_CHAIN
        while rank:
            best = max(best, self._tree[rank])
            rank &= rank - 1
        return best

    def offer(self, rank: int, chain: _Chain) -> None:
        while rank < len(self._tree):
            self._tree[rank] = max(self._tree[rank], chain)
            rank += rank & -rank
