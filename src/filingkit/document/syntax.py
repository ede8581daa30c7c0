"""The Markdown dialect, as rules for markdown-it.

CommonMark's lists are off, since they renumber what a lawyer typed, and so is its indented code, since lawyers indent
clauses. A label makes a clause instead. Tables have their own rule, since the usual one drops a row's extra cells.
"""

import re
from functools import cache

from markdown_it import MarkdownIt
from markdown_it.rules_block import StateBlock
from markdown_it.rules_inline import StateInline
from mdit_py_plugins.footnote import footnote_plugin

from filingkit.document.labels import BULLET, follows, split_label
from filingkit.document.literals import BLOCK, END

TABLE_RULE = re.compile(r"\|? *:?-+:? *(?:\| *:?-+:? *)*\|?")

_OWN_LINE = re.compile(rf":{{3,}} *(?P<division>.*)|:: +(?P<term>.+)|{BLOCK}(?P<block>\d+){END}")
_ENDS_AN_ITEM = re.compile(r"(?:[.:;—][\"”’')*]*|[;,] (?:and|or|and/or))(?:\[\^[^\]]+\])?$")
_AWAITS_A_LABEL = re.compile(
    r"(?:\b(?:(?:sub)?(?:paragraph|clause|section|item|rule)s?|and|or|to|through|in|of|under|by|see|no\.)|,)$", re.I
)
_TAG = re.compile(r"<br ?/?>|</?su[pb]>|<!--.*?-->", re.IGNORECASE | re.DOTALL)


class _Parser(MarkdownIt):
    """Leaves links as typed. They are checked later, when the values in them can be read."""

    def validateLink(self, url: str) -> bool:
        return True

    def normalizeLink(self, url: str) -> str:
        return url

    def normalizeLinkText(self, link: str) -> str:
        return link


@cache
def parser() -> MarkdownIt:
    markdown = _Parser("commonmark", {"html": False})
    markdown.disable(["code", "list", "reference", "html_block", "html_inline"])
    markdown.use(footnote_plugin, move_to_end=False, always_match_refs=True)
    for name, rule in (("own_line", _own_line), ("comment", _comment), ("pipe_table", _table)):
        markdown.block.ruler.before("fence", name, rule, {"alt": ["paragraph"]})
    markdown.block.ruler.before("paragraph", "clause", _clause, {"alt": ["paragraph"]})
    markdown.inline.ruler.before("autolink", "tag", _tag)
    return markdown


def _line(state: StateBlock, number: int) -> str:
    return state.src[state.bMarks[number] + state.tShift[number] : state.eMarks[number]].strip()


def _push(state: StateBlock, kind: str, content: str, start: int, end: int) -> bool:
    token = state.push(kind, "", 0)
    token.content, token.map = content, [start, end]
    state.line = end
    return True


def _own_line(state: StateBlock, start: int, end: int, silent: bool) -> bool:
    match = _OWN_LINE.fullmatch(_line(state, start))
    if not match or not match.lastgroup:
        return False
    return silent or _push(state, match.lastgroup, match[match.lastgroup], start, start + 1)


def _comment(state: StateBlock, start: int, end: int, silent: bool) -> bool:
    if silent or not _line(state, start).startswith("<!--"):
        return False
    last = next((number for number in range(start, end) if "-->" in _line(state, number)), None)
    if last is None:
        return _push(state, "open_comment", "", start, start + 1)
    return _line(state, last).endswith("-->") and _push(state, "comment", "", start, last + 1)


def _table(state: StateBlock, start: int, end: int, silent: bool) -> bool:
    first = _line(state, start)
    if "|" not in first:
        return False
    second = _line(state, start + 1) if start + 1 < end else ""
    if not first.startswith("|") and not ("|" in second and TABLE_RULE.fullmatch(second)):
        return False
    last = start
    while last < end and "|" in _line(state, last):
        last += 1
    return silent or _push(state, "table", "\n".join(_line(state, n) for n in range(start, last)), start, last)


def _clause(state: StateBlock, start: int, end: int, silent: bool) -> bool:
    """Only ends the paragraph above, where a line starts a new clause rather than wraps onto "(b) of this Rule"."""
    label = split_label(_line(state, start))[0]
    if not silent or not label:
        return False
    above, opening = _line(state, start - 1), split_label(_line(state, state.line))[0]
    if opening and (label == opening == BULLET or (follows(label, opening) and not _AWAITS_A_LABEL.search(above))):
        return True
    return bool(_ENDS_AN_ITEM.search(above)) and not above.lower().endswith(" no.")


def _tag(state: StateInline, silent: bool) -> bool:
    if not (match := _TAG.match(state.src, state.pos, state.posMax)):
        return False
    if not silent:
        state.push("tag", "", 0).content = match[0].lower()
    state.pos = match.end()
    return True
