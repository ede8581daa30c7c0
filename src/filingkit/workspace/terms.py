"""Merges a contract's layers and amendments into its terms, and keeps where each term came from."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from filingkit.contracts.contract import Contract
from filingkit.contracts.declarations import TermPath
from filingkit.contracts.quantities.currencies import Currency, parse_currency
from filingkit.contracts.registry import Registry, registry
from filingkit.contracts.schedule.dates import Month
from filingkit.findings import Attributed, Log, Place
from filingkit.language.phrases import PhraseError
from filingkit.language.spelling import did_you_mean
from filingkit.readers.yaml_nodes import Node
from filingkit.workspace.changes import GROUP_PREFIX, Amendment
from filingkit.workspace.definitions import FILE_KEYS, SAME_AS_TICK, UNSET, Catalogue, ContractSource, Layer
from filingkit.workspace.filings import FilingSource
from filingkit.workspace.settings import House
from filingkit.workspace.validation import validate


class TermOrigin(NamedTuple):
    """Where a term's value is typed."""

    node: Node
    shared: bool
    """Stated for a family or group, rather than for this contract."""
    entry: FilingSource | None
    """The filing that set it."""

    @property
    def place(self) -> Place:
        return self.node.place


Origins = dict[TermPath, TermOrigin]


@dataclass(frozen=True)
class Phase:
    """The terms for the contract months from `first` until the next phase."""

    first: Month | None
    contract: Contract
    origins: Origins


@dataclass(frozen=True, eq=False)
class Terms:
    """A contract as it stands after some filings."""

    definition: ContractSource
    phases: tuple[Phase, ...]
    unreadable: frozenset[str]
    """The keys of the terms that have mistakes, and which are therefore left out."""
    sources: frozenset[str]
    """The contract's key, and the files that its terms come from."""
    registry: Registry = field(repr=False)
    """The terms that it may state, with its exchange's own among them."""
    mistakes: tuple[Attributed, ...]
    """Why those terms cannot be read."""

    @property
    def contract(self) -> Contract:
        """The terms of the latest contract months."""
        return self.phases[-1].contract

    def for_month(self, month: Month) -> Contract:
        """Returns the terms of one contract month."""
        for phase in reversed(self.phases):
            if phase.first and phase.first <= month:
                return phase.contract
        return self.phases[0].contract

    def inherits(self, key: str) -> bool:
        """Whether the contract leaves this term to its family or group."""
        origin = self.phases[-1].origins.get((key,))
        return origin is None or origin.shared

    def place(self, *path: str) -> Place:
        """Returns the line of a term; or else of another part of that term; or else of the contract."""
        origins = self.phases[-1].origins
        if path in origins:
            return origins[path].place
        for other_path, origin in origins.items():
            if other_path[0] == path[0]:
                return origin.place
        return self.definition.place


class _StatedLayer(NamedTuple):
    terms: Layer
    shared: bool
    entry: FilingSource | None = None


def paths_of(layer: Layer) -> Iterator[tuple[TermPath, Node]]:
    """Yields each term of a layer; or, for a term that merges by key, each of its parts."""
    merged_by_key = registry().merged_by_key
    for key, node in layer.items():
        if key in merged_by_key and node.mapping:
            for part, part_node in node.mapping.items():
                yield (key, part), part_node
        else:
            yield (key,), node


def resolve(definition: ContractSource, amendments: Sequence[Amendment], catalogue: Catalogue, house: House) -> Terms:
    """Returns a contract's terms after some amendments."""
    phases: list[Phase] = []
    unreadable: set[str] = set()
    sources = {definition.key, definition.place.file}
    sources.update(amendment.entry.file for amendment in amendments)
    first_months = sorted({amendment.from_month for amendment in amendments if amendment.from_month})
    mistakes = Log()
    for first in [None, *first_months]:
        applied = [amendment for amendment in amendments if _applies_from(amendment, first)]
        origins = _merged(_layers(definition, applied, catalogue, mistakes), mistakes)
        contract, failed = _read(definition, origins, house, mistakes)
        unreadable |= failed
        sources.update(origin.node.place.file for origin in origins.values())
        if not phases or phases[-1].contract != contract:
            phases.append(Phase(first, contract, origins))
    attributed = []
    for finding in mistakes.findings():
        # A mistake in the contract's own file must not stop the other contracts of that file.
        subject = definition.key if finding.file == definition.place.file else finding.file
        attributed.append(Attributed(subject, finding))
    known = house.registry_of(definition.exchange)
    return Terms(definition, tuple(phases), frozenset(unreadable), frozenset(sources), known, tuple(attributed))


