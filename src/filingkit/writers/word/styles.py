"""Defines a Word file's named styles, so that a lawyer can restyle the whole document there."""

from typing import Any

from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_ALIGN_PARAGRAPH, WD_TAB_ALIGNMENT, WD_TAB_LEADER
from docx.shared import Length, Pt, RGBColor

from filingkit.document.tree import Document
from filingkit.writers.word.xml import w

SERIF, SANS = "Times New Roman", "Arial"
INDENT = 28
"""Points, for each level of clause."""
DEEPEST = 8
"""The deepest level of clause that has a style of its own."""

STYLE_BY_ROLE = {
    "name": "Letterhead",
    "address": "Letterhead Address",
    "reference": "Address",
    "addressee": "Address",
    "signature": "Signature",
    "enclosures": "Note",
    "note": "Note",
    "small": "Note",
    "legend": "Legend",
    "omission": "Omission",
    "kicker": "Kicker",
    "title": "Title",
    "quotation": "Quote",
    "slip-sheet": "Quote",
    "preformatted": "Table Text",
}

_KEPT_FROM_BLANK_DOCUMENT = ("Normal", "Default Paragraph Font", "Normal Table", "No List")
_HEADING_SIZES = (15, 12, 11, 10.5, 10.5, 10.5)
_DEEPEST_INDENT = 5
_NOTICE_COLOR = RGBColor(0x7A, 0x12, 0x12)


def style_id(name: str) -> str:
    """Returns the ID by which a paragraph names the style.

    >>> style_id("footnote text"), style_id("toc 1")
    ('FootnoteText', 'TOC1')
    """
    return name.title().replace(" ", "").replace("Toc", "TOC")


def define_styles(word: Any, document: Document, text_width: Length) -> None:
    """Replaces the styles of python-docx's blank document with ours."""
    for style in list(word.styles):
        if style.name not in _KEPT_FROM_BLANK_DOCUMENT:
            style.delete()
    styles = word.styles
    accent = RGBColor.from_string(document.color.lstrip("#").upper())
    _define_text(styles, document.language, accent)
    _define_contents_and_margins(styles, text_width)
    _define_letter(styles, accent)
    _define_asides(styles)
    _define_tables_and_footnotes(styles)


def _define_text(styles: Any, language: str, accent: RGBColor) -> None:
    normal = _define(styles, "Normal", 11)
    normal.paragraph_format.widow_control = True
    normal.element.get_or_add_rPr().append(w("lang", val=language))
    _define(styles, "Body Text", 11)
    for level, size in enumerate(_HEADING_SIZES, 1):
        heading = _define(styles, f"Heading {level}", size, SANS, before=12, after=4, bold=True, color=accent)
        heading.paragraph_format.keep_with_next = True
        heading.element.get_or_add_pPr().append(w("outlineLvl", val=level - 1))
    for depth in range(1, DEEPEST + 1):
        clause = _define(styles, f"Clause {depth}", 11).paragraph_format
        clause.left_indent = Pt(INDENT * min(depth, _DEEPEST_INDENT))
        clause.first_line_indent = Pt(-INDENT)


def _define_contents_and_margins(styles: Any, text_width: Length) -> None:
    for level in (1, 2):
        entry = _define(styles, f"toc {level}", 10, SANS, after=2).paragraph_format
        entry.left_indent = Pt(14 * (level - 1))
        entry.tab_stops.add_tab_stop(text_width, WD_TAB_ALIGNMENT.RIGHT, WD_TAB_LEADER.DOTS)
    for name in ("Header", "Footer"):
        margin = _define(styles, name, 8, SANS, after=0).paragraph_format
        margin.tab_stops.add_tab_stop(text_width, WD_TAB_ALIGNMENT.RIGHT)
    notice = _define(styles, "Notice", 10, SANS, after=2, bold=True, color=_NOTICE_COLOR)
    notice.paragraph_format.alignment = WD_ALIGN_PARAGRAPH.CENTER


def _define_letter(styles: Any, accent: RGBColor) -> None:
    _define(styles, "Title", 22, SANS, bold=True, color=accent)
    _define(styles, "Letterhead", 18, SANS, after=0, bold=True, color=accent)
    address = _define(styles, "Letterhead Address", 9, SANS, after=14)
    line_below = w("pBdr", w("bottom", val="single", sz=10, space=4, color=str(accent)))
    address.element.get_or_add_pPr().insert(0, line_below)
    _define(styles, "Address", 11, after=5)
    subject = _define(styles, "Subject", 11, before=6, after=0, bold=True)
    subject.paragraph_format.keep_with_next = True
    signature = _define(styles, "Signature", 11, after=26)
    signature.paragraph_format.keep_together = True


def _define_asides(styles: Any) -> None:
    kicker = _define(styles, "Kicker", 9, SANS, after=0, bold=True)
    kicker.paragraph_format.keep_with_next = True
    legend = _define(styles, "Legend", 9, SANS)
    legend.paragraph_format.keep_with_next = True
    _define(styles, "Omission", 11, italic=True)
    _define(styles, "Note", 9, before=4, after=4)
    quote = _define(styles, "Quote", 11)
    quote.paragraph_format.left_indent = Pt(INDENT)


def _define_tables_and_footnotes(styles: Any) -> None:
    _define(styles, "Table Text", 9, SANS, before=2, after=2)
    _define(styles, "Table Heading", 9, SANS, before=2, after=2, bold=True)
    _define(styles, "footnote text", 8.5, after=2)
    call = styles.add_style("footnote reference", WD_STYLE_TYPE.CHARACTER, builtin=True)
    call.style_id = "FootnoteReference"
    call.font.superscript = True
    table = styles.add_style("Rulebook Table", WD_STYLE_TYPE.TABLE)
    table.base_style = styles["Normal Table"]
    lines = [w(side, val="single", sz=4, space=0, color="B9BEC6") for side in ("top", "bottom", "insideH")]
    table.element.append(w("tblPr", w("tblBorders", *lines)))


def _define(
    styles: Any,
    name: str,
    size: float,
    face: str = SERIF,
    *,
    before: float = 0,
    after: float = 7,
    color: RGBColor | None = None,
    bold: bool | None = None,
    italic: bool | None = None,
) -> Any:
    """Defines a paragraph style, and returns it. The size and the room before and after are in points."""
    if name == "Normal":
        style = styles["Normal"]
    else:
        style = styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH, builtin=True)
        style.base_style = styles["Normal"]
    style.style_id = style_id(name)
    style.quick_style = True
    font = style.font
    font.name, font.size = face, Pt(size)
    font.color.rgb = color
    font.bold, font.italic = bold, italic
    spacing = style.paragraph_format
    spacing.space_before, spacing.space_after = Pt(before), Pt(after)
    spacing.line_spacing = 1.05
    return style
