"""Lays imported contracts out as a person would: by family, with the terms that they share stated once, above them."""

from collections import Counter
from typing import Any

from filingkit.contracts.registry import path_of, registry
from filingkit.transfer.flat import Flat, in_column_order, nested


def by_family(contracts: list[Flat]) -> dict[str, Any]:
    """Returns the part of a contracts file that holds these contracts."""
    members_by_family: dict[str | None, list[Flat]] = {}
    for terms in contracts:
        members_by_family.setdefault(terms.get("family"), []).append(terms)
    families = [_family(members) for members in members_by_family.values()]
    if not families:
        return {}
    if len(families) == 1:
        return families[0]
    return {"contracts": families}


def _family(members: list[Flat]) -> dict[str, Any]:
    shared = _shared_terms(members)
    contracts = []
    for terms in members:
        own = {key: value for key, value in terms.items() if shared.get(key) != value}
        contracts.append(nested(in_column_order(own)))
    return nested(in_column_order(shared)) | {"contracts": contracts}


def _shared_terms(members: list[Flat]) -> Flat:
    """A term goes to the top if every contract states it, and enough of them alike."""
    shared: Flat = {}
    for key in members[0]:
        if not _may_be_shared(key, members):
            continue
        # Lists and mappings cannot be counted, but their texts can.
        texts = [repr(terms[key]) for terms in members]
        [(usual, count)] = Counter(texts).most_common(1)
        # A tick value that only most contracts share would hide which size it is for; so would a limit.
        needs_all = key in registry().limits or key in registry().tick_valued_by
        if count == len(members) or (not needs_all and count > len(members) / 2):
            shared[key] = members[texts.index(usual)][key]
    return shared


def _may_be_shared(key: str, members: list[Flat]) -> bool:
    if len(members) == 1:
        return key == "family"
    term = registry().find(path_of(key))
    if term and term.declared.is_unique:
        return False
    # A limit group's terms would override the family's.
    if key in registry().limits and any("limit_group" in terms for terms in members):
        return False
    return all(key in terms for terms in members)
