"""A workspace, and its editions: the rulebook and contracts as some of the filings leave them.

Everything is read through these two, and they note each read. That is how remembered work is known to be out of date,
which documents an error stops, and which filings a chapter's history names.
"""

from collections.abc import Callable, Container, Iterable, Mapping
from dataclasses import dataclass
from datetime import date
from functools import partial
from typing import Any, TypeVar

from filingkit.contracts.legs import ReferencePrice
from filingkit.findings import Log
from filingkit.incremental.cache import short_digest
from filingkit.incremental.noted import NotedMapping
from filingkit.incremental.work import Input, Labelling, Work
from filingkit.workspace.changes import Amendment, in_force
from filingkit.workspace.definitions import ContractSource
from filingkit.workspace.files import Files
from filingkit.workspace.filings import FilingSource
from filingkit.workspace.fingerprints import Fingerprints
from filingkit.workspace.loading import Loaded, Subject
from filingkit.workspace.noting import NotedCatalogue, NotedChanges, NotedFiles
from filingkit.workspace.rule_file import Merged, RuleFile
from filingkit.workspace.rule_text import RuleText
from filingkit.workspace.rulebook import Chapter
from filingkit.workspace.seals import is_sealed
from filingkit.workspace.terms import Terms, resolve

T = TypeVar("T")


def _asked_of(*kinds: str) -> Callable[[Input], Iterable[str]]:
    return lambda question: question[1:] if question[0] in kinds else ()


_SOURCES = Labelling(_asked_of("source"), through_indirect=False)
_SUBJECTS = Labelling(_asked_of("listing", "rule_file"), through_indirect=True)


