"""Packs a generated table of terms as JSON, with its places and origins, and unpacks it. It is only for the cache.

Such a table has only plain paragraphs of text, so it unpacks many times faster than it renders.
"""

import json
from typing import Any

from filingkit.document.tree import Block, Blocks, Cell, Inlines, Origin, Paragraph, Quote, Row, Table, Text
from filingkit.findings import Place


def pack_generated(blocks: Blocks | None) -> bytes | None:
    """Returns None unless the blocks are one generated table."""
    match blocks:
        case (Table(generated=Place()) as table,):
            rows = [[row.header, row.keys, row.place, list(map(_packed_cell, row.cells))] for row in table.rows]
            return json.dumps([table.role, table.generated, rows], separators=(",", ":")).encode()
    return None


def _packed_cell(cell: Cell) -> list[Any]:
    return [cell.colspan, cell.continues, cell.align, list(map(_packed_paragraph, cell.blocks))]


def _packed_paragraph(block: Block) -> list[Any]:
    assert isinstance(block, Paragraph)
    origin: Any = block.origin
    if origin:
        quotes = [[quote.contract, quote.term, quote.text] for quote in origin.quotes]
        origin = [origin.file, origin.first_line, origin.last_line, origin.built_in, quotes]
    return [_packed_runs(block.content), _packed_runs(block.label), block.depth, block.place, origin]


def _packed_runs(runs: Inlines) -> list[Any]:
    return [[run.text, sorted(run.styles), run.link] for run in runs if isinstance(run, Text)]


def unpack_generated(data: bytes) -> Blocks:
    role, place, packed_rows = json.loads(data)
    rows = []
    for header, keys, row_place, cells in packed_rows:
        rows.append(Row(tuple(map(_cell, cells)), header, tuple(keys), place=_place(row_place)))
    return (Table(tuple(rows), role, generated=_place(place)),)


def _cell(packed: list[Any]) -> Cell:
    colspan, continues, align, paragraphs = packed
    return Cell(tuple(map(_paragraph, paragraphs)), colspan, continues, align)


def _paragraph(packed: list[Any]) -> Paragraph:
    content, label, depth, place, origin = packed
    if origin:
        file, first_line, last_line, built_in, quotes = origin
        origin = Origin(file, first_line, last_line, built_in, tuple(Quote(*quote) for quote in quotes))
    return Paragraph(_runs(content), _runs(label), depth, place=_place(place), origin=origin)


def _runs(packed: list[Any]) -> Inlines:
    return tuple([Text(text, frozenset(styles), link) for text, styles, link in packed])


def _place(packed: list[Any] | None) -> Place | None:
    return Place(*packed) if packed else None
