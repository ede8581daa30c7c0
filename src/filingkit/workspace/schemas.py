"""JSON Schemas of the YAML files, made from the model, with which an editor completes and explains each key."""

import json
from typing import Any

from filingkit.cftc.filing import filing_model
from filingkit.contracts.contract import Contract
from filingkit.contracts.exchange import Settings
from filingkit.contracts.legs import ReferencePrice
from filingkit.workspace.definitions import LIMIT_TERMS


def schemas() -> dict[str, bytes]:
    """By file name."""
    made = {"filingkit": _schema(Settings), "contracts": _contracts(), "filing": _filing()}
    draft = {"$schema": "https://json-schema.org/draft/2020-12/schema"}
    return {f"{name}.json": (json.dumps(draft | each, indent=1) + "\n").encode() for name, each in made.items()}


def _schema(model: Any) -> dict[str, Any]:
    schema: dict[str, Any] = _without_defaults(model.model_json_schema())
    return schema


def _without_defaults(node: Any) -> Any:
    """An editor would offer to write them out; and a key's own type says nothing that YAML can check."""
    if isinstance(node, dict):
        return {key: _without_defaults(each) for key, each in node.items() if key not in ("default", "propertyNames")}
    return [_without_defaults(each) for each in node] if isinstance(node, list) else node


def _terms(**more: Any) -> tuple[dict[str, Any], dict[str, Any]]:
    """None is required, since a family or an amendment states only some."""
    contract = _schema(Contract)
    return {"type": "object", "additionalProperties": False, "properties": contract["properties"] | more}, contract[
        "$defs"
    ]


def _contracts() -> dict[str, Any]:
    members = {
        "description": "Contracts, or groups of them, that take the terms above.",
        "type": "array",
        "items": {"$ref": "#"},
    }
    terms, definitions = _terms(contracts=members)
    limits = terms | {"properties": {key: terms["properties"][key] for key in LIMIT_TERMS}}
    standing = {
        "limit_groups": {
            "description": "Limits that contracts share, by name.",
            "type": "object",
            "additionalProperties": limits,
        },
        "prices": {
            "description": "Reference prices, by name.",
            "type": "object",
            "additionalProperties": _schema(ReferencePrice),
        },
    }
    return terms | {"properties": terms["properties"] | standing, "$defs": definitions}


def _filing() -> dict[str, Any]:
    filing = _schema(filing_model())
    terms, definitions = _terms(
        from_month={"description": "The first contract month that changes: 2026-12", "type": "string"}
    )
    filing["properties"]["amends"]["additionalProperties"] = terms
    return filing | {"$defs": filing["$defs"] | definitions}
