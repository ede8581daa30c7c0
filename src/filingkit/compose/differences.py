"""What differs between two editions: contracts' terms, and the text of chapters."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property

from filingkit.compose.chapters import Chapters, ChapterText
from filingkit.compose.context import RenderContext
from filingkit.compose.phases import phased
from filingkit.contracts.contract import term_text
from filingkit.contracts.declarations import TermPath
from filingkit.contracts.exchange import Exchange
from filingkit.contracts.registry import Registry
from filingkit.contracts.schedule.dates import Month
from filingkit.document.labels import rule_number
from filingkit.document.tree import (
    Block,
    Blocks,
    Division,
    Mark,
    Origin,
    Paragraph,
    Text,
    map_paragraphs,
    plain,
    text_of,
)
from filingkit.language.english import long_date
from filingkit.readers.documents import NO_HEADING
from filingkit.redline import abridge, compare, has_marks
from filingkit.redline.passages import compare_passages
from filingkit.templating.printing import as_text
from filingkit.templating.values import View
from filingkit.workspace.rulebook import Chapter
from filingkit.workspace.terms import Terms
from filingkit.workspace.workspace import Edition

NOT_STATED = "not stated"
_AS_OF = " (as of "
_LOWEST_LEVEL = 6
_ACTION_ON_WHOLE_RULE: dict[Mark | None, str] = {Mark.INSERTED: "added", Mark.DELETED: "deleted"}

Versions = list[tuple[Month | None, object]]


@dataclass(frozen=True)
class TermChange(View):
    """A term of one contract, before and after, in words."""

    parts = ("symbol", "name", "term", "old", "new", "key")

    symbol: str
    name: str
    """The contract's."""
    term: str
    """The term's label."""
    old: str
    new: str
    key: str
    """As in YAML: "tick", "levels.ncr"."""
    contract_key: str

    def quoted_as(self, name: str) -> tuple[str, str] | None:
        if name in ("old", "new"):
            return self.contract_key, self.key
        if name in ("symbol", "name"):
            return self.contract_key, name
        return None


@dataclass(frozen=True)
class ChapterChange:
    """A chapter or a standing table that differs between two editions."""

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
        body = tuple(block for block in self.blocks if not _is_list_of_contents(block))
        if not self.standing:
            body = abridge(body, whole_rules)
        return demoted(body)


def _is_list_of_contents(block: Block) -> bool:
    return isinstance(block, Division) and block.role == "contents"


def term_changes(before: Terms, after: Terms, exchange: Exchange) -> Iterator[TermChange]:
    """Yields each of a contract's terms that differs, for any contract month."""
    old = _versions(before)
    new = _versions(after)
    for path in new | old:
        if old.get(path) == new.get(path):
            continue
        yield TermChange(
            symbol=after.contract.symbol,
            name=after.contract.name,
            term=_label(path, exchange, after.registry),
            old=_printed(old.get(path)),
            new=_printed(new.get(path)),
            key=".".join(path),
            contract_key=after.definition.key,
        )


def _label(path: TermPath, exchange: Exchange, known: Registry) -> str:
    if path[0] == "levels" and path[-1] in exchange.level_names:
        return exchange.level_names[path[-1]]
    return known.label(path)


def _versions(terms: Terms) -> dict[TermPath, Versions]:
    """Each term's values, with the first contract month of each. A phase that does not state it has None."""
    stated_by_month = {phase.first: phase.contract.terms() for phase in terms.phases}
    versions_by_path: dict[TermPath, Versions] = {}
    for stated in stated_by_month.values():
        versions_by_path |= {path: [] for path in stated}
    for path, versions in versions_by_path.items():
        for month, stated in stated_by_month.items():
            value = stated.get(path)
            if not versions or versions[-1][1] != value:
                versions.append((month, value))
    return versions_by_path


def _printed(versions: Versions | None) -> str:
    if versions is None:
        return NOT_STATED
    texts = [(month, NOT_STATED if value is None else term_text(value)) for month, value in versions]
    return as_text(phased(texts))


def chapter_name(chapter: Chapter, text: ChapterText, exchange: Exchange) -> str:
    """Returns what a sentence calls a chapter that is in force: "Chapter 7", or a standing table's title."""
    assert text.front
    if text.front.kind == "table":
        return text.front.title or chapter.number
    return f"{exchange.style.chapter} {text.front.number or chapter.number}"


def chapter_title(chapters: Chapters, chapter: Chapter, context: RenderContext) -> str:
    """Returns the heading of a chapter that is in force: "Chapter 7: Gold", "Fees (as of May 1, 2025)"."""
    text = chapters.text(chapter, context.edition)
    assert text.front
    title = chapter_name(chapter, text, context.exchange)
    if text.front.heading and text.front.heading != NO_HEADING:
        title = text.front.heading
    elif text.front.title and text.front.kind == "chapter":
        title = f"{title}: {text.front.title}"
    if as_of := chapters.as_of(chapter, context.edition):
        return f"{title}{_AS_OF}{long_date(as_of, context.language)})"
    return title


