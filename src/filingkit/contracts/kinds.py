"""The kinds of contract. Each says how it is told from the others, which terms it has and needs, and what it checks."""

from collections.abc import Callable, Iterable
from dataclasses import KW_ONLY, dataclass
from typing import Protocol

from filingkit.contracts.contract import Contract
from filingkit.contracts.quantities.currencies import CURRENCIES
from filingkit.contracts.quantities.values import Amount
from filingkit.findings import Finding


class KindCheckContext(Protocol):
    """What a kind's own check is given. A finding is placed at the line of the terms that `keys` name."""

    @property
    def contract(self) -> Contract: ...

    def error(self, code: str, message: str, *keys: str) -> Finding: ...

    def warning(self, code: str, message: str, *keys: str) -> Finding: ...


@dataclass(frozen=True)
class ContractKind:
    """A kind of contract, such as a future."""

    name: str
    """What `c.kind` is in a template."""
    _: KW_ONLY
    noun: str
    """What a sentence calls one."""
    instrument_type: str
    """What an advisory calls the product."""
    recognises: Callable[[Contract], bool]
    """Whether a contract is one, by its terms. Of two kinds that say so, the one registered later is taken."""

    own_terms: tuple[str, ...] = ()
    """The keys of terms that only it has. It also has every term that is no kind's own, but for those it lacks."""
    lacks: tuple[str, ...] = ()
    needs: tuple[str, ...] = ()
    """The keys of the terms that must be stated before a filing can list it."""
    also_needs: Callable[[Contract], Iterable[str]] | None = None
    """More such keys, which depend on its other terms."""
    checks: tuple[Callable[[KindCheckContext], Iterable[Finding]], ...] = ()
    cfi_code: Callable[[Contract], str] | None = None
    """Gives its classification under ISO 10962, for a FIX export."""


def delivery_letter(contract: Contract) -> str | None:
    """Returns the letter that both ISO 10962 and FIX give to the way in which a contract settles."""
    return {"cash": "C", "physical": "P"}.get(contract.settlement or "")


def _how_a_future_settles(contract: Contract) -> list[str]:
    if contract.final_settlement:
        return []
    if contract.settlement == "physical":
        return ["delivery"]
    if contract.settlement == "cash" and not contract.legs:
        return ["final_settlement"]
    return []


def _future_cfi_code(contract: Contract) -> str:
    if isinstance(contract.size, Amount):
        is_currency = contract.size.unit.dimension in CURRENCIES
        underlying = "FC" if is_currency else "CX"  # financial, on a currency; or on a commodity
    else:
        underlying = "FX" if contract.size else "XX"  # financial; or not known
    return f"F{underlying}{delivery_letter(contract) or 'X'}SX"


def _spread_cfi_code(contract: Contract) -> str:
    if isinstance(contract.size, Amount):
        return _future_cfi_code(contract)
    return "MMXXXX"


def _option_cfi_code(contract: Contract) -> str:
    style = contract.stated(("option", "style"))
    style_letter = {"European": "E", "American": "A"}.get(str(style), "X")
    return f"OX{style_letter}X{delivery_letter(contract) or 'X'}S"


FUTURE = ContractKind(
    "future",
    noun="future",
    instrument_type="futures",
    recognises=lambda contract: True,
    needs=("size", "tick", "months", "hours", "last_trading_day", "settlement"),
    also_needs=_how_a_future_settles,
    cfi_code=_future_cfi_code,
)
SPREAD = ContractKind(
    "spread",
    noun="spread",
    instrument_type="spread",
    recognises=lambda contract: contract.legs_are_contracts,
    needs=("tick", "months", "last_trading_day"),
    cfi_code=_spread_cfi_code,
)
OPTION = ContractKind(
    "option",
    noun="option",
    instrument_type="options",
    recognises=lambda contract: contract.option is not None,
    own_terms=("option",),
    needs=("size", "tick", "months", "hours", "last_trading_day", "settlement", "option.style"),
    cfi_code=_option_cfi_code,
)

BUILT_IN_KINDS = (FUTURE, SPREAD, OPTION)
