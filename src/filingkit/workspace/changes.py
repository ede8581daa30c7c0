"""Ties what each filing lists, amends and delists to the contracts that it names."""

from collections import defaultdict
from collections.abc import Iterable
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


@dataclass(frozen=True, eq=False)
class Amendment:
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


def in_force(events: list[Event], applied: frozenset[str]) -> bool:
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
    entries = list(entries)
    changes = Changes()
    members = _members(entries, catalogue)
    grouped = {each for (_, name), group in members.items() if name.startswith(GROUP_PREFIX) for each in group}
    changes.in_limit_groups = [each for each in catalogue.definitions.values() if each in grouped]
    for entry in entries:
        for key in ("lists", "delists"):
            for index, symbol in enumerate(getattr(entry.filing, key)):
                place = entry.place(key, index)
                if found := _named(entry, symbol, catalogue):
                    changes.events[found].append(Event(entry, key == "lists", place))
                    changes.touched[entry.id][found] = None
                elif not catalogue.damaged and entry.live:
                    hint = did_you_mean(symbol, catalogue.symbols(entry.filing.exchange))
                    message = f'{key}: {entry.filing.exchange} has no contract "{symbol}" under contracts/{hint}'
                    log.about(EVERYTHING if key == "lists" else entry.file).error("unknown-name", message, place)
        for target in entry.filing.amends:
            node = entry.node.at("amends", target)
            found = _named(entry, target, catalogue)
            affected = [found] if found else members.get((entry.filing.exchange, target), [])
            scope: Scope = "symbol" if found else "group" if target.startswith(GROUP_PREFIX) else "family"
            if not affected and not catalogue.damaged and entry.live:
                exchange = entry.filing.exchange
                names = [*catalogue.symbols(exchange), *(name for code, name in members if code == exchange)]
                message = f'amends: {exchange} has no contract or family "{target}"{did_you_mean(target, names)}'
                log.error("unknown-name", message, node.place)
            amendment = _amendment(entry, scope, target, node, log)
            for definition in affected:
                changes.amendments[definition].append(amendment)
                changes.touched[entry.id][definition] = None
    return changes


def _named(entry: FilingSource, symbol: str, catalogue: Catalogue) -> ContractSource | None:
    exchange = entry.filing.exchange
    return catalogue.definitions.get(f"{exchange}:{symbol.removeprefix(f'{exchange}:')}")


def _members(entries: list[FilingSource], catalogue: Catalogue) -> dict[tuple[str, str], list[ContractSource]]:
    """The contracts of each family, and those that are ever in each limit group."""
    members = defaultdict(list)
    moves = defaultdict(list)
    for entry in entries:
        for target in entry.filing.amends:
            moves[entry.filing.exchange, target].append(entry.node.at("amends", target).mapping)
    for each in catalogue.definitions.values():
        later = moves.get((each.exchange, each.symbol), []) + moves.get((each.exchange, each.family or ""), [])
        groups = {layer["limit_group"].text for layer in (*each.shared, each.own, *later) if "limit_group" in layer}
        for name in filter(None, [each.family, *(f"{GROUP_PREFIX}{group}" for group in groups)]):
            members[each.exchange, name].append(each)
    return members


def _amendment(entry: FilingSource, scope: Scope, target: str, node: Node, log: Log) -> Amendment:
    terms, month = dict(node.mapping), None
    if start := terms.pop("from_month", None):
        try:
            month = parse_month(start.text or "")
        except PhraseError as error:
            log.error("bad-value", f"from_month: {error}", start.place)
    for key in list(terms):
        if registry().nature((key,)) is Nature.IDENTITY:
            message = f"a filing cannot change a contract's {key}; delist the contract and list a new one"
            log.error("bad-value", message, terms.pop(key).place)
        elif scope == "group" and key not in registry().limits:
            message = f'a limit group has no "{key}"{did_you_mean(key, registry().limits)}'
            log.error("unknown-key", message, terms.pop(key).place)
    return Amendment(entry, scope, target, terms, month, node.place)
