"""The functions with which a template asks for contracts."""

from collections.abc import Callable
from functools import wraps
from typing import Any

from filingkit.compose.data_tables import shared_table, table
from filingkit.compose.printing import Ready
from filingkit.compose.scene import ASKED, REPORTED, SCENE, RenderContext, TemplateError
from filingkit.compose.specifications import specification_of
from filingkit.compose.views import ContractView, View, limit_groups_of
from filingkit.language.spelling import did_you_mean
from filingkit.workspace.definitions import LIMIT_TERMS
from filingkit.workspace.timetable import qualified


def contract(symbol: str) -> Any:
    scene = SCENE.get()
    catalogue = scene.edition.workspace.catalogue
    definition = catalogue.definitions.get(qualified(str(symbol), scene.code))
    if definition is None:
        if not catalogue.damaged:
            names = [*catalogue.symbols(scene.code), *catalogue.definitions]
            scene.report(f'{scene.code} has no contract "{symbol}"{did_you_mean(str(symbol), names)}')
        return REPORTED
    for edition in filter(None, (scene.edition, scene.earlier)):
        if scene.at(edition).edition.is_listed(definition):
            return ContractView(definition, scene.at(edition))
    filings = " and ".join(event.entry.id for event in scene.edition.workspace.changes.events[definition])
    scene.report(
        f"{symbol} is not listed at every date at which this text is in force (see filing {filings}); "
        f'bring the words in or out by that filing, or put them inside {{% if listed("{symbol}") %}}'
    )
    return REPORTED


def listed(symbol: str) -> bool:
    scene = SCENE.get()
    definition = scene.edition.workspace.catalogue.definitions.get(qualified(str(symbol), scene.code))
    return scene.edition.is_listed(definition) if definition else bool(contract(symbol))


def family(name: str) -> list[ContractView]:
    scene = SCENE.get()
    workspace = scene.edition.workspace
    members = workspace.families.get((scene.code, name), [])
    if not members and not workspace.catalogue.damaged:
        names = [each for code, each in workspace.families if code == scene.code and each]
        scene.report(f'{scene.code} has no family "{name}"{did_you_mean(str(name), names)}')
    return [ContractView(each, scene) for each in members if scene.edition.is_listed(each)]


def contracts() -> list[ContractView]:
    scene = SCENE.get()
    return [ContractView(each, scene) for each in scene.edition.listed(scene.code)]


def price(name: str) -> Any:
    scene = SCENE.get()
    catalogue = scene.edition.workspace.catalogue
    if (scene.code, name) not in catalogue.prices and not catalogue.damaged:
        names = [each for code, each in catalogue.prices if code == scene.code]
        scene.report(f'{scene.code} has no price "{name}"{did_you_mean(str(name), names)}')
    return scene.edition.price(scene.code, name) or REPORTED


class LimitGroupView(View):
    _fields = LIMIT_TERMS

    def __init__(self, name: str, members: list[ContractView], scene: RenderContext) -> None:
        self._name, self._members, self._scene = name, members, scene

    @property
    def name(self) -> str:
        return self._name

    @property
    def contracts(self) -> list[ContractView]:
        return self._members

    def _field(self, name: str) -> Any:
        """Read from its contracts, so that a rule can never state a limit that one of them does not have."""
        first, *others = self._members
        for other in others:
            if [getattr(p.contract, name) for p in other._phases] != [getattr(p.contract, name) for p in first._phases]:
                odd = min((other, first), key=lambda each: each._terms.inherits(name))
                message = f"{first._latest.symbol} and {other._latest.symbol} are in limit group {self._name}"
                self._scene.log.error("limit-group", f"{message} but differ in {name}", odd._terms.place(name))
        return first._part(name)


def limit_groups() -> list[LimitGroupView]:
    scene = SCENE.get()
    return [LimitGroupView(name, each, scene) for name, each in limit_groups_of(scene, scene.code).items() if each]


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
        SCENE.get().edition.sources.add(ASKED)
        return query(*args, **kwargs)

    return ask


_QUERIES = (contract, contracts, family, listed, limit_groups, price, specification, table, shared_table)
QUERIES = {query.__name__: _noted(query) for query in _QUERIES}
