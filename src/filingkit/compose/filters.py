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
from filingkit.templating.printing import as_markdown, as_text, concatenated
from filingkit.templating.state import RENDER, TemplateError
from filingkit.templating.values import each_version

_NEW_PARAGRAPH = re.compile(r"\n\s*\n|(?:(?<=[.:;])|(?<=; and)|(?<=; or)) *\n(?=\s*[^a-z\s])")


def _of_a_term(function: Callable[..., Any]) -> Callable[..., Any]:
    """Applies to each version of a phased term, and leaves an unstated one for whatever prints it to report."""

    @wraps(function)
    def apply(value: Any, *args: Any, **kwargs: Any) -> Any:
        return value if isinstance(value, Undefined) else each_version(value, lambda v: function(v, *args, **kwargs))

    return apply


def series(items: Iterable[Any], conjunction: str = "and") -> str:
    *first, last = list(items) or [""]
    return concatenated([concatenated(first, ", "), last] if first else [last], f" {conjunction} ")


def join(items: Iterable[Any], d: Any = "", attribute: str | None = None) -> str:
    read = attribute_reader(RENDER.get().environment, attribute)
    return concatenated(map(read, items), d)


def lettered_list(items: Iterable[Any], conjunction: str = "and") -> Markup:
    """(a) ...; (b) ...; and (c) ...."""
    texts = [as_markdown(item) for item in items]
    endings = ([";"] * len(texts) + [f"; {conjunction}", "."])[-len(texts) :]
    clauses = (
        f"({labels.letter(n)}) {text}{end}" for n, (text, end) in enumerate(zip(texts, endings, strict=False), 1)
    )
    return Markup("\n\n" + "\n\n".join(clauses) + "\n\n")


def paragraphs(value: Any) -> Any:
    """A passage with its paragraphs and clause labels. Nothing else in it is read as Markdown."""
    if isinstance(value, Undefined | Markup):
        return value
    parts = (labels.split_label(part.strip()) for part in _NEW_PARAGRAPH.split(as_text(value)))
    return Markup("\n\n".join(f"{label} {literal(text)}".strip() for label, text in parts))


def _whole(value: Any) -> int:
    if isinstance(value, str) and re.fullmatch(r"[0-9][0-9,]{0,20}", value):
        return int(value.replace(",", ""))
    if not isinstance(value, int) or not 0 <= value < 10**15:
        raise TemplateError(f'"{as_text(value)}" is not a whole number')
    return value


def _label(series: Callable[[int], str]) -> Callable[[Any], Markup]:
    def label(value: Any) -> Markup:
        if not 0 < _whole(value) < 400:
            raise TemplateError("a clause's number must be from 1 to 399")
        return Markup(series(_whole(value)))

    return label


@_of_a_term
def number(value: Any) -> str:
    return decimal(Fraction(str(value))) if isinstance(value, Fraction | float) else decimal(Fraction(_whole(value)))


@_of_a_term
def amount(value: Any) -> Any:
    """In the exchange's house style."""
    return words_and_figures(value) if current_context().exchange.style.amounts == "words and figures" else value


@_of_a_term
def long_date(value: Any, weekday: bool = False) -> str:
    if not isinstance(value, date):
        raise TemplateError(f'"{as_text(value)}" is not a date')
    return english.long_date(value, current_context().language, weekday)


@_of_a_term
def both_zones(value: Any) -> Any:
    second = current_context().exchange.style.second_time_zone
    return value.also_in(second) if isinstance(value, Hours | Expiry) else value


def sentence(value: Any) -> Any:
    """With a capital first letter; unlike `capitalize`, it leaves the other letters alone."""
    if isinstance(value, Undefined):
        return value
    text = as_text(value)
    capital = text if re.match(r"[a-z]+[A-Z0-9]", text) else english.sentence_case(text)  # mDAX, kWh
    return Markup(capital) if isinstance(value, Markup) else capital


def stop(value: Any) -> str:
    """Ending in one full stop, though a name such as "Inc." brings its own."""
    return concatenated([value, "" if as_text(value).rstrip().endswith(".") else "."])


def periods(values: Iterable[Month | date]) -> str:
    """Contract months, with each unbroken run cut to its ends."""
    runs: list[list[Month | date]] = []
    for value in values:
        if runs and isinstance(last := runs[-1][-1], Month) and last + 1 == value:
            runs[-1].append(value)
        else:
            runs.append([value])
    return "; ".join(f"{run[0]} to {run[-1]}" if len(run) > 1 else as_text(run[0]) for run in runs)


def link(address: Any) -> Any:
    """A web address that can be clicked; anything else stays text."""
    if isinstance(address, str) and re.fullmatch(r"https?://[^\s<>]+", address):
        return Markup(f"<{literal(address)}>")
    return address


def plural(count: Any, one: str, many: str | None = None) -> str:
    return one if (count if isinstance(count, int) else len(count)) == 1 else many or f"{one}s"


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
