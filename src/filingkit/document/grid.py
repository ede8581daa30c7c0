"""Takes a table's rows, and tells where its cells lie, allowing for merged ones, and how wide its columns should be."""

from collections.abc import Iterator, Sequence

from filingkit.document.tree import Cell, Row, line_of, paragraphs, wording

# Widths and lengths are in characters.
_LONG_CELL = 450
_PADDING = 2.8
_NARROWEST = 2.0
_EXTRA_FOR_CAPITAL = 0.4
_BOLD_FACTOR = 1.1


def placed(row: Row) -> Iterator[tuple[int, Cell]]:
    """Yields each cell, with the column at which it starts."""
    column = 0
    for cell in row.cells:
        yield column, cell
        column += cell.colspan


def width_of(rows: Sequence[Row]) -> int:
    """Counts the columns of the widest row."""
    return max((sum(cell.colspan for cell in row.cells) for row in rows), default=0)


def rowspans(rows: Sequence[Row]) -> dict[tuple[int, int], int]:
    """Tells, by row and column, how many rows each cell covers. A cell that is merged into another has no entry."""
    spans: dict[tuple[int, int], int] = {}
    # For each cell of the row above, by its column and width: the row in which it starts.
    starts_above: dict[tuple[int, int], int] = {}
    for number, row in enumerate(rows):
        starts = {}
        for column, cell in placed(row):
            start = number
            if cell.continues:
                start = starts_above.get((column, cell.colspan), number)
            # Text in a struck or added row must not seem to cover rows that stay.
            if rows[start].mark not in (None, row.mark) or rows[start].header != row.header:
                start = number
            starts[column, cell.colspan] = start
            spans[start, column] = spans.get((start, column), 0) + 1
        starts_above = starts
    return spans


def column_shares(rows: Sequence[Row], room: int = 108) -> list[float]:
    """Gives each column's part of the width. Narrow columns get all they need, and the wordy ones share what is left.

    `room` is about how many characters a line holds.
    """
    least, wanted = _column_widths(rows, room)
    widths = list(wanted)
    room_left = float(room)
    narrowest_first = sorted(range(len(wanted)), key=wanted.__getitem__)
    for settled, column in enumerate(narrowest_first):
        fair_share = room_left / (len(wanted) - settled)
        widths[column] = min(wanted[column], max(fair_share, least[column]))
        room_left -= widths[column]
    return [width / sum(widths) for width in widths]


def _column_widths(rows: Sequence[Row], room: int) -> tuple[list[float], list[float]]:
    """Gives the width at which no word in each column breaks, and that at which no line does. Headings may wrap."""
    columns = width_of(rows)
    least = [0.0] * columns
    wanted = [_PADDING + _NARROWEST] * columns
    for row in rows:
        for column, cell in placed(row):
            if cell.colspan != 1:
                continue
            for paragraph in paragraphs(cell.blocks, footnotes=False):
                line = line_of(paragraph)
                longest_word = max(map(_word_width, line.split()), default=0)
                if row.header:
                    longest_word *= _BOLD_FACTOR
                else:
                    wanted[column] = max(wanted[column], len(line) + _PADDING)
                least[column] = max(least[column], min(longest_word, room / 4) + _PADDING)
                wanted[column] = max(wanted[column], least[column])
    return least, wanted


def _word_width(word: str) -> float:
    if word.islower():
        return len(word)
    return len(word) + _EXTRA_FOR_CAPITAL * sum(map(str.isupper, word))


def is_long(row: Row) -> bool:
    """Tells whether a row holds so much that it may break across pages."""
    return any(len(wording(cell.blocks)) > _LONG_CELL for cell in row.cells)
