"""What differs between two editions: contracts' terms, and the text of chapters."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import groupby

from filingkit.compose.chapters import Chapters, ChapterText
from filingkit.compose.context import RenderContext
from filingkit.compose.phases import phased
from filingkit.contracts.contract import term_text
from filingkit.contracts.declarations import TermPath
from filingkit.contracts.exchange import Exchange
from filingkit.contracts.registry import registry
from filingkit.contracts.schedule.dates import Month
from filingkit.document.labels import rule_number
from filingkit.document.tree import Block, Blocks, Division, Mark, Paragraph, Text, map_paragraphs, plain, text_of
from filingkit.language.english import long_date
from filingkit.readers.documents import NO_HEADING
from filingkit.redline import abridge, compare, has_marks
from filingkit.redline.passages import compare_passages
from filingkit.templating.printing import as_text
from filingkit.workspace.rulebook import Chapter
from filingkit.workspace.terms import Terms

NOT_STATED = "not stated"
Versions = list[tuple[Month | None, object]]


@dataclass(frozen=True)
class TermChange:
    symbol: str
    name: str
    term: str
    old: str
    new: str
    key: str


@dataclass(frozen=True)
class ChapterChange:
    name: str
    """Chapter 7, or a standing table's title."""
    standing: bool
    action: str
    """added, amended or deleted."""
    blocks: Blocks
    """The redline, whole, under its title."""

    @cached_property
    def rules(self) -> list[tuple[str, str]]:
        return list(changed_rules(self.blocks))

    @cached_property
    def abridged(self) -> Blocks:
        return self.shown(whole_rules=False)

    def shown(self, whole_rules: bool) -> Blocks:
        """As an exhibit has it: a chapter cut down to what changes, and a standing table whole."""
        body = tuple(block for block in self.blocks if not (isinstance(block, Division) and block.role == "contents"))
        return demoted(body if self.standing else abridge(body, whole_rules))


def term_changes(before: Terms, after: Terms, exchange: Exchange) -> Iterator[TermChange]:
    old, new = _versions(before), _versions(after)
    contract = after.contract
    for path in {**new, **old}:
        if old.get(path) != new.get(path):
            title = exchange.level_names.get(path[-1]) if path[0] == "levels" else None
            was, now = _printed(old.get(path)), _printed(new.get(path))
            yield TermChange(contract.symbol, contract.name, title or registry().label(path), was, now, ".".join(path))


def _versions(terms: Terms) -> dict[TermPath, Versions]:
    """Each term's values by first contract month."""
    stated = [(phase.first, phase.contract.terms()) for phase in terms.phases]
    return {
        path: [next(run) for _, run in groupby(((m, each.get(path)) for m, each in stated), lambda pair: pair[1])]
        for path in {path: None for _, each in stated for path in each}
    }


def _printed(versions: Versions | None) -> str:
    texts = [(month, NOT_STATED if value is None else term_text(value)) for month, value in versions or [(None, None)]]
    return as_text(phased(texts))


def chapter_name(chapter: Chapter, text: ChapterText, exchange: Exchange) -> str:
    assert text.front
    if text.front.kind == "table":
        return text.front.title or chapter.number
    return f"{exchange.style.chapter} {text.front.number or chapter.number}"


def chapter_title(chapters: Chapters, chapter: Chapter, context: RenderContext) -> str:
    text = chapters.text(chapter, context.edition)
    assert text.front
    name, as_of = chapter_name(chapter, text, context.exchange), chapters.as_of(chapter, context)
    title = f"{name}: {text.front.title}" if text.front.title and text.front.kind == "chapter" else name
    title = text.front.heading if text.front.heading and text.front.heading != NO_HEADING else title
    return f"{title} (as of {long_date(as_of, context.language)})" if as_of else title


def titled(chapters: Chapters, chapter: Chapter, context: RenderContext) -> Blocks:
    """Nothing, if the chapter is not in force."""
    text = chapters.text(chapter, context.edition)
    text.count_in(context)
    if not text.front:
        return ()
    heading = Paragraph((Text(chapter_title(chapters, chapter, context)),), level=1)
    return (heading, *text.blocks)


def chapter_change(old: Blocks, new: Blocks, name: str, standing: bool, body: Blocks | None = None) -> ChapterChange:
    """`body` is the redline of all but the titles, if that is known."""
    blocks = compare(old[:1], new[:1]) if not (old and new) else _retitled(old[0], new[0])
    action = "amended" if old and new else "added" if new else "deleted"
    return ChapterChange(name, standing, action, blocks + (compare(old[1:], new[1:]) if body is None else body))


def _retitled(old: Block, new: Block) -> Blocks:
    """A title is always the same title, however much it changes; and a date in it is replaced whole."""
    assert isinstance(old, Paragraph) and isinstance(new, Paragraph)
    (old_title, _, old_date), (new_title, as_of, new_date) = (
        text_of(x.content).partition(" (as of ") for x in (old, new)
    )
    [title] = compare_passages([plain(old_title)], [plain(new_title)], compare)
    assert isinstance(title, Paragraph)
    dates = [Text(new_date)]
    if old_date != new_date and old_date and new_date:
        dates = [Text(old_date[:-1], mark=Mark.DELETED), Text(new_date[:-1], mark=Mark.INSERTED), Text(")")]
    return (replace(new, content=(*title.content, Text(as_of), *dates)),)


def changed_chapters(chapters: Chapters, before: RenderContext, after: RenderContext) -> Iterator[ChapterChange]:
    for chapter in after.edition.workspace.chapters:
        if chapter.exchange != after.code:
            continue
        old, new = (chapters.text(chapter, context.edition) for context in (before, after))
        after.log.extend(old.findings + new.findings)
        if new.differs_from(old):
            was, now = titled(chapters, chapter, before), titled(chapters, chapter, after)
            # Each of a filing's documents asks, and so do its checks.
            if (key := (old, new, was[:1], now[:1])) not in chapters.changes:
                text = new if new.front else old
                name, standing = chapter_name(chapter, text, after.exchange), text.is_standing_table
                chapters.changes[key] = chapter_change(was, now, name, standing, chapters.redline(old, new))
            yield chapters.changes[key]


def changed_rules(blocks: Blocks) -> Iterator[tuple[str, str]]:
    """Each numbered rule of a redline with what happens to it: added, amended, deleted, or "" for nothing."""
    for heading, body in rules_of(blocks):
        if heading is None:
            yield "", "amended" if has_marks(body) else ""
        elif heading.mark is not Mark.MOVED_AWAY:
            whole = {Mark.INSERTED: "added", Mark.DELETED: "deleted", None: ""}.get(heading.mark)
            yield rule_number(text_of(heading.label[-1:])), whole or ("amended" if has_marks(body) else "")


def rules_of(blocks: Iterable[Block]) -> list[tuple[Paragraph | None, list[Block]]]:
    """Text that lies under no rule number comes with no heading."""
    rules: list[tuple[Paragraph | None, list[Block]]] = [(None, [])]
    for block in blocks:
        if isinstance(block, Paragraph) and block.level:
            current = rules[-1][0]
            if block.label and rule_number(text_of(block.label[-1:])):
                rules.append((block, []))
            elif current and block.level <= current.level:
                rules.append((None, []))
        rules[-1][1].append(block)
    return rules


def demoted(blocks: Blocks, levels: int = 1) -> Blocks:
    return map_paragraphs(blocks, lambda each: replace(each, level=min(6, each.level + levels)) if each.level else each)