class Workspace:
    def __init__(self, files: Files, work: Work | None = None, only: set[str] | None = None) -> None:
        """`work` is what earlier runs remember. `only` names the contracts to keep, by exchange and symbol."""
        self._loaded = loaded = Loaded(files, only)
        self._fingerprints = Fingerprints(loaded)
        self.work = work or Work()
        self.resume()
        note = self.work.note

        self.log = loaded.log
        """The mistakes met in loading. Remembered work neither reads it nor adds to it."""
        self.house = loaded.house
        self.settings = loaded.house.settings
        self.exchanges_that_file = loaded.exchanges_that_file
        self.files = NotedFiles(files, note)
        self.catalogue = NotedCatalogue(loaded.catalogue, note)
        self.changes = NotedChanges(loaded.changes, note)
        self.entries = self._by_filing(loaded.entries)
        self.joint_submissions = self._by_filing(loaded.joint_submissions)
        self.rule_files_touched = NotedMapping(loaded.rule_files_touched, self._note_rule_files, self._note_filings)
        self.families = NotedMapping(
            loaded.families,
            note_key=lambda key: note(("family", key[0], str(key[1] or ""))),
            note_all=lambda: note(("contracts",)),
        )
        self._terms: dict[tuple[ContractSource, tuple[Amendment, ...]], Terms] = {}
        self._merged: dict[tuple[RuleFile, tuple[FilingSource, ...]], Merged] = {}
        self._touching: dict[frozenset[Subject], list[FilingSource]] = {}
        self._positions = {entry: position for position, entry in enumerate(loaded.entries.values())}

    def resume(self) -> None:
        """Makes the remembered work this workspace's. Call it again if another has used that work since."""
        self.work.open(self._fingerprints, self._fingerprints.frame)

    @property
    def chapters(self) -> list[Chapter]:
        self.work.note(("chapters",))
        return self._loaded.chapters

    @property
    def withheld(self) -> frozenset[str]:
        self.work.note(("withheld",))
        return self._loaded.withheld

    def ever_stated(self, term: str) -> list[tuple[str, str]]:
        """Returns each contract's key, with each text that is ever typed for one of its terms, such as its name."""
        self.work.note(("ever_stated", term))
        return self._loaded.ever_stated(term)

    def keys_under(self, term: str) -> set[str]:
        """Returns the names that any contract, at any time, has under a term such as `levels`."""
        self.work.note(("keys_under", term))
        return self._loaded.keys_under(term)

    def rule_file_named(self, name: str) -> RuleFile:
        self.work.note(("rule_file", name))
        return self._loaded.rule_files[name]

    def is_sealed(self, entry: FilingSource) -> bool:
        return is_sealed(entry, self.files)

    # Editions.

    def edition(self, entries: Iterable[FilingSource] = ()) -> "Edition":
        """Returns the originals as these filings leave them."""
        return Edition(self, frozenset(entry.id for entry in entries))

    def on(self, day: date) -> "Edition":
        """Returns the edition with every filed filing that is effective by `day`."""
        return self.where(lambda other: other.filing.status == "filed" and other.filing.effective <= day)

    def before(self, entry: FilingSource) -> "Edition":
        """Returns the edition that a filing changes: that of the filings which were on file and take effect first."""
        self.work.note(("filing", entry.id))
        return self.where(lambda other: _precedes(other, entry))

    def after(self, entry: FilingSource) -> "Edition":
        self.work.note(("filing", entry.id))
        return self.where(lambda other: other.id == entry.id or _precedes(other, entry))

    def where(self, is_applied: Callable[[FilingSource], bool]) -> "Edition":
        return Edition(self, _FilingsWhere(self._loaded.entries, is_applied))

    def filings_touching(self, subjects: frozenset[Subject]) -> list[FilingSource]:
        """Returns the filings that may change any of these, in the order in which they take effect."""
        if subjects not in self._touching:
            found = {entry for subject in subjects for entry in self._loaded.filings_touching.get(subject, ())}
            self._touching[subjects] = sorted(found, key=self._positions.__getitem__)
        return self._touching[subjects]

    def terms(self, definition: ContractSource, amendments: tuple[Amendment, ...]) -> Terms:
        key = (definition, amendments)
        if key not in self._terms:
            self._terms[key] = resolve(definition, amendments, self._loaded.catalogue, self.house)
        terms = self._terms[key]
        self.work.note(("terms", definition.key))
        self.rest_on(*terms.sources)
        return terms

    def merged(self, rule_file: RuleFile, entries: tuple[FilingSource, ...]) -> Merged:
        """Returns a file's text with the edits of these filings, and the mistakes met in merging them."""
        self.work.note(("rule_file", rule_file.name))
        for entry in rule_file.with_ancestors(entries):
            self.work.note(("file", rule_file.copies[entry].node.place.file))
        known = len(entries)
        while known and (rule_file, entries[:known]) not in self._merged:
            known -= 1
        merged = self._merged[rule_file, entries[:known]] if known else rule_file.unedited
        for count in range(known + 1, len(entries) + 1):
            merged = rule_file.edited(merged, entries[count - 1], lambda entry: is_sealed(entry, self._loaded.files))
            self._merged[rule_file, entries[:count]] = merged
        return merged

    # What has been read.

    def rest_on(self, *sources: str) -> None:
        """Says that an error in these files or contracts puts the running work in doubt."""
        for source in sources:
            self.work.note(("source", source))

    def sources_read(self, unit: str | None = None) -> frozenset[str]:
        """Returns the files and contracts that a unit of work rests on, or else the work that is running."""
        return self.work.labels(_SOURCES, unit)

    def subjects_read(self, unit: str | None = None) -> frozenset[Subject]:
        return self.work.labels(_SUBJECTS, unit)

    def _by_filing(self, contents: Mapping[str, T]) -> Mapping[str, T]:
        return NotedMapping(contents, lambda id: self.work.note(("filing", id)), self._note_filings)

    def _note_filings(self) -> None:
        self.work.note(("filings",))

    def _note_rule_files(self, id: str) -> None:
        self.work.note(("filing", id))
        for rule_file in self._loaded.rule_files_touched.get(id, ()):
            self.work.note(("rule_file", rule_file.name))
        for name in self._loaded.files.under(f"filings/{id}/rulebook"):
            self.work.note(("file", name))


def _precedes(other: FilingSource, entry: FilingSource) -> bool:
    return entry.filing.sees(other.filing) and other.order < entry.order


@dataclass(frozen=True)
class _FilingsWhere:
    """The IDs of some filings. Listing them for every edition would take time that grows as their number squared."""

    entries: Mapping[str, FilingSource]
    is_applied: Callable[[FilingSource], bool]

    def __contains__(self, id: object) -> bool:
        entry = self.entries.get(str(id))
        return entry is not None and self.is_applied(entry)


