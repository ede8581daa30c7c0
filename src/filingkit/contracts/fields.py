"""The types of the fields in users' YAML. Every scalar arrives as text, and is typed here."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from datetime import date
from functools import partial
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

_CODE = re.compile(
    r"""
    [A-Za-z0-9]                     # G
    (?: [A-Za-z0-9._()+&-]{0,62}    # S&P, 25-001, 40.6(a)
        [A-Za-z0-9_)+]              # Windows drops a final dot
    )?
    """,
    re.VERBOSE,
)
_YES_NO = {"yes": True, "true": True, "y": True, "no": False, "false": False, "n": False}


class Record(BaseModel):
    """A mapping in a user's YAML, once it has been read."""

    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True)


@dataclass(frozen=True)
class Reading:
    """What surrounds a value and decides how it is read."""

    currency: Currency | None = None
    language: str | None = None
    calendars: Mapping[str, CalendarDefinition] = field(default_factory=dict)
    already_read: dict[tuple["ReadBy", str], object] = field(default_factory=dict, repr=False, compare=False)
    """Saves reading a family's terms again for each of its contracts."""

    def calendar(self, name: str) -> Calendar:
        return find_calendar(name, self.calendars)


@dataclass(frozen=True, eq=False)
class ReadBy:
    """Tells pydantic to read a field with one of our grammars."""

    read: Callable[[Any, Reading], object]
    prose: bool = False
    """Whether `{prose: ...}` may stand in."""
    structured: bool = False
    """Whether `read` takes lists and mappings too."""
    choices: tuple[str, ...] = ()
    figure: bool = False
    """Whether it reads a number or a quantity."""

    def __get_pydantic_core_schema__(self, source: object, handler: object) -> core_schema.CoreSchema:
        return core_schema.with_info_plain_validator_function(self._validate)

    def __get_pydantic_json_schema__(self, schema: object, handler: object) -> dict[str, Any]:
        # An editor's YAML parser types scalars, where ours does not.
        shapes = ["string", "number", "boolean"]
        if self.prose or self.structured:
            shapes.append("object")
        if self.structured:
            shapes.append("array")
        if self.choices:
            return {"type": shapes, "examples": list(self.choices)}
        return {"type": shapes}

    def _validate(self, value: object, info: core_schema.ValidationInfo) -> object:
        reading: Reading = info.context or Reading()
        if not isinstance(value, str):
            return self._read_list_or_mapping(value, reading)
        known = reading.already_read.get((self, value))
        if known is None:
            known = reading.already_read[self, value] = self.read(value, reading)
        return known

    def _read_list_or_mapping(self, value: object, reading: Reading) -> object:
        if self.prose and isinstance(value, dict) and list(value) == ["prose"] and isinstance(value["prose"], str):
            return Prose(value["prose"].strip())
        if self.structured:
            return self.read(value, reading)
        found = "a list" if isinstance(value, list) else "a mapping"
        raise PhraseError(f"must be one piece of text, not {found}; if it starts with [ or {{, put it in quotes")


def plain(parse: Callable[[str], object], prose: bool = False, figure: bool = False) -> ReadBy:
    """Reads a field with a parser that needs nothing but the text."""
    return ReadBy(partial(_read_plain, parse), prose, figure=figure)


def _read_plain(parse: Callable[[str], object], text: str, reading: Reading) -> object:
    return parse(text)


def priced(parse: Callable[[str, Currency | None], object], prose: bool = False) -> ReadBy:
    """Reads a field with a parser that needs to know which currency "$" and "cents" mean."""
    return ReadBy(partial(_read_priced, parse), prose, figure=True)


def _read_priced(parse: Callable[[str, Currency | None], object], text: str, reading: Reading) -> object:
    return parse(text, reading.currency)


def one_of(*choices: str, also: Mapping[str, object] | None = None) -> ReadBy:
    """Reads one of some words, in any case. `also` gives more words, in lower case, with what each is read as."""
    known = {choice.casefold(): choice for choice in choices} | dict(also or {})
    return ReadBy(partial(_read_choice, choices, known), choices=choices)


