"""The typefaces, which come with the package so that a page is the same on every machine."""

import base64
import io
from collections.abc import Callable, Iterable, Sequence
from functools import cache
from importlib import resources
from typing import Any, NamedTuple

_COMMON = frozenset([*range(0x20, 0x7F), *map(ord, "\u00a0£¥€§©®°×–—‘’“”•…")])
_LATIN = _COMMON.union(range(0xA0, 0x180))


class Face(NamedTuple):
    family: str
    bold: bool
    italic: bool

    @property
    def file(self) -> str:
        cut = ("Semibold" if self.bold else "") + ("It" if self.italic else "")
        return f"Source{self.family}Pro-{cut or 'Regular'}.ttf"


FACES = [
    Face(family, bold, italic) for family in ("Serif", "Sans") for bold in (False, True) for italic in (False, True)
]


@cache
def font_bytes(face: Face) -> bytes:
    return (resources.files(f"font_source_{face.family.lower()}_pro") / "files" / face.file).read_bytes()


def font_rules(faces: Iterable[Face], address: Callable[[Face], str]) -> str:
    return "\n".join(
        f'@font-face {{ font-family: "Filingkit {face.family}"; font-weight: {600 if face.bold else 400}; '
        f'font-style: {"italic" if face.italic else "normal"}; src: url("{address(face)}"); }}'
        for face in faces
    )


def embedded_fonts(html: str) -> str:
    """CSS that carries the faces a page uses, cut down to its characters."""
    characters = _COMMON.union(code for code in map(ord, set(html)) if code > 0x7F)
    italic = "<em>" in html or "omission" in html
    faces = (face for face in FACES if not face.italic or (italic and (not face.bold or "<em><strong>" in html)))
    return font_rules(faces, lambda face: _data_address(face, characters))


def _data_address(face: Face, characters: frozenset[int]) -> str:
    return f"data:font/woff;base64,{base64.b64encode(web_font(face, characters)).decode()}"


@cache
def web_font(face: Face, characters: frozenset[int] = _LATIN) -> bytes:
    return _cut(face, "woff", ["SVG "], {"unicodes": characters}, layout_features=["kern"], name_IDs=["*"])


def pdf_font(face: Face, glyphs: Sequence[int] = (), characters: str = "") -> bytes:
    """Given `glyphs`, it numbers them as the whole face does."""
    wanted = {"gids": glyphs, "text": characters}
    return _cut(face, None, ["GPOS", "GDEF"], wanted, layout_features=[], retain_gids=bool(glyphs), notdef_outline=True)


def _cut(face: Face, flavor: str | None, unwanted_tables: list[str], wanted: dict[str, Any], **options: Any) -> bytes:
    from fontTools import subset
    from fontTools.ttLib import TTFont

    font = TTFont(io.BytesIO(font_bytes(face)), recalcTimestamp=False, lazy=True)
    cutter = subset.Subsetter(subset.Options(hinting=False, **options))
    cutter.options.drop_tables += ["GSUB", "DSIG", "BASE", *unwanted_tables]
    cutter.populate(**wanted)
    cutter.subset(font)
    font.flavor = flavor
    font.save(buffer := io.BytesIO())
    return buffer.getvalue()
