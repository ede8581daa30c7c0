"""Takes numbers, lists and dates, and gives them in words; and reads a number that is written in words.

>>> cardinal(1250), ordinal(22), ordinal_figure(22)
('one thousand two hundred fifty', 'twenty-second', '22nd')
>>> counted(3, "business day"), series(["gold", "tin", "zinc"], "or")
('three business days', 'gold, tin or zinc')
>>> print(number_in_words("one and one-half"), number_in_words("five hundredths of one"))
3/2 1/20
"""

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
    """Writes a whole number in words."""
    if number < 0:
        return f"minus {cardinal(-number)}"
    for scale, name in _SCALES:
        if number >= scale:
            count, rest = divmod(number, scale)
            words = f"{cardinal(count)} {name}"
            return f"{words} {cardinal(rest)}" if rest else words
    if number < 20:
        return _SMALL[number]
    tens, ones = divmod(number, 10)
    words = _TENS[tens - 2]
    return f"{words}-{_SMALL[ones]}" if ones else words


def ordinal(number: int) -> str:
    """Writes a place in order, in words: third, twentieth."""
    words = cardinal(number)
    for ending, replacement in _IRREGULAR_ORDINALS.items():
        if words.endswith(ending):
            return words.removesuffix(ending) + replacement
    if words.endswith("y"):
        return words.removesuffix("y") + "ieth"
    return words + "th"


def ordinal_figure(number: int) -> str:
    """Writes a place in order, in figures: 1st, 22nd, 14th."""
    return f"{number}{ordinal(number)[-2:]}"


def noun_for(count: int, noun: str) -> str:
    """Gives a noun in the singular or, by adding an s, in the plural."""
    return noun if count == 1 else f"{noun}s"


def counted(count: int, noun: str) -> str:
    """Counts in words: "one business day", "three business days"."""
    return f"{cardinal(count)} {noun_for(count, noun)}"


def tallied(count: int, noun: str) -> str:
    """Counts in figures: "1 contract", "3 contracts"."""
    return f"{count} {noun_for(count, noun)}"


def series(items: Iterable[object], conjunction: str = "and") -> str:
    """Lists things as a sentence does: "A, B and C"."""
    texts = [str(item) for item in items]
    if len(texts) < 2:
        return "".join(texts)
    return f"{', '.join(texts[:-1])} {conjunction} {texts[-1]}"


def sentence_case(text: str) -> str:
    """Makes the first letter a capital, and leaves the rest alone."""
    return text[:1].upper() + text[1:]


def long_date(day: date, language: str = "en-US", weekday: bool = False) -> str:
    """Writes "March 9, 2026", or in en-GB "9 March 2026". Unlike strftime, it ignores the machine's locale."""
    month, day_name = MONTHS[day.month - 1], WEEKDAYS[day.weekday()]
    if language == "en-GB":
        text = f"{day.day} {month} {day.year}"
        return f"{day_name} {text}" if weekday else text
    text = f"{month} {day.day}, {day.year}"
    return f"{day_name}, {text}" if weekday else text


# Reading numbers that are written in words.

_VALUES = {cardinal(number): number for number in (*range(20), *range(20, 100, 10))}
_MULTIPLES = {name: scale for scale, name in _SCALES}
_TICK_DENOMINATORS = (4, 5, 8, 10, 16, 20, 32, 64, 100)
PARTS = {"half": 2, "quarter": 4} | {ordinal(number).removeprefix("one "): number for number in _TICK_DENOMINATORS}
"""The fractions in which ticks are quoted, each with its denominator. Prose has a few more."""
_PARTS = {name.replace("-", " "): number for name, number in PARTS.items()}
_PARTS |= {"halves": 2, "third": 3, "ten thousandth": 10_000, "thousandth": 1000}
_ANY_PART = "|".join(f"{name.replace(' ', '[ -]')}s?" for name in _PARTS)
NUMBER_WORD = rf"(?:{_ANY_PART}|{'|'.join([*_VALUES, *_MULTIPLES])})\b"
"""A pattern for one word of a number."""
_FRACTION = re.compile(
    "(?:(?P<whole>.+) and )?"  # two and
    "(?:(?P<numerator>.+?) )??"  # five
    f"(?:one )?(?P<part>{'|'.join(_PARTS)})s?"  # one hundredths
)


def number_in_words(text: str) -> Fraction | None:
    """Reads "two hundred and fifty" or "one half of one quarter". Gives None if the text is not one number."""
    words = re.sub(r" of (?:one|an?)$", "", text.casefold().replace("-", " "))
    if " of " in words:
        share, whole = map(number_in_words, words.split(" of ", 1))
        if not share or not whole or share >= 1:
            return None
        return share * whole
    if match := _FRACTION.fullmatch(words):
        return _fraction(match)
    return _whole_number(words)


def _fraction(match: re.Match[str]) -> Fraction | None:
    whole = number_in_words(match["whole"] or "zero")
    numerator: Fraction | None = Fraction(1)
    if match["numerator"] not in (None, "a"):
        numerator = number_in_words(match["numerator"])
    if whole is None or numerator is None:
        return None
    return whole + numerator / _PARTS[match["part"]]


def _whole_number(words: str) -> Fraction | None:
    total = 0
    group = 0  # What has been read since the last "thousand" or "million".
    for word in words.replace("hundred and", "hundred").replace("thousand and", "thousand").split():
        if word in _VALUES and _may_follow(group, _VALUES[word]):
            group += _VALUES[word]
        elif word == "hundred":
            group = (group or 1) * 100
        elif word in _MULTIPLES:
            total += (group or 1) * _MULTIPLES[word]
            group = 0
        else:
            return None
    return Fraction(total + group)


def _may_follow(group: int, value: int) -> bool:
    """Tells "twenty five", which is one number, from "five twenty" and "twenty thirty", which are two."""
    tens_and_ones = group % 100
    return tens_and_ones == 0 or (tens_and_ones in range(20, 100, 10) and value < 10)
