"""How a value in {{ }} becomes Markdown that says exactly that value."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from datetime import date
from fractions import Fraction
from typing import Any

from jinja2 import Undefined
from markupsafe import Markup

from filingkit.compose.scene import SCENE, TemplateError
from filingkit.contracts.fields import Record
from filingkit.contracts.schedule.dates import Month
from filingkit.document.literals import block_token, literal
from filingkit.document.tree import Blocks
from filingkit.language.decimals import decimal
from filingkit.language.english import long_date, series

_NOTHING = Markup()


@dataclass(frozen=True)
class Ready:
    """Blocks that are already made, which a template places whole."""

    _blocks: Blocks

    def __bool__(self) -> bool:
        return bool(self._blocks)


class Phased:
    """A term that an amendment changes from a given contract month on. It prints every version."""

    def __init__(self, versions: list[tuple[Month | None, Any]]) -> None:
        self._versions = versions

    def __bool__(self) -> bool:
        return any(value for _, value in self._versions)

    def __eq__(self, other: object) -> bool:
        answers = {value == other for _, value in self._versions}
        if len(answers) > 1:
            raise TemplateError(
                "this term differs by contract month, so it cannot be compared; loop over the contract's phases"
            )
        return bool(answers.pop())

    def __hash__(self) -> int:
        return 0


def phased(versions: Iterable[tuple[Month | None, Any]]) -> Any:
    """The one value, if all the versions agree."""
    distinct: list[tuple[Month | None, Any]] = []
    for first, value in versions:
        if not distinct or not _same(distinct[-1][1], value):
            distinct.append((first, value))
    return distinct[0][1] if len(distinct) == 1 else Phased(distinct)


def each_version(value: Any, change: Callable[[Any], Any]) -> Any:
    if isinstance(value, Phased):
        return phased((first, each if isinstance(each, Undefined) else change(each)) for first, each in value._versions)
    return change(value)


def _same(a: Any, b: Any) -> bool:
    if isinstance(a, Undefined) or isinstance(b, Undefined):
        return isinstance(a, Undefined) and isinstance(b, Undefined)
    return bool(a == b)


def as_text(value: Any) -> str:
    match value:
        case str() | Undefined():
            return str(value) if not isinstance(value, Markup) else value
        case Phased():
            (_, first), *later = [(m, "none" if isinstance(v, Undefined) else as_text(v)) for m, v in value._versions]
            return f"{first} ({'; '.join(f'from the {month} contract month: {text}' for month, text in later)})"
        case bool():
            return "yes" if value else "no"
        case date():
            return long_date(value, SCENE.get().language)
        case Fraction() | float():
            return decimal(Fraction(str(value)))
        case None | Mapping() | Record() | Ready():
            raise TemplateError("this is not something that can be printed; name one of its parts")
        case Iterable():
            return series(map(as_text, value))
    if not isinstance(value, int) and not any("__str__" in vars(kind) for kind in type(value).__mro__[:-1]):
        raise TemplateError("this is not something that can be printed; name one of its parts, or call it with ( )")
    return str(value)


def as_markdown(value: Any) -> Markup:
    if isinstance(value, Markup):
        return value
    if isinstance(value, str):
        return Markup(literal(value)) if value else _NOTHING
    if isinstance(value, Ready):
        ready_made = SCENE.get().ready_made
        ready_made.append(value._blocks)
        return Markup(block_token(len(ready_made) - 1))
    if isinstance(value, list | tuple):
        return Markup(series(map(as_markdown, value)))
    return Markup(literal(as_text(value)))


def concatenated(parts: Iterable[Any], separator: Any = "") -> str:
    """Text, unless a part is Markdown already: then the other parts are guarded before they join it."""
    parts = list(parts)
    if any(isinstance(part, Markup | Ready) for part in [*parts, separator]):
        glue = separator if isinstance(separator, str) and not separator.strip() else as_markdown(separator)
        return Markup(str.join(glue, map(as_markdown, parts)))
    return as_text(separator).join(map(as_text, parts))
