"""Tables typed with pipes. "<<" joins a cell to the one on its left, "^^" to the one above."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace

from filingkit.document.grid import placed
from filingkit.document.literals import ROW_KEY, revealed
from filingkit.document.syntax import TABLE_RULE
from filingkit.document.tree import Blocks, Cell, Row, Table, wording
from filingkit.findings import Log, Place
from filingkit.language.english import tallied

_FIGURE = re.compile(r"[-−+(]?(?:[A-Z]{0,3}[$€£¥₩] ?|[A-Z]{3} )?(?:\d[\d,]*(?:\.\d+)?|\.\d+)[%)]?")
_NO_FIGURE = re.compile(r"|[-–—]|n/a|none", re.IGNORECASE)


def read_table(lines: list[tuple[str, Place]], read_cell: Callable[[str, Place], Blocks], log: Log) -> Table:
    ruled = next((n for n, (text, _) in enumerate(lines) if TABLE_RULE.fullmatch(text)), None)
    width = len(_split(lines[ruled or 0][0].partition(ROW_KEY)[0]))
    aligns = [_alignment(text) for text in _split(lines[ruled][0])] if ruled is not None else [""] * width
    rows: list[Row] = []
    for number, (line, place) in enumerate(lines):
        if number == ruled:
            continue
        typed, *keys = line.split(ROW_KEY)
        texts = _split(typed)
        if len(texts) != width:
            fix = "\\| for a bar in the text" if len(texts) > width else "<< to merge a cell with the one on its left"
            message = f"this row has {tallied(len(texts), 'cell')}, but the table has {tallied(width, 'column')}"
            log.error("table", f"{message}; write {fix}", place)
        header = number < (ruled or 0)
        above = rows[-1] if rows and rows[-1].header == header else None
        cells = _cells([*texts, *[""] * width][:width], above, read_cell, log, place)
        if not header or any(texts):
            rows.append(Row(cells, header, tuple(map(revealed, keys)), place=place))
    return aligned(Table(tuple(rows)), aligns)


def aligned(table: Table, stated: Sequence[str] = ()) -> Table:
    """A column that states no alignment, and holds only figures, lines up on the decimal point."""
    columns: dict[int, list[str]] = {}
    for row in table.rows:
        for column, cell in placed(row):
            if not row.header and cell.colspan == 1 and not _NO_FIGURE.fullmatch(text := wording(cell.blocks)):
                columns.setdefault(column, []).append(text)
    aligns = {column: "decimal" for column, texts in columns.items() if all(map(is_figure, texts))}
    aligns |= {column: align for column, align in enumerate(stated) if align}

    def cells(row: Row) -> tuple[Cell, ...]:
        return tuple(replace(c, align=aligns[n]) if c.colspan == 1 and n in aligns else c for n, c in placed(row))

    return replace(table, rows=tuple(replace(row, cells=cells(row)) for row in table.rows))


def is_figure(text: str) -> bool:
    return bool(_FIGURE.fullmatch(text))


def _split(line: str) -> list[str]:
    inner = re.sub(r"^\||(?<!\\)\|$", "", line.strip())
    return [cell.strip().replace("\\|", "|") for cell in re.split(r"(?<!\\)\|", inner)]


def _alignment(rule: str) -> str:
    return {(True, True): "center", (True, False): "left", (False, True): "right"}.get(
        (rule.startswith(":"), rule.endswith(":")), ""
    )


def _cells(
    texts: list[str], above: Row | None, read: Callable[[str, Place], Blocks], log: Log, place: Place
) -> tuple[Cell, ...]:
    spans = {column: cell.colspan for column, cell in placed(above)} if above else {}
    cells: list[Cell] = []
    column = 0
    while column < len(texts):
        if texts[column] == "<<" and cells and not cells[-1].continues:
            cells[-1] = replace(cells[-1], colspan=cells[-1].colspan + 1)
            column += 1
        elif texts[column] == "^^" and column in spans and {*texts[column : column + spans[column]]} <= {"^^", "<<"}:
            cells.append(Cell((), spans[column], continues=True))
            column += spans[column]
        else:
            if texts[column] in ("<<", "^^"):
                log.error("table", f"{texts[column]} has no cell to merge with here that would make a rectangle", place)
            cells.append(Cell(read(texts[column], place)))
            column += 1
    return tuple(cells)