def _read_choice(choices: tuple[str, ...], known: Mapping[str, object], text: str, reading: Reading) -> object:
    typed = tidy(text).casefold()
    if typed not in known:
        raise PhraseError(f'"{text}" is not one of {", ".join(choices)}{did_you_mean(text, choices)}')
    return known[typed]


def list_of(read: Callable[[str, Reading], object]) -> ReadBy:
    """Reads a list, or a single value that stands for a list of one."""
    return ReadBy(partial(_read_list, read), structured=True)


def _read_list(read: Callable[[str, Reading], object], value: object, reading: Reading) -> tuple[object, ...]:
    items = value if isinstance(value, list) else [value]
    read_items = []
    for index, item in enumerate(items):
        if not isinstance(item, str):
            raise PhraseError('must be text; if it holds ": " or starts with [, put it in quotes', index)
        try:
            read_items.append(read(item, reading))
        except PhraseError as error:
            raise PhraseError(str(error), index) from None
    return tuple(read_items)


def one_line(text: str) -> str:
    """Returns the text with each run of white space made one space."""
    return " ".join(text.split())


def parse_code(text: str) -> str:
    """Reads a symbol, an exchange's code or a filing's ID. These name files, so they must be safe on every system.

    >>> parse_code("S&P")
    'S&P'
    """
    if not _CODE.fullmatch(text):
        raise PhraseError(
            f'"{text}" must be up to 64 plain letters, digits and . _ - + & ( ), '
            "starting with a letter or digit and not ending in . - & or ("
        )
    return text


def parse_count(text: str) -> Count:
    """Reads a whole number above zero.

    >>> str(parse_count("6000 contracts"))
    '6,000'
    """
    scanner = Scanner(text)
    figure = take_figure(scanner)
    scanner.take(r"(?:contracts?|lots?)$")
    if figure:
        refuse_point_as_separator(figure)
    if not figure or scanner.rest or figure.value.denominator != 1 or figure.value < 1:
        raise PhraseError(f'"{text}" is not a whole number above zero, such as 6,000')
    return Count(figure.value)


def _parse_limit(text: str) -> Count | Prose:
    if text.casefold() == "none":
        return Prose("none")
    return parse_count(text)


def _parse_level(text: str, home: Currency | None) -> Figure | Money | Tick | Prose:
    if text.casefold() == "none":
        return Prose("none")
    if re.fullmatch(r"[\d.,/ ]+", tidy(text)):
        return parse_figure(text)
    try:
        return parse_money(text, home)
    except PhraseError:
        return parse_tick(text, home)


def _read_date(text: str, reading: Reading) -> date:
    return parse_date(text, reading.language)


def _read_calendar(names: object, reading: Reading) -> Calendar:
    if isinstance(names, list):
        return reading.calendar(" and ".join(map(str, names)))
    return reading.calendar(str(names))


def _read_day_rule(value: object, reading: Reading) -> Expiry:
    return parse_expiry(value, reading.calendar)


DAY_RULE = ReadBy(_read_day_rule, structured=True)

Line = Annotated[str, plain(one_line)]
Lines = Annotated[tuple[str, ...], list_of(lambda text, _: one_line(text))]
Passage = Annotated[str, plain(str.strip)]
Code = Annotated[str, plain(parse_code)]
YesNo = Annotated[bool, one_of("yes", "no", also=_YES_NO)]
Day = Annotated[date, ReadBy(_read_date)]
Days = Annotated[tuple[date, ...], list_of(_read_date)]
ContractMonth = Annotated[Month, plain(parse_month)]
Number = Annotated[Figure, plain(parse_figure, figure=True)]
Whole = Annotated[Count, plain(parse_count, figure=True)]
Limit = Annotated[Count | Prose, plain(_parse_limit, prose=True, figure=True)]
Level = Annotated[Figure | Money | Tick | Prose, priced(_parse_level, prose=True)]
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
CalendarTerm = Annotated[Calendar, ReadBy(_read_calendar, structured=True)]
DayTerm = Annotated[Expiry, DAY_RULE]
