"""JSON Schemas of the YAML files, made from the models, with which an editor completes and explains each key."""

import json
from collections.abc import Iterable
from typing import Any

from filingkit.cftc.filing import filing_model
from filingkit.contracts.exchange import Settings
from filingkit.contracts.fields import Record
from filingkit.contracts.legs import ReferencePrice
from filingkit.contracts.registry import Registry, registry

Schema = dict[str, Any]

_DRAFT = {"$schema": "https://json-schema.org/draft/2020-12/schema"}
# An editor would offer to write a default out; and a key's own type says nothing that YAML can check.
_LEFT_OUT = ("default", "propertyNames")


def schemas(registries: Iterable[Registry] = ()) -> dict[str, bytes]:
    """Returns each schema by its file's name. `registries` are those of exchanges that may have terms of their own."""
    contract = _schema_of(registry().model)
    # One schema serves every file, whichever exchange it is for.
    for known in registries:
        if known is not registry():
            contract["properties"] |= _schema_of(known.model)["properties"]
    by_name = {
        "filingkit.json": _schema_of(Settings),
        "contracts.json": _contracts(contract),
        "filing.json": _filing(contract),
    }
    return {name: (json.dumps(_DRAFT | schema, indent=1) + "\n").encode() for name, schema in by_name.items()}


def _contracts(contract: Schema) -> Schema:
    terms = contract["properties"]
    limits = {key: terms[key] for key in registry().limits}
    file_keys = {
        "contracts": {
            "description": "Contracts, or groups of them, that take the terms above.",
            "type": "array",
            "items": {"$ref": "#"},
        },
        "limit_groups": {
            "description": "Limits that contracts share, by name.",
            "type": "object",
            "additionalProperties": _any_of_these_keys(limits),
        },
        "prices": {
            "description": "Reference prices, by name.",
            "type": "object",
            "additionalProperties": _schema_of(ReferencePrice),
        },
    }
    return _any_of_these_keys(terms | file_keys) | {"$defs": contract["$defs"]}


def _filing(contract: Schema) -> Schema:
    from_month = {"description": "The first contract month that changes: 2026-12", "type": "string"}
    amendment = _any_of_these_keys(contract["properties"] | {"from_month": from_month})
    filing = _schema_of(filing_model())
    filing["properties"]["amends"]["additionalProperties"] = amendment
    filing["$defs"] |= contract["$defs"]
    return filing


def _any_of_these_keys(properties: Schema) -> Schema:
    """No key is required, since a family or an amendment states only some terms."""
    return {"type": "object", "additionalProperties": False, "properties": properties}


def _schema_of(model: type[Record]) -> Schema:
    schema: Schema = _pruned(model.model_json_schema())
    return schema


def _pruned(node: Any) -> Any:
    if isinstance(node, dict):
        return {key: _pruned(child) for key, child in node.items() if key not in _LEFT_OUT}
    if isinstance(node, list):
        return [_pruned(child) for child in node]
    return node
