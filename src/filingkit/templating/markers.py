"""The markers in a template's output that say where each line, and each quoted value, came from.

They are private-use characters around a number, and are taken out before the Markdown is read. A template never sees
them: what it captures from a macro, a block or `{% set %}` is `Captured`, which holds its markers apart.
"""

import re
from typing import Self

from markupsafe import Markup

from filingkit.document.literals import END, QUOTE, SOURCE_LINE

LINE_MARKER = re.compile(f"{SOURCE_LINE}(?P<template>[0-9]+):(?P<line>[0-9]+)(?P<captured>c?){END}")
QUOTE_MARKER = re.compile(f"{QUOTE}([0-9]+){END}")
_ANY_MARKER = re.compile(f"[{SOURCE_LINE}{QUOTE}][0-9:c]+{END}")


def line_marker(template: int, line: int, captured: bool) -> str:
    """Ends a line of output. `captured` says that the line is a macro's, or that of a tag like `{% set %}`."""
    return f"{SOURCE_LINE}{template}:{line}{'c' if captured else ''}{END}"


def quote_marker(number: int) -> str:
    """Stands before a quoted value."""
    return f"{QUOTE}{number}{END}"


def without_markers(text: str) -> str:
    return text if text.isascii() else _ANY_MARKER.sub("", text)


class Captured(Markup):
    """Markdown that a template has made and may go on to trim or test. Printed as it is, it gets its markers back."""

    marked = ""
    """Empty in what a method such as `strip` returns, since that is other text."""

    @classmethod
    def of(cls, marked: str) -> Self:
        captured = cls(without_markers(marked))
        captured.marked = marked
        return captured


def with_markers(text: str) -> str:
    if isinstance(text, Captured):
        return text.marked or text
    return text
