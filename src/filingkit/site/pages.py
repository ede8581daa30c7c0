"""Every page of the site, each made only when it is asked for."""

from collections.abc import Callable
from datetime import date
from functools import partial
from typing import Any

from filingkit.compose.composed import EXAMPLE
from filingkit.compose.composer import Composer
from filingkit.site.chapters import chapter_page, history_page
from filingkit.site.contents import Contents, Preview
from filingkit.site.contracts import contract_page, finder_page
from filingkit.site.filings import advisory_page, filing_page
from filingkit.site.framing import asset, contract_path, filing_path, stylesheet, templates
from filingkit.site.search import exact_matches
from filingkit.writers.fonts import FACES, web_font


class Site(Contents):
    def __init__(
        self, composer: Composer, as_of: date | None, formats: tuple[str, ...], preview: Preview | None = None
    ) -> None:
        super().__init__(composer, as_of, formats, preview)
        self.pages: dict[str, Callable[[], bytes]] = {}
        self._add("index.html", "home", self._home)
        self._add("search.html", "search", lambda: {"title": "Search"})
        self._add("contracts/index.html", "contracts", partial(finder_page, self))
        self._add(
            "filings/index.html",
            "filings",
            lambda: {"title": "Filings and advisories", "entries": self.latest_first()},
        )
        for rules in self.rules.values():
            for chapter in rules.chapters:
                self._add(rules.path(chapter), "chapter", partial(chapter_page, self, rules, chapter))
                self._add(rules.history_path(chapter), "history", partial(history_page, self, rules, chapter))
        for definition in self.contracts:
            self._add(contract_path(definition), "contract", partial(contract_page, self, definition))
        for entry in self.entries:
            self._add(filing_path(entry), "filing", partial(filing_page, self, entry))
            self._add(f"filings/{entry.id}/advisory.html", "advisory", partial(advisory_page, self, entry))
        self.pages |= {
            "feed.xml": self._feed,
            "lookup.json": partial(exact_matches, self.edition, self.rules.values(), self.entries),
            "assets/site.css": partial(stylesheet, self.exchanges.values()),
        }
        self.pages |= {
            f"assets/{name}": partial(asset, name) for name in ("site.js", "search.js", *["live.js"] * bool(preview))
        }
        self.pages |= {f"assets/{face.file[:-4]}.woff": partial(web_font, face) for face in FACES}

    def is_download(self, path: str) -> bool:
        """Whether the site offers the document at this path of a build."""
        kind, name, *rest = path.split("/")
        if kind == "filings":
            return rest[0] not in ("portal", "copies") and f"filings/{name}/index.html" in self.pages
        if kind == "rulebook" and name in self.rules:
            return rest[0] in ("rulebook", *(chapter.number for chapter in self.rules[name].chapters))
        # A build may also have been asked for the sheet of a contract that only a draft lists.
        return kind == "contracts" and f"{path}.html" in self.pages

    def _add(self, path: str, template: str, variables: Callable[[], dict[str, Any]]) -> None:
        self.pages[path] = lambda: self._framed(template, path, "../" * path.count("/"), variables())

    def not_found(self) -> bytes:
        return self._framed("missing", "", "/", {"title": "There is no such page"})

    def _framed(self, template: str, path: str, root: str, variables: dict[str, Any]) -> bytes:
        example = EXAMPLE * self.workspace.settings.example
        common = {"site": self, "root": root, "path": path, "exchange": None, "example": example}
        return templates().get_template(f"{template}.html").render(common | variables).encode()

    def _home(self) -> dict[str, Any]:
        title = next(iter(self.exchanges.values())).name if len(self.exchanges) == 1 else "Rulebooks"
        downloads = {code: self.downloads(f"rulebook/{code}/rulebook") for code in self.exchanges}
        return {"title": title, "latest": self.latest_first()[:5], "downloads": downloads}

    def _feed(self) -> bytes:
        entries = [entry for entry in self.latest_first() if entry.filing.status == "filed"]
        return (
            templates()
            .get_template("feed.xml")
            .render(site=self, entries=entries, title=self._home()["title"])
            .encode()
        )
