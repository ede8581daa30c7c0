"""Lays out HTML with WeasyPrint, and reads from the result what its documented API does not give."""

import re
import shutil
from collections.abc import Callable, Iterator, Sequence
from functools import cache
from multiprocessing.util import Finalize
from typing import Any
from xml.etree import ElementTree

from filingkit.writers.page_notes import (
    Assignment,
    Bookmark,
    Digits,
    Gap,
    Glyphs,
    Link,
    Number,
    NumberedText,
    PageNote,
    Point,
    Rectangle,
    Side,
)
from filingkit.writers.pango import load_weasyprint

NUMBER_MARKS: dict[Number, str] = {"page": "\u2062", "pages": "\u2063", "target": "\u2064"}
"""Invisible characters. A stylesheet puts one on each side of figures that only stand in for a number."""

_POINTS_PER_PIXEL = 0.75
_NUMBER_BY_MARK = {mark: number for number, mark in NUMBER_MARKS.items()}
_MARKED_NUMBER = re.compile(f"([{''.join(_NUMBER_BY_MARK)}])([0-9]+)\\1")
_DIGITS = "0123456789-"
_WITHOUT_END_TAG = re.compile(r"<((?:br|col|img)\b[^>]*)>")
_SIDES: dict[str, Side] = {"left": "left", "verso": "left", "right": "right", "recto": "right"}


@cache
def pango_version() -> str:
    """Returns the version of Pango, which breaks the lines and comes with the system rather than with us."""
    load_weasyprint()
    from weasyprint.text.ffi import pango

    return str(pango.pango_version())


def remove_fonts_at_exit(configuration: Any) -> None:
    """Sees that the font configuration's temporary folder goes when the process ends.

    WeasyPrint leaves that to `__del__`, which a forked helper never runs, and `atexit` would not run there either.
    """

    def remove() -> None:
        shutil.rmtree(configuration._folder, ignore_errors=True)
        configuration._folder = None

    Finalize(None, remove, exitpriority=0)


def parsed_html(page_around: Callable[[str], str], body: str, fetcher: Any) -> Any:
    """Returns WeasyPrint's HTML object for a `body` that we wrote, in the page that `page_around` makes of a body."""
    weasyprint = load_weasyprint()
    # WeasyPrint's parser is written in Python. Our HTML is all but XML, which is read thirty times as fast.
    try:
        elements = ElementTree.fromstring("<body>" + _WITHOUT_END_TAG.sub(r"<\1/>", body) + "</body>")
    except ElementTree.ParseError:
        # XML allows fewer characters.
        return weasyprint.HTML(string=page_around(body), url_fetcher=fetcher)
    html = weasyprint.HTML(string=page_around(""), url_fetcher=fetcher)
    html.etree_element.find("body").extend(elements)
    return html


