"""Finds paragraphs and tables in lines of text that have only their places on the page: PDFs, and plain text."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from statistics import median
from typing import NamedTuple

from filingkit.contracts.headings import term_headed
from filingkit.document.labels import split_label, split_rule_number
from filingkit.document.tree import Block, Blocks, Cell, Row, Table
from filingkit.findings import Place
from filingkit.readers.html import paragraph_of


class Piece(NamedTuple):
    """Words with no wide gap between them."""

    left: float
    right: float
    text: str


@dataclass(frozen=True)
class Line:
    pieces: tuple[Piece, ...]
    place: Place
    gap: float
    """The white space above, in lines."""
    ruled: bool = False
    """Whether a rule is drawn above it."""
    prominent: bool = False
    starts_page: bool = False

    @property
    def text(self) -> str:
        return " ".join(piece.text for piece in self.pieces)


def blocks_of(lines: list[Line]) -> Blocks:
    lines = [_with_label_joined(line) for line in _levelled(lines)]
    blocks: list[Block] = []
    prose: list[Line] = []
    at = 0
    while at < len(lines):
        if len(lines[at].pieces) < 2:
            prose.append(lines[at])
            at += 1
            continue
        start, end = at, _table_end(lines, at)
        # The top lines of a heading that is set at the foot of its cell, or of a cell whose label is centred.
        while (
            prose
            and at - start < 4
            and lines[start].gap < 0.6
            and not lines[start].ruled
            and prose[-1].pieces[0].left > min(each.pieces[0].right for each in lines[at:end])
        ):
            prose.pop()
            start -= 1
        blocks += [*_paragraphs(prose), _table(lines[start:end])]
        prose, at = [], end
    return (*blocks, *_paragraphs(prose))


def _levelled(lines: list[Line]) -> Iterator[Line]:
    """A cell that is centred in its row lies between the lines of its neighbour. It joins the line above."""
    above, lifted = None, 0.0
    for line in lines:
        line, lifted = replace(line, gap=line.gap + lifted), 0
        apart = above and all(a.right < b.left or b.right < a.left for a in above.pieces for b in line.pieces)
        if above and apart and line.gap < -0.1 and not line.starts_page:
            above, lifted = replace(above, pieces=tuple(sorted(above.pieces + line.pieces))), 1 + line.gap
        else:
            yield from [above] if above else []
            above = line
    yield from [above] if above else []


def _with_label_joined(line: Line) -> Line:
    pieces = list(line.pieces)
    for n in reversed(range(len(pieces) - 1)):
        text, following = pieces[n].text, pieces[n + 1].text[:1]
        label, rest = split_label(text)
        numbered = len(pieces) == 2 and split_rule_number(text) == (text, "") and following.isupper()
        if numbered or (n == len(pieces) - 2 and label and not rest and text != "-" and following.isalpha()):
            pieces[n : n + 2] = [Piece(pieces[n].left, pieces[n + 1].right, f"{text} {pieces[n + 1].text}")]
    return replace(line, pieces=tuple(pieces))


def _table_end(lines: list[Line], start: int) -> int:
    first_right, second_left = lines[start].pieces[0].right, lines[start].pieces[1].left
    widest = len(lines[start].pieces)
    for index in range(start + 1, len(lines)):
        line, piece = lines[index], lines[index].pieces[0]
        if len(line.pieces) > 1:
            if line.gap > 2.5 or (line.gap > 0.9 and abs(len(line.pieces) - widest) > 2):
                return index
            if len(line.pieces) >= widest:
                widest, first_right, second_left = len(line.pieces), max(first_right, piece.right), line.pieces[1].left
            continue
        following = lines[index + 1] if index + 1 < len(lines) else None
        set_apart = line.gap > 0.45 or (line.ruled and following is not None and following.gap > 0.9)
        if line.prominent and set_apart and piece.left < first_right:
            return index
        indented = piece.left >= min(first_right, second_left * 0.98)
        resumes = following is not None and len(following.pieces) > 1 and not line.prominent and line.ruled
        wraps = (
            piece.right < second_left
            and not line.starts_page
            and line.gap < (0.9 if line.ruled or lines[index - 1].ruled else 0.6)
        )
        if not ((indented and line.gap < 1.5) or wraps or (resumes and line.gap < 0.9)):
            return index
    return len(lines)


def _table(lines: list[Line]) -> Table:
    columns = _columns(lines)
    rows: list[list[list[Line]]] = []
    gaps = sorted(line.gap for line in lines[1:] if not line.starts_page)
    by_rules = sum(line.ruled for line in lines[1:]) >= max(2, len(lines) / 8)
    by_space = bool(gaps) and gaps[-1] - gaps[0] > 0.2 and sum(gap > gaps[0] + 0.15 for gap in gaps) > len(gaps) / 4
    for line in lines:
        cells: list[list[Line]] = [[] for _ in columns]
        for piece in line.pieces:
            touched = (n for n, (left, right) in enumerate(columns) if min(piece.right, right) > max(piece.left, left))
            cells[next(touched, 0)].append(replace(line, pieces=(piece,)))
        fresh = bool(cells[0]) and not cells[0][0].text[0].islower() and (len(line.pieces) > 1 or line.gap > 0.5)
        if by_rules:
            starts = line.ruled or (line.starts_page and fresh)
        elif by_space:
            starts = (line.gap > gaps[0] + 0.15 and bool(cells[0])) or (line.starts_page and fresh)
        else:
            starts = fresh
        if starts or not rows:
            rows.append(cells)
        else:
            rows[-1] = [above + below for above, below in zip(rows[-1], cells, strict=True)]
    return Table(
        tuple(
            Row(tuple(Cell(_cell(each)) for each in row), place=next(x.place for each in row for x in each))
            for row in rows
        )
    )


def _cell(lines: list[Line]) -> Blocks:
    text = ""
    for line in lines:
        apart = (re.match(r"[A-Z][\w ,&]{1,40}: ", line.text) and not text.endswith((",", "&"))) or line.gap > 0.45
        hyphenated = text.endswith("-") and text[-2:-1] != " "
        if text and not hyphenated:
            text += "\n" if apart and re.search(r"\d", text) else " "
        text += line.text
    return tuple(paragraph_of(part, lines[0].place) for part in text.split("\n") if part)


def _columns(lines: list[Line]) -> list[tuple[float, float]]:
    """The fullest lines set the columns. A piece that spans two of them widens neither."""
    columns: list[tuple[float, float]] = []
    for line in sorted(lines, key=lambda each: -len(each.pieces)):
        for piece in line.pieces:
            touched = [n for n, (left, right) in enumerate(columns) if piece.left < right and left < piece.right]
            if not touched:
                columns.append(piece[:2])
            elif len(touched) == 1:
                left, right = columns[touched[0]]
                columns[touched[0]] = (min(left, piece.left), max(right, piece.right))
    columns.sort()

    def lines_in(column: tuple[float, float]) -> set[int]:
        return {n for n, line in enumerate(lines) for piece in line.pieces if column[0] <= piece.left < column[1]}

    # A heading set to one side of its figures makes two columns that no line has both of.
    for n in reversed(range(1, len(columns) - 1)):
        if (
            not lines_in(columns[n]) & lines_in(columns[n + 1])
            and columns[n + 1][0] - columns[n][1] < columns[n][0] - columns[n - 1][1]
        ):
            columns[n : n + 2] = [(columns[n][0], columns[n + 1][1])]
    return columns


def _paragraphs(lines: list[Line]) -> Iterator[Block]:
    usual = min(median(line.gap for line in lines), 0.45) if lines else 0
    widest = max((line.pieces[-1].right for line in lines), default=0)
    run: list[Line] = []
    for line in [*lines, None]:
        if run and (line is None or _breaks(run[-1], line, usual, widest)):
            text = " ".join(each.text for each in run)
            numbered = split_rule_number(text)[0] and not split_label(text)[0] and text[-1] not in ".;,"
            yield paragraph_of(text, run[0].place, 2 * (len(text.split()) < 25 and bool(run[0].prominent or numbered)))
            run = []
        run += [line] if line else []


def _breaks(above: Line, line: Line, usual_gap: float, widest: float) -> bool:
    ended, short = above.text.endswith((".", ";", ":", "; and", "; or")), above.pieces[-1].right < 0.7 * widest
    opens = split_label(line.text)[0] or re.match(r"[A-Z][\w /()-]{2,40}: ", line.text)
    if any(
        each.text[0].isupper() and not re.search(r"[\d:.,]", each.text) and term_headed(each.text)
        for each in (above, line)
    ):
        return True
    if line.starts_page:
        return ended or short or line.prominent
    return (
        line.gap > usual_gap + 0.25
        or line.prominent != above.prominent
        or bool(opens and (ended or line.text[0] != "("))
        or (short and not line.prominent and line.text[0].isupper())
    )
