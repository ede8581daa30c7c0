"""What a template is rendered against, and how it reports a mistake without stopping."""

import sys
from collections.abc import Callable, Iterator
from contextvars import ContextVar
from dataclasses import dataclass, field, replace
from types import FrameType
from typing import TYPE_CHECKING, Any

from jinja2 import Undefined

from filingkit.contracts.exchange import Exchange
from filingkit.document.tree import Blocks
from filingkit.findings import Log, Place
from filingkit.language.spelling import did_you_mean
from filingkit.workspace.workspace import Edition

if TYPE_CHECKING:
    from filingkit.compose.renderer import Renderer

ASKED = "?"
"""Among a document's sources: it asked about contracts other than its own."""


@dataclass(frozen=True)
class RenderContext:
    renderer: "Renderer"
    edition: Edition
    code: str
    """The exchange's."""
    place: Place
    """Where to report a mistake that has no line of its own."""
    log: Log = field(default_factory=Log)
    earlier: Edition | None = None
    """Where a letter finds the contracts that its filing delists."""
    ready_made: list[Blocks] = field(default_factory=list)

    @property
    def exchange(self) -> Exchange:
        return self.edition.workspace.settings.exchanges[self.code]

    @property
    def language(self) -> str:
        return self.exchange.style.language or "en-US"

    def at(self, edition: Edition) -> "RenderContext":
        return replace(self, edition=self.edition.at(edition.applied))

    def report(self, message: str, elsewhere: Place | None = None) -> None:
        """At the line of the user's template that is running, if one is."""
        self.log.error("template", message, running_line(_callers()) or elsewhere or self.place)


# Jinja makes undefined values and runs filters without any handle on the render in progress.
SCENE: ContextVar[RenderContext] = ContextVar("scene")


class TemplateError(Exception):
    """A template asks for something that makes no sense."""


def _callers() -> Iterator[tuple[FrameType, int]]:
    frame: FrameType | None = sys._getframe()
    while frame:
        yield frame, frame.f_lineno
        frame = frame.f_back


def running_line(frames: Iterator[tuple[FrameType, int]]) -> Place | None:
    """`frames` runs from the innermost outward."""
    for frame, line in frames:
        if template := frame.f_globals.get("__jinja_template__"):
            place_of: Callable[[str | None, int], Place | None] = template.environment.place_of
            if place := place_of(template.name, template.get_corresponding_lineno(line)):
                return place
    return None


class Unknown(Undefined):
    """A name that means nothing. Any use of it is an error, but rendering goes on, to find the other mistakes."""

    __slots__ = ()

    def report(self) -> None:
        name = self._undefined_name
        if self._undefined_hint is None and name:
            scene = SCENE.get()
            scene.report(f'"{name}" is not defined{did_you_mean(name, scene.renderer.names_in_use)}')
        elif self._undefined_hint:
            SCENE.get().report(
                self._undefined_hint, self._undefined_obj if isinstance(self._undefined_obj, Place) else None
            )

    def __getattr__(self, name: str) -> Any:
        raise AttributeError(name)

    def _in_test(self) -> None:
        self.report()

    def _spread(self, *args: Any, **kwargs: Any) -> Any:
        self.report()
        return REPORTED

    def __str__(self) -> str:
        self.report()
        return "?"

    def __bool__(self) -> bool:
        self._in_test()
        return False

    def __iter__(self) -> Iterator[Any]:
        self._in_test()
        return iter(())

    def __len__(self) -> int:
        self._in_test()
        return 0

    def __eq__(self, other: object) -> bool:
        self._in_test()
        return isinstance(other, Unknown)

    def __hash__(self) -> int:
        return 0

    __call__ = __getitem__ = __lt__ = __le__ = __gt__ = __ge__ = __neg__ = _spread


class Unstated(Unknown):
    """A term that exists but is not stated. A template may test for it, but not print it."""

    __slots__ = ()

    def _in_test(self) -> None:
        pass


REPORTED = Unstated("")
"""Stands for a value whose mistake has a finding already."""