class Layout:
    """A document laid out in pages, which are counted from 0."""

    def __init__(self, html: Any, stylesheets: Sequence[Any], fonts: Any, **options: Any) -> None:
        weasyprint = load_weasyprint()
        contexts = []

        # `HTML.render` throws away the layout context, which alone knows of named strings and forced breaks.
        class Document(weasyprint.Document):  # type: ignore[misc, name-defined]
            @classmethod
            def _build_layout_context(cls, *arguments: Any) -> Any:
                contexts.append(super()._build_layout_context(*arguments))
                return contexts[-1]

        self._options = options
        every_option = {**weasyprint.DEFAULT_OPTIONS, **options, "stylesheets": stylesheets}
        self._document = Document._render(html, fonts, None, None, every_option)
        self._context = contexts.pop()
        self._pages = self._document.pages

    def __len__(self) -> int:
        return len(self._pages)

    def pdf(self) -> bytes:
        return bytes(self._document.write_pdf(**self._options))

    def anchor_areas(self, index: int) -> dict[str, Rectangle]:
        """Returns the area of each element on the page that has an id."""
        page = self._pages[index]
        return {name: _rectangle(page, *edges) for name, edges in page.anchors.items()}

    def content_area(self, index: int) -> Rectangle:
        page = self._pages[index]
        box = page._page_box
        left, top = box.content_box_x(), box.content_box_y()
        return _rectangle(page, left, top, left + box.width, top + box.height)

    def side_asked_for(self, index: int) -> Side | None:
        """Returns the side that the break before the page asked for, as `break-before: right` does."""
        _, next_page, *_ = self._context.page_maker[index]
        return _SIDES.get(next_page["break"])

    def is_blank(self, index: int) -> bool:
        """Whether the page was put in only to bring the next to the side that it asked for."""
        return bool(self._pages[index]._page_box.page_type.blank)

    def tags_on(self, index: int) -> set[str]:
        """Returns the names of the elements that have something on the page."""
        boxes = self._pages[index]._page_box.descendants()
        return {box.element.tag for box in boxes if box.element is not None}

    def keep_only_margins(self, index: int) -> None:
        """Takes all but the margin boxes off the page, so that it can be printed over another."""
        box = self._pages[index]._page_box
        box.children = tuple(child for child in box.children if hasattr(child, "at_keyword"))
        box.background = box.canvas_background = None
        for side in ("top", "right", "bottom", "left"):
            # The border becomes padding, so that the page's content area stays where it is.
            padding = getattr(box, f"padding_{side}") + getattr(box, f"border_{side}_width")
            setattr(box, f"padding_{side}", padding)
            setattr(box, f"border_{side}_width", 0)

    def for_binding(self, indexes: Sequence[int]) -> tuple[list[PageNote], bytes]:
        """Returns notes on those pages, and a PDF of them without their links, bookmarks and numbered text."""
        notes: list[PageNote] = []
        bare_pages = [_BarePage(self, index, notes) for index in indexes]
        self._written = self._document.copy(bare_pages)
        return notes, bytes(self._written.write_pdf(**self._options))

    def _paint(self, index: int, stream: Any, scale: float) -> PageNote:
        page = self._pages[index]
        numbered = []
        for box in page._page_box.descendants(placeholders=True):
            if _MARKED_NUMBER.search(getattr(box, "text", "")):
                numbered.append(_taken_off(page, box, stream, self._written.fonts))
        page.paint(stream, scale)

        style = page._page_box.style
        restarts = [value for name, value in (*style["counter_reset"], *style["counter_set"]) if name == "page"]
        return PageNote(
            name=page._page_box.page_type.name,
            area=self.content_area(index),
            side=self.side_asked_for(index),
            restarts_at=restarts[-1] if restarts else None,
            step=sum(value for name, value in style["counter_increment"] if name == "page"),
            strings=self._assignments(index),
            anchors={name: _point(page, left, top) for name, (left, top, _, _) in page.anchors.items()},
            links=tuple(_links(page)),
            bookmarks=tuple(_bookmarks(page)),
            numbered=tuple(numbered),
        )

    def _assignments(self, index: int) -> dict[str, Assignment]:
        context, page_box = self._context, self._pages[index]._page_box
        context.current_page = index + 1
        assignments = {}
        for name, by_page in context.string_set.items():
            if values := by_page.get(index + 1):
                # With no earlier page to fall back on, "start" finds only what is assigned at the top of this one.
                this_page_alone = {name: {index + 1: values}}
                at_top = context.get_string_or_element_for(this_page_alone, page_box, name, "start")
                assignments[name] = Assignment(values[0], values[-1], bool(at_top))
        return assignments


class _BarePage:
    """Stands in for a page while the PDF is written: it has no links or bookmarks, and is noted as it is painted."""

    def __init__(self, layout: Layout, index: int, notes: list[PageNote]) -> None:
        self._layout, self._index, self._notes = layout, index, notes
        page = layout._pages[index]
        self.width, self.height, self.bleed = page.width, page.height, page.bleed
        self.links: list[Any] = []
        self.bookmarks: list[Any] = []
        self.anchors: dict[str, Any] = {}
        self.forms: dict[Any, Any] = {}

    def paint(self, stream: Any, scale: float) -> None:
        self._notes.append(self._layout._paint(self._index, stream, scale))


