"""Makes one table of terms out of several: those of a contract's phases, or those of several contracts."""

from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import NamedTuple, TypeGuard

from filingkit.document.tree import Block, Blocks, Cell, Origin, Paragraph, Quote, Row, Table, Text, plain, wording
from filingkit.document.tree import paragraphs as paragraphs_in
from filingkit.redline.align import equal_pairs, interleaved

_BOLD = frozenset({"bold"})

RowName = tuple[str, int]
"""A row's label, and which of the table's rows with that label it is: a house row may repeat one of ours."""


class Caption(NamedTuple):
    """The words before a value that say what it applies to. No text means that it needs none."""

    text: str = ""
    quotes: tuple[Quote, ...] = ()


class _Group(NamedTuple):
    """A row's value, and the numbers of the tables that have it."""

    blocks: Blocks
    sharing: list[int]


def merged(versions: list[Blocks], caption: Callable[[list[int]], Caption], neighbours_only: bool) -> Blocks:
    """Returns the last version, with one table in which each row gives each of its values once.

    `caption` is given the numbers of the versions that share a value. With `neighbours_only`, a value that comes back
    after another is given again.
    """
    tables = [_rows_by_name(blocks) for blocks in versions]
    rows = []
    for name in _names_in_order(tables):
        rows.append(_merged_row([table.get(name) for table in tables], caption, neighbours_only))

    last = versions[-1]
    position = next((number for number, block in enumerate(last) if _is_table_of_terms(block)), 0)
    others = [block for block in last if not _is_table_of_terms(block)]
    return (*others[:position], Table(tuple(rows), "terms"), *others[position:])


def _is_table_of_terms(block: Block) -> TypeGuard[Table]:
    return isinstance(block, Table) and block.role == "terms"


def _rows_by_name(blocks: Blocks) -> dict[RowName, Row]:
    rows = {}
    seen: Counter[str] = Counter()
    for table in filter(_is_table_of_terms, blocks):
        for row in table.rows:
            label = wording(row.cells[0].blocks)
            seen[label] += 1
            rows[label, seen[label]] = row
    return rows


def _names_in_order(tables: list[dict[RowName, Row]]) -> list[RowName]:
    """A row that only some tables have stays between the rows that it has beside it there."""
    names: list[RowName] = []
    for table in tables:
        own = list(table)
        combined = []
        for earlier_index, own_index in interleaved(equal_pairs(names, own), len(names), len(own)):
            if earlier_index is not None:
                combined.append(names[earlier_index])
            elif own_index is not None:
                combined.append(own[own_index])
        names = list(dict.fromkeys(combined))
    return names


def _merged_row(rows: list[Row | None], caption: Callable[[list[int]], Caption], neighbours_only: bool) -> Row:
    latest = next(row for row in reversed(rows) if row)
    if latest.header:
        return latest
    label = latest.cells[0]
    # What is added here is on no line of the template, so it is credited to the line that begins the row.
    origin = _first_origin(label.blocks)
    absent = (plain("n/a", origin=origin),)
    values = [row.cells[1].blocks if row else absent for row in rows]
    blocks: list[Block] = []
    for group in _groups(values, neighbours_only):
        blocks += _captioned(group.blocks, caption(group.sharing), origin)
    return replace(latest, cells=(label, Cell(tuple(blocks))))


def _first_origin(blocks: Blocks) -> Origin | None:
    for paragraph in paragraphs_in(blocks):
        if paragraph.origin:
            return replace(paragraph.origin, quotes=())
    return None


def _groups(values: list[Blocks], neighbours_only: bool) -> Iterator[_Group]:
    sharing: dict[tuple[str, int], list[int]] = {}
    texts = [wording(blocks) for blocks in values]
    run = 0
    for number, text in enumerate(texts):
        if neighbours_only and number > 0 and text != texts[number - 1]:
            run += 1
        sharing.setdefault((text, run), []).append(number)
    for numbers in sharing.values():
        yield _Group(_with_all_quotes([values[number] for number in numbers]), numbers)


def _with_all_quotes(equal_values: list[Blocks]) -> Blocks:
    """The first of some values that read alike. It stands for the terms that each of them quotes."""
    first, *others = equal_values
    blocks = list(first)
    for number, block in enumerate(first):
        if isinstance(block, Paragraph):
            quotes: list[Quote] = []
            for other in others:
                quotes += _quotes_of(other[number : number + 1])
            blocks[number] = _also_quoting(block, tuple(quotes))
    return tuple(blocks)


def _quotes_of(blocks: Blocks) -> Iterator[Quote]:
    for paragraph in paragraphs_in(blocks):
        if paragraph.origin:
            yield from paragraph.origin.quotes


def _also_quoting(paragraph: Paragraph, quotes: tuple[Quote, ...]) -> Paragraph:
    if not quotes or not paragraph.origin:
        return paragraph
    distinct = tuple(dict.fromkeys(paragraph.origin.quotes + quotes))
    return replace(paragraph, origin=replace(paragraph.origin, quotes=distinct))


def _captioned(blocks: Blocks, caption: Caption, origin: Origin | None) -> Blocks:
    if not caption.text:
        return blocks
    words = Text(f"{caption.text}:", _BOLD)
    first = blocks[0]
    if isinstance(first, Paragraph) and not first.label:
        opening = replace(first, content=(words, Text(" "), *first.content))
        return (_also_quoting(opening, caption.quotes), *blocks[1:])
    return (_also_quoting(Paragraph((words,), origin=origin), caption.quotes), *blocks)
