"""HTML into PDF, with WeasyPrint."""

import contextlib
import json
import logging
import re
from collections.abc import Iterator
from functools import cache, lru_cache
from typing import Any

from filingkit.document.tree import Document, Image, paragraphs
from filingkit.findings import Log, Place
from filingkit.writers.attachments import Frame, Rectangle, with_attachments
from filingkit.writers.fonts import FACES, font_bytes, font_rules
from filingkit.writers.page import page_of
from filingkit.writers.pango import load_weasyprint
from filingkit.writers.plates import ANCHOR, Plates, print_plates

_FONT_SCHEME = "filingkit-font:"
_POINTS = 0.75
"""To a CSS pixel."""
# Rules that only a browser needs.
_SCREEN_ONLY = ("Invalid media type", "Expected a media type", "unknown property")


def pdf_of(document: Document, log: Log, place: Place) -> bytes:
    """For a part, a line of JSON about its pages comes first, from which the whole gets its links and bookmarks."""
    style, variant = document.stylesheet, document.pdf_variant
    complaints = _stylesheet(style)[1]
    with _complaints() as more:
        plates = Plates(document)
        galley = [_plate(html, style) for html in plates.galley()]
        frames = [frame for _, frame in galley if frame]
        laid_out = _laid_out(plates.pages(frames) if galley else page_of(document, paged=True), style, variant)
        about = json.dumps([_taken_from(page) for page in laid_out.pages]).encode() + b"\n" if document.is_part else b""
        finisher = (lambda _, made: print_plates(made, frames)) if galley else None
        whole = laid_out.copy([*laid_out.pages, *(page for page, _ in galley)])
        pdf: bytes = whole.write_pdf(finisher=finisher, **_options(variant))
    if attached := attached_pages(document):
        pdf = with_attachments(pdf, list(zip(attached, _frames(laid_out), strict=True)))
    for complaint in complaints + more:
        message = complaint.getMessage()
        if complaint.levelno >= logging.ERROR or ".notdef" in message or "cannot be loaded" in message:
            log.error("pdf", f"the PDF would be incomplete: {message}", place)
        elif not any(harmless in message for harmless in _SCREEN_ONLY):
            log.warning("pdf", f"the stylesheet has something that the PDF cannot use: {message}", place)
    return about + pdf


def _options(variant: str) -> dict[str, Any]:
    return {"pdf_variant": variant or None, "pdf_tags": variant in ("pdf/a-3a", "pdf/ua-1")}


def _laid_out(html: str, stylesheet: str, variant: str = "") -> Any:
    fetcher, fonts, faces = font_setup()
    page = load_weasyprint().HTML(string=html, url_fetcher=fetcher)
    return page.render(stylesheets=[faces, _stylesheet(stylesheet)[0]], font_config=fonts, **_options(variant))


@lru_cache(maxsize=24)
def _plate(html: str, stylesheet: str) -> tuple[Any, Rectangle | None]:
    """Its page, and where its rows lie on that. The next part of the chapter will mostly want it too."""
    [page] = _laid_out(html, stylesheet).pages
    return page, _on_paper(page, *page.anchors.pop(ANCHOR)) if ANCHOR in page.anchors else None


def attached_pages(document: Document) -> list[Image]:
    runs = (run for paragraph in paragraphs(document.blocks, generated=False) for run in paragraph.content)
    return [run for run in runs if isinstance(run, Image) and run.page is not None]


@cache
def pango_version() -> str:
    """It breaks the lines, and comes with the system rather than with us."""
    load_weasyprint()
    from weasyprint.text.ffi import pango

    return str(pango.pango_version())


def _on_paper(page: Any, left: float, top: float, right: float, bottom: float) -> Rectangle:
    """CSS counts pixels down from the top, and PDF points up from the foot."""
    x0, y0, x1, y1 = (round(_POINTS * each, 4) for each in (left, page.height - bottom, right, page.height - top))
    return x0, y0, x1, y1


def _taken_from(page: Any) -> dict[str, Any]:
    internal = [link for link in page.links if link[0] == "internal"]
    about = {
        "anchors": [(name, *_on_paper(page, *box)[::3]) for name, box in page.anchors.items()],
        "links": [
            (to, box.element.get("class") == "folio", *_on_paper(page, *edges)) for _, to, edges, box in internal
        ],
        "bookmarks": [(level, label, *_on_paper(page, x, y, x, y)[:2]) for level, label, (x, y), _ in page.bookmarks],
    }
    page.links, page.anchors, page.bookmarks = [link for link in page.links if link[0] != "internal"], {}, []
    return about


def _frames(laid_out: Any) -> Iterator[Frame]:
    """The room left for each attached page."""
    for number, page in enumerate(laid_out.pages):
        yield from (
            (number, _on_paper(page, *box)) for name, box in page.anchors.items() if re.fullmatch(r"attached-\d+", name)
        )


@cache
def font_setup() -> tuple[Any, Any, Any]:
    """A fetcher that reaches only our fonts and data: addresses; the fonts' configuration; and their stylesheet."""
    weasyprint = load_weasyprint()
    from weasyprint.text.fonts import FontConfiguration
    from weasyprint.urls import URLFetcher, URLFetcherResponse

    fonts = {_FONT_SCHEME + face.file: face for face in FACES}

    class Fetcher(URLFetcher):  # type: ignore[misc]
        def fetch(self, url: str, headers: Any = None) -> Any:
            return URLFetcherResponse(url, font_bytes(fonts[url])) if url in fonts else super().fetch(url, headers)

    fetcher, configuration = Fetcher(allowed_protocols=["data"]), FontConfiguration()
    rules = font_rules(FACES, lambda face: _FONT_SCHEME + face.file)
    return fetcher, configuration, weasyprint.CSS(string=rules, url_fetcher=fetcher, font_config=configuration)


@lru_cache(maxsize=4)
def _stylesheet(text: str) -> tuple[Any, list[logging.LogRecord]]:
    fetcher, fonts, _ = font_setup()
    with _complaints() as complaints:
        return load_weasyprint().CSS(string=text, url_fetcher=fetcher, font_config=fonts), complaints


@contextlib.contextmanager
def _complaints() -> Iterator[list[logging.LogRecord]]:
    """WeasyPrint only logs a missing picture or glyph, and carries on."""
    records: list[logging.LogRecord] = []

    class Keep(logging.Handler):
        def emit(self, record: logging.LogRecord) -> None:
            records.append(record)

    logger, handler = logging.getLogger("weasyprint"), Keep(logging.WARNING)
    logger.addHandler(handler)
    try:
        yield records
    finally:
        logger.removeHandler(handler)
