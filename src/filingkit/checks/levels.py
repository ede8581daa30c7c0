"""A contract's ticks, levels, limits and times must agree with one another."""

from collections.abc import Iterator
from fractions import Fraction

from filingkit.checks.contract_context import ContractCheckContext
from filingkit.contracts.contract import TICKS, Contract
from filingkit.contracts.quantities.arithmetic import convert, quoted_step
from filingkit.contracts.quantities.figures import Figure
from filingkit.contracts.quantities.values import Amount, Money, Points, Price, money_in
from filingkit.contracts.schedule.times import Hours
from filingkit.language.decimals import decimal

_SPOT_SHARE = Fraction(1, 4)


def in_ticks(value: object, contract: Contract) -> Fraction | None:
    """A move in price, as a number of ticks. A bare number is in the unit that the tick is quoted in."""
    tick = contract.tick
    if isinstance(value, Figure) and isinstance(tick, Price | Points):
        return value.value / quoted_step(tick)
    if isinstance(value, Points) and isinstance(tick, Points):
        return value.points / tick.points
    if isinstance(tick, Price) and isinstance(value, Money | Price):
        price = value if isinstance(value, Price) else Price(value, tick.unit, tick.per)
        units = convert(Amount(Figure(tick.per), tick.unit), price.unit, contract.conversion)
        if units and price.money.currency == tick.money.currency:
            return price.money.amount * units.figure.value / price.per / tick.money.amount
    return None


def price_levels(contract: Contract) -> Iterator[tuple[str, object]]:
    yield from ((f"levels.{key}", value) for key, value in contract.levels.items())
    yield "daily_price_limit", contract.daily_price_limit
    for key in ("strike_interval", "user_strike_interval"):
        yield f"option.{key}", getattr(contract.option, key, None)


def currencies_and_units(at: ContractCheckContext) -> None:
    contract = at.contract
    ticked = isinstance(contract.tick, Price | Points)
    priced = [(key, getattr(contract, key)) for key in ("size", "quotation", *TICKS)] + list(price_levels(contract))
    for key, value in priced:
        if (money := money_in(value)) and contract.price_currency not in (None, money.currency):
            message = f"{key} is {value}, in {money.currency}, but the contract is priced in {contract.price_currency}"
            at.error("currency", message, key, "currency", "tick")
        elif (
            isinstance(value, Price | Points | Money) and key not in TICKS and ticked and not in_ticks(value, contract)
        ):
            at.error("unit", f"{key} is {value}, which cannot be measured in ticks of {contract.tick}", key, "tick")


def ticks_divide_the_tick(at: ContractCheckContext) -> None:
    for key in TICKS[1:]:
        other = getattr(at.contract, key)
        share = in_ticks(other, at.contract)
        if share and (1 / share).denominator != 1:
            message = f"{key} is {other}, which does not divide the tick of {at.contract.tick}"
            (at.warning if share.denominator == 1 else at.error)("tick-multiple", message, key, "tick")


def levels_are_whole_ticks(at: ContractCheckContext) -> None:
    contract = at.contract
    ticks = [(share, tick) for key in TICKS if (share := in_ticks(tick := getattr(contract, key), contract))]
    if not ticks:
        return
    smallest, name = min(ticks, key=lambda each: each[0])
    for key, value in [*price_levels(contract), ("sample_price", contract.sample_price)]:
        if (count := in_ticks(value, contract)) and (count / smallest).denominator != 1:
            message = f"{key} is {value}, which is {decimal(count / smallest)} ticks of {name}; make it a whole number"
            at.error("level-multiple", message, key, "tick")


def limits_are_in_order(at: ContractCheckContext) -> None:
    for lower, higher in (
        ("accountability_level", "single_month_limit"),
        ("accountability_level", "position_limit"),
        ("single_month_limit", "position_limit"),
        ("spot_month_limit", "position_limit"),
    ):
        low, high = getattr(at.contract, lower), getattr(at.contract, higher)
        if isinstance(low, int) and isinstance(high, int) and low > high:
            at.error(
                "limit-order", f"{lower} ({low}) is above {higher} ({high}), so it can never be reached", lower, higher
            )


def spot_limit_fits_supply(at: ContractCheckContext) -> None:
    limit, supply = at.contract.spot_month_limit, at.contract.deliverable_supply
    if isinstance(limit, int) and supply and limit > supply * _SPOT_SHARE:
        message = (
            f"spot_month_limit ({limit}) is above 25% of deliverable_supply ({supply}), which is "
            f"{decimal(supply * _SPOT_SHARE)}; lower it, or waive this with the justification that 150.5 asks for"
        )
        at.error("spot-limit", message, "spot_month_limit", "deliverable_supply")


def cancellation_range_is_within_reasonability(at: ContractCheckContext) -> None:
    levels = [at.contract.levels.get(key) for key in ("ncr", "rl")]
    ncr, rl = (in_ticks(each, at.contract) for each in levels)
    if isinstance(levels[0], Figure) and isinstance(levels[1], Figure):
        ncr, rl = levels[0].value, levels[1].value
    if ncr and rl and ncr > rl:
        message = f"the no-cancellation range ({levels[0]}) is above the reasonability limit ({levels[1]})"
        at.error("range-order", message, "levels.ncr", "levels.rl")


def times_are_within_hours(at: ContractCheckContext) -> None:
    contract, hours = at.contract, at.contract.hours
    times = [("settlement_window", contract.settlement_window)]
    if contract.last_trading_day:
        times += [("last_trading_day", each.time) for each in contract.last_trading_day.versions]
    for key, moment in times:
        if isinstance(hours, Hours) and isinstance(moment, Hours) and not hours.covers(moment):
            at.error("outside-hours", f"{key} is at {moment}, outside the trading hours of {hours}", key, "hours")
