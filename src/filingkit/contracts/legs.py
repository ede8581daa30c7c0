"""The legs of a contract: published prices that it settles to, or other contracts that a spread trades."""

import re
from dataclasses import dataclass
from typing import Annotated

from pydantic import Field

from filingkit.contracts.fields import Line, Record, TimeTerm, list_of, one_line, one_of, plain
from filingkit.contracts.quantities.currencies import Currency, parse_currency
from filingkit.contracts.quantities.units import Unit, parse_unit
from filingkit.language.phrases import COUNT, PhraseError, count_of, tidy

_CONTRACT_LEG = re.compile(
    rf"""
    (?P<side>long|short)[ ]                                 # long G
    (?: (?P<lots>(?-x:{COUNT}))[ ] (?:lots?[ ](?:of[ ])?)? )?   # long 4 G; long four lots of G
    (?P<symbol>\S+)
    """,
    re.VERBOSE | re.IGNORECASE | re.ASCII,
)
_ROLL_ADJUSTED = re.compile(r" ?\(roll[ -]adjusted\)$", re.IGNORECASE)


@dataclass(frozen=True)
class Leg:
    """A published price that a contract settles to, or a contract that a spread trades."""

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
    """What a published price is counted in."""

    currency: Currency
    per: Unit

    def __str__(self) -> str:
        return f"{self.currency} per {self.per}"


def parse_leg(text: str) -> Leg:
    """Reads a leg. Whatever is not written as a long or short position is the name of a price.

    >>> parse_leg("Long four lots of G")
    Leg(name='G', side='long', lots=4, roll_adjusted=False)
    >>> parse_leg("Brent 1st Line (roll adjusted)")
    Leg(name='Brent 1st Line', side=None, lots=1, roll_adjusted=True)
    """
    text = one_line(text)
    if match := _CONTRACT_LEG.fullmatch(text):
        return Leg(match["symbol"], match["side"].lower(), count_of(match["lots"] or "1"))
    name = _ROLL_ADJUSTED.sub("", text)
    return Leg(name, roll_adjusted=name != text)


def parse_price_unit(text: str) -> PriceUnit:
    """Reads a currency and a unit.

    >>> str(parse_price_unit("USD/bbl"))
    'USD per barrel'
    """
    match = re.fullmatch(r"(.+?)(?: per | ?/ ?)(.+)", tidy(text))
    if not match:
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
