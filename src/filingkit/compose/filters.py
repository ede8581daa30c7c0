"""The filters that filingkit adds to Jinja's. Their names are public: docs/templates.md lists them."""

import re
from collections.abc import Callable, Iterable
from datetime import date
from fractions import Fraction
from functools import wraps
from typing import Any

from jinja2 import Undefined
from markupsafe import Markup

from filingkit.compose.context import current_context
from filingkit.contracts.quantities.figures import Figure
from filingkit.contracts.quantities.in_words import words_and_figures
from filingkit.contracts.quantities.values import Varies
from filingkit.contracts.schedule.dates import Month
from filingkit.contracts.schedule.expiry import Expiry
from filingkit.contracts.schedule.times import Hours
from filingkit.document import labels
from filingkit.document.literals import literal
from filingkit.language import english
from filingkit.language.decimals import Count, decimal
from filingkit.templating.jinja_internals import attribute_reader
from filingkit.templating.markers import LINE_MARKER, Captured
from filingkit.templating.printing import as_output, as_text, concatenated
from filingkit.templating.state import RENDER, TemplateError
from filingkit.templating.values import each_version

_NEW_PARAGRAPH = re.compile(
    r"""
    \n\s*\n                                             # a blank line
    | (?: (?<=[.:;]) | (?<=;\ and) | (?<=;\ or) )\ *\n  # or the end of a sentence or clause at the end of a line,
      (?=\s*[^a-z\s])                                   # unless the next line starts in lower case
    """,
    re.VERBOSE,
)
_CASE_MATTERS = re.compile(r"[a-z]+[A-Z0-9]")  # mDAX, kWh


def _of_a_term(function: Callable[..., Any]) -> Callable[..., Any]:
    """Applies to each version of a phased term, and leaves an unstated one for whatever prints it to report."""

    @wraps(function)
    def apply(value: Any, *args: Any, **kwargs: Any) -> Any:
        if isinstance(value, Undefined):
            return value
        return each_version(value, lambda version: function(version, *args, **kwargs))

    return apply


def series(items: Iterable[Any], conjunction: str = "and") -> str:
    """Joins items as a sentence does: "a, b and c"."""
    *first, last = list(items) or [""]
    if not first:
        return concatenated([last])
    return concatenated([concatenated(first, ", "), last], f" {conjunction} ")


def join(items: Iterable[Any], d: Any = "", attribute: str | None = None) -> str:
    """Does what Jinja's filter does, under its names for the arguments, but prints each item as `{{ }}` would."""
    read = attribute_reader(RENDER.get().environment, attribute)
    return concatenated(map(read, items), d)


def lettered_list(items: Iterable[Any], conjunction: str = "and") -> Markup:
    """Makes a clause of each item: (a) one; (b) two; and (c) three."""
    # A line's marker would cut the clause short, so only those of quoted values are kept.
    texts = [LINE_MARKER.sub("", as_output(item)) for item in items]
    endings = {len(texts) - 1: f"; {conjunction}", len(texts): "."}
    clauses = []
    for position, text in enumerate(texts, 1):
        clauses.append(f"({labels.letter(position)}) {text}{endings.get(position, ';')}")
    return Captured.of("\n\n" + "\n\n".join(clauses) + "\n\n")


def paragraphs(value: Any) -> Any:
    """Keeps a passage's paragraphs and clause labels. Nothing else in it is read as Markdown."""
    if isinstance(value, Undefined | Markup):
        return value
    written = []
    for paragraph in _NEW_PARAGRAPH.split(as_text(value)):
        label, text = labels.split_label(paragraph.strip())
        written.append(f"{label} {literal(text)}".strip())
    return Markup("\n\n".join(written))


def _whole(value: Any) -> int:
    if isinstance(value, str) and re.fullmatch(r"[0-9][0-9,]{0,20}", value):
        return int(value.replace(",", ""))
    if not isinstance(value, int) or not 0 <= value < 10**15:
        raise TemplateError(f'"{as_text(value)}" is not a whole number')
    return value


