"""What templates see of a filing: its own words, and all that is computed from the rulebook before and after it."""

from dataclasses import dataclass, replace
from datetime import date, timedelta
from functools import cached_property
from itertools import groupby
from typing import Any

from filingkit.cftc.deadlines import AMENDED, commission_calendar, due, earliest_effective
from filingkit.cftc.filing import CORE_PRINCIPLES
from filingkit.compose.chapters import Chapters
from filingkit.compose.context import RenderContext
from filingkit.compose.differences import ChapterChange, TermChange, changed_chapters, term_changes
from filingkit.compose.specifications import grouped_by_symbol
from filingkit.compose.views import ContractView
from filingkit.contracts.schedule.times import Hours
from filingkit.document.lines import Line, numbered
from filingkit.findings import InputError, Place
from filingkit.language.english import noun_for, series
from filingkit.readers.yaml_nodes import Node
from filingkit.templating.undefined import REPORTED, Unstated
from filingkit.templating.values import Ready, View
from filingkit.workspace.files import MARKDOWN
from filingkit.workspace.filings import FilingSource

STATEMENTS = (
    "description", "opposing_views", "open_interest", "adopting_action", "benefits", "anticompetitive_effects",
    "third_party_agreements", "fee",
)  # fmt: skip


@dataclass(frozen=True)
class CorePrinciple:
    number: int
    title: str
    text: Ready


@dataclass(frozen=True)
class RuleChange:
    """Rules of one chapter that are all added, all amended or all deleted; or a standing table."""

    action: str
    what: str
    standing: bool


