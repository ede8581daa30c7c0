"""The types of the fields in users' YAML. Every scalar arrives as text, and is typed here."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from datetime import date
from typing import Annotated, Any

from pydantic import BaseModel, ConfigDict
from pydantic_core import core_schema

from filingkit.contracts.quantities.currencies import Currency, parse_currency
from filingkit.contracts.quantities.figures import Figure, parse_figure, refuse_point_as_separator, take_figure
from filingkit.contracts.quantities.grammar import (
    parse_conversion,
    parse_money,
    parse_size,
    parse_tick,
    parse_tick_value,
)
from filingkit.contracts.quantities.values import Conversion, Money, Size, Tick, TickValue
from filingkit.contracts.schedule.calendars import Calendar, CalendarDefinition, find_calendar
from filingkit.contracts.schedule.dates import Month, parse_date, parse_month
from filingkit.contracts.schedule.expiry import Expiry, parse_expiry
from filingkit.contracts.schedule.listing import Listing, parse_listing
from filingkit.contracts.schedule.times import Hours, Zone, parse_hours, parse_time, parse_zone
from filingkit.language.decimals import Count
from filingkit.language.phrases import PhraseError, Prose, Scanner, tidy
from filingkit.language.spelling import did_you_mean


class Record(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True)


@dataclass(frozen=True)
class Reading:
    """What surrounds a value and decides how it is read."""

    currency: Currency | None = None
    language: str | None = None
    calendars: Mapping[str, CalendarDefinition] = field(default_factory=dict)
    already_read: dict[tuple[int, str], object] = field(default_factory=dict, repr=False)
    """A family's terms come up once for each of its contracts."""

    def calendar(self, name: str) -> Calendar:
        return find_calendar(name, self.calendars)


@dataclass(frozen=True)
class ReadBy:
    """Tells pydantic to read a field with one of our grammars."""

    read: Callable[[Any, Reading], object]
    prose: bool = False
    """Whether `{prose: ...}` may stand in."""
    structured: bool = False
    """Whether `read` takes lists and mappings too."""
    choices: tuple[str, ...] = ()

    def __get_pydantic_core_schema__(self, source: object, handler: object) -> core_schema.CoreSchema:
        return core_schema.with_info_plain_validator_function(self._validate)

    def __get_pydantic_json_schema__(self, schema: object, handler: object) -> dict[str, Any]:
        # An editor's YAML parser types scalars, where ours does not.
        shapes = ["string", "number", "boolean"] + ["object"] * (self.prose or self.structured)
        return {"type": shapes + ["array"] * self.structured} | ({"examples": [*self.choices]} if self.choices else {})

    def _validate(self, value: object, info: core_schema.ValidationInfo) -> object:
        if self.prose and isinstance(value, dict) and list(value) == ["prose"] and isinstance(value["prose"], str):
            return Prose(value["prose"].strip())
        if not isinstance(value, str) and not self.structured:
            found = "a list" if isinstance(value, list) else "a mapping"
            raise PhraseError(f"must be one piece of text, not {found}; if it starts with [ or {{, put it in quotes")
        reading = info.context if isinstance(info.context, Reading) else Reading()
        if not isinstance(value, str):
            return self.read(value, reading)
        if (key := (id(self), value)) not in reading.already_read:
            reading.already_read[key] = self.read(value, reading)
        return reading.already_read[key]


def plain(read: Callable[[str], object], prose: bool = False) -> ReadBy:
    return ReadBy(lambda text, _: read(text), prose)


def priced(read: Callable[[str, Currency | None], object], prose: bool = False) -> ReadBy:
    return ReadBy(lambda text, reading: read(text, reading.currency), prose)


def one_of(*choices: str, also: Mapping[str, object] | None = None) -> ReadBy:
    known = {choice.casefold(): choice for choice in choices} | dict(also or {})

    def read(text: str, _: Reading) -> object:
        if (typed := tidy(text).casefold()) in known:
            return known[typed]
        raise PhraseError(f'"{text}" is not one of {", ".join(choices)}{did_you_mean(text, choices)}')

    return ReadBy(read, choices=choices)


