"""A Word document's text as it would stand with every tracked change accepted. Struck and hidden text is left out.

A block's line is its paragraph's number in the document.
"""

import re
from collections.abc import Iterator
from dataclasses import replace

from filingkit.document.clauses import nested
from filingkit.document.labels import split_label, split_rule_number
from filingkit.document.pipe_tables import aligned
from filingkit.document.tree import (
    Block,
    Blocks,
    Cell,
    Footnote,
    Inline,
    Inlines,
    Paragraph,
    Row,
    Table,
    Text,
    joined,
    paragraphs,
    text_of,
)
from filingkit.findings import Place
from filingkit.readers.text import printable
from filingkit.readers.word.numbering import Numbering
from filingkit.readers.word.parts import Element, Parts, attribute, child, is_on, local, number

_GONE = ("del", "moveFrom", "Fallback")
_CHARACTERS = {"tab": " ", "ptab": " ", "br": "\n", "cr": "\n", "noBreakHyphen": "-"}
_SYMBOL_FONT = {0xB4: "×", 0xB1: "±", 0xA3: "≤", 0xB3: "≥", 0xB8: "÷", 0x2D: "−", 0xB0: "°", 0xB7: "•", 0xD2: "®"}
_LONGEST_TITLE = 14
_WIDEST = 63


def read_word(data: bytes, name: str) -> Blocks:
    reader = _Reader(Parts(data, name))
    return reader.blocks(reader.parts.body)


class _Reader:
    def __init__(self, parts: Parts) -> None:
        self.parts, self.numbering = parts, Numbering(parts)
        self.line = 0
        self.in_note = False

    def blocks(self, container: Element, in_cell: bool = False) -> Blocks:
        blocks: list[Block] = []
        carried: list[Inline] = []
        for element in _children(container, "p", "tbl"):
            if local(element) == "tbl":
                blocks += self._paragraph(None, carried, in_cell) + self._table(element)
                carried = []
                continue
            self.line += not self.in_note
            boxes: list[Element] = []
            carried += self._inlines(element, boxes)
            # Where the paragraph's own mark is deleted, its text runs on into the next.
            if all(child(element, "pPr", "rPr", name) is None for name in _GONE):
                blocks += self._paragraph(element, carried, in_cell)
                carried = []
            blocks += (block for box in boxes for block in self.blocks(box))
        return nested(blocks + self._paragraph(None, carried, in_cell))

    def _paragraph(self, element: Element | None, inlines: list[Inline], in_cell: bool) -> list[Block]:
        automatic = self.numbering.label(element) if element is not None else ""
        styles = self.parts.style_chain(attribute(child(element, "pPr", "pStyle")))
        names = [(attribute(child(style, "name")) or "").lower() for style in styles]
        content = _trimmed(inlines)
        if not content or (names and names[0].startswith(("toc ", "kicker"))):
            return []
        content = joined([Text(f"{printable(automatic)} " if automatic else ""), *content])
        text, place = text_of(content), Place(self.parts.name, max(self.line, 1))
        outline = number(self.parts.property(element, "p", "outlineLvl"), 9) if element is not None else 9
        named = next((int(name[-1]) for name in names if re.fullmatch("heading [1-9]", name)), int("title" in names))
        level = 0 if in_cell or self.in_note else min(named or (outline + 1) % 10, 6)
        (rule, title), (label, _) = split_rule_number(text), split_label(text)
        if label and not label[0].isdigit():
            level = 0  # Drafters often hang their clauses on the lower heading styles.
        elif rule and not label and not in_cell and not self.in_note and _is_title(title, content):
            level = level or 2
        if not level and in_cell and " " not in text:
            label = ""
        lead = rule if level else label
        return [
            Paragraph(_trimmed(_after(content, len(lead))), (Text(lead),) if lead else (), level=level, place=place)
        ]

    def _inlines(self, element: Element, boxes: list[Element]) -> Iterator[Inline]:
        for run in _children(element, "r"):
            if any(is_on(self.parts.property(run, "r", name)) for name in ("strike", "dstrike", "vanish")):
                continue
            position = attribute(self.parts.property(run, "r", "vertAlign"))
            styles = {
                name for key, name in (("b", "bold"), ("i", "italic")) if is_on(self.parts.property(run, "r", key))
            }
            styles |= {position} if position in ("superscript", "subscript") else set()
            for part in run:
                name = local(part)
                if name in ("footnoteReference", "endnoteReference"):
                    yield from self._note(name.removesuffix("Reference"), attribute(part, "id"))
                elif name in ("drawing", "pict", "AlternateContent"):
                    boxes += _children(part, "txbxContent")
                elif name != "br" or attribute(part, "type") in (None, "textWrapping"):
                    yield Text(_characters(part), frozenset(styles))

    def _note(self, kind: str, id: str | None) -> Iterator[Footnote]:
        if (note := self.parts.notes.get((kind, id))) is not None and not self.in_note:
            self.in_note = True
            blocks = self.blocks(note)
            self.in_note = False
            yield Footnote(blocks)

    def _table(self, table: Element) -> list[Block]:
        rows = []
        for row in _children(table, "tr"):
            if child(row, "trPr", "del") is not None:
                continue
            place = Place(self.parts.name, self.line + 1)
            cells = [Cell(())] * min(number(child(row, "trPr", "gridBefore")), _WIDEST)
            for cell in _children(row, "tc"):
                if child(cell, "tcPr", "cellDel") is not None:
                    continue
                span = min(number(child(cell, "tcPr", "gridSpan"), 1) or 1, _WIDEST)
                down, across = (child(cell, "tcPr", name) for name in ("vMerge", "hMerge"))
                blocks = self.blocks(cell, in_cell=True)
                if across is not None and attribute(across) != "restart" and cells:
                    cells[-1] = replace(cells[-1], blocks=cells[-1].blocks + blocks, colspan=cells[-1].colspan + span)
                else:
                    continues = down is not None and attribute(down) != "restart" and not blocks
                    cells.append(Cell(blocks, span, continues))
            if any(cell.blocks for cell in cells):
                rows.append(Row(tuple(cells), is_on(child(row, "trPr", "tblHeader")), place=place))
        return [aligned(Table(_squared(rows)))] if rows else []


