"""Takes the tokens of an old and a new passage, and gives the pairs of them that stay unmarked.

These are not the most pairs possible, but those that a reader would keep. Here "the" is struck and typed again, so
that the new phrase stands in one piece:

>>> old = "Pay at once to the clearing member".split()
>>> new = "Pay weekly through the settlement bank".split()
>>> [old[i] for i, _ in kept_words(old, new)]
['Pay']
"""

from collections.abc import Iterator, Sequence
from difflib import SequenceMatcher
from functools import partial

from filingkit.redline.align import Gap, Pair, equal_pairs, gaps

_SLIGHT_WORDS = frozenset({
    "a", "an", "and", "any", "are", "as", "at", "be", "by", "for", "from", "has", "in", "is", "it", "its", "of", "on",
    "or", "shall", "such", "that", "the", "this", "to", "under", "which", "with",
})  # fmt: skip
_STOPS = frozenset(".;:?!")
_COMMA = ","
_LIST_SEPARATORS = (_COMMA, "and", "or")

_MAX_SLIDE = 40
_MAX_DIFFLIB_PRODUCT = 1_000_000
"""difflib is slow; it is asked only up to this old length × new length."""
_MIN_SHARE_UNBROKEN = 0.8
_MIN_WORDS_TO_REWRITE = 5
_REWRITTEN_BELOW = 0.45
"""A sentence that keeps less than this share of its words counts as rewritten."""


def kept_words(old: Sequence[str], new: Sequence[str]) -> list[Pair]:
    """Pairs the tokens that the redline leaves unmarked, by index."""
    # A list that grows moves its "and". Matching it with a comma at first keeps the names themselves in step.
    loose_old, loose_new = _with_commas(old), _with_commas(new)
    pairs = _first_pairs(loose_old, loose_new)

    pairs = _Slider(pairs, old, loose_old, new).slid_pairs()
    pairs = _swapped(_Slider(_swapped(pairs), new, loose_new, old).slid_pairs())
    pairs = [(i, j) for i, j in pairs if old[i] == new[j]]

    pairs = _without_rewrites(pairs, old, new)
    return _without_strays(pairs, old, new)


def _with_commas(tokens: Sequence[str]) -> list[str]:
    return [_COMMA if token in _LIST_SEPARATORS else token for token in tokens]


def _swapped(pairs: list[Pair]) -> list[Pair]:
    return [(j, i) for i, j in pairs]


def _is_word(token: str) -> bool:
    return token[0].isalnum() or len(token) > 1


def _count_words(tokens: Sequence[str], indexes: range) -> int:
    return sum(map(_is_word, tokens[indexes.start : indexes.stop]))


def _first_pairs(old: list[str], new: list[str]) -> list[Pair]:
    """Long unbroken matches read better than the most matches, unless they lose much."""
    most = equal_pairs(old, new)
    if len(old) * len(new) > _MAX_DIFFLIB_PRODUCT:
        return most
    runs = SequenceMatcher(None, old, new, autojunk=False).get_matching_blocks()
    unbroken = [(i + step, j + step) for i, j, size in runs for step in range(size)]
    return unbroken if len(unbroken) >= _MIN_SHARE_UNBROKEN * len(most) else most


class _Slider:
    """Moves each run of tokens that only one side has along repeated words, to start and end at punctuation.

    "Gold [Futures, Tin] Futures" becomes "Gold Futures[, Tin Futures]". A run is known by the number of the pair
    before it, `after`, and a `shift` is the number of pairs that it passes: to the left, if negative.
    """

    def __init__(self, pairs: list[Pair], tokens: Sequence[str], loose: Sequence[str], others: Sequence[str]) -> None:
        self.tokens = tokens
        self.loose = loose
        self.others = others
        # The two indexes of each pair, with a pair added before the start and another after the end.
        self.own = [-1, *(i for i, _ in pairs), len(tokens)]
        self.other = [-1, *(j for _, j in pairs), len(others)]

    def slid_pairs(self) -> list[Pair]:
        own, other = self.own, self.other
        for after in range(len(own) - 1):
            length = own[after + 1] - own[after] - 1
            if length == 0 or other[after + 1] != other[after] + 1:
                continue
            shifts = range(-self._room(after, length, step=-1), self._room(after, length, step=1) + 1)
            best = max(shifts, key=partial(self._merit, after, length))
            for number, index in self._new_indexes(after, length, best).items():
                own[number] = index
        return list(zip(own[1:-1], other[1:-1], strict=True))

    def _room(self, after: int, length: int, step: int) -> int:
        """Counts the pairs that the run can pass, to the left (-1) or to the right (1)."""
        own, other = self.own, self.other
        first = after + 1 if step > 0 else after
        for passed in range(_MAX_SLIDE):
            number = first + step * passed
            if not 0 < number < len(own) - 1:
                return passed
            is_unbroken = own[number] - own[first] == other[number] - other[first] == number - first
            if not is_unbroken or self.loose[own[number]] != self.loose[own[number] - step * length]:
                return passed
        return _MAX_SLIDE

    def _new_indexes(self, after: int, length: int, shift: int) -> dict[int, int]:
        """For each pair that the run passes, the token at the run's other end that takes its place."""
        if shift < 0:
            return {number: self.own[number] + length for number in range(after + shift + 1, after + 1)}
        return {number: self.own[number] - length for number in range(after + 1, after + shift + 1)}

    def _merit(self, after: int, length: int, shift: int) -> tuple[int, int, int]:
        """Best is a run with punctuation at both ends that pairs "and" with "and"; then stronger stops; then rest."""
        exact_pairs_gained = 0
        for number, index in self._new_indexes(after, length, shift).items():
            partner = self.others[self.other[number]]
            exact_pairs_gained += self.tokens[index] == partner
            exact_pairs_gained -= self.tokens[self.own[number]] == partner
        start = self.own[after] + 1 + shift
        opening, closing = self._break_before(start), self._break_before(start + length)
        both_ends_break = opening > 0 and closing > 0
        return both_ends_break + exact_pairs_gained, opening + closing, -abs(shift)

    def _break_before(self, index: int) -> int:
        """Scores the place before a token as an edge for a mark, from 3 between sentences to 0 between words."""
        loose = self.loose
        if index in (0, len(loose)) or loose[index - 1] in _STOPS:
            return 3
        if loose[index] == _COMMA or loose[index] in _STOPS:
            return 2
        if loose[index - 1] == _COMMA:
            return 1
        return 0


