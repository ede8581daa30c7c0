"""Joins the parts of a long PDF, and adds what only the whole knows: page numbers, links and bookmarks."""

import io
import json
from collections.abc import Callable, Sequence
from typing import Any

import pikepdf
from pikepdf import Array, Dictionary, Name

from filingkit.document.tree import Document
from filingkit.writers.fonts import FACES, Face, pdf_font

_MM = 72 / 25.4
_FOLIO_FACE = Face("Sans", bold=False, italic=False)
_FOLIO_CHARACTERS = "Page of0123456789"
_RIGHT_MARGIN, _FOOT = 24 * _MM, 11.5 * _MM - 2.7
"""Where style.css puts "Page X of Y"."""
Remember = Callable[[str, Callable[[], bytes]], bytes]


def bound(parts: Sequence[bytes], document: Document, remember: Remember) -> bytes:
    """Each part is a line of JSON about its pages, and then its PDF."""
    pdf, sources, notes, starts = pikepdf.new(), [], list[Any](), []
    for part in parts:
        about, _, data = part.partition(b"\n")
        sources.append(pikepdf.open(io.BytesIO(data)))
        pdf.pages.extend(sources[-1].pages)
        starts.append(len(notes))
        notes += json.loads(about)
    pages = [page.obj for page in pdf.pages]
    targets = {
        name: (number, x, y) for number, page in reversed(list(enumerate(notes))) for name, x, y in page["anchors"]
    }
    font, widths = _folio_font(pdf, remember)
    # WeasyPrint gives all the pages of a part the same resources.
    resources = [pages[start].Resources for start in starts]
    _share_fonts(pdf, resources, remember)
    for each in resources:
        each.Font.Folio = font
    save = pdf.make_stream(b"q\n")
    for number, (page, about) in enumerate(zip(pages, notes, strict=True)):
        labels = [(f"Page {number + 1} of {len(pages)}", 8.0, float(page.MediaBox[2]) - _RIGHT_MARGIN, _FOOT, 0.267)]
        links = []
        for name, is_folio, *box in (each for each in about["links"] if each[0] in targets):
            to, x, y = targets[name]
            destination = Array([pages[to], Name.XYZ, x, y, 0])
            links.append(Dictionary(Type=Name.Annot, Subtype=Name.Link, Rect=box, Border=[0, 0, 0], Dest=destination))
            labels += [(str(to + 1), 10.5, box[2], box[3] - 11.2, 0.067)] if is_folio else []
        if links:
            page.Annots = Array([*page.get("/Annots", []), *map(pdf.make_indirect, links)])
        stamps = "".join(
            (
                f"BT {grey} g /Folio {size} Tf {right - size * sum(map(widths.__getitem__, text)):.2f} {y:.2f} Td "
                f"({text}) Tj ET\n"
            )
            for text, size, right, y, grey in dict.fromkeys(labels)
        )
        page.Contents = Array([save, page.Contents, pdf.make_stream(f"\nQ\n{stamps}".encode())])
    _add_bookmarks(pdf, pages, notes)
    pdf.docinfo.Title, pdf.docinfo.Author, pdf.Root.Lang = document.title, document.author, document.language
    pdf.save(
        whole := io.BytesIO(),
        deterministic_id=True,
        min_version="1.7",
        object_stream_mode=pikepdf.ObjectStreamMode.generate,
    )
    return whole.getvalue()


def _add_bookmarks(pdf: pikepdf.Pdf, pages: list[Any], notes: list[Any]) -> None:
    with pdf.open_outline() as outline:
        above: list[tuple[int, Any]] = [(0, outline.root)]
        for page, about in zip(pages, notes, strict=True):
            for level, label, x, y in about["bookmarks"]:
                while above[-1][0] >= level:
                    above.pop()
                above[-1][1].append(item := pikepdf.OutlineItem(label, Array([page, Name.XYZ, x, y, 0])))
                above.append((level, item.children))


def _cut(face: Face, remember: Remember, glyphs: Sequence[int] = (), characters: str = "") -> bytes:
    return remember(f"{face.file} {glyphs} {characters}", lambda: pdf_font(face, glyphs, characters))


def _folio_font(pdf: pikepdf.Pdf, remember: Remember) -> tuple[Any, dict[str, float]]:
    from fontTools.ttLib import TTFont

    data = _cut(_FOLIO_FACE, remember, characters=_FOLIO_CHARACTERS)
    font, name = TTFont(io.BytesIO(data)), Name("/FOLIOS+Filingkit-Sans")
    widths = {chr(code): font["hmtx"][glyph][0] / 1000 for code, glyph in font.getBestCmap().items()}
    metrics: dict[str, Any] = {
        "Flags": 32,
        "FontBBox": [0, -270, 1000, 980],
        "ItalicAngle": 0,
        "Ascent": 984,
        "Descent": -273,
        "CapHeight": 660,
        "StemV": 80,
    }
    descriptor = Dictionary(
        Type=Name.FontDescriptor, FontName=name, FontFile2=pdf.make_stream(data, Length1=len(data)), **metrics
    )
    table = [round(1000 * widths.get(chr(code), 0)) for code in range(32, 127)]
    described: dict[str, Any] = {
        "FirstChar": 32,
        "LastChar": 126,
        "Widths": table,
        "FontDescriptor": pdf.make_indirect(descriptor),
    }
    return pdf.make_indirect(
        Dictionary(Type=Name.Font, Subtype=Name.TrueType, BaseFont=name, Encoding=Name.WinAnsiEncoding, **described)
    ), widths


def _share_fonts(pdf: pikepdf.Pdf, resources: list[Any], remember: Remember) -> None:
    """Each part has its own cut of a face. They number glyphs as the whole face does, so a wider cut serves all."""
    fonts = [
        each.DescendantFonts[0]
        for holder in resources
        for _, each in sorted(holder.Font.items())
        if "/DescendantFonts" in each
    ]
    for face in FACES:
        name = f"+Filingkit-{face.family}{'-Semi-Bold' * face.bold}{'-Italic' * face.italic}"
        own = [each for each in fonts if str(each.BaseFont).endswith(name) and "/FontFile2" in each.FontDescriptor]
        runs = (zip(list(each.W)[::2], list(each.W)[1::2], strict=True) for each in own)
        glyphs = sorted({int(first) + step for run in runs for first, widths in run for step in range(len(widths))})
        if glyphs:
            data = _cut(face, remember, glyphs)
            shared = pdf.make_stream(data, Length1=len(data))
            for each in own:
                each.FontDescriptor.FontFile2 = shared
