"""Compares two runs of blocks: rules first, then the clauses and tables in each, and only then words."""

from collections import Counter
from collections.abc import Hashable, Iterator
from dataclasses import replace
from functools import cached_property

from filingkit.document.tree import Block, Blocks, Division, Mark, Paragraph, Table, text_of
from filingkit.redline.align import Pair, align, gaps, once_in_each, shared, similarity
from filingkit.redline.marks import is_whole, marked, marked_blocks
from filingkit.redline.passages import compare_labels, compare_passages
from filingkit.redline.tables import compare_tables
from filingkit.redline.tokens import block_key, words

_LIKE = 0.42
_LEAST_MOVED = 3


class _Item:
    def __init__(self, block: Block) -> None:
        self.block = block
        self.key = block_key(block)
        self.level = block.level if isinstance(block, Paragraph) else 0
        self.label = text_of(block.label) if isinstance(block, Paragraph) else ""
        self.kind = (type(block), bool(self.level), block.role if isinstance(block, Division) else "")

    @cached_property
    def words(self) -> list[str]:
        return words(self.key)


Items = list[_Item]


def compare(old: Blocks, new: Blocks) -> Blocks:
    """The new blocks, with the old wording struck and the new marked."""
    olds, news = [_Item(block) for block in old], [_Item(block) for block in new]
    unique = once_in_each((item.key for item in olds), (item.key for item in news))
    return _with_moves(list(_Comparison(unique).sections(olds, news, 1)))


class _Comparison:
    def __init__(self, unique: set[Hashable]) -> None:
        self.unique = unique
        """Wording found once on each side. It pairs with itself or has moved, and is never taken for an edit."""

    def sections(self, old: Items, new: Items, level: int) -> Iterator[Block]:
        if len(old) == len(new) and all((a.key, a.label) == (b.key, b.label) for a, b in zip(old, new, strict=True)):
            yield from (item.block for item in new)
            return
        level = min((item.level for item in old + new if item.level >= level), default=0)
        if not level or not old or not new:
            yield from self.clauses(old, new)
            return
        (old_lead, *olds), (new_lead, *news) = _split(old, level), _split(new, level)
        pairs = _pair_sections(olds, news)
        for number, (gone, come) in enumerate(gaps(pairs, len(olds), len(news))):
            if number:
                i, j = pairs[number - 1]
                (old_heading, *old_lead), (new_heading, *new_lead) = olds[i], news[j]
                yield from _edited([old_heading], [new_heading])
            old_rest, new_rest = [x for i in gone for x in olds[i]], [x for j in come for x in news[j]]
            if self._shared(old_rest, new_lead + new_rest) or self._shared(new_rest, old_lead):
                # A heading came or went in the middle of text that stays.
                yield from self.sections(old_lead + old_rest, new_lead + new_rest, level + 1)
            else:
                yield from self.sections(old_lead, new_lead, level + 1)
                yield from _replaced(old_rest, new_rest)

    def _shared(self, some: Items, others: Items) -> bool:
        keys = {item.key for item in some if not item.level} & self.unique
        return any(item.key in keys for item in others)

    def clauses(self, old: Items, new: Items) -> Iterator[Block]:
        def likeness(i: int, j: int) -> float:
            a, b = old[i], new[j]
            if a.kind != b.kind or a.key in self.unique or b.key in self.unique:
                return 0
            score = similarity(a.words, b.words)
            if score >= _LIKE:
                return score + 0.1 * (a.label == b.label)
            # Unlike, but in the same place: "(b)" is rewritten, a cell has a new figure.
            alone = len(old) == len(new) and i == j
            return 0.01 + score / 10 if a.label == b.label and (a.label or alone) else 0

        pairs = align([item.key for item in old], [item.key for item in new], likeness)
        old_at = new_at = 0
        for number, (i, j) in enumerate(pairs):
            old_end, new_end = pairs[number + 1] if number + 1 < len(pairs) else (len(old), len(new))
            news = self._parts(old[i], new, j, range(new_at, new_end))
            olds = self._parts(new[j], old, i, range(old_at, old_end)) if len(news) == 1 else range(i, i + 1)
            yield from _replaced(old[old_at : olds.start], new[new_at : news.start])
            yield from _edited(old[olds.start : olds.stop], new[news.start : news.stop])
            old_at, new_at = olds.stop, news.stop
        yield from _replaced(old[old_at:], new[new_at:])

    def _parts(self, whole: _Item, side: Items, at: int, free: range) -> range:
        """The paragraphs around `side[at]` that `whole` is split into."""
        parts = range(at, at + 1)
        if whole.key == side[at].key or whole.level or not isinstance(whole.block, Paragraph):
            return parts

        def kept(span: range) -> int:
            return shared(whole.words, [word for index in span for word in side[index].words])

        for step in (1, -1):
            while (index := parts.stop if step > 0 else parts.start - 1) in free:
                part, wider = side[index], range(min(index, parts.start), max(index + 1, parts.stop))
                if part.kind != whole.kind or part.key in self.unique:
                    break
                if kept(wider) - kept(parts) < max(2, 0.6 * len(part.words)):
                    break
                parts = wider
        return parts


