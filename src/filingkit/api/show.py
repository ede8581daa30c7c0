"""`filingkit show`."""

from dataclasses import dataclass
from datetime import date

from filingkit.checks import run_checks
from filingkit.compose.composer import Composer
from filingkit.contracts.contract import term_text
from filingkit.contracts.quantities.arithmetic import working
from filingkit.workspace.lookup import StrPath, edition_with, find_contract, open_workspace
from filingkit.workspace.terms import Phase


@dataclass(frozen=True)
class Term:
    key: str
    """As in YAML: "tick", "levels.ncr"."""
    value: str
    file: str | None = None
    """None for a value that is computed."""
    line: int | None = None
    filing: str | None = None
    """The filing that set it."""
    computed_from: str | None = None
    from_month: str | None = None
    """YYYY-MM, for a value that applies only from that contract month."""


@dataclass(frozen=True)
class ContractTerms:
    exchange: str
    symbol: str
    name: str
    terms: tuple[Term, ...]
    note: str | None = None
    """Set if the contract does not trade on the date."""


def show(symbol: str, workspace: StrPath | None = None, *, as_of: date | None = None) -> ContractTerms:
    """The terms in force, and where each came from. Raises InputError if they have errors."""
    opened = open_workspace(workspace)
    definition = find_contract(symbol, opened)
    edition, pending = edition_with(definition, opened, as_of)
    terms = edition.terms(definition)
    run_checks(Composer(opened), text=False)
    opened.log.refuse_errors(edition.sources)
    shown: dict[str, list[Term]] = {}
    for phase in terms.phases:
        for term in _terms(phase):
            versions = shown.setdefault(term.key, [])
            versions += [term] if not versions or versions[-1].value != term.value else []
    filing = pending.filing if pending else None
    note = f"not trading today: see {pending.id}, {filing.status}, {filing.effective}" if pending and filing else None
    listed = tuple(term for versions in shown.values() for term in versions)
    return ContractTerms(definition.exchange, definition.symbol, terms.contract.name, listed, note)


def _terms(phase: Phase) -> list[Term]:
    contract, month = phase.contract, phase.first.isoformat() if phase.first else None
    terms = []
    for path, value in contract.terms().items():
        key, text = ".".join(path), term_text(value)
        if origin := phase.origins.get(path):
            terms.append(Term(key, text, *origin.place, origin.entry.id if origin.entry else None, from_month=month))
        else:
            factors = (getattr(contract, name) for name in ("size", key.removesuffix("_value"), "conversion"))
            terms.append(Term(key, text, computed_from=working(*factors), from_month=month))
    return terms
