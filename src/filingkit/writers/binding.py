"""Joins laid-out parts into one PDF, and adds their margins, page numbers, links and bookmarks."""

import io
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import groupby
from typing import Any

import pikepdf
from pikepdf import Array, Dictionary, Name

from filingkit.document.tree import Document
from filingkit.findings import Place
from filingkit.writers.fonts import FACES, Face, pdf_font
from filingkit.writers.margins import Margins, laid_out_margins
from filingkit.writers.page import html_page, settings_css
from filingkit.writers.page_notes import Gap, Glyphs, NumberedText, PageNote, PartNotes, Point, unpacked
from filingkit.writers.pagination import Anchors, BookPage, Destination, paginated
from filingkit.writers.stylesheets import page_style

Remember = Callable[[str, Callable[[], bytes]], bytes]
"""Given a text that says all that a result depends on, and a way to make the result, returns it from a cache or not."""


@dataclass(frozen=True)
class _PrintedMargins:
    """Laid-out margins, copied into the bound PDF."""

    name: str
    """Unique among the resources of the bound PDF. The names of its fonts begin with it."""
    form: Any
    note: PageNote
    page: Any


def bound(parts: Sequence[bytes], settings: Document, place: Place, remember: Remember) -> bytes:
    """Returns the PDF of a document from its laid-out parts, in order. The blocks of `settings` are not read.

    Raises InputError, at `place`, if the margins would lack a character or a picture.
    """
    return _Binder(settings, place, remember).bound(parts)


