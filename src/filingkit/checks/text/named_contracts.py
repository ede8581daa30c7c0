"""The contracts that a passage may name, for the checks that hold its words to their terms."""

import re
from dataclasses import dataclass
from functools import cached_property, lru_cache

from filingkit.contracts.contract import Contract
from filingkit.extract.names import Named, NameFinder, name_key
from filingkit.workspace.workspace import Edition, Workspace

WHEN = "\0"
"""Stands in a message for " after 25-101", since one finding may hold after many filings. No user's text has it."""

_WORD = re.compile(r"[^\W_]+")


def names_in(text: str, code: str, workspace: Workspace) -> list[Named]:
    """Returns each contract of an exchange whose symbol, or every telling word of whose name, is in the text.

    Only these can be found in it, so no other contract's name bears on its checks.
    """
    symbols = set(_WORD.findall(text))
    words = set(name_key(text).split())
    found = []
    for key, name in workspace.ever_stated("name"):
        exchange, _, symbol = key.partition(":")
        if exchange == code and (symbol in symbols or _telling_words(name) <= words):
            found.append(Named(name, symbol))
    return found


@lru_cache(maxsize=100_000)
def _telling_words(name: str) -> frozenset[str]:
    return frozenset(_WORD.findall(name_key(name)))


@dataclass(eq=False)
class NamedContracts:
    code: str
    names: list[Named]
    editions: list[Edition]
    """A rule has one. A letter has two, since it may also speak of the terms that it replaces."""

    @cached_property
    def finder(self) -> NameFinder:
        return NameFinder(self.names)

    @cached_property
    def _symbols(self) -> dict[str, str]:
        return {key: named.symbol for named in self.names if (key := name_key(named.name))}

    def versions(self, named: Named) -> list[Contract]:
        """Returns each version of the contract with that name, or else that symbol."""
        symbol = self._symbols.get(name_key(named.name), named.symbol)
        versions = []
        for edition in self.editions:
            definition = edition.workspace.catalogue.definitions.get(f"{self.code}:{symbol}")
            if definition and edition.is_listed(definition):
                versions += [phase.contract for phase in edition.terms(definition).phases]
        return versions
