"""Takes blocks, and marks them whole, finds their marks, or accepts or rejects those."""

from collections.abc import Iterable
from dataclasses import replace

from filingkit.document.tree import (
    Block,
    Blocks,
    Division,
    Footnote,
    Inline,
    Inlines,
    Mark,
    Origin,
    Paragraph,
    Row,
    Table,
    joined,
    map_paragraphs,
)


def marked(block: Block, mark: Mark | None) -> Block:
    """Gives the block with `mark` on it and on everything in it."""
    if isinstance(block, Paragraph):
        content = marked_inlines(block.content, mark)
        label = marked_inlines(block.label, mark)
        return replace(block, content=content, label=label, mark=mark)
    if isinstance(block, Table):
        rows = tuple(marked_row(row, mark) for row in block.rows)
        return replace(block, rows=rows, mark=mark, generated=None)
    return replace(block, blocks=marked_blocks(block.blocks, mark), mark=mark)


def marked_blocks(blocks: Iterable[Block], mark: Mark | None) -> Blocks:
    return tuple(marked(block, mark) for block in blocks)


def marked_row(row: Row, mark: Mark | None) -> Row:
    """Marks a row and its text. A cell's own mark is its column's, and stays."""
    cells = tuple(replace(cell, blocks=marked_blocks(cell.blocks, mark)) for cell in row.cells)
    return replace(row, cells=cells, mark=mark)


def marked_inlines(inlines: Inlines, mark: Mark | None) -> Inlines:
    return tuple(marked_inline(inline, mark) for inline in inlines)


def marked_inline(inline: Inline, mark: Mark | None) -> Inline:
    if isinstance(inline, Footnote):
        return Footnote(marked_blocks(inline.blocks, mark), mark)
    return replace(inline, mark=mark)


def with_origins_of(blocks: Blocks, moved_to: Blocks) -> Blocks:
    """Gives the struck copy of moved text the origins of the same wording in its new place, where it can be edited."""
    origins: list[Origin | None] = []

    def note_origin(paragraph: Paragraph) -> Paragraph:
        origins.append(paragraph.origin)
        return paragraph

    map_paragraphs(moved_to, note_origin)
    remaining = iter(origins)
    return map_paragraphs(blocks, lambda paragraph: replace(paragraph, origin=next(remaining, paragraph.origin)))


def is_whole(block: Block) -> bool:
    """Tells whether all of a block is marked alike; not so the second half of a clause that is split or joined."""
    if not isinstance(block, Paragraph):
        return True
    return all(inline.mark is block.mark for inline in block.content)


def has_marks(blocks: Iterable[Block | Row]) -> bool:
    """Tells whether anything in the blocks is marked, at any depth."""
    return any(map(_has_mark, blocks))


def _has_mark(node: Block | Row | Inline) -> bool:
    if node.mark:
        return True
    if isinstance(node, Paragraph):
        return any(map(_has_mark, node.label + node.content))
    if isinstance(node, Table):
        return not node.generated and has_marks(node.rows)
    if isinstance(node, Row):
        return any(cell.mark or has_marks(cell.blocks) for cell in node.cells)
    return isinstance(node, (Division, Footnote)) and has_marks(node.blocks)


def accept(blocks: Blocks) -> Blocks:
    """Gives the new wording of a redline, with no marks."""
    return _resolved(blocks, {Mark.DELETED, Mark.MOVED_AWAY})


def reject(blocks: Blocks) -> Blocks:
    """Gives the old wording of a redline, with no marks."""
    return _resolved(blocks, {Mark.INSERTED, Mark.MOVED_HERE})


def _resolved(blocks: Blocks, dropped: set[Mark]) -> Blocks:
    """Leaves out whatever has one of the `dropped` marks, and takes the marks off the rest."""
    kept: list[Block] = []
    for block in blocks:
        if block.mark not in dropped:
            kept.append(_resolved_block(block, dropped))
        elif isinstance(block, Paragraph):
            # Only the break that starts the paragraph is dropped; any words that stay run on from the one before.
            rest = _resolved_inlines(block.content, dropped)
            if rest and isinstance(kept[-1], Paragraph):
                kept[-1] = replace(kept[-1], content=joined(kept[-1].content + rest))
    return tuple(kept)


def _resolved_block(block: Block, dropped: set[Mark]) -> Block:
    if isinstance(block, Paragraph):
        content = _resolved_inlines(block.content, dropped)
        label = _resolved_inlines(block.label, dropped)
        return replace(block, content=content, label=label, mark=None)
    if isinstance(block, Table):
        rows = tuple(_resolved_row(row, dropped) for row in block.rows if row.mark not in dropped)
        return replace(block, rows=rows, mark=None)
    return replace(block, blocks=_resolved(block.blocks, dropped), mark=None)


def _resolved_row(row: Row, dropped: set[Mark]) -> Row:
    cells = []
    for cell in row.cells:
        if cell.mark not in dropped:
            cells.append(replace(cell, blocks=_resolved(cell.blocks, dropped), mark=None))
    return replace(row, cells=tuple(cells), mark=None)


def _resolved_inlines(inlines: Inlines, dropped: set[Mark]) -> Inlines:
    kept: list[Inline] = []
    for inline in inlines:
        if inline.mark in dropped:
            continue
        if isinstance(inline, Footnote):
            kept.append(Footnote(_resolved(inline.blocks, dropped)))
        elif inline.mark:
            kept.append(replace(inline, mark=None))
        else:
            kept.append(inline)
    return joined(kept)
