"""Turns a document's tree into the bytes of a file, and does nothing else.

The PDF and Word libraries are slow to import, so each is loaded only when it is used.

A long PDF is made a part at a time, with the functions of `parts` and `binding`:

    parts = parts_of(document)                                     # just [document], if it must be laid out whole
    laid_out = [write(part, "pdf", log, place) for part in parts]  # each may be kept under its `fingerprint`
    pdf = bound(laid_out, document, place, remember)

A rulebook can also be made without the trees of its unchanged chapters. `settings` is the rulebook as a `Document`,
whose blocks are not read, and each chapter is a `Division` with the role "chapter".

1. `can_be_cut(settings)` and `is_long(summaries)` say whether to use parts at all.
2. `chapter_parts(chapter, settings)` depends on nothing else. Keep its parts' fingerprints, and `summary_of(chapter)`,
   which is plain JSON.
3. Compose the rulebook with `outline_of(summary)` in the place of each chapter, which fills its contents list.
   `parts_around(rulebook)` gives the parts that stand before each chapter, and after the last.
4. Bind them all, in order.

A chapter may be resolved by itself, or with the others. Binding looks for a link's anchor in the link's own chapter and
then in the whole, and drops a link that leads nowhere. A summary's "anchors" are those that other chapters can link to.
"""

from filingkit.document.tree import Document, wording
from filingkit.findings import Log, Place
from filingkit.incremental.cache import digest, sha256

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
        inputs += [sha256(image.data), image.alt, str(image.page)]
    return digest(*inputs)
