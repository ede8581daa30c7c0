"""What templates see of a filing: its own words, and all that is computed from the rulebook before and after it."""

from dataclasses import dataclass, replace
from datetime import date, timedelta
from functools import cached_property
from typing import Any

from filingkit.cftc.clocks import commission_calendar
from filingkit.cftc.core_principles import CORE_PRINCIPLES
from filingkit.cftc.filing_kind import REGISTERED_ENTITIES
from filingkit.cftc.kinds import all_statements
from filingkit.cftc.regulation import AMENDED
from filingkit.cftc.statements import OPEN_INTEREST, Statement
from filingkit.compose.chapters import Chapters
from filingkit.compose.context import RenderContext
from filingkit.compose.differences import ChapterChange, TermChange, changed_chapters, term_changes
from filingkit.compose.rule_changes import RuleChange, changes_in_words, rule_changes
from filingkit.compose.specifications import grouped_by_symbol
from filingkit.compose.views import ContractView
from filingkit.contracts.exchange import Person
from filingkit.contracts.schedule.calendars import Calendar
from filingkit.contracts.schedule.times import Hours
from filingkit.document.lines import Line, numbered
from filingkit.findings import InputError, Place
from filingkit.language.english import counted, noun_for
from filingkit.readers.yaml_nodes import Node
from filingkit.templating.undefined import REPORTED, Unstated
from filingkit.templating.values import Ready, View
from filingkit.workspace.files import MARKDOWN
from filingkit.workspace.filings import FilingSource

_PLAIN_FIELDS = ("kind", "title", "status", "filed", "effective", "clean_text")
_LEFT_OUT_OF_CHANGES = ("facts.", "sample_price")


def passage_keys() -> list[str]:
    """Returns the keys of filing.yaml whose values are Markdown that may quote terms."""
    return ["description", *(statement.key for statement in all_statements())]


@dataclass(frozen=True)
class CorePrinciple:
    number: int
    title: str
    text: Ready


@dataclass(frozen=True)
class Section:
    """A statement, as the letter prints it."""

    heading: str
    text: Ready | str


