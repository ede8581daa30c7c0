"""Finds the files that no public document may hold, and reports any doubt about them (17 CFR 40.8).

This is part of reading a workspace rather than a check, so that it holds for every command and cannot be waived.
"""

import codecs
import hashlib
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from filingkit.findings import EVERYTHING, InputError, Log, Place
from filingkit.workspace.exhibit_marks import MarkedExhibit, read_marks
from filingkit.workspace.files import MARKDOWN, Files
from filingkit.workspace.filings import FilingSource
from filingkit.workspace.spellings import files_meant, tidy_path

_PICTURE_SIGNATURES = (b"\x89PNG", b"\xff\xd8\xff")


@dataclass(frozen=True)
class _PublicUse:
    name: str
    """Of the file."""
    role: str
    place: Place
    subject: str
    """What an error about it stops: one filing's documents, or everything."""


def find_withheld(files: Files, entries: Mapping[str, FilingSource], log: Log) -> frozenset[str]:
    """Returns the names of the files that are confidential or may be.

    Wherever a public document would have held one of them, `log` gets an error that stops that document.
    """
    exhibits = _marked_exhibits(files, entries, log)
    kept_back = [exhibit for exhibit in exhibits if not exhibit.public]
    if not kept_back:
        return frozenset()

    uses = _PublicUses(files)
    for use in _public_uses(files, entries, exhibits):
        uses.add(use)

    withheld = set()
    for exhibit in kept_back:
        names = files_meant(exhibit.file, exhibit.entry.folder, files)
        withheld.update(names)
        shared_with = [use for name in names for use in uses.of(name)]
        for use in dict.fromkeys(shared_with):
            withheld.add(use.name)
            _report_sharing(exhibit, use, log)
        if not shared_with and (reason := _why_it_cannot_be_withheld(exhibit, names, files)):
            # Any text may show a picture, and any document may be made from a file outside the filing's folder.
            log.about(EVERYTHING).error("confidential", f"{exhibit.file} {reason}", exhibit.place)
    return frozenset(withheld)


def _marked_exhibits(files: Files, entries: Mapping[str, FilingSource], log: Log) -> list[MarkedExhibit]:
    lines_in_error: dict[str, set[int]] = {}
    for finding in log.findings():
        if finding.severity == "error":
            lines_in_error.setdefault(finding.file, set()).add(finding.line)

    exhibits = []
    for entry in entries.values():
        marked, doubts = read_marks(entry, files, lines_in_error.get(entry.file, ()))
        exhibits += marked
        for doubt in doubts:
            log.about(entry.folder).error("confidential", doubt.message, doubt.place)
    return exhibits


def _public_uses(
    files: Files, entries: Mapping[str, FilingSource], exhibits: list[MarkedExhibit]
) -> Iterator[_PublicUse]:
    for name in files.under("rulebook", MARKDOWN):
        yield _PublicUse(name, "rule text", Place(name), EVERYTHING)
    for name in files.under("templates"):
        yield _PublicUse(name, "a template", Place(name), EVERYTHING)
    for entry in entries.values():
        if letter := files.find(f"{entry.folder}/letter", MARKDOWN):
            yield _PublicUse(letter, f"the letter of {entry.id}", Place(letter), entry.folder)
        for name in files.under(f"{entry.folder}/rulebook", MARKDOWN):
            yield _PublicUse(name, "rule text", Place(name), EVERYTHING)
    for exhibit in exhibits:
        if exhibit.public:
            entry = exhibit.entry
            for name in files_meant(exhibit.file, entry.folder, files):
                yield _PublicUse(name, f"a public exhibit of {entry.id}", exhibit.place, entry.folder)


class _PublicUses:
    """Finds a file's public uses by its name or by its contents, so that a link or a copy is found too."""

    def __init__(self, files: Files) -> None:
        self._files = files
        self._uses: dict[str | bytes, list[_PublicUse]] = {}

    def add(self, use: _PublicUse) -> None:
        self._uses.setdefault(self._identity(use.name), []).append(use)

    def of(self, name: str) -> list[_PublicUse]:
        return self._uses.get(self._identity(name), [])

    def _identity(self, name: str) -> str | bytes:
        """A hash of its words, whatever their spacing and line ends; or its name, if it has none to give away."""
        words = _contents(name, self._files).removeprefix(codecs.BOM_UTF8).split()
        if not words:
            return name
        return hashlib.sha256(b" ".join(words)).digest()


def _contents(name: str, files: Files) -> bytes:
    try:
        return files.read(name)
    except InputError:
        # Whatever needs the file reports that.
        return b""


def _report_sharing(exhibit: MarkedExhibit, use: _PublicUse, log: Log) -> None:
    entry = exhibit.entry
    message = f"{exhibit.file} is also part of the public filing: {use.name} has the same contents, and is {use.role}"
    for subject in (entry.folder, use.subject):
        log.about(subject).error("confidential", message, exhibit.place)
    if use.subject != entry.folder:
        # The other end is told too, since it may be the only one of the two that can still be edited.
        message = f"{use.name} would be published, but {entry.id} withholds the same contents ({exhibit.place})"
        log.about(use.subject).error("confidential", message, use.place)


def _why_it_cannot_be_withheld(exhibit: MarkedExhibit, names: list[str], files: Files) -> str | None:
    folder = exhibit.entry.folder
    path = tidy_path(exhibit.file).casefold()
    if path.startswith("../") or not all(name.startswith(f"{folder}/") for name in names):
        return f"is outside {folder}, where any document may use it; move it into that folder"
    if path.startswith(("rulebook/", "sealed/")) or exhibit.entry.file in names:
        return "is also part of the public filing"
    if any(_contents(name, files).startswith(_PICTURE_SIGNATURES) for name in names):
        return "is a picture, which any public text may show; put it in a PDF, and name that"
    return None
