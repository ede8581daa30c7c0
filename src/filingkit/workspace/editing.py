"""Takes a YAML file's bytes and a change to one value, and gives the same bytes with only that value changed.

An edit replaces the characters at which the parser found the value, so comments, order, indentation, quotes, line ends
and encoding stay as they were. The result is then read again, and is refused unless it says exactly what was meant.

>>> file = YamlFile(b"status: 'draft'  # for now\\nlists: [CRN]\\n", "filing.yaml")
>>> file.set(["status"], "filed")
>>> file.append(["lists"], "MCN")
>>> file.set(["amends", "CRN", "block_minimum"], "10")
>>> print(file.data.decode(), end="")
status: 'filed'  # for now
lists: [CRN, MCN]
amends:
  CRN:
    block_minimum: 10
"""

import contextlib
from bisect import bisect_right
from dataclasses import dataclass
from typing import Any

import yaml

from filingkit.findings import InputError, Log, Place, UsageError
from filingkit.readers.text import as_saved, clean, lines_of, refuse_unprintable
from filingkit.readers.yaml_nodes import Node, read_yaml
from filingkit.readers.yaml_spans import Layout, Span
from filingkit.workspace.yaml_writing import INDENT, block_lines, bracketed, item_lines, one_line, scalar, yaml_lines

KeyPath = list[str | int] | tuple[str | int, ...]
"""The keys, and the indexes into lists, that lead from the top of a file to a value."""


@dataclass(frozen=True)
class _Splice:
    """New text for the characters from `start` to `end` of a layout's text."""

    start: int
    end: int
    text: str


class YamlFile:
    """A user's YAML file, held in memory while it is edited. A value is text, or a list or mapping of values.

    An edit that cannot be made exactly raises UsageError with the file and line, and changes nothing.
    """

    def __init__(self, data: bytes, name: str) -> None:
        self.name = name
        self._saved, self._encoding = as_saved(data, name)

    @property
    def data(self) -> bytes:
        """The file as it now stands: in its own encoding, or in UTF-8 if that one cannot carry the new text."""
        with contextlib.suppress(UnicodeEncodeError, InputError):
            data = self._saved.encode(self._encoding)
            if as_saved(data, self.name)[0] == self._saved:
                return data
        return self._saved.encode()

    @property
    def root(self) -> Node:
        """What the file now says."""
        return read_yaml(_parsed_text(self._saved), Place(self.name), Log())

    def set(self, path: KeyPath, value: Any) -> None:
        """Gives a key a new value, or adds the key, with any mappings on the way to it."""
        layout = self._layout()
        span, depth = _nearest(layout, path)
        value = _as_read(value, self._place(layout, span))
        path = [clean(step) if isinstance(step, str) else step for step in path]
        expected = _with_value(self.root.plain(), path, value)

        is_new_key = depth < len(path) and span.kind == "mapping"
        if is_new_key:
            splice = _add_key(layout, span, str(path[depth]), _value_at(expected, path[: depth + 1]))
        else:
            splice = _replace(layout, span, _value_at(expected, path[:depth]))
        self._apply(layout, splice, expected)

    def append(self, path: KeyPath, item: Any, comment: str | None = None) -> None:
        """Adds an item to the end of a list, below `comment` if the list is written out there.

        A key that is missing or empty becomes a list, and so does one that holds a single value.
        """
        layout = self._layout()
        span, depth = _nearest(layout, path)
        item = _as_read(item, self._place(layout, span))
        items = _value_at(self.root.plain(), path) or []
        if not isinstance(items, list):
            items = [items]

        if depth < len(path) or span.kind != "list":
            self.set(path, [*items, item])
            return
        expected = _with_value(self.root.plain(), path, [*items, item])
        self._apply(layout, _add_item(layout, span, item, comment), expected)

    def remove(self, path: KeyPath) -> None:
        """Removes a key with its value, if it is there. The comments above it stay."""
        *parent_path, key = path
        layout = self._layout()
        parent, depth = _nearest(layout, parent_path)
        entry = parent.child(key) if depth == len(parent_path) else None
        entries = _value_at(self.root.plain(), parent_path)
        if not isinstance(entries, dict) or (entry is None and key not in entries):
            return

        entries.pop(key, None)
        expected = _with_value(self.root.plain(), parent_path, entries)
        if entry is None or (len(parent.children) == 1 and parent_path):
            # The key comes through an alias, or is the last one: what is left has to be written out.
            splice = _replace(layout, parent, _value_at(expected, path[:depth]))
        else:
            splice = _remove_entry(layout, parent, entry)
        self._apply(layout, splice, expected)

    def _layout(self) -> Layout:
        text = _parsed_text(self._saved)
        log = Log()
        read_yaml(text, Place(self.name), log)
        try:
            return Layout(text)
        except yaml.YAMLError:
            # A slip that read_yaml reports and reads past, such as a tab, leaves no positions to trust.
            raise InputError(log.findings()) from None

    def _place(self, layout: Layout, span: Span) -> Place:
        return Place(self.name, layout.line_index(span.entry_start) + 1)

    def _apply(self, layout: Layout, splice: _Splice, expected: Any) -> None:
        lines = lines_of(self._saved)
        start = _saved_offset(lines, layout, splice.start)
        end = _saved_offset(lines, layout, splice.end)
        edited = self._saved[:start] + splice.text.replace("\n", _line_end_of(lines)) + self._saved[end:]

        if not self._says_exactly(edited, expected):
            place = Place(self.name, layout.line_index(splice.start) + 1)
            reason = "is laid out in a way that cannot safely be edited"
            if _has_alias(layout.root):
                reason = "cannot safely be edited, since the file repeats values with & and *"
            raise UsageError(f"{place} {reason}; make the change by hand")
        self._saved = edited

    def _says_exactly(self, edited: str, expected: Any) -> bool:
        """Whether the edited text reads as `expected`, with no more mistakes than the file had before."""
        before, after = Log(), Log()
        read_yaml(_parsed_text(self._saved), Place(self.name), before)
        try:
            found = read_yaml(_parsed_text(edited), Place(self.name), after).plain()
        except InputError:
            return False
        return bool((found or {}) == expected) and len(after.findings()) <= len(before.findings())


