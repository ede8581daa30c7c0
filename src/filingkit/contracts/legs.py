"""The legs of a contract: published prices that it settles to, or other contracts that a spread trades."""

import re
from dataclasses import dataclass
from typing import Annotated

from pydantic import Field

from filingkit.contracts.fields import Line, Record, TimeTerm, list_of, one_line, one_of, plain
from filingkit.contracts.quantities.currencies import Currency, parse_currency
from filingkit.contracts.quantities.units import Unit, parse_unit
from filingkit.language.phrases import COUNT, PhraseError, count_of, tidy


@dataclass(frozen=True)
class Leg:
    name: str
    """A reference price, or for a leg with a `side` a contract's symbol."""
    side: str | None = None
    lots: int = 1
    roll_adjusted: bool = False

    def __str__(self) -> str:
        if self.side:
            return f"{self.side} {self.lots} {self.name}"
        return f"{self.name} (roll adjusted)" if self.roll_adjusted else self.name


@dataclass(frozen=True)
class PriceUnit:
    currency: Currency
    per: Unit

    def __str__(self) -> str:
        return f"{self.currency} per {self.per}"


def parse_leg(text: str) -> Leg:
    text = one_line(text)
    if match := re.fullmatch(rf"(long|short) (?:({COUNT}) (?:lots? (?:of )?)?)?(\S+)", text, re.IGNORECASE | re.ASCII):
        return Leg(match[3], match[1].lower(), count_of(match[2] or "1"))
    name = re.sub(r" ?\(roll[ -]adjusted\)$", "", text, flags=re.IGNORECASE)
    return Leg(name, roll_adjusted=name != text)


def parse_price_unit(text: str) -> PriceUnit:
    if not (match := re.fullmatch(r"(.+?)(?: per | ?/ ?)(.+)", tidy(text))):
        raise PhraseError(f'cannot read "{text}"; write a unit such as "USD per barrel"')
    return PriceUnit(parse_currency(match[1]), parse_unit(match[2]))


Legs = Annotated[tuple[Leg, ...], list_of(lambda text, _: parse_leg(text))]


class ReferencePrice(Record):
    """A published price, defined once under `prices` and named by any contract that settles to it."""

    kind: Annotated[str, one_of("settlement", "marker", "assessment", "index")]
    publisher: Line = Field(description="The exchange or publication that gives it.")
    instrument: Line = Field(description="What it is the price of.")
    unit: Annotated[PriceUnit, plain(parse_price_unit)] | None = Field(default=None, description="USD per barrel")
    time: TimeTerm | None = Field(default=None, description="When it is struck: 16:30 Asia/Singapore")
    heading: Line | None = Field(default=None, description="Where in the publication it appears.")
    quote: Line | None = Field(default=None, description="Which of the published figures is used: Mid")
