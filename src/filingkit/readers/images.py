"""Takes a picture's bytes, and gives it as part of a document.

Only PNG and JPEG are read: HTML, PDF and Word all show them, and they cannot refer to anything outside themselves.
"""

import io

from filingkit.document.tree import Image
from filingkit.findings import Place, refusal

MAX_PIXELS = 40_000_000


def read_image(data: bytes, name: str, alt: str) -> Image:
    """Decodes the whole picture, so that a damaged one is refused here and not by a writer."""
    from PIL import Image as Pillow

    try:
        with Pillow.open(io.BytesIO(data), formats=["PNG", "JPEG"]) as picture:
            if picture.width * picture.height > MAX_PIXELS:
                raise refusal("limit", f"has more than {MAX_PIXELS // 10**6} million pixels", Place(name))
            picture.load()
            return Image(data, "image/png" if picture.format == "PNG" else "image/jpeg", alt)
    except (OSError, ValueError, SyntaxError, Pillow.DecompressionBombError):
        raise refusal("image", "is not a PNG or JPEG picture that can be read", Place(name)) from None
