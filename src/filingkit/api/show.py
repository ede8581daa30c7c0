"""`filingkit show`: a contract's terms on a date, and where each came from."""

from dataclasses import dataclass
from datetime import date

from filingkit.checks import run_checks
from filingkit.compose.composer import Composer
from filingkit.contracts.contract import Contract, term_text
from filingkit.contracts.quantities.arithmetic import working
from filingkit.contracts.registry import registry
from filingkit.workspace.lookup import StrPath, edition_with, find_contract, open_workspace
from filingkit.workspace.terms import Phase, Terms


@dataclass(frozen=True)
class Term:
    """One term of a contract, as text."""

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
    """A contract, with each of its terms that is stated or computed."""

    exchange: str
    symbol: str
    name: str
    terms: tuple[Term, ...]
    note: str | None = None
    """Set if the contract does not trade on the date."""


def show(symbol: str, workspace: StrPath | None = None, *, as_of: date | None = None) -> ContractTerms:
    """Returns the terms in force, and where each came from. Raises InputError if they have errors."""
    opened = open_workspace(workspace)
    definition = find_contract(symbol, opened)
    edition, pending = edition_with(definition, opened, as_of)
    terms = edition.terms(definition)
    run_checks(Composer(opened), text=False).refuse_errors(opened.sources_read())
    note = None
    if pending:
        note = f"not trading today: see {pending.id}, {pending.filing.status}, {pending.filing.effective}"
    return ContractTerms(definition.exchange, definition.symbol, terms.contract.name, _every_version(terms), note)


def _every_version(terms: Terms) -> tuple[Term, ...]:
    """Each term, followed by any other values that it takes from later contract months on."""
    versions_by_key: dict[str, list[Term]] = {}
    for phase in terms.phases:
        for term in _terms_of(phase):
            versions = versions_by_key.setdefault(term.key, [])
            if not versions or versions[-1].value != term.value:
                versions.append(term)
    return tuple(term for versions in versions_by_key.values() for term in versions)


def _terms_of(phase: Phase) -> list[Term]:
    month = phase.first.isoformat() if phase.first else None
    terms = []
    for path, value in phase.contract.terms().items():
        key = ".".join(path)
        text = term_text(value)
        if origin := phase.origins.get(path):
            filing = origin.entry.id if origin.entry else None
            terms.append(Term(key, text, *origin.place, filing, from_month=month))
        else:
            terms.append(Term(key, text, computed_from=_arithmetic(key, phase.contract), from_month=month))
    return terms


def _arithmetic(value_key: str, contract: Contract) -> str:
    """How a tick's value, which is the only sort of term that is computed, was arrived at."""
    factors = ("size", registry().tick_valued_by[value_key], "conversion")
    return working(*(getattr(contract, key) for key in factors))
