"""Ties what each filing lists, amends and delists to the contracts that it names."""

from collections import defaultdict
from collections.abc import Container, Iterable, Iterator
from dataclasses import dataclass, field
from typing import Literal

from filingkit.contracts.declarations import Nature
from filingkit.contracts.registry import registry
from filingkit.contracts.schedule.dates import Month, parse_month
from filingkit.findings import EVERYTHING, Log, Place
from filingkit.language.phrases import PhraseError
from filingkit.language.spelling import did_you_mean
from filingkit.readers.yaml_nodes import Node
from filingkit.workspace.definitions import Catalogue, ContractSource, Layer
from filingkit.workspace.filings import FilingSource

GROUP_PREFIX = "limit group "
Scope = Literal["family", "group", "symbol"]
_Members = dict[tuple[str, str], list[ContractSource]]
"""By exchange and name: the contracts of each family, and those that are ever in each limit group."""


@dataclass(frozen=True, eq=False)
class Amendment:
    """What one filing says under `amends` of one symbol, family or limit group."""

    entry: FilingSource
    scope: Scope
    target: str
    terms: Layer
    from_month: Month | None
    place: Place


@dataclass(frozen=True, eq=False)
class Event:
    """A filing brings a contract or a file into force, or ends it."""

    entry: FilingSource
    begins: bool
    place: Place


def in_force(events: list[Event], applied: Container[str]) -> bool:
    """What no filing begins has always been in force."""
    last = next((event for event in reversed(events) if event.entry.id in applied), None)
    if last:
        return last.begins
    counted = [event for event in events if event.begins or event.entry.filing.status == "filed"]
    return not counted or not counted[0].begins


@dataclass
class Changes:
    """By contract, in the order in which the filings take effect."""

    events: dict[ContractSource, list[Event]] = field(default_factory=lambda: defaultdict(list))
    amendments: dict[ContractSource, list[Amendment]] = field(default_factory=lambda: defaultdict(list))
    touched: dict[str, dict[ContractSource, None]] = field(default_factory=lambda: defaultdict(dict))
    """By filing, the contracts that it may change."""
    in_limit_groups: list[ContractSource] = field(default_factory=list)
    """The contracts that are in one at any time."""


def read_changes(entries: Iterable[FilingSource], catalogue: Catalogue, log: Log) -> Changes:
    """Finds the contracts that each filing names, and logs the names that are no contract's."""
    entries = list(entries)
    members = _members(entries, catalogue)
    changes = Changes(in_limit_groups=_in_limit_groups(members, catalogue))
    for entry in entries:
        for definition, event in _events(entry, catalogue, log):
            changes.events[definition].append(event)
            changes.touched[entry.id][definition] = None
        for target in entry.filing.amends:
            scope, affected = _affected(entry, target, members, catalogue, log)
            amendment = _amendment(entry, scope, target, log)
            for definition in affected:
                changes.amendments[definition].append(amendment)
                changes.touched[entry.id][definition] = None
    return changes


def _events(entry: FilingSource, catalogue: Catalogue, log: Log) -> Iterator[tuple[ContractSource, Event]]:
    exchange = entry.filing.exchange
    for key, symbols in (("lists", entry.filing.lists), ("delists", entry.filing.delists)):
        begins = key == "lists"
        for index, symbol in enumerate(symbols):
            place = entry.place(key, index)
            if definition := _named(entry, symbol, catalogue):
                yield definition, Event(entry, begins, place)
            elif entry.live and not catalogue.damaged:
                hint = did_you_mean(symbol, catalogue.symbols(exchange))
                message = f'{key}: {exchange} has no contract "{symbol}" under contracts/{hint}'
                # The contract that was meant would seem always to have traded, in any document.
                subject = EVERYTHING if begins else entry.file
                log.about(subject).error("unknown-name", message, place)


def _affected(
    entry: FilingSource, target: str, members: _Members, catalogue: Catalogue, log: Log
) -> tuple[Scope, list[ContractSource]]:
    """What sort of thing a name under `amends` is, and its contracts. A symbol is tried first."""
    if definition := _named(entry, target, catalogue):
        return "symbol", [definition]
    exchange = entry.filing.exchange
    affected = members.get((exchange, target), [])
    if not affected and entry.live and not catalogue.damaged:
        names = [*catalogue.symbols(exchange), *(name for code, name in members if code == exchange)]
        message = f'amends: {exchange} has no contract or family "{target}"{did_you_mean(target, names)}'
        log.error("unknown-name", message, entry.node.at("amends", target).place)
    if target.startswith(GROUP_PREFIX):
        return "group", affected
    return "family", affected


def _named(entry: FilingSource, symbol: str, catalogue: Catalogue) -> ContractSource | None:
    """A filing can name only its own exchange's contracts, with or without the exchange's code."""
    prefix = f"{entry.filing.exchange}:"
    return catalogue.definitions.get(prefix + symbol.removeprefix(prefix))


def _members(entries: list[FilingSource], catalogue: Catalogue) -> _Members:
    amended: dict[tuple[str, str | None], list[Layer]] = defaultdict(list)
    for entry in entries:
        for target in entry.filing.amends:
            amended[entry.filing.exchange, target].append(entry.node.at("amends", target).mapping)

    members: _Members = defaultdict(list)
    for definition in catalogue.definitions.values():
        exchange = definition.exchange
        if definition.family:
            members[exchange, definition.family].append(definition)
        layers = [*definition.shared, definition.own]
        for name in (definition.symbol, definition.key, definition.family):
            layers += amended.get((exchange, name), [])
        groups = dict.fromkeys(layer["limit_group"].text for layer in layers if "limit_group" in layer)
        for group in groups:
            members[exchange, f"{GROUP_PREFIX}{group}"].append(definition)
    return members


def _in_limit_groups(members: _Members, catalogue: Catalogue) -> list[ContractSource]:
    grouped = set()
    for (_, name), definitions in members.items():
        if name.startswith(GROUP_PREFIX):
            grouped.update(definitions)
    return [definition for definition in catalogue.definitions.values() if definition in grouped]


def _amendment(entry: FilingSource, scope: Scope, target: str, log: Log) -> Amendment:
    """Without the terms that it may not change, which are logged."""
    node = entry.node.at("amends", target)
    limits = registry().limits
    terms = {}
    from_month = None
    for key, value in node.mapping.items():
        if key == "from_month":
            from_month = _month(value, log)
        elif registry().nature((key,)) is Nature.IDENTITY:
            message = f"a filing cannot change a contract's {key}; delist the contract and list a new one"
            log.error("bad-value", message, value.place)
        elif scope == "group" and key not in limits:
            log.error("unknown-key", f'a limit group has no "{key}"{did_you_mean(key, limits)}', value.place)
        else:
            terms[key] = value
    return Amendment(entry, scope, target, terms, from_month, node.place)


def _month(node: Node, log: Log) -> Month | None:
    try:
        return parse_month(node.text or "")
    except PhraseError as error:
        log.error("bad-value", f"from_month: {error}", node.place)
        return None
