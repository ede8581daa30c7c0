"""Turns a chapter in a Word file into Markdown with its front matter."""

import re
from pathlib import Path

from filingkit.document.labels import rule_number
from filingkit.document.tree import Blocks, Paragraph, line_of, text_of
from filingkit.findings import Log, Place
from filingkit.readers.documents import NO_HEADING, read_bytes, read_document
from filingkit.transfer.sources import slug
from filingkit.workspace.yaml_writing import yaml_lines
from filingkit.writers.markdown import markdown_of

_CHAPTER_HEADINGS = (
    # Chapter 5: Wheat Futures; Part II
    re.compile(r"(?:chapter|section|part) +(?P<number>[A-Z]{0,2}\d*[A-Z]?)\b[.:–— -]*(?P<title>.*)", re.IGNORECASE),
    # 5. Wheat Futures
    re.compile(r"(?P<number>\d+[A-Z]?)[.:–— -]+(?P<title>.+)", re.IGNORECASE),
)


def chapter_from(source: Path, log: Log) -> tuple[str, str]:
    """Returns the number of the chapter in a Word file, and the text of its Markdown file."""
    blocks = read_document(source)
    paragraphs = [block for block in blocks if isinstance(block, Paragraph)]
    number, title = _number_and_title(paragraphs)
    number = number or _number_from_rules(paragraphs) or slug(source.stem)
    heading = NO_HEADING
    if _opens_with_its_heading(blocks, paragraphs):
        first_line = line_of(paragraphs[0])
        title = title or first_line
        # The heading is kept word for word, so that the rebuilt chapter does not differ from the original.
        heading = " ".join(first_line.split())
        blocks = blocks[1:]

    front = {"number": number}
    if title:
        front["title"] = title
    front["heading"] = heading
    _report_pictures(source, log)
    return number, "\n".join(["---", *yaml_lines(front), "---", "", markdown_of(blocks)])


def _number_and_title(paragraphs: list[Paragraph]) -> tuple[str, str]:
    for paragraph in paragraphs[:3]:
        is_a_clause = paragraph.label and paragraph.level != 1
        if is_a_clause:
            continue
        for pattern in _CHAPTER_HEADINGS:
            if match := pattern.fullmatch(line_of(paragraph)):
                return match["number"], match["title"]
    return "", ""


def _number_from_rules(paragraphs: list[Paragraph]) -> str:
    """A chapter whose first rule is 5.01 is chapter 5."""
    for paragraph in paragraphs:
        if paragraph.level and paragraph.label:
            number = rule_number(text_of(paragraph.label)).split(".")[0]
            if number:
                return number
    return ""


def _opens_with_its_heading(blocks: Blocks, paragraphs: list[Paragraph]) -> bool:
    """Whether the first block is the only top-level heading, and can go into front matter whole."""
    top_headings = [paragraph for paragraph in paragraphs if paragraph.level == 1]
    if len(top_headings) != 1 or blocks[0] is not top_headings[0]:
        return False
    has_a_footnote = any(hasattr(run, "blocks") for run in top_headings[0].content)
    return not has_a_footnote


def _report_pictures(source: Path, log: Log) -> None:
    from filingkit.readers.word.parts import Parts

    body = Parts(read_bytes(source), str(source)).body
    count = len(list(body.iter("{*}blip", "{*}imagedata")))
    if count:
        message = f"its pictures ({count}) were not imported; save them, and add each with ![](file)"
        log.warning("not-imported", message, Place(str(source)))
