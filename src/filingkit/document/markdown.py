"""Reads Markdown into the document tree, giving each paragraph its place and origin. syntax.py has the dialect.

>>> [heading, clause] = parse_markdown("## 7.01 Scope\\n\\n(a) This chapter\\ngoverns gold.")
>>> heading.anchor, clause.anchor
('rule-7.01', 'rule-7.01-a')
>>> clause.origin.first_line, clause.origin.last_line
(3, 4)
"""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import Any, NamedTuple

from markdown_it.token import Token

from filingkit.document.clauses import INDENTED, nested
from filingkit.document.inlines import protect_arithmetic, read_inlines
from filingkit.document.labels import split_label, split_rule_number
from filingkit.document.literals import revealed
from filingkit.document.pipe_tables import read_table
from filingkit.document.syntax import parser
from filingkit.document.terms_tables import TERMS_ROLES, terms_table
from filingkit.document.tree import Block, Blocks, Division, Footnote, Image, Inlines, Origin, Paragraph, Text
from filingkit.findings import Log, Place

MAX_NESTING = 20
_MAY_BE_MARKUP = re.compile(r"[\\`*_\[<&\n\t]")
_ROLE = re.compile(r"[a-z][a-z0-9-]*")
_LINE_BREAK = re.compile(r"<br ?/?>", re.IGNORECASE)
_OPENS_OR_CLOSES = ("division", "term", "blockquote_open", "blockquote_close")


def _unread_image(path: str, alt: str, place: Place) -> Image:
    return Image(b"", "", alt or path)


@dataclass(frozen=True)
class Source:
    """Markdown, with what is needed to read it. Its lines are counted from 0."""

    text: str
    place_of: Callable[[int], Place]
    """The file and line that the user wrote, for a line of `text`."""
    ready_made: Sequence[Blocks] = ()
    load_image: Callable[[str, str, Place], Image | None] = _unread_image
    origin_of: Callable[[int, int, int | None], Origin] | None = None
    """For the lines from one up to another, or for one column of them. By default they were written as they stand."""

    def origin(self, start: int, stop: int, column: int | None = None) -> Origin:
        if self.origin_of:
            return self.origin_of(start, stop, column)
        first = self.place_of(start)
        return Origin(first.file, first.line, self.place_of(stop - 1).line)


def parse_markdown(source: Source | str, log: Log | None = None) -> Blocks:
    if isinstance(source, str):
        source = Source(source, lambda line: Place("text", line + 1))
    return _Reader(source, log or Log()).read()


class _Position(NamedTuple):
    place: Place
    origin: Origin


@dataclass
class _Open:
    """A division, quotation or row that has begun and not yet ended."""

    role: str
    position: _Position
    title: str = ""
    blocks: list[Block] = field(default_factory=list)


