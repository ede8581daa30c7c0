"""Takes the markers out of a template's output, and says from them where each line and quoted value came from."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from filingkit.document.lines import Lines
from filingkit.document.literals import QUOTE, without_vanished_lines
from filingkit.document.tree import Origin, Quote
from filingkit.findings import Place
from filingkit.templating.markers import LINE_MARKER, QUOTE_MARKER
from filingkit.templating.sources import TemplateSource

_CELL_BAR = re.compile(r"(?<!\\)\|")


class QuoteInLine(NamedTuple):
    quote: Quote
    column: int
    """Which cell it is in, counted from 0, should the line be a table's row."""


class TracedLine(NamedTuple):
    text: str
    place: Place
    """The line of the user's that led to it."""
    written_at: Place
    """The line that holds its words, which may be a macro's or a built-in template's."""
    built_in: bool = False
    quotes: Sequence[QuoteInLine] = ()


@dataclass(frozen=True)
class TracedText:
    """Markdown whose lines are counted from 0."""

    lines: list[TracedLine]

    @property
    def text(self) -> str:
        return "\n".join(line.text for line in self.lines)

    def place(self, line: int) -> Place:
        return self.lines[min(line, len(self.lines) - 1)].place

    def origin(self, start: int, stop: int, column: int | None) -> Origin:
        """The origin of a paragraph on the lines from `start` up to `stop`, or in one cell of a table's row."""
        first = self.lines[start]
        first_line = last_line = first.written_at.line
        quotes = []
        for line in self.lines[start:stop]:
            if line.written_at.file == first.written_at.file:
                first_line = min(first_line, line.written_at.line)
                last_line = max(last_line, line.written_at.line)
            quotes += [found.quote for found in line.quotes if column is None or column == found.column]
        return Origin(first.written_at.file, first_line, last_line, first.built_in, tuple(quotes))


def as_written(lines: Lines) -> TracedText:
    """Text that has no Jinja in it."""
    return TracedText([TracedLine(text, place, place) for text, place in lines])


def traced(
    output: str, sources: Mapping[int, TemplateSource], quotes: Sequence[Sequence[Quote]], fallback: Place
) -> TracedText:
    """A marker ends a line of the template, so lines with none, such as a long value's, belong to the next marker."""
    lines = []
    place = written_at = fallback
    built_in = False
    for text in reversed(without_vanished_lines(output).split("\n")):
        if marker := LINE_MARKER.search(text):
            source = sources[int(marker["template"])]
            written_at = source.place(int(marker["line"]))
            built_in = source.built_in
            if not built_in and not marker["captured"]:
                place = written_at
            text = text[: marker.start()]
        found: Sequence[QuoteInLine] = ()
        if QUOTE in text:
            found = _quotes_in_line(text, quotes)
            text = QUOTE_MARKER.sub("", text)
        lines.append(TracedLine(text, place, written_at, built_in, found))
    return TracedText(lines[::-1])


def _quotes_in_line(text: str, quotes: Sequence[Sequence[Quote]]) -> list[QuoteInLine]:
    found = []
    cells = _CELL_BAR.split(text.lstrip().removeprefix("|"))
    for column, cell in enumerate(cells):
        for number in QUOTE_MARKER.findall(cell):
            found += [QuoteInLine(quote, column) for quote in quotes[int(number)]]
    return found
