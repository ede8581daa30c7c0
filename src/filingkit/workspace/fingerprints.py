"""The questions that work can ask of a workspace, each with a fingerprint that changes whenever its answer does.

A contract's fingerprint is made of its own values and their lines, so that a reworded comment, or an edit to another
contract in the same file, leaves it alone.
"""

import hashlib
from collections.abc import Iterable

from filingkit.cftc.kinds import describe_kinds
from filingkit.contracts.registry import describe_registry
from filingkit.findings import InputError
from filingkit.incremental.cache import digest
from filingkit.incremental.work import Input
from filingkit.readers.yaml_nodes import Node
from filingkit.workspace.changes import Event
from filingkit.workspace.definitions import Layer
from filingkit.workspace.filings import FilingSource
from filingkit.workspace.loading import Loaded
from filingkit.workspace.seals import is_sealed

_LENGTH = 24
"""Hexadecimal digits: too many for two answers to share by chance."""


class Fingerprints:
    """A question's first word names the method that answers it, and its other words are the arguments."""

    def __init__(self, loaded: Loaded) -> None:
        self._loaded = loaded
        self._shared_layers: dict[int, str] = {}
        self._standings: dict[FilingSource, str] = {}
        self._known: dict[Input, str] = {}

    def __call__(self, question: Input) -> str:
        if question not in self._known:
            answer = getattr(self, f"_{question[0]}")(*question[1:])
            data = answer if isinstance(answer, bytes) else repr(answer).encode()
            self._known[question] = hashlib.sha256(data).hexdigest()[:_LENGTH]
        return self._known[question]

    @property
    def frame(self) -> str:
        """Of what nearly all work reads, and is seldom edited. It is not noted: when it changes, all is forgotten."""
        loaded = self._loaded
        settings = (loaded.house.node.place, _flat(loaded.house.node), loaded.house.damaged)
        standing = (loaded.catalogue.damaged, sorted(loaded.exchanges_that_file))
        return digest(repr(settings), repr(standing), describe_registry(), describe_kinds())

    # Files.

    def _file(self, name: str) -> bytes | str:
        try:
            return self._loaded.files.read(name)
        except InputError as error:
            return str(error)

    def _name(self, name: str) -> object:
        return self._loaded.files.exists(name), self._loaded.files.find(name, ("",))

    def _folder(self, folder: str) -> object:
        return self._loaded.files.under(folder)

    def _names(self) -> object:
        return self._loaded.files.names

    def _stamp(self, folder: str) -> object:
        return self._loaded.files.stamp(folder)

    def _withheld(self) -> object:
        return sorted(self._loaded.withheld)

    def _source(self, name: str) -> None:
        """Not a question: it only marks work as resting on a file or a contract."""

    # Contracts.

    def _listing(self, key: str) -> object:
        """Whether there is such a contract, and the filings that list and delist it."""
        definition = self._loaded.catalogue.definitions.get(key)
        if definition is None:
            return None
        events = self._loaded.changes.events.get(definition, [])
        return definition.family, definition.place, self._events(events), self._filings_touching(key)

    def _terms(self, key: str) -> object:
        """All that it is resolved from, except the amendments, which are their filings'."""
        definition = self._loaded.catalogue.definitions.get(key)
        if definition is None:
            return None
        shared = [self._shared_layer(layer) for layer in definition.shared]
        layers = self._loaded.layers_of(definition)
        groups = [self._group(definition.exchange, layer["limit_group"]) for layer in layers if "limit_group" in layer]
        return shared, _flat_layer(definition.own), groups

    def _shared_layer(self, layer: Layer) -> str:
        if id(layer) not in self._shared_layers:
            self._shared_layers[id(layer)] = digest(repr(_flat_layer(layer)))
        return self._shared_layers[id(layer)]

    def _group(self, exchange: str, name: Node) -> object:
        groups = self._loaded.catalogue.limit_groups
        group = groups.get((exchange, name.text or ""))
        if group is None:
            # The error suggests one of the others.
            return list(groups)
        return group.place, _flat(group)

    def _contracts(self) -> object:
        return [(key, definition.family) for key, definition in self._loaded.catalogue.definitions.items()]

    def _family(self, exchange: str, name: str) -> object:
        return [member.key for member in self._loaded.families.get((exchange, name or None), [])]

    def _limit_groups(self) -> object:
        members = [definition.key for definition in self._loaded.changes.in_limit_groups]
        groups = {key: (group.place, _flat(group)) for key, group in self._loaded.catalogue.limit_groups.items()}
        return groups, members

    def _price(self, exchange: str, name: str) -> object:
        return self._loaded.catalogue.prices.get((exchange, name))

    def _prices(self) -> object:
        return self._loaded.catalogue.prices

    def _keys_under(self, term: str) -> object:
        return sorted(self._loaded.keys_under(term))

    def _ever_stated(self, term: str) -> object:
        return self._loaded.ever_stated(term)

    # Rule text.

    def _chapters(self) -> object:
        chapters = self._loaded.chapters
        return [(chapter.number, [rule_file.name for rule_file in chapter.files]) for chapter in chapters]

    def _rule_file(self, name: str) -> object:
        """Its original, and the filings that adopt, edit and repeal it. Their edited copies are files of their own."""
        rule_file = self._loaded.rule_files.get(name)
        if rule_file is None:
            return None
        copies = [(text.node.place.file, text.front.based_on) for text in rule_file.copies.values()]
        return self(("file", name)), copies, self._events(rule_file.events), self._filings_touching(name)

    # Filings.

    def _filing(self, id: str) -> object:
        loaded = self._loaded
        entry = loaded.entries.get(id)
        if entry is None:
            return None
        contracts = [definition.key for definition in loaded.changes.touched.get(id, ())]
        rule_files = [rule_file.name for rule_file in loaded.rule_files_touched.get(id, ())]
        parts = [part.id for part in loaded.joint_submissions.get(id, ())]
        return entry.file, self(("file", entry.file)), self._standing(entry), contracts, rule_files, parts

    def _filings(self) -> object:
        return [self(("filing", id)) for id in self._loaded.entries]

    def _filings_touching(self, subject: str) -> list[str]:
        return [self._standing(entry) for entry in self._loaded.filings_touching.get(subject, [])]

    def _standing(self, entry: FilingSource) -> str:
        """All that decides which editions a filing is in."""
        if entry not in self._standings:
            filing = entry.filing
            sealed = is_sealed(entry, self._loaded.files)
            self._standings[entry] = f"{entry.file} {filing.status} {filing.filed} {filing.effective} {sealed}"
        return self._standings[entry]

    def _events(self, events: Iterable[Event]) -> object:
        return [(event.begins, event.place) for event in events]


def _flat_layer(layer: Layer) -> object:
    return [(key, node.place.file, _flat(node)) for key, node in layer.items()]


def _flat(node: Node) -> object:
    """A node as plain tuples, which print several times faster."""
    value: object = node.value
    if isinstance(node.value, dict):
        value = {key: _flat(part) for key, part in node.value.items()}
    elif isinstance(node.value, list):
        value = [_flat(item) for item in node.value]
    return value, node.place.line, node.first_line, node.last_line
