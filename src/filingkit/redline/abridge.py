"""Takes a redline, and gives it with the unchanged text cut down to notes: "[Rules 3.01 to 3.04 are unchanged.]"."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby

from filingkit.document.grid import width_of
from filingkit.document.labels import BULLET, rule_number
from filingkit.document.tree import (
    Block,
    Blocks,
    Cell,
    Division,
    Origin,
    Paragraph,
    Row,
    Table,
    paragraphs,
    plain,
    text_of,
    wording,
)
from filingkit.redline.marks import has_marks

_MAX_CONTEXT_WORDS = 45
"""Up to this many unchanged words inside a changed rule are kept: they cost little and give the context."""
_MAX_CONTEXT_ROWS = 8

# A block lies under the nearest one above it that has a lower rank. A heading's rank is its level.
_PARAGRAPH_RANK = 10
_TABLE_RANK = 99


def abridge(blocks: Blocks, whole_rules: bool = False) -> Blocks:
    """Keeps each change with the headings and clauses that lead to it, or with `whole_rules` all of its rule."""
    changed = [has_marks([block]) for block in blocks]
    if whole_rules:
        changed = _with_rest_of_rule(blocks, changed)
    kept = _with_parents(blocks, changed)

    abridged: list[Block] = []
    for is_kept, indexes in groupby(range(len(blocks)), kept.__getitem__):
        run = [blocks[index] for index in indexes]
        if not is_kept:
            abridged += _omitted(run, follows_a_change=bool(abridged))
        elif whole_rules:
            abridged += run
        else:
            abridged += map(_abridged_inside, run)
    return tuple(abridged)


def _is_heading(block: Block) -> bool:
    return isinstance(block, Paragraph) and block.level > 0


def _rank(block: Block) -> int:
    if not isinstance(block, Paragraph):
        return _TABLE_RANK
    if block.level:
        return block.level
    rank = _PARAGRAPH_RANK + 2 * block.depth
    continues_a_clause = block.depth > 0 and not block.label
    return rank + 1 if continues_a_clause else rank


def _with_rest_of_rule(blocks: Blocks, changed: list[bool]) -> list[bool]:
    rule_of_block = []
    rule = 0
    for block in blocks:
        if _is_heading(block):
            rule += 1
        rule_of_block.append(rule)
    changed_rules = {rule for rule, is_changed in zip(rule_of_block, changed, strict=True) if is_changed}
    return [rule in changed_rules for rule in rule_of_block]


def _with_parents(blocks: Blocks, changed: list[bool]) -> list[bool]:
    """A change is shown under its headings, and the clauses that lead in to it."""
    kept = list(changed)
    parents: list[int] = []
    for index, block in enumerate(blocks):
        while parents and _rank(blocks[parents[-1]]) >= _rank(block):
            parents.pop()
        if changed[index]:
            for parent in parents:
                kept[parent] = True
        parents.append(index)
    return kept


def _omitted(run: list[Block], follows_a_change: bool) -> Iterator[Block]:
    """Yields what stands for unchanged blocks: first for the rest of the rule above, and then for whole rules."""
    first_heading = next((index for index, block in enumerate(run) if _is_heading(block)), len(run))
    rest_of_rule, rules = run[:first_heading], run[first_heading:]
    if follows_a_change and len(wording(rest_of_rule).split()) <= _MAX_CONTEXT_WORDS:
        yield from rest_of_rule
    elif rest_of_rule:
        yield _note_for(rest_of_rule)
    if rules:
        yield _note_for(rules)


def _note_for(run: Sequence[Block]) -> Paragraph:
    top_rank = min(map(_rank, run))
    outermost = [block for block in run if isinstance(block, Paragraph) and _rank(block) == top_rank]
    labels = [text_of(block.label) for block in outermost]
    depth = outermost[0].depth if outermost else 0

    labels_cover_it = labels and all(labels) and BULLET not in labels and _rank(run[0]) == top_rank
    if not labels_cover_it:
        return _note("Unchanged text is omitted.", run, depth)
    noun = "Paragraph"
    if _is_heading(run[0]):
        noun = "Rule" if rule_number(labels[0]) else "Item"
        labels = [rule_number(label) or label.rstrip(".") for label in labels]
    if len(labels) == 1:
        return _note(f"{noun} {labels[0]} is unchanged.", run, depth)
    link = "and" if len(labels) == 2 else "to"
    return _note(f"{noun}s {labels[0]} {link} {labels[-1]} are unchanged.", run, depth)


def _note(text: str, omitted: Sequence[Block], depth: int = 0) -> Paragraph:
    return replace(plain(f"[{text}]", "omission"), depth=depth, origin=_origin_of(omitted))


def _origin_of(omitted: Sequence[Block]) -> Origin | None:
    """A note comes from where the omitted text starts, and quotes none of its values."""
    for paragraph in paragraphs(omitted):
        if paragraph.origin:
            return replace(paragraph.origin, quotes=())
    return None


def _abridged_inside(block: Block) -> Block:
    if isinstance(block, Division) and not block.mark:
        return replace(block, blocks=abridge(block.blocks))
    if isinstance(block, Table):
        return _abridged_table(block)
    return block


def _abridged_table(table: Table) -> Table:
    # Cutting rows out would break a cell that is merged across them.
    if any(cell.continues for row in table.rows for cell in row.cells):
        return table
    rows: list[Row] = []
    for is_kept, group in groupby(table.rows, lambda row: row.header or has_marks([row])):
        run = list(group)
        if is_kept or len(run) <= _MAX_CONTEXT_ROWS:
            rows += run
            continue
        first, *omitted, last = run
        note = _note(f"{len(omitted)} unchanged rows are omitted.", [Table(tuple(omitted))])
        rows += [first, Row((Cell((note,), width_of(table.rows)),)), last]
    return replace(table, rows=tuple(rows), generated=None)
