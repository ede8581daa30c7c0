"""Writes a redline's marks as Word's tracked changes, and numbers those and the bookmarks."""

import hashlib
from collections.abc import Sequence
from itertools import count

from filingkit.document.tree import Block, Mark, Paragraph
from filingkit.redline.marks import is_whole
from filingkit.writers.word.xml import Element, w

_ELEMENT_BY_MARK = {Mark.INSERTED: "ins", Mark.DELETED: "del", Mark.MOVED_HERE: "moveTo", Mark.MOVED_AWAY: "moveFrom"}


class Annotations:
    """Makes the elements that need an ID of their own within one file."""

    def __init__(self, author: str) -> None:
        self._author = author
        self._ids = count(1)

    def next_id(self) -> int:
        return next(self._ids)

    def revision(self, mark: Mark, *runs: Element) -> Element:
        """Returns a tracked change of the runs; or, with none, of the paragraph or row whose properties it joins."""
        return w(_ELEMENT_BY_MARK[mark], *runs, id=self.next_id(), author=self._author)

    def cell_revision(self, mark: Mark) -> Element:
        return w("cellIns" if mark.adds else "cellDel", id=self.next_id(), author=self._author)

    def moved(self, content: list[Element], mark: Mark, words: str) -> list[Element]:
        """Returns the content as one end of a move. Word pairs the two ends by their name, made from `words`."""
        kind, number = _ELEMENT_BY_MARK[mark], self.next_id()
        start = w(f"{kind}RangeStart", id=number, author=self._author, name=bookmark_name(words))
        return [start, *content, w(f"{kind}RangeEnd", id=number)]

    def bookmarked(self, content: list[Element], anchor: str) -> list[Element]:
        number = self.next_id()
        return [w("bookmarkStart", id=number, name=bookmark_name(anchor)), *content, w("bookmarkEnd", id=number)]


def bookmark_name(anchor: str) -> str:
    """Returns a name for the anchor within the 40 letters and digits that Word allows."""
    return "_Ref" + hashlib.sha256(anchor.encode()).hexdigest()[:24]


def end_marks(blocks: Sequence[Block]) -> list[Mark | None]:
    """Returns the mark of the break that ends each block.

    Word tracks the break that ends a paragraph, where the tree marks the one that starts it. For a paragraph added or
    struck whole the two come to the same. For a split or a join, the mark moves up one.
    """
    marks: list[Mark | None] = []
    from_below: Mark | None = None
    for block in reversed(blocks):
        own = block.mark if isinstance(block, Paragraph) else None
        if from_below is None and is_whole(block):
            marks.append(own)
        else:
            marks.append(from_below)
            from_below = own
    return marks[::-1]
