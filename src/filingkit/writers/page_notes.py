"""What a laid-out part says about its pages, so that it can be bound without being laid out again.

Lengths are in points, from the bottom left corner of the page. A laid-out part is stored as a line of JSON with these
notes, and then a PDF with one page for each note.
"""

from dataclasses import dataclass
from functools import cache
from typing import Literal

from pydantic import TypeAdapter

Point = tuple[float, float]
Rectangle = tuple[float, float, float, float]
"""Left, foot, right and top."""
Side = Literal["left", "right"]
Number = Literal["page", "pages", "target"]
"""What only the whole document knows: a page's own number, the count of pages, and the page that a link leads to."""


@dataclass(frozen=True)
class Link:
    target: str
    """The name of an anchor, or a web address."""
    is_internal: bool
    area: Rectangle


@dataclass(frozen=True)
class Bookmark:
    level: int
    label: str
    point: Point
    is_closed: bool


@dataclass(frozen=True)
class Assignment:
    """The values that one page gives to a CSS named string, such as the title in a running head."""

    first: str
    last: str
    is_at_top: bool


@dataclass(frozen=True)
class Glyphs:
    """Words, ready to be printed in one font."""

    font: str
    """Its name among the resources of the PDF that the words were taken from."""
    size: float
    shown: str
    """As the PDF operator TJ takes them."""


@dataclass(frozen=True)
class Digits:
    """All that is needed to print any number in one font."""

    font: str
    size: float
    codes: dict[str, str]
    """By digit, its glyph in hexadecimal."""
    widths: dict[str, float]


@dataclass(frozen=True)
class Gap:
    """Where a number is still to be put in."""

    number: Number
    width: float
    """Of the figures that stood in for it."""


@dataclass(frozen=True)
class NumberedText:
    """A run of text with gaps for numbers, such as "Page _ of _". It was laid out, and then left off the page."""

    start: Point
    """On its baseline."""
    color: tuple[float, float, float]
    pieces: tuple[Glyphs | Gap, ...]
    digits: Digits
    target: str
    """The anchor that the text links to, if any."""


@dataclass(frozen=True)
class PageNote:
    name: str
    """Of its @page rule, if that has one."""
    area: Rectangle
    """What lies inside its margins."""
    side: Side | None
    """Set if a page break asked for that side."""
    restarts_at: int | None
    """What the stylesheet sets the page counter to, before `step` is added."""
    step: int
    strings: dict[str, Assignment]
    anchors: dict[str, Point]
    links: tuple[Link, ...]
    bookmarks: tuple[Bookmark, ...]
    numbered: tuple[NumberedText, ...]


@dataclass(frozen=True)
class PartNotes:
    pages: tuple[PageNote, ...]
    next_side: Side | None = None
    """Set if the break that ends the part asked for that side."""
    continues: bool = False
    """Whether its chapter began in an earlier part."""
    pango_version: str = ""


def packed(notes: PartNotes, pdf: bytes) -> bytes:
    return _adapter().dump_json(notes) + b"\n" + pdf


def unpacked(laid_out_part: bytes) -> tuple[PartNotes, bytes]:
    """Returns the notes of a laid-out part, and its PDF."""
    notes, _, pdf = laid_out_part.partition(b"\n")
    return _adapter().validate_json(notes), pdf


@cache
def _adapter() -> TypeAdapter[PartNotes]:
    return TypeAdapter(PartNotes)
