"""What the site holds on its day: the filings, rules and contracts that every kind of page draws on."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import date
from typing import Any

from filingkit.compose.composed import Composed
from filingkit.compose.composer import Composer
from filingkit.findings import Finding
from filingkit.incremental.cache import short_digest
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
        self.composer = composer
        self.workspace = composer.workspace
        self.preview = preview
        self._as_of = as_of
        self.day = as_of or date.today()
        self.formats = [format for format in formats if format in _FORMAT_NAMES]
        self.edition = self.workspace.on(self.day)
        self.exchanges = self.workspace.settings.exchanges
        self.entries = [entry for entry in self.workspace.entries.values() if self.has(entry)]
        self.pending = [entry for entry in self.entries if entry.id not in self.edition.applied]
        self.rules = {}
        self.contracts = []
        for code in self.exchanges:
            pending = [entry for entry in self.pending if entry.filing.exchange == code]
            self.rules[code] = Rules(composer, code, self.edition, pending)
            self.contracts += self.edition.listed(code)

    def has(self, entry: FilingSource) -> bool:
        """Whether the filing has a page."""
        filing = entry.filing
        if filing.status != "filed" and not (self.preview and filing.status == "draft"):
            return False
        # A weekly notice is filed after it takes effect.
        return self._as_of is None or min(filing.filed or self._as_of, filing.effective) <= self._as_of

    def fingerprint(self) -> str:
        """Returns a digest of all that is worked out here once for every page, and so is not noted as one is made."""
        shared: list[object] = [self.day, self.formats, [definition.key for definition in self.contracts]]
        for entry in self.entries:
            filing = entry.filing
            shared.append((entry.id, filing.exchange, filing.kind, filing.title, filing.filed, filing.effective))
        for rules in self.rules.values():
            shared += [(one.number, one.key, rules.titles[one], rules.indexes[one]) for one in rules.chapters]
        return short_digest(repr(shared))

    def downloads(self, path: str) -> list[tuple[str, str]]:
        return [(_FORMAT_NAMES[format], f"files/{path}.{format}") for format in self.formats]

    def writer(self, code: str, **options: Any) -> SiteWriter:
        return SiteWriter(self.exchanges[code].style.redline == "brackets", **options)

    def latest_first(self) -> list[FilingSource]:
        return sorted(self.entries, key=lambda entry: (entry.filing.filed or date.max, entry.order), reverse=True)
