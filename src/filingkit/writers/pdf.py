"""Makes a document into a PDF, or a part of one into what `binding.bound` takes."""

import re
from collections.abc import Sequence
from functools import lru_cache

from filingkit.document.tree import Document, Image, paragraphs
from filingkit.findings import Log, Place
from filingkit.writers.attachments import Frame, with_attachments
from filingkit.writers.html import FILLER_TAG
from filingkit.writers.page import paged_body
from filingkit.writers.page_notes import PartNotes, packed
from filingkit.writers.stylesheets import for_parts
from filingkit.writers.typesetting import laid_out, reporting
from filingkit.writers.weasyprint_internals.layout import Layout, pango_version
from filingkit.writers.weasyprint_internals.shortcuts import Shortcuts

__all__ = ["attached_pages", "pango_version", "pdf_of"]

_AROUND_A_FILLER = {"html", "body", "main", "section", FILLER_TAG}


def pdf_of(document: Document, log: Log, place: Place) -> bytes:
    """Returns the PDF; or for a part, its pages with empty margins, packed with the notes that binding needs."""
    if document.is_part:
        with reporting(for_parts(document.stylesheet), log, place), _shortcuts_for(document.stylesheet).taken():
            return _laid_out_part(document)
    with reporting(document.stylesheet, log, place):
        layout = laid_out(document, paged_body(document), [document.stylesheet])
        return _with_attached_pages(layout.pdf(), document, layout, range(len(layout)))


def attached_pages(document: Document) -> list[Image]:
    """Returns the pages of other PDFs that the document shows, in order."""
    pages = []
    for paragraph in paragraphs(document.blocks, generated=False):
        pages += [run for run in paragraph.content if isinstance(run, Image) and run.page is not None]
    return pages


@lru_cache(maxsize=1)
def _shortcuts_for(stylesheet: str) -> Shortcuts:
    return Shortcuts()


def _laid_out_part(part: Document) -> bytes:
    layout = laid_out(part, paged_body(part), [for_parts(part.stylesheet)])
    own_pages = [index for index in range(len(layout)) if not _is_spare(layout, index)]
    page_notes, pdf = layout.for_binding(own_pages)
    last_page = len(layout) - 1
    next_side = None if last_page in own_pages else layout.side_asked_for(last_page)
    notes = PartNotes(tuple(page_notes), next_side, part.continues, pango_version())
    return packed(notes, _with_attached_pages(pdf, part, layout, own_pages))


def _is_spare(layout: Layout, index: int) -> bool:
    """Whether the page is a filler's or a blank one, and no footnote has run over onto it."""
    tags = layout.tags_on(index)
    return (FILLER_TAG in tags or layout.is_blank(index)) and tags <= _AROUND_A_FILLER


def _with_attached_pages(pdf: bytes, document: Document, layout: Layout, indexes: Sequence[int]) -> bytes:
    """`indexes` are those of the layout's pages that the PDF has."""
    attached = attached_pages(document)
    if not attached:
        return pdf
    frames: list[Frame] = []
    for page, index in enumerate(indexes):
        areas = layout.anchor_areas(index)
        frames += [Frame(page, area) for name, area in areas.items() if re.fullmatch(r"attached-\d+", name)]
    return with_attachments(pdf, list(zip(attached, frames, strict=True)))
