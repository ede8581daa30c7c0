"""Takes a Word file's bytes, and gives its text as it would stand with every tracked change accepted.

Struck and hidden text is left out. A block's line is its paragraph's number in the document.
"""

import re
from collections.abc import Iterator
from dataclasses import replace

from filingkit.document.clauses import nested
from filingkit.document.grid import width_of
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
from filingkit.readers.word.equations import EquationReader
from filingkit.readers.word.numbering import Numbering
from filingkit.readers.word.parts import Element, Parts, attribute, child, is_on, local, number

# Fallback is a second copy of a text box, for old versions of Word.
_LEFT_OUT = ("del", "moveFrom", "Fallback")
_HIDING_PROPERTIES = ("strike", "dstrike", "vanish")
_EMPHASIS = {"b": "bold", "i": "italic"}
_CHARACTERS = {"tab": " ", "ptab": " ", "br": "\n", "cr": "\n", "noBreakHyphen": "-"}
_SYMBOL_FONT = {0xB4: "×", 0xB1: "±", 0xA3: "≤", 0xB3: "≥", 0xB8: "÷", 0x2D: "−", 0xB0: "°", 0xB7: "•", 0xD2: "®"}
_HEADING_STYLES = {f"heading {level}": level for level in range(1, 10)}
_SKIPPED_STYLES = ("toc ", "kicker")
_BODY_TEXT = 9
"""The outline level of a paragraph that is no heading. Word counts the others from 0."""
_DEEPEST_HEADING = 6
_MAX_TITLE_WORDS = 14
_MAX_COLUMNS = 63  # Word's own limit.


def read_word(data: bytes, name: str) -> Blocks:
    """Reads the body of a .docx file, with its footnotes, text boxes and automatic labels."""
    reader = _Reader(Parts(data, name))
    return reader.blocks(reader.parts.body)


class _Reader:
    def __init__(self, parts: Parts) -> None:
        self.parts = parts
        self.numbering = Numbering(parts)
        self.equations = EquationReader(self._is_left_out)
        self.line = 0
        self.in_note = False

    def blocks(self, container: Element, in_cell: bool = False) -> Blocks:
        """Reads the body, or a cell, a note or a text box."""
        blocks: list[Block] = []
        pending: list[Inline] = []
        for element in _live_children(container, "p", "tbl"):
            if local(element) == "tbl":
                blocks += self._paragraph(None, pending, in_cell)
                blocks += self._table(element)
                pending = []
                continue
            if not self.in_note:
                self.line += 1
            text_boxes: list[Element] = []
            pending += self._inlines(element, text_boxes)
            # Where the paragraph's own mark is deleted, its text runs on into the next.
            if all(child(element, "pPr", "rPr", name) is None for name in _LEFT_OUT):
                blocks += self._paragraph(element, pending, in_cell)
                pending = []
            for text_box in text_boxes:
                blocks += self.blocks(text_box)
        blocks += self._paragraph(None, pending, in_cell)
        return nested(blocks)

    def _paragraph(self, element: Element | None, inlines: list[Inline], in_cell: bool) -> list[Block]:
        """Gives one paragraph or none. There is no `element` for text that was left with no paragraph to run into."""
        # Even an empty paragraph uses up a number.
        automatic_label = "" if element is None else self.numbering.label(element)
        styles = [(attribute(child(style, "name")) or "").lower() for style in self.parts.styles_of(element, "p")]
        content = _trimmed(inlines)
        if not content or (styles and styles[0].startswith(_SKIPPED_STYLES)):
            return []
        if automatic_label:
            content = joined([Text(f"{printable(automatic_label)} "), *content])

        text = text_of(content)
        level = 0 if in_cell or self.in_note else self._heading_level(element, styles, content)
        if level:
            label, _ = split_rule_number(text)
        elif in_cell and " " not in text:
            label = ""  # Alone in a cell, "(1)" or "5." is a value.
        else:
            label, _ = split_label(text)
        content = _trimmed(_without_first(content, len(label)))
        place = Place(self.parts.name, max(self.line, 1))
        return [Paragraph(content, (Text(label),) if label else (), level=level, place=place)]

    def _heading_level(self, element: Element | None, styles: list[str], content: Inlines) -> int:
        text = text_of(content)
        label, _ = split_label(text)
        if label and not label[0].isdigit():
            return 0  # Drafters often hang their clauses on the lower heading styles.
        level = self._stated_level(element, styles)
        if level:
            return min(level, _DEEPEST_HEADING)
        rule, title = split_rule_number(text)
        if rule and not label and _looks_like_title(title, content):
            return 2
        return 0

    def _stated_level(self, element: Element | None, styles: list[str]) -> int:
        for style in styles:
            if style in _HEADING_STYLES:
                return _HEADING_STYLES[style]
        if "title" in styles:
            return 1
        outline = number(self.parts.property(element, "p", "outlineLvl"), default=_BODY_TEXT)
        return outline + 1 if outline < _BODY_TEXT else 0

    def _inlines(self, paragraph: Element, text_boxes: list[Element]) -> Iterator[Inline]:
        """Yields a paragraph's text and notes, and adds the text boxes that hang from it to `text_boxes`."""
        for run in _live_children(paragraph, "r", "oMath"):
            if local(run) == "oMath":
                yield Text(self.equations.text(run))
                continue
            if self._is_left_out(run):
                continue
            styles = self._styles_of(run)
            for part in run:
                name = local(part)
                if name in ("footnoteReference", "endnoteReference"):
                    yield from self._note(name.removesuffix("Reference"), attribute(part, "id"))
                elif name in ("drawing", "pict", "AlternateContent"):
                    text_boxes += _live_children(part, "txbxContent")
                else:
                    yield Text(_characters(part), styles)

    def _is_left_out(self, element: Element) -> bool:
        """Tells whether it is a tracked deletion, or a run that is struck through or hidden."""
        if local(element) in _LEFT_OUT:
            return True
        return any(is_on(self.parts.property(element, "r", name)) for name in _HIDING_PROPERTIES)

    def _styles_of(self, run: Element) -> frozenset[str]:
        styles = {style for name, style in _EMPHASIS.items() if is_on(self.parts.property(run, "r", name))}
        position = attribute(self.parts.property(run, "r", "vertAlign"))
        if position in ("superscript", "subscript"):
            styles.add(position)
        return frozenset(styles)

    def _note(self, kind: str, note_id: str | None) -> Iterator[Footnote]:
        note = self.parts.notes.get((kind, note_id))
        if note is None or self.in_note:
            return
        self.in_note = True
        blocks = self.blocks(note)
        self.in_note = False
        yield Footnote(blocks)

    def _table(self, table: Element) -> list[Block]:
        rows = []
        for row in _live_children(table, "tr"):
            if child(row, "trPr", "del") is not None:
                continue
            place = Place(self.parts.name, self.line + 1)
            cells = self._cells(row)
            if any(cell.blocks for cell in cells):
                rows.append(Row(cells, header=is_on(child(row, "trPr", "tblHeader")), place=place))
        if not rows:
            return []
        rows = _of_equal_width(rows)
        # A bold first row is a heading, whether or not Word was told.
        if len(rows) > 1 and _is_bold_row(rows[0]):
            rows[0] = replace(rows[0], header=True)
        return [aligned(Table(tuple(rows)))]

    def _cells(self, row: Element) -> tuple[Cell, ...]:
        skipped_columns = min(number(child(row, "trPr", "gridBefore")), _MAX_COLUMNS)
        cells = [Cell(())] * skipped_columns
        for cell in _live_children(row, "tc"):
            if child(cell, "tcPr", "cellDel") is not None:
                continue
            colspan = min(number(child(cell, "tcPr", "gridSpan")) or 1, _MAX_COLUMNS)
            blocks = self.blocks(cell, in_cell=True)
            if _continues_merge(cell, "hMerge") and cells:
                left = cells[-1]
                cells[-1] = replace(left, blocks=left.blocks + blocks, colspan=left.colspan + colspan)
            else:
                cells.append(Cell(blocks, colspan, continues=_continues_merge(cell, "vMerge") and not blocks))
        return tuple(cells)