# The text as it was saved, and as the parser sees it.


def _parsed_text(saved: str) -> str:
    text = clean(saved)
    return text if text.endswith("\n") else text + "\n"


def _saved_offset(lines: list[str], layout: Layout, offset: int) -> int:
    """Counts back in what `clean` took out: a byte-order mark, the CR of a CRLF, a soft hyphen."""
    index = layout.line_index(offset)
    line = lines[index] if index < len(lines) else ""
    lengths = range(len(line) + 1)
    length = bisect_right(lengths, layout.column(offset), key=lambda length: len(clean(line[:length]))) - 1
    return sum(map(len, lines[:index])) + length


def _line_end_of(lines: list[str]) -> str:
    for line_end in ("\r\n", "\r"):
        if lines and lines[0].endswith(line_end):
            return line_end
    return "\n"


# What the file should say afterwards.


def _as_read(value: Any, place: Place) -> Any:
    """The value as the reader will give it back: tidied, and with blank text counted as nothing."""
    if isinstance(value, list):
        return [_as_read(item, place) for item in value]
    if isinstance(value, dict):
        entries = {clean(key): _as_read(item, place) for key, item in value.items()}
        return {key: item for key, item in entries.items() if item is not None}
    text = clean(value or "")
    refuse_unprintable(text.replace("\n", " "), place)
    return text if text.strip() else None


def _value_at(data: Any, path: KeyPath) -> Any:
    for step in path:
        if isinstance(step, int):
            data = data[step]
        elif isinstance(data, dict):
            data = data.get(step)
        else:
            return None
    return data


def _with_value(data: Any, path: KeyPath, value: Any) -> Any:
    if not path:
        return value
    step, *rest = path
    if isinstance(step, int):
        items = list(data)
        items[step] = _with_value(items[step], rest, value)
        return items
    entries = dict(data) if isinstance(data, dict) else {}
    entries[step] = _with_value(entries.get(step), rest, value)
    return {key: item for key, item in entries.items() if item is not None}


# Which characters to change.


def _nearest(layout: Layout, path: KeyPath) -> tuple[Span, int]:
    """The last value on the path that is written out in the file, and the number of steps that lead to it."""
    span = layout.root
    for depth, step in enumerate(path):
        child = span.child(clean(step) if isinstance(step, str) else step)
        if child is None:
            return span, depth
        span = child
    return span, len(path)


def _has_alias(span: Span) -> bool:
    return span.kind == "alias" or any(_has_alias(child) for child in span.children)


def _indent_of(layout: Layout, entry: Span) -> str:
    return " " * layout.column(entry.entry_start)


def _lines_below(layout: Layout, offset: int, lines: list[str]) -> _Splice:
    line_end = layout.line_end(offset)
    return _Splice(line_end, line_end, "".join("\n" + line for line in lines))


def _replace(layout: Layout, old: Span, value: Any) -> _Splice:
    if old is layout.root:
        return _replace_root(layout, value)

    if not isinstance(value, dict | list):
        quote = "" if old.is_block else old.style
        short: str | None = scalar(value or "", quote, in_brackets=old.in_brackets)
    elif old.in_brackets or (old.has_brackets and old.children):
        short = bracketed(value)
    elif old.kind == "list" and old.is_block and value:
        short = None
    else:
        short = one_line(value)

    if short is None or old.is_block:
        return _replace_lines(layout, old, value, short)
    if old.is_empty:
        colon = "" if layout.text[old.start - 1] in ":-" else ":"  # In brackets a key may stand alone: {tick}.
        return _Splice(old.start, old.end, f"{colon} {short}")
    if not old.in_brackets and layout.comments_between(old.start, old.end):
        return _replace_lines(layout, old, value, short)
    return _Splice(old.start, old.end, short)


