"""Takes YAML text, and gives the parser's events; or says, in words of our own, what is wrong with its syntax.

The usual slips are reported and then read past, so that one run finds the mistakes after them too.

>>> log = Log()
>>> events, lines = read_events("name: Crude: Light", Place("cl.yaml"), log)
>>> print(*log.findings())
cl.yaml:1: error yaml: YAML misreads this value; put it in quotes: name: 'Crude: Light'
>>> [event.value for event in events if isinstance(event, yaml.ScalarEvent)]
['name', 'Crude: Light']
"""

import re
from typing import Any

import yaml

from filingkit.findings import InputError, Log, Place, refusal

MAX_DEPTH = 30
_MAX_REPAIRS = 50

_DEPTH_CHANGES = {
    yaml.MappingStartEvent: 1,
    yaml.SequenceStartEvent: 1,
    yaml.MappingEndEvent: -1,
    yaml.SequenceEndEvent: -1,
}
_IN_AN_ESCAPE = ("while parsing a quoted scalar", "while scanning a double-quoted scalar")  # libyaml; PyYAML
_OPENING_MARKS = "[{\"'"
_COMMENT = re.compile(r"(?:^|\s)#.*")
_KEY_AND_VALUE = re.compile(
    r"""
    (?P<key>   \s* (?:-[ ]+)? [^\s:\#] [^:\#]*? :[ ]+ )     # "  - name: "
    (?P<value> [^\s|>\#] .*? ) \s*                          # Crude: Light, but not a block's | or a comment
    """,
    re.VERBOSE,
)


class PythonLoader(yaml.BaseLoader):
    """PyYAML's own parser, for where libyaml is missing.

    It is taught two things that libyaml allows: a tab inside a line, and a question mark in a value in brackets. The
    scanner decides by `peek` but copies text by `prefix`, so what `peek` disguises still reaches the value as typed.
    """

    _in_plain_value = False

    def scan_plain(self) -> Any:
        self._in_plain_value = True
        token = super().scan_plain()
        self._in_plain_value = False
        return token

    def peek(self, index: int = 0) -> str:
        position = self.pointer + index
        character = str(self.buffer[position])
        if character == "?" and self._in_plain_value:
            return "x"
        if character == "\t" and not self._is_indentation(position):
            return " "
        return character

    def _is_indentation(self, position: int) -> bool:
        line_start = self.buffer.rfind("\n", 0, position) + 1
        return not self.flow_level and not self.buffer[line_start:position].strip(" \t-")


LOADER: Any = getattr(yaml, "CBaseLoader", PythonLoader)


def read_events(text: str, start: Place, log: Log) -> tuple[list[Any], list[str]]:
    """Gives the events, and the lines to which their marks refer. Raises InputError if it cannot read on."""
    lines = text.split("\n")
    for _ in range(_MAX_REPAIRS):
        try:
            return _parse(text, start), lines
        except yaml.MarkedYAMLError as error:
            suspects = _suspect_lines(error, lines)
            if not _repair(lines, suspects, start, log):
                raise _syntax_error(error.context or "", lines, suspects, start) from None
            text = "\n".join(lines)
        except (yaml.YAMLError, ValueError):
            raise refusal("yaml", "holds a character that YAML does not allow", start) from None
    raise refusal("yaml", "has too many mistakes to read on", start)


def _parse(text: str, start: Place) -> list[Any]:
    events = []
    depth = 0
    for event in iter(LOADER(text).get_event, None):
        events.append(event)
        if type(event) in _DEPTH_CHANGES:
            # Checked on the way, since the parser's time grows with the square of the depth.
            depth += _DEPTH_CHANGES[type(event)]
            if depth > MAX_DEPTH:
                place = Place(start.file, start.line + event.start_mark.line)
                raise refusal("limit", f"is nested more than {MAX_DEPTH} deep", place)
    return events


def _suspect_lines(error: yaml.MarkedYAMLError, lines: list[str]) -> list[int]:
    """The index of the line where the parser stopped, and then of the line that starts what it was reading."""
    marks = [mark for mark in (error.problem_mark, error.context_mark) if mark]
    return [min(mark.line, len(lines) - 1) for mark in marks] or [0]


def _repair(lines: list[str], suspects: list[int], start: Place, log: Log) -> bool:
    """Reports one of the usual slips and mends our copy of its line. Tells whether it found one."""
    for index in suspects:
        line = lines[index]
        place = Place(start.file, start.line + index)
        indent = line.removesuffix(line.lstrip())
        if "\t" in indent:
            log.error("yaml", "this line is indented with a tab; use spaces", place)
            lines[index] = _likely_indent(lines[:index]) + line.lstrip()
            return True
        match = _KEY_AND_VALUE.fullmatch(line)
        if match and _needs_quotes(match["value"]):
            quoted = "'" + match["value"].replace("'", "''") + "'"
            log.error("yaml", f"YAML misreads this value; put it in quotes: {match['key'].strip()} {quoted}", place)
            lines[index] = match["key"] + quoted
            return True
    return False


def _likely_indent(lines_above: list[str]) -> str:
    uncommented = (_COMMENT.sub("", line) for line in reversed(lines_above))
    above = next((line for line in uncommented if line.strip()), "")
    width = len(above) - len(above.lstrip(" -"))
    if above.rstrip().endswith(":"):
        width += 2
    return " " * width


def _needs_quotes(value: str) -> bool:
    if value[0] in _OPENING_MARKS:
        return False
    try:
        list(yaml.parse(f"key: {value}", LOADER))
    except yaml.YAMLError:
        return True
    return False


def _syntax_error(context: str, lines: list[str], suspects: list[int], start: Place) -> InputError:
    """The parser's own account is left out: it is jargon, and libyaml and PyYAML word it differently."""
    stopped_at, started_at = suspects[0], suspects[-1]
    match = _KEY_AND_VALUE.fullmatch(lines[stopped_at])
    if lines[stopped_at].startswith("```"):
        index, cure = stopped_at, "delete the lines that start with ```, which are not YAML"
    elif context in _IN_AN_ESCAPE:
        index, cure = stopped_at, "inside double quotes a backslash must be doubled; or use single quotes"
    elif "quoted scalar" in context or "flow" in context:
        index, cure = started_at, "a quotation mark or bracket is not closed, or a value needs quotes around it"
    elif "simple key" in context:
        index, cure = started_at, 'write "key: value", with a colon and then a space'
    elif match and match["value"][0] in _OPENING_MARKS:
        index, cure = stopped_at, f"a value that starts with {match['value'][0]} must be put in quotes as a whole"
    else:
        index, cure = stopped_at, 'check that it is "key: value", indented exactly as far as its neighbours'
    return refusal("yaml", f"cannot be read here; {cure}", Place(start.file, start.line + index))
