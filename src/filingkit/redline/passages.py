"""Takes paired paragraphs, one and one or one and the several it is split into, and marks the words that differ.

>>> from filingkit.document.tree import plain
>>> from filingkit.redline import compare
>>> [paragraph] = compare_passages([plain("Pay in five days.")], [plain("Pay in ten days.")], compare)
>>> [(run.text, run.mark and run.mark.value) for run in paragraph.content]
[('Pay in ', None), ('five', 'deleted'), ('ten', 'inserted'), (' days.', None)]
"""

from bisect import bisect_right
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import accumulate

from filingkit.document.tree import Blocks, Footnote, Image, Inline, Inlines, Mark, Paragraph, Text, joined, text_of
from filingkit.redline.align import align, similarity
from filingkit.redline.marks import is_whole, marked_inline, marked_inlines
from filingkit.redline.matching import kept_words
from filingkit.redline.tokens import OBJECT, TOKEN, blocks_key, level_quotes, text_key, words

Compare = Callable[[Blocks, Blocks], Blocks]
"""Compares the blocks inside a footnote or a cell. It is passed in, since the module that has it imports this one."""
Piece = Inline | Paragraph
"""A paragraph among the pieces stands for the break that starts it."""
Span = tuple[int, int]
"""Offsets into a passage's text: where something starts, and where it ends."""

_MIN_FOOTNOTE_SIMILARITY = 0.4


class _Passage:
    """One or more paragraphs as a single text, cut into tokens."""

    def __init__(self, paragraphs: Sequence[Paragraph]) -> None:
        self.pieces: list[Piece] = [*paragraphs[0].content]
        for paragraph in paragraphs[1:]:
            self.pieces += [Text(" "), paragraph, *paragraph.content]
        texts = [piece.text if isinstance(piece, Text) else OBJECT for piece in self.pieces]
        self.piece_starts = [0, *accumulate(map(len, texts))]
        self.text = level_quotes("".join(texts))
        self.spans = [match.span() for match in TOKEN.finditer(self.text)]
        self.tokens = [self.text[start:end] for start, end in self.spans]
        self.footnotes: dict[int, Footnote] = {}
        """By the index of the token that calls each."""
        if OBJECT in self.text:
            self._tell_objects_apart()

    def _tell_objects_apart(self) -> None:
        """A picture's token equals that of the same picture. A break's or a footnote's equals no other, as yet."""
        for index, (start, _) in enumerate(self.spans):
            if self.tokens[index] != OBJECT:
                continue
            piece = self.pieces[self._piece_at(start)]
            if isinstance(piece, Footnote):
                self.footnotes[index] = piece
            if isinstance(piece, Image):
                self.tokens[index] += str(hash(piece.data))
            elif isinstance(piece, Footnote | Paragraph):
                self.tokens[index] += f"{id(self)} {index}"

    def _piece_at(self, offset: int) -> int:
        return bisect_right(self.piece_starts, offset) - 1

    def cut(self, start: int, end: int, mark: Mark | None = None) -> Iterator[Piece]:
        """Yields the pieces between two offsets, in their own styles and with `mark`."""
        if start >= end:
            return
        for index in range(self._piece_at(start), len(self.pieces)):
            piece, offset = self.pieces[index], self.piece_starts[index]
            if offset >= end:
                return
            if isinstance(piece, Text):
                text = piece.text[max(0, start - offset) : end - offset]
                yield Text(text, piece.styles, piece.link, mark)
            elif isinstance(piece, Paragraph):
                yield replace(piece, mark=mark, label=marked_inlines(piece.label, mark))
            else:
                yield marked_inline(piece, mark)


