"""The document tree that readers give and writers take, with ways to walk it and to get its text.

Blocks lie in reading order. A clause's nesting is its `depth` and a section's extent follows from heading levels, as in
Word, so that a clause can be split, joined or re-nested without rebuilding what surrounds it.
"""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field, replace
from enum import Enum
from typing import Any, TypeVar, cast

from filingkit.findings import Place

T = TypeVar("T")
R = TypeVar("R", "Row", "Table")


class Mark(Enum):
    """What a redline says has happened to a part of a document."""

    INSERTED = "inserted"
    DELETED = "deleted"
    MOVED_HERE = "moved here"
    MOVED_AWAY = "moved away"

    @property
    def adds(self) -> bool:
        """Whether what it marks is in the new text, rather than the old."""
        return self in (Mark.INSERTED, Mark.MOVED_HERE)


@dataclass(frozen=True, slots=True)
class Text:
    """A run of text in one style. "\\n" is a line break."""

    text: str
    styles: frozenset[str] = frozenset()
    """Of: bold, italic, code, superscript, subscript."""
    link: str | None = None
    mark: Mark | None = None


@dataclass(frozen=True, slots=True)
class Footnote:
    """A note, at the point in a paragraph where it is called."""

    blocks: "Blocks"
    mark: Mark | None = None


@dataclass(frozen=True, slots=True)
class Image:
    """A picture, or one page of an attached PDF."""

    data: bytes = field(repr=False)
    media_type: str
    alt: str = ""
    mark: Mark | None = None
    page: int | None = None
    """Set where `data` is an attached PDF: which of its pages this is, from 0."""


Inline = Text | Footnote | Image
Inlines = tuple[Inline, ...]


@dataclass(frozen=True, slots=True)
class Quote:
    """A value that a template printed, and the term that it came from."""

    contract: str
    """With its exchange: XMPL:GLD."""
    term: str
    """As in YAML: "tick", "levels.ncr"."""
    text: str


@dataclass(frozen=True, slots=True)
class Origin:
    """The lines that a paragraph was made from, and the values that were quoted into it."""

    file: str
    first_line: int
    last_line: int
    built_in: bool = False
    """Whether `file` names one of filingkit's own templates, rather than a file of the workspace."""
    quotes: tuple[Quote, ...] = ()


@dataclass(frozen=True, slots=True)
class Paragraph:
    """A paragraph, a clause (with a `label`) or a heading (with a `level`, and its rule number as `label`).

    `mark` belongs to the break that starts the paragraph. Where that break is taken away, what is left of the paragraph
    runs on from the one before: that is how a redline shows a clause split in two, or two joined.
    """

    content: Inlines
    label: Inlines = ()
    depth: int = 0
    level: int = 0
    role: str = ""
    anchor: str = ""
    mark: Mark | None = None
    place: Place | None = field(default=None, compare=False, repr=False)
    """Where to report a mistake in it: always a line that the user can edit."""
    origin: Origin | None = field(default=None, compare=False, repr=False)


@dataclass(frozen=True, slots=True)
class Cell:
    blocks: "Blocks"
    colspan: int = 1
    continues: bool = False
    """Whether it is merged into the cell above."""
    align: str = ""
    mark: Mark | None = None
    """Set where a column is added or removed."""


@dataclass(frozen=True, slots=True)
class Row:
    cells: tuple[Cell, ...]
    header: bool = False
    keys: tuple[str, ...] = ()
    """What the row is about, such as the symbols that share it. A redline pairs rows that have a key in common."""
    mark: Mark | None = None
    place: Place | None = field(default=None, compare=False, repr=False)
    known: dict[str, Any] = field(default_factory=dict, init=False, compare=False, repr=False)
    """What has been worked out about it. One row stands in the specifications of a whole family."""


@dataclass(frozen=True, slots=True)
class Table:
    rows: tuple[Row, ...]
    role: str = ""
    mark: Mark | None = None
    generated: Place | None = field(default=None, compare=False, repr=False)
    """For a specification that holds only a contract's own terms, in plain text: where the contract is defined."""
    known: dict[str, Any] = field(default_factory=dict, init=False, compare=False, repr=False)
    """What has been worked out about it. One specification stands in many documents, and in each edition."""


@dataclass(frozen=True, slots=True)
class Division:
    """Blocks that are set in a certain way: a signature, an exhibit, a quotation."""

    role: str
    blocks: "Blocks"
    title: str = ""
    mark: Mark | None = None


Block = Paragraph | Table | Division
Blocks = tuple[Block, ...]


