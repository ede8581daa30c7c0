"""What the grammars of terms share: tidying a typed phrase, and scanning it from left to right.

>>> scanner = Scanner("Third  Friday of March")
>>> count_of(scanner.take(f"({NTH})")[1])
3
>>> scanner.take("Monday") is None, scanner.rest
(True, 'Friday of March')
"""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache

from filingkit.language.english import cardinal, ordinal

MAX_PHRASE = 1000
_VERBOSE = "(?x)"

_TYPOGRAPHY = str.maketrans(
    {"–": "-", "—": "-", "−": "-", "‑": "-", "‐": "-", "’": "'", "‘": "'", "⁄": "/", "×": " x ", "￥": "¥"}
    | {"½": "1/2", "¼": "1/4", "¾": "3/4", "⅛": "1/8", "⅜": "3/8", "⅝": "5/8", "⅞": "7/8", "⅒": "1/10"}
    | dict.fromkeys("\u00ad\u200b\u2060\ufeff", "")
)
_BETWEEN_DIGIT_AND_FRACTION = re.compile(r"(?<=\d)(?=[½¼¾⅛⅜⅝⅞⅒])")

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
    """A term that can be read in two ways. The message names both."""


def tidy(text: str) -> str:
    """Undoes what pasting from Word does to a phrase.

    >>> tidy(" 2½ cents – ¼ point")
    '2 1/2 cents - 1/4 point'
    """
    if len(text) > MAX_PHRASE:
        raise PhraseError(f"is longer than {MAX_PHRASE:,} characters")
    if not text.isascii():
        text = _BETWEEN_DIGIT_AND_FRACTION.sub(" ", text).translate(_TYPOGRAPHY)
    return " ".join(text.split())


def any_of(words: Iterable[str]) -> str:
    """Gives a pattern for the longest of `words` that fits."""
    longest_first = sorted(words, key=lambda word: (-len(word), word))
    return "(?:" + "|".join(map(re.escape, longest_first)) + ")"


COUNT = rf"(?:[1-9]\d{{0,2}}|{any_of(CARDINALS)})\b"  # 12, twelve
NTH = rf"(?:[1-9]\d?(?:st|nd|rd|th)|{any_of(ORDINALS)})\b"  # 3rd, third


def count_of(word: str) -> int:
    """Gives the value of text that matched COUNT or NTH."""
    word = word.casefold()
    return CARDINALS.get(word) or ORDINALS.get(word) or int(word.rstrip("stndrh"))


class Scanner:
    """Takes patterns off the front of a phrase, ignoring case and the spaces between them."""

    def __init__(self, text: str) -> None:
        self.text = tidy(text)
        self.position = 0

    @property
    def rest(self) -> str:
        """What has not yet been taken."""
        return self.text[self.position :].strip()

    def take(self, pattern: str) -> re.Match[str] | None:
        """Moves past the pattern, if the phrase goes on with it. A pattern that starts with (?x) is verbose."""
        match = _compiled(pattern).match(self.text, self.position)
        if match:
            self.position = match.end()
        return match


@cache
def _compiled(pattern: str) -> re.Pattern[str]:
    if pattern.startswith(_VERBOSE):
        # The flag may stand only at the very start, or on a group. The line break ends any last comment.
        pattern = f"(?x:{pattern.removeprefix(_VERBOSE)}\n)"
    # ASCII, since Unicode case folding would let "ſ" match "s" and then miss it in a table of words.
    return re.compile(rf" ?(?:{pattern})", re.IGNORECASE | re.ASCII)