class _MarkedPassage:
    """Builds the redline of two passages from left to right. Whatever is not marked is copied from the new one."""

    def __init__(self, old: _Passage, new: _Passage) -> None:
        self.old = old
        self.new = new
        self.pieces: list[Piece] = []
        self._copied_to = 0

    def copy_up_to(self, offset: int) -> None:
        self.pieces += self.new.cut(self._copied_to, offset)
        self._copied_to = offset

    def put(self, piece: Piece, new_span: Span) -> None:
        """Puts a piece in place of part of the new text."""
        self.copy_up_to(new_span[0])
        self.pieces.append(piece)
        self._copied_to = new_span[1]

    def mark_between(self, old_span: Span, new_span: Span, at_edge: bool) -> None:
        """Marks what lies between two kept words, if it differs."""
        (old_start, old_end), (new_start, new_end) = old_span, new_span
        deleted, inserted = self.old.text[old_start:old_end], self.new.text[new_start:new_end]
        only_space = not deleted.strip() and not inserted.strip()
        # The kind and amount of space do not matter, but whether there is any does: "5 %" against "5%".
        if only_space and (at_edge or bool(deleted) == bool(inserted)):
            return

        # Space that both sides have at one end stays unmarked.
        if deleted[:1].isspace() and inserted[:1].isspace():
            deleted, inserted = deleted.lstrip(), inserted.lstrip()
            old_start, new_start = old_end - len(deleted), new_end - len(inserted)
        if deleted[-1:].isspace() and inserted[-1:].isspace():
            old_end, new_end = old_start + len(deleted.rstrip()), new_start + len(inserted.rstrip())

        self.copy_up_to(new_start)
        self.pieces += self.old.cut(old_start, old_end, Mark.DELETED)
        self.pieces += self.new.cut(new_start, new_end, Mark.INSERTED)
        self._copied_to = new_end


def compare_passages(olds: Sequence[Paragraph], news: Sequence[Paragraph], compare: Compare) -> Blocks:
    """Gives the new paragraphs with the old words struck, and with any break that comes or goes marked."""
    old, new = _Passage(olds), _Passage(news)
    _pair_footnotes(old, new)
    redline = _MarkedPassage(old, new)
    old_done = new_done = 0
    for i, j in kept_words(old.tokens, new.tokens):
        (old_start, old_end), (new_start, new_end) = old.spans[i], new.spans[j]
        if old.text[old_done:old_start] != " " or new.text[new_done:new_start] != " ":
            redline.mark_between((old_done, old_start), (new_done, new_start), at_edge=new_done == 0)
        if j in new.footnotes:
            redline.put(Footnote(compare(old.footnotes[i].blocks, new.footnotes[j].blocks)), new.spans[j])
        old_done, new_done = old_end, new_end
    redline.mark_between((old_done, len(old.text)), (new_done, len(new.text)), at_edge=True)
    redline.copy_up_to(len(new.text))

    first = replace(news[0], label=compare_labels(olds[0].label, news[0].label))
    return _paragraphs(first, redline.pieces)


def compare_labels(old: Inlines, new: Inlines) -> Inlines:
    """Gives the new label; a label that differs is replaced whole."""
    if text_key(text_of(old)) == text_key(text_of(new)):
        return new
    return marked_inlines(old, Mark.DELETED) + marked_inlines(new, Mark.INSERTED)


def _pair_footnotes(old: _Passage, new: _Passage) -> None:
    """Gives like footnotes the same token, so that their calls match and their text is compared."""
    if not old.footnotes or not new.footnotes:
        return
    old_keys = [blocks_key(note.blocks) for note in old.footnotes.values()]
    new_keys = [blocks_key(note.blocks) for note in new.footnotes.values()]

    def likeness(i: int, j: int) -> float:
        score = similarity(words(old_keys[i]), words(new_keys[j]))
        # Where there are as many as before, even a footnote that is wholly rewritten is the same footnote.
        if score >= _MIN_FOOTNOTE_SIMILARITY or len(old_keys) == len(new_keys):
            return score + 0.01
        return 0

    old_calls, new_calls = list(old.footnotes), list(new.footnotes)
    for i, j in align(old_keys, new_keys, likeness):
        old.tokens[old_calls[i]] = new.tokens[new_calls[j]]


def _paragraphs(first: Paragraph, pieces: list[Piece]) -> Blocks:
    groups: list[tuple[Paragraph, list[Inline]]] = [(first, [])]
    for piece in pieces:
        if isinstance(piece, Paragraph):
            groups.append((piece, []))
        else:
            groups[-1][1].append(piece)

    paragraphs = []
    for opening, content in groups:
        paragraph = replace(opening, content=joined(content))
        if paragraph.mark is Mark.DELETED and not is_whole(paragraph):
            # Only its break is struck: its words live on in the new paragraph that it was joined to.
            paragraph = replace(paragraph, origin=first.origin)
        paragraphs.append(paragraph)
    return tuple(paragraphs)
