"""Takes YAML text, and gives the characters at which each key, value, dash and comment stands.

Every position comes from PyYAML's own marks, as an offset into the text. `yaml_nodes` tells what a file says; this
module tells where, for a command that edits the file.

>>> layout = Layout("tick: '0.25'  # in cents\\n")
>>> tick = layout.root.children[0]
>>> tick.key, tick.style, layout.text[tick.start : tick.end]
('tick', "'", "'0.25'")
>>> [comment.text for comment in layout.comments]
['# in cents']
"""

from bisect import bisect_left
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any, Literal

import yaml

from filingkit.readers.yaml_events import LOADER
from filingkit.readers.yaml_nodes import BLOCK_SCALAR_STYLES


@dataclass
class Span:
    """One value, and the characters that it takes up. An empty value takes up none."""

    kind: Literal["scalar", "alias", "list", "mapping"]
    start: int
    end: int
    style: str = ""
    """A scalar's quotation mark, or its | or >."""
    has_brackets: bool = False
    """Whether it is a list or mapping in YAML's flow style: [a, b] or {a: b}."""
    in_brackets: bool = False
    key: str | None = None
    entry_start: int = 0
    """Where its key starts, or the dash before it; failing both, where it starts itself."""
    after_indicator: int = 0
    """Just after the colon or dash that introduces it; failing both, where it starts itself."""
    children: list["Span"] = field(default_factory=list)

    @property
    def is_empty(self) -> bool:
        return self.start == self.end

    @property
    def is_block(self) -> bool:
        """Whether it is set out by indentation, on lines of its own."""
        if self.kind in ("list", "mapping"):
            return not self.has_brackets
        return self.style in BLOCK_SCALAR_STYLES

    def child(self, step: str | int) -> "Span | None":
        """The value at a key or index, if it is written here, and not brought in by an alias or by "<<"."""
        if isinstance(step, str):
            return next((child for child in self.children if child.key == step), None)
        if self.kind == "list" and step < len(self.children):
            return self.children[step]
        return None


@dataclass(frozen=True)
class Comment:
    """From a # to the end of its line."""

    start: int
    text: str


class Layout:
    """Where everything stands in `text`, which must be valid YAML that ends in a line end."""

    def __init__(self, text: str) -> None:
        self.text = text
        self._line_starts = [0]
        for line in text.split("\n"):
            self._line_starts.append(self._line_starts[-1] + len(line) + 1)

        tokens = list(yaml.scan(text, LOADER))
        self.comments = list(self._find_comments(tokens))
        self.commas = self._starts_of(tokens, yaml.FlowEntryToken)
        self._colons = self._starts_of(tokens, yaml.ValueToken)
        self._dashes = self._starts_of(tokens, yaml.BlockEntryToken)

        events = iter(yaml.parse(text, LOADER))
        first_value = next((event for event in events if isinstance(event, yaml.NodeEvent)), None)
        self.root = self._span(first_value, events, in_brackets=False) if first_value else Span("scalar", 0, 0)

    def line_index(self, offset: int) -> int:
        """The line that holds an offset, counted from 0."""
        return self.text.count("\n", 0, offset)

    def line_start(self, offset: int) -> int:
        return self.text.rfind("\n", 0, offset) + 1

    def line_end(self, offset: int) -> int:
        return self.text.index("\n", offset)

    def column(self, offset: int) -> int:
        return offset - self.line_start(offset)

    def comments_between(self, start: int, end: int) -> list[Comment]:
        return [comment for comment in self.comments if start <= comment.start < end]

    def _offset(self, mark: Any) -> int:
        # Not mark.index, which some builds of libyaml count in bytes.
        return int(self._line_starts[mark.line] + mark.column)

    def _starts_of(self, tokens: list[Any], kind: Any) -> list[int]:
        return [self._offset(token.start_mark) for token in tokens if isinstance(token, kind)]

    def _find_comments(self, tokens: list[Any]) -> Iterator[Comment]:
        """The parser passes over comments, so they are whatever lies between its tokens."""
        position = 0
        for token in tokens:
            start, end = self._offset(token.start_mark), self._offset(token.end_mark)
            yield from self._comments_in(position, start)
            if isinstance(token, yaml.ScalarToken) and token.style in BLOCK_SCALAR_STYLES:
                # The one place where a comment is part of a token: "text: |  # note".
                yield from self._comments_in(start, self.line_end(start))
            position = max(position, end)

    def _comments_in(self, start: int, end: int) -> Iterator[Comment]:
        found = self.text.find("#", start, end)
        while found >= 0:
            line_end = self.line_end(found)
            yield Comment(found, self.text[found:line_end])
            found = self.text.find("#", line_end, end)

    def _span(self, event: Any, events: Iterator[Any], in_brackets: bool) -> Span:
        start, end = self._offset(event.start_mark), self._offset(event.end_mark)
        span = Span("scalar", start, end, in_brackets=in_brackets, entry_start=start, after_indicator=start)
        if isinstance(event, yaml.AliasEvent):
            span.kind = "alias"
        elif isinstance(event, yaml.ScalarEvent):
            span.style = event.style or ""
            if span.is_block:
                span.end = self._end_of_block_scalar(span, event.value)
        else:
            span.kind = "list" if isinstance(event, yaml.SequenceStartEvent) else "mapping"
            span.has_brackets = bool(event.flow_style)
            self._read_children(span, events)
        return span

    def _end_of_block_scalar(self, span: Span, value: str) -> int:
        """The parser's mark comes after any blank lines below, which only "|+" makes part of the value."""
        if value.endswith("\n\n"):
            return span.end - 1
        last_character = len(self.text[: span.end].rstrip())
        return self.line_end(last_character)

    def _read_children(self, parent: Span, events: Iterator[Any]) -> None:
        event = next(events)
        while not isinstance(event, yaml.CollectionEndEvent):
            child = self._span(event, events, parent.has_brackets)
            if parent.kind == "mapping":
                key = child
                child = self._span(next(events), events, parent.has_brackets)
                child.key = getattr(event, "value", None)
                child.entry_start = key.start
                self._note_colon(key, child)
            elif not parent.has_brackets:
                child.entry_start = self._dashes[bisect_left(self._dashes, child.start) - 1]
                child.after_indicator = child.entry_start + 1
            parent.children.append(child)
            event = next(events)
        # A block has no closing bracket, and the parser marks its end only at whatever comes next.
        parent.end = self._offset(event.end_mark) if parent.has_brackets else parent.children[-1].end

    def _note_colon(self, key: Span, value: Span) -> None:
        index = bisect_left(self._colons, key.end)
        has_colon = index < len(self._colons) and self._colons[index] < value.start
        value.after_indicator = self._colons[index] + 1 if has_colon else key.end
        if value.is_empty:
            # In brackets, libyaml and PyYAML mark an empty value at different places.
            value.start = value.end = value.after_indicator
