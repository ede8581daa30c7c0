"""Takes the path of a Markdown or Word file outside any workspace, and gives its blocks."""

from pathlib import Path

from filingkit.document.labels import split_rule_number
from filingkit.document.markdown import Source, parse_markdown
from filingkit.document.tree import Blocks, Paragraph, Text
from filingkit.findings import Log, Place, UsageError, refusal
from filingkit.readers.text import MAX_FILE_BYTES, decode, split_front_matter
from filingkit.readers.yaml_nodes import Node, read_yaml

NO_HEADING = "none"
"""As a chapter's `heading`, says that it has none."""
TEXT_SUFFIXES = (".md", ".markdown", ".txt")


def read_bytes(path: Path) -> bytes:
    """Reads a file that the user named, unless it is too large or cannot be read."""
    try:
        if path.stat().st_size > MAX_FILE_BYTES:
            raise refusal("limit", f"is larger than {MAX_FILE_BYTES // 10**6} MB", Place(str(path)))
        if not path.is_file():
            raise UsageError(f"{path} is not a file")
        return path.read_bytes()
    except OSError as error:
        raise UsageError(f"cannot read {path}: {error.strerror}") from None


def read_document(path: Path) -> Blocks:
    """Reads a .docx file as Word, and any other as Markdown, with any Jinja in it as text."""
    name, data = str(path), read_bytes(path)
    if path.suffix.lower() == ".docx":
        from filingkit.readers.word.body import read_word

        return read_word(data, name)
    return _read_markdown(decode(data, name), name)


def _read_markdown(text: str, name: str) -> Blocks:
    front, body, first_line = split_front_matter(text, name)
    log = Log()
    heading = _heading_in(read_yaml(front, Place(name), log))

    body_log = Log()
    blocks = parse_markdown(Source(body, lambda line: Place(name, first_line + line)), body_log)
    # A link that leads nowhere loses no wording.
    log.extend(finding for finding in body_log.findings() if finding.code != "link")
    log.refuse_errors()

    if not heading or heading == NO_HEADING:
        return blocks
    number, title = split_rule_number(heading)
    label = (Text(number),) if number else ()
    return (Paragraph((Text(title),), label, level=1, place=Place(name)), *blocks)


def _heading_in(front_matter: Node) -> str | None:
    stated = {key: node.text for key, node in front_matter.mapping.items() if node.text}
    if "heading" in stated:
        return stated["heading"]
    if "number" in stated and "title" in stated:
        return f"Chapter {stated['number']}: {stated['title']}"
    return stated.get("title")
