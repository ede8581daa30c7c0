"""What the site holds on its day: the filings, rules and contracts that every kind of page draws on."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import date
from typing import Any

from filingkit.compose.composed import Composed
from filingkit.compose.composer import Composer
from filingkit.findings import Finding
from filingkit.incremental.cache import digest
from filingkit.site.markup import SiteWriter
from filingkit.site.rules import Rules
from filingkit.workspace.filings import FilingSource

_FORMAT_NAMES = {"pdf": "PDF", "docx": "Word"}


@dataclass(frozen=True)
class Preview:
    """What only a drafter's preview shows."""

    findings_of: Callable[[Composed], list[Finding]]


class Contents:
    def __init__(
        self, composer: Composer, as_of: date | None, formats: tuple[str, ...], preview: Preview | None = None
    ) -> None:
        """`formats` are those in which documents can be downloaded, under files/."""
        self.composer, self.workspace, self.preview = composer, composer.workspace, preview
        self.day, self.formats = as_of or date.today(), [each for each in formats if each in _FORMAT_NAMES]
        self.edition, self.exchanges = self.workspace.on(self.day), self.workspace.settings.exchanges
        shown = ("filed", "draft") if preview else ("filed",)
        self.entries = [
            entry
            for entry in self.workspace.entries.values()
            if entry.filing.status in shown
            and (as_of is None or min(entry.filing.filed or as_of, entry.filing.effective) <= as_of)
        ]
        self.pending = [entry for entry in self.entries if entry.id not in self.edition.applied]
        self.rules = {
            code: Rules(composer, code, self.edition, [e for e in self.pending if e.filing.exchange == code])
            for code in self.exchanges
        }
        self.contracts = [each for code in self.exchanges for each in self.edition.listed(code)]

    def fingerprint(self) -> str:
        """Returns a digest of all that is worked out here once for every page, and so is not noted as one is made."""
        shared: list[object] = [self.day, self.formats, [definition.key for definition in self.contracts]]
        for entry in self.entries:
            filing = entry.filing
            shared.append((entry.id, filing.exchange, filing.kind, filing.title, filing.filed, filing.effective))
        for rules in self.rules.values():
            shared += [(one.number, one.key, rules.titles[one], rules.indexes[one]) for one in rules.chapters]
        return digest(repr(shared))[:24]

    def downloads(self, path: str) -> list[tuple[str, str]]:
        return [(_FORMAT_NAMES[format], f"files/{path}.{format}") for format in self.formats]

    def writer(self, code: str, **options: Any) -> SiteWriter:
        return SiteWriter(self.exchanges[code].style.redline == "brackets", **options)

    def latest_first(self) -> list[FilingSource]:
        return sorted(self.entries, key=lambda entry: (entry.filing.filed or date.max, entry.order), reverse=True)
