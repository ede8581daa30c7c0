"""Markdown into the document tree."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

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


@dataclass(frozen=True)
class Source:
    """Markdown, with what is needed to read it."""

    text: str
    place_of: Callable[[int], Place]
    """The file and line that the user wrote, for a line of `text` counted from 0."""
    ready_made: Sequence[Blocks] = ()
    load_image: Callable[[str, str, Place], Image | None] = lambda path, alt, place: Image(b"", "", alt or path)
    origin_of: Callable[[int, int, int | None], Origin | None] = lambda start, stop, column: None


def parse_markdown(source: Source | str, log: Log | None = None) -> Blocks:
    if isinstance(source, str):
        source = Source(source, lambda line: Place("text", line + 1))
    return _Reader(source, log or Log()).read()


@dataclass
class _Open:
    """A division, quotation or row that has begun and not yet ended."""

    role: str
    place: Place
    title: str = ""
    blocks: list[Block] = field(default_factory=list)


class _Reader:
    def __init__(self, source: Source, log: Log) -> None:
        self.source, self.log = source, log
        self.lines = source.text.split("\n")
        self.env: dict[str, Any] = {}
        self.notes: dict[str, list[Token]] = {}
        self.called: set[str] = set()
        self.in_footnote = False

    def read(self) -> Blocks:
        tokens: list[Token] = []
        parser().block.parse(self.source.text, parser(), self.env, tokens)
        # The parser drops, without a word, whatever lies deeper than its own limit.
        if deep := next((each for each in tokens if each.level >= parser().options["maxNesting"] - 1), None):
            self.log.error("limit", "quotations and footnotes are nested too deeply here", self._place(deep))
            return ()
        blocks = self._blocks(list(self._without_footnotes(tokens)))
        for label, note in self.notes.items():
            if label not in self.called:
                message = f"footnote [^{revealed(label)}] is never called, so its text is in no document"
                self.log.warning("footnote", message, self._place(note[0]))
        return blocks

    def _place(self, token: Token) -> Place:
        return self.source.place_of(token.map[0] if token.map else 0)

    def _without_footnotes(self, tokens: list[Token]) -> Iterator[Token]:
        notes: list[list[Token]] = []
        for token in tokens:
            if token.type == "footnote_reference_open":
                if (label := token.meta["label"]) in self.notes:
                    self.log.error("footnote", f"footnote [^{revealed(label)}] is written twice", self._place(token))
                notes.append([token])
                self.notes[label] = notes[-1]
            elif token.type == "footnote_reference_close":
                notes.pop()
            elif notes:
                notes[-1].append(token)
            else:
                yield token

    def _blocks(self, tokens: list[Token]) -> Blocks:
        stack = [_Open("", Place(""))]
        for index, token in enumerate(tokens):
            if token.type in ("division", "term", "blockquote_open", "blockquote_close"):
                self._open_or_close(token, stack)
            elif token.type == "inline":
                stack[-1].blocks += self._text(tokens[index - 1], token.content)
            else:
                stack[-1].blocks += self._other(token)
        while len(stack) > 1:
            if stack[-1].role != "term":
                self.log.error("markdown", f'"::: {stack[-1].role}" is never closed; add a line ":::"', stack[-1].place)
            self._close(stack)
        return nested(stack[0].blocks)

    def _open_or_close(self, token: Token, stack: list[_Open]) -> None:
        place = self._place(token)
        if stack[-1].role == "term" and (token.type == "term" or (token.type == "division" and not token.content)):
            self._close(stack)
        if token.type == "term":
            if stack[-1].role not in TERMS_ROLES:
                self.log.error("markdown", 'a "::" row must lie between "::: terms" and ":::"', place)
            stack.append(_Open("term", place, blocks=[Paragraph(self._inlines(token.content, place), place=place)]))
        elif token.content or token.type == "blockquote_open":
            role, _, title = (token.content or "quotation").partition(" ")
            if not re.fullmatch(r"[a-z][a-z0-9-]*", role) or len(stack) > MAX_NESTING:
                message = f'":::" takes one lower-case word, such as "::: note", and nests at most {MAX_NESTING} deep'
                self.log.error("markdown", message, place)
            else:
                stack.append(_Open(role, place, revealed(title).strip()))
        elif len(stack) > 1:
            self._close(stack)
        else:
            self.log.error("markdown", 'this ":::" closes nothing', place)

    def _close(self, stack: list[_Open]) -> None:
        done = stack.pop()
        division = Division(done.role, nested(done.blocks), done.title)
        stack[-1].blocks += terms_table(division) if done.role in TERMS_ROLES else [division]

    def _text(self, opening: Token, text: str) -> list[Block]:
        place = self._place(opening)
        if opening.type == "heading_open":
            number, title = split_rule_number(revealed(text))
            content = self._inlines(text[len(text) - len(title) :], place)
            return [Paragraph(content, _label(number), level=int(opening.tag[1]), place=place)]
        indent = 6 if self.in_footnote else 2
        indented = opening.map is not None and self.lines[opening.map[0]].expandtabs(4).startswith(" " * indent)
        return [self._paragraph(text, place, INDENTED if indented else 0)]

    def _paragraph(self, text: str, place: Place, depth: int = 0) -> Paragraph:
        label, rest = split_label(text)
        return Paragraph(self._inlines(rest, place), _label(label), depth, place=place)

    def _other(self, token: Token) -> Blocks:
        place = self._place(token)
        if token.type == "table" and token.map:
            lines = [(text, self.source.place_of(n)) for n, text in enumerate(token.content.split("\n"), token.map[0])]
            return (read_table(lines, self._cell, self.log),)
        if token.type == "block":
            return self.source.ready_made[int(token.content)]
        if token.type == "fence":
            code = Text(revealed(token.content.rstrip("\n")), frozenset({"code"}))
            return (Paragraph((code,), role="preformatted", place=place),)
        if token.type == "open_comment":
            self.log.error("markdown", 'this comment is never closed; add "-->"', place)
        if token.type == "hr":
            stars = token.markup.startswith("*")
            return (Paragraph((Text("* * *"),), role="stars", place=place) if stars else Division("divider", ()),)
        return ()

    def _cell(self, text: str, place: Place) -> Blocks:
        parts = [part.strip() for part in re.split(r"<br ?/?>", text, flags=re.IGNORECASE) if part.strip()]
        # A cell that holds only "-" or "1." is not an empty clause.
        return nested(
            [
                self._paragraph(part, place) if " " in part else Paragraph(self._inlines(part, place), place=place)
                for part in parts
            ]
        )

    def _inlines(self, text: str, place: Place) -> Inlines:
        if "  " not in text and not _MAY_BE_MARKUP.search(text):
            return _label(revealed(text))
        tokens = parser().parseInline(protect_arithmetic(text), self.env)[0].children or []
        return read_inlines(tokens, place, self.log, self._footnote, self.source.load_image)

    def _footnote(self, call: Token, place: Place) -> Footnote | None:
        label = call.meta.get("label")
        self.called.add(label or "")
        if self.in_footnote:
            self.log.error("footnote", "a footnote cannot have a footnote of its own", place)
        elif label is not None and label not in self.notes:
            name = revealed(label)
            self.log.error("footnote", f'footnote [^{name}] has no text; add a line "[^{name}]: ..."', place)
        else:
            self.in_footnote = True
            if label is None:
                text = self.env["footnotes"]["list"][call.meta["id"]]["content"]
                blocks: Blocks = (Paragraph(self._inlines(text, place), place=place),)
            else:
                blocks = self._blocks(self.notes[label])
            self.in_footnote = False
            return Footnote(blocks)
        return None


def _label(text: str) -> Inlines:
    return (Text(text),) if text else ()
