"""A contract's ticks, levels, limits and times must agree with one another."""

from collections.abc import Iterator
from fractions import Fraction

from filingkit.checks.contracts.context import ContractCheckContext
from filingkit.contracts.contract import Contract
from filingkit.contracts.quantities.arithmetic import convert, quoted_step
from filingkit.contracts.quantities.figures import Figure
from filingkit.contracts.quantities.values import Amount, Money, Points, Price, money_in
from filingkit.contracts.schedule.times import Hours
from filingkit.findings import Finding
from filingkit.language.decimals import decimal

_SPOT_SHARE = Fraction(1, 4)  # 17 CFR 150.5(b)
_LOWER_AND_HIGHER_LIMITS = (
    ("accountability_level", "single_month_limit"),
    ("accountability_level", "position_limit"),
    ("single_month_limit", "position_limit"),
    ("spot_month_limit", "position_limit"),
)


def in_ticks(value: object, contract: Contract) -> Fraction | None:
    """Returns a move in price as a number of ticks. A bare number is in the unit that the tick is quoted in."""
    tick = contract.tick
    if isinstance(value, Figure) and isinstance(tick, Price | Points):
        return value.value / quoted_step(tick)
    if isinstance(value, Points) and isinstance(tick, Points):
        return value.points / tick.points
    if not isinstance(value, Money | Price) or not isinstance(tick, Price):
        return None
    price = value if isinstance(value, Price) else Price(value, tick.unit, tick.per)
    units_per_tick = convert(Amount(Figure(tick.per), tick.unit), price.unit, contract.conversion)
    if not units_per_tick or price.money.currency != tick.money.currency:
        return None
    return price.money.amount * units_per_tick.figure.value / price.per / tick.money.amount


def price_moves(at: ContractCheckContext) -> dict[str, object]:
    """Returns the stated terms that are moves in price, such as levels and strike intervals, by key."""
    moves: dict[str, object] = {}
    for term in at.registry.price_moves:
        value = at.contract.stated(term.path)
        if isinstance(value, dict):
            moves |= {f"{term.key}.{key}": level for key, level in value.items()}
        elif value is not None:
            moves[term.key] = value
    return moves


def currencies_and_units(at: ContractCheckContext) -> Iterator[Finding]:
    """Every price is in the contract's currency, and can be measured in its ticks."""
    contract = at.contract
    currency = contract.price_currency
    ticks = at.registry.ticks
    priced = {key: getattr(contract, key) for key in ("size", "quotation", *ticks)} | price_moves(at)
    for key, value in priced.items():
        money = money_in(value)
        if money and currency and money.currency != currency:
            message = f"{key} is {value}, in {money.currency}, but the contract is priced in {currency}"
            yield at.error("currency", message, key, "currency", "tick")
            continue
        # A tick in the wrong unit is reported when its value is computed.
        is_measured = key not in ticks and isinstance(value, Price | Points | Money)
        if is_measured and isinstance(contract.tick, Price | Points) and not in_ticks(value, contract):
            message = f"{key} is {value}, which cannot be measured in ticks of {contract.tick}"
            yield at.error("unit", message, key, "tick")


def ticks_divide_the_tick(at: ContractCheckContext) -> Iterator[Finding]:
    """The tick is a whole number of each of the contract's other ticks."""
    for key in at.registry.ticks[1:]:
        other = getattr(at.contract, key)
        share = in_ticks(other, at.contract)
        if not share or share.numerator == 1:
            continue
        message = f"{key} is {other}, which does not divide the tick of {at.contract.tick}"
        if share.denominator == 1:  # Coarser than the tick is odd, but its prices can still be traded.
            yield at.warning("tick-multiple", message, key, "tick")
        else:
            yield at.error("tick-multiple", message, key, "tick")


def levels_are_whole_ticks(at: ContractCheckContext) -> Iterator[Finding]:
    """Each move in price, and the sample price, is a whole number of the contract's finest tick."""
    contract = at.contract
    shares = {}
    for key in at.registry.ticks:
        if share := in_ticks(getattr(contract, key), contract):
            shares[key] = share
    if not shares:
        return
    finest = min(shares, key=lambda key: shares[key])
    for key, value in (price_moves(at) | {"sample_price": contract.sample_price}).items():
        ticks = in_ticks(value, contract)
        if not ticks:
            continue
        count = ticks / shares[finest]
        if count.denominator != 1:
            message = (
                f"{key} is {value}, which is {decimal(count)} ticks of {getattr(contract, finest)}; "
                "make it a whole number"
            )
            yield at.error("level-multiple", message, key, "tick")


def limits_are_in_order(at: ContractCheckContext) -> Iterator[Finding]:
    """No limit or level is above one that would be reached first."""
    for lower_key, higher_key in _LOWER_AND_HIGHER_LIMITS:
        lower = getattr(at.contract, lower_key)
        higher = getattr(at.contract, higher_key)
        if isinstance(lower, int) and isinstance(higher, int) and lower > higher:
            message = f"{lower_key} ({lower}) is above {higher_key} ({higher}), so it can never be reached"
            yield at.error("limit-order", message, lower_key, higher_key)


def spot_limit_fits_supply(at: ContractCheckContext) -> Iterator[Finding]:
    """The spot-month limit is at most a quarter of the deliverable supply."""
    limit = at.contract.spot_month_limit
    supply = at.contract.deliverable_supply
    if isinstance(limit, int) and supply and limit > supply * _SPOT_SHARE:
        message = (
            f"spot_month_limit ({limit}) is above 25% of deliverable_supply ({supply}), which is "
            f"{decimal(supply * _SPOT_SHARE)}; lower it, or waive this with the justification that 150.5 asks for"
        )
        yield at.error("spot-limit", message, "spot_month_limit", "deliverable_supply")


def cancellation_range_is_within_reasonability(at: ContractCheckContext) -> Iterator[Finding]:
    """The no-cancellation range is no wider than the reasonability limit."""
    ncr = at.contract.levels.get("ncr")
    rl = at.contract.levels.get("rl")
    if isinstance(ncr, Figure) and isinstance(rl, Figure):
        inner, outer = ncr.value, rl.value
    else:
        inner, outer = in_ticks(ncr, at.contract) or Fraction(), in_ticks(rl, at.contract) or Fraction()
    if inner and outer and inner > outer:
        message = f"the no-cancellation range ({ncr}) is above the reasonability limit ({rl})"
        yield at.error("range-order", message, "levels.ncr", "levels.rl")


def times_are_within_hours(at: ContractCheckContext) -> Iterator[Finding]:
    """The settlement window, and the time at which trading ends, fall within the trading hours."""
    contract = at.contract
    hours = contract.hours
    if not isinstance(hours, Hours):
        return
    times = [("settlement_window", contract.settlement_window)]
    if contract.last_trading_day:
        times += [("last_trading_day", version.time) for version in contract.last_trading_day.versions]
    for key, moment in times:
        if isinstance(moment, Hours) and not hours.covers(moment):
            message = f"{key} is at {moment}, outside the trading hours of {hours}"
            yield at.error("outside-hours", message, key, "hours")
