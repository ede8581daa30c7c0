"""Fingerprints of typed words, for a sealed record.

Comments, wrapping and spaces between words make no difference to them. Records outlive releases, so what this module
gives for a text must never change.

>>> [paragraph.lines for paragraph in paragraphs_of("## 7.01 Scope\\nThis Chapter\\n<!-- check -->\\napplies.", "7.md")]
[[1], [2, 4]]
"""

import hashlib
import json
import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from pydantic import BaseModel

from filingkit.findings import Log, Place
from filingkit.readers.text import split_front_matter
from filingkit.readers.yaml_nodes import read_yaml

_COMMENT = re.compile(r"\{#.*?#\}|<!--.*?-->", re.DOTALL)
_GONE = "\0"
_STANDS_ALONE = ("#", "|", "::", "{%")
"""A heading, a table's row, a term or the edge of a division, and a Jinja statement."""
_BULLET = re.compile(r"[-*+] ")
_LABEL = re.compile(r"\(\w{1,6}\) |\w{1,3}[.)] ")
_ENDS_AN_ITEM = re.compile(r"(?:^|[.:;]|[;,] (?:and|or))$")
_FILED_FRONT_MATTER = ("number", "title", "heading", "kind", "based_on")

Path = tuple[str, ...]


@dataclass
class TypedParagraph:
    lines: list[int] = field(default_factory=list)
    texts: list[str] = field(default_factory=list)
    """Of each of those lines."""
    words: str = ""
    """What is compared."""

    @property
    def is_statement(self) -> bool:
        """Whether it is only Jinja, such as the opening of a loop."""
        return not re.sub(r"\{%.*?%\}", "", self.words).strip()

    @property
    def fingerprint(self) -> str:
        """Of its words, and after a space of each of its lines, by which an edit's own line can be found."""
        return f"{_short_hash(self.words, 16)} {'.'.join(_short_hash(text, 3) for text in self.texts)}"

    def line_edited_since(self, fingerprint: str) -> int:
        known = fingerprint.partition(" ")[2].split(".")
        for line, text in zip(self.lines, self.texts, strict=True):
            if _short_hash(text, 3) not in known:
                return line
        return self.lines[0]


def same_words(fingerprint: str) -> str:
    """Returns the part of a paragraph's fingerprint that is equal for equal words."""
    return fingerprint.partition(" ")[0]


def paragraphs_of(text: str, name: str) -> list[TypedParagraph]:
    """Divides a Markdown file. A rule file's front matter is its first paragraph. Raises InputError."""
    paragraphs = []
    first_line = 1
    if "rulebook" in name.split("/")[0:3:2]:
        front, text, first_line = split_front_matter(text, name)
        paragraphs.append(_front_matter(front, name))
    return paragraphs + _body(text, first_line)


def _front_matter(front: str, name: str) -> TypedParagraph:
    stated = read_yaml(front, Place(name), Log()).mapping
    paragraph = TypedParagraph([1], [""])
    for key in _FILED_FRONT_MATTER:
        if key in stated and stated[key].value:
            values = stated[key].plain()
            paragraph.lines.append(stated[key].place.line)
            paragraph.texts.append(json.dumps([key, values if isinstance(values, list) else [values]]))
    paragraph.words = " ".join(paragraph.texts)
    return paragraph


def _body(text: str, first_line: int) -> list[TypedParagraph]:
    # A comment's lines are kept, though empty, so that the others keep their numbers.
    text = _COMMENT.sub(lambda comment: _GONE + f"\n{_GONE}" * comment[0].count("\n"), text)
    paragraphs: list[TypedParagraph] = []
    is_open = False
    for number, line in enumerate(text.split("\n"), first_line):
        words = " ".join(line.replace(_GONE, "").split())
        if not words:
            is_open = is_open and _GONE in line
            continue
        if words.startswith("|"):
            words = re.sub(r"-{3,}", "---", re.sub(r" ?\| ?", "|", words))
        stands_alone = words.startswith(_STANDS_ALONE)
        if stands_alone or not is_open:
            paragraphs.append(TypedParagraph())
        paragraph = paragraphs[-1]
        gap = " " if paragraph.words else ""
        # Where an item of a list starts, and how far in, decides what it is an item of.
        if _BULLET.match(words) or (_LABEL.match(words) and _ENDS_AN_ITEM.search(paragraph.words)):
            gap = "\n" + " " * (len(line) - len(line.lstrip()))
        paragraph.words += gap + words
        paragraph.lines.append(number)
        paragraph.texts.append(words)
        is_open = not stands_alone
    return paragraphs


def value_fingerprints(value: object) -> dict[Path, str]:
    """Returns a fingerprint of each value that was stated in some YAML, by its path. "No" is as good as nothing."""
    fingerprints = {}
    for path, leaf in _leaves(value, ()):
        words = "\n".join(paragraph.words for paragraph in _body(str(leaf), 1))
        fingerprints[path] = _short_hash(words, 16)
    return fingerprints


def _leaves(value: object, path: Path) -> Iterator[tuple[Path, object]]:
    if isinstance(value, BaseModel):
        value = {key: getattr(value, key) for key in type(value).model_fields if key in value.model_fields_set}
    elif isinstance(value, list | tuple) and not hasattr(value, "_fields"):
        value = dict(enumerate(value))
    if isinstance(value, dict):
        for key, part in value.items():
            yield from _leaves(part, (*path, str(key)))
    elif value is not None and value is not False:
        yield path, value


def _short_hash(text: str, digits: int) -> str:
    return hashlib.sha256(text.encode(errors="surrogatepass")).hexdigest()[:digits]
