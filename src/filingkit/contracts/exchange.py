"""What filingkit.yaml says: the exchanges, their letterheads and house styles, and the workspace's calendars."""

import re
from typing import Annotated

from pydantic import Field

from filingkit.contracts import fields as f
from filingkit.contracts.contract import KNOWN_LEVELS
from filingkit.contracts.own_terms import OwnKey, OwnTerm
from filingkit.contracts.quantities.figures import Figure
from filingkit.language.decimals import places_needed
from filingkit.language.phrases import PhraseError

FORMAT = 1


def _color(text: str) -> str:
    if not re.fullmatch(r"#?[0-9a-fA-F]{6}", text):
        raise PhraseError(f'"{text}" is not a color such as "#1f3a5f"')
    return "#" + text.lstrip("#").lower()


def _price_format(text: str) -> int:
    """The least number of digits, or 0 where prices are not padded."""
    match = re.fullmatch(r"(?:([1-9][0-9]?) )?digits", text)
    if not match:
        raise PhraseError(f'"{text}" is not a price format; write "digits", or "7 digits" to pad with zeros')
    return int(match[1] or 0)


def formatted_price(price: Figure, step: Figure, width: int) -> str | None:
    """Returns a price as a system without a decimal point shows it; None if the price is off the tick's grid.

    >>> from filingkit.contracts.quantities.figures import parse_figure
    >>> formatted_price(parse_figure("71.25"), parse_figure("0.001"), width=7)
    '0071250'
    """
    places = places_needed(step.value)
    if places is None or price.value % step.value:
        return None
    sign = "-" if price.value < 0 else ""
    digits = str(int(abs(price.value) * 10**places))
    return sign + digits.zfill(width)


class Person(f.Record):
    name: f.Line
    title: f.Line | None = None
    phone: f.Line | None = None
    email: f.Line | None = None


class HouseStyle(f.Record):
    paper: Annotated[str, f.one_of("letter", "A4")] = "letter"
    language: Annotated[str, f.one_of("en-US", "en-GB")] | None = Field(
        default=None, description="Decides how dates look."
    )
    redline: Annotated[str, f.one_of("strike", "brackets")] = Field(
        default="strike", description="How deletions are shown."
    )
    copies: Annotated[str, f.one_of("combined", "per product")] = Field(
        default="combined", description='"per product" adds a numbered copy of a listing for each contract.'
    )
    amounts: Annotated[str, f.one_of("figures", "words and figures")] = "figures"
    chapter: f.Line = Field(default="Chapter", description="What the rulebook calls a chapter.")
    color: Annotated[str, f.plain(_color)] = Field(default="#1f3a5f", description="Of headings and the letterhead.")
    second_time_zone: f.ZoneTerm | None = Field(default=None, description="Specifications show times in this zone too.")


class Exchange(f.Record):
    name: f.Line = Field(description="The legal name.")
    address: f.Lines = ()
    logo: f.Line | None = Field(default=None, description="A PNG or JPEG file in the workspace, for the letterhead.")
    mic: f.Line | None = Field(default=None, description="The market identifier code.")
    entity: Annotated[str, f.one_of("DCM", "SEF", "DCO", "SDR")] = "DCM"
    clearing_house: f.Line | None = None
    filings_url: f.Line | None = Field(default=None, description="Where filings are posted.")
    calendar: f.CalendarTerm | None = Field(default=None, description="The business days of its contracts: NYSE")
    clearing_calendar: f.CalendarTerm | None = Field(default=None, description="The clearing house's, if they differ.")
    signatory: Person | None = None
    contact: Person | None = Field(default=None, description="For questions on filings, if not the signatory.")
    cc: f.Lines = ()
    style: HouseStyle = HouseStyle()
    levels: dict[str, f.Line] = Field(default={}, description="The printed name of each key under a contract's levels.")
    code_systems: f.Lines = Field(default=(), description="The systems whose product codes an advisory lists.")
    price_formats: dict[str, Annotated[int, f.plain(_price_format)]] = Field(
        default={}, description='How each system shows a price: "digits" or "7 digits".'
    )
    departments: dict[str, f.Line] = Field(default={}, description="The contacts that an advisory lists.")
    terms: dict[OwnKey, OwnTerm] = Field(default={}, description="Terms of its own for its contracts, by key.")
    checks: f.Lines = Field(default=(), description="Checks of its own: block_minimum is at least 10")

    @property
    def level_names(self) -> dict[str, str]:
        """The printed name of each level: the exchange's own, or else ours."""
        ours = {key: level.label for key, level in KNOWN_LEVELS.items() if level.label}
        return ours | self.levels


class OwnCalendar(f.Record):
    name: f.Line | None = Field(default=None, description="How documents name it.")
    based_on: f.Line | None = Field(default=None, description="Another calendar. Default: every weekday.")
    closed: f.Days = ()
    open: f.Days = ()


class Settings(f.Record):
    format: f.Whole = Field(description="The version of the workspace format.")
    example: f.YesNo = Field(default=False, description="Every page says so, and placeholders are allowed.")
    exchanges: dict[f.Code, Exchange]
    calendars: dict[str, OwnCalendar] = Field(default={}, description="One named CFTC changes the Commission's own.")
