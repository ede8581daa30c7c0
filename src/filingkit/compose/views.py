"""What templates see of exchanges and contracts. Their parts are public: docs/templates.md lists them."""

from collections.abc import Callable, Collection, Iterable
from datetime import date
from fractions import Fraction
from typing import Any

from filingkit.compose.context import RenderContext
from filingkit.compose.phases import phased
from filingkit.contracts.contract import TICKS, Contract
from filingkit.contracts.exchange import Exchange, formatted_price
from filingkit.contracts.legs import Leg
from filingkit.contracts.quantities.arithmetic import convert, multiplier, quoted_step
from filingkit.contracts.quantities.figures import Figure
from filingkit.contracts.quantities.values import Amount, Notional, Points, Price
from filingkit.contracts.schedule.expiry import Expiry
from filingkit.contracts.schedule.listing import DaysListed, MonthsListed
from filingkit.findings import Place
from filingkit.language.phrases import Prose
from filingkit.templating.undefined import REPORTED, Unstated
from filingkit.templating.values import View
from filingkit.workspace.definitions import ContractSource
from filingkit.workspace.terms import Phase
from filingkit.workspace.timetable import Period, Timetable, qualified


class ExchangeView(View):
    parts = ("code", "levels")

    def __init__(self, context: RenderContext) -> None:
        self.context = context

    def __str__(self) -> str:
        return self.context.exchange.name

    @property
    def code(self) -> str:
        return self.context.code

    @property
    def levels(self) -> dict[str, str]:
        return self.context.exchange.level_names

    def field_names(self) -> Collection[str]:
        return Exchange.model_fields

    def field(self, name: str) -> Any:
        return getattr(self.context.exchange, name)

    def unstated(self, name: str) -> Any:
        house = self.context.edition.workspace.house
        place = house.node.at("exchanges", self.code).place
        return REPORTED if house.damaged else Unstated(f'{self.code} needs "{name}" in {place.file}', place)


class ContractView(View):
    parts = frozenset(
        {
            "kind",
            "name_and_symbol",
            "phases",
            "from_month",
            "currency",
            "priced_size",
            "multiplier",
            "price_step",
            "price_unit",
            "price_formats",
            "combined_with",
            "legs",
            "underlying",
            "first_listed",
        }
    )

    def __init__(self, definition: ContractSource, context: RenderContext, phase: Phase | None = None) -> None:
        self.definition, self.context = definition, context
        self.terms = context.edition.terms(definition)
        self.phase_terms = (phase,) if phase else self.terms.phases

    def __str__(self) -> str:
        return self.latest.name

    def __eq__(self, other: object) -> bool:
        return isinstance(other, ContractView) and other.definition is self.definition

    def __hash__(self) -> int:
        return hash(self.definition)

    @property
    def kind(self) -> str:
        return self.latest.kind

    @property
    def name_and_symbol(self) -> str:
        return f"{self.latest.name} ({self.latest.symbol})"

    @property
    def phases(self) -> list["ContractView"]:
        return [ContractView(self.definition, self.context, phase) for phase in self.phase_terms]

    @property
    def from_month(self) -> Any:
        return self.phase_terms[0].first

    @property
    def currency(self) -> Any:
        return self._each("currency", lambda contract: contract.price_currency)

    @property
    def priced_size(self) -> Any:
        """The size in the unit that prices are in, where a conversion lies between them."""

        def priced(c: Contract) -> Amount | None:
            if isinstance(c.size, Amount) and isinstance(c.tick, Price) and c.size.unit != c.tick.unit:
                return convert(c.size, c.tick.unit, c.conversion)
            return None

        return self._each("priced_size", priced)

    @property
    def multiplier(self) -> Any:
        def value(c: Contract) -> Fraction | None:
            if isinstance(c.size, Amount | Notional) and isinstance(c.tick, Price | Points):
                return multiplier(c.size, c.tick, c.conversion)
            return None

        return self._each("multiplier", value)

    @property
    def price_step(self) -> Any:
        """The tick as a bare number."""
        return self._each("tick", lambda c: quoted_step(c.tick) if isinstance(c.tick, Price | Points) else None)

    @property
    def price_unit(self) -> str | None:
        """What a bare level is counted in."""
        tick = self.latest.tick
        if isinstance(tick, Points):
            return f"{tick.name}s" if tick.name.endswith("point") and tick.name != "basis point" else None
        return None

    @property
    def price_formats(self) -> dict[str, str]:
        c, formats = self.latest, self.context.exchange.price_formats
        if c.sample_price is None or not isinstance(c.tick, Price | Points):
            return {}
        shown = {name: formatted_price(c.sample_price, Figure(quoted_step(c.tick)), w) for name, w in formats.items()}
        return {name: text for name, text in shown.items() if text}

    @property
    def combined_with(self) -> list["ContractView"]:
        if self.latest.positions != "combined" or not self.latest.limit_group:
            return []
        group = limit_groups_of(self.context, self.definition.exchange).get(self.latest.limit_group, [])
        return [each for each in group if each != self]

    @property
    def legs(self) -> Any:
        return self._each("legs", lambda c: c.legs and tuple(LegView(leg, c, self) for leg in c.legs))

    @property
    def underlying(self) -> Any:
        option = self.latest.option
        return self.other(option.underlying) if option and option.underlying else None

    def first_listed(self, day: date) -> list[Period]:
        """The months open on `day`; none if its rules are prose, or do not say how many."""
        c = self.latest
        counted = isinstance(c.months, MonthsListed) and all(run.length or run.years for run in c.months.runs)
        computes = c.last_trading_day and c.last_trading_day.computes
        has_calendar = c.calendar or self.context.exchange.calendar
        if not (counted or isinstance(c.months, DaysListed)) or not computes or not has_calendar:
            return []
        return Timetable(self.context.edition, self.definition).open_on(day)

    @property
    def latest(self) -> Contract:
        return self.phase_terms[-1].contract

    def other(self, symbol: str) -> Any:
        definitions = self.context.edition.workspace.catalogue.definitions
        other = definitions.get(qualified(symbol, self.definition.exchange))
        return ContractView(other, self.context) if other else REPORTED

    def _each(self, name: str, read: Callable[[Contract], Any]) -> Any:
        if len(self.phase_terms) == 1:
            return self.unstated(name) if (value := read(self.phase_terms[0].contract)) is None else value
        values = ((phase.first, read(phase.contract)) for phase in self.phase_terms)
        return phased((first, self.unstated(name) if value is None else value) for first, value in values)

    def field_names(self) -> Collection[str]:
        return Contract.model_fields

    def quoted_as(self, name: str) -> tuple[str, str]:
        return self.definition.key, name or "name"

    def field(self, name: str) -> Any:
        if name.removesuffix("_value") in TICKS and name.endswith("_value"):
            return self._each(name, lambda contract: contract.worth(name.removesuffix("_value")))
        return self._each(name, lambda contract: self._named(getattr(contract, name)))

    def _named(self, value: Any) -> Any:
        if isinstance(value, Expiry) and value.symbols:
            others = {symbol: self.other(symbol) for symbol in value.symbols}
            return value.naming({symbol: each.name_and_symbol for symbol, each in others.items() if each})
        return value

    def unstated(self, name: str) -> Any:
        latest, unreadable = self.latest, self.terms.unreadable
        if name in unreadable:
            return REPORTED
        if (tick := name.removesuffix("_value")) != name and tick in TICKS:
            factors = (latest.size, getattr(latest, tick))
            # The tick check reports units that do not meet.
            if unreadable & {"size", "conversion", tick} or not any(isinstance(x, Prose | None) for x in factors):
                return REPORTED
        place: Place = self.definition.place
        return Unstated(f'{self.definition.symbol} has no "{name}"; state it for the contract at {place}', place)


