"""Sizes, ticks and money. Each prints as a rulebook says it, and equals any other way of writing the same thing."""

from dataclasses import dataclass, field
from fractions import Fraction

from filingkit.contracts.quantities.currencies import Currency
from filingkit.contracts.quantities.figures import Figure
from filingkit.contracts.quantities.units import Unit
from filingkit.language.decimals import decimal, places_needed


@dataclass(frozen=True)
class Money:
    """An exact sum in one currency: $12.50; 1/4 cent."""

    amount: Fraction
    currency: Currency
    in_minor: Figure | None = field(default=None, compare=False)
    """The number of cents or pence, if it was typed so."""

    def __str__(self) -> str:
        if not self.in_minor or not self.currency.minor:
            return self.currency.prefix + decimal(self.amount, self.currency.places)
        singular, plural = self.currency.minor
        name = singular if self.in_minor.is_singular else plural
        if self.currency.code != "USD" and name.startswith("cent"):
            name = self.currency.name.replace("dollar", name)  # Canadian cents
        return f"{self.in_minor} {name}"

    @property
    def brief(self) -> str:
        """$50 rather than $50.00, as sizes are written."""
        if self.amount.denominator == 1:
            return self.currency.prefix + decimal(self.amount)
        return str(self)


@dataclass(frozen=True)
class Amount:
    """A size that is so many of a unit: 1,000 barrels; 125,000 euros; 12 MWh for each weekday of the month."""

    figure: Figure
    unit: Unit
    period: str = ""
    """Set where the quantity depends on the length of the month."""

    def __str__(self) -> str:
        return f"{self.figure} {self.unit.name_for(self.figure.value)} {self.period}".rstrip()


@dataclass(frozen=True)
class Notional:
    """A size that makes one point of price worth a sum: an index multiplier, a face value or a deposit."""

    point_value: Money
    text: str = field(compare=False)
    principal: Fraction | None = field(default=None, compare=False)
    """The sum that the size names."""

    def __str__(self) -> str:
        return self.text


@dataclass(frozen=True)
class Price:
    """A tick that is a sum for a unit: $0.001 per barrel; 0.01 cents per 100 Indian rupees."""

    money: Money
    unit: Unit
    per: Fraction = Fraction(1)

    def __str__(self) -> str:
        if self.per == 1:
            return f"{self.money} per {self.unit.singular}"
        return f"{self.money} per {decimal(self.per)} {self.unit.plural}"

    @property
    def figure(self) -> Figure:
        """The step in the price as it is quoted."""
        return self.money.in_minor or Figure(self.money.amount, self.money.currency.places)


@dataclass(frozen=True)
class Points:
    """A tick that is a part of a point: 0.25 index points; 1/2 of 1/32 point; 1 basis point."""

    points: Fraction
    figure: Figure = field(compare=False)
    """The number as it was typed: 1 for "1 basis point", whose `points` are 1/100."""
    name: str = field(compare=False)

    def __str__(self) -> str:
        if self.name.endswith("point") and not self.figure.is_singular:
            return f"{self.figure} {self.name}s"
        return f"{self.figure} {self.name}"


@dataclass(frozen=True)
class Conversion:
    """How a contract relates two units that have no fixed ratio: 1 metric ton = 6.35 barrels."""

    left: Amount
    right: Amount

    def __str__(self) -> str:
        return f"{self.left} = {self.right}"


@dataclass(frozen=True)
class Rounded:
    """A tick value that the contract says is rounded, to `places` decimals."""

    money: Money
    places: int

    def __str__(self) -> str:
        if self.money.in_minor:
            return f"{self.money} (rounded)"
        # $16 to the nearest dollar is not $16.00.
        return f"{self.money.currency.prefix}{decimal(self.money.amount, self.places)} (rounded)"

    def fits(self, exact: Money) -> bool:
        """Tells whether an exact sum rounds to this one. A half may have been rounded either way."""
        places = max(self.places, places_needed(self.money.amount) or 0)
        half_of_last_place = Fraction(1, 2 * 10**places)
        return exact.currency == self.money.currency and abs(exact.amount - self.money.amount) <= half_of_last_place


@dataclass(frozen=True)
class Varies:
    """The tick value of a contract that has no fixed one."""

    text: str = "varies"

    def __str__(self) -> str:
        return self.text


Size = Amount | Notional
Tick = Price | Points
TickValue = Money | Rounded | Varies


def money_in(value: object) -> Money | None:
    """Gives the sum of money that a term's value is or holds, if any."""
    match value:
        case Money():
            return value
        case Price() | Rounded():
            return value.money
        case Notional():
            return value.point_value
    return None
