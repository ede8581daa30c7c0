"""Sizes, ticks and money. Each prints as a rulebook says it, and equals any other way of writing the same thing."""

from dataclasses import dataclass, field
from fractions import Fraction

from filingkit.contracts.quantities.currencies import Currency
from filingkit.contracts.quantities.figures import Figure
from filingkit.contracts.quantities.units import Unit
from filingkit.language.decimals import decimal, places_needed


@dataclass(frozen=True)
class Money:
    amount: Fraction
    currency: Currency
    in_minor: Figure | None = field(default=None, compare=False)
    """The number of cents or pence, if it was typed so."""

    def __str__(self) -> str:
        if self.in_minor and self.currency.minor:
            one = self.in_minor.value == 1 or (self.in_minor.fraction != "" and self.in_minor.value < 1)
            name = self.currency.minor[0 if one else 1]
            if self.currency.code != "USD" and name.startswith("cent"):
                name = self.currency.name.replace("dollar", name)
            return f"{self.in_minor} {name}"
        return self.currency.prefix + decimal(self.amount, self.currency.places)

    @property
    def brief(self) -> str:
        """$50 rather than $50.00, as sizes are written."""
        return self.currency.prefix + decimal(self.amount) if self.amount.denominator == 1 else str(self)


@dataclass(frozen=True)
class Amount:
    """1,000 barrels; 125,000 euros; 12 MWh for each weekday of the month."""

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
    """$0.001 per barrel; 0.01 cents per 100 Indian rupees."""

    money: Money
    unit: Unit
    per: Fraction = Fraction(1)

    def __str__(self) -> str:
        count = "" if self.per == 1 else f"{decimal(self.per)} "
        return f"{self.money} per {count}{self.unit.name_for(self.per)}"

    @property
    def figure(self) -> Figure:
        """The step in the price as it is quoted."""
        return self.money.in_minor or Figure(self.money.amount, self.money.currency.places)


@dataclass(frozen=True)
class Points:
    """0.25 index points; 1/2 of 1/32 point; 1 basis point."""

    points: Fraction
    figure: Figure = field(compare=False)
    name: str = field(compare=False)

    def __str__(self) -> str:
        one = self.figure.value == 1 or (self.figure.fraction != "" and self.figure.value < 1)
        return f"{self.figure} {self.name}{'s' if self.name.endswith('point') and not one else ''}"


@dataclass(frozen=True)
class Conversion:
    """1 metric ton = 6.35 barrels."""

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
        """$16 to the nearest dollar is not $16.00."""
        figures = self.money.currency.prefix + decimal(self.money.amount, self.places)
        return f"{self.money if self.money.in_minor else figures} (rounded)"

    def fits(self, exact: Money) -> bool:
        places = max(self.places, places_needed(self.money.amount) or 0)
        close = abs(exact.amount - self.money.amount) <= Fraction(1, 2 * 10**places)
        return close and exact.currency == self.money.currency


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
    match value:
        case Price() | Rounded():
            return value.money
        case Notional():
            return value.point_value
    return value if isinstance(value, Money) else None
