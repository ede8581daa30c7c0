"""Remembers each contract's table of terms by all that it is made from, so that an edit remakes only its own."""

import json
from dataclasses import replace
from typing import Any

from filingkit.document.tree import Block, Blocks, Cell, Paragraph, Row, Table, Text, map_paragraphs

Rows = tuple[Row, ...]


class Memory:
    def __init__(self, stored: bytes | None = None) -> None:
        self.current: dict[str, Rows] = {}
        self.earlier = _decoded(stored) if stored else {}
        self.learned = False
        self.by_block: dict[str, dict[tuple[str, ...], dict[tuple[str | None, ...], Rows]]] = {}
        """By block of the specification; then by the terms that it read; then by what was typed for them."""
        self._rows: dict[Row, Row] = {}

    def next(self) -> "Memory":
        """For the workspace as saved again. What that does not use is then forgotten."""
        self.earlier, self.current, self.by_block, self._rows = self.current or self.earlier, {}, {}, {}
        return self

    def get(self, key: str) -> Rows | None:
        if key not in self.current and key in self.earlier:
            self.current[key] = self.earlier[key]
        return self.current.get(key)

    def put(self, key: str, rows: Rows) -> None:
        self.learned |= key not in self.current
        self.current[key] = rows

    def shared(self, rows: Rows) -> Rows:
        """Most rows are the same in a whole family, and are kept once."""
        return tuple(self._rows.get(row) or self._unplaced(row) for row in rows)

    def _unplaced(self, row: Row) -> Row:
        cells = (
            replace(cell, blocks=map_paragraphs(cell.blocks, lambda p: replace(p, place=None))) for cell in row.cells
        )
        bare = replace(row, cells=tuple(cells))
        return self._rows.setdefault(bare, bare)

    def stored(self, everything: bool) -> bytes:
        """JSON, which cannot run code when read back. Unless `everything` was composed, nothing is forgotten."""
        numbers: dict[int, int] = {}
        rows: list[Any] = []
        tables = {}
        for key, table in (self.current if everything else self.earlier | self.current).items():
            for row in (each for each in table if id(each) not in numbers):
                numbers[id(row)] = len(rows)
                rows.append(
                    [row.header, [[cell.colspan, [_encoded(each) for each in cell.blocks]] for cell in row.cells]]
                )
            tables[key] = [numbers[id(row)] for row in table]
        return json.dumps([rows, tables]).encode()


def plain_rows(blocks: Blocks) -> Rows | None:
    """None unless they are just a table of terms in plain clauses and text: one with a footnote is made each time."""
    if not blocks:
        return ()
    if len(blocks) > 1 or not isinstance(table := blocks[0], Table) or table.role != "terms":
        return None
    inner = (block for row in table.rows for cell in row.cells for block in cell.blocks)
    return table.rows if all(map(_is_plain, inner)) else None


def _is_plain(block: Block) -> bool:
    if not isinstance(block, Paragraph) or block.level or block.role or block.anchor:
        return False
    return all(isinstance(run, Text) for run in block.content)


def _encoded(paragraph: Any) -> list[Any]:
    runs = ([[run.text, sorted(run.styles), run.link] for run in part] for part in (paragraph.content, paragraph.label))
    return [*runs, paragraph.depth]


def _decoded(stored: bytes) -> dict[str, Rows]:
    def runs(items: list[Any]) -> tuple[Text, ...]:
        return tuple(Text(str(text), frozenset(styles), link and str(link)) for text, styles, link in items)

    def cell(span: int, blocks: list[Any]) -> Cell:
        return Cell(
            tuple(Paragraph(runs(content), runs(label), int(depth)) for content, label, depth in blocks), int(span)
        )

    try:
        encoded, tables = json.loads(stored)
        rows = [Row(tuple(cell(*each) for each in cells), bool(header)) for header, cells in encoded]
        return {key: tuple(rows[number] for number in numbers) for key, numbers in tables.items()}
    except (ValueError, TypeError, IndexError, AttributeError, RecursionError):
        return {}
