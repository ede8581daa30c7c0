"""A contract's terms."""

from collections.abc import Iterator
from typing import Annotated, Any

from pydantic import Field

from filingkit.contracts import fields as f
from filingkit.contracts.legs import Legs
from filingkit.contracts.quantities.arithmetic import value_of_tick
from filingkit.contracts.quantities.currencies import Currency
from filingkit.contracts.quantities.values import Amount, Notional, Points, Price, TickValue

TICKS = ("tick", "spread_tick", "block_tick", "settlement_tick")
TermPath = tuple[str, ...]


def term(title: str, description: str) -> Any:
    return Field(default=None, title=title, description=description)


def named(title: str, description: str) -> Any:
    return Field(default={}, title=title, description=description)


class Option(f.Record):
    underlying: f.Line | None = term("Underlying", "The symbol of the future that it is written on or hedged with.")
    style: Annotated[str, f.one_of("European", "American", "Asian")] | None = term("Option style", "European")
    automatic_exercise: f.YesNo | None = term("Automatic exercise", "Whether it is exercised when in the money.")
    exercise_ticks: f.Whole | None = term("Exercise threshold in ticks", "How far in the money it must be: 1")
    manual_override: f.YesNo | None = term("Manual override", "Whether a holder may override automatic exercise.")
    reference_price: f.Passage | None = term("Reference price", "What the strike price is compared with.")
    strikes_each_side: f.Whole | None = term("Strikes each side", "The least number listed above and below the money.")
    strike_interval: f.TickTerm | None = term("Strike interval", "$0.05 per barrel")
    user_strike_interval: f.TickTerm | None = term("User-defined strike interval", "$0.01 per barrel")


class Delivery(f.Record):
    grade: f.Passage | None = term("Deliverable grade", "What may be delivered.")
    location: f.Passage | None = term("Delivery location", "Where.")
    method: f.Passage | None = term("Delivery method", "How: by warehouse receipt, in tank, by book entry.")
    first_notice_day: f.DayTerm | None = term("First notice day", "A rule for a day.")
    last_notice_day: f.DayTerm | None = term("Last notice day", "A rule for a day.")
    first_delivery_day: f.DayTerm | None = term("First delivery day", "A rule for a day.")
    last_delivery_day: f.DayTerm | None = term("Last delivery day", "A rule for a day.")


