"""What the grammars share: tidying typed text, and scanning it from left to right."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache

from filingkit.language.english import cardinal, ordinal

MAX_PHRASE = 1000

_TYPOGRAPHY = str.maketrans(
    {"–": "-", "—": "-", "−": "-", "‑": "-", "‐": "-", "’": "'", "‘": "'", "⁄": "/", "×": " x ", "￥": "¥"}
    | {"½": "1/2", "¼": "1/4", "¾": "3/4", "⅛": "1/8", "⅜": "3/8", "⅝": "5/8", "⅞": "7/8", "⅒": "1/10"}
    | dict.fromkeys("\u00ad\u200b\u2060\ufeff", "")
)

CARDINALS = {cardinal(number): number for number in range(1, 101)}
ORDINALS = {ordinal(number): number for number in range(1, 100)}


class PhraseError(ValueError):
    """A term that cannot be read. `path` leads to the part at fault, where the term has parts."""

    def __init__(self, message: str, *path: str | int) -> None:
        super().__init__(message)
        self.path = path


@dataclass(frozen=True)
class Prose:
    """A term that the drafter has said is words only: it prints, and nothing is computed from it."""

    text: str

    def __str__(self) -> str:
        return self.text


class Ambiguous(PhraseError):
    """It can be read in two ways."""


def tidy(text: str) -> str:
    """Undo what pasting from Word does to a phrase."""
    if len(text) > MAX_PHRASE:
        raise PhraseError(f"is longer than {MAX_PHRASE:,} characters")
    text = re.sub(r"(?<=\d)(?=[½¼¾⅛⅜⅝⅞⅒])", " ", text).translate(_TYPOGRAPHY)
    return " ".join(text.split())


def any_of(words: Iterable[str]) -> str:
    """A pattern for the longest of `words` that fits."""
    return "(?:" + "|".join(re.escape(word) for word in sorted(words, key=lambda word: (-len(word), word))) + ")"


COUNT = rf"(?:[1-9]\d{{0,2}}|{any_of(CARDINALS)})\b"
NTH = rf"(?:[1-9]\d?(?:st|nd|rd|th)|{any_of(ORDINALS)})\b"


def count_of(word: str) -> int:
    """The value of text that matched COUNT or NTH."""
    word = word.casefold()
    return CARDINALS.get(word) or ORDINALS.get(word) or int(word.rstrip("stndrh"))


class Scanner:
    """Takes patterns off the front of a phrase, ignoring case and the spaces between them."""

    def __init__(self, text: str) -> None:
        self.text = tidy(text)
        self.position = 0

    @property
    def rest(self) -> str:
        return self.text[self.position :].strip()

    def take(self, pattern: str) -> re.Match[str] | None:
        match = _compiled(pattern).match(self.text, self.position)
        if match:
            self.position = match.end()
        return match


@cache
def _compiled(pattern: str) -> re.Pattern[str]:
    # ASCII, since Unicode case folding would let "ſ" match "s" and then miss it in a table of words.
    return re.compile(rf" ?(?:{pattern})", re.IGNORECASE | re.ASCII)
