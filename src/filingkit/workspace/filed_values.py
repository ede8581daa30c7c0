"""The values of a filing, a contract or a price, in the form in which a sealed record keeps and compares them."""

from typing import Any

from filingkit.contracts.contract import Contract
from filingkit.contracts.declarations import NotPrinted, TermPath
from filingkit.contracts.legs import ReferencePrice
from filingkit.findings import Place
from filingkit.readers.yaml_nodes import Node
from filingkit.workspace.definitions import Catalogue, ContractSource, Layer
from filingkit.workspace.filings import FilingSource
from filingkit.workspace.paragraphs import value_fingerprints
from filingkit.workspace.settings import House
from filingkit.workspace.terms import Terms, resolve

SEPARATOR = " > "
"""Between the steps of a path. A symbol or a label may have a full stop in it."""
_OWN_DOCUMENTS_ONLY = ("advisory", "description", "confidentiality")


def filing_values(entry: FilingSource, in_submission_only: bool = False) -> dict[str, str]:
    """Returns a fingerprint of each value of filing.yaml that is filed; or only of those in the submission itself."""
    left_out = {"status"}
    if in_submission_only:
        left_out.update(_OWN_DOCUMENTS_ONLY)
    if not entry.filing.has_confidential:
        left_out.add("confidentiality")
    fingerprints = value_fingerprints(entry.filing).items()
    return {SEPARATOR.join(path): fingerprint for path, fingerprint in fingerprints if path[0] not in left_out}


def price_values(price: ReferencePrice) -> dict[str, str]:
    return {SEPARATOR.join(path): fingerprint for path, fingerprint in value_fingerprints(price).items()}


def is_printed(path: TermPath, terms: Terms) -> bool:
    """Whether a contract's specification shows this term."""
    term = terms.registry.find(path[:1])
    return path == ("name",) or term is None or not isinstance(term.declared.printed, NotPrinted)


def contract_from(typed: dict[TermPath, Any], like: ContractSource, house: House) -> Contract:
    """Reads terms as they were once typed, so that "1,000 bushels" can be seen to equal "1000 bu"."""
    layer: Layer = {}
    for path, value in typed.items():
        if len(path) == 1:
            layer[path[0]] = _node(value, like.place)
        else:
            parts = layer.setdefault(path[0], Node({}, like.place)).mapping
            parts[path[1]] = _node(value, like.place)
    source = ContractSource(like.exchange, like.symbol, like.family, (), layer, like.place)
    return resolve(source, (), Catalogue(), house).contract


def _node(value: Any, place: Place) -> Node:
    if isinstance(value, dict):
        return Node({key: _node(part, place) for key, part in value.items()}, place)
    if isinstance(value, list):
        return Node([_node(item, place) for item in value], place)
    return Node(None if value is None else str(value), place)
