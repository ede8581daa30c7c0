"""Takes a mistyped word and the words that it might have been, and gives a suggestion.

>>> did_you_mean("Tick-Valeu", ["tick", "tick_value"])
'; did you mean "tick_value"?'
"""

from collections.abc import Iterable

from rapidfuzz.distance import OSA


def closest(word: str, choices: Iterable[str]) -> str | None:
    """Gives the choice that is fewest slips away, if that is at most one slip in three letters."""
    typed = _folded(word)

    def slips(choice: str) -> int:
        return OSA.distance(typed, _folded(choice))

    best = min(choices, key=lambda choice: (slips(choice), abs(len(choice) - len(word)), choice), default=None)
    if best is None or slips(best) > max(1, len(typed) // 3):
        return None
    return best


def did_you_mean(word: str, choices: Iterable[str]) -> str:
    """Gives the end of a message: a suggestion, or nothing."""
    choice = closest(word, choices)
    return f'; did you mean "{choice}"?' if choice else ""


def _folded(word: str) -> str:
    return word.casefold().replace("_", " ").replace("-", " ")
