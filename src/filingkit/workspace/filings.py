"""Reads filings/<ID>/filing.yaml."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from functools import cached_property

from filingkit.cftc.filing import Filing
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
    """A filing in the workspace's docket."""

    id: str
    filing: Filing
    node: Node
    unreadable: frozenset[str]

    @property
    def folder(self) -> str:
        return f"filings/{self.id}"

    @property
    def file(self) -> str:
        return self.node.place.file

    @cached_property
    def order(self) -> tuple[date, date, list[tuple[int, str]]]:
        return self.filing.effective, self.filing.filed or date.max, natural(self.id)

    @property
    def live(self) -> bool:
        return self.filing.status != "withdrawn"

    def place(self, *path: str | int) -> Place:
        return self.node.at(*path).place


def read_filings(files: Files, house: House, log: Log) -> dict[str, FilingSource]:
    """In the order in which they take effect."""
    first_files = {name.split("/")[1]: name for name in reversed(files.under("filings")) if name.count("/") > 1}
    entries = (_entry(files, house, id, first, log) for id, first in first_files.items())
    for stray in files.under("filings", YAML):
        if stray.count("/") == 1:
            log.error("file", "a filing needs a folder of its own: filings/<ID>/filing.yaml", Place(stray))
    return {entry.id: entry for entry in sorted(filter(None, entries), key=lambda entry: entry.order)}


def _entry(files: Files, house: House, id: str, first_file: str, log: Log) -> FilingSource | None:
    everything = log.about(EVERYTHING)
    name = files.find(f"filings/{id}/filing", YAML)
    if not name:
        everything.error("file", f"filings/{id} has no filing.yaml", Place(first_file))
        return None
    try:
        parse_code(id)
    except PhraseError as error:
        everything.error("bad-value", f"a filing's folder is its ID: {error}", Place(name))
        return None
    if not (node := read_mapping(files, name, log)):
        return None
    own = Log()
    exchange = node.mapping.get("exchange")
    filing, unreadable = validate(Filing, node, house.reading(exchange.text if exchange else None), own)
    (everything if not filing or unreadable & _DECIDES_WHAT_IS_IN_FORCE else log).extend(own.findings())
    if not filing or not house.knows(filing.exchange, node.at("exchange").place, everything):
        return None
    if filing.status == "filed" and not filing.filed and "filed" not in unreadable:
        everything.error("missing-key", 'a filing that is filed needs the date, under "filed"', node.at("status").place)
    return FilingSource(id, filing, node, unreadable)


def blame(one: FilingSource, other: FilingSource) -> list[FilingSource]:
    """Of two filings that clash, those that cannot be built: later work never stops what was filed before it."""
    first = [a for a, b in ((one, other), (other, one)) if b.filing.sees(a.filing) and not a.filing.sees(b.filing)]
    return [entry for entry in (one, other) if entry not in first]


def filed_together(entry: FilingSource, entries: Mapping[str, FilingSource]) -> list[FilingSource]:
    """The 40.6(d) changes of one weekly notice: those filed on one day or, if undated, effective in one week."""

    def notice(filing: Filing) -> tuple[object, ...]:
        return filing.kind, filing.exchange, filing.status, filing.filed or filing.effective.isocalendar()[:2]

    if entry.filing.kind != "40.6(d)":
        return [entry]
    return [other for other in entries.values() if notice(other.filing) == notice(entry.filing)]
