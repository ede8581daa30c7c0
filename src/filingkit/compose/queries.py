"""The functions with which a template asks for contracts."""

from collections.abc import Callable, Collection
from functools import wraps
from typing import Any

from filingkit.compose.context import ASKED, RenderContext, current_context, report
from filingkit.compose.data_tables import shared_table, table
from filingkit.compose.specifications import specification_of
from filingkit.compose.views import ContractView, limit_groups_of
from filingkit.contracts.registry import registry
from filingkit.language.spelling import did_you_mean
from filingkit.templating.state import TemplateError
from filingkit.templating.undefined import REPORTED
from filingkit.templating.values import Ready, View
from filingkit.workspace.timetable import qualified


def contract(symbol: str) -> Any:
    context = current_context()
    catalogue = context.edition.workspace.catalogue
    definition = catalogue.definitions.get(qualified(str(symbol), context.code))
    if definition is None:
        if not catalogue.damaged:
            names = [*catalogue.symbols(context.code), *catalogue.definitions]
            report(f'{context.code} has no contract "{symbol}"{did_you_mean(str(symbol), names)}')
        return REPORTED
    for edition in filter(None, (context.edition, context.earlier)):
        if context.at(edition).edition.is_listed(definition):
            return ContractView(definition, context.at(edition))
    filings = " and ".join(event.entry.id for event in context.edition.workspace.changes.events[definition])
    report(
        f"{symbol} is not listed at every date at which this text is in force (see filing {filings}); "
        f'bring the words in or out by that filing, or put them inside {{% if listed("{symbol}") %}}'
    )
    return REPORTED


def listed(symbol: str) -> bool:
    context = current_context()
    definition = context.edition.workspace.catalogue.definitions.get(qualified(str(symbol), context.code))
    return context.edition.is_listed(definition) if definition else bool(contract(symbol))


def family(name: str) -> list[ContractView]:
    context = current_context()
    workspace = context.edition.workspace
    members = workspace.families.get((context.code, name), [])
    if not members and not workspace.catalogue.damaged:
        names = [each for code, each in workspace.families if code == context.code and each]
        report(f'{context.code} has no family "{name}"{did_you_mean(str(name), names)}')
    return [ContractView(each, context) for each in members if context.edition.is_listed(each)]


def contracts() -> list[ContractView]:
    context = current_context()
    return [ContractView(each, context) for each in context.edition.listed(context.code)]


def price(name: str) -> Any:
    context = current_context()
    catalogue = context.edition.workspace.catalogue
    if (context.code, name) not in catalogue.prices and not catalogue.damaged:
        names = [each for code, each in catalogue.prices if code == context.code]
        report(f'{context.code} has no price "{name}"{did_you_mean(str(name), names)}')
    return context.edition.price(context.code, name) or REPORTED


class LimitGroupView(View):
    parts = ("name", "contracts")

    def __init__(self, name: str, members: list[ContractView], context: RenderContext) -> None:
        self._name, self._members, self.context = name, members, context

    @property
    def name(self) -> str:
        return self._name

    @property
    def contracts(self) -> list[ContractView]:
        return self._members

    def field_names(self) -> Collection[str]:
        return registry().limits

    def quoted_as(self, name: str) -> tuple[str, str] | None:
        return None if name in ("", *self.parts) else self._members[0].quoted_as(name)

    def field(self, name: str) -> Any:
        """Read from its contracts, so that a rule can never state a limit that one of them does not have."""
        first, *others = self._members
        for other in others:
            if [getattr(p.contract, name) for p in other.phase_terms] != [
                getattr(p.contract, name) for p in first.phase_terms
            ]:
                odd = min((other, first), key=lambda each: each.terms.inherits(name))
                message = f"{first.latest.symbol} and {other.latest.symbol} are in limit group {self._name}"
                self.context.log.error("limit-group", f"{message} but differ in {name}", odd.terms.place(name))
        return first.part(name)


def limit_groups() -> list[LimitGroupView]:
    context = current_context()
    return [
        LimitGroupView(name, each, context) for name, each in limit_groups_of(context, context.code).items() if each
    ]


def specification(contract: Any, title: bool = True) -> Any:
    if contract is REPORTED:
        return contract
    if not isinstance(contract, ContractView):
        raise TemplateError('specification() takes a contract, such as contract("GLD")')
    return Ready(specification_of(contract, "specification.md", title=title))


def _noted(query: Callable[..., Any]) -> Callable[..., Any]:
    """Even an empty answer is one that a new contract could change."""

    @wraps(query)
    def ask(*args: Any, **kwargs: Any) -> Any:
        current_context().edition.sources.add(ASKED)
        return query(*args, **kwargs)

    return ask


_QUERIES = (contract, contracts, family, listed, limit_groups, price, specification, table, shared_table)
QUERIES = {query.__name__: _noted(query) for query in _QUERIES}
