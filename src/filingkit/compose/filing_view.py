"""What templates see of a filing: its own words, its kind and its dates. filing_changes.py adds what it changes."""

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
from filingkit.compose.filing_changes import FilingChanges
from filingkit.compose.specifications import grouped_by_symbol
from filingkit.contracts.exchange import Person
from filingkit.contracts.schedule.calendars import Calendar
from filingkit.contracts.schedule.times import Hours
from filingkit.document.lines import Line, numbered
from filingkit.findings import InputError, Place
from filingkit.language.english import noun_for
from filingkit.readers.yaml_nodes import Node
from filingkit.templating.undefined import REPORTED, Unstated
from filingkit.templating.values import Ready
from filingkit.workspace.files import MARKDOWN
from filingkit.workspace.filings import FilingSource

_PLAIN_FIELDS = ("kind", "title", "status", "filed", "effective", "clean_text")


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


class FilingView(FilingChanges):
    """The variable `filing`."""

    parts = (
        *FilingChanges.parts,
        # What the filing says.
        "id",
        "filer",
        "signatory",
        "letter",
        "core_principles",
        "statements",
        "says_none",
        "has_confidential",
        "confidentiality",
        "advisory",
        "listed_terms",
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
    )

    def __init__(self, entry: FilingSource, context: RenderContext, chapters: Chapters) -> None:
        workspace = context.edition.workspace
        context = replace(context, place=entry.place(), earlier=workspace.before(entry))
        context.edition.workspace.rest_on(entry.file, entry.folder)
        super().__init__(entry, context, chapters)
        self.filing = entry.filing
        self._workspace = workspace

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

    @property
    def filer(self) -> str:
        """What the exchange is registered as, such as "designated contract market"."""
        return REGISTERED_ENTITIES[self.after.exchange.entity]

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

    @property
    def listed_terms(self) -> Ready:
        return Ready(grouped_by_symbol(self.listed, "advisory-terms.md", filing=self))

    def file(self, name: str) -> Ready:
        """Renders a Markdown file of the filing's."""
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
        if not self.filing.filed:
            return None
        return self._kind.clock.earliest_to_cite(self.filing.filed, self.filing.effective, self._calendar)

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


def _without_blanks(values: dict[str, Any]) -> dict[str, Any]:
    """A template can test for a key that is left out, and is told if it prints one."""
    return {key: value for key, value in values.items() if value}
