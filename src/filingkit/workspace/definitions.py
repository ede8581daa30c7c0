"""Reads contracts/ into a catalogue: each contract as layers of typed text, before any filing has changed it."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from filingkit.contracts.legs import ReferencePrice
from filingkit.contracts.registry import registry
from filingkit.findings import EVERYTHING, Log, Place
from filingkit.language.spelling import closest, did_you_mean
from filingkit.readers.yaml_nodes import Node
from filingkit.workspace.files import YAML, Files
from filingkit.workspace.settings import House
from filingkit.workspace.validation import read_mapping, validate

Layer = dict[str, Node]
"""The terms that one mapping in a file states, by key."""

UNSET = "unset"
SAME_AS_TICK = "the tick"
_STANDING_KEYS = ("limit_groups", "prices")
FILE_KEYS = ("contracts", *_STANDING_KEYS)
"""The keys of a contracts file that are not terms."""


@dataclass(frozen=True, eq=False)
class ContractSource:
    """A contract as it is typed under contracts/."""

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
        return [source.symbol for source in self.definitions.values() if source.exchange == exchange]


def read_catalogue(files: Files, house: House, log: Log) -> Catalogue:
    """Reads every file under contracts/, and logs what is wrong with their shape."""
    reader = _CatalogueReader(house, log)
    for name in files.under("contracts", YAML):
        root = read_mapping(files, name, log)
        if root is None:
            reader.catalogue.damaged = True
        elif root.value:
            reader.read(root)
    return reader.catalogue


class _CatalogueReader:
    def __init__(self, house: House, log: Log) -> None:
        self.house = house
        self.log = log
        self.catalogue = Catalogue()
        self.by_folded_key: dict[str, ContractSource] = {}

    def read(self, root: Node) -> None:
        terms = {key: node for key, node in root.mapping.items() if key not in _STANDING_KEYS}
        if len(terms) < len(root.mapping):
            self._read_groups_and_prices(root)
            if terms.keys() <= {"exchange"}:
                return
        for shared, contract in self._contracts_under(Node(terms, root.place), ()):
            self._define(shared, contract)

    def _contracts_under(self, node: Node, shared: tuple[Layer, ...]) -> Iterator[tuple[tuple[Layer, ...], Node]]:
        """Each contract, however deeply the lists nest, after the layers that stand above it."""
        members = node.mapping.get("contracts")
        if members is None:
            yield shared, node
            return
        layer = {key: value for key, value in node.mapping.items() if key != "contracts"}
        self._validate_alone(layer, node.place, _exchange_of((*shared, layer)))
        if not isinstance(members.value, list) or not all(member.mapping for member in members.value):
            message = 'contracts: must be a list, each item starting with "- symbol:"'
            self._report_damage("bad-value", message, members.place)
            return
        for member in members.value:
            yield from self._contracts_under(member, (*shared, layer))

    def _validate_alone(self, layer: Layer, place: Place, exchange: str | None = None) -> None:
        """A shared term that every contract overrides would otherwise never be read."""
        stated = {key: node for key, node in layer.items() if node.text not in (UNSET, SAME_AS_TICK)}
        stand_ins = _stand_ins(place, "exchange", "symbol", "name")
        self._validate(stand_ins | stated, place, exchange, self.log)

    def _validate(self, layer: Layer, place: Place, exchange: str | None, log: Log) -> None:
        if exchange not in self.house.registries:
            # Without the exchange, nobody can tell what one of its own terms may be.
            own_keys = self.house.own_keys
            layer = {key: node for key, node in layer.items() if key not in own_keys}
        model = self.house.registry_of(exchange).model
        validate(model, Node(layer, place), self.house.reading(exchange), log, FILE_KEYS)

    def _define(self, shared: tuple[Layer, ...], contract: Node) -> None:
        stated: Layer = {}
        for layer in (*shared, contract.mapping):
            stated |= layer
        exchange = _text_of(stated, "exchange")
        symbol = _text_of(stated, "symbol")
        everything = self.log.about(EVERYTHING)
        if not exchange or not symbol or not self.house.knows(exchange, stated["exchange"].place, everything):
            self._report_unidentified(stated, contract.place)
            return

        family = _text_of(stated, "family")
        source = ContractSource(exchange, symbol, family, shared, contract.mapping, contract.at("symbol").place)
        # Symbols name files, and Windows does not tell gld.pdf from GLD.pdf.
        first = self.by_folded_key.setdefault(source.key.casefold(), source)
        if first is source:
            self.catalogue.definitions[source.key] = source
        else:
            message = f"{exchange} already has a contract with the symbol {first.symbol}, at {first.place}"
            self.log.about(first.key).error("duplicate-symbol", message, source.place)

    def _report_unidentified(self, stated: Layer, place: Place) -> None:
        self.catalogue.damaged = True
        # Where "contracts:" is mistyped, that is the mistake, and not the want of a symbol.
        if any(closest(key, ["contracts"]) for key in stated):
            stated = _stand_ins(place, "symbol", "name") | stated
        self._validate(stated, place, _text_of(stated, "exchange"), self.log.about(EVERYTHING))

    def _read_groups_and_prices(self, root: Node) -> None:
        exchange = root.at("exchange").text
        if not exchange:
            self._report_damage("missing-key", '"exchange" is missing', root.place)
            return
        self.house.knows(exchange, root.at("exchange").place, self.log)
        for name, node in self._named_under(root, "limit_groups"):
            first_group = self.catalogue.limit_groups.setdefault((exchange, name), self._limit_group(node))
            self._refuse_second(name, node.place, first_group.place)
        for name, node in self._named_under(root, "prices"):
            price = validate(ReferencePrice, node, self.house.reading(exchange), self.log).record
            _, first_place = self.catalogue.prices.setdefault((exchange, name), (price, node.place))
            self._refuse_second(name, node.place, first_place)

    def _limit_group(self, node: Node) -> Node:
        """The group without the keys that it may not have."""
        allowed = registry().limits
        limits = {}
        for key, value in node.mapping.items():
            if key in allowed:
                limits[key] = value
            else:
                hint = did_you_mean(key, allowed) or f"; a limit group has {', '.join(allowed)}"
                self.log.error("unknown-key", f'unknown key "{key}"{hint}', value.place)
        self._validate_alone(limits, node.place)
        return Node(limits, node.place)

    def _named_under(self, root: Node, key: str) -> Iterator[tuple[str, Node]]:
        section = root.mapping.get(key, Node(None, root.place))
        for node in (section, *section.mapping.values()):
            if not isinstance(node.value, dict | None):
                message = f'{key}: must be names, each with its lines of "key: value"'
                self._report_damage("bad-value", message, node.place)
        for name, node in section.mapping.items():
            if node.mapping or node.value is None:
                yield name, node

    def _refuse_second(self, name: str, place: Place, first: Place) -> None:
        if place != first:
            self.log.about(first.file).error("duplicate-key", f'"{name}" is already defined, at {first}', place)

    def _report_damage(self, code: str, message: str, place: Place) -> None:
        self.catalogue.damaged = True
        self.log.about(EVERYTHING).error(code, message, place)


def _text_of(layer: Layer, key: str) -> str | None:
    return layer[key].text if key in layer else None


def _exchange_of(layers: tuple[Layer, ...]) -> str | None:
    for layer in reversed(layers):
        if "exchange" in layer:
            return layer["exchange"].text
    return None


def _stand_ins(place: Place, *keys: str) -> Layer:
    """Values for required terms, so that the others can be validated without them."""
    return dict.fromkeys(keys, Node("X", place))
