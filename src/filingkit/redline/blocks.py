"""Takes an old and a new run of blocks, and gives their redline.

It works from the outside in: sections are paired first, then the clauses and tables in each, and only then words. So
a new rule that is worded like its neighbours shows as one new rule, not as small changes to all of them.
"""

from collections import Counter
from collections.abc import Hashable, Iterator
from dataclasses import replace
from functools import cached_property

from filingkit.document.tree import Block, Blocks, Division, Mark, Paragraph, Table, text_of
from filingkit.redline.align import Pair, align, count_shared, gaps, once_in_each, similarity
from filingkit.redline.marks import is_whole, marked, marked_blocks, with_origins_of
from filingkit.redline.passages import compare_labels, compare_passages
from filingkit.redline.tables import compare_tables
from filingkit.redline.tokens import HEADING_PREFIX, block_key, words

_MIN_SIMILARITY = 0.42
"""Two clauses that are less alike are not one clause edited, unless they stand in the same place."""
_MIN_SHARE_OF_PART = 0.6
"""How much of a paragraph must come from a longer one, for it to count as split off from that."""
_MIN_MOVED_WORDS = 3
"""Fewer words, such as "Reserved.", turn up in two places by chance."""
# A section is judged by its opening, which is enough, and keeps long chapters quick.
_OPENING_BLOCKS = 5
_OPENING_WORDS = 300


class _Item:
    """A block, with what the comparison asks of it many times."""

    def __init__(self, block: Block) -> None:
        self.block = block
        self.key = block_key(block)
        self.level = 0
        self.label = ""
        if isinstance(block, Paragraph):
            self.level = block.level
            self.label = text_of(block.label)
        role = block.role if isinstance(block, Division) else ""
        # Only items of one kind can be paired.
        self.kind = (type(block), bool(self.level), role)

    @cached_property
    def words(self) -> list[str]:
        return words(self.key)


class _Section:
    """A heading, and all that follows it up to the next heading of its level."""

    def __init__(self, heading: _Item) -> None:
        self.heading = heading
        self.body: list[_Item] = []

    @cached_property
    def opening_words(self) -> list[str]:
        opening = [word for item in self.body[:_OPENING_BLOCKS] for word in item.words]
        return opening[:_OPENING_WORDS]


def compare(old: Blocks, new: Blocks) -> Blocks:
    """Gives the new blocks, with the old wording struck and the new wording marked."""
    old_items = [_Item(block) for block in old]
    new_items = [_Item(block) for block in new]
    unique = once_in_each((item.key for item in old_items), (item.key for item in new_items))
    redline = _Comparison(unique).sections(old_items, new_items, level=1)
    return _with_moves(list(redline))


class _Comparison:
    def __init__(self, unique: set[Hashable]) -> None:
        self.unique = unique
        """Wording found once on each side. It pairs with itself or has moved, and is never taken for an edit."""

    def sections(self, old: list[_Item], new: list[_Item], level: int) -> Iterator[Block]:
        """Compares items that may hold headings of `level` or deeper."""
        if _are_the_same(old, new):
            yield from (item.block for item in new)
            return
        level = min((item.level for item in old + new if item.level >= level), default=0)
        if not level or not old or not new:
            yield from self.clauses(old, new)
            return

        old_body, old_sections = _split(old, level)
        new_body, new_sections = _split(new, level)
        pairs = _pair_sections(old_sections, new_sections)
        # Each turn takes one body, at first the text before any heading, with the unpaired sections that follow it.
        for number, (old_gap, new_gap) in enumerate(gaps(pairs, len(old_sections), len(new_sections))):
            if number > 0:
                i, j = pairs[number - 1]
                yield from _edited([old_sections[i].heading], [new_sections[j].heading])
                old_body, new_body = old_sections[i].body, new_sections[j].body
            old_unpaired = _items_of(old_sections, old_gap)
            new_unpaired = _items_of(new_sections, new_gap)
            if self._share_text(old_unpaired, new_body + new_unpaired) or self._share_text(new_unpaired, old_body):
                # A heading came or went in the middle of text that stays.
                yield from self.sections(old_body + old_unpaired, new_body + new_unpaired, level + 1)
            else:
                yield from self.sections(old_body, new_body, level + 1)
                yield from _replaced(old_unpaired, new_unpaired)

    def _share_text(self, some: list[_Item], others: list[_Item]) -> bool:
        keys = {item.key for item in some if not item.level} & self.unique
        return any(item.key in keys for item in others)

    def clauses(self, old: list[_Item], new: list[_Item]) -> Iterator[Block]:
        """Compares items without regard to headings. One paragraph may be paired with the several it is split into."""

        def likeness(i: int, j: int) -> float:
            return self._likeness(old[i], new[j], same_position=i == j and len(old) == len(new))

        pairs = align([item.key for item in old], [item.key for item in new], likeness)
        next_pairs = [*pairs, (len(old), len(new))][1:]
        old_done = new_done = 0
        for (i, j), (next_i, next_j) in zip(pairs, next_pairs, strict=True):
            new_parts = self._parts_of(old[i], new, j, unpaired=range(new_done, next_j))
            if len(new_parts) > 1:
                old_parts = range(i, i + 1)
            else:
                old_parts = self._parts_of(new[j], old, i, unpaired=range(old_done, next_i))
            yield from _replaced(old[old_done : old_parts.start], new[new_done : new_parts.start])
            yield from _edited(old[old_parts.start : old_parts.stop], new[new_parts.start : new_parts.stop])
            old_done, new_done = old_parts.stop, new_parts.stop
        yield from _replaced(old[old_done:], new[new_done:])

    def _likeness(self, old: _Item, new: _Item, same_position: bool) -> float:
        if old.kind != new.kind or old.key in self.unique or new.key in self.unique:
            return 0
        score = similarity(old.words, new.words)
        same_label = old.label == new.label
        if score >= _MIN_SIMILARITY:
            return score + 0.1 if same_label else score
        if same_label and (old.label or same_position):
            # Unlike, but in the same place: "(b)" is rewritten, or a cell has a new figure. Any like pair outweighs it.
            return 0.01 + score / 10
        return 0

    def _parts_of(self, whole: _Item, side: list[_Item], partner: int, unpaired: range) -> range:
        """Finds the paragraphs around `side[partner]` that `whole` is split into, or was joined from."""
        parts = range(partner, partner + 1)
        if whole.key == side[partner].key or whole.level or not isinstance(whole.block, Paragraph):
            return parts

        def words_kept(indexes: range) -> int:
            return count_shared(whole.words, [word for index in indexes for word in side[index].words])

        def is_part(index: int, wider: range) -> bool:
            if index not in unpaired or side[index].kind != whole.kind or side[index].key in self.unique:
                return False
            gain = words_kept(wider) - words_kept(parts)
            return gain >= max(2, _MIN_SHARE_OF_PART * len(side[index].words))

        while is_part(parts.stop, range(parts.start, parts.stop + 1)):
            parts = range(parts.start, parts.stop + 1)
        while is_part(parts.start - 1, range(parts.start - 1, parts.stop)):
            parts = range(parts.start - 1, parts.stop)
        return parts