class _Reader:
    def __init__(self, source: Source, log: Log) -> None:
        self.source = source
        self.log = log
        self.lines = source.text.split("\n")
        self.parser_state: dict[str, Any] = {}
        self.notes: dict[str, list[Token]] = {}
        self.called_notes: set[str] = set()
        self.in_footnote = False

    def read(self) -> Blocks:
        tokens: list[Token] = []
        parser().block.parse(self.source.text, parser(), self.parser_state, tokens)
        # The parser drops, without a word, whatever lies deeper than its own limit.
        too_deep = parser().options["maxNesting"] - 1
        for token in tokens:
            if token.level >= too_deep:
                self.log.error("limit", "quotations and footnotes are nested too deeply here", self._place(token))
                return ()
        blocks = self._blocks(list(self._without_footnotes(tokens)))
        for label, note in self.notes.items():
            if label not in self.called_notes:
                message = f"footnote [^{revealed(label)}] is never called, so its text is in no document"
                self.log.warning("footnote", message, self._place(note[0]))
        return blocks

    def _place(self, token: Token) -> Place:
        return self.source.place_of(token.map[0] if token.map else 0)

    def _position(self, token: Token) -> _Position:
        start, stop = token.map or (0, 1)
        return _Position(self.source.place_of(start), self.source.origin(start, stop))

    def _without_footnotes(self, tokens: list[Token]) -> Iterator[Token]:
        """Sets each footnote's tokens aside, under its label."""
        open_notes: list[list[Token]] = []
        for token in tokens:
            if token.type == "footnote_reference_open":
                label = token.meta["label"]
                if label in self.notes:
                    self.log.error("footnote", f"footnote [^{revealed(label)}] is written twice", self._place(token))
                self.notes[label] = [token]
                open_notes.append(self.notes[label])
            elif token.type == "footnote_reference_close":
                open_notes.pop()
            elif open_notes:
                open_notes[-1].append(token)
            else:
                yield token

    def _blocks(self, tokens: list[Token]) -> Blocks:
        whole = _Open("", _Position(Place(""), Origin("", 1, 1)))
        stack = [whole]
        for index, token in enumerate(tokens):
            if token.type in _OPENS_OR_CLOSES:
                self._open_or_close(token, stack)
            elif token.type == "inline":
                stack[-1].blocks.append(self._heading_or_paragraph(tokens[index - 1], token.content))
            else:
                stack[-1].blocks += self._other(token)
        while len(stack) > 1:
            unclosed = stack[-1]
            if unclosed.role != "term":
                message = f'"::: {unclosed.role}" is never closed; add a line ":::"'
                self.log.error("markdown", message, unclosed.position.place)
            self._close(stack)
        return nested(whole.blocks)

    def _open_or_close(self, token: Token, stack: list[_Open]) -> None:
        ends_a_row = token.type == "term" or (token.type == "division" and not token.content)
        if stack[-1].role == "term" and ends_a_row:
            self._close(stack)
        if token.type == "term":
            self._open_row(token, stack)
        elif token.content or token.type == "blockquote_open":
            self._open_division(token, stack)
        elif len(stack) > 1:
            self._close(stack)
        else:
            self.log.error("markdown", 'this ":::" closes nothing', self._place(token))

    def _open_row(self, token: Token, stack: list[_Open]) -> None:
        position = self._position(token)
        if stack[-1].role not in TERMS_ROLES:
            self.log.error("markdown", 'a "::" row must lie between "::: terms" and ":::"', position.place)
        stack.append(_Open("term", position, blocks=[self._paragraph(token.content, position)]))

    def _open_division(self, token: Token, stack: list[_Open]) -> None:
        role, _, title = (token.content or "quotation").partition(" ")
        if _ROLE.fullmatch(role) and len(stack) <= MAX_NESTING:
            stack.append(_Open(role, self._position(token), revealed(title).strip()))
        else:
            message = f'":::" takes one lower-case word, such as "::: note", and nests at most {MAX_NESTING} deep'
            self.log.error("markdown", message, self._place(token))

    def _close(self, stack: list[_Open]) -> None:
        done = stack.pop()
        division = Division(done.role, nested(done.blocks), done.title)
        if done.role in TERMS_ROLES:
            stack[-1].blocks += terms_table(division, done.position.origin)
        else:
            stack[-1].blocks.append(division)

    def _heading_or_paragraph(self, opening: Token, text: str) -> Paragraph:
        position = self._position(opening)
        if opening.type == "heading_open":
            number, title = split_rule_number(revealed(text))
            typed_title = text[len(text) - len(title) :]
            return self._paragraph(typed_title, position, label=number, level=int(opening.tag[1]))
        label, rest = split_label(text)
        return self._paragraph(rest, position, label, depth=INDENTED if self._is_indented(opening) else 0)

    def _is_indented(self, opening: Token) -> bool:
        # A footnote's own paragraphs are indented by four already.
        indent = " " * (6 if self.in_footnote else 2)
        return opening.map is not None and self.lines[opening.map[0]].expandtabs(4).startswith(indent)

    def _paragraph(self, text: str, position: _Position, label: str = "", depth: int = 0, level: int = 0) -> Paragraph:
        content = self._inlines(text, position)
        return Paragraph(content, _as_run(label), depth, level, place=position.place, origin=position.origin)

    def _other(self, token: Token) -> Blocks:
        if token.type == "block":
            return self.source.ready_made[int(token.content)]
        if token.type == "table" and token.map:
            start = token.map[0]
            rows = token.content.split("\n")
            lines = [(text, self.source.place_of(number)) for number, text in enumerate(rows, start)]
            return (read_table(lines, partial(self._cell, start), self.log),)
        if token.type == "fence":
            code = Text(revealed(token.content.rstrip("\n")), frozenset({"code"}))
            return (self._special(code, "preformatted", token),)
        if token.type == "hr" and token.markup.startswith("*"):
            return (self._special(Text("* * *"), "stars", token),)
        if token.type == "hr":
            return (Division("divider", ()),)
        if token.type == "open_comment":
            self.log.error("markdown", 'this comment is never closed; add "-->"', self._place(token))
        return ()

    def _special(self, run: Text, role: str, token: Token) -> Paragraph:
        place, origin = self._position(token)
        return Paragraph((run,), role=role, place=place, origin=origin)

    def _cell(self, table_start: int, text: str, row: int, column: int) -> Blocks:
        line = table_start + row
        position = _Position(self.source.place_of(line), self.source.origin(line, line + 1, column))
        blocks = []
        for part in filter(None, map(str.strip, _LINE_BREAK.split(text))):
            # A cell that holds only "-" or "1." is not an empty clause.
            label, rest = split_label(part) if " " in part else ("", part)
            blocks.append(self._paragraph(rest, position, label))
        return nested(blocks)

    def _inlines(self, text: str, position: _Position) -> Inlines:
        if "  " not in text and not _MAY_BE_MARKUP.search(text):
            return _as_run(revealed(text))
        tokens = parser().parseInline(protect_arithmetic(text), self.parser_state)[0].children or []
        read_footnote = partial(self._footnote, position.origin)
        return read_inlines(tokens, position.place, self.log, read_footnote, self.source.load_image)

    def _footnote(self, caller: Origin, call: Token, place: Place) -> Footnote | None:
        label = call.meta.get("label")
        self.called_notes.add(label or "")
        if self.in_footnote:
            self.log.error("footnote", "a footnote cannot have a footnote of its own", place)
            return None
        if label is not None and label not in self.notes:
            name = revealed(label)
            self.log.error("footnote", f'footnote [^{name}] has no text; add a line "[^{name}]: ..."', place)
            return None
        self.in_footnote = True
        if label is None:  # Written in place: ^[like this]
            text = self.parser_state["footnotes"]["list"][call.meta["id"]]["content"]
            blocks: Blocks = (self._paragraph(text, _Position(place, caller)),)
        else:
            blocks = self._blocks(self.notes[label])
        self.in_footnote = False
        return Footnote(blocks)


def _as_run(text: str) -> Inlines:
    return (Text(text),) if text else ()
