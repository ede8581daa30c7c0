"""Takes text, lists and mappings, and gives the YAML that a person would type for them.

>>> print(yaml_text({"name": "Sugar #11", "lists": ["SB", "SF"], "levels": {"ncr": "0.20"}}), end="")
name: "Sugar #11"
lists: [SB, SF]
levels:
  ncr: 0.20
"""

import json
import re
from collections.abc import Iterator, Mapping
from typing import Any

from filingkit.findings import InputError, Log, Place
from filingkit.readers.yaml_nodes import read_yaml

INDENT = "  "
_CODE = re.compile(r"\w[\w.-]*")  # CRN, 2026-14, 3.10
_SPECIAL_IN_BRACKETS = frozenset(",[]{}:?")


def scalar(text: str, quote: str = "", *, in_brackets: bool = False) -> str:
    """Writes `text` as one YAML value: in the quotation mark that is asked for, or else in quotes only if it must be.

    >>> print(scalar("5,000 bushels"), scalar("5,000 bushels", in_brackets=True), scalar("it's", "'"))
    5,000 bushels "5,000 bushels" 'it''s'
    """
    if quote == "'" and text.isprintable():
        return "'" + text.replace("'", "''") + "'"
    breaks_brackets = in_brackets and not _SPECIAL_IN_BRACKETS.isdisjoint(text)
    if quote or breaks_brackets or not _reads_back_unquoted(text):
        return json.dumps(text, ensure_ascii=False)
    return text


def _reads_back_unquoted(text: str) -> bool:
    if _CODE.fullmatch(text):
        return True
    log = Log()
    try:
        data = read_yaml(f"key: {text}", Place(""), log).plain()
    except InputError:
        return False
    return data == {"key": text} and not log.findings()


def bracketed(value: Any) -> str:
    """Writes any value on one line, as it must stand inside brackets.

    >>> bracketed({"CRN": {"months": ["H", "K"]}})
    '{CRN: {months: [H, K]}}'
    """
    if isinstance(value, dict):
        entries = [f"{bracketed(key)}: {bracketed(item)}" for key, item in value.items()]
        return "{" + ", ".join(entries) + "}"
    if isinstance(value, list):
        return "[" + ", ".join(bracketed(item) for item in value) + "]"
    return scalar(value or "", in_brackets=True)


def one_line(value: Any) -> str | None:
    """Writes a value that belongs beside its key: text, or a list of codes. Gives None for any other."""
    if not isinstance(value, dict | list):
        return scalar(value or "")
    if not value:
        return bracketed(value)
    if isinstance(value, list) and all(isinstance(item, str) and _CODE.fullmatch(item) for item in value):
        return bracketed(value)
    return None


def block_lines(value: dict[str, Any] | list[Any], indent: str) -> list[str]:
    """Writes a mapping or a list with each entry on lines of its own."""
    if isinstance(value, dict):
        return list(yaml_lines(value, indent))
    return [line for item in value for line in item_lines(item, indent)]


def yaml_lines(data: Mapping[str, Any], indent: str = "") -> Iterator[str]:
    """Writes a mapping, a line at a time."""
    for key, value in data.items():
        short = one_line(value)
        if short is None:
            yield f"{indent}{scalar(key)}:"
            yield from block_lines(value, indent + INDENT)
        else:
            yield f"{indent}{scalar(key)}: {short}"


def item_lines(item: Any, indent: str, dash: str = "- ") -> list[str]:
    """Writes one item of a list, with its dash."""
    short = one_line(item)
    if short is not None:
        return [indent + dash + short]
    first, *rest = block_lines(item, indent + " " * len(dash))
    return [indent + dash + first.lstrip(" "), *rest]


def yaml_text(data: Mapping[str, Any], *, spaced: bool = False) -> str:
    """Writes a whole file. If it is `spaced`, blank lines set off its sections and the items of their lists."""
    lines: list[str] = []
    for key, value in data.items():
        is_section = spaced and one_line(value) is None
        if is_section and lines:
            lines.append("")
        if is_section and isinstance(value, list):
            items = ["\n".join(item_lines(item, INDENT)) for item in value]
            lines += [f"{scalar(key)}:", "\n\n".join(items)]
        else:
            lines += yaml_lines({key: value})
    return "".join(line + "\n" for line in lines)