def _applies_from(amendment: Amendment, first: Month | None) -> bool:
    if amendment.from_month is None:
        return True
    return first is not None and amendment.from_month <= first


def _layers(definition: ContractSource, applied: list[Amendment], catalogue: Catalogue, log: Log) -> list[_StatedLayer]:
    """The family's terms, then the limit group's, then the contract's own, each followed by its amendments."""
    family = [_StatedLayer(layer, shared=True) for layer in definition.shared]
    own = [_StatedLayer(definition.own, shared=False)]
    for amendment in applied:
        if amendment.scope == "family":
            family.append(_StatedLayer(amendment.terms, True, amendment.entry))
        elif amendment.scope == "symbol":
            own.append(_StatedLayer(amendment.terms, False, amendment.entry))

    for layer in reversed(family + own):
        if "limit_group" in layer.terms:
            group = _group_layers(layer.terms["limit_group"], definition.exchange, applied, catalogue, log)
            return family + group + own
    return family + own


def _group_layers(
    stated: Node, exchange: str, applied: list[Amendment], catalogue: Catalogue, log: Log
) -> list[_StatedLayer]:
    name = stated.text
    if name is None or name == UNSET:
        return []
    group = catalogue.limit_groups.get((exchange, name))
    if group is None:
        if not catalogue.damaged:
            names = [known for code, known in catalogue.limit_groups if code == exchange]
            hint = did_you_mean(name, names) or "; define it under limit_groups"
            log.error("unknown-name", f'there is no limit group "{name}"{hint}', stated.place)
        return []
    layers = [_StatedLayer(group.mapping, shared=True)]
    for amendment in applied:
        if amendment.scope == "group" and amendment.target == GROUP_PREFIX + name:
            layers.append(_StatedLayer(amendment.terms, True, amendment.entry))
    return layers


def _merged(layers: list[_StatedLayer], log: Log) -> Origins:
    """Each term from the last layer that states it, without those that are unset."""
    known = registry()
    origins: Origins = {}
    for terms, shared, entry in layers:
        for path, node in paths_of(terms):
            # "levels: unset" takes away every level that an earlier layer gave.
            if len(path) == 1 and path[0] in known.merged_by_key:
                origins = {other: origin for other, origin in origins.items() if other[0] != path[0]}
            origins[path] = TermOrigin(node, shared, entry)
            if node.value is None:
                message = f'{path[-1]} has no value; give one, write "{UNSET}" or delete the line'
                log.error("bad-value", message, node.place)

    tick = origins.get(("tick",))
    merged: Origins = {}
    for path, origin in origins.items():
        if origin.node.value == SAME_AS_TICK and tick and _may_follow_tick(path):
            origin = tick
        if origin.node.value != UNSET:
            merged[path] = origin
    return merged


def _may_follow_tick(path: TermPath) -> bool:
    term = registry().find(path)
    return term is not None and term.declared.may_follow_tick


def _read(definition: ContractSource, origins: Origins, house: House, log: Log) -> tuple[Contract, set[str]]:
    """The contract, with the keys of the terms that could not be read."""
    model = house.registry_of(definition.exchange).model
    reading = house.reading(definition.exchange, _currency(origins))
    contract, failed = validate(model, _as_node(origins, definition.place), reading, log, FILE_KEYS)
    unreadable = {path[0] for path, origin in origins.items() if origin.node.value is None} | failed
    if failed & {"symbol", "name"}:
        unreadable.update(model.model_fields)
    if contract is None:
        symbol = definition.symbol
        contract = model.model_construct(
            exchange=definition.exchange, symbol=symbol, name=symbol, family=definition.family
        )
    return contract, unreadable


def _as_node(origins: Origins, place: Place) -> Node:
    terms: Layer = {}
    parts: dict[str, Layer] = {}
    for path, origin in origins.items():
        if len(path) == 1:
            terms[path[0]] = origin.node
        else:
            parts.setdefault(path[0], {})[path[1]] = origin.node
    for key, layer in parts.items():
        first_part = next(iter(layer.values()))
        terms[key] = Node(layer, first_part.place)
    return Node(terms, place)


def _currency(origins: Origins) -> Currency | None:
    """Read ahead of the rest, since it decides what "$" means in them."""
    origin = origins.get(("currency",))
    if origin is None:
        return None
    try:
        return parse_currency(origin.node.text or "")
    except PhraseError:
        return None