def _children(element: Element, *names: str) -> Iterator[Element]:
    """Through whatever wraps them (insertions, links, fields, content controls), but not through deletions."""
    for each in element:
        name = local(each)
        if name in names:
            yield each
        elif name not in _GONE and not name.endswith("Pr"):
            yield from _children(each, *names)


def _characters(part: Element) -> str:
    if local(part) == "sym":
        code = attribute(part, "char") or ""
        known = attribute(part, "font") == "Symbol" and re.fullmatch("[0-9a-fA-F]{4}", code)
        return _SYMBOL_FONT.get(int(code, 16) & 0xFF, "□") if known else "□"
    return printable(part.text or "").replace("\n", " ") if local(part) == "t" else _CHARACTERS.get(local(part), "")


def _is_title(title: str, content: Inlines) -> bool:
    """Of a rule whose heading has no heading style."""
    bold = all("bold" in run.styles for run in content[1:] or content if isinstance(run, Text) and run.text.strip())
    return len(title.split()) <= _LONGEST_TITLE and title[:1].isupper() and (bold or title[-1] not in ".;:,")


def _after(content: Inlines, length: int) -> list[Inline]:
    rest: list[Inline] = []
    for run in content:
        rest.append(replace(run, text=run.text[length:]) if isinstance(run, Text) else run)
        length = max(0, length - len(run.text)) if isinstance(run, Text) else length
    return rest


def _trimmed(inlines: list[Inline]) -> Inlines:
    runs: list[Inline] = []
    spaced = True
    for run in inlines:
        if isinstance(run, Text):
            text = re.sub(r"[ \t]+", " ", run.text)
            run = replace(run, text=text.lstrip() if spaced and not runs else text.lstrip(" ") if spaced else text)
            if not run.text:
                continue
        spaced = isinstance(run, Text) and run.text[-1] in " \n"
        runs.append(run)
    while runs and isinstance(last := runs[-1], Text) and last.text != last.text.rstrip():
        runs[-1:] = [replace(last, text=last.text.rstrip())] if last.text.strip() else []
    return joined(runs)


def _squared(rows: list[Row]) -> tuple[Row, ...]:
    """Every row as wide as the widest; and a bold first row is a heading, whether or not Word was told."""
    widths = [sum(cell.colspan for cell in row.cells) for row in rows]
    rows = [
        replace(row, cells=row.cells + (Cell(()),) * (max(widths) - n)) for row, n in zip(rows, widths, strict=True)
    ]
    runs = [run for each in paragraphs([Table((rows[0],))]) for run in each.content if isinstance(run, Text)]
    if len(rows) > 1 and all("bold" in run.styles for run in runs if run.text.strip()):
        rows[0] = replace(rows[0], header=True)
    return tuple(rows)
