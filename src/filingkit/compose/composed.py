"""A composed document, and how it is remembered.

Its path and findings are kept between commands. Its tree is made again only if someone asks for it.
"""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial

from filingkit.compose.context import RenderContext
from filingkit.document.references import resolved
from filingkit.document.tree import Block, Blocks, Division, Document, wording
from filingkit.findings import Finding, Place
from filingkit.workspace.filings import FilingSource
from filingkit.workspace.workspace import Workspace

EXAMPLE = "Example only, built from public or invented facts. This is not the exchange’s document."
_STATUS_NOTICES = {"draft": "DRAFT: not yet filed", "withdrawn": "WITHDRAWN"}


@dataclass(frozen=True)
class Listing:
    """All but the tree."""

    path: str
    """Under the output folder, without a suffix."""
    title: str
    findings: list[Finding]
    place: Place


Made = tuple[Listing, Document]


@dataclass(frozen=True)
class Kept:
    """The files of a document that a sealed record keeps, which are published in place of any that we could make."""

    formats: list[str]
    read: Callable[[str], bytes]
    """Takes a format. Raises InputError."""


@dataclass(frozen=True)
class Composed(Listing):
    unit: str
    """The key of the work that makes it, and perhaps others beside it."""
    workspace: Workspace = field(repr=False)
    tree: Callable[[], Document] = field(repr=False)
    kept: Kept | None = field(default=None, kw_only=True)

    @property
    def document(self) -> Document:
        return self.tree()

    @property
    def sources(self) -> frozenset[str]:
        """The files and contracts that it rests on."""
        return self.workspace.sources_read(self.unit)


def remembered(
    workspace: Workspace, unit: str, make: Callable[[], list[Made]], private: bool = False
) -> list[Composed]:
    """Returns the documents that `make` gives. No word of `private` ones, not even a finding's, goes in the cache."""
    work = workspace.work

    def list_them() -> list[Listing]:
        return [listing for listing, _ in work.remember(unit, make)]

    def tree(index: int) -> Document:
        return work.remember(unit, make)[index][1]

    listings = list_them() if private else work.remember(f"list of {unit}", list_them, list[Listing])
    return [
        Composed(listing.path, listing.title, listing.findings, listing.place, unit, workspace, partial(tree, index))
        for index, listing in enumerate(listings)
    ]


def made(path: str, document: Document, context: RenderContext) -> Made:
    return Listing(path, document.title, context.log.findings(), context.place), document


def in_house_style(
    kind: str, title: str, header: str, blocks: Blocks, context: RenderContext, entry: FilingSource | None = None
) -> Document:
    """Returns a document on the exchange's paper. It is marked if `entry`, which it comes from, is not filed."""
    style = context.exchange.style
    notice = _STATUS_NOTICES.get(entry.filing.status) if entry else None
    footer = [wording(filter(_is_footer, blocks))]
    if context.edition.workspace.settings.example:
        footer.append(EXAMPLE)
    return Document(
        title,
        resolved(tuple(block for block in blocks if not _is_footer(block))),
        kind,
        author=context.exchange.name,
        header=header,
        notices=(notice,) if notice else (),
        footer="\n".join(line for line in footer if line),
        paper=style.paper,
        language=context.language,
        color=style.color,
        bracket_deletions=style.redline == "brackets",
        stylesheet=context.renderer.stylesheet(context),
    )


def _is_footer(block: Block) -> bool:
    return isinstance(block, Division) and block.role == "footer"
