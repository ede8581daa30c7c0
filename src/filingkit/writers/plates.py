"""What many pages of a part have in common is laid out once, as a plate, and then printed on each of them.

A plate is the running heads, or rows that a family's specifications share. Where such rows belong, the page is laid out
with a blank picture of their size, which is then exchanged for the plate: so the text keeps its place in reading order.
"""

import base64
import io
from collections.abc import Iterator, Sequence
from functools import cache
from typing import Any

from filingkit.document.grid import is_long
from filingkit.document.tree import Document, Image, Table, paragraphs, row_wording
from filingkit.templating.built_in import built_in_templates
from filingkit.writers.attachments import Rectangle
from filingkit.writers.html import HtmlWriter, generated_rows, tag
from filingkit.writers.page import page_of

Run = tuple[str, ...]
"""Rows, as HTML."""
ANCHOR = "plate"
_FEWEST_USES = 3
_LINE = 75
"""Characters, roughly."""
_FEWEST_LINES, _MOST_LINES = 2, 9
"""A page cannot break inside a plate, so it is kept to about 6 cm."""
_NO_HEADS = "".join(
    f"@{box} {{ content: none; }}" for box in ("top-left", "top-center", "top-right", "bottom-left", "bottom-right")
)
_COLUMNS = "<colgroup><col><col></colgroup>"
_BY_ITSELF = f"@page {{ {_NO_HEADS} }} table.terms {{ margin: 0; border: 0; }}"
_STAND_INS = f"""@page {{ {_NO_HEADS} }}
.plate {{ padding: 0; border: 0; }} .plate img {{ display: block; width: 100%; overflow: visible; }}"""


class Plates(HtmlWriter):
    """Writes a part with stand-ins for its plates."""

    def __init__(self, document: Document) -> None:
        super().__init__(True, document.bracket_deletions, document.footnotes_before)
        self.document = document
        tables = [block for block in document.blocks if isinstance(block, Table) and block.generated]
        tables = tables if _may_have_plates(document) else []
        rows = {id(table): generated_rows(table) for table in tables}
        users: dict[str, set[int]] = {}
        for key, own in rows.items():
            for row in own:
                users.setdefault(row, set()).add(key)
        cuts = {id(table): list(_cut(table, rows[id(table)], users)) for table in tables}
        self.runs = list(dict.fromkeys(run for each in cuts.values() for run, is_plate in each if is_plate))
        self._cuts = {key: [run for run, _ in each] for key, each in cuts.items()}

    def galley(self) -> list[str]:
        """A page with only the running heads, and then a page for each run of rows."""
        tables = (tag("table", _COLUMNS + "".join(run), "terms", id=ANCHOR) for run in self.runs)
        rows = [page_of(self.document, True, table, _BY_ITSELF) for table in tables]
        return [page_of(self.document, True, ""), *rows] if rows else []

    def pages(self, frames: Sequence[Rectangle]) -> str:
        """`frames` say where each run lies in the galley."""
        heights = (f".plate-{n} img {{ height: {top - foot:.4f}pt; }}" for n, (_, foot, _, top) in enumerate(frames))
        return page_of(self.document, True, self.body(self.document.blocks), _STAND_INS + "".join(heights))

    def _rows(self, table: Table) -> list[str]:
        if id(table) not in self._cuts:
            return super()._rows(table)
        return [row for run in self._cuts[id(table)] for row in self._placed(run)]

    def _placed(self, run: Run) -> Run:
        if run not in self.runs:
            return run
        number = self.runs.index(run)
        return (tag("tr", tag("td", f'<img src="{_stand_in(number)}">', "plate", f"plate-{number}", colspan=2)),)


def _may_have_plates(document: Document) -> bool:
    """A house stylesheet may style a row by its position, and an author's picture could be taken for a stand-in."""
    runs = (run for each in paragraphs(document.blocks, generated=False) for run in each.content)
    ours = document.stylesheet == built_in_templates()["style.css"]
    return ours and document.continues and not any(isinstance(run, Image) for run in runs)


def _cut(table: Table, rows: list[str], users: dict[str, set[int]]) -> Iterator[tuple[Run, bool]]:
    """Into the longest runs of rows that enough contracts have, and single rows; each with whether it is a plate."""
    start = 0
    while start < len(rows):
        end, lines, sharing = start, 0, users[rows[start]]
        for row, html in zip(table.rows[start:], rows[start:], strict=True):
            own = len(row_wording(row)) // _LINE + max(1, html.count("<p") + html.count("<br"))
            sharing = sharing & users[html]
            if row.header or is_long(row) or lines + own > _MOST_LINES or len(sharing) < _FEWEST_USES:
                break
            end, lines = end + 1, lines + own
        end = max(end, start + 1)
        yield tuple(rows[start:end]), lines >= _FEWEST_LINES
        start = end


@cache
def _stand_in(number: int) -> str:
    """Its width in pixels says which plate it stands for."""
    from PIL import Image as Pillow

    Pillow.new("L", (number + 1, 1)).save(picture := io.BytesIO(), "PNG")
    return f"data:image/png;base64,{base64.b64encode(picture.getvalue()).decode()}"


def print_plates(pdf: Any, frames: Sequence[Rectangle]) -> None:
    """`pdf` is pydyf's, and ends with the pages of the galley."""
    from pydyf import Array, Dictionary

    def named(reference: bytes) -> Any:
        return pdf.objects[int(reference.split()[0])]

    def as_form(page: Any, matrix: Sequence[float]) -> Any:
        form, used = named(page["Contents"]), {key: resources[key] for key in ("Font", "ExtGState", "ColorSpace")}
        form.extra |= {"Type": "/XObject", "Subtype": "/Form", "BBox": page["MediaBox"], "Resources": Dictionary(used)}
        form.extra["Matrix"] = Array(f"{each:.12f}" for each in matrix)
        return form.reference

    pages = [named(each) for each in pdf.page_references]
    count = len(pages) - len(frames) - 1
    pdf.pages["Kids"], pdf.pages["Count"] = Array(pdf.pages["Kids"][: 3 * count]), count
    resources = named(pages[0]["Resources"])
    numbers = {name: named(picture).extra["Width"] - 1 for name, picture in resources["XObject"].items()}
    assert sorted(numbers.values()) == list(range(len(frames)))
    for name, number in numbers.items():
        left, foot, right, top = frames[number]
        # A picture is drawn as a square of one unit.
        across, up = 1 / (right - left), 1 / (top - foot)
        resources["XObject"][name] = as_form(pages[count + 1 + number], (across, 0, 0, up, -left * across, -foot * up))
    resources["XObject"]["Heads"] = as_form(pages[count], (1, 0, 0, 1, 0, 0))
    for content in (named(page["Contents"]) for page in pages[:count]):
        content.stream = [b"q", *content.stream, b"Q /Heads Do"]
