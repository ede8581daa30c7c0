"""Writes blocks as HTML, for a browser or for the layout of pages."""

import base64
import re
from collections.abc import Iterable, Sequence
from html import escape
from itertools import groupby

from filingkit.document.grid import column_shares, is_long, placed, rowspans, width_of
from filingkit.document.tree import (
    Block,
    Cell,
    Division,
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

FILLER = "_filler"
"""The role of a division that is an empty page to itself. No author can type it."""
FILLER_TAG = "filingkit-filler"
"""An element that no stylesheet knows of."""

_STYLE_TAGS = {"bold": "strong", "italic": "em", "code": "code", "superscript": "sup", "subscript": "sub"}
_COLUMNS_OF_A_WIDE_TABLE = 7
_ENDS_WITH_ITS_NOTES = ("letter", "exhibit", "chapter")
_SHOWN_WHEN_EMPTY = ("divider", "page")


def tag(name: str, inner: str, *classes: object, **attributes: object) -> str:
    """Returns an element around the HTML `inner`. Classes and attributes that are empty or false are left out.

    >>> tag("p", "Text", "note", False, data_title="A & B", id="")
    '<p class="note" data-title="A &amp; B">Text</p>'
    """
    stated = {"class": " ".join(map(str, filter(None, classes))), **attributes}
    opening = name
    for attribute, value in stated.items():
        if value:
            opening += f' {attribute.replace("_", "-")}="{escape(str(value))}"'
    return f"<{opening}>{inner}</{name}>"


class HtmlWriter:
    """Writes one document. A subclass may override `paragraph`, `label` and `inline`.

    With `paged`, a footnote stays at its call, for the layout engine to float. Otherwise notes are gathered at the end
    of their letter, exhibit or chapter.
    """

    def __init__(self, paged: bool = False, bracket_deletions: bool = False, footnotes_before: int = 0) -> None:
        self.paged = paged
        self.bracket_deletions = bracket_deletions
        self._footnotes_before = footnotes_before
        self._footnote_count = footnotes_before
        self._notes: list[str] = []
        self._attached_count = 0

    def body(self, blocks: Iterable[Block]) -> str:
        """Returns the blocks, and then any notes that they call."""
        return self._blocks(blocks) + self._gathered_notes()

    def paragraph(self, paragraph: Paragraph) -> str:
        label = self.label(paragraph)
        content = self._inlines(paragraph.content)
        if paragraph.level:
            number = f"{tag('span', label, 'number')} " if label else ""
            return tag(f"h{paragraph.level}", number + content, id=paragraph.anchor, data_title=_title(paragraph))

        is_entry = paragraph.role == "entry"
        classes = [paragraph.role]
        if label:
            content = f"{tag('span', label, 'label')} {content}"
            classes.append("numbered" if is_entry else "clause")
        if paragraph.depth:
            classes.append(f"depth-{paragraph.depth}")
        if line_of(paragraph).endswith(":"):
            classes.append("lead-in")
        if self.paged and is_entry and isinstance(paragraph.content[0], Text):
            # The stylesheet fills it with the number of the page that it links to.
            content = tag("a", "", "folio", href=paragraph.content[0].link) + content
        return tag("p", content, *classes, id=paragraph.anchor)

    def label(self, paragraph: Paragraph) -> str:
        return self._inlines(paragraph.label)

    def inline(self, inline: Inline) -> str:
        if isinstance(inline, Footnote):
            return self._footnote(inline)
        if isinstance(inline, Image):
            return self._image(inline)
        return _text(inline)

    def _blocks(self, blocks: Iterable[Block]) -> str:
        return "\n".join(filter(None, map(self._block, blocks)))

    def _block(self, block: Block) -> str:
        if isinstance(block, Paragraph):
            return self.paragraph(block)
        if isinstance(block, Table):
            return self._table(block)
        return self._division(block)

    def _division(self, division: Division) -> str:
        role = division.role
        if role == "only-in-word":
            return ""
        if role == FILLER:
            return tag(FILLER_TAG, "", style="display: block; height: 1px; break-before: page; break-after: page")
        if role == "chapter" and self.paged:
            self._footnote_count = self._footnotes_before
        if role in _ENDS_WITH_ITS_NOTES:
            name, inner = "section", self.body(division.blocks)
        else:
            name, inner = "div", self._blocks(division.blocks)
        if not inner and role not in _SHOWN_WHEN_EMPTY:
            return ""
        return tag(name, f"\n{inner}\n", role, data_title=division.title)

    def _inlines(self, inlines: Iterable[Inline]) -> str:
        return "".join(self._marked(run, mark) for mark, run in groupby(inlines, lambda inline: inline.mark))

    def _marked(self, inlines: Iterable[Inline], mark: Mark | None) -> str:
        inner = "".join(map(self.inline, inlines))
        if mark is None:
            return inner
        if self.bracket_deletions and not mark.adds:
            # The brackets go inside any spaces at the ends.
            inner = re.sub(r"(?s)^( *)(.*?)( *)$", r"\1[\2]\3", inner)
        is_move = mark in (Mark.MOVED_HERE, Mark.MOVED_AWAY)
        return tag("ins" if mark.adds else "del", inner, is_move and "moved")

    def _image(self, image: Image) -> str:
        if self.paged and image.page is not None:
            # Only room is left. The attached page is laid onto the PDF afterwards.
            self._attached_count += 1
            return tag("span", "", "attached", id=f"attached-{self._attached_count}")
        picture = as_picture(image)
        if not picture.data:
            return escape(f"[{picture.alt}]")
        source = f"data:{picture.media_type};base64,{base64.b64encode(picture.data).decode()}"
        return f'<img src="{source}" alt="{escape(picture.alt)}">'

    def _footnote(self, note: Footnote) -> str:
        lines = [
            tag("span", f"{self._inlines(paragraph.label)} {self._inlines(paragraph.content)}".strip())
            for paragraph in paragraphs(note.blocks)
        ]
        self._footnote_count += 1
        number = self._footnote_count
        if self.paged:
            change = note.mark and ("added" if note.mark.adds else "removed")
            return tag("span", " ".join(lines), "footnote", change, data_number=number)
        link_back = tag("a", f"{number}.", href=f"#call-{number}")
        self._notes.append(tag("p", f"{link_back} {' <br>'.join(lines)}", id=f"note-{number}"))
        return tag("sup", tag("a", str(number), href=f"#note-{number}", id=f"call-{number}"))

    def _gathered_notes(self) -> str:
        notes, self._notes = self._notes, []
        if not notes:
            return ""
        return "\n" + tag("div", "\n".join(notes), "footnotes")

    def _table(self, table: Table) -> str:
        rows = self._generated_rows(table) if table.generated else self._rows(table)
        heads = header_rows(table.rows)
        groups = []
        if rows[:heads]:
            groups.append(tag("thead", "\n".join(rows[:heads])))
        if rows[heads:]:
            groups.append(tag("tbody", "\n".join(rows[heads:])))
        is_wide = width_of(table.rows) >= _COLUMNS_OF_A_WIDE_TABLE
        html = tag("table", _columns(table) + "\n".join(groups), table.role, is_wide and "wide")
        if self.paged or table.role:
            return html
        return tag("div", html, "scroll", tabindex="0")

    def _generated_rows(self, table: Table) -> list[str]:
        """They are plain text, and look the same wherever they stand, so each is written once."""

        def html_of(row: Row) -> str:
            return HtmlWriter()._rows(Table((row,), "terms"))[0]

        return [known_of(row, "html", html_of) for row in table.rows]

    def _rows(self, table: Table) -> list[str]:
        spans = rowspans(table.rows)
        width = width_of(table.rows)
        most_decimals = _most_decimals(table.rows)
        rows = []
        for number, row in enumerate(table.rows):
            cells = []
            for column, cell in placed(row):
                if (number, column) not in spans:
                    continue
                heads_row = bool(table.role) and column == 0
                scope = "col" if row.header else "row" if heads_row else ""
                padding = "" if row.header else _decimal_padding(cell, most_decimals.get(column, 0))
                cells.append(self._cell(cell, scope, spans[number, column], padding))
            # One cell across the whole table heads the rows below it.
            is_band = len(row.cells) == 1 < width and not row.header and number < len(table.rows) - 1
            rows.append(tag("tr", " ".join(cells), is_long(row) and "long", is_band and "band"))
        return rows

    def _cell(self, cell: Cell, scope: str, rowspan: int, padding: str) -> str:
        """`scope` says what the cell is the heading of, if anything: "col" or "row"."""
        if only := _only_plain_paragraph(cell):
            inner = self._inlines(only.content)
            if padding:
                inner = tag("span", inner, style=f"padding-right: {padding}")
        else:
            inner = self._blocks(cell.blocks)
        return tag(
            "th" if scope else "td",
            inner,
            cell.align,
            cell.colspan > 1 and "spanning",
            colspan=cell.colspan > 1 and cell.colspan,
            rowspan=rowspan > 1 and rowspan,
            scope=scope,
        )


def header_rows(rows: Sequence[Row]) -> int:
    """Counts the header rows with which a table starts."""
    return next((number for number, row in enumerate(rows) if not row.header), len(rows))


def _title(heading: Paragraph) -> str:
    """Returns the heading as plain text for its bookmark: without struck words, unless it is struck as a whole."""
    texts = []
    for inlines in (heading.label, heading.content):
        texts.append(text_of(run for run in inlines if heading.mark or not run.mark or run.mark.adds))
    return " ".join(texts).strip()


def _text(run: Text) -> str:
    html = escape(run.text, quote=False).replace("\n", "<br>\n")
    for style, name in _STYLE_TAGS.items():
        if style in run.styles:
            html = tag(name, html)
    return tag("a", html, href=run.link) if run.link else html


def _columns(table: Table) -> str:
    # The stylesheet has the widths of a table with a role.
    if table.role:
        return tag("colgroup", "<col>" * width_of(table.rows))
    return tag("colgroup", "".join(f'<col style="width: {share:.1%}">' for share in column_shares(table.rows)))


def _only_plain_paragraph(cell: Cell) -> Paragraph | None:
    if len(cell.blocks) != 1:
        return None
    [block] = cell.blocks
    if not isinstance(block, Paragraph) or block.label or block.role or block.level:
        return None
    return block


def _decimals(cell: Cell) -> int:
    """Counts the decimal places of the figure that stands last in the cell."""
    texts = []
    for paragraph in paragraphs(cell.blocks, footnotes=False):
        texts += [run.text for run in paragraph.content if isinstance(run, Text)]
    match = re.search(r"\.(\d+)\D*$", texts[-1]) if texts else None
    return len(match[1]) if match else 0


def _most_decimals(rows: Iterable[Row]) -> dict[int, int]:
    """Returns the most decimal places in each column that is aligned on the point."""
    most: dict[int, int] = {}
    for row in rows:
        for column, cell in placed(row):
            if cell.align == "decimal" and not row.header:
                most[column] = max(most.get(column, 0), _decimals(cell))
    return most


def _decimal_padding(cell: Cell, most_decimals: int) -> str:
    """Returns the room to leave after a figure for the decimals that others in its column have."""
    if cell.align != "decimal":
        return ""
    own = _decimals(cell)
    if own >= most_decimals:
        return ""
    # A whole number lacks the point too, which is half as wide as a digit.
    return f"{most_decimals - own + (0 if own else 0.5)}ch"
