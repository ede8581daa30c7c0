"""Text as lines that each know their file and line, so that text merged from several files can still be traced."""

from typing import NamedTuple

from filingkit.findings import Place


class Line(NamedTuple):
    text: str
    place: Place


Lines = tuple[Line, ...]


def numbered(text: str, start: Place) -> Lines:
    return tuple(Line(line, Place(start.file, number)) for number, line in enumerate(text.split("\n"), start.line))
