"""A PDF's text layer. Struck text, running heads and footnote calls are left out. A block's line is its page."""

import io
import logging
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise
from statistics import median
from typing import Any

import pdfplumber
from pdfplumber.utils.clustering import cluster_objects
from pdfplumber.utils.text import extract_words

from filingkit.document.tree import Blocks
from filingkit.extract.layout import Line, Piece, blocks_of
from filingkit.findings import InputError, Log, Place, refusal
from filingkit.readers.attachments import MAX_PAGES
from filingkit.readers.text import printable

_COLUMN_GAP = 0.85
"""Of the type's size. A wider space between words is the edge of a cell."""
_STRIKE = (0.3, 0.7)
"""How far down a letter a line strikes it. An underline lies at about 0.8 or lower."""
_MARGIN = 0.085


def read_pdf(data: bytes, name: str, log: Log) -> Blocks:
    logging.getLogger("pdfminer").setLevel(logging.CRITICAL)
    lines: list[tuple[Line, bool]] = []
    try:
        with pdfplumber.open(io.BytesIO(data)) as pdf:
            if len(pdf.pages) > MAX_PAGES:
                raise refusal("limit", f"has more than {MAX_PAGES:,} pages", Place(name))
            scanned = []
            for page in pdf.pages:
                scanned += [page.page_number] if len(page.chars) < 40 and page.images else []
                lines += _lines(page, Place(name, page.page_number))
                page.close()
    except InputError:
        raise
    except Exception:  # pdfminer raises whatever a damaged file leads it to.
        raise refusal("file", "is damaged, has a password, or is not a PDF", Place(name)) from None
    if len(scanned) == len(pdf.pages) or not lines:
        message = (
            "has no text layer: it is a scan or a picture; use the Word original, or run text recognition (OCR) on it"
        )
        raise refusal("scanned", message, Place(name))
    for number in scanned:
        log.warning("scanned", "this page is a picture with no text layer, and was not read", Place(name, number))
    return blocks_of(list(_without_running_heads(lines)))


def _without_running_heads(lines: list[tuple[Line, bool]]) -> Iterator[Line]:
    def pattern(line: Line) -> str:
        return re.sub(r"\d+", "#", line.text)

    repeats = Counter(pattern(line) for line, in_margin in lines if in_margin)
    page = 0
    for number, (line, in_margin) in enumerate(lines):
        at_a_break = len({each.place for each, _ in lines[max(0, number - 1) : number + 2]}) > 1
        outermost = at_a_break or number in (0, len(lines) - 1)
        bare_folio = outermost and re.fullmatch(r"Page \d+(?: of \d+)?", line.text)
        folio = re.search(r"\bPage \d+\b", line.text) if in_margin else bare_folio
        repeated = repeats[pattern(line)] > 1 and len(line.pieces) < 4
        if not (folio or (in_margin and (repeated or re.fullmatch(r"\W*\d+\W*", line.text)))):
            yield replace(line, starts_page=True, gap=0) if line.place.line != page else line
            page = line.place.line


def _lines(page: Any, place: Place) -> Iterator[tuple[Line, bool]]:
    """Each with whether it lies in the top or bottom margin."""
    level = [edge for edge in page.edges if edge.get("orientation") == "h"]
    upright = [edge for edge in page.edges if edge.get("orientation") == "v" and edge["bottom"] - edge["top"] > 6]
    thin = [each for each in page.lines + page.rects + page.curves if each["bottom"] - each["top"] < 2]
    strikes = thin + [each for each in page.annots if "StrikeOut" in str(each["data"].get("Subtype"))]
    chars = [char for char in page.dedupe_chars().chars if char.get("upright", True)]
    usual = median(char["size"] for char in chars) if chars else 0
    above = None
    for row in cluster_objects(chars, lambda char: char["bottom"], 0.42 * usual):
        size, top, bottom = (median(char[key] for char in row) for key in ("size", "top", "bottom"))
        through = [
            each
            for each in strikes
            if _STRIKE[0] < ((each["top"] + each["bottom"]) / 2 - top) / (bottom - top or 1) < _STRIKE[1]
        ]
        kept = [
            char
            for char in row
            if not any(each["x0"] <= (char["x0"] + char["x1"]) / 2 <= each["x1"] for each in through)
            and not (char["text"].isdigit() and char["size"] < 0.8 * max(size, usual if len(row) < 4 else 0))
        ]
        walls = [edge["x0"] for edge in upright if edge["top"] < (top + bottom) / 2 < edge["bottom"]]
        struck = [
            (char["x0"] + char["x1"]) / 2 for char in row if through and char not in kept and char["text"].strip()
        ]
        pieces = _pieces(extract_words(kept, x_tolerance=0.13 * size, y_tolerance=size), size, walls, struck)
        if not pieces:
            continue
        span = pieces[0].left, pieces[0].right
        rules = (edge for edge in level if above is not None and above + 0.06 * size < edge["top"] < top + 0.1 * size)
        ruled = any(edge["x1"] - edge["x0"] > 25 and (edge["x0"] < span[0] - 1 or len(pieces) == 1) for edge in rules)
        bold = all(re.search("bold|black", char["fontname"], re.IGNORECASE) for char in kept if char["text"].strip())
        gap = (top - above) / size if above is not None and size else 0
        yield (
            Line(tuple(pieces), place, gap, ruled, bold or size > 1.15 * usual),
            not _MARGIN < top / page.height < 1 - _MARGIN,
        )
        above = bottom


def _pieces(words: list[dict[str, Any]], size: float, walls: list[float], struck: list[float]) -> list[Piece]:
    pieces: list[Piece] = []
    for word in sorted(words, key=lambda each: each["x0"]):
        text, last = printable(word["text"]), pieces[-1] if pieces else None
        stops = [last.right, *sorted(x for x in struck if last.right < x < word["x0"]), word["x0"]] if last else []
        # The room that struck words took is not a gap between cells.
        gap = max((b - a for a, b in pairwise(stops)), default=0)
        if (
            last
            and gap < _COLUMN_GAP * size * (1.3 if len(stops) > 2 else 1)
            and not any(last.right <= x <= word["x0"] for x in walls)
        ):
            pieces[-1] = Piece(
                last.left,
                word["x1"],
                f"{last.text}{'' if text[0] in ',.;)' and not text[1:2].isdigit() else ' '}{text}",
            )
        else:
            pieces.append(Piece(word["x0"], word["x1"], text))
    cleaned = (piece._replace(text=re.sub(r"\[ ?\] ?", "", piece.text).strip()) for piece in pieces)
    return [piece for piece in cleaned if piece.text]