class _Binder:
    def __init__(self, settings: Document, place: Place, remember: Remember) -> None:
        self._settings, self._place, self._remember = settings, place, remember
        self._pdf = pikepdf.new()
        self._sources: list[pikepdf.Pdf] = []
        """Kept open, since what is copied from them is read only when the PDF is saved."""
        self._resources: list[Any] = []
        self._printed: dict[tuple[Margins, ...], list[_PrintedMargins]] = {}
        self._openings: dict[str, Any] = {}
        self._pages: list[BookPage] = []
        self._sheets: list[Any] = []
        """The PDF's object for each of `_pages`."""
        self._shifts: list[Point] = []
        """How far each page's text is moved, since it was laid out without knowing its side."""

    def bound(self, parts: Sequence[bytes]) -> bytes:
        notes, sheets = zip(*map(self._copied, parts), strict=True)
        self._pages = paginated(notes, page_style(self._settings.stylesheet))
        margins: list[_PrintedMargins] = []
        for part, pages in groupby(self._pages, lambda page: page.part):
            margins += self._add_pages(list(pages), sheets[part], notes[part].pango_version)

        anchors = Anchors(self._pages)
        for index, printed in enumerate(margins):
            self._print_over(index, printed, anchors)
            self._add_links(index, anchors)
        self._add_bookmarks()
        self._share_fonts()
        return self._saved()

    def _copied(self, laid_out_part: bytes) -> tuple[PartNotes, list[Any]]:
        """Copies the part's pages into the bound PDF, where they are not yet in the order of pages."""
        notes, data = unpacked(laid_out_part)
        source = pikepdf.open(io.BytesIO(data), inherit_page_attributes=False)
        self._sources.append(source)
        sheets = [self._pdf.copy_foreign(sheet) for sheet in _detached_pages(source)]
        if sheets:
            # WeasyPrint gives all the pages of a PDF the same resources.
            self._resources.append(sheets[0].Resources)
        return notes, sheets

    def _add_pages(self, pages: list[BookPage], sheets: list[Any], pango_version: str) -> list[_PrintedMargins]:
        """Adds the pages of one part, and returns the margins of each."""
        wanted = tuple(dict.fromkeys(page.margins for page in pages))
        printed = dict(zip(wanted, self._printed_margins(wanted, pango_version), strict=True))
        resources = sheets[0].Resources
        for margins in printed.values():
            resources.XObject[f"/{margins.name}"] = margins.form
            for font_name, font in margins.form.Resources.Font.items():
                resources.Font[f"/{margins.name}{font_name[1:]}"] = font

        unplaced = iter(sheets)
        for page in pages:
            margins = printed[page.margins]
            if page.note:
                self._sheets.append(next(unplaced))
                self._shifts.append(_distance(page.note, margins.note))
            else:
                blank = Dictionary(margins.page)
                blank.Resources, blank.Contents = resources, self._pdf.make_stream(b"")
                self._sheets.append(self._pdf.make_indirect(blank))
                self._shifts.append((0, 0))
        return [printed[page.margins] for page in pages]

    def _printed_margins(self, wanted: tuple[Margins, ...], pango_version: str) -> list[_PrintedMargins]:
        if wanted in self._printed:
            return self._printed[wanted]
        settings = self._settings
        inputs = [repr(wanted), pango_version, html_page(settings, "", settings_css(settings)), settings.stylesheet]
        laid_out = self._remember("\n".join(inputs), partial(laid_out_margins, wanted, settings, self._place))
        notes, sheets = self._copied(laid_out)
        printed = []
        for number, (note, sheet) in enumerate(zip(notes.pages, sheets, strict=True)):
            form = sheet.Contents
            form.Type, form.Subtype = Name.XObject, Name.Form
            form.BBox, form.Resources = sheet.MediaBox, sheet.Resources
            printed.append(_PrintedMargins(f"Margins{len(self._printed)}.{number}", form, note, sheet))
        self._printed[wanted] = printed
        return printed

    def _print_over(self, index: int, margins: _PrintedMargins, anchors: Anchors) -> None:
        """Prints the page's margins, and the numbers that were left out of those and of its text."""
        page, sheet = self._pages[index], self._sheets[index]
        across, up = self._shifts[index]
        after = ["\nQ"]
        for text in page.note.numbered if page.note else ():
            if destination := anchors.destination(text.target, page):
                after.append(_printing(text, {"target": self._pages[destination.index].number}, alignment=1))
        after += ["Q", f"q /{margins.name} Do Q"]
        numbers = {"page": page.number, "pages": len(self._pages)}
        after += [_printing(text, numbers, 0.5, margins.name) for text in margins.note.numbered]
        before = self._opening(f"q 1 0 0 1 {across:.4f} {up:.4f} cm q\n")
        own = list(sheet.Contents) if isinstance(sheet.Contents, Array) else [sheet.Contents]
        sheet.Contents = Array([before, *own, self._pdf.make_stream("\n".join(after).encode())])

    def _opening(self, operators: str) -> Any:
        if operators not in self._openings:
            self._openings[operators] = self._pdf.make_stream(operators.encode())
        return self._openings[operators]

    def _add_links(self, index: int, anchors: Anchors) -> None:
        page = self._pages[index]
        across, up = self._shifts[index]
        annotations = []
        for link in page.note.links if page.note else ():
            left, foot, right, top = link.area
            area = [left + across, foot + up, right + across, top + up]
            annotation = Dictionary(Type=Name.Annot, Subtype=Name.Link, Rect=area, Border=[0, 0, 0])
            if not link.is_internal:
                annotation.A = Dictionary(S=Name.URI, URI=link.target)
            elif destination := anchors.destination(link.target, page):
                annotation.Dest = self._view_of(destination)
            else:
                continue
            annotations.append(self._pdf.make_indirect(annotation))
        if annotations:
            self._sheets[index].Annots = Array(annotations)

    def _view_of(self, destination: Destination) -> Array:
        x, y = destination.point
        across, up = self._shifts[destination.index]
        return Array([self._sheets[destination.index], Name.XYZ, x + across, y + up, 0])

    def _add_bookmarks(self) -> None:
        with self._pdf.open_outline() as outline:
            # The level and the children of each bookmark that the next one might belong under.
            above: list[tuple[int, list[pikepdf.OutlineItem]]] = [(0, outline.root)]
            for index, page in enumerate(self._pages):
                for bookmark in page.note.bookmarks if page.note else ():
                    while above[-1][0] >= bookmark.level:
                        above.pop()
                    item = pikepdf.OutlineItem(bookmark.label, self._view_of(Destination(index, bookmark.point)))
                    item.is_closed = bookmark.is_closed
                    _, siblings = above[-1]
                    siblings.append(item)
                    above.append((bookmark.level, item.children))

    def _share_fonts(self) -> None:
        """Each part has its own cut of a face. They number glyphs as the whole face does, so a wider cut serves all."""
        cuts: dict[str, dict[tuple[int, int], Any]] = {}
        for resources in self._resources:
            for font in resources.Font.values():
                if Name.DescendantFonts in font:
                    _, _, face_name = str(font.BaseFont).partition("+")
                    cuts.setdefault(face_name, {})[font.objgen] = font.DescendantFonts[0]
        for face in FACES:
            fonts = [font for font in cuts.get(face.pdf_name, {}).values() if Name.FontFile2 in font.FontDescriptor]
            if fonts:
                shared = self._font_file(face, sorted(set().union(*map(_glyphs_of, fonts))))
                for font in fonts:
                    font.FontDescriptor.FontFile2 = shared

    def _font_file(self, face: Face, glyphs: list[int]) -> Any:
        data = self._remember(f"{face.file} {glyphs}", partial(pdf_font, face, glyphs))
        return self._pdf.make_stream(data, Length1=len(data))

    def _saved(self) -> bytes:
        pdf, settings = self._pdf, self._settings
        # Adding pages one by one takes time that grows with the square of their number.
        page_tree = pdf.Root.Pages
        page_tree.Kids, page_tree.Count = Array(self._sheets), len(self._sheets)
        for sheet in self._sheets:
            sheet.Type, sheet.Parent = Name.Page, page_tree
        pdf.docinfo.Title, pdf.docinfo.Author, pdf.Root.Lang = settings.title, settings.author, settings.language
        saved = io.BytesIO()
        pdf.save(saved, deterministic_id=True, min_version="1.7", object_stream_mode=pikepdf.ObjectStreamMode.generate)
        return saved.getvalue()


