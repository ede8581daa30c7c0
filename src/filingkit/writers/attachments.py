"""The pages of an attached PDF: laid onto our own PDF as they are, and shown as pictures elsewhere."""

import io
from collections.abc import Sequence
from dataclasses import replace

from filingkit.document.tree import Image

_PIXELS_TALL = 1500
Rectangle = tuple[float, float, float, float]
"""Left, foot, right and top, in points."""
Frame = tuple[int, Rectangle]
"""On a page of ours."""


def as_picture(image: Image) -> Image:
    if image.page is None:
        return image
    import pypdfium2

    with pypdfium2.PdfDocument(image.data) as pdf:
        page = pdf[image.page]
        page.render(scale=_PIXELS_TALL / max(*page.get_size(), 1)).to_pil().save(picture := io.BytesIO(), "PNG")
    return replace(image, data=picture.getvalue(), media_type="image/png", page=None)


def with_attachments(ours: bytes, pages: Sequence[tuple[Image, Frame]]) -> bytes:
    import pikepdf

    with pikepdf.open(io.BytesIO(ours)) as pdf:
        sources = {data: pikepdf.open(io.BytesIO(data)) for data in {image.data for image, _ in pages}}
        for source in sources.values():
            # Signatures and filled-in fields lie above the page, and would be left behind.
            source.flatten_annotations()
        for number, (image, (page, frame)) in enumerate(pages):
            target = pdf.pages[page]
            form = pdf.copy_foreign(sources[image.data].pages[image.page or 0].as_form_xobject())
            name = target.add_resource(form, pikepdf.Name.XObject, pikepdf.Name(f"/Attached{number}"))
            placed = target.calc_form_xobject_placement(
                form, name, pikepdf.Rectangle(*frame), allow_expand=True, allow_shrink=True, invert_transformations=True
            )
            target.contents_add(b"q\n", prepend=True)
            target.contents_add(b"\nQ\n" + placed)
        pdf.save(joined := io.BytesIO(), deterministic_id=True)
    return joined.getvalue()
