"""A table as a rectangle of text, and what can be told of its rows at a glance."""

import re

from filingkit.contracts.headings import term_headed
from filingkit.document.grid import placed, width_of
from filingkit.document.tree import Table, line_of, paragraphs
from filingkit.findings import Place
from filingkit.readers.boxes import Box

Grid = list[list[Box]]


def grid_of(table: Table, fallback: Place) -> Grid:
    """Every row as wide as the table. A merged cell's text stands in each place that it covers."""
    grid: Grid = []
    for row in table.rows:
        line: list[Box] = []
        for column, cell in placed(row):
            inside = list(paragraphs(cell.blocks, footnotes=False))
            place = next((each.place for each in inside if each.place), None) or row.place or fallback
            text = grid[-1][column].text if cell.continues and grid else "\n".join(map(line_of, inside))
            line += [Box(text.strip(), place)] * cell.colspan
        grid.append(line + [Box("", line[0].place if line else fallback)] * (width_of(table.rows[:1]) - len(line)))
    width = max(map(len, grid), default=0)
    used = [n for n in range(width) if any(n < len(row) and row[n].text for row in grid)]
    return [[row[n] if n < len(row) else Box("", fallback) for n in used] for row in grid if any(c.text for c in row)]


def continued(grid: Grid, previous: Grid) -> Grid | None:
    """The rows of `grid`, if it carries on the table before it: over a page, or after a heading within it."""
    if not grid or not previous or len(grid[0]) != len(previous[0]):
        return None
    if [cell.text for cell in grid[0]] == [cell.text for cell in previous[0]] and (
        len(grid[0]) > 2 or is_title_row(grid[0])
    ):
        return grid[1:]
    starts_anew = is_title_row(grid[0]) or terms_in(grid[0]) >= 2 or term_headed(grid[0][0].text) == "name"
    return None if starts_anew or not (grid[0][0].text or len(grid[0]) == 2) else grid


def has_rows_of_contracts(grid: Grid) -> bool:
    return bool(grid) and terms_in(grid[0]) >= 2


def terms_in(row: list[Box]) -> int:
    return len({term_headed(cell.text) for cell in row if not re.search(r"\d\d", cell.text)} - {None})


def is_title_row(row: list[Box]) -> bool:
    return len({cell.text for cell in row} - {""}) == 1 and bool(row[0].text)
