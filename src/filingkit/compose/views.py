"""What templates see of exchanges and contracts. The names in each view's `parts` are public: the manual lists them."""

from collections.abc import Callable, Collection, Iterable
from datetime import date
from fractions import Fraction
from functools import cached_property
from operator import attrgetter, methodcaller
from typing import Any

from filingkit.compose.context import RenderContext
from filingkit.compose.phases import phased
from filingkit.contracts.contract import Contract
from filingkit.contracts.declarations import TermPath
from filingkit.contracts.exchange import Exchange, formatted_price
from filingkit.contracts.legs import Leg
from filingkit.contracts.other_rows import OtherRow, other_rows
from filingkit.contracts.quantities.arithmetic import convert, multiplier, quoted_step
from filingkit.contracts.quantities.figures import Figure
from filingkit.contracts.quantities.units import Unit
from filingkit.contracts.quantities.values import Amount, Notional, Points, Price
from filingkit.contracts.schedule.expiry import Expiry
from filingkit.contracts.schedule.listing import DaysListed, MonthsListed
from filingkit.language.phrases import Prose
from filingkit.templating.undefined import REPORTED, Unstated
from filingkit.templating.values import View
from filingkit.workspace.definitions import ContractSource
from filingkit.workspace.terms import Phase
from filingkit.workspace.timetable import Period, Timetable, qualified


class ExchangeView(View):
    """The exchange whose document is being made."""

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
        if house.damaged:
            return REPORTED
        place = house.node.at("exchanges", self.code).place
        return Unstated(f'{self.code} needs "{name}" in {place.file}', place)


