"""How a value in {{ }} becomes Markdown that says exactly that value."""

import re
from collections.abc import Iterable, Mapping
from datetime import date
from fractions import Fraction
from typing import Any

from jinja2 import Undefined
from markupsafe import Markup
from pydantic import BaseModel

from filingkit.document.literals import block_token, literal, revealed
from filingkit.document.tree import Quote
from filingkit.language.decimals import decimal
from filingkit.language.english import long_date, series
from filingkit.templating.markers import Captured, quote_marker, with_markers
from filingkit.templating.quoting import Quotes, as_quoted, quotes_in
from filingkit.templating.state import RENDER, TemplateError
from filingkit.templating.values import Ready

_NOTHING = Markup()
_START_OF_PARAGRAPH = re.compile(r"(?:^|(?<=\n\n))(?=[^\n])")


def as_text(value: Any) -> str:
    """The words for a value. Raises TemplateError if it has none."""
    match value:
        case str():
            return value
        case Undefined():
            return str(value)
        case bool():
            return "yes" if value else "no"
        case date():
            return long_date(value, RENDER.get().scope.language)
        case Fraction() | float():
            return decimal(Fraction(str(value)))
        case None | Mapping() | BaseModel() | Ready():
            raise TemplateError("this is not something that can be printed; name one of its parts")
        case Iterable():
            return series(map(as_text, value))
    if not isinstance(value, int) and not _says_how_to_print(type(value)):
        raise TemplateError("this is not something that can be printed; name one of its parts, or call it with ( )")
    return str(value)


def _says_how_to_print(kind: type) -> bool:
    return any("__str__" in vars(base) for base in kind.__mro__ if base is not object)


def as_markdown(value: Any) -> Markup:
    """Markdown that prints as the value, wherever it stands. What is Markdown already is left as it is."""
    if isinstance(value, Markup):
        return value
    if isinstance(value, str):
        return Markup(literal(value)) if value else _NOTHING
    if isinstance(value, Ready):
        ready_made = RENDER.get().ready_made
        ready_made.append(value.blocks)
        return Markup(block_token(len(ready_made) - 1))
    if isinstance(value, list | tuple):
        return Markup(series(map(as_markdown, value)))
    return Markup(literal(as_text(value)))


def as_output(value: Any) -> str:
    """The value's Markdown, with the markers that say where it came from."""
    if isinstance(value, Captured) and value.marked:
        return value.marked
    if isinstance(value, list | tuple):
        return series(map(as_output, value))
    markdown = as_markdown(value)
    quotes = quotes_in(value)
    if not quotes or not markdown.strip():
        return markdown
    printed_quotes = RENDER.get().printed_quotes
    printed_quotes.append(_with_text(quotes, revealed(markdown)))
    marker = quote_marker(len(printed_quotes) - 1)
    if "\n" in markdown:
        return _START_OF_PARAGRAPH.sub(marker, markdown)
    return f"{marker}{markdown}"


def concatenated(parts: Iterable[Any], separator: Any = "") -> str:
    """Joins values as text; or, if one is Markdown already, as Markdown in which the others stay text."""
    parts = list(parts)
    if any(isinstance(part, Markup | Ready) for part in [*parts, separator]):
        is_space = isinstance(separator, str) and not separator.strip()
        glue = separator if is_space else with_markers(as_markdown(separator))
        return Captured.of(str.join(glue, map(as_output, parts)))
    texts = [as_text(part) for part in parts]
    quotes: Quotes = ()
    for part, text in zip(parts, texts, strict=True):
        quotes += _with_text(quotes_in(part), text)
    joined: str = as_quoted(as_text(separator).join(texts), quotes)
    return joined


def _with_text(quotes: Quotes, text: str) -> Quotes:
    """Gives `text` to each quote that is a whole value."""
    return tuple(quote if quote.text else Quote(quote.contract, quote.term, str(text)) for quote in quotes)
