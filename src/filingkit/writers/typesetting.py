"""Lays out a document's HTML in pages, with our fonts and nothing from outside, and reports what would be lost."""

import contextlib
import logging
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache, lru_cache, partial
from typing import Any

from filingkit.document.tree import Document
from filingkit.findings import Log, Place
from filingkit.writers.fonts import FACES, font_bytes, font_rules
from filingkit.writers.page import html_page, settings_css
from filingkit.writers.pango import load_weasyprint
from filingkit.writers.weasyprint_internals.layout import Layout, parsed_html, remove_fonts_at_exit

_FONT_SCHEME = "filingkit-font:"
_ABOUT_RULES_FOR_BROWSERS = ("Invalid media type", "Expected a media type", "unknown property")
_ABOUT_SOMETHING_LOST = (".notdef", "cannot be loaded")
_TAGGED_VARIANTS = ("pdf/a-3a", "pdf/ua-1")
_MARGIN_BOXES = (
    "top-left-corner", "top-left", "top-center", "top-right", "top-right-corner",
    "right-top", "right-middle", "right-bottom",
    "bottom-right-corner", "bottom-right", "bottom-center", "bottom-left", "bottom-left-corner",
    "left-bottom", "left-middle", "left-top",
)  # fmt: skip

EMPTY_MARGINS = " ".join(f"@{box} {{ content: none !important; }}" for box in _MARGIN_BOXES)
"""For the inside of an @page rule."""


@dataclass(frozen=True)
class _Fonts:
    fetcher: Any
    """It reaches only our fonts and data: addresses."""
    configuration: Any


def laid_out(document: Document, body: str, stylesheets: Sequence[str]) -> Layout:
    """Lays out the HTML `body` with the document's settings. Each stylesheet overrides those and the ones before it."""
    fonts = _fonts()
    sheets = []
    for text in (settings_css(document), *stylesheets):
        sheet, _ = _parsed(text)
        sheets.append(sheet)
    html = parsed_html(partial(html_page, document), body, fonts.fetcher)
    variant = document.pdf_variant
    return Layout(html, sheets, fonts.configuration, pdf_variant=variant or None, pdf_tags=variant in _TAGGED_VARIANTS)


def warm_up() -> None:
    """Loads WeasyPrint and the fonts that every document needs, so that the first one is laid out sooner."""
    sample = "".join(f'<p style="font-family: Filingkit {family}">a <b>b</b></p>' for family in ("Serif", "Sans"))
    laid_out(Document("", ()), sample, []).pdf()


@contextlib.contextmanager
def reporting(stylesheet: str, log: Log, place: Place) -> Iterator[None]:
    """Reports what is wrong in the stylesheet, and what WeasyPrint logs meanwhile.

    It only logs a missing picture or glyph, and carries on.
    """
    _, about_stylesheet = _parsed(stylesheet)
    with _complaints() as complaints:
        yield
    for complaint in about_stylesheet + complaints:
        message = complaint.getMessage()
        if complaint.levelno >= logging.ERROR or any(words in message for words in _ABOUT_SOMETHING_LOST):
            log.error("pdf", f"the PDF would be incomplete: {message}", place)
        elif not any(words in message for words in _ABOUT_RULES_FOR_BROWSERS):
            log.warning("pdf", f"the stylesheet has something that the PDF cannot use: {message}", place)


@cache
def _fonts() -> _Fonts:
    weasyprint = load_weasyprint()
    from weasyprint.text.fonts import FontConfiguration
    from weasyprint.urls import URLFetcher, URLFetcherResponse

    faces = {_FONT_SCHEME + face.file: face for face in FACES}

    class Fetcher(URLFetcher):  # type: ignore[misc]
        def fetch(self, url: str, headers: Any = None) -> Any:
            if url in faces:
                return URLFetcherResponse(url, font_bytes(faces[url]))
            return super().fetch(url, headers)

    fetcher = Fetcher(allowed_protocols=["data"])
    configuration = FontConfiguration()
    rules = font_rules(FACES, lambda face: _FONT_SCHEME + face.file)
    # Parsing the rules puts the fonts in the configuration.
    weasyprint.CSS(string=rules, url_fetcher=fetcher, font_config=configuration)
    remove_fonts_at_exit(configuration)
    return _Fonts(fetcher, configuration)


@lru_cache(maxsize=16)
def _parsed(stylesheet: str) -> tuple[Any, list[logging.LogRecord]]:
    """Returns the parsed stylesheet with what was wrong in it, which each document that uses it must report."""
    fonts = _fonts()
    with _complaints() as complaints:
        sheet = load_weasyprint().CSS(string=stylesheet, url_fetcher=fonts.fetcher, font_config=fonts.configuration)
    return sheet, complaints


@contextlib.contextmanager
def _complaints() -> Iterator[list[logging.LogRecord]]:
    records: list[logging.LogRecord] = []

    class Keep(logging.Handler):
        def emit(self, record: logging.LogRecord) -> None:
            records.append(record)

    logger = logging.getLogger("weasyprint")
    handler = Keep(logging.WARNING)
    logger.addHandler(handler)
    try:
        yield records
    finally:
        logger.removeHandler(handler)
