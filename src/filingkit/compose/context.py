"""What a document, or a part of one, is composed against: an exchange and an edition."""

import posixpath
from dataclasses import dataclass, field, replace
from typing import Any, cast

from filingkit.contracts.exchange import Exchange
from filingkit.document.lines import Lines
from filingkit.document.tree import Blocks
from filingkit.findings import Log, Place
from filingkit.templating.renderer import Renderer
from filingkit.templating.state import RENDER
from filingkit.workspace.workspace import Edition


@dataclass(frozen=True)
class RenderContext:
    renderer: Renderer
    edition: Edition
    code: str
    """The exchange's."""
    place: Place
    """Where to report a mistake that has no line of its own."""
    log: Log = field(default_factory=Log)
    earlier: Edition | None = None
    """Where a letter finds the contracts that its filing delists."""

    @property
    def exchange(self) -> Exchange:
        return self.edition.workspace.settings.exchanges[self.code]

    @property
    def language(self) -> str:
        return self.exchange.style.language or "en-US"

    def folders_beside(self, file: str) -> list[str]:
        """A filing's copy of a rule file shows the pictures beside the original, unless it has its own."""
        folder = posixpath.dirname(file)
        steps = folder.split("/")
        if steps[0:3:2] != ["filings", "rulebook"]:
            return [folder]
        within = "/".join(steps[3:])
        return [folder, f"rulebook/{self.code}/{within}", f"rulebook/{within}"]

    def at(self, edition: Edition) -> "RenderContext":
        return replace(self, edition=edition)

    def template(self, name: str, **variables: Any) -> Blocks:
        """Renders the workspace's template of that name, or else the built-in one."""
        return self.renderer.template(name, self, **variables)

    def lines(self, lines: Lines, **variables: Any) -> Blocks:
        """Renders a chapter, a letter or a passage in YAML."""
        return self.renderer.lines(lines, self, **variables)


def current_context() -> RenderContext:
    """For a filter or function: the context of the template that is calling it."""
    return cast(RenderContext, RENDER.get().scope)


def report(message: str) -> None:
    """For a filter or function: logs an error at the line that is calling it, and lets the template go on."""
    RENDER.get().report(message)