def _live_children(element: Element, *names: str) -> Iterator[Element]:
    """Looks through whatever wraps them (insertions, links, fields, content controls), but not through deletions."""
    for inner in element:
        name = local(inner)
        if name in names:
            yield inner
        elif name not in _LEFT_OUT and not name.endswith("Pr"):
            yield from _live_children(inner, *names)


def _characters(part: Element) -> str:
    name = local(part)
    if name == "t":
        return printable(part.text or "").replace("\n", " ")
    if name == "sym":
        return _symbol(part)
    if name == "br" and attribute(part, "type") not in (None, "textWrapping"):
        return ""  # It breaks a page or a column.
    return _CHARACTERS.get(name, "")


def _symbol(part: Element) -> str:
    code = attribute(part, "char") or ""
    if attribute(part, "font") != "Symbol" or not re.fullmatch("[0-9a-fA-F]{4}", code):
        return "□"
    # Word writes the font's B4 as either 00B4 or F0B4.
    return _SYMBOL_FONT.get(int(code, 16) & 0xFF, "□")


def _continues_merge(cell: Element, direction: str) -> bool:
    merge = child(cell, "tcPr", direction)
    return merge is not None and attribute(merge) != "restart"


def _is_bold(content: Inlines) -> bool:
    return all("bold" in run.styles for run in content if isinstance(run, Text) and run.text.strip())


def _is_bold_row(row: Row) -> bool:
    return all(_is_bold(paragraph.content) for paragraph in paragraphs([Table((row,))]))


def _looks_like_title(title: str, content: Inlines) -> bool:
    """Tells whether the words after a rule number are its title, in a paragraph that has no heading style."""
    if len(title.split()) > _MAX_TITLE_WORDS or not title[:1].isupper():
        return False
    # The number is often a run of its own, and not bold.
    return _is_bold(content[1:] or content) or title[-1] not in ".;:,"


def _without_first(content: Inlines, characters: int) -> list[Inline]:
    rest: list[Inline] = []
    for run in content:
        if isinstance(run, Text):
            rest.append(replace(run, text=run.text[characters:]))
            characters = max(0, characters - len(run.text))
        else:
            rest.append(run)
    return rest


def _trimmed(inlines: list[Inline]) -> Inlines:
    """Makes each stretch of spaces one, even across runs, and takes them off both ends."""
    runs: list[Inline] = []
    for run in inlines:
        if not isinstance(run, Text):
            runs.append(run)
            continue
        text = re.sub(r"[ \t]+", " ", run.text)
        if not runs:
            text = text.lstrip()
        elif isinstance(runs[-1], Text) and runs[-1].text.endswith((" ", "\n")):
            text = text.lstrip(" ")
        if text:
            runs.append(replace(run, text=text))

    while runs and isinstance(runs[-1], Text) and runs[-1].text.isspace():
        runs.pop()
    if runs and isinstance(runs[-1], Text):
        runs[-1] = replace(runs[-1], text=runs[-1].text.rstrip())
    return joined(runs)


def _of_equal_width(rows: list[Row]) -> list[Row]:
    width = width_of(rows)
    return [replace(row, cells=row.cells + (Cell(()),) * (width - width_of([row]))) for row in rows]
