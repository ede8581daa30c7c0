"""Blocks into HTML."""

import base64
import re
from collections.abc import Callable, Iterable
from html import escape
from itertools import groupby

from filingkit.document.grid import column_shares, is_long, placed, rowspans, width_of
from filingkit.document.tree import (
    Block,
    Cell,
    Footnote,
    Image,
    Inline,
    Mark,
    Paragraph,
    Row,
    Table,
    Text,
    known_of,
    line_of,
    paragraphs,
    text_of,
)
from filingkit.writers.attachments import as_picture

_TAGS = {"bold": "strong", "italic": "em", "code": "code", "superscript": "sup", "subscript": "sub"}
_WIDE = 7
_ENDS_ITS_NOTES = ("letter", "exhibit", "chapter")


def tag(name: str, inner: str, *classes: object, **attributes: object) -> str:
    """Classes and attributes that are empty or false are left out."""
    stated = {"class": " ".join(str(each) for each in classes if each), **attributes}
    text = "".join(f' {key.replace("_", "-")}="{escape(str(value))}"' for key, value in stated.items() if value)
    return f"<{name}{text}>{inner}</{name}>"


class HtmlWriter:
    """With `paged`, a footnote stays at its call, for the layout engine to float. Otherwise notes are gathered."""

    def __init__(self, paged: bool = False, bracket_deletions: bool = False, footnotes_before: int = 0) -> None:
        self.paged, self.bracket_deletions = paged, bracket_deletions
        self._notes: list[str] = []
        self._count, self._attached = footnotes_before, 0

    def body(self, blocks: Iterable[Block]) -> str:
        return self._blocks(blocks) + self._gathered_notes()

    def _blocks(self, blocks: Iterable[Block]) -> str:
        return "\n".join(filter(None, map(self._block, blocks)))

    def _block(self, block: Block) -> str:
        if isinstance(block, Paragraph):
            return self._paragraph(block)
        if isinstance(block, Table):
            return self._table(block)
        if block.role == "chapter" and self.paged:
            self._count = 0
        if block.role == "only-in-word":
            return ""
        inner = self.body(block.blocks) if block.role in _ENDS_ITS_NOTES else self._blocks(block.blocks)
        if not inner and block.role not in ("divider", "page"):
            return ""
        return tag(
            "section" if block.role in _ENDS_ITS_NOTES else "div", f"\n{inner}\n", block.role, data_title=block.title
        )

    def _paragraph(self, paragraph: Paragraph) -> str:
        label, content = self._label(paragraph), self._inlines(paragraph.content)
        if paragraph.level:
            number = f"{tag('span', label, 'number')} " if label else ""
            title = " ".join(
                text_of(x for x in part if not x.mark or x.mark.adds or paragraph.mark)
                for part in (paragraph.label, paragraph.content)
            )
            return tag(f"h{paragraph.level}", number + content, id=paragraph.anchor, data_title=title.strip())
        kind = label and ("numbered" if paragraph.role == "entry" else "clause")
        lead_in = line_of(paragraph).endswith(":") and "lead-in"
        inner = f"{tag('span', label, 'label')} {content}" if label else content
        if self.paged and paragraph.role == "entry" and isinstance(first := paragraph.content[0], Text):
            inner = tag("a", "", "folio", href=first.link) + inner
        return tag(
            "p",
            inner,
            paragraph.role,
            kind,
            paragraph.depth and f"depth-{paragraph.depth}",
            lead_in,
            id=paragraph.anchor,
        )

    def _label(self, paragraph: Paragraph) -> str:
        return self._inlines(paragraph.label)

    def _inlines(self, inlines: Iterable[Inline]) -> str:
        return "".join(self._marked(list(run), mark) for mark, run in groupby(inlines, lambda each: each.mark))

    def _marked(self, inlines: list[Inline], mark: Mark | None) -> str:
        inner = "".join(map(self._inline, inlines))
        if mark is None:
            return inner
        if self.bracket_deletions and not mark.adds:
            inner = re.sub(r"(?s)^( *)(.*?)( *)$", r"\1[\2]\3", inner)
        return tag("ins" if mark.adds else "del", inner, mark in (Mark.MOVED_HERE, Mark.MOVED_AWAY) and "moved")

    def _inline(self, inline: Inline) -> str:
        if isinstance(inline, Footnote):
            return self._footnote(inline)
        if isinstance(inline, Image) and inline.page is not None and self.paged:
            self._attached += 1
            return tag("span", "", "attached", id=f"attached-{self._attached}")
        if isinstance(inline, Image):
            inline = as_picture(inline)
            source = f"data:{inline.media_type};base64,{base64.b64encode(inline.data).decode()}"
            return f'<img src="{source}" alt="{escape(inline.alt)}">' if inline.data else escape(f"[{inline.alt}]")
        return _text(inline)

    def _footnote(self, note: Footnote) -> str:
        lines = [
            tag("span", f"{self._inlines(each.label)} {self._inlines(each.content)}".strip())
            for each in paragraphs(note.blocks)
        ]
        self._count += 1
        if self.paged:
            mark = note.mark and ("added" if note.mark.adds else "removed")
            return tag("span", " ".join(lines), "footnote", mark, data_number=self._count)
        back = tag("a", f"{self._count}.", href=f"#call-{self._count}")
        self._notes.append(tag("p", f"{back} {' <br>'.join(lines)}", id=f"note-{self._count}"))
        return tag("sup", tag("a", str(self._count), href=f"#note-{self._count}", id=f"call-{self._count}"))

    def _gathered_notes(self) -> str:
        notes, self._notes = self._notes, []
        return "\n" + tag("div", "\n".join(notes), "footnotes") if notes else ""

    def _table(self, table: Table) -> str:
        width, rows = width_of(table.rows), self._rows(table)
        heads = next((number for number, row in enumerate(table.rows) if not row.header), len(table.rows))
        groups = (
            tag(name, "\n".join(part)) for name, part in (("thead", rows[:heads]), ("tbody", rows[heads:])) if part
        )
        shares = [] if table.role else column_shares(table.rows)
        columns = tag("colgroup", "".join(f'<col style="width: {share:.1%}">' for share in shares) or "<col>" * width)
        html = tag("table", columns + "\n".join(groups), table.role, width >= _WIDE and "wide")
        return html if self.paged or table.role else tag("div", html, "scroll", tabindex="0")

    def _rows(self, table: Table) -> list[str]:
        return generated_rows(table) if table.generated else self._written_rows(table)

    def _written_rows(self, table: Table) -> list[str]:
        spans, width, padding = rowspans(table.rows), width_of(table.rows), _decimal_padding(table.rows)
        rows = []
        for number, row in enumerate(table.rows):
            cells = (
                self._cell(cell, row.header, bool(table.role) and not at, spans[number, at], padding(at, cell))
                for at, cell in placed(row)
                if (number, at) in spans
            )
            band = len(row.cells) == 1 < width and not row.header and number < len(table.rows) - 1
            rows.append(tag("tr", " ".join(cells), is_long(row) and "long", band and "band"))
        return rows

    def _cell(self, cell: Cell, heads_column: bool, heads_row: bool, rowspan: int, padding: str) -> str:
        only = cell.blocks[0] if len(cell.blocks) == 1 else None
        bare = isinstance(only, Paragraph) and not (only.label or only.role or only.level)
        inner = self._inlines(only.content) if isinstance(only, Paragraph) and bare else self._blocks(cell.blocks)
        if padding and not heads_column and bare:
            inner = tag("span", inner, style=f"padding-right: {padding}")
        return tag(
            "th" if heads_column or heads_row else "td",
            inner,
            cell.align,
            cell.colspan > 1 and "spanning",
            colspan=cell.colspan > 1 and cell.colspan,
            rowspan=rowspan > 1 and rowspan,
            scope="col" if heads_column else heads_row and "row",
        )


