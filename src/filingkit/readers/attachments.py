"""Takes an existing PDF that a filing attaches as an exhibit, and gives a block for each of its pages."""

import io
from collections.abc import Iterator

from filingkit.document.tree import Blocks, Division, Image, Paragraph
from filingkit.findings import Place, refusal

MAX_PAGES = 2_000


def read_attachment(data: bytes, name: str, title: str) -> Blocks:
    """Gives one division to a page, each holding a picture that stands for it until the PDF is written."""
    import pikepdf

    try:
        with pikepdf.open(io.BytesIO(data)) as pdf:
            count = len(pdf.pages)
    except (pikepdf.PdfError, pikepdf.PasswordError):
        raise refusal("file", "is damaged or has a password; save it again as a plain PDF", Place(name)) from None
    if count > MAX_PAGES:
        raise refusal("limit", f"has more than {MAX_PAGES:,} pages", Place(name))

    pages = []
    for page in range(count):
        picture = Image(data, "application/pdf", f"{title}, page {page + 1} of {count}", page=page)
        pages.append(Division("attachment", (Paragraph((picture,)),)))
    return tuple(pages)


def page_texts(data: bytes) -> Iterator[str]:
    """Yields the text of each page of a PDF, as far as it can be read. A scanned page has none."""
    import pypdfium2

    try:
        with pypdfium2.PdfDocument(data) as pdf:
            for page in pdf:
                yield page.get_textpage().get_text_bounded().replace("\r\n", "\n")
    except pypdfium2.PdfiumError:
        return
