"""YAML into nodes that know their line. Every scalar stays text, so NO, 7.10 and 16:30 mean what was typed."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import yaml

from filingkit.findings import InputError, Log, Place, refusal
from filingkit.readers.text import refuse_unprintable

MAX_DEPTH = 30
MAX_ALIASED_NODES = 200_000
_MAX_REPAIRS = 50
LOADER = getattr(yaml, "CBaseLoader", yaml.BaseLoader)
_UNQUOTED = re.compile(r"(\s*(?:- +)?[^\s:#][^:#]*?: +)([^\s|>#].*?)\s*")


@dataclass(frozen=True, slots=True)
class Node:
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
        """Without places, and without the keys that were left empty."""
        if isinstance(self.value, dict):
            return {key: node.plain() for key, node in self.value.items() if node.value is not None}
        return [node.plain() for node in self.value] if isinstance(self.value, list) else self.value

    def at(self, *path: str | int) -> "Node":
        """The node at `path`, or the nearest one on the way that exists."""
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
    """Raises InputError if the file cannot be made out at all; logs the mistakes that it can read past."""
    lines = text.split("\n")
    for _ in range(_MAX_REPAIRS):
        try:
            events = list(_events("\n".join(lines), start))
        except yaml.MarkedYAMLError as error:
            if not _repair(lines, error, start, log):
                raise _syntax_error(error, lines, start) from None
        except (yaml.YAMLError, ValueError) as error:
            raise refusal("yaml", f"cannot be read: {error}", start) from None
        else:
            return _Builder(lines, start, log).document(events)
    raise refusal("yaml", "has too many mistakes to read on", start)


def _events(text: str, start: Place) -> Iterator[Any]:
    depth = 0
    for event in yaml.parse(text, LOADER):
        depth += isinstance(event, yaml.CollectionStartEvent) - isinstance(event, yaml.CollectionEndEvent)
        if depth > MAX_DEPTH and event.start_mark:
            place = Place(start.file, start.line + event.start_mark.line)
            raise refusal("limit", f"is nested more than {MAX_DEPTH} deep", place)
        yield event


def _suspects(error: yaml.MarkedYAMLError, lines: list[str]) -> list[int]:
    return [min(mark.line, len(lines) - 1) for mark in (error.problem_mark, error.context_mark) if mark]


def _repair(lines: list[str], error: yaml.MarkedYAMLError, start: Place, log: Log) -> bool:
    """Reports one of the usual slips and mends our copy of the line, so that the mistakes after it are found too."""
    for number in _suspects(error, lines):
        line, place = lines[number], Place(start.file, start.line + number)
        if "\t" in (indent := line[: len(line) - len(line.lstrip())]):
            log.error("yaml", "this line is indented with a tab; use spaces", place)
            above = next((each for each in reversed(lines[:number]) if each.strip()), "")
            width = len(above) - len(above.lstrip(" -")) + 2 * above.rstrip().endswith(":")
            lines[number] = " " * width + line[len(indent) :]
            return True
        if (match := _UNQUOTED.fullmatch(line)) and match[2][0] not in "[{\"'" and not _parses(f"key: {match[2]}"):
            quoted = "'" + match[2].replace("'", "''") + "'"
            log.error("yaml", f"YAML misreads this value; put it in quotes: {match[1].strip()} {quoted}", place)
            lines[number] = match[1] + quoted
            return True
    return False


def _parses(text: str) -> bool:
    try:
        return bool(list(yaml.parse(text, LOADER)))
    except yaml.YAMLError:
        return False


def _syntax_error(error: yaml.MarkedYAMLError, lines: list[str], start: Place) -> InputError:
    suspects = _suspects(error, lines) or [0]
    number, context = suspects[0], error.context or ""
    match = _UNQUOTED.fullmatch(lines[number])
    if "quoted scalar" in context or "flow" in context:
        number, fix = suspects[-1], "a quotation mark or bracket is not closed, or a value needs quotes around it"
    elif "simple key" in context:
        number, fix = suspects[-1], 'write "key: value", with a colon and then a space'
    elif match and match[2][0] in "[{\"'":
        fix = f"a value that starts with {match[2][0]} must be put in quotes as a whole"
    else:
        fix = 'check that it is "key: value", indented exactly as far as its neighbours'
    return refusal("yaml", f"cannot be read here ({error.problem}); {fix}", Place(start.file, start.line + number))


class _Builder:
    def __init__(self, lines: list[str], start: Place, log: Log) -> None:
        self.lines, self.start, self.log = lines, start, log
        self.anchors: dict[str, tuple[Node, int]] = {}
        self.unused: dict[str, Place] = {}
        self.size = self.aliased = 0

    def document(self, events: list[Any]) -> Node:
        starts = [event for event in events if isinstance(event, yaml.DocumentStartEvent)]
        self.events = iter(events[2:])
        root = self._node(next(self.events), flow=False) if starts else Node(None, self.start)
        for event in self.events:
            if isinstance(event, yaml.ScalarEvent) and event.value:
                raise refusal("yaml", 'a second document follows "---"; give it its own file', self._place(event))
        for name, place in self.unused.items():
            self.log.error("yaml", f"YAML takes &{name} for a label and drops it; put the value in quotes", place)
        return root

    def _place(self, event: Any) -> Place:
        return Place(self.start.file, self.start.line + event.start_mark.line)

    def _node(self, event: Any, flow: bool) -> Node:
        place, size = self._place(event), self.size
        self.size += 1
        if isinstance(event, yaml.AliasEvent):
            return self._alias(event.anchor or "", place)
        if event.tag and event.tag != "tag:yaml.org,2002:str":
            self.log.error("yaml", 'YAML drops a first word that starts with "!"; put the value in quotes', place)
        if isinstance(event, yaml.ScalarEvent):
            node = self._scalar(event, place, flow)
        else:
            children = []
            while not isinstance(child := next(self.events), yaml.CollectionEndEvent):
                children.append(self._node(child, bool(event.flow_style)))
            last = self._place(child).line if event.flow_style else max(each.last_line for each in children)
            value = children if isinstance(event, yaml.SequenceStartEvent) else self._mapping(children)
            node = Node(value, place, place.line, last)
        if event.anchor:
            self.anchors[event.anchor] = (node, self.size - size)
            if isinstance(node.value, str):
                self.unused[event.anchor] = place
        return node

    def _alias(self, name: str, place: Place) -> Node:
        if name not in self.anchors:
            raise refusal("yaml", f"*{name} refers to nothing; if it is text, put the value in quotes", place)
        self.unused.pop(name, None)
        node, size = self.anchors[name]
        self.size, self.aliased = self.size + size, self.aliased + size
        if self.aliased > MAX_ALIASED_NODES:
            raise refusal("limit", f"its aliases repeat more than {MAX_ALIASED_NODES:,} values", place)
        return replace(node, last_line=place.line)

    def _scalar(self, event: Any, place: Place, flow: bool) -> Node:
        end, block = event.end_mark, event.style in ("|", ">")
        after = self.lines[end.line][end.column :] if end.line < len(self.lines) else ""
        if event.style == '"':
            refuse_unprintable(event.value, place)
        if not event.style and re.match(r" #(?:\S| \d)", after):
            self.log.error(
                "yaml",
                f'YAML drops "{after.strip()}" as a comment; put the whole value in quotes, '
                "or if it is a comment put two spaces before the #",
                place,
            )
        if flow and not event.style and event.value[-1:].isdigit() and re.match(r",\d{3}\b", after):
            raise refusal("yaml", "inside brackets a comma ends the value; put the figure in quotes", place)
        last = self.start.line + end.line - (block and end.column == 0)
        return Node(event.value if event.value.strip() else None, place, place.line + block, last)

    def _mapping(self, children: list[Node]) -> dict[str, Node]:
        entries: dict[str, Node] = {}
        merged: dict[str, Node] = {}
        for key, value in zip(children[::2], children[1::2], strict=True):
            if key.text is None:
                raise refusal("yaml", 'a value that starts with "{{" or "[" must be put in quotes', key.place)
            if key.text == "<<":
                for source in value.value if isinstance(value.value, list) else [value]:
                    merged = source.mapping | merged
            elif key.text in entries:
                first = entries[key.text].place.line
                self.log.error("duplicate-key", f'"{key.text}" is given twice, here and on line {first}', key.place)
            else:
                entries[key.text] = Node(value.value, key.place, value.first_line, value.last_line)
        return merged | entries
