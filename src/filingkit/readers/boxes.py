"""The cell that every reader of spreadsheets and tables gives."""

from typing import NamedTuple

from filingkit.findings import Place

MAX_CELLS = 2_000_000


class Box(NamedTuple):
    """A cell's text, and its row in the file. The name Cell is taken by the document tree's, which holds blocks."""

    text: str
    place: Place
