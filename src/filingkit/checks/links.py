"""Whatever a contract names must exist."""

from filingkit.checks.contract_context import ContractCheckContext
from filingkit.contracts.contract import Contract
from filingkit.language.spelling import did_you_mean
from filingkit.workspace.timetable import DATED_TERMS, dated_term, qualified
from filingkit.workspace.workspace import Workspace


def named_contracts(contract: Contract) -> list[tuple[str, str]]:
    """Each with the term that names it."""
    named = [("legs", leg.name) for leg in contract.legs or () if leg.side]
    if contract.option and contract.option.underlying:
        named.append(("option.underlying", contract.option.underlying))
    for path in DATED_TERMS if contract.delivery else DATED_TERMS[:2]:
        if rule := dated_term(contract, path):
            named += [(".".join(path), symbol) for symbol in sorted(rule.symbols)]
    return named


def other_contracts(at: ContractCheckContext) -> None:
    """Legs and underlyings exist, and trade whenever this contract does."""
    catalogue, definition = at.workspace.catalogue, at.terms.definition
    for key, symbol in named_contracts(at.contract):
        other = catalogue.definitions.get(qualified(symbol, definition.exchange))
        if other is None and not catalogue.damaged:
            hint = did_you_mean(symbol, [*catalogue.symbols(definition.exchange), *catalogue.definitions])
            at.error("unknown-name", f'{key}: there is no contract "{symbol}"{hint}', key)
        elif other is definition:
            at.error("bad-value", f"{key}: a contract cannot rest on itself", key)


def reference_prices(at: ContractCheckContext) -> None:
    catalogue, contract = at.workspace.catalogue, at.contract
    legs = contract.legs or ()
    if len({leg.side is None for leg in legs}) > 1:
        at.error("bad-value", 'legs: either all are prices, or all are contracts written like "long 4 G"', "legs")
    for leg in legs:
        if not leg.side and (contract.exchange, leg.name) not in catalogue.prices and not catalogue.damaged:
            names = [name for exchange, name in catalogue.prices if exchange == contract.exchange]
            hint = (
                did_you_mean(leg.name, names) or '; define it under "prices:", or write a contract as "long 1 SYMBOL"'
            )
            at.error("unknown-name", f'legs: there is no price "{leg.name}"{hint}', "legs")
    priced = legs and not legs[0].side and not contract.final_settlement
    if priced and not contract.averaging and "averaging" not in at.terms.unreadable:
        message = 'its legs need "averaging": month, balance of month or last trading day'
        at.error("missing-key", message, "legs")


def named_keys(at: ContractCheckContext) -> None:
    """A note on a mistyped term would never be printed, and a mistyped level would get a row of its own."""
    contract, exchange = at.contract, at.exchange
    terms = [*Contract.model_fields, *(f"levels.{key}" for key in contract.levels)]
    choices = {
        "notes": terms,
        "levels": [*exchange.level_names] * bool(exchange.levels),
        "codes": exchange.code_systems,
    }
    for group, known in choices.items():
        for key in getattr(contract, group) if known else ():
            if key not in known and not key.startswith("levels."):
                where = (
                    "" if group == "notes" else f"; name it for the exchange in {at.workspace.house.node.place.file}"
                )
                hint = did_you_mean(key, known) or where
                at.error("unknown-key", f'unknown key "{key}" under {group}{hint}', f"{group}.{key}")


def market_identifiers(workspace: Workspace) -> None:
    for code, exchange in workspace.settings.exchanges.items():
        if exchange.mic:
            from iso10383 import MIC

            known = {each.value.mic for each in MIC}
            if exchange.mic not in known:
                hint = did_you_mean(exchange.mic, known) or "; waive this if it is new"
                message = f'"{exchange.mic}" is not in ISO 10383{hint}'
                workspace.log.warning("mic", message, workspace.house.node.at("exchanges", code, "mic").place)