def _without_rewrites(pairs: list[Pair], old: Sequence[str], new: Sequence[str]) -> list[Pair]:
    """A sentence that keeps little of its wording is struck and retyped, but for an unchanged start and end."""
    kept: list[Pair] = []
    sentence: list[Pair] = []
    last_stop = (-1, -1)
    for pair in pairs:
        if old[pair[0]] not in _STOPS:
            sentence.append(pair)
            continue
        kept += _kept_in_sentence(sentence, last_stop, pair, old, new)
        kept.append(pair)
        sentence, last_stop = [], pair
    return kept + _kept_in_sentence(sentence, last_stop, (len(old), len(new)), old, new)


def _kept_in_sentence(pairs: list[Pair], start: Pair, end: Pair, old: Sequence[str], new: Sequence[str]) -> list[Pair]:
    """`start` and `end` are the paired stops on either side of the sentence."""
    (old_start, new_start), (old_end, new_end) = start, end
    length = min(_count_words(old, range(old_start + 1, old_end)), _count_words(new, range(new_start + 1, new_end)))
    weight_kept = sum(_weight(old[i]) for i, _ in pairs)
    if length < _MIN_WORDS_TO_REWRITE or weight_kept >= _REWRITTEN_BELOW * length:
        return pairs

    kept = []
    for number, (i, j) in enumerate(pairs):
        in_unchanged_start = i - old_start == j - new_start == number + 1
        in_unchanged_end = old_end - i == new_end - j == len(pairs) - number
        if in_unchanged_start or in_unchanged_end:
            kept.append((i, j))
    return kept


def _weight(token: str) -> float:
    if token.casefold() in _SLIGHT_WORDS:
        return 0.5
    return _is_word(token)


def _without_strays(pairs: list[Pair], old: Sequence[str], new: Sequence[str]) -> list[Pair]:
    """Drops a stray "the" or "of" between two changes, which would chop one new phrase into pieces."""
    kept: list[Pair] = []
    for before, run, after in _unbroken_runs(pairs, len(old), len(new)):
        tokens = [old[i] for i, _ in run]
        deleted = [_count_words(old, gap[0]) for gap in (before, after)]
        inserted = [_count_words(new, gap[1]) for gap in (before, after)]
        if not _is_stray(tokens, deleted, inserted):
            kept += run
    return kept


def _unbroken_runs(pairs: list[Pair], old_length: int, new_length: int) -> Iterator[tuple[Gap, list[Pair], Gap]]:
    """Yields each run of neighbouring pairs, between the changes on either side of it."""
    before, *gaps_after = gaps(pairs, old_length, new_length)
    start = 0
    for end, after in enumerate(gaps_after, 1):
        if any(after) or end == len(pairs):
            yield before, pairs[start:end], after
            before, start = after, end


def _is_stray(tokens: list[str], deleted: list[int], inserted: list[int]) -> bool:
    """`deleted` and `inserted` count the words changed just before the tokens, and just after."""
    if not any(deleted) or not any(inserted) or not _STOPS.isdisjoint(tokens):
        return False
    words = [token.casefold() for token in tokens if _is_word(token)]
    smaller_change, larger_change = sorted(map(max, deleted, inserted))
    if _SLIGHT_WORDS.issuperset(words):
        return len(words) <= 2 and smaller_change >= 1 and smaller_change + larger_change >= 4
    return len(words) == 1 and words[0].isalpha() and smaller_change >= 4
