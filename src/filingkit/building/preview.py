"""The site as `filingkit serve` shows it."""

import secrets
import threading
from dataclasses import asdict
from pathlib import Path
from typing import Any

from filingkit.building.checking import check_everything
from filingkit.building.garbage import WHILE_CHECKING, fewer_collections
from filingkit.building.targets import Targets, documents, named
from filingkit.checks.filings.confidential import WITHHELD
from filingkit.compose.composer import Composer, sheet_path
from filingkit.findings import Finding, InputError, Log
from filingkit.incremental.work import Work
from filingkit.site.contents import Preview
from filingkit.site.pages import Site
from filingkit.site.search import search_index
from filingkit.workspace.files import Files, WatchedFolder
from filingkit.workspace.lookup import empty_workspace
from filingkit.workspace.workspace import Workspace
from filingkit.writers import write

_LINES_AROUND = 2


class LiveSite:
    """The last good site, and the mistakes made since. A page is made when it is asked for, and kept until a save."""

    def __init__(self, root: Path, work: Work | None = None) -> None:
        """`work` is what earlier commands remember."""
        self.site = _site_of(Composer(Workspace(empty_workspace())), Log())
        self.state: dict[str, Any] = {"site": "", "saves": "", "errors": []}
        self._root = root
        self._work = work or Work()
        self._parses = Work()
        self._lock = threading.Lock()
        self._made: dict[str, bytes] = {}
        self._site_is_behind = False
        self.reload()

    def reload(self) -> None:
        """Reads the workspace again, and checks what has changed."""
        with self._lock, fewer_collections(every=WHILE_CHECKING):
            files = WatchedFolder(self._root, self._parses)
            self._site_is_behind = True
            try:
                composer = Composer(Workspace(files, self._work))
                log = check_everything(composer)
                errors = [finding for finding in log.findings() if finding.severity == "error"]
            except InputError as error:
                errors = list(error.findings)
            version = secrets.token_hex(4)
            if not errors:
                self.site = _site_of(composer, log)
                self._made = {}
                self._site_is_behind = False
            self.state = {
                "site": self.state["site"] if errors else version,
                "saves": version,
                "errors": [asdict(error) | {"source": _source(error, files)} for error in errors],
            }

    def get(self, path: str) -> bytes | None:
        """Returns a page or a download. Raises InputError rather than give a PDF that is not whole."""
        if not path or path.endswith("/"):
            path += "index.html"
        with self._lock:
            if path in self._made:
                return self._made[path]
            if self._site_is_behind:
                # What is remembered is of the files as they are now, and this site is of the last that had no error.
                self.site.workspace.resume()
                self._site_is_behind = False
            if path.startswith("files/"):
                return self._download(path.removeprefix("files/"))
            if path in self.site.pages:
                self._made[path] = self.site.pages[path]()
            elif path.startswith("pagefind/") and "pagefind/pagefind.js" not in self._made:
                pages = {name: make() for name, make in self.site.pages.items() if name.endswith(".html")}
                self._made |= search_index(pages)
            return self._made.get(path)

    def _download(self, name: str) -> bytes | None:
        site = self.site
        path, _, format = name.rpartition(".")
        if format not in site.formats or path.count("/") != 2 or not site.is_download(path):
            return None
        for composed in documents(self._targets_for(path), site.composer, None, copies=False):
            if composed.path != path:
                continue
            if composed.kept and format in composed.kept.formats:
                return composed.kept.read(format)
            log = Log()
            data = write(composed.document, format, log, composed.place)
            log.refuse_errors()
            return data
        return None

    def _targets_for(self, path: str) -> Targets:
        site = self.site
        kind, _, rest = path.partition("/")
        if kind == "contracts":
            return Targets(contracts=[definition for definition in site.contracts if sheet_path(definition) == path])
        name = rest.partition("/")[0] if kind == "filings" else rest
        return named([name], site.composer, site.day)


def _site_of(composer: Composer, log: Log) -> Site:
    return Site(composer, None, ("pdf", "docx"), Preview(lambda composed: log.findings(composed.sources)))


def _source(finding: Finding, files: Files) -> list[tuple[int, str]]:
    """The lines around a mistake, by number. A finding in a confidential exhibit has had its words taken out."""
    if finding.message == WITHHELD:
        return []
    try:
        lines = files.text(finding.file).split("\n")
    except InputError:
        return []
    return [(number, text) for number, text in enumerate(lines, 1) if abs(number - finding.line) <= _LINES_AROUND]
