"""Takes an old and a new table, and gives one that has the rows and columns of both, with the differences marked.

Columns are paired by heading and rows by key, and then the cells where they cross are compared.
"""

from collections import Counter
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

from filingkit.document.grid import placed, width_of
from filingkit.document.tree import Cell, Mark, Row, Table
from filingkit.redline.align import Pair, align, gaps, interleaved, once_in_each, similarity
from filingkit.redline.marks import marked_blocks, marked_row, with_origins_of
from filingkit.redline.passages import Compare
from filingkit.redline.tokens import blocks_key, words

_MIN_COLUMN_LIKENESS = 0.5
_MIN_ROW_SIMILARITY = 0.6
_MIN_ROW_LIKENESS = 0.8
_MAX_ROWS_PER_KEY = 20


@dataclass
class _Column:
    """What a column holds, apart from cells that are merged across columns."""

    heading: str = ""
    cells: Counter[str] = field(default_factory=Counter)


class _WidenedRow:
    """A row, laid out on the columns of the marked table."""

    def __init__(self, row: Row, numbers: list[int | None], marks: list[Mark | None]) -> None:
        self.row = replace(row, cells=_widened_cells(row, numbers, marks))
        self.texts = tuple(blocks_key(cell.blocks) for cell in self.row.cells if not cell.mark)
        """The wording of its cells in the columns that both tables have."""
        self.shape = tuple((cell.colspan, cell.mark) for cell in self.row.cells)
        """Only rows of one shape can be compared cell by cell."""
        self.name = (self.shape, self.texts[0] if self.texts else "")

    @cached_property
    def words(self) -> list[str]:
        """Without figures: equal ones say little about whether two rows are about the same thing."""
        return [word for word in words(" ".join(self.texts)) if not word[0].isdigit()]

    def count_same_cells(self, other: "_WidenedRow") -> int:
        return sum(text == other_text for text, other_text in zip(self.texts, other.texts, strict=True))


def compare_tables(old: Table, new: Table, compare: Compare) -> Table:
    """Gives the redline of two tables. `compare` is used on the blocks of each pair of cells."""
    columns = _pair_columns(old.rows, new.rows)
    marks = [_column_mark(i, j) for i, j in columns]
    old_numbers = [i for i, _ in columns]
    new_numbers = [j for _, j in columns]
    old_rows = [_WidenedRow(row, old_numbers, marks) for row in old.rows]
    new_rows = [_WidenedRow(row, new_numbers, marks) for row in new.rows]

    pairs = _pair_rows(old_rows, new_rows)
    deleted = _all_but(old_rows, {i for i, _ in pairs})
    inserted = _all_but(new_rows, {j for _, j in pairs})
    moved = once_in_each((row.texts for row in deleted), (row.texts for row in inserted))
    moved_to = {row.texts: row.row for row in inserted if row.texts in moved}

    rows = []
    for i, j in interleaved(pairs, len(old_rows), len(new_rows)):
        if i is not None and j is not None:
            rows.append(_compare_rows(old_rows[i].row, new_rows[j].row, compare))
        elif i is not None:
            rows.append(_struck_row(old_rows[i].row, moved_to.get(old_rows[i].texts)))
        elif j is not None:
            mark = Mark.MOVED_HERE if new_rows[j].texts in moved else Mark.INSERTED
            rows.append(marked_row(new_rows[j].row, mark))
    return replace(new, rows=tuple(rows), generated=None)


def _all_but(rows: list[_WidenedRow], indexes: set[int]) -> list[_WidenedRow]:
    return [row for index, row in enumerate(rows) if index not in indexes]


def _struck_row(row: Row, moved_to: Row | None) -> Row:
    if moved_to is None:
        return marked_row(row, Mark.DELETED)
    partners = (cell for cell in moved_to.cells if not cell.mark)
    cells = []
    for cell in row.cells:
        if not cell.mark:
            cell = replace(cell, blocks=with_origins_of(cell.blocks, next(partners).blocks))
        cells.append(cell)
    return marked_row(replace(row, cells=tuple(cells)), Mark.MOVED_AWAY)


def _compare_rows(old: Row, new: Row, compare: Compare) -> Row:
    cells = []
    for old_cell, new_cell in zip(old.cells, new.cells, strict=True):
        cells.append(_compare_cells(old_cell, new_cell, compare))
    return replace(new, cells=tuple(cells))


def _compare_cells(old: Cell, new: Cell, compare: Compare) -> Cell:
    if new.mark:
        cell = new if new.mark.adds else old
        return replace(cell, blocks=marked_blocks(cell.blocks, new.mark))
    if old.blocks == new.blocks:
        return new
    return replace(new, blocks=compare(old.blocks, new.blocks), continues=old.continues and new.continues)


# Columns.