def list_of(read: Callable[[str, Reading], object]) -> ReadBy:
    """A list, or a single value standing for a list of one."""

    def read_all(value: object, reading: Reading) -> tuple[object, ...]:
        items = []
        for index, item in enumerate(value if isinstance(value, list) else [value]):
            try:
                if not isinstance(item, str):
                    raise PhraseError('must be text; if it holds ": " or starts with [, put it in quotes')
                items.append(read(item, reading))
            except PhraseError as error:
                raise PhraseError(str(error), index) from None
        return tuple(items)

    return ReadBy(read_all, structured=True)


def one_line(text: str) -> str:
    return " ".join(text.split())


def parse_code(text: str) -> str:
    """Symbols, exchange codes and filing IDs name files, so they must be safe as names on every system."""
    if not re.fullmatch(r"[A-Za-z0-9](?:[A-Za-z0-9._()+&-]{0,62}[A-Za-z0-9_)+])?", text):
        raise PhraseError(
            f'"{text}" must be up to 64 plain letters, digits and . _ - + & ( ), '
            "starting with a letter or digit and not ending in . - & or ("
        )
    return text


def parse_count(text: str) -> Count:
    scanner = Scanner(text)
    figure = take_figure(scanner)
    scanner.take(r"(?:contracts?|lots?)$")
    if figure:
        refuse_point_as_separator(figure)
    if not figure or scanner.rest or figure.value.denominator != 1 or figure.value < 1:
        raise PhraseError(f'"{text}" is not a whole number above zero, such as 6,000')
    return Count(figure.value)


def _limit(text: str) -> Count | Prose:
    return Prose("none") if text.casefold() == "none" else parse_count(text)


def _level(text: str, home: Currency | None) -> Figure | Money | Tick | Prose:
    if text.casefold() == "none":
        return Prose("none")
    if re.fullmatch(r"[\d.,/ ]+", tidy(text)):
        return parse_figure(text)
    try:
        return parse_money(text, home)
    except PhraseError:
        return parse_tick(text, home)


def _calendar(names: object, reading: Reading) -> Calendar:
    return reading.calendar(" and ".join(map(str, names)) if isinstance(names, list) else str(names))


_YES_NO = {"yes": True, "true": True, "y": True, "no": False, "false": False, "n": False}

Line = Annotated[str, plain(one_line)]
Lines = Annotated[tuple[str, ...], list_of(lambda text, _: one_line(text))]
Passage = Annotated[str, plain(str.strip)]
Code = Annotated[str, plain(parse_code)]
YesNo = Annotated[bool, one_of("yes", "no", also=_YES_NO)]
Day = Annotated[date, ReadBy(lambda text, reading: parse_date(text, reading.language))]
Days = Annotated[tuple[date, ...], list_of(lambda text, reading: parse_date(text, reading.language))]
ContractMonth = Annotated[Month, plain(parse_month)]
Number = Annotated[Figure, plain(parse_figure)]
Whole = Annotated[Count, plain(parse_count)]
Limit = Annotated[Count | Prose, plain(_limit, prose=True)]
Level = Annotated[Figure | Money | Tick | Prose, priced(_level, prose=True)]
Sum = Annotated[Money | Prose, priced(parse_money, prose=True)]
CurrencyTerm = Annotated[Currency, plain(parse_currency)]
SizeTerm = Annotated[Size | Prose, priced(parse_size, prose=True)]
TickTerm = Annotated[Tick | Prose, priced(parse_tick, prose=True)]
TickValueTerm = Annotated[TickValue, priced(parse_tick_value)]
ConversionTerm = Annotated[Conversion, priced(parse_conversion)]
HoursTerm = Annotated[Hours | Prose, plain(parse_hours, prose=True)]
TimeTerm = Annotated[Hours, plain(parse_time)]
ZoneTerm = Annotated[Zone, plain(parse_zone)]
ListingTerm = Annotated[Listing | Prose, plain(parse_listing, prose=True)]
CalendarTerm = Annotated[Calendar, ReadBy(_calendar, structured=True)]
DayTerm = Annotated[Expiry, ReadBy(lambda value, reading: parse_expiry(value, reading.calendar), structured=True)]
