"""A web page's text and tables. Struck text is left out."""

import re
from collections.abc import Iterator
from typing import Any

import lxml.html
from lxml import etree

from filingkit.document.labels import split_label, split_rule_number
from filingkit.document.tree import Block, Blocks, Cell, Paragraph, Row, Table, Text
from filingkit.findings import Place, refusal
from filingkit.readers.text import printable

_UNSEEN = ("script", "style", "head", "del", "s", "strike", "template", "noscript", "nav")
_INLINE = frozenset({
    "a", "abbr", "b", "big", "cite", "code", "em", "font", "i", "img", "ins", "label", "mark", "small", "span",
    "strong", "sub", "sup", "time", "u", "wbr",
})  # fmt: skip
_WIDEST = 100


def paragraph_of(text: str, place: Place, level: int = 0) -> Paragraph:
    label, rest = split_rule_number(text) if level else split_label(text) if " " in text else ("", text)
    return Paragraph(
        (Text(rest),), (Text(label),) if label else (), depth=int(bool(label and not level)), level=level, place=place
    )


def read_html(text: str, start: Place) -> Blocks:
    try:
        root = lxml.html.document_fromstring(
            text.encode(), lxml.html.HTMLParser(encoding="utf-8", remove_comments=True, remove_pis=True, huge_tree=True)
        )
    except (etree.ParserError, ValueError):
        raise refusal("file", "has no text", start) from None
    css = " ".join(each.text or "" for each in root.iter("style"))
    struck = {
        name for rule in css.split("}") if "line-through" in rule for name in re.findall(r"\.([\w-]+)\s*(?=[,{])", rule)
    }
    for element in list(root.iter()):
        hidden = re.search(r"line-through|display: ?none", element.get("style", "")) or struck & {
            *element.get("class", "").split()
        }
        call = element.tag == "sup" and re.fullmatch(r"\W*\d{0,3}\W*", element.text_content())
        if (element.tag in _UNSEEN or hidden or call) and element.getparent() is not None:
            element.drop_tree()
    try:
        return tuple(_blocks(root, start))
    except RecursionError:
        raise refusal("limit", "is nested too deeply", start) from None


def _blocks(element: Any, start: Place) -> Iterator[Block]:
    place = Place(start.file, start.line + (element.sourceline or 1) - 1)
    level = int(element.tag[1]) if re.fullmatch("h[1-6]", element.tag) else 0
    pending = element.text or ""

    def flushed() -> list[Block]:
        text = " ".join(printable(pending).split())
        text = f"• {text}" if text and element.tag == "li" and not split_label(text)[0] else text
        return [paragraph_of(text, place, level)] if text else []

    for child in element:
        if child.tag in _INLINE and not any(each.tag not in _INLINE for each in child.iter()):
            pending += child.text_content()
        else:
            yield from flushed()
            pending = ""
            # A table that holds tables is only the page's layout.
            is_data = child.tag == "table" and child.find(".//table") is None
            yield from _table(child, start) if is_data else _blocks(child, start)
        pending += child.tail or ""
    yield from flushed()


def _table(table: Any, start: Place) -> Iterator[Block]:
    def span(cell: Any, name: str) -> int:
        return max(1, min(int(found[0]), _WIDEST)) if (found := re.match("[0-9]{1,4}", cell.get(name, ""))) else 1

    yield from (block for caption in table.findall("caption") for block in _blocks(caption, start))
    rows: list[Row] = []
    hanging: dict[int, tuple[int, int]] = {}
    for row in table.iter("tr"):
        cells: list[Cell] = []
        for cell in [*(each for each in row if each.tag in ("td", "th")), None]:
            while (above := hanging.get(column := sum(each.colspan for each in cells))) and above[1] > len(rows):
                cells.append(Cell((), above[0], continues=True))
            if cell is not None:
                hanging[column] = (span(cell, "colspan"), len(rows) + span(cell, "rowspan"))
                cells.append(Cell(tuple(_blocks(cell, start)), span(cell, "colspan")))
        rows += [Row(tuple(cells), place=Place(start.file, start.line + row.sourceline - 1))] if cells else []
    if max((len(row.cells) for row in rows), default=0) > 1:
        yield Table(tuple(rows))
    else:
        yield from (block for row in rows for cell in row.cells for block in cell.blocks)
