"""The render in progress, and how it reports a mistake without stopping."""

import sys
import traceback
from collections.abc import Collection, Iterable
from contextvars import ContextVar
from dataclasses import dataclass, field
from types import FrameType
from typing import Protocol

from jinja2 import Environment

from filingkit.document.tree import Blocks, Quote
from filingkit.findings import Log, Place
from filingkit.templating.jinja_internals import running_in
from filingkit.templating.sources import TemplateSource


class TemplateError(Exception):
    """A template asks for something that makes no sense."""


class Scope(Protocol):
    """What a template is rendered for."""

    @property
    def place(self) -> Place:
        """Where to report a mistake that has no line of its own."""

    @property
    def log(self) -> Log: ...

    @property
    def language(self) -> str: ...

    def folders_beside(self, file: str) -> list[str]:
        """The folders in which to look for a picture that this file names, the first first."""


@dataclass
class Render:
    """One run of one template, with whatever it includes and imports."""

    scope: Scope
    environment: Environment
    names: Collection[str]
    """The variables and functions that it is given."""
    ready_made: list[Blocks] = field(default_factory=list)
    """Blocks that it has placed whole. Its output holds only their numbers."""
    printed_quotes: list[tuple[Quote, ...]] = field(default_factory=list)
    """For each quoted value that it has printed, the terms in it. Its output holds only their numbers."""
    quoted: dict[int, tuple[object, tuple[Quote, ...]]] = field(default_factory=dict)
    """By id(), each value that came from a term. Holding the value keeps its id from being used again."""
    last_captured: str = ""
    """The output of the macro or block that ended last, with its markers."""

    def report(self, message: str, elsewhere: Place | None = None) -> None:
        """Logs an error at the line of the user's template that is running, if one is."""
        place = running_line(traceback.walk_stack(sys._getframe()))
        self.scope.log.error("template", message, place or elsewhere or self.scope.place)


# Jinja makes undefined values and runs filters without any handle on the render in progress.
RENDER: ContextVar[Render] = ContextVar("render")


def running_line(frames: Iterable[tuple[FrameType, int]]) -> Place | None:
    """The first line of a user's template among `frames`, which run from the innermost outward."""
    for frame, python_line in frames:
        running = running_in(frame, python_line)
        if running is None:
            continue
        template, line = running
        source: TemplateSource = vars(template)["source"]
        if not source.built_in:
            return source.place(line)
    return None
