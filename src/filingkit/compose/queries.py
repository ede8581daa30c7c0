"""The functions with which a template asks for contracts."""

from collections.abc import Collection
from typing import Any

from filingkit.compose.context import RenderContext, current_context, report
from filingkit.compose.data_tables import shared_table, table
from filingkit.compose.specifications import specification_of
from filingkit.compose.views import ContractView, limit_groups_of
from filingkit.contracts.registry import registry
from filingkit.document.tree import Quote
from filingkit.language.spelling import did_you_mean
from filingkit.templating.quoting import as_quoted
from filingkit.templating.state import TemplateError
from filingkit.templating.undefined import REPORTED
from filingkit.templating.values import Ready, View
from filingkit.workspace.timetable import qualified


def contract(symbol: str) -> Any:
    """Returns the contract with a symbol. It must be listed for as long as the text that asks is in force."""
    context = current_context()
    workspace = context.edition.workspace
    catalogue = workspace.catalogue
    definition = catalogue.definitions.get(qualified(str(symbol), context.code))
    if definition is None:
        if not catalogue.damaged:
            names = [*catalogue.symbols(context.code), *catalogue.definitions]
            report(f'{context.code} has no contract "{symbol}"{did_you_mean(str(symbol), names)}')
        return REPORTED
    for edition in filter(None, (context.edition, context.earlier)):
        if context.at(edition).edition.is_listed(definition):
            return ContractView(definition, context.at(edition))
    filings = " and ".join(event.entry.id for event in workspace.changes.events[definition])
    report(
        f"{symbol} is not listed at every date at which this text is in force (see filing {filings}); "
        f'bring the words in or out by that filing, or put them inside {{% if listed("{symbol}") %}}'
    )
    return REPORTED


def listed(symbol: str) -> bool:
    """Returns whether a contract is listed. A symbol that no contract ever has is reported."""
    context = current_context()
    definition = context.edition.workspace.catalogue.definitions.get(qualified(str(symbol), context.code))
    if definition is None:
        return bool(contract(symbol))
    return context.edition.is_listed(definition)


def family(name: str) -> list[ContractView]:
    """Returns a family's listed contracts, in the order in which they are typed."""
    context = current_context()
    workspace = context.edition.workspace
    members = workspace.families.get((context.code, name), [])
    if not members and not workspace.catalogue.damaged:
        names = [known for code, known in workspace.families if code == context.code and known]
        report(f'{context.code} has no family "{name}"{did_you_mean(str(name), names)}')
    return [ContractView(member, context) for member in members if context.edition.is_listed(member)]


def contracts() -> list[ContractView]:
    """Returns all the exchange's listed contracts."""
    context = current_context()
    return [ContractView(definition, context) for definition in context.edition.listed(context.code)]


def price(name: str) -> Any:
    """Returns one of the exchange's reference prices. It is no contract's, so its quotes name only the exchange."""
    context = current_context()
    catalogue = context.edition.workspace.catalogue
    if (context.code, name) not in catalogue.prices and not catalogue.damaged:
        names = [known for code, known in catalogue.prices if code == context.code]
        report(f'{context.code} has no price "{name}"{did_you_mean(str(name), names)}')
    found = context.edition.price(context.code, name)
    if found is None:
        return REPORTED
    return as_quoted(found, (Quote(context.code, f"prices.{name}", ""),))


class LimitGroupView(View):
    """A limit group that has listed contracts."""

    parts = ("name", "contracts")

    def __init__(self, name: str, members: list[ContractView], context: RenderContext) -> None:
        self._name = name
        self._members = members
        self.context = context

    @property
    def name(self) -> str:
        return self._name

    @property
    def contracts(self) -> list[ContractView]:
        return self._members

    def field_names(self) -> Collection[str]:
        return registry().limits

    def quoted_as(self, name: str) -> tuple[str, str] | None:
        if name in self.field_names():
            return self._members[0].quoted_as(name)
        return None

    def field(self, name: str) -> Any:
        """Read from its contracts, so that a rule can never state a limit that one of them does not have."""
        first, *others = self._members
        for other in others:
            if _by_phase(other, name) == _by_phase(first, name):
                continue
            # The line to edit is that of the contract that overrides its group.
            odd = first if other.terms.inherits(name) and not first.terms.inherits(name) else other
            message = f"{first.latest.symbol} and {other.latest.symbol} are in limit group {self._name}"
            self.context.log.error("limit-group", f"{message} but differ in {name}", odd.terms.place(name))
        return first.part(name)


def _by_phase(view: ContractView, key: str) -> list[object]:
    return [phase.contract.stated((key,)) for phase in view.phase_terms]


def limit_groups() -> list[LimitGroupView]:
    """Returns the exchange's limit groups, without those that have no listed contract."""
    context = current_context()
    groups = limit_groups_of(context, context.code)
    return [LimitGroupView(name, members, context) for name, members in groups.items() if members]


def specification(contract: Any, title: bool = True) -> Any:
    """Returns a contract's table of terms."""
    if contract is REPORTED:
        return contract
    if not isinstance(contract, ContractView):
        raise TemplateError('specification() takes a contract, such as contract("GLD")')
    return Ready(specification_of(contract, "specification.md", title=title))


_QUERIES = (contract, contracts, family, listed, limit_groups, price, specification, table, shared_table)
QUERIES = {query.__name__: query for query in _QUERIES}