class ContractView(View):
    """A contract: for all its contract months, or for those of one `phase`."""

    parts = frozenset(
        {
            "kind",
            "described_as",
            "instrument_type",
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
            "legs_are_contracts",
            "underlying",
            "first_listed",
            "other_rows",
        }
    )

    def __init__(self, definition: ContractSource, context: RenderContext, phase: Phase | None = None) -> None:
        self.definition = definition
        self.context = context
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
        return self.terms.registry.kind_of(self.latest).name

    @property
    def described_as(self) -> str:
        """Its kind as a sentence names it: "a cash-settled future", "an option"."""
        words = []
        if self.latest.averaging == "balance of month":
            words.append("balance-of-month")
        if self.latest.settlement == "cash":
            words.append("cash-settled")
        words.append(self.terms.registry.kind_of(self.latest).noun)
        article = "an" if words[0][0] in "aeiou" else "a"
        return " ".join([article, *words])

    @property
    def instrument_type(self) -> str:
        return self.terms.registry.kind_of(self.latest).instrument_type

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
        return self._by_phase("currency", attrgetter("price_currency"))

    @property
    def priced_size(self) -> Any:
        """The size in the unit that prices are in, where a conversion lies between them."""
        return self._by_phase("priced_size", _priced_size)

    @property
    def multiplier(self) -> Any:
        """What `price_step` is multiplied by, to give the tick's value."""
        return self._by_phase("multiplier", _multiplier)

    @property
    def price_step(self) -> Any:
        """The tick as a bare number."""
        return self._by_phase("tick", _price_step)

    @property
    def price_unit(self) -> str | None:
        """What a level that is a bare number is counted in, where that needs saying."""
        tick = self.latest.tick
        if isinstance(tick, Points) and tick.name.endswith("point") and tick.name != "basis point":
            return f"{tick.name}s"
        return None

    @property
    def price_formats(self) -> dict[str, str]:
        """The sample price as each of the exchange's systems shows it."""
        price = self.latest.sample_price
        step = _price_step(self.latest)
        if price is None or step is None:
            return {}
        formats = {}
        for system, width in self.context.exchange.price_formats.items():
            if shown := formatted_price(price, Figure(step), width):
                formats[system] = shown
        return formats

    @property
    def combined_with(self) -> list["ContractView"]:
        """The other contracts whose positions count toward the same limit."""
        if self.latest.positions != "combined" or not self.latest.limit_group:
            return []
        groups = limit_groups_of(self.context, self.definition.exchange)
        return [member for member in groups.get(self.latest.limit_group, []) if member != self]

    @property
    def legs(self) -> Any:
        return self._by_phase("legs", self._leg_views)

    @property
    def legs_are_contracts(self) -> bool:
        return self.latest.legs_are_contracts

    @property
    def underlying(self) -> Any:
        option = self.latest.option
        if option and option.underlying:
            return self.other(option.underlying)
        return None

    def first_listed(self, day: date) -> list[Period]:
        """Returns the months open on `day`; none if its rules are prose, or do not say how many."""
        contract = self.latest
        if isinstance(contract.months, MonthsListed):
            says_how_many = all(run.length or run.years for run in contract.months.runs)
        else:
            says_how_many = isinstance(contract.months, DaysListed)
        gives_dates = contract.last_trading_day and contract.last_trading_day.computes
        has_calendar = contract.calendar or self.context.exchange.calendar
        if says_how_many and gives_dates and has_calendar:
            return Timetable(self.context.edition, self.definition).open_on(day)
        return []

    def other_rows(self, section: str) -> list["OtherRowView"]:
        """Returns the terms and notes, in a section of the specification, that the template has no words for."""
        return [OtherRowView(row, self) for row in self._other_rows if row.section == section]

    # What follows is for Python, and no template can reach it.

    @property
    def latest(self) -> Contract:
        """The terms of its latest contract months."""
        return self.phase_terms[-1].contract

    def other(self, symbol: str) -> Any:
        """Returns the contract that this one names. That there is none is a check's to report."""
        definitions = self.context.edition.workspace.catalogue.definitions
        other = definitions.get(qualified(symbol, self.definition.exchange))
        return ContractView(other, self.context) if other else REPORTED

    def stated(self, path: TermPath) -> Any:
        """Returns a term, or a part of one, as it is to be printed."""
        return self._by_phase(path[0], lambda contract: self._with_full_names(contract.stated(path)))

    def field_names(self) -> Collection[str]:
        return self.terms.registry.terms

    def field(self, name: str) -> Any:
        if tick_key := self.terms.registry.tick_valued_by.get(name):
            return self._by_phase(name, methodcaller("worth", tick_key))
        return self.stated((name,))

    def quoted_as(self, name: str) -> tuple[str, str]:
        return self.definition.key, name or "name"

    def unstated(self, name: str) -> Any:
        if name in self.terms.unreadable or self._is_a_reported_tick_value(name):
            return REPORTED
        place = self.definition.place
        return Unstated(f'{self.definition.symbol} has no "{name}"; state it for the contract at {place}', place)

    def _is_a_reported_tick_value(self, name: str) -> bool:
        tick_key = self.terms.registry.tick_valued_by.get(name)
        if tick_key is None:
            return False
        if self.terms.unreadable & {"size", "conversion", tick_key}:
            return True
        # Two quantities with no product have units that do not meet, which the check of ticks reports.
        factors = (self.latest.size, getattr(self.latest, tick_key))
        return not any(factor is None or isinstance(factor, Prose) for factor in factors)

    def _by_phase(self, name: str, read: Callable[[Contract], Any]) -> Any:
        """One value; or, where it differs by contract month, all its versions."""
        versions = []
        for phase in self.phase_terms:
            value = read(phase.contract)
            versions.append((phase.first, self.unstated(name) if value is None else value))
        if len(versions) == 1:
            return versions[0][1]
        return phased(versions)

    def _with_full_names(self, value: object) -> object:
        """A rule for a day names other contracts by symbol, and prints their names."""
        if not isinstance(value, Expiry) or not value.symbols:
            return value
        names = {}
        for symbol in value.symbols:
            if other := self.other(symbol):
                names[symbol] = other.name_and_symbol
        return value.naming(names)

    def _leg_views(self, contract: Contract) -> tuple["LegView", ...] | None:
        if contract.legs is None:
            return None
        return tuple(LegView(leg, contract, self) for leg in contract.legs)

    @cached_property
    def _other_rows(self) -> list[OtherRow]:
        return other_rows(self.latest, self.context.exchange, self.terms.registry)