def _replace_root(layout: Layout, value: Any) -> _Splice:
    lines = block_lines(value, "")
    if not layout.root.is_empty:
        return _Splice(layout.root.start, layout.root.end, "\n".join(lines))
    if layout.text == "\n":
        return _Splice(0, 1, "\n".join(lines) + "\n")
    return _lines_below(layout, len(layout.text) - 1, lines)


def _replace_lines(layout: Layout, old: Span, value: Any, short: str | None) -> _Splice:
    """Writes everything after a colon or dash again. The comments that stood there gather on the first line."""
    end = layout.line_end(old.end)
    first_line = "" if short is None else " " + short
    for comment in layout.comments_between(old.after_indicator, end):
        before = layout.text[layout.line_start(comment.start) : comment.start]
        gap = before[len(before.rstrip()) :] if before.strip() else ""
        first_line += gap.ljust(2) + comment.text

    lines = [first_line]
    if short is None:
        same_kind = old.kind == ("list" if isinstance(value, list) else "mapping")
        indent = _indent_of(layout, old.children[0]) if same_kind and old.is_block else _indent_of(layout, old) + INDENT
        lines += block_lines(value, indent)
    return _Splice(old.after_indicator, end, "\n".join(lines))


def _add_key(layout: Layout, mapping: Span, key: str, value: Any) -> _Splice:
    if mapping.has_brackets:
        return _add_in_brackets(layout, mapping, f"{bracketed(key)}: {bracketed(value)}")
    lines = list(yaml_lines({key: value}, _indent_of(layout, mapping.children[0])))
    if mapping is layout.root:
        hint = _hint_for(layout, key)
        if hint is not None:
            return _lines_below(layout, hint, lines)
    return _lines_below(layout, mapping.end, lines)


def _hint_for(layout: Layout, key: str) -> int | None:
    """Where a comment shows how to write a top-level key, as "filingkit new" leaves them: "# filed: YYYY-MM-DD"."""
    for comment in layout.comments_between(layout.root.start, len(layout.text)):
        if layout.column(comment.start) > 0 or not comment.text.startswith(f"# {key}:"):
            continue
        if not any(entry.entry_start < comment.start < entry.end for entry in layout.root.children):
            return comment.start
    return None


def _add_item(layout: Layout, items: Span, item: Any, comment: str | None) -> _Splice:
    if items.has_brackets:
        text = bracketed(item)
        if comment:
            text = f"# {comment}\n{' ' * layout.column(items.start)}{INDENT}{text}"
        return _add_in_brackets(layout, items, text)

    last = items.children[-1]
    indent = _indent_of(layout, last)
    dash = layout.text[last.entry_start : last.start]
    if dash.rstrip(" ") != "-" or last.is_empty:
        dash = "- "
    heading = ["", f"{indent}# {comment}"] if comment else []
    return _lines_below(layout, items.end, heading + item_lines(item, indent, dash))


def _add_in_brackets(layout: Layout, parent: Span, text: str) -> _Splice:
    if not parent.children:
        closing = parent.end - 1
        return _Splice(closing, closing, " " + text if text.startswith("#") else text)

    last = parent.children[-1]
    comma = " ," if last.is_empty else ","
    starts_its_line = not layout.text[layout.line_start(last.entry_start) : last.entry_start].strip()
    line_end = layout.line_end(last.end)
    if not starts_its_line or parent.end <= line_end:
        return _Splice(last.end, last.end, f"{comma} {text}")

    # One entry to a line: the new one gets its own, and any comment stays with the entry that it is about.
    rest_of_line = layout.text[last.end : line_end]
    new_line = "\n" + _indent_of(layout, last) + text
    if any(last.end <= offset < line_end for offset in layout.commas):
        return _Splice(line_end, line_end, new_line + ",")
    return _Splice(last.end, line_end, comma + rest_of_line + new_line)


def _remove_entry(layout: Layout, mapping: Span, entry: Span) -> _Splice:
    if mapping.has_brackets:
        return _remove_in_brackets(layout, mapping, entry)
    line_start, line_end = layout.line_start(entry.entry_start), layout.line_end(entry.end)
    if not layout.text[line_start : entry.entry_start].strip():
        return _Splice(line_start, line_end + 1, "")
    # It shares its line with a dash, so whatever comes next moves up beside that.
    below = layout.text[line_end:]
    return _Splice(entry.entry_start, len(layout.text) - len(below.lstrip()), "")


def _remove_in_brackets(layout: Layout, mapping: Span, entry: Span) -> _Splice:
    """One comma goes with the entry: the one after it, or failing that one just before it."""
    commas_after = [offset for offset in layout.commas if entry.end <= offset < mapping.end]
    if commas_after:
        after = layout.text[commas_after[0] + 1 :]
        return _Splice(entry.entry_start, len(layout.text) - len(after.lstrip(" ")), "")
    last_before = len(layout.text[: entry.entry_start].rstrip()) - 1
    start = last_before if last_before in layout.commas else entry.entry_start
    return _Splice(start, entry.end, "")