def generated_rows(table: Table) -> list[str]:
    """They are plain text, and look the same wherever they stand."""

    def html(row: Row) -> str:
        return HtmlWriter()._written_rows(Table((row,), "terms"))[0]

    return [known_of(row, "html", html) for row in table.rows]


def _text(run: Text) -> str:
    html = escape(run.text, quote=False).replace("\n", "<br>\n")
    for style, name in _TAGS.items():
        html = tag(name, html) if style in run.styles else html
    return tag("a", html, href=run.link) if run.link else html


def decimals(cell: Cell) -> int:
    """Of the figure that stands last in the cell."""
    runs = [run for paragraph in paragraphs(cell.blocks, False) for run in paragraph.content if isinstance(run, Text)]
    match = re.search(r"\.(\d+)\D*$", runs[-1].text) if runs else None
    return len(match[1]) if match else 0


def _decimal_padding(rows: Iterable[Row]) -> Callable[[int, Cell], str]:
    """Room after a figure for the decimals that others in its column have, so that the points line up."""
    most: dict[int, int] = {}
    for row in rows:
        for column, cell in placed(row):
            if cell.align == "decimal" and not row.header:
                most[column] = max(most.get(column, 0), decimals(cell))

    def padding(column: int, cell: Cell) -> str:
        missing = most.get(column, 0) - decimals(cell) if cell.align == "decimal" else 0
        return f"{missing + (0 if decimals(cell) else 0.5)}ch" if missing > 0 else ""

    return padding