def _priced_size(contract: Contract) -> Amount | None:
    size, tick = contract.size, contract.tick
    if isinstance(size, Amount) and isinstance(tick, Price) and size.unit != tick.unit:
        return convert(size, tick.unit, contract.conversion)
    return None


def _multiplier(contract: Contract) -> Fraction | None:
    if isinstance(contract.size, Amount | Notional) and isinstance(contract.tick, Price | Points):
        return multiplier(contract.size, contract.tick, contract.conversion)
    return None


def _price_step(contract: Contract) -> Fraction | None:
    if isinstance(contract.tick, Price | Points):
        return quoted_step(contract.tick)
    return None


class OtherRowView(View):
    """A row of a specification that prints under its term's label."""

    parts = ("label", "value", "note")

    def __init__(self, row: OtherRow, contract: ContractView) -> None:
        self._row = row
        self._contract = contract

    @property
    def label(self) -> str:
        return self._row.label

    @property
    def value(self) -> Any:
        return self._contract.stated(self._row.path) if self._row.path else None

    @property
    def note(self) -> Any:
        return self._contract.stated(("notes", self._row.note_key)) if self._row.note_key else None

    def quoted_as(self, name: str) -> tuple[str, str] | None:
        if name == "value" and self._row.path:
            return self._contract.quoted_as(".".join(self._row.path))
        if name == "note":
            return self._contract.quoted_as(f"notes.{self._row.note_key}")
        return None


class LegView(View):
    """A leg of `owner`, which is one phase of the contract that `view` shows."""

    parts = ("contract", "price", "converted", "quantity")

    def __init__(self, leg: Leg, owner: Contract, view: ContractView) -> None:
        self._leg = leg
        self._owner = owner
        self._view = view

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
        """Whether its price or size is in another kind of unit than the contract is priced in."""
        tick = self._owner.tick
        unit = self._unit
        return isinstance(tick, Price) and unit is not None and unit.dimension != tick.unit.dimension

    @property
    def quantity(self) -> Amount | None:
        """All its lots, in the unit that the spread is priced in."""
        tick = self._owner.tick
        lot = self._one_lot
        if not isinstance(tick, Price) or lot is None:
            return None
        all_lots = Amount(Figure(lot.figure.value * self._leg.lots), lot.unit)
        return convert(all_lots, tick.unit, self._owner.conversion)

    @property
    def _one_lot(self) -> Amount | None:
        contract = self.contract
        size = contract.latest.size if contract else None
        return size if isinstance(size, Amount) else None

    @property
    def _unit(self) -> Unit | None:
        if lot := self._one_lot:
            return lot.unit
        price = self.price
        return price.unit.per if price and price.unit else None

    def field_names(self) -> Collection[str]:
        return ("name", "side", "lots", "roll_adjusted")

    def field(self, name: str) -> Any:
        return getattr(self._leg, name)

    def quoted_as(self, name: str) -> tuple[str, str]:
        return self._view.definition.key, f"legs.{name or 'name'}"


def limit_groups_of(context: RenderContext, exchange: str) -> dict[str, list[ContractView]]:
    """Returns an exchange's limit groups as they are defined, each with its contracts in the order they were listed."""
    edition = context.edition
    names = [name for code, name in edition.workspace.catalogue.limit_groups if code == exchange]
    groups: dict[str, list[ContractView]] = {name: [] for name in names}
    members = []
    for source in edition.workspace.changes.in_limit_groups:
        if source.exchange == exchange and edition.is_listed(source):
            members.append(ContractView(source, context))
    for member in by_seniority(members):
        if member.latest.limit_group in groups:
            groups[member.latest.limit_group].append(member)
    return groups


def by_seniority(views: Iterable[ContractView]) -> list[ContractView]:
    """Returns the longest-listed first, so that a newcomer never moves the names and rows that are already there."""

    def when_listed(view: ContractView) -> tuple[object, ...]:
        listing = view.context.edition.listed_by(view.definition)
        return listing.order if listing else ()

    return sorted(views, key=when_listed)
