"""Any document that an exchange already has, as blocks: as much as can be made of it, for an audit."""

import re
from pathlib import Path

from filingkit.document.literals import block_token
from filingkit.document.markdown import Source, parse_markdown
from filingkit.document.tree import Blocks, Cell, Paragraph, Row, Table, Text
from filingkit.findings import Log, Place, UsageError, refusal
from filingkit.readers.documents import read_bytes
from filingkit.readers.sheets import SHEET_SUFFIXES, read_sheets
from filingkit.readers.text import decode

_STRUCK = re.compile(r"\[?~~(?:[^~\n]|\n(?!\n))*~~\]?|<(del|s|strike)\b[^>]*>.*?</\1>", re.DOTALL | re.IGNORECASE)
_STYLING = re.compile(
    r"</?(?:u|ins|b|i|em|strong|span|mark|font|p|div|center)\b[^>\n]*>|<sup>\W*\d*\W*</sup>", re.IGNORECASE
)


def counted_in(name: str) -> str:
    """What a finding's line number counts, in a file of this kind."""
    suffix = Path(name.partition("[")[0] if name.endswith("]") else name).suffix.lower()
    return {".pdf": "page", ".docx": "paragraph", ".xlsx": "row", ".xlsm": "row"}.get(suffix, "line")


def read_outside(path: Path, log: Log) -> Blocks:
    name, suffix, data = str(path), path.suffix.lower(), read_bytes(path)
    if suffix == ".pdf":
        from filingkit.extract.pdf import read_pdf

        return read_pdf(data, name, log)
    if suffix == ".docx":
        from filingkit.readers.word.body import read_word

        return read_word(data, name)
    if suffix in SHEET_SUFFIXES:
        return tuple(
            Table(
                tuple(
                    Row(tuple(Cell((Paragraph((Text(box.text),), place=box.place),)) for box in row))
                    for row in sheet.rows
                )
            )
            for sheet in read_sheets(data, name, log)
        )
    if suffix in (".html", ".htm"):
        from filingkit.readers.html import read_html

        return read_html(decode(data, name), Place(name))
    if suffix in (".md", ".markdown"):
        return _markdown(decode(data, name), name, log)
    if suffix == ".txt":
        from filingkit.extract.plain import read_plain_text

        return read_plain_text(
            _without_struck(decode(data.replace(b"\x0c", b" ") if 0 not in data else data, name)), name
        )
    if suffix in (".doc", ".xls", ".rtf", ".odt", ".ods"):
        raise refusal(
            "file",
            f"is in a format that filingkit does not read; save it as {'.xlsx' if suffix[-1] == 's' else '.docx'}",
            Place(name),
        )
    raise UsageError(f"{name} is not a .docx, .pdf, .md, .txt, .html, .csv or .xlsx file")


def _without_struck(text: str) -> str:
    return _STRUCK.sub(lambda match: "\n" * match[0].count("\n"), text)


def _markdown(text: str, name: str, log: Log) -> Blocks:
    """As converters write it: with struck text, styling tags and tables in HTML."""
    from filingkit.readers.html import read_html

    text, tables = _without_struck(text), []

    def table(match: re.Match[str]) -> str:
        tables.append(read_html(match[0], Place(name, text.count("\n", 0, match.start()) + 1)))
        return block_token(len(tables) - 1).strip() + "\n" * match[0].count("\n")

    text = _STYLING.sub("", re.sub(r"(?ims)^ *<table\b.*?</table>", table, text))
    # Lines of "Label: value" are separate entries, even with no blank line between them.
    text = re.sub(r"\n(?=\**[A-Z][\w /()-]{2,40}\**:)", "  \n", text)
    blocks = parse_markdown(Source(text, lambda line: Place(name, line + 1), tables), own := Log())
    for finding in own.findings():
        if finding.code == "table" and "bar in the text" in finding.message:
            log.warning(
                "unread",
                "this row has more cells than its table has columns; the last were not read",
                Place(name, finding.line),
            )
    return blocks
