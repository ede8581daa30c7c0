"""Numbers, lists and dates in words."""

import re
from collections.abc import Iterable
from datetime import date
from fractions import Fraction

MONTHS = (
    "January", "February", "March", "April", "May", "June",
    "July", "August", "September", "October", "November", "December",
)  # fmt: skip
WEEKDAYS = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")

_SMALL = (
    "zero", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten",
    "eleven", "twelve", "thirteen", "fourteen", "fifteen", "sixteen", "seventeen", "eighteen", "nineteen",
)  # fmt: skip
_TENS = ("twenty", "thirty", "forty", "fifty", "sixty", "seventy", "eighty", "ninety")
_SCALES = ((10**12, "trillion"), (10**9, "billion"), (10**6, "million"), (1000, "thousand"), (100, "hundred"))
_IRREGULAR_ORDINALS = {
    "one": "first", "two": "second", "three": "third", "five": "fifth",
    "eight": "eighth", "nine": "ninth", "twelve": "twelfth",
}  # fmt: skip


def cardinal(number: int) -> str:
    if number < 0:
        return f"minus {cardinal(-number)}"
    for scale, name in _SCALES:
        if number >= scale:
            count, rest = divmod(number, scale)
            return f"{cardinal(count)} {name}" + (f" {cardinal(rest)}" if rest else "")
    if number < 20:
        return _SMALL[number]
    tens, ones = divmod(number, 10)
    return _TENS[tens - 2] + (f"-{_SMALL[ones]}" if ones else "")


def ordinal(number: int) -> str:
    words = cardinal(number)
    for ending, replacement in _IRREGULAR_ORDINALS.items():
        if words.endswith(ending):
            return words.removesuffix(ending) + replacement
    return words[:-1] + "ieth" if words.endswith("y") else words + "th"


def ordinal_figure(number: int) -> str:
    """1st, 22nd, 14th."""
    return f"{number}{ordinal(number)[-2:]}"


def noun_for(count: int, noun: str) -> str:
    return noun if count == 1 else f"{noun}s"


def counted(count: int, noun: str) -> str:
    """one business day; three business days."""
    return f"{cardinal(count)} {noun_for(count, noun)}"


def tallied(count: int, noun: str) -> str:
    """1 contract; 3 contracts."""
    return f"{count} {noun_for(count, noun)}"


def series(items: Iterable[object], conjunction: str = "and") -> str:
    """A, B and C."""
    *first, last = [str(item) for item in items] or [""]
    return f"{', '.join(first)} {conjunction} {last}" if first else last


def sentence_case(text: str) -> str:
    return text[:1].upper() + text[1:]


def long_date(day: date, language: str = "en-US", weekday: bool = False) -> str:
    """Independent of the machine's locale, unlike strftime."""
    month = MONTHS[day.month - 1]
    if language == "en-GB":
        return f"{WEEKDAYS[day.weekday()] + ' ' if weekday else ''}{day.day} {month} {day.year}"
    return f"{WEEKDAYS[day.weekday()] + ', ' if weekday else ''}{month} {day.day}, {day.year}"


_VALUES = {cardinal(number): number for number in (*range(20), *range(20, 100, 10))}
_MULTIPLES = {name: scale for scale, name in _SCALES}
PARTS = {"half": 2, "quarter": 4} | {ordinal(n).removeprefix("one "): n for n in (4, 5, 8, 10, 16, 20, 32, 64, 100)}
"""Those in which ticks are quoted. Prose has a few more."""
_PARTS = {name.replace("-", " "): number for name, number in PARTS.items()}
_PARTS |= {"halves": 2, "third": 3, "ten thousandth": 10_000, "thousandth": 1000}
_ANY_PART = "|".join(f"{name.replace(' ', '[ -]')}s?" for name in _PARTS)
NUMBER_WORD = rf"(?:{_ANY_PART}|{'|'.join([*_VALUES, *_MULTIPLES])})\b"


def number_in_words(text: str) -> Fraction | None:
    """two hundred and fifty; one and one-half; five hundredths of one. None if it is not one number."""
    words = re.sub(r" of (?:one|an?)$", "", text.casefold().replace("-", " "))
    if " of " in words:
        first, second = map(number_in_words, words.split(" of ", 1))
        return first * second if first and second and first < 1 else None
    if part := re.fullmatch(rf"(?:(.+) and )?(?:(.+?) )??(?:one )?({'|'.join(_PARTS)})s?", words):
        whole, top = (
            number_in_words(part[1] or "zero"),
            number_in_words(part[2] if part[2] not in (None, "a") else "one"),
        )
        return None if whole is None or top is None else whole + top / _PARTS[part[3]]
    total = group = 0
    for word in words.replace("hundred and", "hundred").replace("thousand and", "thousand").split():
        if word in _VALUES and (group % 100 == 0 or (group % 100 >= 20 and group % 10 == 0 and _VALUES[word] < 10)):
            group += _VALUES[word]
        elif word == "hundred":
            group = (group or 1) * 100
        elif word in _MULTIPLES:
            total, group = total + (group or 1) * _MULTIPLES[word], 0
        else:
            return None
    return Fraction(total + group)
