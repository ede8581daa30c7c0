"""How much one template may do. Work is counted and not timed, so that it is refused on every machine or on none."""

import re
from collections.abc import Callable, Iterable
from contextvars import ContextVar
from functools import wraps
from math import prod
from types import GeneratorType
from typing import Any

from jinja2.utils import Namespace

from filingkit.templating.jinja_internals import contents_of, value_position

MAX_STEPS = 3_000_000
MAX_OUTPUT = 5_000_000
_CHARACTERS_TO_A_STEP = 20
_MAX_WIDTH, _SHORT = 10_000, 200
_MAY_BE_LARGE = (str, bytes, list, tuple, dict, range, Namespace)
_TAKE_A_WIDTH = {"center", "indent", "batch", "slice", "round", "ljust", "rjust", "zfill", "expandtabs", "to_bytes"}
_REPEAT_AN_ARGUMENT = {"replace", "join", "indent", "wordwrap", "expandtabs", "translate"}
STEPS_LEFT: ContextVar[int] = ContextVar("steps_left", default=MAX_STEPS)


class TooMuch(Exception):
    """Unlike a TemplateError, it ends the render."""


def spend(steps: int) -> bool:
    STEPS_LEFT.set(left := STEPS_LEFT.get() - steps)
    if left < 0:
        raise TooMuch(f"this takes more than the {MAX_STEPS:,} steps that a template may; is a loop inside another?")
    return True


def size_of(value: Any) -> int:
    """In characters and items, however nested. A list can hold itself twice over, so looking is itself paid for."""
    characters, items, waiting, left = 0, 0, [value], STEPS_LEFT.get()
    while waiting and items <= left:
        each = waiting.pop()
        if isinstance(each, (str, bytes)):
            characters += len(each)
        elif isinstance(each, _MAY_BE_LARGE):
            each = contents_of(each) if isinstance(each, Namespace) else each
            items += len(each)
            waiting += [*each, *each.values()] if isinstance(each, dict) else () if isinstance(each, range) else each
    spend(items + characters // _CHARACTERS_TO_A_STEP)
    return items + characters


def paid_for(value: Any) -> Any:
    if isinstance(value, _MAY_BE_LARGE) and not (isinstance(value, str) and len(value) < _SHORT):
        size_of(value)
    return value


def joined(pieces: Iterable[str]) -> str:
    kept, size = [], 0
    for piece in pieces:
        if (size := size + len(piece)) > MAX_OUTPUT:
            refusal = TooMuch(f"this gives more than the {MAX_OUTPUT:,} characters that a template may")
            # Thrown into the template, so that it is reported at the line that is running.
            raise pieces.throw(refusal) if isinstance(pieces, GeneratorType) else refusal
        kept.append(piece)
    spend(size // _CHARACTERS_TO_A_STEP)
    return "".join(kept)


def allow(name: str, arguments: list[Any]) -> None:
    """Refuses beforehand a filter or method that would make a very large result from small arguments."""
    sizes = sorted(size_of(each) + (abs(each) if isinstance(each, int) else 0) for each in arguments)
    wide = name in _TAKE_A_WIDTH and any(isinstance(each, int) and abs(each) > _MAX_WIDTH for each in arguments[1:])
    padded = name == "format" and re.search(r"%(\([^)]*\))?[-+ #0-9.]*?(\*|\d{4})", str(arguments[0]))
    if wide or padded or (name in _REPEAT_AN_ARGUMENT and prod(sizes[-2:]) > 10 * MAX_OUTPUT):
        raise TooMuch(f'"{name}" would give more than a template may')


def metered(name: str, function: Callable[..., Any]) -> Callable[..., Any]:
    own = value_position(function)
    multiplies = name in {"format", *_TAKE_A_WIDTH, *_REPEAT_AN_ARGUMENT}

    @wraps(function)
    def run(*arguments: Any, **named: Any) -> Any:
        if multiplies:
            allow(name, [*arguments[own:], *named.values()])
        else:
            paid_for(arguments[own])
        result = function(*arguments, **named)
        return paid_for(list(result) if isinstance(result, GeneratorType) else result)

    return run
