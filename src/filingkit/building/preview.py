"""The site as `filingkit serve` shows it."""

import secrets
import threading
from dataclasses import asdict
from pathlib import Path
from typing import Any

from filingkit.building.checking import findings_of
from filingkit.building.targets import Targets, documents, named
from filingkit.checks.confidential import WITHHELD
from filingkit.compose.composer import Composed, Composer, sheet_path
from filingkit.findings import Finding, InputError, Log
from filingkit.site.contents import Preview
from filingkit.site.pages import Site
from filingkit.site.search import search_index
from filingkit.workspace.files import Files, Folder
from filingkit.workspace.lookup import empty_workspace
from filingkit.workspace.workspace import Workspace
from filingkit.writers import write

_LINES_AROUND = 2


class LiveSite:
    """The last good site, and the mistakes made since. A page is made when it is asked for, and kept until a save."""

    def __init__(self, root: Path) -> None:
        self.root, self.lock = root, threading.Lock()
        self.site = self._site_of(Composer(Workspace(empty_workspace())))
        self.made: dict[str, bytes] = {}
        self.state: dict[str, Any] = {"site": "", "saves": "", "errors": []}
        self.reload()

    def reload(self) -> None:
        with self.lock:
            files = Folder(self.root)
            try:
                composer = Composer(Workspace(files))
                errors = [each for each in findings_of(composer) if each.severity == "error"]
            except InputError as error:
                errors = list(error.findings)
            version = secrets.token_hex(4)
            if not errors:
                self.site, self.made = self._site_of(composer), {}
            self.state = {
                "site": self.state["site"] if errors else version,
                "saves": version,
                "errors": [asdict(each) | {"source": _source(each, files)} for each in errors],
            }

    def get(self, path: str) -> bytes | None:
        """Raises InputError rather than give a PDF that lacks a character or a picture."""
        path = f"{path}index.html" if not path or path.endswith("/") else path
        with self.lock:
            if path not in self.made:
                if path in self.site.pages:
                    self.made[path] = self.site.pages[path]()
                elif path.startswith("files/"):
                    return self._download(path.removeprefix("files/"))
                elif path.startswith("pagefind/") and "pagefind/pagefind.js" not in self.made:
                    self.made |= search_index(
                        {name: make() for name, make in self.site.pages.items() if name.endswith(".html")}
                    )
            return self.made.get(path)

    def _site_of(self, composer: Composer) -> Site:
        def findings(composed: Composed) -> list[Finding]:
            return composer.workspace.log.findings(composed.sources)

        return Site(composer, None, ("pdf", "docx"), Preview(findings))

    def _download(self, path: str) -> bytes | None:
        stem, _, format = path.rpartition(".")
        site, (kind, _, rest) = self.site, stem.partition("/")
        if format not in site.formats or stem.count("/") != 2 or not site.is_download(stem):
            return None
        if kind == "contracts":
            wanted = Targets(contracts=[each for each in site.contracts if sheet_path(each) == stem])
        else:
            wanted = named([rest.partition("/")[0] if kind == "filings" else rest], site.composer, site.day)
        for each in documents(wanted, site.composer, None, copies=False):
            if each.path == stem:
                data = write(each.document, format, log := Log(), each.place)
                log.refuse_errors()
                return data
        return None


def _source(finding: Finding, files: Files) -> list[tuple[int, str]]:
    try:
        # A finding in a confidential exhibit has had its words taken out.
        lines = [] if finding.message == WITHHELD else files.text(finding.file).split("\n")
    except InputError:
        lines = []
    return [(number, text) for number, text in enumerate(lines, 1) if abs(number - finding.line) <= _LINES_AROUND]