def _split(items: Items, level: int) -> list[Items]:
    """What precedes the first heading of that level, and then each section."""
    sections: list[Items] = [[]]
    for item in items:
        if item.level == level:
            sections.append([])
        sections[-1].append(item)
    return sections


def _pair_sections(olds: list[Items], news: list[Items]) -> list[Pair]:
    bodies: dict[int, list[str]] = {}

    def body(section: Items) -> list[str]:
        if id(section) not in bodies:
            bodies[id(section)] = [word for item in section[1:6] for word in item.words][:300]
        return bodies[id(section)]

    titles = once_in_each((section[0].key for section in olds), (section[0].key for section in news))

    def likeness(i: int, j: int) -> float:
        a, b = olds[i][0], news[j][0]
        if a.key in titles or b.key in titles:
            return 0
        title, text = similarity(a.words, b.words), similarity(body(olds[i]), body(news[j]))
        if a.label and a.label == b.label:
            return 0.1 + title + text
        # Rules written from one template differ in little but their numbers and titles.
        return title + text if a.key == b.key or (title + text > 1.2 and (title > 0.7 or not a.label)) else 0

    def keys(sections: list[Items]) -> list[tuple[str, str]]:
        return [("" if first.key in titles else first.label, first.key) for first, *_ in sections]

    return align(keys(olds), keys(news), likeness)


def _replaced(old: Items, new: Items) -> Blocks:
    gone, come = (item.block for item in old), (item.block for item in new)
    return marked_blocks(gone, Mark.DELETED) + marked_blocks(come, Mark.INSERTED)


def _edited(olds: Items, news: Items) -> Blocks:
    old, new = olds[0].block, news[0].block
    same = len(olds) == len(news) and olds[0].key == news[0].key
    if isinstance(old, Paragraph) and isinstance(new, Paragraph):
        if same:
            return (new if old.label == new.label else replace(new, label=compare_labels(old.label, new.label)),)
        before, after = ([item.block for item in side if isinstance(item.block, Paragraph)] for side in (olds, news))
        return compare_passages(before, after, compare)
    if same:
        return (new,)
    if isinstance(old, Table) and isinstance(new, Table):
        return (compare_tables(old, new, compare),)
    assert isinstance(old, Division) and isinstance(new, Division)
    return (replace(new, blocks=compare(old.blocks, new.blocks)),)


def _with_moves(blocks: list[Block]) -> Blocks:
    """Wording that is struck whole in one place and added whole in one other has moved."""
    whole = {n: block_key(block) for n, block in enumerate(blocks) if block.mark and is_whole(block)}
    counts = Counter((key, blocks[n].mark) for n, key in whole.items())
    for n, key in whole.items():
        block = blocks[n]
        weighty = len(words(key)) >= _LEAST_MOVED or key.startswith("\0#")
        if weighty and counts[key, Mark.DELETED] == 1 == counts[key, Mark.INSERTED]:
            blocks[n] = marked(block, Mark.MOVED_HERE if block.mark is Mark.INSERTED else Mark.MOVED_AWAY)
    return tuple(blocks)
