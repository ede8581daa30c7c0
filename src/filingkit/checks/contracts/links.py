"""Whatever a contract or an exchange names must exist."""

from collections.abc import Collection, Iterator

from filingkit.checks.contracts.context import ContractCheckContext
from filingkit.findings import Finding
from filingkit.language.spelling import did_you_mean
from filingkit.workspace.timetable import dated_term
from filingkit.workspace.workspace import Workspace


def named_contracts(at: ContractCheckContext) -> list[tuple[str, str]]:
    """Returns the key and the symbol wherever one of a contract's terms names another contract."""
    contract = at.contract
    named = [("legs", leg.name) for leg in contract.legs or () if leg.side]
    if contract.option and contract.option.underlying:
        named.append(("option.underlying", contract.option.underlying))
    for term in at.registry.day_rules:
        if rule := dated_term(contract, term.path):
            named += [(term.key, symbol) for symbol in sorted(rule.symbols)]
    return named


def other_contracts(at: ContractCheckContext) -> Iterator[Finding]:
    """Each contract that is named, as a leg, an underlying or in a rule for a day, exists and is another."""
    for key, symbol in named_contracts(at):
        other = at.other(symbol)
        if other is at.terms.definition:
            yield at.error("bad-value", f"{key}: a contract cannot rest on itself", key)
        elif other is None and not at.workspace.catalogue.damaged:
            catalogue = at.workspace.catalogue
            hint = did_you_mean(symbol, [*catalogue.symbols(at.terms.definition.exchange), *catalogue.definitions])
            yield at.error("unknown-name", f'{key}: there is no contract "{symbol}"{hint}', key)


def reference_prices(at: ContractCheckContext) -> Iterator[Finding]:
    """Legs that are prices are defined, are not mixed with contracts, and have days over which they are priced."""
    contract = at.contract
    if not contract.legs:
        return
    prices = [leg.name for leg in contract.legs if not leg.side]
    if 0 < len(prices) < len(contract.legs):
        yield at.error("bad-value", 'legs: either all are prices, or all are contracts written like "long 4 G"', "legs")
    for name in prices:
        catalogue = at.workspace.catalogue
        if (contract.exchange, name) in catalogue.prices or catalogue.damaged:
            continue
        known = [known_name for exchange, known_name in catalogue.prices if exchange == contract.exchange]
        hint = did_you_mean(name, known) or '; define it under "prices:", or write a contract as "long 1 SYMBOL"'
        yield at.error("unknown-name", f'legs: there is no price "{name}"{hint}', "legs")
    if contract.settles_by_legs and not contract.averaging and "averaging" not in at.terms.unreadable:
        yield at.error("missing-key", 'its legs need "averaging": month, balance of month or last trading day', "legs")


def named_keys(at: ContractCheckContext) -> Iterator[Finding]:
    """A note is on a term that exists; and a level or a code is one that the exchange names, if it names any."""
    contract = at.contract
    for key in contract.notes:
        if key not in at.registry.terms and not key.startswith("levels."):
            known = [*at.registry.terms, *(f"levels.{level}" for level in contract.levels)]
            yield at.error("unknown-key", f'unknown key "{key}" under notes{did_you_mean(key, known)}', f"notes.{key}")
    if contract.levels and at.exchange.levels:
        yield from _named_by_the_exchange(at, "levels", at.exchange.level_names)
    if contract.codes and at.exchange.code_systems:
        yield from _named_by_the_exchange(at, "codes", at.exchange.code_systems)


def _named_by_the_exchange(at: ContractCheckContext, term: str, known: Collection[str]) -> Iterator[Finding]:
    for key in getattr(at.contract, term):
        if key not in known:
            hint = did_you_mean(key, known) or f"; name it for the exchange in {at.workspace.house.node.place.file}"
            yield at.error("unknown-key", f'unknown key "{key}" under {term}{hint}', f"{term}.{key}")


def market_identifiers(workspace: Workspace) -> Iterator[Finding]:
    """Each exchange's market identifier code is in ISO 10383."""
    stated = {code: exchange.mic for code, exchange in workspace.settings.exchanges.items() if exchange.mic}
    if not stated:
        return
    from iso10383 import MIC  # Slow to load, and many workspaces state none.

    known = {market.value.mic for market in MIC}
    for code, mic in stated.items():
        if mic not in known:
            hint = did_you_mean(mic, known) or "; waive this if it is new"
            place = workspace.house.node.at("exchanges", code, "mic").place
            yield Finding("mic", "warning", f'"{mic}" is not in ISO 10383{hint}', *place)
