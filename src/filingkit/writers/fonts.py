"""The typefaces, which come with the package so that a page is the same on every machine, and cuts of them."""

import base64
import io
from collections.abc import Callable, Iterable, Sequence
from functools import cache
from importlib import resources
from itertools import product
from typing import Any, NamedTuple

_COMMON = frozenset([*range(0x20, 0x7F), *map(ord, "\u00a0£¥€§©®°×–—‘’“”•…")])
_LATIN = _COMMON.union(range(0xA0, 0x180))
_NEVER_USED_TABLES = ["GSUB", "DSIG", "BASE"]


class Face(NamedTuple):
    family: str
    bold: bool
    italic: bool

    @property
    def file(self) -> str:
        weight = "Semibold" if self.bold else ""
        slant = "It" if self.italic else ""
        return f"Source{self.family}Pro-{weight + slant or 'Regular'}.ttf"

    @property
    def pdf_name(self) -> str:
        """What a laid-out PDF calls it."""
        weight = "-Semi-Bold" if self.bold else ""
        slant = "-Italic" if self.italic else ""
        return f"Filingkit-{self.family}{weight}{slant}"


FACES = [Face(*choice) for choice in product(("Serif", "Sans"), (False, True), (False, True))]


@cache
def font_bytes(face: Face) -> bytes:
    return (resources.files(f"font_source_{face.family.lower()}_pro") / "files" / face.file).read_bytes()


def font_rules(faces: Iterable[Face], address: Callable[[Face], str]) -> str:
    """Returns an @font-face rule for each face, which is to be found at its `address`."""
    rules = []
    for face in faces:
        weight = 600 if face.bold else 400
        style = "italic" if face.italic else "normal"
        rules.append(
            f'@font-face {{ font-family: "Filingkit {face.family}"; font-weight: {weight}; '
            f'font-style: {style}; src: url("{address(face)}"); }}'
        )
    return "\n".join(rules)


def embedded_fonts(html: str) -> str:
    """Returns CSS that carries the faces a page uses, cut down to its characters."""
    characters = _COMMON.union(code for code in map(ord, set(html)) if code > 0x7F)
    faces = [face for face in FACES if _is_used(face, html)]
    return font_rules(faces, lambda face: _data_address(face, characters))


def _is_used(face: Face, html: str) -> bool:
    if not face.italic:
        return True
    if face.bold:
        return "<em><strong>" in html
    return "<em>" in html or "omission" in html


def _data_address(face: Face, characters: frozenset[int]) -> str:
    return f"data:font/woff;base64,{base64.b64encode(web_font(face, characters)).decode()}"


@cache
def web_font(face: Face, characters: frozenset[int] = _LATIN) -> bytes:
    """Returns the face as WOFF, with only those characters."""
    return _cut(face, "woff", ["SVG "], {"unicodes": characters}, layout_features=["kern"], name_IDs=["*"])


def pdf_font(face: Face, glyphs: Sequence[int]) -> bytes:
    """Returns the face as TrueType, with only those glyphs, numbered as in the whole face."""
    return _cut(
        face, None, ["GPOS", "GDEF"], {"gids": glyphs}, layout_features=[], retain_gids=True, notdef_outline=True
    )


def _cut(face: Face, flavor: str | None, unwanted_tables: list[str], wanted: dict[str, Any], **options: Any) -> bytes:
    from fontTools import subset
    from fontTools.ttLib import TTFont

    font = TTFont(io.BytesIO(font_bytes(face)), recalcTimestamp=False, lazy=True)
    cutter = subset.Subsetter(subset.Options(hinting=False, **options))
    cutter.options.drop_tables += [*_NEVER_USED_TABLES, *unwanted_tables]
    cutter.populate(**wanted)
    cutter.subset(font)
    font.flavor = flavor
    saved = io.BytesIO()
    font.save(saved)
    return saved.getvalue()
