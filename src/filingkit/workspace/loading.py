"""Reads all of a workspace's YAML and rule text. Nothing is resolved, composed or checked here."""

from collections import defaultdict

from filingkit.findings import EVERYTHING, Log, Place
from filingkit.workspace import docket
from filingkit.workspace.changes import read_changes
from filingkit.workspace.definitions import ContractSource, Layer, read_catalogue
from filingkit.workspace.files import Files
from filingkit.workspace.filings import FilingSource, read_filings
from filingkit.workspace.rulebook import read_rulebook
from filingkit.workspace.settings import read_house
from filingkit.workspace.withheld import find_withheld

Subject = str
"""What a filing can change: a contract, by its key, or a file of the rulebook, by its name."""


class Loaded:
    """A workspace as it is typed. Other code sees it through `Workspace`, which notes what is read."""

    def __init__(self, files: Files, only: set[str] | None = None) -> None:
        """`only` names the contracts to keep, by exchange and symbol."""
        self.files = files
        self.log = Log()
        self.house = read_house(files, self.log)
        self.catalogue = read_catalogue(files, self.house, self.log)
        if only is not None:
            definitions = self.catalogue.definitions.items()
            self.catalogue.definitions = {key: definition for key, definition in definitions if key in only}
        self.entries = read_filings(files, self.house, self.log)
        self.withheld = find_withheld(files, self.entries, self.log)
        self.changes = read_changes(self.entries.values(), self.catalogue, self.log)
        self.chapters = read_rulebook(files, self.house, self.entries.values(), self.log)
        self._refuse_linked_folders()

        self.joint_submissions = docket.joint_submissions(self.entries, files)
        self.exchanges_that_file = docket.exchanges_that_file(self.entries)
        self.rule_files_touched = docket.rule_files_touched(self.chapters)
        self.rule_files = {rule_file.name: rule_file for chapter in self.chapters for rule_file in chapter.files}
        self.families = self._families()
        self.filings_touching = self._filings_touching()
        self._keys: dict[str, set[str]] = {}
        self._stated: dict[str, list[tuple[str, str]]] = {}

    def layers_of(self, definition: ContractSource) -> list[Layer]:
        """Returns all that is ever stated for a contract."""
        amendments = self.changes.amendments.get(definition, [])
        return [*definition.shared, definition.own, *(amendment.terms for amendment in amendments)]

    def keys_under(self, term: str) -> set[str]:
        if term not in self._keys:
            self._keys[term] = set()
            for definition in self.catalogue.definitions.values():
                for layer in self.layers_of(definition):
                    self._keys[term].update(layer[term].mapping if term in layer else ())
        return self._keys[term]

    def ever_stated(self, term: str) -> list[tuple[str, str]]:
        if term not in self._stated:
            found: dict[tuple[str, str], None] = {}
            for key, definition in self.catalogue.definitions.items():
                for layer in self.layers_of(definition):
                    if term in layer and (text := layer[term].text):
                        found[key, " ".join(text.split())] = None
            self._stated[term] = list(found)
        return self._stated[term]

    def _refuse_linked_folders(self) -> None:
        for name in self.files.names:
            if name.endswith("/"):
                message = "is a link to a folder, which is not followed; put the files here"
                self.log.about(EVERYTHING).error("file", message, Place(name.rstrip("/")))

    def _families(self) -> dict[tuple[str, str | None], list[ContractSource]]:
        families = defaultdict(list)
        for definition in self.catalogue.definitions.values():
            families[definition.exchange, definition.family].append(definition)
        return dict(families)

    def _filings_touching(self) -> dict[Subject, list[FilingSource]]:
        touching = defaultdict(list)
        for entry in self.entries.values():
            for definition in self.changes.touched.get(entry.id, ()):
                touching[definition.key].append(entry)
            for rule_file in self.rule_files_touched.get(entry.id, ()):
                touching[rule_file.name].append(entry)
        return dict(touching)