def _label(label_of: Callable[[int], str]) -> Callable[[Any], Markup]:
    def label(value: Any) -> Markup:
        if not 0 < _whole(value) < 400:
            raise TemplateError("a clause's number must be from 1 to 399")
        return Markup(label_of(_whole(value)))

    return label


@_of_a_term
def number(value: Any) -> str:
    """Writes a number with commas between its thousands."""
    if isinstance(value, Fraction | float):
        return decimal(Fraction(str(value)))
    return decimal(Fraction(_whole(value)))


@_of_a_term
def amount(value: Any) -> Any:
    """Writes an amount in the exchange's house style: in figures, or in words and figures."""
    if current_context().exchange.style.amounts == "words and figures":
        return words_and_figures(value)
    return value


@_of_a_term
def long_date(value: Any, weekday: bool = False) -> str:
    """Writes a date out, in the exchange's language."""
    if not isinstance(value, date):
        raise TemplateError(f'"{as_text(value)}" is not a date')
    return english.long_date(value, current_context().language, weekday)


@_of_a_term
def both_zones(value: Any) -> Any:
    """Adds to each time of day its equivalent in the exchange's second time zone, if it has one."""
    second = current_context().exchange.style.second_time_zone
    return value.also_in(second) if isinstance(value, Hours | Expiry) else value


def sentence(value: Any) -> Any:
    """Makes the first letter a capital. Unlike `capitalize`, it leaves the other letters alone."""
    if isinstance(value, Undefined):
        return value
    text = as_text(value)
    if not _CASE_MATTERS.match(text):
        text = english.sentence_case(text)
    return Markup(text) if isinstance(value, Markup) else text


def stop(value: Any) -> str:
    """Ends a value in one full stop, though a name such as "Inc." brings its own."""
    return concatenated([value, "" if as_text(value).rstrip().endswith(".") else "."])


def periods(values: Iterable[Month | date]) -> str:
    """Lists contract months, with each unbroken run cut to its ends."""
    runs: list[list[Month | date]] = []
    previous = None
    for value in values:
        if isinstance(previous, Month) and previous + 1 == value:
            runs[-1].append(value)
        else:
            runs.append([value])
        previous = value
    return "; ".join(map(_run_of_periods, runs))


def _run_of_periods(run: list[Month | date]) -> str:
    if len(run) == 1:
        return as_text(run[0])
    return f"{run[0]} to {run[-1]}"


def link(address: Any) -> Any:
    """Makes a web address a link. Anything else stays text."""
    if isinstance(address, str) and re.fullmatch(r"https?://[^\s<>]+", address):
        return Markup(f"<{literal(address)}>")
    return address


def plural(count: Any, one: str, many: str | None = None) -> str:
    """Chooses a noun's form for a number, or for the length of a list."""
    how_many = count if isinstance(count, int) else len(count)
    if how_many == 1:
        return one
    return many or f"{one}s"


FILTERS: dict[str, Callable[..., Any]] = {
    "amount": amount,
    "both_zones": both_zones,
    "date": long_date,
    "in_words": _of_a_term(lambda value: english.cardinal(_whole(value))),
    "join": join,
    "letter": _label(labels.letter),
    "lettered_list": lettered_list,
    "link": link,
    "number": number,
    "ordinal": _of_a_term(lambda value: english.ordinal(_whole(value))),
    "paragraphs": paragraphs,
    "periods": periods,
    "plural": plural,
    "roman": _label(labels.roman),
    "sentence": sentence,
    "series": series,
    "stop": stop,
    "string": as_text,
    "whole": _of_a_term(lambda value: Count(_whole(value))),
    "words_and_figures": _of_a_term(words_and_figures),
}

TESTS: dict[str, Callable[..., bool]] = {
    "figure": lambda value: isinstance(value, Figure),
    "varying": lambda value: isinstance(value, Varies),
}
