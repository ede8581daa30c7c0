"""Works out from the notes of laid-out parts what only the whole knows: pages' numbers, margins and links."""

from collections.abc import Sequence
from dataclasses import dataclass

from filingkit.writers.margins import Margins
from filingkit.writers.page_notes import Assignment, PageNote, PartNotes, Point, Side
from filingkit.writers.stylesheets import PageStyle, string_alias


@dataclass(frozen=True)
class BookPage:
    """A page in its place in the whole document."""

    part: int
    """Which part it is from; or for a blank page, which it comes before."""
    chapter: int
    note: PageNote | None
    """None for a blank page, put in to bring the next to the side that it asks for."""
    number: int
    margins: Margins


@dataclass(frozen=True)
class Destination:
    index: int
    """Of the page, among all the document's."""
    point: Point


def paginated(parts: Sequence[PartNotes], style: PageStyle) -> list[BookPage]:
    """Returns every page of the document, in order."""
    sequence = _with_blank_pages(parts)
    pages: list[BookPage] = []
    strings: dict[str, str] = {}
    chapters = _chapter_of_each(parts)
    number = 0
    for index, (part, note) in enumerate(sequence):
        if note and note.restarts_at is not None:
            number = note.restarts_at
        number += note.step if note else 1
        name = note.name if note else ""
        assignments = note.strings if note else {}
        is_spelled_out = not style.spells_out_numbers_on.isdisjoint({name, ""}) or number < 0
        margins = Margins(
            name,
            side=_side_of(index) if style.has_sides else "right",
            is_first=index == 0,
            is_blank=note is None,
            number=number if is_spelled_out else _stand_in(number),
            count=len(sequence) if is_spelled_out else _stand_in(len(sequence)),
            strings=_shown_strings(style, strings, assignments),
        )
        pages.append(BookPage(part, chapters[part], note, number, margins))
        strings |= {string: assignment.last for string, assignment in assignments.items()}
    return pages


class Anchors:
    """Where each link leads. Chapters may have been composed apart, and so may use the same names."""

    def __init__(self, pages: Sequence[BookPage]) -> None:
        self._in_chapter: dict[tuple[int, str], Destination] = {}
        self._in_document: dict[str, Destination] = {}
        for index, page in enumerate(pages):
            anchors = page.note.anchors if page.note else {}
            for name, point in anchors.items():
                if (page.chapter, name) not in self._in_chapter:
                    destination = Destination(index, point)
                    self._in_chapter[page.chapter, name] = destination
                    self._in_document[self._unused(name)] = destination

    def destination(self, name: str, linked_from: BookPage) -> Destination | None:
        """Looks in the linking page's own chapter first."""
        return self._in_chapter.get((linked_from.chapter, name)) or self._in_document.get(name)

    def _unused(self, name: str) -> str:
        """Names the second use of "scope" "scope~2", as `references.resolved` does for the contents list."""
        stem, _, _ = name.partition("~")
        use = 1
        while name in self._in_document:
            use += 1
            name = f"{stem}~{use}"
        return name


def _with_blank_pages(parts: Sequence[PartNotes]) -> list[tuple[int, PageNote | None]]:
    """Returns each page with the index of its part."""
    sequence: list[tuple[int, PageNote | None]] = []
    side_left_over = None
    for part, notes in enumerate(parts):
        for note in notes.pages:
            side = note.side or side_left_over
            if sequence and side not in (None, _side_of(len(sequence))):
                sequence.append((part, None))
            sequence.append((part, note))
            side_left_over = None
        side_left_over = notes.next_side
    return sequence


def _chapter_of_each(parts: Sequence[PartNotes]) -> list[int]:
    chapters = []
    chapter = 0
    for notes in parts:
        if not notes.continues:
            chapter += 1
        chapters.append(chapter)
    return chapters


def _side_of(index: int) -> Side:
    return "left" if index % 2 else "right"


def _stand_in(number: int) -> int:
    """Returns one number for all that have as many figures.

    >>> _stand_in(7), _stand_in(120)
    (8, 888)
    """
    return int("8" * len(str(number)))


def _shown_strings(
    style: PageStyle, inherited: dict[str, str], assignments: dict[str, Assignment]
) -> tuple[tuple[str, str], ...]:
    shown = []
    # The writer itself puts the chapter's title, "part", at the head of a rulebook's pages.
    for name, keyword in sorted({("part", "first"), *style.strings}):
        value = _string_value(keyword, inherited.get(name, ""), assignments.get(name))
        shown.append((string_alias(name, keyword), value))
    return tuple(shown)


def _string_value(keyword: str, inherited: str, assignment: Assignment | None) -> str:
    """Follows `string()` in CSS Generated Content for Paged Media (GCPM)."""
    if assignment is None or (keyword == "start" and not assignment.is_at_top):
        return inherited
    if keyword == "first-except":
        return ""
    return assignment.last if keyword == "last" else assignment.first
