"""Lays out the margins of a document in parts: its running heads, logos and page numbers.

Parts are laid out with empty margins, since what those show depends on the parts before. Most pages have the same
margins but for their figures, so each distinct set is laid out once, with gaps for the numbers.
"""

from collections.abc import Sequence
from dataclasses import dataclass

from filingkit.document.tree import Document
from filingkit.findings import Log, Place
from filingkit.writers.html import FILLER_TAG, tag
from filingkit.writers.page import css_string
from filingkit.writers.page_notes import PartNotes, Rectangle, Side, packed
from filingkit.writers.stylesheets import PAGE_COUNT, for_parts, page_style
from filingkit.writers.typesetting import EMPTY_MARGINS, laid_out, reporting
from filingkit.writers.weasyprint_internals.layout import Layout


@dataclass(frozen=True)
class Margins:
    """All that decides what the margins of a page show."""

    page_name: str
    side: Side
    is_first: bool = False
    is_blank: bool = False
    number: int = 1
    """The page's number, or one with as many figures. So too for `count`."""
    count: int = 1
    strings: tuple[tuple[str, str], ...] = ()
    """Each name and value."""


def laid_out_margins(wanted: Sequence[Margins], settings: Document, place: Place) -> bytes:
    """Returns a laid-out part with a page for each of `wanted`, of which only the first can be the first page.

    Raises InputError if a character or picture would be missing.
    """
    log = Log()
    with reporting(for_parts(settings.stylesheet), log, place):
        layout, indexes = _layout_of(wanted, settings)
        for margins, index in zip(wanted, indexes, strict=True):
            if not margins.is_blank:
                layout.keep_only_margins(index)
        notes, pdf = layout.for_binding(indexes)
    log.refuse_errors()
    return packed(PartNotes(tuple(notes)), pdf)


def sides_have_equal_room(settings: Document) -> bool:
    """Whether the text of a left page would fill a right one in the same way, once moved."""
    style = page_style(settings.stylesheet)
    if not style.moves_text_by_side:
        return True
    names = sorted(style.page_names)
    wanted = [Margins(name, "left") for name in names] + [Margins(name, "right") for name in names]
    layout, indexes = _layout_of(wanted, settings)
    sizes = [_size(layout.content_area(index)) for index in indexes]
    return sizes[: len(names)] == sizes[len(names) :]


def _size(area: Rectangle) -> tuple[float, float]:
    left, foot, right, top = area
    return round(right - left, 2), round(top - foot, 2)


def _layout_of(wanted: Sequence[Margins], settings: Document) -> tuple[Layout, list[int]]:
    """Lays out empty pages, and says which of them has each of `wanted`. Fillers bring each to its side."""
    pages: list[str] = []
    rules = [f"@page {FILLER_TAG} {{ {EMPTY_MARGINS} }}"]
    indexes = []
    for margins in wanted:
        other_side = "left" if margins.side == "right" else "right"
        # A blank page comes only between two pages on the other side.
        start_side = other_side if margins.is_blank else margins.side
        while not margins.is_first and (not pages or _side_of(len(pages)) != start_side):
            pages.append(_empty_page(FILLER_TAG))
        if margins.is_blank:
            pages.append(_empty_page(FILLER_TAG, margins.strings))
            indexes.append(len(pages))
            pages += ["", _empty_page(FILLER_TAG, break_before=other_side)]
        else:
            indexes.append(len(pages))
            pages.append(_empty_page(margins.page_name, margins.strings))
        rules.append(_counter_rule(margins, indexes[-1]))
    return laid_out(settings, "".join(pages), [for_parts(settings.stylesheet), "\n".join(rules)]), indexes


def _side_of(index: int) -> Side:
    return "left" if index % 2 else "right"


def _empty_page(name: str, strings: Sequence[tuple[str, str]] = (), break_before: str = "page") -> str:
    assignments = ", ".join(f"{string} {css_string(value)}" for string, value in strings)
    style = f"display: block; page: {name or 'auto'}; break-before: {break_before}; string-set: {assignments or 'none'}"
    return tag(FILLER_TAG, "", style=style)


def _counter_rule(margins: Margins, index: int) -> str:
    return f"""@page :nth({index + 1}) {{
      counter-reset: page {margins.number} {PAGE_COUNT} {margins.count} !important;
      counter-set: none !important;
      counter-increment: none !important;
    }}"""
