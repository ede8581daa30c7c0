"""A whole workspace, read; and the rulebook on a date."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import date
from itertools import takewhile
from typing import Any

from filingkit.contracts.legs import ReferencePrice
from filingkit.findings import EVERYTHING, Log, Place
from filingkit.workspace import docket
from filingkit.workspace.changes import Amendment, in_force, read_changes
from filingkit.workspace.definitions import ContractSource, read_catalogue
from filingkit.workspace.files import Files
from filingkit.workspace.filings import FilingSource, read_filings
from filingkit.workspace.rule_file import RuleFile
from filingkit.workspace.rule_text import RuleText
from filingkit.workspace.rulebook import read_rulebook
from filingkit.workspace.settings import read_house
from filingkit.workspace.terms import Terms, resolve
from filingkit.workspace.withheld import find_withheld


class Workspace:
    def __init__(self, files: Files, only: set[str] | None = None) -> None:
        """`only` names the contracts to keep, by exchange and symbol."""
        self.files, self.log = files, Log()
        self.house = read_house(files, self.log)
        self.settings = self.house.settings
        self.catalogue = read_catalogue(files, self.house, self.log)
        if only is not None:
            self.catalogue.definitions = {k: each for k, each in self.catalogue.definitions.items() if k in only}
        self.entries = read_filings(files, self.house, self.log)
        self.withheld = find_withheld(files, self.entries, self.log)
        self.joint_submissions = docket.joint_submissions(self.entries)
        self.exchanges_that_file = docket.exchanges_that_file(self.entries)
        self.changes = read_changes(self.entries.values(), self.catalogue, self.log)
        self.chapters = read_rulebook(files, self.house, self.entries.values(), self.log)
        self.rule_files_touched = docket.rule_files_touched(self.chapters)
        self.families: dict[tuple[str, str | None], list[ContractSource]] = defaultdict(list)
        for definition in self.catalogue.definitions.values():
            self.families[definition.exchange, definition.family].append(definition)
        self._terms: dict[tuple[ContractSource, tuple[Amendment, ...]], Terms] = {}
        self._before: dict[FilingSource, frozenset[str]] = {}
        self.specifications: dict[object, Any] = {}
        self._keys: dict[str, set[str]] = {}
        self._texts: dict[tuple[RuleFile, tuple[FilingSource, ...]], RuleText] = {}
        for name in files.names:
            if name.endswith("/"):
                message = "is a link to a folder, which is not followed; put the files here"
                self.log.about(EVERYTHING).error("file", message, Place(name.rstrip("/")))

    def edition(self, entries: Iterable[FilingSource] = ()) -> "Edition":
        return Edition(self, frozenset(entry.id for entry in entries))

    def on(self, day: date) -> "Edition":
        """The originals, and every filed filing that is effective by `day`."""
        filed = (entry for entry in self.entries.values() if entry.filing.status == "filed")
        return self.edition(entry for entry in filed if entry.filing.effective <= day)

    def before(self, entry: FilingSource) -> "Edition":
        if entry not in self._before:
            earlier = takewhile(lambda other: other.order < entry.order, self.entries.values())
            self._before[entry] = frozenset(other.id for other in earlier if entry.filing.sees(other.filing))
        return Edition(self, self._before[entry])

    def after(self, entry: FilingSource) -> "Edition":
        return Edition(self, self.before(entry).applied | {entry.id})

    def keys_under(self, term: str) -> set[str]:
        """The names that any contract, at any time, has under a term such as `levels`."""
        if term not in self._keys:
            layers = [layer for each in self.catalogue.definitions.values() for layer in (*each.shared, each.own)]
            layers += [each.terms for amendments in self.changes.amendments.values() for each in amendments]
            self._keys[term] = {key for layer in layers if term in layer for key in layer[term].mapping}
        return self._keys[term]

    def terms(self, definition: ContractSource, amendments: tuple[Amendment, ...]) -> Terms:
        if (key := (definition, amendments)) not in self._terms:
            self._terms[key] = resolve(definition, amendments, self.catalogue, self.house, self.log)
        return self._terms[key]

    def text(self, rule_file: RuleFile, entries: tuple[FilingSource, ...]) -> RuleText:
        if (key := (rule_file, entries)) not in self._texts:
            self._texts[key] = rule_file.after(entries, self.log)
        return self._texts[key]


@dataclass(frozen=True)
class Edition:
    """The rulebook after a set of filings. It notes what is asked of it, so that we know what a document rests on."""

    workspace: Workspace
    applied: frozenset[str]
    consulted: set[str] = field(default_factory=set)
    """The filings, applied or not, that could have changed an answer."""
    sources: set[str] = field(default_factory=set)
    """The files and contracts behind the answers."""

    def afresh(self) -> "Edition":
        return Edition(self.workspace, self.applied)

    def at(self, applied: frozenset[str]) -> "Edition":
        """Another edition, whose answers count as this one's."""
        return Edition(self.workspace, applied, self.consulted, self.sources)

    def is_listed(self, definition: ContractSource) -> bool:
        if not (events := self.workspace.changes.events.get(definition)):
            return True
        self._consult(event.entry for event in events)
        return in_force(events, self.applied)

    def listed_by(self, definition: ContractSource) -> FilingSource | None:
        events = reversed(self.workspace.changes.events.get(definition, []))
        return next((event.entry for event in events if event.begins and event.entry.id in self.applied), None)

    def terms(self, definition: ContractSource) -> Terms:
        applied: tuple[Amendment, ...] = ()
        if amendments := self.workspace.changes.amendments.get(definition):
            self._consult(each.entry for each in amendments)
            applied = tuple(each for each in amendments if each.entry.id in self.applied)
        terms = self.workspace.terms(definition, applied)
        self.sources.update(terms.sources)
        return terms

    def price(self, exchange: str, name: str) -> ReferencePrice | None:
        price, place = self.workspace.catalogue.prices.get((exchange, name), (None, None))
        self.sources.update([place.file] if place else [])
        return price

    def listed(self, exchange: str) -> list[ContractSource]:
        definitions = self.workspace.catalogue.definitions.values()
        return [each for each in definitions if each.exchange == exchange and self.is_listed(each)]

    def text(self, rule_file: RuleFile) -> RuleText | None:
        """None if the file is not in force."""
        self._consult([*rule_file.copies, *(event.entry for event in rule_file.events)])
        if not in_force(rule_file.events, self.applied):
            return None
        entries = tuple(entry for entry in rule_file.copies if entry.id in self.applied)
        self.sources.update([rule_file.name, *(rule_file.copies[entry].node.place.file for entry in entries)])
        return self.workspace.text(rule_file, entries)

    def _consult(self, entries: Iterable[FilingSource]) -> None:
        for entry in entries:
            self.consulted.add(entry.id)
            if entry.id in self.applied:
                self.sources.add(entry.file)
