"""Follows a term's value through a template, so that the paragraph that prints it knows its contract and term.

A value is recognized by its identity. Contracts share equal values, so each reading of a term gets a copy of its own.
"""

import copy
from collections.abc import Mapping
from fractions import Fraction
from typing import Any

from jinja2 import Undefined

from filingkit.document.tree import Quote
from filingkit.templating.markers import QUOTE_MARKER, Captured
from filingkit.templating.state import RENDER
from filingkit.templating.values import View

Quotes = tuple[Quote, ...]
"""The terms in a value. A quote whose text is empty is the whole value, however that comes to be printed."""


class _OwnText(str):
    """Python may hand back the same object for an equal `str` or `int`, but not for an instance of a subclass."""


class _OwnInteger(int):
    pass


def quotes_in(value: Any) -> Quotes:
    render = RENDER.get()
    if known := render.quoted.get(id(value)):
        return known[1]
    if isinstance(value, Captured):
        numbers = dict.fromkeys(QUOTE_MARKER.findall(value.marked))
        return tuple(quote for number in numbers for quote in render.printed_quotes[int(number)])
    if isinstance(value, View) and (source := value.quoted_as("")):
        return (Quote(*source, ""),)
    return ()


def as_quoted(value: Any, quotes: Quotes) -> Any:
    """An equal value that is known to hold `quotes`. A yes or no cannot be copied, and so is not followed."""
    if not quotes or value is None or isinstance(value, bool | Undefined | View) or callable(value):
        return value
    if isinstance(value, Captured) and value.marked:
        return value
    if type(value) in (list, tuple):
        # What a filter such as `map` picked out of several contracts keeps its own terms.
        own = type(value)([item if quotes_in(item) else as_quoted(item, quotes) for item in value])
    elif isinstance(value, Mapping):
        own = {key: as_quoted(item, under_key(quotes, key)) for key, item in value.items()}
    else:
        own = _copy_of(value)
    if own is not value:
        RENDER.get().quoted[id(own)] = (own, quotes)
    return own


def under_key(quotes: Quotes, key: object) -> Quotes:
    """The quotes of one part of a term: "levels.ncr" from "levels"."""
    return tuple(Quote(quote.contract, f"{quote.term}.{key}", "") for quote in quotes)


def _copy_of(value: Any) -> Any:
    if type(value) in (str, _OwnText):
        return _OwnText(value)
    if type(value) in (int, _OwnInteger):
        return _OwnInteger(value)
    if isinstance(value, str | int | Fraction):
        return type(value)(value)
    try:
        return copy.copy(value)
    except TypeError:  # An iterator, which is spent once it is read.
        return value
