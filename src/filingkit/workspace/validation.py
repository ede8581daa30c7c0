"""Nodes into the model, turning each of pydantic's complaints into a finding at its line."""

from collections.abc import Sequence
from typing import Any, Generic, NamedTuple, TypeVar, get_args

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from filingkit.contracts.fields import Reading, Record
from filingkit.findings import EVERYTHING, InputError, Log, Place
from filingkit.language.spelling import closest
from filingkit.readers.yaml_nodes import Node, read_yaml
from filingkit.workspace.files import Files

R = TypeVar("R", bound=Record)

_USUAL_NAMES = {
    "tick_size": "tick", "minimum_tick": "tick", "contract_size": "size", "unit": "size", "multiplier": "size",
    "code": "symbol", "ticker": "symbol", "trading_hours": "hours", "expiry": "last_trading_day",
    "contract_months": "months", "limit": "position_limit", "date": "effective", "effective_date": "effective",
    "type": "kind",
}  # fmt: skip


class Validated(NamedTuple, Generic[R]):
    record: R | None
    """Without the values that could not be read; None if it cannot do without them."""
    unreadable: frozenset[str]
    """Keys that have been reported, so that nothing else need complain that they are missing."""


def read_mapping(files: Files, name: str, log: Log) -> Node | None:
    """A YAML file of keys and values. One that cannot be read may hold anything, so it puts everything in doubt."""
    try:
        node = read_yaml(files.text(name), Place(name), log)
    except InputError as error:
        log.about(EVERYTHING).extend(error.findings)
        return None
    if not isinstance(node.value, dict | None):
        log.about(EVERYTHING).error("yaml", 'must be lines of "key: value"', node.place)
        return None
    return node


def validate(model: type[R], node: Node, reading: Reading, log: Log, other_keys: Sequence[str] = ()) -> Validated[R]:
    data = node.plain() or {}
    unreadable: set[str] = set()
    for attempt in range(8):
        try:
            return Validated(model.model_validate(data, context=reading), frozenset(unreadable))
        except ValidationError as failure:
            errors = failure.errors(include_url=False)
        if attempt == 0:
            unreadable = _report(errors, model, node, log, other_keys)
        dropped = [_drop(data, error) for error in errors]
        if not all(dropped):
            break
    return Validated(None, frozenset(unreadable))


def _report(errors: list[ErrorDetails], model: type[Record], node: Node, log: Log, others: Sequence[str]) -> set[str]:
    unreadable = {str(error["loc"][0]) for error in errors if error["loc"]}
    meant = set()
    for error in sorted(errors, key=lambda error: error["type"] == "missing"):
        path = tuple(step for step in error["loc"] if step != "[key]")
        key, place = str(path[-1]) if path else "", node.at(*path).place
        if error["type"] == "extra_forbidden":
            keys = [*_keys_at(model, path[:-1]), *(others if len(path) == 1 else ())]
            guess = closest(key, keys) or (_USUAL_NAMES.get(key) if _USUAL_NAMES.get(key) in keys else None)
            meant.add((*path[:-1], guess))
            unreadable.add(guess or key)
            known = 'a house row goes under "rows:"' if "rows" in keys else f"the keys here are {', '.join(keys)}"
            log.error("unknown-key", f'unknown key "{key}"; ' + (f'did you mean "{guess}"?' if guess else known), place)
        elif error["type"] == "missing":
            if path not in meant:
                log.error("missing-key", f'"{key}" is missing', place)
        else:
            cause = error.get("ctx", {}).get("error")
            shape = 'a list, each item starting with "- "' if error["type"] == "list_type" else 'lines of "key: value"'
            name = ".".join(step for step in path if isinstance(step, str))
            place = node.at(*path, *getattr(cause, "path", ())).place
            log.error("bad-value", f"{name}: {cause or f'must be {shape}'}", place)
    return unreadable


def _drop(data: Any, error: ErrorDetails) -> bool:
    """Takes out the value at fault, so that the rest can still be checked."""
    path = [step for step in error["loc"] if step != "[key]"][: -1 if error["type"] == "missing" else None]
    while path and isinstance(path[-1], int):
        path.pop()
    for step in path[:-1]:
        data = data.get(step, {}) if isinstance(data, dict) else data[step]
    if path and isinstance(data, dict):
        data.pop(path[-1], None)
    return bool(path)


def _keys_at(model: type[Record], path: Sequence[str | int]) -> list[str]:
    for step in path:
        if step in model.model_fields:
            model = _record_in(model.model_fields[str(step)].annotation) or model
    return list(model.model_fields)


def _record_in(annotation: Any) -> type[Record] | None:
    if isinstance(annotation, type) and not get_args(annotation) and issubclass(annotation, Record):
        return annotation
    return next(filter(None, map(_record_in, get_args(annotation))), None)
