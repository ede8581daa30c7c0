"""What many pages of a part have in common is laid out once, as a plate, and then printed on each of them.

A plate is the running heads, or rows that a family's specifications share. Where such rows belong, the page is laid out
with a blank picture of their size, which is then exchanged for the plate: so the text keeps its place in reading order.
"""

import base64
import io
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import groupby
from typing import Any

from filingkit.compose.templates import built_in_templates
from filingkit.document.grid import is_long
from filingkit.document.tree import Document, Image, Table, paragraphs, row_wording
from filingkit.writers.html import HtmlWriter, tag
from filingkit.writers.page import page_of

Rectangle = tuple[float, float, float, float]
"""Left, foot, right and top, in points."""
Run = tuple[str, ...]
"""Rows, as HTML."""
_FEWEST_USES = 3
_LINE = 75
"""Characters, roughly."""
_FEWEST_LINES, _MOST_LINES = 2, 9
"""A page cannot break inside a plate, so it is kept to about 6 cm."""
_NO_HEADS = "".join(
    f"@{box} {{ content: none; }}" for box in ("top-left", "top-center", "top-right", "bottom-left", "bottom-right")
)
_GALLEY = f"@page plate {{ {_NO_HEADS} }} table.terms {{ page: plate; break-before: page; margin: 0; border: 0; }}"
_STAND_INS = f"""@page {{ {_NO_HEADS} }}
.plate {{ padding: 0; border: 0; }} .plate img {{ display: block; width: 100%; overflow: visible; }}"""


class Plates(HtmlWriter):
    """Writes a part with stand-ins for its plates."""

    def __init__(self, document: Document) -> None:
        super().__init__(True, document.bracket_deletions, document.footnotes_before)
        self.document = document
        tables = [block for block in document.blocks if isinstance(block, Table) and block.generated]
        tables = tables if _may_have_plates(document) else []
        rows = {id(table): HtmlWriter._rows(self, table) for table in tables}
        users: dict[str, set[int]] = {}
        for key, own in rows.items():
            for row in own:
                users.setdefault(row, set()).add(key)
        cuts = {id(table): list(_cut(table, rows[id(table)], users)) for table in tables}
        uses = Counter(run for each in cuts.values() for run, lines in each if lines >= _FEWEST_LINES)
        self.runs = [run for run, count in uses.items() if count >= _FEWEST_USES]
        self._cuts = {key: [run for run, _ in each] for key, each in cuts.items()}

    def galley(self) -> str:
        """A page with only the running heads, and then a page for each run of rows."""
        columns = "<colgroup><col><col></colgroup>"
        tables = (tag("table", columns + "".join(run), "terms", id=n) for n, run in enumerate(self.runs, 1))
        return page_of(self.document, True, "<p></p>" + "".join(tables), _GALLEY)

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


def _cut(table: Table, rows: list[str], users: dict[str, set[int]]) -> Iterator[tuple[Run, int]]:
    """Into runs of rows that the same contracts have, each with about how many lines it takes."""
    sized = []
    for row, html in zip(table.rows, rows, strict=True):
        lines = len(row_wording(row)) // _LINE + html.count("<p") + html.count("<br") or 1
        sized.append((html, 0 if row.header or is_long(row) or lines > _MOST_LINES else lines))
    for _, alike in groupby(sized, lambda each: each[1] and users[each[0]]):
        run, length = list[str](), 0
        for html, lines in alike:
            if length + lines > _MOST_LINES:
                yield tuple(run), length
                run, length = [], 0
            run, length = [*run, html], length + lines
        yield tuple(run), length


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
