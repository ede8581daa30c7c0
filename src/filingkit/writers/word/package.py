"""Makes a document into a Word file: its body, footnotes, headers, footers, settings and properties."""

import io
from datetime import UTC, datetime
from typing import Any

import docx
from docx.opc.constants import CONTENT_TYPE, RELATIONSHIP_TYPE
from docx.opc.packuri import PackURI
from docx.parts.story import StoryPart
from docx.shared import Length, Mm

from filingkit.document.tree import Document, paragraphs
from filingkit.writers.archives import without_times
from filingkit.writers.word.body import BodyWriter
from filingkit.writers.word.styles import define_styles
from filingkit.writers.word.xml import field, w

_PAPER = {"letter": (Mm(215.9), Mm(279.4)), "A4": (Mm(210), Mm(297))}
_MARGIN = Mm(24)
# Any fixed date, so that the same input gives the same bytes.
_CREATED = datetime(2000, 1, 1, tzinfo=UTC)
_LONGEST_PROPERTY = 255
_WORD_2013 = 15


def docx_of(document: Document) -> bytes:
    """Returns the .docx file. A redline's marks become tracked changes."""
    word = docx.Document()
    section = word.sections[0]
    width, height = _PAPER[document.paper]
    section.page_width, section.page_height = width, height
    section.left_margin = section.right_margin = section.top_margin = section.bottom_margin = _MARGIN
    text_width = Length(width - 2 * _MARGIN)
    define_styles(word, document, text_width)

    writer = BodyWriter(_add_footnotes_part(word), document.author or "filingkit", text_width.twips)
    # Word refuses a body without a paragraph.
    word.element.body[:0] = writer.write(document.blocks, word.part) or [w("p")]
    _write_headers(section, document)
    _write_footers(section, document)
    _write_settings(word, document)
    _write_properties(word, document)
    _drop_unused_parts(word)

    saved = io.BytesIO()
    word.save(saved)
    return without_times(saved)


def _add_footnotes_part(word: Any) -> Any:
    """python-docx has no footnotes. Word expects the first two to be the lines that set notes off from the text."""
    footnotes = w(
        "footnotes",
        w("footnote", w("p", w("r", w("separator"))), type="separator", id=-1),
        w("footnote", w("p", w("r", w("continuationSeparator"))), type="continuationSeparator", id=0),
    )
    part = StoryPart(PackURI("/word/footnotes.xml"), CONTENT_TYPE.WML_FOOTNOTES, footnotes, word.part.package)
    word.part.relate_to(part, RELATIONSHIP_TYPE.FOOTNOTES)
    return part


def _write_headers(section: Any, document: Document) -> None:
    section.different_first_page_header_footer = True
    section.first_page_header.paragraphs[0].text = ""
    section.header.paragraphs[0].text = f"{document.author}\t{document.header}"
    for header in (section.first_page_header, section.header):
        for notice in document.notices:
            header.add_paragraph(notice, "Notice")


def _write_footers(section: Any, document: Document) -> None:
    for footer in (section.first_page_footer, section.footer):
        line = footer.paragraphs[0]
        line.add_run(f"{document.footer}\tPage ")
        line._p.append(field("PAGE", "1"))
        line.add_run(" of ")
        line._p.append(field("NUMPAGES", "1"))


def _write_settings(word: Any, document: Document) -> None:
    settings = []
    has_contents_list = any(paragraph.role == "entry" for paragraph in paragraphs(document.blocks))
    if has_contents_list:
        # Only Word knows on which of its pages a heading falls.
        settings.append(w("updateFields", val="true"))
    settings.append(w("footnotePr", w("footnote", id=-1), w("footnote", id=0)))
    # Without this, Word opens the file in "Compatibility Mode".
    mode = w("compatSetting", name="compatibilityMode", uri="http://schemas.microsoft.com/office/word", val=_WORD_2013)
    settings.append(w("compat", mode))
    word.settings.element[:] = settings


def _write_properties(word: Any, document: Document) -> None:
    properties = word.core_properties
    properties.title = document.title[:_LONGEST_PROPERTY]
    properties.author = document.author[:_LONGEST_PROPERTY]
    properties.comments = ""
    properties.created = properties.modified = _CREATED


def _drop_unused_parts(word: Any) -> None:
    """Drops what python-docx's blank document brings with it."""
    package = word.part.package
    for key, relationship in list(package.rels.items()):
        if relationship.reltype == RELATIONSHIP_TYPE.THUMBNAIL:
            del package.rels[key]
    for key, relationship in list(word.part.rels.items()):
        if relationship.reltype.endswith(("/stylesWithEffects", "/numbering")):
            del word.part.rels[key]
