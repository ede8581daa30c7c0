"""Writes blocks as Word's paragraphs and tables.

Word's schema fixes the order of an element's properties, so they are appended here in that order.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import count, groupby
from typing import Any

from docx.opc.constants import RELATIONSHIP_TYPE
from docx.oxml.ns import qn
from docx.shared import Pt

from filingkit.document.grid import column_shares, is_long, placed, rowspans, width_of
from filingkit.document.tree import (
    Block,
    Blocks,
    Cell,
    Division,
    Footnote,
    Image,
    Inline,
    Inlines,
    Mark,
    Paragraph,
    Row,
    Table,
    Text,
    paragraphs,
    text_of,
)
from filingkit.redline.marks import marked_row
from filingkit.writers.attachments import as_picture
from filingkit.writers.word.annotations import Annotations, bookmark_name, end_marks
from filingkit.writers.word.runs import footnote_number_run, picture_run, text_run
from filingkit.writers.word.styles import DEEPEST, INDENT, STYLE_BY_ROLE, style_id
from filingkit.writers.word.xml import TWIPS_PER_POINT, Element, field, text_element, w

_STARTS_A_PAGE = ("exhibit", "chapter", "page")
_CHARACTERS_TO_A_LINE = 90
"""Fewer than on our own pages, since Word breaks a figure that does not fit."""
_TERM_AND_VALUE_SHARES = (0.29, 0.71)
_ALIGNMENTS = {"center": "center", "right": "right", "decimal": "right"}
_TALLEST_PICTURE, _TALLEST_LOGO = Pt(580), Pt(40)


@dataclass(frozen=True)
class _Surroundings:
    """What a paragraph takes from the division, cell or footnote that it stands in."""

    part: Any
    """The part of the file, which keeps its own list of pictures and links."""
    style: str = ""
    align: str = ""
    keep_with_next: bool = False
    in_table: bool = False
    role: str = ""


class BodyWriter:
    """Writes the blocks of one file, and adds their notes to its `footnotes` part. `text_width` is in twips."""

    def __init__(self, footnotes: Any, author: str, text_width: int) -> None:
        self._footnotes = footnotes
        self._text_width = text_width
        self._annotations = Annotations(author)
        self._footnote_numbers = count(1)
        self._breaks_page = False
        """Whether the next paragraph starts a page."""
        self._follows_specification = False

    def write(self, blocks: Blocks, part: Any) -> list[Element]:
        return list(self._blocks(blocks, _Surroundings(part)))

    def _blocks(self, blocks: Sequence[Block], around: _Surroundings) -> Iterator[Element]:
        for block, end_mark in zip(blocks, end_marks(blocks), strict=True):
            if isinstance(block, Paragraph):
                yield self._paragraph(block, end_mark, around)
            elif isinstance(block, Table):
                # A page can only break before a paragraph.
                if self._breaks_page:
                    yield self._spacer(block, around)
                yield self._table(block, around)
                # Word joins two tables that touch.
                yield self._spacer(block, around)
            else:
                yield from self._division(block, around)

    def _spacer(self, table: Table, around: _Surroundings) -> Element:
        spacer = self._paragraph(Paragraph(()), table.mark, replace(around, style="Table Text"))
        spacer.pPr.spacing_after = spacer.pPr.spacing_before = Pt(0)
        return spacer

    def _division(self, division: Division, around: _Surroundings) -> Iterator[Element]:
        role = division.role
        is_specification = role == "specification"
        if role in _STARTS_A_PAGE or (is_specification and self._follows_specification):
            self._breaks_page = True
        self._follows_specification = is_specification
        if role == "not-in-word":
            return
        inside = replace(
            around,
            style=STYLE_BY_ROLE.get(role, around.style),
            keep_with_next=around.keep_with_next or role == "keep",
            role=role,
        )
        yield from self._blocks(division.blocks, inside)
        if role == "cover":
            self._breaks_page = True

    def _paragraph(self, paragraph: Paragraph, end_mark: Mark | None, around: _Surroundings) -> Element:
        properties = self._paragraph_properties(paragraph, end_mark, around)
        self._breaks_page = False
        content = list(self._inlines(_label_and_content(paragraph), around))
        if paragraph.role == "entry":
            content += _page_reference(paragraph)
        if paragraph.mark in (Mark.MOVED_HERE, Mark.MOVED_AWAY):
            content = self._annotations.moved(content, paragraph.mark, text_of(paragraph.content))
        if paragraph.anchor:
            content = self._annotations.bookmarked(content, paragraph.anchor)
        return w("p", properties, *content)

    def _paragraph_properties(self, paragraph: Paragraph, end_mark: Mark | None, around: _Surroundings) -> Element:
        style = _style_of(paragraph, around)
        properties = w("pPr", w("pStyle", val=style_id(style)))
        if around.keep_with_next:
            properties.append(w("keepNext"))
        if self._breaks_page:
            properties.append(w("pageBreakBefore"))
        style_has_indent = style.startswith(("Clause", "toc"))
        if paragraph.depth and not style_has_indent:
            properties.append(_indent(paragraph, around))
        if around.align:
            properties.append(w("jc", val=around.align))
        if end_mark:
            properties.append(w("rPr", self._annotations.revision(end_mark)))
        return properties

    def _inlines(self, inlines: Sequence[Inline], around: _Surroundings) -> Iterator[Element]:
        for (link, mark), alike in groupby(inlines, _link_and_mark):
            runs = [self._run(inline, around) for inline in alike]
            if mark:
                # Word cannot track a link itself, and would leave an empty one behind.
                yield self._annotations.revision(mark, *runs)
            elif link:
                yield _hyperlink(link, runs, around.part)
            else:
                yield from runs

    def _run(self, inline: Inline, around: _Surroundings) -> Element:
        if isinstance(inline, Footnote):
            return self._footnote(inline)
        if isinstance(inline, Image):
            return self._picture(inline, around)
        return text_run(inline)

    def _picture(self, image: Image, around: _Surroundings) -> Element:
        if not image.data:
            return text_run(Text(f"[{image.alt}]", mark=image.mark))
        widest = Pt(self._text_width / TWIPS_PER_POINT)
        tallest = _TALLEST_LOGO if around.role in ("letterhead", "cover") else _TALLEST_PICTURE
        return picture_run(as_picture(image), around.part, widest, tallest, self._annotations.next_id())

    def _footnote(self, note: Footnote) -> Element:
        """Adds the note to the footnotes, and returns its call."""
        number = next(self._footnote_numbers)
        blocks = list(paragraphs(note.blocks)) or [Paragraph(())]
        content = list(self._blocks(blocks, _Surroundings(self._footnotes, "footnote text")))
        # The number and a space follow the first paragraph's properties.
        content[0].insert(1, footnote_number_run(w("footnoteRef")))
        content[0].insert(2, w("r", text_element("t", " ")))
        self._footnotes.element.append(w("footnote", *content, id=number))
        return footnote_number_run(w("footnoteReference", id=number))

    def _table(self, table: Table, around: _Surroundings) -> Element:
        widths = [round(share * self._text_width) for share in _column_shares(table)]
        properties = w(
            "tblPr",
            w("tblStyle", val="RulebookTable"),
            w("tblW", w=sum(widths), type="dxa"),
            w("tblLayout", type="fixed"),
            w("tblLook", firstRow=int(table.rows[0].header)),
        )
        grid = w("tblGrid", *(w("gridCol", w=width) for width in widths))
        element = w("tbl", properties, grid)

        spans = rowspans(table.rows)
        for number, row in enumerate(map(_as_word_tracks_it, table.rows)):
            row_element = w("tr", self._row_properties(row))
            for column, cell in placed(row):
                width = sum(widths[column : column + cell.colspan])
                cell_properties = self._cell_properties(cell, row, width, spans.get((number, column), 0))
                heads_row = bool(table.role) and column == 0
                row_element.append(w("tc", cell_properties, *self._cell_content(cell, row, heads_row, around)))
            element.append(row_element)
        return element

    def _row_properties(self, row: Row) -> Element:
        properties = w("trPr")
        if not is_long(row):
            properties.append(w("cantSplit"))
        if row.header:
            properties.append(w("tblHeader"))
        if row.mark:
            properties.append(self._annotations.revision(row.mark))
        return properties

    def _cell_properties(self, cell: Cell, row: Row, width: int, rowspan: int) -> Element:
        """`rowspan` is 0 for a cell that continues the one above."""
        properties = w("tcPr", w("tcW", w=width, type="dxa"))
        if cell.colspan > 1:
            properties.append(w("gridSpan", val=cell.colspan))
        if rowspan != 1:
            properties.append(w("vMerge", val="restart" if rowspan else "continue"))
        if row.header:
            properties.append(w("shd", val="clear", color="auto", fill="ECEFF3"))
        if cell.mark:
            properties.append(self._annotations.cell_revision(cell.mark))
        return properties

    def _cell_content(self, cell: Cell, row: Row, heads_row: bool, around: _Surroundings) -> Iterator[Element]:
        inside = _Surroundings(
            around.part,
            style="Table Heading" if row.header or heads_row else "Table Text",
            align=_ALIGNMENTS.get(cell.align, ""),
            keep_with_next=row.header,
            in_table=True,
        )
        # Word refuses a cell without a paragraph.
        return self._blocks(cell.blocks or [Paragraph((), mark=row.mark)], inside)


def _style_of(paragraph: Paragraph, around: _Surroundings) -> str:
    if paragraph.level:
        return "Subject" if around.role == "subject" else f"Heading {paragraph.level}"
    if paragraph.role == "entry":
        return "toc 2" if paragraph.depth else "toc 1"
    if style := STYLE_BY_ROLE.get(paragraph.role) or around.style:
        return style
    if paragraph.label and paragraph.depth:
        return f"Clause {min(paragraph.depth, DEEPEST)}"
    return "Body Text"


def _indent(paragraph: Paragraph, around: _Surroundings) -> Element:
    step = INDENT * TWIPS_PER_POINT
    if around.in_table:
        step = step * 2 // 3
    return w("ind", left=step * paragraph.depth, hanging=step if paragraph.label else 0)


def _label_and_content(paragraph: Paragraph) -> Inlines:
    if not paragraph.label:
        return paragraph.content
    is_clause = paragraph.depth and paragraph.role != "entry"
    # The gap is added or struck with its label, unless only some of the label is.
    marks = {run.mark for run in paragraph.label}
    mark = marks.pop() if len(marks) == 1 else None
    gap = Text("\t" if is_clause else " ", mark=mark)
    return (*paragraph.label, gap, *paragraph.content)


def _page_reference(entry: Paragraph) -> list[Element]:
    """Returns a tab, and the number of the page that a line of a contents list links to."""
    first = entry.content[0]
    if not isinstance(first, Text) or not first.link:
        return []
    bookmark = bookmark_name(first.link.removeprefix("#"))
    return [w("r", w("tab")), field(f"PAGEREF {bookmark} \\h")]


def _link_and_mark(inline: Inline) -> tuple[str | None, Mark | None]:
    link = inline.link if isinstance(inline, Text) else None
    return link, inline.mark


def _hyperlink(link: str, runs: list[Element], part: Any) -> Element:
    if link.startswith("#"):
        return w("hyperlink", *runs, anchor=bookmark_name(link.removeprefix("#")))
    hyperlink = w("hyperlink", *runs)
    hyperlink.set(qn("r:id"), part.relate_to(link, RELATIONSHIP_TYPE.HYPERLINK, is_external=True))
    return hyperlink


def _column_shares(table: Table) -> Sequence[float]:
    if table.role and width_of(table.rows) == 2:
        return _TERM_AND_VALUE_SHARES
    return column_shares(table.rows, _CHARACTERS_TO_A_LINE)


def _as_word_tracks_it(row: Row) -> Row:
    """Word cannot track the move of a row, so that becomes a deletion and an insertion."""
    if row.mark is None:
        return row
    return marked_row(row, Mark.INSERTED if row.mark.adds else Mark.DELETED)
