"""Two editions, of one workspace or of two, set against each other."""

from dataclasses import dataclass, field

from filingkit.compose.composer import Composed, Composer
from filingkit.compose.context import RenderContext
from filingkit.compose.differences import ChapterChange, TermChange, chapter_change, chapter_name, term_changes, titled
from filingkit.compose.exhibits import has_moves, redline_of
from filingkit.compose.views import ContractView
from filingkit.document.tree import Blocks
from filingkit.findings import Place
from filingkit.redline import has_marks
from filingkit.templating.values import Ready
from filingkit.workspace.workspace import Edition


@dataclass(frozen=True)
class Side:
    label: str
    composer: Composer
    edition: Edition

    def context(self, code: str) -> RenderContext | None:
        workspace = self.composer.workspace
        known = code in workspace.settings.exchanges
        return (
            RenderContext(self.composer.renderer, self.edition, code, Place("filingkit.yaml"), workspace.log)
            if known
            else None
        )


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


def changes_between(old: Side, new: Side) -> list[ExchangeChanges]:
    exchanges = old.composer.workspace.settings.exchanges | new.composer.workspace.settings.exchanges
    found = []
    for code, exchange in exchanges.items():
        changes = ExchangeChanges(code, exchange.name)
        before, after = _contracts(old, code), _contracts(new, code)
        changes.listed = [view for symbol, view in after.items() if symbol not in before]
        changes.delisted = [view for symbol, view in before.items() if symbol not in after]
        for symbol in (symbol for symbol in after if symbol in before):
            changes.terms += term_changes(before[symbol].terms, after[symbol].terms, exchange)
        olds, news = _chapters(old, code), _chapters(new, code)
        for number, (name, standing, _) in (olds | news).items():
            was, now = (side[number][2] if number in side else () for side in (olds, news))
            if was != now and has_marks((change := chapter_change(was, now, name, standing)).blocks):
                changes.chapters.append(change)
        found += [changes] if changes else []
    return found


def comparison(old: Side, new: Side, changes: list[ExchangeChanges], brackets: bool | None) -> Composed:
    """In the house style of the first exchange that changes, unless `brackets` says otherwise."""
    codes = [each.code for each in changes] + [*new.composer.workspace.settings.exchanges]
    side, context = next((side, context) for code in codes for side in (new, old) if (context := side.context(code)))
    brackets = context.exchange.style.redline == "brackets" if brackets is None else brackets
    redlines = {each.code: redline_of(each.chapters, brackets) for each in changes}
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
    return side.composer.composed("comparison", "comparison", title, title, blocks, context)


def _contracts(side: Side, code: str) -> dict[str, ContractView]:
    context = side.context(code)
    return {each.symbol: ContractView(each, context) for each in side.edition.listed(code)} if context else {}


def _chapters(side: Side, code: str) -> dict[str, tuple[str, bool, Blocks]]:
    context, chapters, found = side.context(code), side.composer.chapters, {}
    for chapter in side.composer.chapters_in_force(code, side.edition):
        text = chapters.text(chapter, side.edition)
        assert context and text.front
        name = chapter_name(chapter, text, context.exchange)
        found[chapter.number] = (name, text.is_standing_table, titled(chapters, chapter, context))
    return found
