"""What filingkit is measured against. Each runs as a process of its own: peers.py NAME SOURCE TARGET."""

import json
import sys
from pathlib import Path


def weasyprint(source, target):
    import weasyprint

    weasyprint.HTML(filename=source).write_pdf(target)


def typst(source, target):
    import typst

    typst.compile(source, output=target)


def typst_source(html):
    """Returns Typst's markup for the rulebook's headings and tables, a page each, with contents and page numbers."""
    import lxml.html

    lines = ['#set page(paper: "us-letter", numbering: "1 of 1")', "#set text(size: 10pt)", "#outline()"]
    for element in lxml.html.parse(html).xpath("//h1 | //h2 | //h3 | //table"):
        if element.tag == "table":
            cells = ", ".join(map(_typst_cell, element.iter("th", "td")))
            lines.append(f"#table(columns: (29%, 1fr), {cells})")
            continue
        # A chapter (h1) and a contract (h3) each start a page.
        if element.tag != "h2":
            lines.append("#pagebreak()")
        lines.append(f"#heading(level: {element.tag[1]}, {_typst_string(element)})")
    return "\n".join(lines)


def _typst_cell(cell):
    if cell.tag == "th":
        return f"strong({_typst_string(cell)})"
    return _typst_string(cell)


def _typst_string(element):
    return json.dumps(" ".join(element.text_content().split()), ensure_ascii=False)


if __name__ == "__main__":
    {"weasyprint": weasyprint, "typst": typst}[sys.argv[1]](*map(Path, sys.argv[2:]))