def _detached_pages(source: pikepdf.Pdf) -> list[Any]:
    """Returns the PDF's pages as plain dictionaries, which can be copied without the tree that they hang in."""
    sheets = list(source.Root.Pages.Kids)
    for sheet in sheets:
        del sheet.Parent, sheet.Type
    return sheets


def _distance(text: PageNote, margins: PageNote) -> Point:
    return round(margins.area[0] - text.area[0], 4), round(margins.area[3] - text.area[3], 4)


def _printing(text: NumberedText, numbers: dict[str, int], alignment: float, font_prefix: str = "") -> str:
    """Returns the PDF operators that print the text with its gaps filled.

    Where the figures are narrower than the gaps, `alignment` is the share of the spare room that is left before it.
    """
    digits = text.digits
    runs = []
    spare_room = 0.0
    for piece in text.pieces:
        if isinstance(piece, Gap):
            figures = str(numbers[piece.number])
            spare_room += piece.width - sum(digits.widths[figure] for figure in figures)
            piece = Glyphs(digits.font, digits.size, f"<{''.join(digits.codes[figure] for figure in figures)}>")
        runs.append(f"/{font_prefix}{piece.font} {piece.size:.4f} Tf [{piece.shown}] TJ")
    x, y = text.start
    red, green, blue = text.color
    return f"BT {red} {green} {blue} rg {x + alignment * spare_room:.4f} {y:.4f} Td {' '.join(runs)} ET"


def _glyphs_of(font: Any) -> set[int]:
    """Reads them from the font's widths, which alternate the first glyph of a run with the widths of that run."""
    widths = list(font.W)
    glyphs: set[int] = set()
    for first, run in zip(widths[::2], widths[1::2], strict=True):
        glyphs.update(range(first, first + len(run)))
    return glyphs