class FilingView(View):
    parts = (
        # What the filing says.
        "id",
        "signatory",
        "letter",
        "core_principles",
        "statements",
        "says_none",
        "has_confidential",
        "confidentiality",
        "advisory",
        # What it changes.
        "listed",
        "delisted",
        "amended",
        "term_changes",
        "rule_changes",
        "listed_terms",
        "is_listing",
        "is_delisting",
        # What its kind is.
        "template",
        "goes_to_commission",
        "needs_approval",
        "needs_explanation",
        "must_state",
        "filed_together",
        # Its dates.
        "earliest",
        "due",
        "review_days",
        "is_filed_ahead",
        "delists_at_once",
        "under_2024_text",
        "opens_the_evening_before",
        # Phrases.
        "filer",
        "proposal",
        "subject_matter",
        "subject_is_singular",
        "changes_in_words",
        "type_of_filing",
    )

    def __init__(self, entry: FilingSource, context: RenderContext, chapters: Chapters) -> None:
        workspace = context.edition.workspace
        context = replace(context, place=entry.place(), earlier=workspace.before(entry))
        context.edition.sources.update([entry.file, entry.folder])
        self.entry = entry
        self.filing = entry.filing
        self.before = context.at(workspace.before(entry))
        self.after = context.at(workspace.after(entry))
        self._workspace = workspace
        self._kind = entry.kind
        self._chapters = chapters
        self._touched = list(workspace.changes.touched.get(entry.id, ()))

    def __str__(self) -> str:
        return self.id

    def field_names(self) -> tuple[str, ...]:
        return (*_PLAIN_FIELDS, *passage_keys())

    def field(self, name: str) -> Any:
        value = getattr(self.filing, name)
        if not value or name in _PLAIN_FIELDS:
            return value
        return self._passage(self.entry.node.at(name))

    def unstated(self, name: str) -> Any:
        if name in self.entry.unreadable:
            return REPORTED
        return Unstated(f'{self.id} has no "{name}"', self.entry.place())

    # What the filing says.

    @property
    def id(self) -> str:
        return self.entry.id

    @property
    def signatory(self) -> Person | None:
        return self.filing.signatory or self.after.exchange.signatory

    @cached_property
    def letter(self) -> Ready | None:
        name = self._workspace.files.find(f"{self.entry.folder}/letter", MARKDOWN)
        if not name:
            return None
        if name in self._workspace.withheld:
            # An error stops the document. Until it is mended, not even a finding may quote the file.
            return Ready(())
        return self.file(name)

    @cached_property
    def core_principles(self) -> list[CorePrinciple]:
        principles = []
        for number in sorted(self.filing.core_principles):
            analysis = self._passage(self.entry.node.at("core_principles", number))
            principles.append(CorePrinciple(number, CORE_PRINCIPLES[number], analysis))
        return principles

    @cached_property
    def statements(self) -> list[Section]:
        """Those that the filing makes, and that have sections of their own."""
        sections = []
        for statement in all_statements():
            if statement.heading and (text := self._text_of(statement)):
                sections.append(Section(statement.heading, text))
        return sections

    def _text_of(self, statement: Statement) -> Ready | str | None:
        if statement.if_none and self.filing.says_none(statement.key):
            contracts = noun_for(len(self.delisted) + len(self.amended), "contract")
            return statement.if_none.format(subject_matter=self.subject_matter, contracts=contracts)
        text: Ready | None = self.field(statement.key)
        return text

    def says_none(self, name: str) -> bool:
        return name in passage_keys() and self.filing.says_none(name)

    @property
    def has_confidential(self) -> bool:
        return self.filing.has_confidential

    @property
    def confidentiality(self) -> dict[str, Any]:
        stated = self.filing.confidentiality
        request: dict[str, Any] = {"ground": stated.ground, "period": stated.period}
        if stated.justification:
            request["justification"] = self._passage(self.entry.node.at("confidentiality", "justification"))
        return _without_blanks(request)

    @property
    def advisory(self) -> dict[str, Any]:
        stated = self.filing.advisory
        advisory: dict[str, Any] = {"number": stated.number or self.id, "date": stated.date or self.filing.filed}
        if stated.text:
            advisory["text"] = self._passage(self.entry.node.at("advisory", "text"))
        return _without_blanks(advisory) | {"rows": stated.rows}

    def file(self, name: str) -> Ready:
        """Renders a Markdown file of the filing's."""
        self.after.edition.sources.add(name)
        try:
            text = self._workspace.files.text(name)
        except InputError as error:
            self.after.log.extend(error.findings)
            return Ready(())
        context = replace(self.after, place=Place(name))
        return Ready(context.lines(numbered(text, Place(name)), filing=self))

    def _passage(self, node: Node) -> Ready:
        """Renders the Markdown and Jinja in a YAML value."""
        first = Place(node.place.file, node.first_line)
        last = Place(node.place.file, node.last_line)
        # A value in quotes can hold more lines, written \n, than it takes up in the file.
        lines = tuple(Line(text, min(place, last)) for text, place in numbered(node.text or "", first))
        context = replace(self.after, place=node.place)
        return Ready(context.lines(lines, filing=self))

    # What it changes.

    @cached_property
    def listed(self) -> list[ContractView]:
        return self._only_in(self.after, self.before)

    @cached_property
    def delisted(self) -> list[ContractView]:
        return self._only_in(self.before, self.after)

    def _only_in(self, context: RenderContext, other: RenderContext) -> list[ContractView]:
        contracts = []
        for definition in self._touched:
            if context.edition.is_listed(definition) and not other.edition.is_listed(definition):
                contracts.append(ContractView(definition, context))
        return contracts

    @cached_property
    def amended(self) -> list[ContractView]:
        symbols = {change.symbol for change in self.term_changes}
        return [ContractView(definition, self.after) for definition in self._touched if definition.symbol in symbols]

    @cached_property
    def term_changes(self) -> list[TermChange]:
        before, after = self.before.edition, self.after.edition
        changes: list[TermChange] = []
        for definition in self._touched:
            if before.is_listed(definition) and after.is_listed(definition):
                changes += term_changes(before.terms(definition), after.terms(definition), self.after.exchange)
        return [change for change in changes if not change.key.startswith(_LEFT_OUT_OF_CHANGES)]

    @cached_property
    def redlines(self) -> list[ChapterChange]:
        return list(changed_chapters(self._chapters, self.before, self.after))

    @cached_property
    def rule_changes(self) -> list[RuleChange]:
        return [change for chapter in self.redlines for change in rule_changes(chapter)]

    @property
    def listed_terms(self) -> Ready:
        return Ready(grouped_by_symbol(self.listed, "advisory-terms.md", filing=self))

    @property
    def is_listing(self) -> bool:
        return self._kind.lists_contracts and bool(self.listed)

    @property
    def is_delisting(self) -> bool:
        """Whether it delists contracts, and does nothing else to any."""
        return bool(self.delisted) and not self.listed and not self.term_changes

    # What its kind is.

    @property
    def template(self) -> str:
        return self._kind.template

    @property
    def goes_to_commission(self) -> bool:
        return self._kind.goes_to_commission

    @property
    def needs_approval(self) -> bool:
        return self._kind.needs_approval

    @property
    def needs_explanation(self) -> bool:
        return self._kind.explanation is not None

    @property
    def filed_together(self) -> bool:
        return self._kind.filed_together

    def must_state(self, name: str) -> bool:
        return any(statement.key == name for statement in self._kind.required_statements)

    # Its dates.

    @property
    def earliest(self) -> date | None:
        """The earliest lawful date: for a filing made in business hours or, if it must be, before they begin."""
        filed, effective = self.filing.filed, self.filing.effective
        if not filed:
            return None
        in_business_hours = self._kind.clock.earliest_effective(filed, self._calendar)
        before_opening = self._kind.clock.earliest_effective(filed, self._calendar, before_opening=True)
        if in_business_hours and before_opening and before_opening <= effective < in_business_hours:
            return before_opening
        return in_business_hours

    @property
    def due(self) -> date | None:
        return self._kind.clock.due_before(self.filing.effective, self._calendar)

    @property
    def _calendar(self) -> Calendar:
        return commission_calendar(self._workspace.settings.calendars)

    @property
    def review_days(self) -> int | None:
        return self._kind.clock.review_days

    @property
    def is_filed_ahead(self) -> bool:
        """Whether it goes to the Commission before it takes effect, and so is certified and posted."""
        return self._kind.goes_to_commission and self._kind.clock.due_after(self.filing.effective) is None

    @property
    def delists_at_once(self) -> bool:
        return self._kind.delists_at_once and self.is_delisting and self.filing.says_none(OPEN_INTEREST.key)

    @property
    def under_2024_text(self) -> bool:
        return self.filing.judged_on >= AMENDED

    @property
    def opens_the_evening_before(self) -> date | None:
        """The day on which the first session starts, if every new contract's runs past midnight."""
        if not self.listed:
            return None
        for contract in self.listed:
            hours = contract.latest.hours
            if not isinstance(hours, Hours) or not hours.starts_the_day_before:
                return None
        return self.filing.effective - timedelta(days=1)

    # Phrases.

    @property
    def filer(self) -> str:
        """What the exchange is registered as, such as "designated contract market"."""
        return REGISTERED_ENTITIES[self.after.exchange.entity]

    @property
    def proposal(self) -> str:
        """What is filed, as the letter first names it."""
        if self.is_listing:
            count = len(self.listed)
            return f"the listing of {counted(count, 'new contract')} (the “{noun_for(count, 'Contract')}”)"
        if self.is_delisting:
            return f"the delisting of {counted(len(self.delisted), 'contract')}"
        return "the amendments described in this letter"

    @property
    def subject_matter(self) -> str:
        """What is filed, as the rest of the letter calls it."""
        if self.is_listing:
            return f"the {noun_for(len(self.listed), 'Contract')}"
        if self.is_delisting:
            return "the delisting"
        return "the amendments"

    @property
    def subject_is_singular(self) -> bool:
        if self.is_listing:
            return len(self.listed) == 1
        return self.is_delisting

    def changes_in_words(self, standing: bool) -> str:
        """What it does to the chapters or else to the standing tables: "adds Rule 7.03, and amends Rule 7.01"."""
        return changes_in_words([change for change in self.rule_changes if change.standing == standing])

    @property
    def type_of_filing(self) -> str:
        """As 17 CFR Part 40, Appendix D asks for it."""
        if self._kind.lists_contracts:
            return "New product"
        actions = {change.action for change in self.rule_changes}
        if actions == {"added"} and not self.term_changes:
            return "New rule"
        return "Rule amendment"


def _without_blanks(values: dict[str, Any]) -> dict[str, Any]:
    """A template can test for a key that is left out, and is told if it prints one."""
    return {key: value for key, value in values.items() if value}
