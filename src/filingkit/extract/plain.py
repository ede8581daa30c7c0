"""A .txt file, whose tables are laid out with spaces, tabs or bars."""

import re

from filingkit.contracts.headings import term_headed
from filingkit.document.tree import Blocks
from filingkit.extract.layout import Line, Piece, blocks_of
from filingkit.findings import Place

_RUN_IN_LABEL = re.compile(r"([A-Z][a-z]+(?: [A-Za-z][a-z]+){1,3}) ((?:US)?[$€£¥.]?\d.*|[A-Z0-9]{1,6})")
"""A table that was copied as text: "Contract Size 1,000 barrels"."""


def read_plain_text(text: str, name: str) -> Blocks:
    lines, gap, ruled = [], 0, False
    for number, typed in enumerate(text.split("\n"), 1):
        if not re.search(r"[^\s|+=_-]", typed):
            gap, ruled = gap + (not typed.strip()), ruled or bool(typed.strip())
            continue
        if "\t" in typed.strip() or typed.count("|") > 1:
            cells = re.split(r"\t|\|", typed.strip().strip("|"))
            pieces = [Piece(100 * n, 100 * n + 90, cell.strip()) for n, cell in enumerate(cells) if cell.strip()]
        else:
            runs = re.finditer(
                r"\S(?:\S| (?=\S)|(?<=[a-z][.]) {2}(?=[A-Z]))*", re.sub(r"\.{4,}", lambda m: " " * len(m[0]), typed)
            )
            pieces = [Piece(run.start(), run.end(), run[0]) for run in runs]
        if len(pieces) == 1 and (run_in := _RUN_IN_LABEL.fullmatch(pieces[0].text)) and term_headed(run_in[1]):
            pieces = [pieces[0]._replace(text=f"{run_in[1]}: {run_in[2]}")]
        lines += [Line(tuple(pieces), Place(name, number), gap, ruled)] if pieces else []
        gap, ruled = 0, False
    return blocks_of(lines)