@dataclass(frozen=True)
class Edition:
    workspace: Workspace
    applied: Container[str]
    """The IDs of its filings."""

    def short_of(self, entry: FilingSource) -> "Edition":
        """Returns the edition with only those of its filings that take effect before `entry`."""
        return self.workspace.where(lambda other: other.order < entry.order and other.id in self.applied)

    def is_listed(self, definition: ContractSource) -> bool:
        events = self.workspace.changes.events.get(definition)
        if not events:
            return True
        self._rest_on_applied(event.entry for event in events)
        return in_force(events, self.applied)

    def listed_by(self, definition: ContractSource) -> FilingSource | None:
        for event in reversed(self.workspace.changes.events.get(definition, [])):
            if event.begins and event.entry.id in self.applied:
                return event.entry
        return None

    def listed(self, exchange: str) -> list[ContractSource]:
        definitions = self.workspace.catalogue.definitions.values()
        return [source for source in definitions if source.exchange == exchange and self.is_listed(source)]

    def terms(self, definition: ContractSource) -> Terms:
        return self.workspace.terms(definition, self.workspace.changes.applied(definition, self.applied))

    def price(self, exchange: str, name: str) -> ReferencePrice | None:
        found = self.workspace.catalogue.prices.get((exchange, name))
        if found is None:
            return None
        price, place = found
        self.workspace.rest_on(place.file)
        return price

    def has(self, rule_file: RuleFile) -> bool:
        """Returns whether a file of the rulebook is in force."""
        self.workspace.work.note(("rule_file", rule_file.name))
        self._rest_on_applied([*rule_file.copies, *(event.entry for event in rule_file.events)])
        return in_force(rule_file.events, self.applied)

    def text(self, rule_file: RuleFile) -> RuleText | None:
        """Returns a file's text, or None if it is not in force."""
        if not self.has(rule_file):
            return None
        return self.merged(rule_file).text

    def merged(self, rule_file: RuleFile) -> Merged:
        entries = tuple(entry for entry in rule_file.copies if entry.id in self.applied)
        self.workspace.rest_on(rule_file.name, *(rule_file.copies[entry].node.place.file for entry in entries))
        return self.workspace.merged(rule_file, entries)

    def _rest_on_applied(self, entries: Iterable[FilingSource]) -> None:
        self.workspace.rest_on(*(entry.file for entry in entries if entry.id in self.applied))

    def errors_so_far(self) -> Log:
        """Returns the mistakes that stop what has been read from being understood. No check is run."""
        workspace = self.workspace
        log = Log()
        log.add_all(workspace.log.attributed())
        for subject in workspace.subjects_read() & workspace.sources_read():
            if definition := workspace.catalogue.definitions.get(subject):
                log.add_all(self.terms(definition).mistakes)
            else:
                log.add_all(self.merged(workspace.rule_file_named(subject)).mistakes)
        return log

    def refuse_errors(self) -> None:
        """Raises InputError if what has been read so far rests on such a mistake."""
        self.errors_so_far().refuse_errors(self.workspace.sources_read())

    # Work that is shared between editions.

    def remember(
        self, key: str, about: Iterable[Subject], compute: Callable[["Edition"], T], stored_as: Any = None
    ) -> T:
        """Returns the result of `compute`, which is shared with every edition that would give it the same answers."""
        unit, edition = self.narrowed(key, about, compute, stored_as)
        return self.workspace.work.remember(unit, lambda: compute(edition), stored_as)

    def narrowed(
        self, key: str, about: Iterable[Subject], compute: Callable[["Edition"], object], stored_as: Any = None
    ) -> tuple[str, "Edition"]:
        """Returns an edition with only the filings that bear on `compute`, and the key of its result there.

        It is tried with the filings that touch what it is `about`. If it reads more, as a spread reads its legs, it is
        tried again with the filings that touch those too.
        """
        workspace = self.workspace
        subjects = frozenset(about)
        entries = self.filings_touching(subjects)
        while True:
            unit = f"{key} {_name_for(entries)}"
            edition = workspace.edition(entries)
            workspace.work.consult(unit, partial(compute, edition), stored_as)
            read = workspace.subjects_read(unit)
            subjects = read if read >= subjects else subjects | read
            wider = self.filings_touching(subjects)
            if len(wider) == len(entries):
                return unit, edition
            entries = wider

    def filings_touching(self, subjects: frozenset[Subject]) -> list[FilingSource]:
        """Returns those of its filings that may change any of these, in the order in which they take effect."""
        return [entry for entry in self.workspace.filings_touching(subjects) if entry.id in self.applied]


def _name_for(entries: list[FilingSource]) -> str:
    ids = ",".join(entry.id for entry in entries)
    return ids if len(ids) < 24 else short_digest(ids)
