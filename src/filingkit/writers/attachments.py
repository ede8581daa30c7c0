"""The pages of an attached PDF: laid onto our own PDF as they are, and shown as pictures in other formats."""

import io
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from filingkit.document.tree import Image
from filingkit.writers.page_notes import Rectangle

_PIXELS_TALL = 1500


class Frame(NamedTuple):
    """The room left on a page of ours for an attached page."""

    page: int
    area: Rectangle


def as_picture(image: Image) -> Image:
    """Returns a page of an attached PDF as a PNG, and any other picture as it is."""
    if image.page is None:
        return image
    import pypdfium2

    picture = io.BytesIO()
    with pypdfium2.PdfDocument(image.data) as pdf:
        page = pdf[image.page]
        longer_side = max(*page.get_size(), 1)
        page.render(scale=_PIXELS_TALL / longer_side).to_pil().save(picture, "PNG")
    return replace(image, data=picture.getvalue(), media_type="image/png", page=None)


def with_attachments(ours: bytes, pages: Sequence[tuple[Image, Frame]]) -> bytes:
    """Returns our PDF with each attached page scaled into its frame."""
    import pikepdf

    sources = {data: pikepdf.open(io.BytesIO(data)) for data in {image.data for image, _ in pages}}
    for source in sources.values():
        # Signatures and filled-in fields lie above the page, and would be left behind.
        source.flatten_annotations()

    joined = io.BytesIO()
    with pikepdf.open(io.BytesIO(ours)) as pdf:
        for number, (image, frame) in enumerate(pages):
            target = pdf.pages[frame.page]
            attached = sources[image.data].pages[image.page or 0]
            form = pdf.copy_foreign(attached.as_form_xobject())
            name = target.add_resource(form, pikepdf.Name.XObject, pikepdf.Name(f"/Attached{number}"))
            area = pikepdf.Rectangle(*frame.area)
            placed = target.calc_form_xobject_placement(
                form, name, area, allow_expand=True, allow_shrink=True, invert_transformations=True
            )
            # Our own drawing is fenced in, so that its coordinates do not apply to what follows.
            target.contents_add(b"q\n", prepend=True)
            target.contents_add(b"\nQ\n" + placed)
        pdf.save(joined, deterministic_id=True)
    return joined.getvalue()
