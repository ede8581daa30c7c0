"""Tables typed with pipes. "<<" joins a cell to the one on its left, "^^" to the one above."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from filingkit.document.grid import placed
from filingkit.document.literals import ROW_KEY, revealed
from filingkit.document.syntax import TABLE_RULE
from filingkit.document.tree import Blocks, Cell, Row, Table, wording
from filingkit.findings import Log, Place
from filingkit.language.english import tallied

_JOIN_LEFT = "<<"
_JOIN_ABOVE = "^^"
_FIGURE = re.compile(
    r"""
    [-−+(]?
    (?: [A-Z]{0,3}[$€£¥₩]\ ? | [A-Z]{3}\  )?    # $, HK$, "USD "
    (?: \d[\d,]*(?:\.\d+)? | \.\d+ )            # 1,250.50, .25
    [%)]?
    """,
    re.VERBOSE,
)
_NO_FIGURE = re.compile(r"|[-–—]|n/a|none", re.IGNORECASE)
_OUTER_BAR = re.compile(r"^\||(?<!\\)\|$")
_INNER_BAR = re.compile(r"(?<!\\)\|")

ReadCell = Callable[[str, int, int], Blocks]
"""Takes a cell's Markdown, its line in the table and its column, both counted from 0."""


def read_table(lines: list[tuple[str, Place]], read_cell: ReadCell, log: Log) -> Table:
    """The rows above a line such as |---|--:| are the header, and that line gives each column's alignment."""
    ruled = next((number for number, (text, _) in enumerate(lines) if TABLE_RULE.fullmatch(text)), None)
    if ruled is None:
        alignments = [""] * len(_split(lines[0][0].partition(ROW_KEY)[0]))
    else:
        alignments = [_alignment(text) for text in _split(lines[ruled][0])]
    rows: list[Row] = []
    for number, (line, place) in enumerate(lines):
        if number == ruled:
            continue
        typed, *keys = line.split(ROW_KEY)
        texts = _filled_out(_split(typed), len(alignments), log, place)
        is_header = number < (ruled or 0)
        above = rows[-1] if rows and rows[-1].header == is_header else None
        cells = _cells(texts, number, above, read_cell, log, place)
        if not is_header or any(texts):
            rows.append(Row(cells, is_header, tuple(map(revealed, keys)), place=place))
    return aligned(Table(tuple(rows)), alignments)


def aligned(table: Table, stated: Sequence[str] = ()) -> Table:
    """The table with its cells aligned. A column that states no alignment, and holds only figures, is "decimal"."""
    alignments = dict.fromkeys(_columns_of_figures(table), "decimal")
    for column, alignment in enumerate(stated):
        if alignment:
            alignments[column] = alignment
    rows = []
    for row in table.rows:
        cells = []
        for column, cell in placed(row):
            takes_alignment = cell.colspan == 1 and column in alignments
            cells.append(replace(cell, align=alignments[column]) if takes_alignment else cell)
        rows.append(replace(row, cells=tuple(cells)))
    return replace(table, rows=tuple(rows))


def is_figure(text: str) -> bool:
    return bool(_FIGURE.fullmatch(text))


def _columns_of_figures(table: Table) -> Iterator[int]:
    columns: dict[int, list[str]] = {}
    for row in table.rows:
        if row.header:
            continue
        for column, cell in placed(row):
            text = wording(cell.blocks)
            if cell.colspan == 1 and not _NO_FIGURE.fullmatch(text):
                columns.setdefault(column, []).append(text)
    for column, texts in columns.items():
        if all(map(is_figure, texts)):
            yield column


def _split(line: str) -> list[str]:
    inner = _OUTER_BAR.sub("", line.strip())
    return [cell.strip().replace("\\|", "|") for cell in _INNER_BAR.split(inner)]


def _filled_out(texts: list[str], width: int, log: Log, place: Place) -> list[str]:
    if len(texts) == width:
        return texts
    cure = "\\| for a bar in the text" if len(texts) > width else "<< to merge a cell with the one on its left"
    message = f"this row has {tallied(len(texts), 'cell')}, but the table has {tallied(width, 'column')}"
    log.error("table", f"{message}; write {cure}", place)
    return [*texts, *[""] * width][:width]


def _alignment(rule: str) -> str:
    if rule.startswith(":"):
        return "center" if rule.endswith(":") else "left"
    return "right" if rule.endswith(":") else ""


def _cells(texts: list[str], line: int, above: Row | None, read: ReadCell, log: Log, place: Place) -> tuple[Cell, ...]:
    spans_above = {column: cell.colspan for column, cell in placed(above)} if above else {}
    cells: list[Cell] = []
    column = 0
    while column < len(texts):
        text = texts[column]
        span = spans_above.get(column, 0)
        all_join = set(texts[column : column + span]) <= {_JOIN_ABOVE, _JOIN_LEFT}
        if text == _JOIN_LEFT and cells and not cells[-1].continues:
            cells[-1] = replace(cells[-1], colspan=cells[-1].colspan + 1)
            column += 1
        elif text == _JOIN_ABOVE and span and all_join:
            cells.append(Cell((), span, continues=True))
            column += span
        else:
            if text in (_JOIN_LEFT, _JOIN_ABOVE):
                log.error("table", f"{text} has no cell to merge with here that would make a rectangle", place)
            cells.append(Cell(read(text, line, column)))
            column += 1
    return tuple(cells)
