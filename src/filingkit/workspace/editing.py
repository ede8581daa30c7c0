"""Changes a YAML file line by line, so that its comments, layout, line ends and encoding stay as they were."""

import json
import re
from collections.abc import Iterator, Sequence
from typing import Any

from filingkit.findings import InputError, Log, Place, UsageError
from filingkit.readers.text import as_saved, clean, lines_of
from filingkit.readers.yaml_nodes import Node, read_yaml

_KEY = re.compile(r"""\ufeff?[ -]*(?:"[^"]*"|'[^']*'|[^#]+?):(?=\s|$)""")


def scalar(text: str) -> str:
    """`text` as YAML, in quotes only if it needs them."""
    try:
        bare = read_yaml(f"key: {text}", Place(""), log := Log()).plain() == {"key": text} and not log.findings()
    except InputError:
        bare = False
    return text if bare else json.dumps(text, ensure_ascii=False)


def yaml_lines(data: dict[str, Any], indent: str = "") -> Iterator[str]:
    for key, value in data.items():
        if isinstance(value, str):
            yield f"{indent}{scalar(key)}: {scalar(value)}"
        elif isinstance(value, dict):
            yield from (f"{indent}{scalar(key)}:", *yaml_lines(value, indent + "  "))
        elif all(isinstance(item, str) and re.fullmatch(r"\w[\w.-]*", item) for item in value):
            yield f"{indent}{scalar(key)}: [{', '.join(value)}]"
        else:
            yield f"{indent}{scalar(key)}:"
            yield from (line for item in value for line in item_lines(item, indent + "  "))


def item_lines(item: Any, indent: str) -> list[str]:
    first, *rest = yaml_lines(item, indent + "  ") if isinstance(item, dict) else [scalar(item)]
    return [f"{indent}- {first.lstrip()}", *rest]


class YamlFile:
    def __init__(self, data: bytes, name: str) -> None:
        saved, self.encoding = as_saved(data, name)
        self.name, self.lines = name, lines_of(saved)
        self.newline = "\r\n" if self.lines and self.lines[0].endswith("\r\n") else "\n"

    @property
    def data(self) -> bytes:
        text = "".join(self.lines)
        try:
            return text.encode(self.encoding)
        except UnicodeEncodeError:
            return text.encode()

    @property
    def root(self) -> Node:
        return read_yaml(clean("".join(self.lines)), Place(self.name), Log())

    def set(self, path: Sequence[str], value: Any) -> None:
        """Adds the key, with any mappings on the way to it, or gives it a new value."""
        node = self.root
        expected = node.plain() or {}
        _put(expected, path, value)
        depth = 0
        while depth < len(path) and path[depth] in node.mapping and (not depth or self._is_block(node)):
            node, depth = node.mapping[path[depth]], depth + 1
        wanted = expected
        for key in path[:depth]:
            wanted = wanted[key]
        if depth < len(path) and (not depth or self._is_block(node)):
            last = max(node.mapping.values(), key=lambda each: each.last_line, default=None)
            indent = self.indent_of(last.place.line) if last else ""
            # Beside a comment that shows how to write it, if there is one.
            hints = (n for n, line in enumerate(self.lines) if not depth and line.startswith(f"# {path[0]}:"))
            after = next(hints, last.last_line if last else len(self.lines))
            inside = any(each.place.line <= after < each.last_line for each in node.mapping.values())
            new = yaml_lines({path[depth]: wanted[path[depth]]}, indent)
            self.insert(last.last_line if inside and last else after, new)
        else:
            self._replace(node, path[depth - 1], wanted)
        self._verify(expected)

    def append(self, key: str, item: str) -> None:
        """To a list at the top of the file."""
        node = self.root.mapping.get(key)
        items = node.value if node and isinstance(node.value, list) else []
        if items and (dash := re.match(r" *- ", self.lines[items[-1].place.line - 1])):
            self.insert(items[-1].last_line, [dash[0] + scalar(item)])
        else:
            self.set([key], [*([node.text] if node and node.text else (each.plain() for each in items)), item])

    def insert(self, after_line: int, lines: Iterator[str] | list[str]) -> None:
        if after_line and not self.lines[after_line - 1].endswith(("\n", "\r")):
            self.lines[after_line - 1] += self.newline
        self.lines[after_line:after_line] = [line + self.newline for line in lines]

    def indent_of(self, line: int) -> str:
        text = self.lines[line - 1].lstrip("\ufeff")
        return " " * (len(text) - len(text.lstrip(" -")))

    def _is_block(self, node: Node) -> bool:
        line = self.lines[node.place.line - 1]
        key = _KEY.match(line)
        return bool(node.mapping and key) and not line[key.end() if key else 0 :].lstrip().startswith(("{", "*"))

    def _replace(self, node: Node, key: str, value: Any) -> None:
        first, last = node.place.line, max(node.last_line, node.place.line)
        old = self.lines[first - 1].rstrip("\r\n")
        comments = [found[0] for line in self.lines[first - 1 : last] if (found := _comment(line))]
        new = list(yaml_lines({key: value}, self.indent_of(first)))
        new[0] = "\ufeff" * old.startswith("\ufeff") + new[0] + "".join(comments)
        self.lines[first - 1 : last] = [line + self.newline for line in new]

    def _verify(self, expected: dict[str, Any]) -> None:
        try:
            right = self.root.plain() == expected
        except InputError:
            right = False
        if not right:
            raise UsageError(f"{self.name} is laid out in a way that cannot safely be edited; make the change by hand")


def _comment(line: str) -> re.Match[str] | None:
    masked = re.sub(r"""(?<=[ \[{,])(?:"(?:[^"\\]|\\.)*"|'(?:[^']|'')*')""", lambda m: "x" * len(m[0]), line)
    found = re.search(r"[ \t]+#", masked)
    return re.compile(r"[^\r\n]*").match(line, found.start()) if found else None


def _put(data: dict[str, Any], path: Sequence[str], value: Any) -> None:
    for key in path[:-1]:
        if not isinstance(data.get(key), dict):
            data[key] = {}
        data = data[key]
    data[path[-1]] = value
