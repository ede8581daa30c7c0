"""Views of a workspace's files, contracts and filings that note each question asked of them.

The questions are those of `fingerprints.py`. A filing or a contract that is handed out is noted with it, so that
whoever has one may read its fields freely.
"""

from collections.abc import Callable, Collection, Container, Iterable, Mapping

from filingkit.incremental.noted import NotedMapping
from filingkit.incremental.work import Input
from filingkit.readers.yaml_nodes import Node
from filingkit.workspace.changes import Amendment, Changes, Event
from filingkit.workspace.definitions import Catalogue, ContractSource
from filingkit.workspace.files import Files

Note = Callable[[Input], None]


class NotedFiles(Files):
    def __init__(self, files: Files, note: Note) -> None:
        self._files = files
        self._note = note

    def _list(self) -> list[str]:
        return self.names

    @property
    def names(self) -> list[str]:
        self._note(("names",))
        return self._files.names

    def under(self, folder: str, suffixes: tuple[str, ...] = ()) -> list[str]:
        self._note(("folder", folder))
        return self._files.under(folder, suffixes)

    def find(self, stem: str, suffixes: tuple[str, ...]) -> str | None:
        for ending in suffixes:
            self._note(("name", stem + ending))
        return self._files.find(stem, suffixes)

    def exists(self, name: str) -> bool:
        self._note(("name", name))
        return self._files.exists(name)

    def has(self, name: str) -> bool:
        self._note(("name", name))
        return self._files.has(name)

    def read(self, name: str) -> bytes:
        self._note(("file", name))
        self._note(("source", name))
        return self._files.read(name)

    def stamp(self, folder: str) -> str:
        self._note(("stamp", folder))
        return self._files.stamp(folder)

    def stamped(self, folder: str) -> Files:
        self._note(("stamp", folder))
        return self._files


class NotedCatalogue:
    def __init__(self, catalogue: Catalogue, note: Note) -> None:
        self.damaged = catalogue.damaged
        self.definitions = NotedMapping(
            catalogue.definitions,
            note_key=lambda key: note(("listing", key)),
            note_all=lambda: note(("contracts",)),
        )
        self.prices = NotedMapping(
            catalogue.prices,
            note_key=lambda key: note(("price", key[0], str(key[1]))),
            note_all=lambda: note(("prices",)),
        )
        self._catalogue = catalogue
        self._note = note

    @property
    def limit_groups(self) -> Mapping[tuple[str, str], Node]:
        self._note(("limit_groups",))
        return self._catalogue.limit_groups

    def symbols(self, exchange: str) -> list[str]:
        self._note(("contracts",))
        return self._catalogue.symbols(exchange)


class NotedChanges:
    def __init__(self, changes: Changes, note: Note) -> None:
        self._changes = changes
        self._note = note
        self.events: Mapping[ContractSource, list[Event]] = NotedMapping(
            dict(changes.events),
            note_key=lambda definition: note(("listing", definition.key)),
            note_all=lambda: self._note_each(changes.events),
        )
        self.amendments: Mapping[ContractSource, list[Amendment]] = NotedMapping(
            dict(changes.amendments),
            note_key=self._note_amendments,
            note_all=lambda: note(("filings",)),
        )
        self.touched: Mapping[str, Collection[ContractSource]] = NotedMapping(
            dict(changes.touched),
            note_key=lambda id: note(("filing", id)),
            note_all=lambda: note(("filings",)),
        )

    @property
    def in_limit_groups(self) -> list[ContractSource]:
        self._note(("limit_groups",))
        return self._changes.in_limit_groups

    def applied(self, definition: ContractSource, applied: Container[str]) -> tuple[Amendment, ...]:
        """Returns the amendments that some filings make to a contract. An edit to any other is no change to these."""
        self._note(("listing", definition.key))
        amendments = self._changes.amendments.get(definition, ())
        found = tuple(amendment for amendment in amendments if amendment.entry.id in applied)
        for amendment in found:
            self._note(("filing", amendment.entry.id))
        return found

    def _note_each(self, definitions: Iterable[ContractSource]) -> None:
        self._note(("filings",))
        for definition in definitions:
            self._note(("listing", definition.key))

    def _note_amendments(self, definition: ContractSource) -> None:
        self._note(("listing", definition.key))
        for amendment in self._changes.amendments.get(definition, ()):
            self._note(("filing", amendment.entry.id))
