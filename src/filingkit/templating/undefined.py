"""The values that stand for a name that means nothing, and for a term that is not stated."""

from collections.abc import Iterator
from typing import Any

from jinja2 import Undefined

from filingkit.findings import Place
from filingkit.language.spelling import did_you_mean
from filingkit.templating.state import RENDER


class Unknown(Undefined):
    """A name that means nothing. Any use of it is an error, but rendering goes on, to find the other mistakes.

    `Unknown(message)` says what is wrong. `Unknown(message, place)` also says where, for when no template of the
    user's is running.
    """

    __slots__ = ()

    @property
    def is_explained(self) -> bool:
        """False for one that Jinja made, which has only a name."""
        return self._undefined_hint is not None

    def report(self) -> None:
        render = RENDER.get()
        name = self._undefined_name
        if self._undefined_hint:
            place = self._undefined_obj if isinstance(self._undefined_obj, Place) else None
            render.report(self._undefined_hint, place)
        elif name and not self.is_explained:
            render.report(f'"{name}" is not defined{did_you_mean(name, render.names)}')

    def __getattr__(self, name: str) -> Any:
        raise AttributeError(name)

    def _in_test(self) -> None:
        self.report()

    def _in_operation(self, *args: Any, **kwargs: Any) -> Any:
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

    __call__ = __getitem__ = __lt__ = __le__ = __gt__ = __ge__ = __neg__ = _in_operation


class Unstated(Unknown):
    """A term that exists but is not stated. A template may test for it, but not print it."""

    __slots__ = ()

    def _in_test(self) -> None:
        pass


REPORTED = Unstated("")
"""Stands for a value whose mistake has a finding already."""
