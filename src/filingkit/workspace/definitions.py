"""Reads contracts/: each contract as layers of typed text, before any filing has changed it."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from filingkit.contracts.contract import Contract
from filingkit.contracts.legs import ReferencePrice
from filingkit.findings import EVERYTHING, Log, Place
from filingkit.language.spelling import closest, did_you_mean
from filingkit.readers.yaml_nodes import Node
from filingkit.workspace.files import YAML, Files
from filingkit.workspace.settings import House
from filingkit.workspace.validation import read_mapping, validate

Layer = dict[str, Node]

UNSET = "unset"
SAME_AS_TICK = "the tick"
IDENTITY = ("exchange", "symbol", "family")
FILE_KEYS = ("contracts", "limit_groups", "prices")
LIMIT_TERMS = (
    "position_limit", "single_month_limit", "spot_month_limit", "accountability_level", "reportable_level", "positions",
)  # fmt: skip


@dataclass(frozen=True, eq=False)
class ContractSource:
    exchange: str
    symbol: str
    family: str | None
    shared: tuple[Layer, ...]
    """The terms of the file and of each group around it, outermost first."""
    own: Layer
    place: Place

    @property
    def key(self) -> str:
        return f"{self.exchange}:{self.symbol}"


@dataclass
class Catalogue:
    """Everything under contracts/. Groups and prices are by exchange and name."""

    definitions: dict[str, ContractSource] = field(default_factory=dict)
    limit_groups: dict[tuple[str, str], Node] = field(default_factory=dict)
    prices: dict[tuple[str, str], tuple[ReferencePrice | None, Place]] = field(default_factory=dict)
    damaged: bool = False
    """Some contract could not be made out, so that an unknown symbol may be no further mistake."""

    def symbols(self, exchange: str) -> list[str]:
        return [each.symbol for each in self.definitions.values() if each.exchange == exchange]


def read_catalogue(files: Files, house: House, log: Log) -> Catalogue:
    reader = _Reader(house, log)
    for name in files.under("contracts", YAML):
        root = read_mapping(files, name, log)
        reader.catalogue.damaged |= root is None
        if root and root.value:
            reader.read(root)
    return reader.catalogue


class _Reader:
    def __init__(self, house: House, log: Log) -> None:
        self.house, self.log = house, log
        self.catalogue = Catalogue()
        self.file_names: dict[str, ContractSource] = {}

    def read(self, root: Node) -> None:
        if {"limit_groups", "prices"} & root.mapping.keys():
            self._standing_data(root)
            root = Node({k: v for k, v in root.mapping.items() if k not in ("limit_groups", "prices")}, root.place)
            if root.mapping.keys() <= {"exchange"}:
                return
        for shared, entry in self._entries(root, ()):
            self._define(shared, entry)

    def _entries(self, node: Node, shared: tuple[Layer, ...]) -> Iterator[tuple[tuple[Layer, ...], Node]]:
        members = node.mapping.get("contracts")
        if members is None:
            yield shared, node
            return
        layer = {key: value for key, value in node.mapping.items() if key != "contracts"}
        self._validate_alone(layer, node.place)
        if not isinstance(members.value, list) or not all(entry.mapping for entry in members.value):
            self._lose("bad-value", 'contracts: must be a list, each item starting with "- symbol:"', members.place)
            return
        for entry in members.value:
            yield from self._entries(entry, (*shared, layer))

    def _validate_alone(self, layer: Layer, place: Place) -> None:
        """A shared term that every contract overrides would otherwise never be read."""
        stand_ins = {key: Node("X", place) for key in ("exchange", "symbol", "name")}
        stated = {key: node for key, node in layer.items() if node.text not in (UNSET, SAME_AS_TICK)}
        validate(Contract, Node(stand_ins | stated, place), self.house.reading(None), self.log, FILE_KEYS)

    def _define(self, shared: tuple[Layer, ...], entry: Node) -> None:
        stated = {key: node for layer in (*shared, entry.mapping) for key, node in layer.items()}
        exchange, symbol, family = (stated[key].text if key in stated else None for key in IDENTITY)
        everything = self.log.about(EVERYTHING)
        if not exchange or not symbol or not self.house.knows(exchange, stated["exchange"].place, everything):
            self.catalogue.damaged = True
            family_file = any(closest(key, ["contracts"]) for key in stated)
            stated = {key: Node("X", entry.place) for key in ("symbol", "name") if family_file} | stated
            validate(Contract, Node(stated, entry.place), self.house.reading(None), everything, FILE_KEYS)
            return
        definition = ContractSource(exchange, symbol, family, shared, entry.mapping, entry.at("symbol").place)
        # Symbols name files, and Windows does not tell gld.pdf from GLD.pdf.
        first = self.file_names.setdefault(definition.key.casefold(), definition)
        if first is definition:
            self.catalogue.definitions[definition.key] = definition
        else:
            message = f"{exchange} already has a contract with the symbol {first.symbol}, at {first.place}"
            self.log.about(first.key).error("duplicate-symbol", message, definition.place)

    def _standing_data(self, root: Node) -> None:
        exchange = root.at("exchange").text
        if not exchange:
            self._lose("missing-key", '"exchange" is missing', root.place)
            return
        self.house.knows(exchange, root.at("exchange").place, self.log)
        for name, node in self._named(root, "limit_groups"):
            for key in node.mapping.keys() - set(LIMIT_TERMS):
                hint = did_you_mean(key, LIMIT_TERMS) or f"; a limit group has {', '.join(LIMIT_TERMS)}"
                self.log.error("unknown-key", f'unknown key "{key}"{hint}', node.mapping[key].place)
            node = Node({key: each for key, each in node.mapping.items() if key in LIMIT_TERMS}, node.place)
            self._validate_alone(node.mapping, node.place)
            self._once(name, node.place, self.catalogue.limit_groups.setdefault((exchange, name), node).place)
        for name, node in self._named(root, "prices"):
            price = validate(ReferencePrice, node, self.house.reading(exchange), self.log).record
            self._once(name, node.place, self.catalogue.prices.setdefault((exchange, name), (price, node.place))[1])

    def _named(self, root: Node, key: str) -> Iterator[tuple[str, Node]]:
        section = root.mapping.get(key, Node(None, root.place))
        for node in (section, *section.mapping.values()):
            if not isinstance(node.value, dict | None):
                self._lose("bad-value", f'{key}: must be names, each with its lines of "key: value"', node.place)
        yield from ((name, node) for name, node in section.mapping.items() if node.mapping or node.value is None)

    def _once(self, name: str, place: Place, first: Place) -> None:
        if place != first:
            self.log.about(first.file).error("duplicate-key", f'"{name}" is already defined, at {first}', place)

    def _lose(self, code: str, message: str, place: Place) -> None:
        self.catalogue.damaged = True
        self.log.about(EVERYTHING).error(code, message, place)
