"""Sets two editions, of one workspace or of two, against each other, and composes the document of their differences."""

from dataclasses import dataclass, field
from typing import NamedTuple

from filingkit.compose.composed import in_house_style
from filingkit.compose.composer import Composer
from filingkit.compose.context import RenderContext
from filingkit.compose.differences import ChapterChange, TermChange, chapter_change, chapter_name, term_changes, titled
from filingkit.compose.exhibits import has_moves, redline_of
from filingkit.compose.views import ContractView
from filingkit.contracts.exchange import Exchange
from filingkit.document.tree import Blocks, Document
from filingkit.findings import Log, Place
from filingkit.redline import has_marks
from filingkit.templating.values import Ready
from filingkit.workspace.workspace import Edition


@dataclass(frozen=True)
class Side:
    label: str
    composer: Composer
    edition: Edition
    log: Log = field(default_factory=Log)
    """The mistakes met in rendering its text."""

    @property
    def exchanges(self) -> dict[str, Exchange]:
        return self.composer.workspace.settings.exchanges

    def context(self, code: str) -> RenderContext:
        return RenderContext(self.composer.renderer, self.edition, code, Place("filingkit.yaml"), self.log)


@dataclass
class ExchangeChanges:
    code: str
    name: str
    listed: list[ContractView] = field(default_factory=list)
    delisted: list[ContractView] = field(default_factory=list)
    terms: list[TermChange] = field(default_factory=list)
    chapters: list[ChapterChange] = field(default_factory=list)

    def __bool__(self) -> bool:
        return bool(self.listed or self.delisted or self.terms or self.chapters)


class _TitledChapter(NamedTuple):
    name: str
    is_standing_table: bool
    blocks: Blocks


def changes_between(old: Side, new: Side) -> list[ExchangeChanges]:
    """Returns what differs, for each exchange in which anything does."""
    found = []
    for code, exchange in (old.exchanges | new.exchanges).items():
        changes = ExchangeChanges(code, exchange.name)
        before, after = _contracts(old, code), _contracts(new, code)
        changes.delisted = [view for symbol, view in before.items() if symbol not in after]
        for symbol, view in after.items():
            if symbol in before:
                changes.terms += term_changes(before[symbol].terms, view.terms, exchange)
            else:
                changes.listed.append(view)
        changes.chapters = _changed_chapters(_chapters(old, code), _chapters(new, code))
        if changes:
            found.append(changes)
    return found


def _changed_chapters(old: dict[str, _TitledChapter], new: dict[str, _TitledChapter]) -> list[ChapterChange]:
    changes = []
    for number, chapter in (old | new).items():
        was = old[number].blocks if number in old else ()
        now = new[number].blocks if number in new else ()
        if was == now:
            continue
        change = chapter_change(was, now, chapter.name, chapter.is_standing_table)
        if has_marks(change.blocks):
            changes.append(change)
    return changes


def comparison(old: Side, new: Side, changes: list[ExchangeChanges], brackets: bool | None) -> Document:
    """Returns the differences in the house style of the first exchange that changes, unless `brackets` is given."""
    code = changes[0].code if changes else next(iter(new.exchanges or old.exchanges))
    context = (new if code in new.exchanges else old).context(code)
    if brackets is None:
        brackets = context.exchange.style.redline == "brackets"
    redlines = {exchange.code: redline_of(exchange.chapters, brackets) for exchange in changes}
    blocks = context.template(
        "comparison.md",
        old=old.label,
        new=new.label,
        changes=changes,
        redlines={code: Ready(blocks) for code, blocks in redlines.items()},
        brackets=brackets,
        has_moves=any(map(has_moves, redlines.values())),
    )
    title = f"Changes from {old.label} to {new.label}"
    return in_house_style("comparison", title, title, blocks, context)


def _contracts(side: Side, code: str) -> dict[str, ContractView]:
    if code not in side.exchanges:
        return {}
    context = side.context(code)
    return {definition.symbol: ContractView(definition, context) for definition in side.edition.listed(code)}


def _chapters(side: Side, code: str) -> dict[str, _TitledChapter]:
    if code not in side.exchanges:
        return {}
    context = side.context(code)
    chapters = side.composer.chapters
    found = {}
    for chapter in side.composer.chapters_in_force(code, side.edition):
        text = chapters.text(chapter, side.edition)
        name = chapter_name(chapter, text, context.exchange)
        found[chapter.number] = _TitledChapter(name, text.is_standing_table, titled(chapters, chapter, context))
    return found
