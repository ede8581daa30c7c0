"""Takes YAML text, and gives nodes that know their line.

Every scalar stays text, so NO, 7.10 and 16:30 mean what was typed. Where YAML would silently drop some of what was
typed, that is reported.

>>> root = read_yaml("symbol: NO\\nrules: [7.10, 7.11]", Place("no.yaml"), Log())
>>> root.plain()
{'symbol': 'NO', 'rules': ['7.10', '7.11']}
>>> print(root.at("rules", 1).place)
no.yaml:2
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from yaml import AliasEvent, MappingEndEvent, MappingStartEvent, ScalarEvent, SequenceEndEvent

from filingkit.findings import Log, Place, refusal
from filingkit.readers.text import refuse_unprintable
from filingkit.readers.yaml_events import read_events

MAX_ALIASED_NODES = 200_000
BLOCK_SCALAR_STYLES = ("|", ">")

_TEXT_TAG = "tag:yaml.org,2002:str"
_MERGE_KEY = "<<"
_NUMBER_SIGN = re.compile(r" #(?:\S| \d)")  # What follows "Sugar" in "Sugar #11" or "Sugar # 11".
_THOUSANDS = re.compile(r",\d{3}\b")  # What follows the 6 in {limit: 6,000}.


@dataclass(frozen=True, slots=True)
class Node:
    """A value in a YAML file, and its lines."""

    value: "str | list[Node] | dict[str, Node] | None"
    """None where a key has nothing after it."""
    place: Place
    """The line of its key, if it has one."""
    first_line: int = 0
    """Where its own text starts."""
    last_line: int = 0

    @property
    def mapping(self) -> dict[str, "Node"]:
        return self.value if isinstance(self.value, dict) else {}

    @property
    def text(self) -> str | None:
        return self.value if isinstance(self.value, str) else None

    def plain(self) -> Any:
        """Gives the value as text, lists and dicts, without the keys that were left empty."""
        if isinstance(self.value, dict):
            return {key: node.plain() for key, node in self.value.items() if node.value is not None}
        if isinstance(self.value, list):
            return [node.plain() for node in self.value]
        return self.value

    def at(self, *path: str | int) -> "Node":
        """Gives the node at `path`, or the nearest one on the way that exists."""
        node = self
        for step in path:
            if isinstance(node.value, dict) and str(step) in node.value:
                node = node.value[str(step)]
            elif isinstance(node.value, list) and isinstance(step, int) and step < len(node.value):
                node = node.value[step]
            else:
                break
        return node


def read_yaml(text: str, start: Place, log: Log) -> Node:
    """Reads YAML whose first line is `start`. Logs the mistakes that it can read past; raises InputError for others."""
    events, lines = read_events(text, start, log)
    return _Builder(events, lines, start, log).document()


class _Builder:
    """Turns the parser's events into nodes. It runs for every value in a workspace, so it makes each node only once."""

    def __init__(self, events: list[Any], lines: list[str], start: Place, log: Log) -> None:
        # The first two events open the stream and the document.
        self.events: Iterator[Any] = iter(events[2:])
        self.lines = lines
        self.start = start
        self.log = log
        self.anchors: dict[str, tuple[Node, int]] = {}
        """Each anchor's node, and how many values that holds."""
        self.unused_anchors: dict[str, Place] = {}
        self.values_read = 0
        self.values_aliased = 0

    def document(self) -> Node:
        first = next(self.events, None)
        if first is None:
            return Node(None, self.start)
        root = self._node(first, in_brackets=False)
        for event in self.events:
            if type(event) is ScalarEvent and event.value:
                raise refusal("yaml", 'a second document follows "---"; give it its own file', self._place(event))
        for name, place in self.unused_anchors.items():
            self.log.error("yaml", f"YAML takes &{name} for a label and drops it; put the value in quotes", place)
        return root

    def _place(self, event: Any) -> Place:
        return Place(self.start.file, self.start.line + event.start_mark.line)

    def _node(self, event: Any, in_brackets: bool, key_place: Place | None = None) -> Node:
        """Reads the value that `event` starts."""
        values_before = self.values_read
        self.values_read += 1
        if type(event) is AliasEvent:
            return self._alias(event, key_place)
        if event.tag and event.tag != _TEXT_TAG:
            message = 'YAML drops a first word that starts with "!"; put the value in quotes'
            self.log.error("yaml", message, self._place(event))

        place = key_place or self._place(event)
        if type(event) is ScalarEvent:
            node = self._scalar(event, place, in_brackets)
        elif type(event) is MappingStartEvent:
            node = self._mapping(event, place)
        else:
            node = self._list(event, place)

        if event.anchor:
            own_place = self._place(event)
            anchored = Node(node.value, own_place, node.first_line, node.last_line)
            self.anchors[event.anchor] = (anchored, self.values_read - values_before)
            if isinstance(node.value, str):
                self.unused_anchors[event.anchor] = own_place
        return node

    def _alias(self, event: Any, key_place: Place | None) -> Node:
        name, place = event.anchor, self._place(event)
        if name not in self.anchors:
            raise refusal("yaml", f"*{name} refers to nothing; if it is text, put the value in quotes", place)
        self.unused_anchors.pop(name, None)
        node, size = self.anchors[name]
        self.values_read += size
        self.values_aliased += size
        if self.values_aliased > MAX_ALIASED_NODES:
            raise refusal("limit", f"its aliases repeat more than {MAX_ALIASED_NODES:,} values", place)
        return Node(node.value, key_place or node.place, node.first_line, place.line)

    def _scalar(self, event: Any, place: Place, in_brackets: bool) -> Node:
        text, style, end = event.value, event.style, event.end_mark
        first_line = self.start.line + event.start_mark.line
        last_line = self.start.line + end.line
        if not style:
            if end.line < len(self.lines) and end.column < len(self.lines[end.line]):
                self._check_not_cut_short(event, in_brackets)
        elif style == '"':
            # An escape such as "\0" can bring in what the file itself could not hold.
            refuse_unprintable(text, self._place(event))
        elif style in BLOCK_SCALAR_STYLES:
            # Its text starts below the | or >, and its end is marked at the start of the line after it.
            first_line += 1
            if end.column == 0:
                last_line -= 1
        return Node(text if text.strip() else None, place, first_line, last_line)

    def _check_not_cut_short(self, event: Any, in_brackets: bool) -> None:
        """Looks at what follows an unquoted value on its line."""
        rest = self.lines[event.end_mark.line][event.end_mark.column :]
        if _NUMBER_SIGN.match(rest):
            cure = "put the whole value in quotes, or if it is a comment put two spaces before the #"
            self.log.error("yaml", f'YAML drops "{rest.strip()}" as a comment; {cure}', self._place(event))
        if in_brackets and event.value[-1:].isdigit() and _THOUSANDS.match(rest):
            message = "inside brackets a comma ends the value; put the figure in quotes"
            raise refusal("yaml", message, self._place(event))

    def _list(self, opening: Any, place: Place) -> Node:
        items = []
        for event in self.events:
            if type(event) is SequenceEndEvent:
                break
            items.append(self._node(event, opening.flow_style))
        last_line = self.start.line + event.start_mark.line if opening.flow_style else items[-1].last_line
        return Node(items, place, self.start.line + opening.start_mark.line, last_line)

    def _mapping(self, opening: Any, place: Place) -> Node:
        in_brackets = opening.flow_style
        entries: dict[str, Node] = {}
        merged: dict[str, Node] = {}
        for event in self.events:
            if type(event) is MappingEndEvent:
                break
            key, key_place = self._key(event, in_brackets)
            value = self._node(next(self.events), in_brackets, key_place)
            if key == _MERGE_KEY:
                sources = value.value if isinstance(value.value, list) else [value]
                for source in sources:
                    merged = source.mapping | merged
            elif key in entries:
                message = f'"{key}" is given twice, here and on line {entries[key].place.line}'
                self.log.error("duplicate-key", message, key_place)
            else:
                entries[key] = value
        last_line = self.start.line + event.start_mark.line if in_brackets else value.last_line
        return Node(merged | entries, place, self.start.line + opening.start_mark.line, last_line)

    def _key(self, event: Any, in_brackets: bool) -> tuple[str, Place]:
        # Nearly every key is a bare word before a colon, which leaves nothing to check and needs no node.
        is_bare = type(event) is ScalarEvent and not (in_brackets or event.style or event.anchor or event.tag)
        if is_bare and event.value:
            self.values_read += 1
            return event.value, self._place(event)
        node = self._node(event, in_brackets)
        if node.text is None:
            raise refusal("yaml", 'a value that starts with "{{" or "[" must be put in quotes', node.place)
        return node.text, node.place
