"""A file from outside any workspace, as blocks."""

from pathlib import Path

from filingkit.document.labels import split_rule_number
from filingkit.document.markdown import Source, parse_markdown
from filingkit.document.tree import Blocks, Paragraph, Text
from filingkit.findings import Log, Place, UsageError, refusal
from filingkit.readers.text import MAX_FILE_BYTES, decode, split_front_matter
from filingkit.readers.yaml_nodes import read_yaml

NO_HEADING = "none"
TEXT_SUFFIXES = (".md", ".markdown", ".txt")


def read_bytes(path: Path) -> bytes:
    try:
        if path.stat().st_size > MAX_FILE_BYTES:
            raise refusal("limit", f"is larger than {MAX_FILE_BYTES // 10**6} MB", Place(str(path)))
        if not path.is_file():
            raise UsageError(f"{path} is not a file")
        return path.read_bytes()
    except OSError as error:
        raise UsageError(f"cannot read {path}: {error.strerror}") from None


def read_document(path: Path) -> Blocks:
    """Markdown is read as it stands, with any Jinja in it as text."""
    name, data = str(path), read_bytes(path)
    if path.suffix.lower() == ".docx":
        from filingkit.readers.word.body import read_word

        return read_word(data, name)
    front, body, first_line = split_front_matter(decode(data, name), name)
    log = Log()
    stated = read_yaml(front, Place(name), log).mapping
    blocks = parse_markdown(Source(body, lambda line: Place(name, first_line + line)), own := Log())
    # A link that leads nowhere loses no wording.
    log.extend(finding for finding in own.findings() if finding.code != "link")
    log.refuse_errors()
    number, title, heading = (stated[key].text if key in stated else None for key in ("number", "title", "heading"))
    heading = heading or (f"Chapter {number}: {title}" if number and title else title)
    label, words = split_rule_number(heading or "")
    first = Paragraph((Text(words),), (Text(label),) if label else (), level=1, place=Place(name))
    return (first, *blocks) if heading and heading != NO_HEADING else blocks
