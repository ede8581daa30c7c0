"""Suggestions for a mistyped word."""

from collections.abc import Iterable

from rapidfuzz.distance import OSA


def closest(word: str, choices: Iterable[str]) -> str | None:
    typed = _folded(word)
    allowed = max(1, len(typed) // 3)
    scored = ((OSA.distance(typed, _folded(each)), abs(len(each) - len(word)), each) for each in choices)
    distance, _, choice = min(scored, default=(0, 0, None))
    return choice if distance <= allowed else None


def did_you_mean(word: str, choices: Iterable[str]) -> str:
    """The end of a message: a suggestion, or nothing."""
    choice = closest(word, choices)
    return f'; did you mean "{choice}"?' if choice else ""


def _folded(word: str) -> str:
    return word.casefold().replace("_", " ").replace("-", " ")
