"""The text of a template, with the file and line of each of its lines."""

from dataclasses import dataclass

from filingkit.document.lines import Lines
from filingkit.findings import Place


@dataclass(frozen=True)
class TemplateSource:
    name: str
    """What `include` and `extends` call it. Empty for a chapter, a letter or a passage in YAML."""
    lines: Lines
    built_in: bool = False

    @property
    def text(self) -> str:
        text = "\n".join(line.text for line in self.lines)
        # A file's lines hold its last line end already. A passage needs one, for its last line to be traced.
        return text if self.name else text + "\n"

    def place(self, line: int) -> Place:
        """Where the line of this number, counted from 1, was written."""
        index = min(max(line, 1), len(self.lines)) - 1
        return self.lines[index].place
