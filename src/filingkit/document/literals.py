"""Carries what is not Markdown through the Markdown parser: values, which must stay text, and ready-made blocks.

Both travel as private-use characters, which the file reader refuses in users' text. A backslash would not do for
values: it has no effect in code spans or links, and "1." or "(a)" at the start of a line would still become a label.
"""

import re

_BASE = 0xF0000
BLOCK, ROW_KEY, SOURCE_LINE, OPTIONAL_LINE, END, QUOTE = (chr(_BASE + 0x100 + n) for n in range(6))
RESERVED = re.compile(f"[{chr(_BASE)}-{chr(_BASE + 0x1FF)}]")
_VANISHED = re.compile(rf"^[ \t]*{OPTIONAL_LINE}(?:{SOURCE_LINE}[0-9:c]+{END})?\n", re.MULTILINE)

_SPECIAL = "\\`*_[]<>|&~#{}!^"
_HIDE = {ord(char): _BASE + ord(char) for char in _SPECIAL} | {ord("\n"): ord(" ")}
_REVEAL = {_BASE + code: code for code in range(0x80)}
_STARTS_BLOCK = re.compile(r"^(\s*)([-+=:(\"']|[0-9A-Za-z](?=[0-9A-Za-z]{0,8}[.)](?:\s|$)))")


def literal(value: str) -> str:
    """Markdown that prints as `value`, wherever it stands."""
    return _STARTS_BLOCK.sub(lambda match: match[1] + chr(_BASE + ord(match[2])), value.translate(_HIDE))


def revealed(text: str) -> str:
    return text if text.isascii() else text.translate(_REVEAL)


def block_token(index: int) -> str:
    return f"\n\n{BLOCK}{index}{END}\n\n"


def row_token(keys: list[str]) -> str:
    """Ends a table's line, and gives the row its keys."""
    return "".join(f"{ROW_KEY}{literal(key)}" for key in keys)


def without_vanished_lines(markdown: str) -> str:
    """A line that a template's condition left empty is no line, and so does not end a paragraph."""
    return _VANISHED.sub("", markdown).replace(OPTIONAL_LINE, "") if OPTIONAL_LINE in markdown else markdown
