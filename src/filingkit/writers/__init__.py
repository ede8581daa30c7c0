"""Trees into files. The PDF and Word libraries are slow to import, so each is loaded only when it is used."""

from filingkit.document.tree import Document
from filingkit.findings import Log, Place

FORMATS = ("html", "pdf", "docx")


def write(document: Document, format: str, log: Log, place: Place) -> bytes:
    """`place` is where to report what the format cannot show."""
    if format == "pdf":
        from filingkit.writers.pdf import pdf_of

        return pdf_of(document, log, place)
    if format == "docx":
        from filingkit.writers.word.package import docx_of

        return docx_of(document)
    from filingkit.writers.page import page_of

    return page_of(document).encode()