def _pair_columns(old_rows: Sequence[Row], new_rows: Sequence[Row]) -> list[tuple[int | None, int | None]]:
    """Gives the columns of the marked table, each with its number in the old table and in the new."""
    old, new = _columns_of(old_rows), _columns_of(new_rows)
    # A column without a heading gets a key that equals no other.
    old_keys = [column.heading or ("old", i) for i, column in enumerate(old)]
    new_keys = [column.heading or ("new", j) for j, column in enumerate(new)]
    pairs = align(old_keys, new_keys, lambda i, j: _column_likeness(old[i], new[j]))
    for old_gap, new_gap in gaps(pairs, len(old), len(new)):
        if len(old_gap) == len(new_gap):
            pairs += zip(old_gap, new_gap, strict=True)
    return list(interleaved(sorted(pairs), len(old), len(new)))


def _columns_of(rows: Sequence[Row]) -> list[_Column]:
    columns = [_Column() for _ in range(width_of(rows))]
    for row in rows:
        for number, cell in placed(row):
            if cell.colspan != 1:
                continue
            if row.header:
                columns[number].heading += blocks_key(cell.blocks)
            else:
                columns[number].cells[blocks_key(cell.blocks)] += 1
    return columns


def _column_likeness(old: _Column, new: _Column) -> float:
    fewer_cells = min(old.cells.total(), new.cells.total())
    score = (old.cells & new.cells).total() / max(1, fewer_cells)
    if old.heading:
        score += similarity(words(old.heading), words(new.heading))
    return score if score >= _MIN_COLUMN_LIKENESS else 0


def _column_mark(old_number: int | None, new_number: int | None) -> Mark | None:
    if old_number is None:
        return Mark.INSERTED
    if new_number is None:
        return Mark.DELETED
    return None


def _widened_cells(row: Row, numbers: list[int | None], marks: list[Mark | None]) -> tuple[Cell, ...]:
    """Adds an empty cell for each column of the other table; a merged cell widens to take those beside it.

    For each column of the marked table, `numbers` has its number in the row's own table, and `marks` its mark.
    """
    own_cells = dict(placed(row))
    cells: list[Cell] = []
    merged_until = 0
    for number, mark in zip(numbers, marks, strict=True):
        if number is not None and number in own_cells:
            cell = own_cells[number]
            if cell.colspan > 1:
                merged_until = number + cell.colspan
                cell = replace(cell, colspan=1, mark=None)
            else:
                merged_until = 0
                if cell.mark is not mark:
                    cell = replace(cell, mark=mark)
            cells.append(cell)
        elif merged_until and (number is None or number < merged_until):
            cells[-1] = replace(cells[-1], colspan=cells[-1].colspan + 1)
        else:
            cells.append(Cell((), mark=mark))
    return tuple(cells)


# Rows.


def _pair_rows(old: list[_WidenedRow], new: list[_WidenedRow]) -> list[Pair]:
    """Pairs rows by the keys that rows made from data carry; or by a first cell that is unique; or else by likeness."""
    partners = _partners_by_key(old, new)
    taken = set(partners.values())
    unique_names = once_in_each(
        (row.name for row in _all_but(old, set(partners))),
        (row.name for row in _all_but(new, taken)),
    )

    def identity(row: _WidenedRow) -> Hashable:
        return row.name if row.name in unique_names else (row.shape, row.texts)

    # Two rows that are partners are both known by the index of the new one.
    old_identities = [partners[i] if i in partners else identity(row) for i, row in enumerate(old)]
    new_identities = [j if j in taken else identity(row) for j, row in enumerate(new)]
    identified = once_in_each(old_identities, new_identities)

    def likeness(i: int, j: int) -> float:
        if old_identities[i] in identified or new_identities[j] in identified:
            return 0
        return _row_likeness(old[i], new[j])

    return align(old_identities, new_identities, likeness)


def _row_likeness(old: _WidenedRow, new: _WidenedRow) -> float:
    # Rows that have keys, but none in common, are about different things.
    if old.shape != new.shape or (old.row.keys and new.row.keys):
        return 0
    words_alike = similarity(old.words, new.words)
    score = words_alike + old.count_same_cells(new) / max(1, len(old.texts))
    if old.row.header and new.row.header:
        return score
    if words_alike >= _MIN_ROW_SIMILARITY and score > _MIN_ROW_LIKENESS:
        return score
    return 0


def _partners_by_key(old: list[_WidenedRow], new: list[_WidenedRow]) -> dict[int, int]:
    """Pairs rows that share a key. Where a contract leaves a shared row, the row is the one that keeps its figures."""
    new_rows_by_key: dict[str, list[int]] = {}
    for j, new_row in enumerate(new):
        for key in new_row.row.keys:
            new_rows_by_key.setdefault(key, []).append(j)

    keys_shared = Counter[Pair]()
    for i, old_row in enumerate(old):
        for key in old_row.row.keys:
            for j in new_rows_by_key.get(key, [])[:_MAX_ROWS_PER_KEY]:
                if old_row.shape == new[j].shape:
                    keys_shared[i, j] += 1

    def best_first(pair: Pair) -> tuple[int, int]:
        i, j = pair
        return -old[i].count_same_cells(new[j]), -keys_shared[pair]

    partners: dict[int, int] = {}
    taken: set[int] = set()
    for i, j in sorted(keys_shared, key=best_first):
        if i not in partners and j not in taken:
            partners[i] = j
            taken.add(j)
    return partners