class LegView(View):
    parts = ("contract", "price", "converted", "quantity")

    def __init__(self, leg: Leg, owner: Contract, view: ContractView) -> None:
        self._leg, self._owner, self._view = leg, owner, view

    def __str__(self) -> str:
        return str(self.contract if self._leg.side else self._leg.name)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, LegView) and other._leg == self._leg

    def __hash__(self) -> int:
        return hash(self._leg)

    @property
    def contract(self) -> Any:
        return self._view.other(self._leg.name) if self._leg.side else None

    @property
    def price(self) -> Any:
        return self._view.context.edition.price(self._owner.exchange, self._leg.name) or REPORTED

    @property
    def converted(self) -> bool:
        """Whether its price or size is in another unit than the contract is priced in."""
        tick, size = self._owner.tick, self.contract.latest.size if self.contract else None
        unit = (
            size.unit if isinstance(size, Amount) else self.price.unit.per if self.price and self.price.unit else None
        )
        return isinstance(tick, Price) and unit is not None and unit.dimension != tick.unit.dimension

    @property
    def quantity(self) -> Amount | None:
        """All its lots, in the unit that the spread is priced in."""
        tick, size = self._owner.tick, self.contract.latest.size if self.contract else None
        if not isinstance(tick, Price) or not isinstance(size, Amount):
            return None
        return convert(Amount(Figure(size.figure.value * self._leg.lots), size.unit), tick.unit, self._owner.conversion)

    def field_names(self) -> Collection[str]:
        return ("name", "side", "lots", "roll_adjusted")

    def quoted_as(self, name: str) -> tuple[str, str]:
        return self._view.definition.key, f"legs.{name or 'name'}"

    def field(self, name: str) -> Any:
        return getattr(self._leg, name)


def limit_groups_of(context: RenderContext, exchange: str) -> dict[str, list[ContractView]]:
    """The groups in the order in which they are defined, each with its contracts in the order they were listed."""
    catalogue = context.edition.workspace.catalogue
    groups: dict[str, list[ContractView]] = {name: [] for code, name in catalogue.limit_groups if code == exchange}
    grouped = context.edition.workspace.changes.in_limit_groups
    views = [ContractView(d, context) for d in grouped if d.exchange == exchange and context.edition.is_listed(d)]
    for view in by_seniority(views):
        groups.get(view.latest.limit_group or "", []).append(view)
    return groups


def by_seniority(views: Iterable[ContractView]) -> list[ContractView]:
    """The longest-listed first, so that a newcomer never moves the names and rows already there."""

    def listed(view: ContractView) -> tuple[object, ...]:
        entry = view.context.edition.listed_by(view.definition)
        return entry.order if entry else ()

    return sorted(views, key=listed)