def _title_origin(chapter: Chapter, edition: Edition) -> Origin:
    """Returns the line of a chapter's front matter that gives its title, or else the top of its file."""
    first_file = chapter.files[0]
    front_matter = (edition.text(first_file) or first_file.original).node
    place = front_matter.place
    for key in ("heading", "title", "number"):
        if key in front_matter.mapping:
            place = front_matter.mapping[key].place
            break
    return Origin(place.file, place.line, place.line)


def titled(chapters: Chapters, chapter: Chapter, context: RenderContext) -> Blocks:
    """Returns a chapter's text under its title; or nothing, if it is not in force."""
    text = chapters.text(chapter, context.edition)
    text.count_in(context)
    if not text.front:
        return ()
    title = Text(chapter_title(chapters, chapter, context))
    heading = Paragraph((title,), level=1, origin=_title_origin(chapter, context.edition))
    return (heading, *text.blocks)


def chapter_change(old: Blocks, new: Blocks, name: str, standing: bool, body: Blocks | None = None) -> ChapterChange:
    """Compares two texts that `titled` gave. `body` is the redline of all but their titles, if that is known."""
    if old and new:
        action = "amended"
        title = _retitled(old[0], new[0])
    else:
        action = "added" if new else "deleted"
        title = compare(old[:1], new[:1])
    if body is None:
        body = compare(old[1:], new[1:])
    return ChapterChange(name, standing, action, title + body)


def _retitled(old: Block, new: Block) -> Blocks:
    """A title is always the same title, however much it changes; and a date in it is replaced whole."""
    assert isinstance(old, Paragraph) and isinstance(new, Paragraph)
    old_title, _, old_date = text_of(old.content).partition(_AS_OF)
    new_title, as_of, new_date = text_of(new.content).partition(_AS_OF)
    [title] = compare_passages([plain(old_title)], [plain(new_title)], compare)
    assert isinstance(title, Paragraph)
    dates = [Text(new_date)]
    if old_date and new_date and old_date != new_date:
        dates = [
            Text(old_date.removesuffix(")"), mark=Mark.DELETED),
            Text(new_date.removesuffix(")"), mark=Mark.INSERTED),
            Text(")"),
        ]
    return (replace(new, content=(*title.content, Text(as_of), *dates)),)


def changed_chapters(chapters: Chapters, before: RenderContext, after: RenderContext) -> Iterator[ChapterChange]:
    for chapter in after.edition.workspace.chapters:
        if chapter.exchange != after.code:
            continue
        old = chapters.text(chapter, before.edition)
        new = chapters.text(chapter, after.edition)
        after.log.extend(old.findings + new.findings)
        if new.differs_from(old):
            was = titled(chapters, chapter, before)
            now = titled(chapters, chapter, after)
            text = new if new.front else old
            name = chapter_name(chapter, text, after.exchange)
            yield chapter_change(was, now, name, text.is_standing_table, chapters.redline(old, new))


def changed_rules(blocks: Blocks) -> Iterator[tuple[str, str]]:
    """Yields each rule's number in a redline, with what happens to it: added, amended, deleted, or "" for nothing."""
    for heading, body in rules_of(blocks):
        action = "amended" if has_marks(body) else ""
        if heading is None:
            yield "", action
        elif heading.mark is not Mark.MOVED_AWAY:
            yield _number_of(heading), _ACTION_ON_WHOLE_RULE.get(heading.mark, action)


def rules_of(blocks: Iterable[Block]) -> list[tuple[Paragraph | None, list[Block]]]:
    """Returns each numbered rule's heading and blocks. Text that lies under no rule number comes with no heading."""
    rules: list[tuple[Paragraph | None, list[Block]]] = [(None, [])]
    for block in blocks:
        if isinstance(block, Paragraph) and block.level:
            open_rule, _ = rules[-1]
            if _number_of(block):
                rules.append((block, []))
            elif open_rule and block.level <= open_rule.level:
                rules.append((None, []))
        _, body = rules[-1]
        body.append(block)
    return rules


def _number_of(heading: Paragraph) -> str:
    """A renumbered rule's label has the old number and then the new."""
    return rule_number(text_of(heading.label[-1:]))


def demoted(blocks: Blocks, levels: int = 1) -> Blocks:
    """Returns the blocks with each heading some levels lower."""

    def demote(paragraph: Paragraph) -> Paragraph:
        if not paragraph.level:
            return paragraph
        return replace(paragraph, level=min(_LOWEST_LEVEL, paragraph.level + levels))

    return map_paragraphs(blocks, demote)
