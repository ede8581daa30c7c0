"""Reads YAML nodes into a model, and turns each of pydantic's complaints into a finding at its line."""

from collections.abc import Sequence
from typing import Any, Generic, NamedTuple, TypeVar

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from filingkit.contracts.declarations import record_among, types_within
from filingkit.contracts.fields import Reading, Record
from filingkit.contracts.headings import MULTIPLIER, term_headed, term_named
from filingkit.contracts.registry import registry
from filingkit.findings import EVERYTHING, InputError, Log
from filingkit.language.spelling import closest
from filingkit.readers.yaml_nodes import Node
from filingkit.workspace.files import Files

R = TypeVar("R", bound=Record)
Path = tuple[str | int, ...]

_USUAL_NAMES = {MULTIPLIER: "size", "date": "effective", "effective_date": "effective", "type": "kind"}
_MOST_ATTEMPTS = 8
"""Dropping a value can leave its mapping without a key that it needs, and so on upwards."""


class Validated(NamedTuple, Generic[R]):
    record: R | None
    """Without the values that could not be read; None if it cannot do without them."""
    unreadable: frozenset[str]
    """Keys that have been reported, so that nothing else need complain that they are missing."""


def read_mapping(files: Files, name: str, log: Log) -> Node | None:
    """Reads a YAML file of keys and values. One that cannot be read may hold anything, so it puts all in doubt."""
    try:
        node, mistakes = files.yaml(name)
        log.extend(mistakes)
    except InputError as error:
        log.about(EVERYTHING).extend(error.findings)
        return None
    if not isinstance(node.value, dict | None):
        log.about(EVERYTHING).error("yaml", 'must be lines of "key: value"', node.place)
        return None
    return node


def validate(model: type[R], node: Node, reading: Reading, log: Log, other_keys: Sequence[str] = ()) -> Validated[R]:
    """Reads as much of a node as it can, and logs the rest. `other_keys` are suggested too, for a mistyped key."""
    data = node.plain() or {}
    unreadable: set[str] = set()
    for attempt in range(_MOST_ATTEMPTS):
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


def _report(
    errors: list[ErrorDetails], model: type[Record], node: Node, log: Log, other_keys: Sequence[str]
) -> set[str]:
    """Logs each error, and returns the keys that are in doubt."""
    unreadable = {str(error["loc"][0]) for error in errors if error["loc"]}
    missing = []
    mistyped = set()
    for error in errors:
        path = _path_of(error)
        if error["type"] == "missing":
            missing.append(path)
        elif error["type"] == "extra_forbidden":
            key, parent = str(path[-1]), path[:-1]
            keys = _keys_at(model, parent) if parent else [*model.model_fields, *other_keys]
            meant = _key_meant(key, keys)
            mistyped.add((*parent, meant))
            unreadable.add(meant or key)
            log.error("unknown-key", f'unknown key "{key}"; {_advice(meant, keys)}', node.at(*path).place)
        else:
            _report_value(error, node, log)
    for path in missing:
        if path not in mistyped:
            log.error("missing-key", f'"{path[-1]}" is missing', node.at(*path).place)
    return unreadable


def _path_of(error: ErrorDetails) -> Path:
    return tuple(step for step in error["loc"] if step != "[key]")


def _keys_at(model: type[Record], path: Path) -> list[str]:
    for step in path:
        if step in model.model_fields:
            types = list(types_within(model.model_fields[str(step)].annotation))
            model = record_among(types) or model
    return list(model.model_fields)


def _key_meant(key: str, keys: list[str]) -> str | None:
    """The key that an unknown one is a slip for, or another name of."""
    for guess in (closest(key, keys), _USUAL_NAMES.get(key), term_named(key, registry()), term_headed(key)):
        if guess in keys:
            return guess
    return None


def _advice(meant: str | None, keys: list[str]) -> str:
    if meant:
        return f'did you mean "{meant}"?'
    if "rows" in keys:
        return 'a house row goes under "rows:"'
    return f"the keys here are {', '.join(keys)}"


def _report_value(error: ErrorDetails, node: Node, log: Log) -> None:
    path = _path_of(error)
    cause = error.get("ctx", {}).get("error")
    if cause:
        problem = str(cause)
    elif error["type"] == "list_type":
        problem = 'must be a list, each item starting with "- "'
    else:
        problem = 'must be lines of "key: value"'
    key = ".".join(step for step in path if isinstance(step, str))
    place = node.at(*path, *getattr(cause, "path", ())).place
    log.error("bad-value", f"{key}: {problem}", place)


def _drop(data: Any, error: ErrorDetails) -> bool:
    """Takes out the value at fault, so that the rest can still be checked. False if that would be all of it."""
    path = list(_path_of(error))
    if error["type"] == "missing":
        path.pop()
    # Taking one item out of a list would renumber the others, so the whole list goes.
    while path and isinstance(path[-1], int):
        path.pop()
    if not path:
        return False
    for step in path[:-1]:
        data = data.get(step, {}) if isinstance(data, dict) else data[step]
    if isinstance(data, dict):
        data.pop(path[-1], None)
    return True
