"""Writes the terms in force as the fields of FIX SecurityDefinition messages."""

from enum import IntEnum
from fractions import Fraction

from filingkit.contracts.contract import Contract
from filingkit.contracts.kinds import delivery_letter
from filingkit.contracts.quantities.currencies import CURRENCIES
from filingkit.contracts.quantities.units import Unit, parse_unit
from filingkit.contracts.quantities.values import Amount, Money, Notional, Points, Price, Rounded
from filingkit.contracts.registry import registry
from filingkit.language.decimals import decimal, places_needed
from filingkit.workspace.terms import Terms
from filingkit.workspace.workspace import Edition


class Tag(IntEnum):
    MSG_TYPE = 35
    SYMBOL = 55
    SECURITY_EXCHANGE = 207
    CURRENCY = 15
    CONTRACT_MULTIPLIER = 231
    MIN_PRICE_INCREMENT = 969
    MIN_PRICE_INCREMENT_AMOUNT = 1146
    UNIT_OF_MEASURE = 996
    UNIT_OF_MEASURE_QTY = 1147
    SETTL_METHOD = 1193
    CFI_CODE = 461


Fields = dict[Tag, object]

_SECURITY_DEFINITION = "d"
_UNIT_CODES = {
    "barrel": "Bbl", "bushel": "Bu", "pound": "lbs", "gallon": "Gal", "MMBtu": "MMBtu", "MWh": "MWh", "kWh": "kWh",
    "troy ounce": "oz_tr", "metric ton": "t", "short ton": "tn", "hundredweight": "cwt", "kilogram": "kg", "gram": "g",
    "therm": "thm", "board foot": "BDFT", "liter": "L", "gigajoule": "GJ", "allowance": "Alw",
}  # fmt: skip


def as_fix(contracts: list[Terms], edition: Edition) -> bytes:
    """Returns a line of fields for each contract. A field that its terms do not give is left out."""
    lines = []
    for terms in contracts:
        contract = terms.contract
        market = edition.workspace.settings.exchanges[contract.exchange].mic or contract.exchange
        texts = {tag: _text(value) for tag, value in _fields(contract, market).items()}
        lines.append("".join(f"{tag.value}={text}\x01" for tag, text in texts.items() if text) + "\n")
    return "".join(lines).encode()


def _text(value: object) -> str:
    """Empty for no value, and for a fraction whose decimals never end."""
    if value is None:
        return ""
    if not isinstance(value, Fraction):
        return str(value)
    if places_needed(value) is None:
        return ""
    return decimal(value).replace(",", "")


def _fields(contract: Contract, market: str) -> Fields:
    classify = registry().kind_of(contract).cfi_code
    return {
        Tag.MSG_TYPE: _SECURITY_DEFINITION,
        Tag.SYMBOL: contract.symbol,
        Tag.SECURITY_EXCHANGE: market,
        Tag.CURRENCY: contract.price_currency,
        **_tick_fields(contract),
        **_size_fields(contract),
        Tag.SETTL_METHOD: delivery_letter(contract),
        Tag.CFI_CODE: classify(contract) if classify else None,
    }


def _tick_fields(contract: Contract) -> Fields:
    """Prices are in the contract's currency and never in cents, so that multiplier × increment = amount."""
    step = None
    if isinstance(contract.tick, Price):
        step = contract.tick.money.amount
    elif isinstance(contract.tick, Points):
        step = contract.tick.points

    worth = contract.worth("tick")
    if isinstance(worth, Rounded):
        worth = worth.money
    if not isinstance(worth, Money):
        return {Tag.MIN_PRICE_INCREMENT: step}
    exact = contract.computed_worth("tick")
    return {
        Tag.CONTRACT_MULTIPLIER: exact.amount / step if isinstance(exact, Money) and step else None,
        Tag.MIN_PRICE_INCREMENT: step,
        Tag.MIN_PRICE_INCREMENT_AMOUNT: worth.amount,
    }


def _size_fields(contract: Contract) -> Fields:
    size = contract.size
    if isinstance(size, Amount):
        return {Tag.UNIT_OF_MEASURE: _unit_code(size.unit), Tag.UNIT_OF_MEASURE_QTY: size.figure.value}
    if not isinstance(size, Notional):
        return {}
    is_a_sum_per_point = str(size).startswith(f"{size.point_value.brief} ")
    if is_a_sum_per_point:
        return {Tag.UNIT_OF_MEASURE: "IPNT", Tag.UNIT_OF_MEASURE_QTY: size.point_value.amount}
    return {Tag.UNIT_OF_MEASURE: "Ccy", Tag.UNIT_OF_MEASURE_QTY: size.principal}


def _unit_code(unit: Unit) -> str:
    if unit.dimension in CURRENCIES:
        return "Ccy"
    codes = {parse_unit(name): code for name, code in _UNIT_CODES.items()}
    return codes.get(unit, unit.singular)