@dataclass(frozen=True)
class Document:
    """Blocks, with all that a writer needs to set them on pages."""

    title: str
    blocks: Blocks
    kind: str = "document"
    author: str = ""
    header: str = ""
    notices: tuple[str, ...] = ()
    """Said at the head of every page: that it is a draft, or confidential."""
    footer: str = ""
    paper: str = "letter"
    language: str = "en-US"
    color: str = "#1f3a5f"
    bracket_deletions: bool = False
    stylesheet: str = field(default="", repr=False)
    pdf_variant: str = ""
    is_part: bool = False
    """Of a longer document, which will number its pages."""
    continues: bool = False
    footnotes_before: int = 0


def plain(text: str, role: str = "", origin: Origin | None = None) -> Paragraph:
    """Makes a paragraph of unstyled text."""
    return Paragraph((Text(text),) if text else (), role=role, origin=origin)


def text_of(inlines: Iterable[Inline]) -> str:
    """Gives the text of runs, without their footnotes and pictures."""
    return "".join(inline.text for inline in inlines if isinstance(inline, Text))


def line_of(paragraph: Paragraph) -> str:
    """Gives a paragraph's label and text."""
    return f"{text_of(paragraph.label)} {text_of(paragraph.content)}".strip()


def joined(inlines: Iterable[Inline]) -> Inlines:
    """Makes neighbouring runs of one style into one, and drops empty runs."""
    runs: list[Inline] = []
    for run in inlines:
        last = runs[-1] if runs else None
        if not isinstance(run, Text):
            runs.append(run)
        elif isinstance(last, Text) and (last.styles, last.link, last.mark) == (run.styles, run.link, run.mark):
            runs[-1] = Text(last.text + run.text, last.styles, last.link, last.mark)
        elif run.text:
            runs.append(run)
    return tuple(runs)


def paragraphs(blocks: Iterable[Block], footnotes: bool = True, generated: bool = True) -> Iterator[Paragraph]:
    """Yields every paragraph, in reading order; a footnote's follow the paragraph that calls it.

    The switches leave out those of footnotes, and those of generated tables.
    """
    for block in blocks:
        if isinstance(block, Paragraph):
            yield block
            if not footnotes:
                continue
            for inline in block.content:
                if isinstance(inline, Footnote):
                    yield from paragraphs(inline.blocks)
        elif isinstance(block, Division):
            yield from paragraphs(block.blocks, footnotes, generated)
        elif generated or not block.generated:
            in_cells = (inner for row in block.rows for cell in row.cells for inner in cell.blocks)
            yield from paragraphs(in_cells, footnotes)


def known_of(node: R, name: str, work_out: Callable[[R], T]) -> T:
    """Works something out about a row or a table once, and keeps it there under `name`."""
    if name not in node.known:
        node.known[name] = work_out(node)
    return cast(T, node.known[name])


def flattened(blocks: Iterable[Block]) -> Iterator[Paragraph | Table]:
    """Yields paragraphs and tables, taken out of any divisions."""
    for block in blocks:
        if isinstance(block, Division):
            yield from flattened(block.blocks)
        else:
            yield block


def wording(blocks: Iterable[Block]) -> str:
    """Gives all the words of some blocks on one line, labels and footnotes too."""
    return " ".join(" ".join(map(line_of, paragraphs(blocks))).split())


def row_wording(row: Row) -> str:
    return known_of(row, "wording", lambda _: wording(block for cell in row.cells for block in cell.blocks))


def table_wording(table: Table) -> str:
    return known_of(table, "wording", lambda _: " ".join(filter(None, map(row_wording, table.rows))))


def map_paragraphs(blocks: Blocks, change: Callable[[Paragraph], Paragraph]) -> Blocks:
    """Gives the blocks with `change` applied to every paragraph, those in cells and footnotes too.

    It passes over a generated table, which has no heading, anchor or mark, unless that cites a rule.
    """

    def in_block(block: Block) -> Block:
        if isinstance(block, Table):
            return in_table(block)
        if isinstance(block, Division):
            return replace(block, blocks=map_paragraphs(block.blocks, change))
        if any(isinstance(inline, Footnote) for inline in block.content):
            block = replace(block, content=tuple(map(in_inline, block.content)))
        return change(block)

    def in_table(table: Table) -> Table:
        if table.generated and "Rule" not in table_wording(table):
            return table
        rows = [replace(row, cells=tuple(map(in_cell, row.cells))) for row in table.rows]
        return replace(table, generated=None, rows=tuple(rows))

    def in_cell(cell: Cell) -> Cell:
        return replace(cell, blocks=map_paragraphs(cell.blocks, change))

    def in_inline(inline: Inline) -> Inline:
        if isinstance(inline, Footnote):
            return replace(inline, blocks=map_paragraphs(inline.blocks, change))
        return inline

    return tuple(map(in_block, blocks))
