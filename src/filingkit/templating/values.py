"""The kinds of value that are made for templates: views of other objects, ready-made blocks, and versions."""

from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass
from typing import Any, ClassVar, Self

from jinja2 import Undefined

from filingkit.document.tree import Blocks
from filingkit.language.spelling import did_you_mean
from filingkit.templating.undefined import Unknown, Unstated


class View:
    """What a template sees of something: the attributes named in `parts`, its fields, and nothing else."""

    parts: ClassVar[Collection[str]] = ()

    def field_names(self) -> Collection[str]:
        return ()

    def field(self, name: str) -> Any:
        """The value of one of `field_names`, or None if it is not stated."""
        raise NotImplementedError

    def unstated(self, name: str) -> Any:
        """What a template gets for a part or field that has no value."""
        return Unstated(f'"{name}" is not stated')

    def quoted_as(self, name: str) -> tuple[str, str] | None:
        """The contract and term that a part or field quotes, if any. The name "" means the view itself, printed."""
        return None

    def part(self, name: str) -> Any:
        """What `view.name` gives in a template."""
        if name in self.parts:
            value = getattr(self, name)
        elif name in self.field_names():
            value = self.field(name)
        else:
            hint = did_you_mean(name, [*self.field_names(), *sorted(self.parts)])
            return Unknown(f'there is no "{name}" here{hint}')
        if value is None:
            return self.unstated(name)
        return value


@dataclass(frozen=True)
class Ready(View):
    """Blocks that are already made, which a template places whole."""

    blocks: Blocks

    def __bool__(self) -> bool:
        return bool(self.blocks)


class Versioned:
    """Several values that stand for one, each under a label. Attributes, filters and sums apply to each of them.

    A subclass says how they print.
    """

    def __init__(self, versions: list[tuple[Any, Any]]) -> None:
        self.versions = versions

    @classmethod
    def of(cls, versions: Iterable[tuple[Any, Any]]) -> Self | Any:
        """The versions that differ from the one before; or the one value, if all agree."""
        distinct: list[tuple[Any, Any]] = []
        for label, value in versions:
            if not distinct or not _same(distinct[-1][1], value):
                distinct.append((label, value))
        if len(distinct) == 1:
            return distinct[0][1]
        return cls(distinct)

    def __bool__(self) -> bool:
        return any(value for _, value in self.versions)


def each_version(value: Any, change: Callable[[Any], Any]) -> Any:
    """Applies `change` to a plain value, or to each stated version of a versioned one."""
    if not isinstance(value, Versioned):
        return change(value)
    changed = []
    for label, version in value.versions:
        changed.append((label, version if isinstance(version, Undefined) else change(version)))
    return value.of(changed)


def _same(one: Any, other: Any) -> bool:
    if isinstance(one, Undefined) or isinstance(other, Undefined):
        return isinstance(one, Undefined) and isinstance(other, Undefined)
    return bool(one == other)
