"""Takes a web page, and gives its text and tables as blocks. What is struck or hidden is left out.

>>> [clause] = read_html("<p>(a) Pay in <del>five</del> <b>ten</b> days.</p>", Place("notice.html"))
>>> clause.label[0].text, clause.content[0].text
('(a)', 'Pay in ten days.')
"""

import re
from collections.abc import Iterator
from typing import Any

import lxml.html
from lxml import etree

from filingkit.document.labels import BULLET, split_label, split_rule_number
from filingkit.document.tree import Block, Blocks, Cell, Paragraph, Row, Table, Text
from filingkit.findings import Place, refusal
from filingkit.readers.text import printable

_UNSEEN_TAGS = ("script", "style", "head", "del", "s", "strike", "template", "noscript", "nav")
_INLINE_TAGS = frozenset({
    "a", "abbr", "b", "big", "cite", "code", "em", "font", "i", "img", "ins", "label", "mark", "small", "span",
    "strong", "sub", "sup", "time", "u", "wbr",
})  # fmt: skip
_HEADING_LEVELS = {f"h{level}": level for level in range(1, 7)}
_MAX_SPAN = 100

_HIDING_STYLE = re.compile(r"line-through|display: ?none")
_CLASS_IN_SELECTOR = re.compile(r"\.([\w-]+)\s*(?=[,{])")  # The "old" of "span.old { ... }".
_FOOTNOTE_CALL = re.compile(r"\W*\d{0,3}\W*")  # 1, [2], *


def paragraph_of(text: str, place: Place, level: int = 0) -> Paragraph:
    """Makes a paragraph of plain text, with a heading's rule number or a clause's label set apart."""
    if level:
        label, rest = split_rule_number(text)
    elif " " in text:
        label, rest = split_label(text)
    else:
        label, rest = "", text  # Alone in a cell, "(1)" or "5." is a value.
    if not label:
        return Paragraph((Text(rest),), level=level, place=place)
    return Paragraph((Text(rest),), (Text(label),), depth=0 if level else 1, level=level, place=place)


def read_html(text: str, start: Place) -> Blocks:
    """Reads a page whose first line is `start`."""
    parser = lxml.html.HTMLParser(encoding="utf-8", remove_comments=True, remove_pis=True, huge_tree=True)
    try:
        root = lxml.html.document_fromstring(text.encode(), parser)
    except (etree.ParserError, ValueError):
        raise refusal("file", "has no text", start) from None

    struck_classes = _struck_classes(root)
    for element in list(root.iter()):
        if _is_left_out(element, struck_classes) and element.getparent() is not None:
            element.drop_tree()
    try:
        return tuple(_blocks(root, start))
    except RecursionError:
        raise refusal("limit", "is nested too deeply", start) from None


def _struck_classes(root: Any) -> set[str]:
    css = " ".join(style.text or "" for style in root.iter("style"))
    classes: set[str] = set()
    for rule in css.split("}"):
        if "line-through" in rule:
            classes.update(_CLASS_IN_SELECTOR.findall(rule))
    return classes


def _is_left_out(element: Any, struck_classes: set[str]) -> bool:
    if element.tag in _UNSEEN_TAGS or _HIDING_STYLE.search(element.get("style", "")):
        return True
    if struck_classes.intersection(element.get("class", "").split()):
        return True
    # A footnote's call would run into the figure before it: 100¹ would read 1001.
    return element.tag == "sup" and bool(_FOOTNOTE_CALL.fullmatch(element.text_content()))


def _place_of(element: Any, start: Place) -> Place:
    return Place(start.file, start.line + (element.sourceline or 1) - 1)


def _blocks(element: Any, start: Place) -> Iterator[Block]:
    text = element.text or ""
    for child in element:
        if all(inner.tag in _INLINE_TAGS for inner in child.iter()):
            text += child.text_content()
        else:
            yield from _paragraph_in(element, text, start)
            text = ""
            # A table that holds tables is only the page's layout.
            if child.tag == "table" and child.find(".//table") is None:
                yield from _table(child, start)
            else:
                yield from _blocks(child, start)
        text += child.tail or ""
    yield from _paragraph_in(element, text, start)


def _paragraph_in(element: Any, text: str, start: Place) -> Iterator[Paragraph]:
    text = " ".join(printable(text).split())
    if not text:
        return
    if element.tag == "li" and not split_label(text)[0]:
        text = f"{BULLET} {text}"
    yield paragraph_of(text, _place_of(element, start), _HEADING_LEVELS.get(element.tag, 0))


def _table(table: Any, start: Place) -> Iterator[Block]:
    for caption in table.findall("caption"):
        yield from _blocks(caption, start)
    rows = _rows(table, start)
    if any(len(row.cells) > 1 for row in rows):
        yield Table(tuple(rows))
        return
    # A table of one column is only a frame around text.
    for row in rows:
        yield from row.cells[0].blocks


def _rows(table: Any, start: Place) -> list[Row]:
    rows: list[Row] = []
    # By column, the last cell that started there: its width, and the number of the first row below it.
    above: dict[int, tuple[int, int]] = {}

    def continue_merged_cells(cells: list[Cell]) -> int:
        """Adds a cell wherever one reaches down from above, and gives the next free column."""
        column = sum(cell.colspan for cell in cells)
        while column in above:
            colspan, first_row_below = above[column]
            if first_row_below <= len(rows):
                break
            cells.append(Cell((), colspan, continues=True))
            column += colspan
        return column

    for row in table.iter("tr"):
        cells: list[Cell] = []
        for element in row.iterchildren("td", "th"):
            column = continue_merged_cells(cells)
            colspan = _span(element, "colspan")
            above[column] = (colspan, len(rows) + _span(element, "rowspan"))
            cells.append(Cell(tuple(_blocks(element, start)), colspan))
        continue_merged_cells(cells)
        if cells:
            rows.append(Row(tuple(cells), place=_place_of(row, start)))
    return rows


def _span(cell: Any, attribute: str) -> int:
    digits = re.match("[0-9]{1,4}", cell.get(attribute, ""))
    if not digits:
        return 1
    return max(1, min(int(digits[0]), _MAX_SPAN))
