"""A cell of a spreadsheet or a table, as text."""

from typing import NamedTuple

from filingkit.findings import Place

MAX_CELLS = 2_000_000


class Box(NamedTuple):
    text: str
    place: Place
