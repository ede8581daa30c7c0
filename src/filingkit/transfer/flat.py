"""A contract's terms as one flat row, by dotted key, and the way between that and nested YAML."""

import json
from typing import Any

from filingkit.contracts.registry import Registry, path_of, registry
from filingkit.findings import Place
from filingkit.readers.yaml_nodes import Node

Flat = dict[str, Any]
"""Terms by dotted key, each as it will be typed in YAML."""


def column_keys(known: Registry) -> list[str]:
    """Returns the key of each term that has one fixed column: first the plain terms, then the parts of the others."""
    terms = known.terms.values()
    keys = [term.key for term in terms if not term.merges_by_key]
    for term in terms:
        if not term.has_open_keys:
            keys += [part.key for part in term.parts.values()]
    return keys


def is_column_key(key: str, known: Registry) -> bool:
    """Whether one column can hold this term.

    >>> [is_column_key(key, registry()) for key in ("tick", "option.style", "fees.screen", "option", "fees.")]
    [True, True, True, False, False]
    """
    path = path_of(key)
    term = known.find(path)
    if term is None or not all(path):
        return False
    return len(path) > 1 or not term.merges_by_key


def in_column_order(terms: Flat) -> Flat:
    """Returns the terms in the order in which they are declared. An exchange's own, and any others, follow."""
    ordered = {key: terms[key] for key in column_keys(registry()) if key in terms}
    return ordered | terms


def nested(terms: Flat) -> dict[str, Any]:
    """Returns flat terms as YAML has them.

    >>> nested({"tick": "1 cent", "levels.ncr": "5", "levels.rl": "8"})
    {'tick': '1 cent', 'levels': {'ncr': '5', 'rl': '8'}}
    """
    data: dict[str, Any] = {}
    for key, value in terms.items():
        term, dot, part = key.partition(".")
        if dot:
            data.setdefault(term, {})[part] = value
        else:
            data[term] = value
    return data


def node_of(value: Any, place: Place) -> Node:
    """Returns plain data as nodes that are all on one line, so that it can be validated."""
    if isinstance(value, dict):
        return Node({str(key): node_of(child, place) for key, child in value.items()}, place)
    if isinstance(value, list):
        return Node([node_of(child, place) for child in value], place)
    return Node(str(value), place)


def cell_text(value: Any) -> str:
    """Returns what an export puts in a cell: text as it is, and a list or a mapping as JSON."""
    if isinstance(value, str):
        return value
    return json.dumps(value, ensure_ascii=False)


def cell_value(text: str) -> Any:
    """Undoes `cell_text`.

    >>> cell_value('["long 4 G", "short 3 B"]'), cell_value("[see note]")
    (['long 4 G', 'short 3 B'], '[see note]')
    """
    if not text.startswith(('{"', '["', '[{"')):
        return text
    try:
        return json.loads(text, parse_int=str, parse_float=str)
    except (ValueError, RecursionError):
        return text
