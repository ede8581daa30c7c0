"""Turns a document's tree into the bytes of a file, and does nothing else.

The PDF and Word libraries are slow to import, so each is loaded only when it is used. `parts` says how a long PDF is
made a piece at a time.
"""

import hashlib

from filingkit.document.tree import Document, wording
from filingkit.findings import Log, Place

FORMATS = ("html", "pdf", "docx")


def write(document: Document, format: str, log: Log, place: Place) -> bytes:
    """Returns the document as a file in one of FORMATS. What the format cannot show is reported at `place`."""
    if format == "pdf":
        from filingkit.writers.pdf import pdf_of

        return pdf_of(document, log, place)
    if format == "docx":
        from filingkit.writers.word.package import docx_of

        return docx_of(document)
    from filingkit.writers.page import page_of

    return page_of(document).encode()


def fingerprint(document: Document, format: str) -> str:
    """Returns a hash of all that `write` reads for a PDF or Word file, but for our code and the libraries' versions."""
    from filingkit.writers.page import page_of
    from filingkit.writers.pdf import attached_pages

    # The HTML holds all that a document shows, but for attached pages and what is said only in Word.
    inputs = [format, page_of(document, paged=True), document.stylesheet]
    if format == "pdf":
        inputs += [document.pdf_variant, f"{document.is_part} {document.continues}"]
    else:
        inputs.append(wording(document.blocks))
    for image in attached_pages(document):
        inputs += [hashlib.sha256(image.data).hexdigest(), image.alt, str(image.page)]
    hasher = hashlib.sha256()
    for text in inputs:
        hasher.update(f"{len(text)}:{text}".encode(errors="surrogatepass"))
    return hasher.hexdigest()