def _point(page: Any, x: float, y: float) -> Point:
    """CSS counts pixels down from the top, and PDF points up from the foot."""
    return round(_POINTS_PER_PIXEL * x, 4), round(_POINTS_PER_PIXEL * (page.height - y), 4)


def _rectangle(page: Any, left: float, top: float, right: float, bottom: float) -> Rectangle:
    return *_point(page, left, bottom), *_point(page, right, top)


def _links(page: Any) -> Iterator[Link]:
    # The documentation gives a link's area as a corner and a size. It is two corners.
    last = None
    for kind, target, edges, _ in page.links:
        link = Link(target, kind == "internal", _rectangle(page, *edges))
        # WeasyPrint makes a link of each box inside a link, too.
        if last is None or not _covers(last, link):
            last = link
            yield link


def _covers(outer: Link, inner: Link) -> bool:
    left, foot, right, top = outer.area
    inner_left, inner_foot, inner_right, inner_top = inner.area
    is_on_same_line = foot < (inner_foot + inner_top) / 2 < top
    return outer.target == inner.target and is_on_same_line and left <= inner_left and inner_right <= right


def _bookmarks(page: Any) -> Iterator[Bookmark]:
    for level, label, (x, y), state in page.bookmarks:
        yield Bookmark(level, label, _point(page, x, y), state == "closed")


def _taken_off(page: Any, box: Any, stream: Any, fonts: dict[Any, Any]) -> NumberedText:
    """Empties a text box that has marked figures, and returns what is needed to print it with the true ones."""
    text = box.text
    digits = _digits(box, stream, fonts)
    pieces: list[Glyphs | Gap] = []
    position = 0
    for match in _MARKED_NUMBER.finditer(text):
        pieces += _glyphs(text[position : match.start()], box, stream)
        pieces.append(Gap(_NUMBER_BY_MARK[match[1]], width=sum(digits.widths[digit] for digit in match[2])))
        position = match.end()
    pieces += _glyphs(text[position:], box, stream)
    box.text = ""

    # A color that lets the paper through is printed as it would look on white.
    color = box.style["color"]
    red, green, blue = (round(1 - color.alpha * (1 - (share or 0)), 4) for share in color.to("srgb").coordinates)
    address = box.element.get("href", "") if box.element is not None else ""
    start = _point(page, box.position_x, box.position_y + box.baseline)
    return NumberedText(start, (red, green, blue), tuple(pieces), digits, address.removeprefix("#"))


def _glyphs(text: str, box: Any, stream: Any) -> list[Glyphs]:
    """Returns `text` as it would be drawn in the box. The PDF's fonts gain its glyphs, but nothing is drawn."""
    from weasyprint.draw.text import draw_text

    if not text:
        return []
    scratch = stream.clone()
    box.pango_layout.text = text
    draw_text(scratch, box, offset_x=0, text_overflow="clip", block_ellipsis="none")
    runs = []
    font, size = "", 0.0
    for operation in map(bytes.decode, scratch.stream):
        if operation.endswith(" Tf"):
            name, pixels, _ = operation.split()
            font, size = name.removeprefix("/"), float(pixels) * _POINTS_PER_PIXEL
        elif operation.endswith("] TJ"):
            runs.append(Glyphs(font, size, operation.removeprefix("[").removesuffix("] TJ")))
    return runs


def _digits(box: Any, stream: Any, fonts: dict[Any, Any]) -> Digits:
    run = _glyphs(_DIGITS, box, stream)[0]
    codes = re.findall("[0-9a-f]{4}", "".join(re.findall("<([0-9a-f]*)>", run.shown)))
    thousandths: dict[int, int] = {}
    for font in fonts.values():
        if font.hash == run.font:
            thousandths |= font.widths
    by_digit = dict(zip(_DIGITS, codes, strict=False))
    widths = {digit: round(thousandths[int(code, 16)] * run.size / 1000, 4) for digit, code in by_digit.items()}
    return Digits(run.font, run.size, by_digit, widths)
