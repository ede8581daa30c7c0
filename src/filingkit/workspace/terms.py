"""A contract as it stands after some filings: its layers merged, and where each term came from."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from filingkit.contracts.contract import TICKS, Contract, TermPath
from filingkit.contracts.quantities.currencies import Currency, parse_currency
from filingkit.contracts.schedule.dates import Month
from filingkit.findings import Log, Place
from filingkit.language.phrases import PhraseError
from filingkit.language.spelling import did_you_mean
from filingkit.readers.yaml_nodes import Node
from filingkit.workspace.changes import GROUP_PREFIX, Amendment
from filingkit.workspace.definitions import FILE_KEYS, SAME_AS_TICK, UNSET, Catalogue, ContractSource, Layer
from filingkit.workspace.filings import FilingSource
from filingkit.workspace.settings import House
from filingkit.workspace.validation import validate

MERGED_BY_KEY = ("levels", "fees", "codes", "rows", "notes", "facts", "option", "delivery")


class TermOrigin(NamedTuple):
    node: Node
    shared: bool
    """Stated for a family or group, rather than for this contract."""
    entry: FilingSource | None
    """The filing that set it."""

    @property
    def place(self) -> Place:
        return self.node.place


@dataclass(frozen=True)
class Phase:
    """The terms for the contract months from `first` until the next phase."""

    first: Month | None
    contract: Contract
    origins: dict[TermPath, TermOrigin]


@dataclass(frozen=True, eq=False)
class Terms:
    definition: ContractSource
    phases: tuple[Phase, ...]
    unreadable: frozenset[str]
    sources: frozenset[str]

    @property
    def contract(self) -> Contract:
        """The terms of the latest contract months."""
        return self.phases[-1].contract

    def for_month(self, month: Month) -> Contract:
        return next(phase.contract for phase in reversed(self.phases) if phase.first is None or phase.first <= month)

    def inherits(self, name: str) -> bool:
        """Whether the contract leaves this term to its family or group."""
        origin = self.phases[-1].origins.get((name,))
        return origin is None or origin.shared

    def place(self, *path: str) -> Place:
        origins = self.phases[-1].origins
        origin = origins.get(path) or next((each for key, each in origins.items() if key[0] == path[0]), None)
        return origin.place if origin else self.definition.place


def paths_of(layer: Layer) -> Iterator[tuple[TermPath, Node]]:
    for key, node in layer.items():
        if key in MERGED_BY_KEY and node.mapping:
            yield from (((key, part), each) for part, each in node.mapping.items())
        else:
            yield (key,), node


def resolve(
    definition: ContractSource, amendments: Sequence[Amendment], catalogue: Catalogue, house: House, log: Log
) -> Terms:
    phases: list[Phase] = []
    unreadable: set[str] = set()
    sources = {definition.key, definition.place.file, *(each.entry.file for each in amendments)}
    for first in [None, *sorted({each.from_month for each in amendments if each.from_month})]:
        applied = [each for each in amendments if not each.from_month or (first and each.from_month <= first)]
        own = Log()
        origins = _merged(definition, applied, catalogue, own)
        reading = house.reading(definition.exchange, _currency(origins))
        contract, failed = validate(Contract, _as_node(origins, definition.place), reading, own, FILE_KEYS)
        for finding in own.findings():
            log.about(definition.key if finding.file == definition.place.file else finding.file).add(finding)
        unreadable |= failed | {path[0] for path, origin in origins.items() if origin.node.value is None}
        sources |= {origin.place.file for origin in origins.values()}
        contract = contract or Contract.model_construct(
            exchange=definition.exchange, symbol=definition.symbol, name=definition.symbol, family=definition.family
        )
        if failed & {"symbol", "name"}:
            unreadable |= set(Contract.model_fields)
        if not phases or phases[-1].contract != contract:
            phases.append(Phase(first, contract, origins))
    return Terms(definition, tuple(phases), frozenset(unreadable), frozenset(sources))


def _merged(
    definition: ContractSource, applied: list[Amendment], catalogue: Catalogue, log: Log
) -> dict[TermPath, TermOrigin]:
    """The family's terms, then the limit group's, then the contract's own: each as amended."""
    family = [(layer, True, None) for layer in definition.shared] + _layers(applied, "family")
    own = [(definition.own, False, None), *_layers(applied, "symbol")]
    stated = next((layer["limit_group"] for layer, *_ in reversed([*family, *own]) if "limit_group" in layer), None)
    group = []
    if stated and stated.text not in (None, UNSET):
        if node := catalogue.limit_groups.get((definition.exchange, stated.text or "")):
            mine = [each for each in applied if each.target == f"{GROUP_PREFIX}{stated.text}"]
            group = [(node.mapping, True, None), *_layers(mine, "group")]
        elif not catalogue.damaged:
            names = [name for exchange, name in catalogue.limit_groups if exchange == definition.exchange]
            hint = did_you_mean(stated.text or "", names) or "; define it under limit_groups"
            log.error("unknown-name", f'there is no limit group "{stated.text}"{hint}', stated.place)
    origins: dict[TermPath, TermOrigin] = {}
    for layer, shared, entry in [*family, *group, *own]:
        for path, node in paths_of(layer):
            if len(path) == 1 and path[0] in MERGED_BY_KEY:
                origins = {key: origin for key, origin in origins.items() if key[0] != path[0]}
            origins[path] = TermOrigin(node, shared, entry)
            if node.value is None:
                log.error(
                    "bad-value", f'{path[-1]} has no value; give one, write "{UNSET}" or delete the line', node.place
                )
    for path in (("quotation",), *((name,) for name in TICKS[1:])):
        if path in origins and origins[path].node.text == SAME_AS_TICK and ("tick",) in origins:
            origins[path] = origins["tick",]
    return {path: origin for path, origin in origins.items() if origin.node.text != UNSET}


def _layers(amendments: list[Amendment], scope: str) -> list[tuple[Layer, bool, FilingSource | None]]:
    return [(each.terms, scope != "symbol", each.entry) for each in amendments if each.scope == scope]


def _as_node(origins: dict[TermPath, TermOrigin], place: Place) -> Node:
    whole: Layer = {path[0]: origin.node for path, origin in origins.items() if len(path) == 1}
    parts: dict[str, Layer] = {}
    for path, origin in origins.items():
        if len(path) > 1:
            parts.setdefault(path[0], {})[path[1]] = origin.node
    return Node(whole | {key: Node(each, next(iter(each.values())).place) for key, each in parts.items()}, place)


def _currency(origins: dict[TermPath, TermOrigin]) -> Currency | None:
    try:
        return parse_currency(origins["currency",].node.text or "") if ("currency",) in origins else None
    except PhraseError:
        return None