class Contract(f.Record):
    exchange: f.Code = Field(title="Exchange", description="Its code in filingkit.yaml.")
    symbol: f.Code = Field(title="Symbol", description="Unique within the exchange.")
    name: f.Line = Field(title="Name", description="The full name, as every document prints it.")
    family: f.Line | None = term("Family", "Names the contracts that templates and amendments treat together.")
    rule: f.Line | None = term("Rule", "The number of its rule or chapter.")
    description: f.Passage | None = term("Description", "What it is, in a sentence or two.")

    currency: f.CurrencyTerm | None = term("Currency", 'USD. Decides what "$" and "cents" mean in its other terms.')
    size: f.SizeTerm | None = term("Contract size", "1,000 barrels; $50 x index; $100,000 face value")
    conversion: f.ConversionTerm | None = term("Conversion", "1 metric ton = 6.35 barrels")
    quotation: f.TickTerm | None = term("Trading quotation", "The step to which prices are shown: $0.01 per barrel")
    tick: f.TickTerm | None = term("Tick", "$0.001 per barrel; 0.25 index points; 1/2 of 1/32 point")
    tick_value: f.TickValueTerm | None = term("Tick value", "Computed if left out. $12.50; $15.63 (rounded); varies")
    spread_tick: f.TickTerm | None = term("Spread tick", "The tick for calendar spreads.")
    spread_tick_value: f.TickValueTerm | None = term("Spread tick value", "Computed if left out.")
    block_tick: f.TickTerm | None = term("Block tick", "The tick for block trades.")
    block_tick_value: f.TickValueTerm | None = term("Block tick value", "Computed if left out.")
    settlement_tick: f.TickTerm | None = term("Settlement tick", "The step of settlement prices, if not the tick.")
    settlement_tick_value: f.TickValueTerm | None = term("Settlement tick value", "Computed if left out.")
    sample_price: f.Number | None = term("Sample price", "A likely price, which an advisory shows in each format.")

    months: f.ListingTerm | None = term("Contract months", "12 consecutive months")
    first_month: f.ContractMonth | None = term("First contract month", "If not the nearest when it is listed: 2026-04")
    hours: f.HoursTerm | None = term("Trading hours", "18:00-17:00 America/New_York")
    calendar: f.CalendarTerm | None = term("Business days", "NYSE; GB-ENG; NYSE and GB-ENG. Default: the exchange's.")
    last_trading_day: f.DayTerm | None = term("Last trading day", "third Friday of the contract month")
    settlement_window: f.HoursTerm | None = term("Daily settlement window", "15:59-16:00 America/New_York")

    settlement: Annotated[str, f.one_of("cash", "physical")] | None = term("Settlement", "cash or physical")
    daily_settlement: f.Passage | None = term("Daily settlement", "How the daily price is set.")
    final_settlement: f.Passage | None = term("Final settlement", "In words. Left out, it is written from the legs.")
    final_payment: f.DayTerm | None = term("Final payment", "2 business days after the last trading day")
    legs: Legs | None = term("Legs", "Reference prices, first minus second; or contracts: long 4 G")
    averaging: Annotated[str, f.one_of("month", "balance of month", "last trading day")] | None = term(
        "Pricing period", "Over which days the legs are priced: month, balance of month or last trading day."
    )
    non_common_pricing: f.YesNo | None = term("Non-common pricing", "Each leg is averaged over its own business days.")
    option: Option | None = term("Option", "Makes it an option.")
    delivery: Delivery | None = term("Delivery", "The terms of physical delivery.")

    position_limit: f.Limit | None = term("Position limit", "In all months combined: 6,000; none")
    single_month_limit: f.Limit | None = term("Single-month limit", "In any one month.")
    spot_month_limit: f.Limit | None = term("Spot-month limit", "In the spot month.")
    accountability_level: f.Limit | None = term("Accountability level", "In any one month.")
    reportable_level: f.Limit | None = term("Reportable level", "25")
    deliverable_supply: f.Whole | None = term("Deliverable supply", "The estimate, in contracts.")
    limit_group: f.Line | None = term("Limit group", "One of the exchange's limit_groups, whose limits it takes.")
    positions: Annotated[str, f.one_of("combined", "separate")] | None = term(
        "Positions", "Whether positions in its limit group are combined or separate."
    )
    referenced_contract: f.YesNo | None = term("Referenced contract", "Whether it is one under 17 CFR 150.1.")
    enumerated_agricultural: f.YesNo | None = term(
        "Enumerated agricultural commodity", "Whether section 1a(9) of the Act lists its commodity."
    )
    daily_price_limit: f.Level | None = term("Daily price limit", "40 cents per bushel; none")
    block_minimum: f.Limit | None = term("Block minimum", "25")
    venues: f.Lines | None = term("Trading venues", "Where it trades or is submitted for clearing.")

    levels: dict[str, f.Level] = named("Level", "Named price levels: ncr, rl, or any that the exchange names.")
    fees: dict[str, f.Sum] = named("Fee", "Per side, by kind of trade.")
    codes: dict[str, f.Line] = named("Code", "Its code on each system, where that is not the symbol.")
    rows: dict[str, f.Passage] = named("", "House rows of the specification: a label and its text.")
    notes: dict[str, f.Passage] = named("Note on", "Words to print after a term, by the term's key.")
    facts: dict[str, f.Passage] = named("Fact:", "Anything else that a letter or rule needs. Not printed unasked.")

    @property
    def kind(self) -> str:
        return "option" if self.option else "spread" if self.legs and self.legs[0].side else "future"

    @property
    def price_currency(self) -> Currency | None:
        if self.currency:
            return self.currency
        if isinstance(self.tick, Price):
            return self.tick.money.currency
        return self.size.point_value.currency if isinstance(self.size, Notional) else None

    def worth(self, tick_name: str) -> TickValue | None:
        """The value of one of TICKS: as stated, or else computed."""
        stated: TickValue | None = getattr(self, f"{tick_name}_value")
        return stated or self.computed_worth(tick_name)

    def computed_worth(self, tick_name: str) -> TickValue | None:
        tick = getattr(self, tick_name)
        if isinstance(self.size, Amount | Notional) and isinstance(tick, Price | Points):
            return value_of_tick(self.size, tick, self.conversion)
        return None

    def terms(self) -> dict[TermPath, object]:
        """Every term that is stated or computed, in the order of the fields."""
        return dict(self._terms())

    def _terms(self) -> Iterator[tuple[TermPath, object]]:
        for name, value in self:
            if name.endswith("_value"):
                value = self.worth(name.removesuffix("_value"))
            if isinstance(value, f.Record | dict):
                yield from (((name, key), each) for key, each in dict(value).items() if each is not None)
            elif value is not None:
                yield (name,), value


def term_title(path: TermPath) -> str:
    field = Contract.model_fields[path[0]]
    if len(path) == 1:
        return str(field.title)
    if path[0] in ("option", "delivery"):
        return str((Option.model_fields | Delivery.model_fields)[path[1]].title)
    return f"{field.title} {path[1].replace('_', ' ')}".strip()


def term_text(value: object) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    return "; ".join(map(str, value)) if isinstance(value, tuple) else str(value)