class FilingView(View):
    parts = (
        "id",
        "signatory",
        "earliest",
        "due",
        "under_2024_text",
        "has_confidential",
        "confidentiality",
        "opens_the_evening_before",
        "listed",
        "delisted",
        "amended",
        "term_changes",
        "rule_changes",
        "letter",
        "core_principles",
        "advisory",
        "listed_terms",
        "says_none",
    )

    def __init__(self, entry: FilingSource, context: RenderContext, chapters: Chapters) -> None:
        workspace = context.edition.workspace
        self.entry, self.filing, self._chapters = entry, entry.filing, chapters
        context = replace(context, place=entry.place(), earlier=workspace.before(entry))
        self.before, self.after = context.at(workspace.before(entry)), context.at(workspace.after(entry))
        self._touched = list(workspace.changes.touched.get(entry.id, ()))
        context.edition.sources.update([entry.file, entry.folder])

    def __str__(self) -> str:
        return self.id

    @property
    def id(self) -> str:
        return self.entry.id

    @property
    def signatory(self) -> Any:
        return self.filing.signatory or self.after.exchange.signatory

    @property
    def earliest(self) -> date | None:
        """The earliest lawful date: for a filing made in business hours or, if it must be, before they begin."""
        calendar = commission_calendar(self.after.edition.workspace.settings.calendars)
        kind, filed = self.filing.kind, self.filing.filed
        days = [earliest_effective(kind, filed, calendar, early) for early in (False, True)] if filed else []
        return next((day for day in days if day and day <= self.filing.effective), days[0] if days else None)

    @property
    def due(self) -> date | None:
        calendar = commission_calendar(self.after.edition.workspace.settings.calendars)
        return due(self.filing.kind, self.filing.effective, calendar)

    @property
    def under_2024_text(self) -> bool:
        return (self.filing.filed or self.filing.effective) >= AMENDED

    @property
    def has_confidential(self) -> bool:
        return any(exhibit.confidential for exhibit in self.filing.exhibits)

    @property
    def confidentiality(self) -> dict[str, Any]:
        stated = self.filing.confidentiality
        reasons = stated.justification and self._passage(self.entry.node.at("confidentiality", "justification"))
        return {
            k: v for k, v in {"ground": stated.ground, "period": stated.period, "justification": reasons}.items() if v
        }

    @property
    def opens_the_evening_before(self) -> date | None:
        """The day on which the first session starts, if every new contract's runs past midnight."""
        hours = [view.latest.hours for view in self.listed]
        overnight = all(isinstance(each, Hours) and each.starts_the_day_before for each in hours)
        return self.filing.effective - timedelta(1) if hours and overnight else None

    @cached_property
    def listed(self) -> list[ContractView]:
        return self._only_in(self.after, self.before)

    @cached_property
    def delisted(self) -> list[ContractView]:
        return self._only_in(self.before, self.after)

    @cached_property
    def amended(self) -> list[ContractView]:
        symbols = {change.symbol for change in self.term_changes}
        return [ContractView(each, self.after) for each in self._touched if each.symbol in symbols]

    @cached_property
    def term_changes(self) -> list[TermChange]:
        before, after = self.before.edition, self.after.edition
        staying = (each for each in self._touched if before.is_listed(each) and after.is_listed(each))
        changes = (
            c for each in staying for c in term_changes(before.terms(each), after.terms(each), self.after.exchange)
        )
        return [change for change in changes if not change.key.startswith(("facts.", "sample_price"))]

    @cached_property
    def rule_changes(self) -> list[RuleChange]:
        found = []
        for chapter in self.redlines:
            if chapter.standing or chapter.action != "amended":
                found.append(RuleChange(chapter.action, chapter.name, chapter.standing))
                continue
            for action in ("added", "amended", "deleted"):
                if cited := _cited([(number, done == action) for number, done in chapter.rules if number]):
                    found.append(RuleChange(action, cited, standing=False))
            if ("", "amended") in chapter.rules:
                found.append(RuleChange("amended", chapter.name, standing=False))
        return found

    @cached_property
    def letter(self) -> Ready | None:
        name = self.after.edition.workspace.files.find(f"{self.entry.folder}/letter", MARKDOWN)
        return self.file(name) if name else None

    @cached_property
    def core_principles(self) -> list[CorePrinciple]:
        return [
            CorePrinciple(number, CORE_PRINCIPLES[number], self._passage(self.entry.node.at("core_principles", number)))
            for number in sorted(self.filing.core_principles)
        ]

    @property
    def advisory(self) -> dict[str, Any]:
        stated = self.filing.advisory
        text = self._passage(self.entry.node.at("advisory", "text")) if stated.text else None
        parts = {"number": stated.number or self.id, "date": stated.date or self.filing.filed, "text": text}
        return {key: value for key, value in parts.items() if value} | {"rows": stated.rows}

    @property
    def listed_terms(self) -> Ready:
        return Ready(grouped_by_symbol(self.listed, "advisory-terms.md", filing=self))

    def says_none(self, name: str) -> bool:
        return name in STATEMENTS and self.filing.says_none(name)

    @cached_property
    def redlines(self) -> list[ChapterChange]:
        return list(changed_chapters(self._chapters, self.before, self.after))

    def _only_in(self, context: RenderContext, other: RenderContext) -> list[ContractView]:
        found = (
            each for each in self._touched if context.edition.is_listed(each) and not other.edition.is_listed(each)
        )
        return [ContractView(each, context) for each in found]

    def file(self, name: str) -> Ready:
        self.after.edition.sources.add(name)
        try:
            lines = numbered(self.after.edition.workspace.files.text(name), Place(name))
        except InputError as error:
            self.after.log.extend(error.findings)
            return Ready(())
        return Ready(replace(self.after, place=Place(name)).lines(lines, filing=self))

    def _passage(self, node: Node) -> Ready:
        """Markdown and Jinja in a YAML value."""
        lines = numbered(node.text or "", Place(node.place.file, node.first_line))
        lines = tuple(Line(text, min(place, Place(place.file, node.last_line))) for text, place in lines)
        return Ready(replace(self.after, place=node.place).lines(lines, filing=self))

    def field_names(self) -> tuple[str, ...]:
        return ("kind", "title", "status", "filed", "effective", "clean_text", *STATEMENTS)

    def field(self, name: str) -> Any:
        value = getattr(self.filing, name)
        return self._passage(self.entry.node.at(name)) if value and name in STATEMENTS else value

    def unstated(self, name: str) -> Any:
        return REPORTED if name in self.entry.unreadable else Unstated(f'{self.id} has no "{name}"', self.entry.place())


def _cited(rules: list[tuple[str, bool]]) -> str:
    """Rules 7.01 and 7.10 to 7.19, from each of a chapter's rules and whether it is meant."""
    runs = [[number for number, _ in run] for meant, run in groupby(rules, lambda rule: rule[1]) if meant]
    parts = [part for run in runs for part in ([f"{run[0]} to {run[-1]}"] if len(run) > 2 else run)]
    return f"{noun_for(sum(map(len, runs)), 'Rule')} {series(parts)}" if parts else ""
