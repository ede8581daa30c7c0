"""Takes a Markdown file of the rulebook, and gives its front matter, checked, and its numbered lines."""

from dataclasses import dataclass
from typing import Annotated

from pydantic import Field

from filingkit.contracts import fields as f
from filingkit.document.lines import Lines, numbered
from filingkit.findings import EVERYTHING, InputError, Log, Place
from filingkit.readers.text import split_front_matter
from filingkit.readers.yaml_nodes import Node, read_yaml
from filingkit.workspace.files import Files
from filingkit.workspace.validation import validate

ORIGINAL = "original"
"""As a copy's `based_on`, says that it began from the text under rulebook/."""


class FrontMatter(f.Record):
    number: f.Code | None = Field(default=None, description="Names the built files. Default: the file's own name.")
    title: f.Line | None = None
    heading: f.Line | None = Field(default=None, description='The whole heading, if not the usual one; or "none".')
    kind: Annotated[str, f.one_of("chapter", "table")] = Field(
        default="chapter", description='"table": a standing table.'
    )
    as_of: f.Day | None = Field(
        default=None, description="Shown in the title, and moved on by each filing that changes it."
    )
    inserted: f.Day | None = Field(default=None, description="For the history note, if no filing here adopts it.")
    amended: f.Days = Field(default=(), description="For the history note: amendments older than this workspace.")
    based_on: f.Lines = Field(
        default=(), description='In an edited copy: "original", or the filings whose text it began from.'
    )


@dataclass(frozen=True)
class RuleText:
    """One version of a file of the rulebook."""

    front: FrontMatter
    lines: Lines
    node: Node
    """The front matter as it was typed, which tells where each key stands."""


def read_rule_text(files: Files, name: str, reading: f.Reading, log: Log) -> RuleText:
    """Reads a file. What cannot be read is reported in `log`, and is given as empty."""
    node = Node(None, Place(name))
    lines = numbered("", Place(name))
    try:
        front, body, first_line = split_front_matter(files.text(name), name)
        lines = numbered(body, Place(name, first_line))
        node = read_yaml(front, Place(name), log)
    except InputError as error:
        # Nobody can tell which filings would have changed it, and so have a redline that is now missing.
        log.about(log.subject or EVERYTHING).extend(error.findings)
    front_matter = validate(FrontMatter, node, reading, log).record or FrontMatter()
    return RuleText(front_matter, lines, node)
