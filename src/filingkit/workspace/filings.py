"""Reads each filings/<ID>/filing.yaml into a FilingSource, and says how filings stand to one another."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from functools import cached_property

from filingkit.cftc.filing import Filing, filing_model
from filingkit.cftc.filing_kind import FilingKind
from filingkit.cftc.kinds import kind_named
from filingkit.contracts.fields import parse_code
from filingkit.findings import EVERYTHING, Log, Place
from filingkit.language.phrases import PhraseError
from filingkit.readers.yaml_nodes import Node
from filingkit.workspace.files import YAML, Files, natural
from filingkit.workspace.settings import House
from filingkit.workspace.validation import read_mapping, validate

_DECIDES_WHAT_IS_IN_FORCE = {"exchange", "status", "filed", "effective", "lists", "adopts"}


@dataclass(frozen=True, eq=False)
class FilingSource:
    """A filing, with the YAML that it was read from."""

    id: str
    filing: Filing
    node: Node
    unreadable: frozenset[str]
    """Keys whose mistakes have been reported, so that no check need say that they are missing."""

    @property
    def kind(self) -> FilingKind:
        return kind_named(self.filing.kind)

    @property
    def folder(self) -> str:
        return f"filings/{self.id}"

    @property
    def file(self) -> str:
        return self.node.place.file

    @cached_property
    def order(self) -> tuple[date, date, tuple[tuple[int, str], ...]]:
        """Sorts filings as they take effect."""
        return self.filing.effective, self.filing.filed or date.max, natural(self.id)

    @property
    def live(self) -> bool:
        return self.filing.status != "withdrawn"

    def place(self, *path: str | int) -> Place:
        return self.node.at(*path).place


def read_filings(files: Files, house: House, log: Log) -> dict[str, FilingSource]:
    """Returns the filings that can be read, by ID, in the order in which they take effect."""
    for name in files.under("filings", YAML):
        if name.count("/") == 1:
            log.error("file", "a filing needs a folder of its own: filings/<ID>/filing.yaml", Place(name))
    ids = dict.fromkeys(name.split("/")[1] for name in files.under("filings") if name.count("/") > 1)
    entries = []
    for id in ids:
        if entry := _read_filing(files, house, id, log):
            entries.append(entry)
    entries.sort(key=lambda entry: entry.order)
    return {entry.id: entry for entry in entries}


def _read_filing(files: Files, house: House, id: str, log: Log) -> FilingSource | None:
    # A filing that cannot be read may change anything, on any date.
    stops_everything = log.about(EVERYTHING)
    name = files.find(f"filings/{id}/filing", YAML)
    if not name:
        first_file = files.under(f"filings/{id}")[0]
        stops_everything.error("file", f"filings/{id} has no filing.yaml", Place(first_file))
        return None
    try:
        parse_code(id)
    except PhraseError as error:
        stops_everything.error("bad-value", f"a filing's folder is its ID: {error}", Place(name))
        return None
    node = read_mapping(files, name, log)
    if not node:
        return None

    exchange = node.mapping.get("exchange")
    reading = house.reading(exchange.text if exchange else None)
    mistakes = Log()
    filing, unreadable = validate(filing_model(), node, reading, mistakes)
    if not filing or unreadable & _DECIDES_WHAT_IS_IN_FORCE:
        stops_everything.extend(mistakes.findings())
    else:
        log.extend(mistakes.findings())
    if not filing or not house.knows(filing.exchange, node.at("exchange").place, stops_everything):
        return None

    if filing.status == "filed" and not filing.filed and "filed" not in unreadable:
        message = 'a filing that is filed needs the date, under "filed"'
        stops_everything.error("missing-key", message, node.at("status").place)
    return FilingSource(id, filing, node, unreadable)


def blame(one: FilingSource, other: FilingSource) -> list[FilingSource]:
    """Returns those of two clashing filings that cannot be built: later work never stops what was filed before it."""
    one_saw_other = one.filing.sees(other.filing)
    other_saw_one = other.filing.sees(one.filing)
    if one_saw_other == other_saw_one:
        return [one, other]
    return [one] if one_saw_other else [other]


def filed_together(entry: FilingSource, joint: Mapping[str, tuple[FilingSource, ...]]) -> list[FilingSource]:
    """Returns the filings that go in one submission with `entry`, itself included, given the joint submissions."""
    return list(joint.get(entry.id, [entry]))