def _are_the_same(old: list[_Item], new: list[_Item]) -> bool:
    if len(old) != len(new):
        return False
    return all(before.key == after.key and before.label == after.label for before, after in zip(old, new, strict=True))


def _split(items: list[_Item], level: int) -> tuple[list[_Item], list[_Section]]:
    """Gives what precedes the first heading of that level, and then the sections."""
    preamble: list[_Item] = []
    sections: list[_Section] = []
    for item in items:
        if item.level == level:
            sections.append(_Section(item))
        elif sections:
            sections[-1].body.append(item)
        else:
            preamble.append(item)
    return preamble, sections


def _items_of(sections: list[_Section], indexes: range) -> list[_Item]:
    items = []
    for index in indexes:
        items += [sections[index].heading, *sections[index].body]
    return items


def _pair_sections(old: list[_Section], new: list[_Section]) -> list[Pair]:
    """Pairs sections by a title that is unique, however it is renumbered; or else by number and likeness."""
    unique_titles = once_in_each((section.heading.key for section in old), (section.heading.key for section in new))

    def identity(section: _Section) -> tuple[str, str]:
        heading = section.heading
        return "" if heading.key in unique_titles else heading.label, heading.key

    def likeness(i: int, j: int) -> float:
        if old[i].heading.key in unique_titles or new[j].heading.key in unique_titles:
            return 0
        return _section_likeness(old[i], new[j])

    return align([identity(section) for section in old], [identity(section) for section in new], likeness)


def _section_likeness(old: _Section, new: _Section) -> float:
    title = similarity(old.heading.words, new.heading.words)
    text = similarity(old.opening_words, new.opening_words)
    number = old.heading.label
    if number and number == new.heading.label:
        return 0.1 + title + text
    if old.heading.key == new.heading.key:
        return title + text
    # Rules written from one template differ in little but their numbers and titles, so a rule's title must be close.
    if title + text > 1.2 and (title > 0.7 or not number):
        return title + text
    return 0


def _replaced(old: list[_Item], new: list[_Item]) -> Blocks:
    deleted = marked_blocks((item.block for item in old), Mark.DELETED)
    inserted = marked_blocks((item.block for item in new), Mark.INSERTED)
    return deleted + inserted


def _edited(old_items: list[_Item], new_items: list[_Item]) -> Blocks:
    """Compares paired items of one kind. There are several on a side only where a paragraph is split or joined."""
    old, new = old_items[0].block, new_items[0].block
    if len(old_items) == len(new_items) and old_items[0].key == new_items[0].key:
        if isinstance(old, Paragraph) and isinstance(new, Paragraph) and old.label != new.label:
            return (replace(new, label=compare_labels(old.label, new.label)),)
        return (new,)
    if isinstance(old, Table) and isinstance(new, Table):
        return (compare_tables(old, new, compare),)
    if isinstance(old, Division) and isinstance(new, Division):
        return (replace(new, blocks=compare(old.blocks, new.blocks)),)
    return compare_passages(_paragraphs_of(old_items), _paragraphs_of(new_items), compare)


def _paragraphs_of(items: list[_Item]) -> list[Paragraph]:
    return [item.block for item in items if isinstance(item.block, Paragraph)]


def _with_moves(blocks: list[Block]) -> Blocks:
    """Marks as moved any wording that is struck whole in one place and added whole in one other."""
    keys = {index: block_key(block) for index, block in enumerate(blocks) if block.mark and is_whole(block)}
    counts = Counter((key, blocks[index].mark) for index, key in keys.items())
    insertions = {key: index for index, key in keys.items() if blocks[index].mark is Mark.INSERTED}
    deletions = {key: index for index, key in keys.items() if blocks[index].mark is Mark.DELETED}
    for key, source in deletions.items():
        if counts[key, Mark.DELETED] != 1 or counts[key, Mark.INSERTED] != 1:
            continue
        if key.startswith(HEADING_PREFIX) or len(words(key)) >= _MIN_MOVED_WORDS:
            target = insertions[key]
            blocks[target] = marked(blocks[target], Mark.MOVED_HERE)
            [blocks[source]] = with_origins_of((marked(blocks[source], Mark.MOVED_AWAY),), (blocks[target],))
    return tuple(blocks)
