"""Gives the parser of filingkit's Markdown: markdown-it, with rules of our own.

CommonMark's lists are off, since they renumber what a lawyer typed, and so is its indented code, since lawyers indent
clauses. A label makes a clause instead. Tables have their own rule, since the usual one drops a row's extra cells.

>>> tokens = parser().parse("(a) Subject to paragraph\\n(b) below, pay.\\n(b) Deliver.")
>>> [token.content for token in tokens if token.type == "inline"]
['(a) Subject to paragraph\\n(b) below, pay.', '(b) Deliver.']

markdown-it asks each block rule whether its block begins on line `start`. With `silent` set, it asks only whether that
line would end the paragraph above, and the rule must leave the state alone.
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
"""The line below a table's headings: |:---|---:|"""

# A group's name becomes the type of the token.
_OWN_LINE = re.compile(
    rf"""
      :{{3,}} [ ]* (?P<division>.*)         # ::: signature
    | :: [ ]+ (?P<term>.+)                  # :: Contract size
    | {BLOCK} (?P<block>\d+) {END}          # a ready-made block, from a template
    """,
    re.VERBOSE,
)
_ENDS_AN_ITEM = re.compile(
    r"""
    (?: [.:;—] ["”’')*]*                    # as follows:
      | [;,] [ ] (?:and|or|and/or)          # in writing; or
    )
    (?: \[\^ [^\]]+ \] )? $                 # perhaps a footnote's call: [^1]
    """,
    re.VERBOSE,
)
_AWAITS_A_LABEL = re.compile(
    r"""
    (?: \b (?:sub)? (?:paragraph|clause|section|item|rule) s?       # under subparagraph
      | \b (?:and|or|to|through|in|of|under|by|see|no\.)            # paragraphs (a) and
      | ,                                                           # paragraphs (a),
    ) $
    """,
    re.VERBOSE | re.IGNORECASE,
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
    """Gives the one parser that every document shares."""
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


def _push(state: StateBlock, kind: str, content: str, start: int, end: int) -> None:
    token = state.push(kind, "", 0)
    token.content = content
    token.map = [start, end]
    state.line = end


def _own_line(state: StateBlock, start: int, end: int, silent: bool) -> bool:
    match = _OWN_LINE.fullmatch(_line(state, start))
    if not match or not match.lastgroup:
        return False
    if not silent:
        _push(state, match.lastgroup, match[match.lastgroup], start, start + 1)
    return True


def _comment(state: StateBlock, start: int, end: int, silent: bool) -> bool:
    """Takes a comment that has its lines to itself. One that shares a line with text is left to `_tag`."""
    if silent or not _line(state, start).startswith("<!--"):
        return False
    last = next((number for number in range(start, end) if "-->" in _line(state, number)), None)
    if last is None:
        _push(state, "open_comment", "", start, start + 1)
        return True
    if not _line(state, last).endswith("-->"):
        return False
    _push(state, "comment", "", start, last + 1)
    return True


def _table(state: StateBlock, start: int, end: int, silent: bool) -> bool:
    """Takes a table's lines as they stand; `pipe_tables` cuts them into cells."""
    first = _line(state, start)
    if "|" not in first:
        return False
    second = _line(state, start + 1) if start + 1 < end else ""
    is_underlined = "|" in second and TABLE_RULE.fullmatch(second)
    if not first.startswith("|") and not is_underlined:
        return False
    if silent:
        return True

    lines = []
    for number in range(start, end):
        line = _line(state, number)
        if "|" not in line:
            break
        lines.append(line)
    _push(state, "table", "\n".join(lines), start, start + len(lines))
    return True


def _clause(state: StateBlock, start: int, end: int, silent: bool) -> bool:
    """Only ends the paragraph above, where a line starts a new clause rather than wraps onto "(b) of this Rule"."""
    if not silent:
        return False
    label, _ = split_label(_line(state, start))
    if not label:
        return False
    line_above = _line(state, start - 1)
    label_above, _ = split_label(_line(state, state.line))
    if label == label_above == BULLET:
        return True
    if label_above and follows(label, label_above) and not _AWAITS_A_LABEL.search(line_above):
        return True
    return bool(_ENDS_AN_ITEM.search(line_above)) and not line_above.lower().endswith(" no.")


def _tag(state: StateInline, silent: bool) -> bool:
    """Takes the only HTML that is allowed: line breaks, raised and lowered text, and comments."""
    match = _TAG.match(state.src, state.pos, state.posMax)
    if not match:
        return False
    if not silent:
        state.push("tag", "", 0).content = match[0].lower()
    state.pos = match.end()
    return True
