"""Every term and kind of contract that is known: those built in, and any that have been registered.

Ask `registry()` at the time of use, and keep nothing that it gives in a module's constant, so that a term registered
later is seen. An exchange may have terms of its own besides, so where a contract is at hand ask its `Terms.registry`.
"""

import dataclasses
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property, partial

from pydantic import create_model

from filingkit.contracts.contract import Contract
from filingkit.contracts.declarations import DeclaredTerm, Nature, TermPath, declared_terms
from filingkit.contracts.fields import DAY_RULE, Record
from filingkit.contracts.kinds import BUILT_IN_KINDS, ContractKind


@dataclass(frozen=True, eq=False)
class Registry:
    """Some terms and kinds of contract, and all that follows from their declarations. It never changes."""

    model: type[Contract]
    kinds: tuple[ContractKind, ...]

    def extended(self, terms: type[Record] | None = None, kinds: Iterable[ContractKind] = ()) -> "Registry":
        """Returns a registry that also has the fields of `terms`, and `kinds`. Raises ValueError if they clash."""
        model = self.model
        if terms:
            for key in declared_terms(terms):
                if key in self.terms or hasattr(model, key):
                    raise ValueError(f'a contract already has "{key}"')
            # Pydantic takes the fields of the last base first, so the new terms come after the old.
            model = create_model("Contract", __base__=(terms, model))  # type: ignore[arg-type]
        extended = Registry(model, (*self.kinds, *kinds))
        extended._refuse_loose_ends()
        return extended

    def _refuse_loose_ends(self) -> None:
        for tick in self.ticks:
            if f"{tick}_value" not in self.terms:
                raise ValueError(f'the tick "{tick}" needs a term "{tick}_value"')
        names = [kind.name for kind in self.kinds]
        for kind in self.kinds:
            if names.count(kind.name) > 1:
                raise ValueError(f'there is already a kind of contract "{kind.name}"')
            for key in (*kind.own_terms, *kind.lacks, *kind.needs):
                if not self.find(path_of(key)):
                    raise ValueError(f'the kind "{kind.name}" names "{key}", which is not a term')

    @cached_property
    def terms(self) -> Mapping[str, DeclaredTerm]:
        """The terms by key, in the order in which they are declared."""
        return declared_terms(self.model)

    @cached_property
    def terms_and_parts(self) -> tuple[DeclaredTerm, ...]:
        """Each term, followed by its declared parts."""
        found: list[DeclaredTerm] = []
        for term in self.terms.values():
            found += [term, *term.parts.values()]
        return tuple(found)

    def find(self, path: TermPath) -> DeclaredTerm | None:
        """Returns the term or part at a path. A key that the exchange chose is answered for by the term above it."""
        term = self.terms.get(path[0])
        if term is None or len(path) == 1:
            return term
        if path[1] in term.parts:
            return term.parts[path[1]]
        return term if term.has_open_keys else None

    def nature(self, path: TermPath) -> Nature:
        """Returns what sort of thing a term is, which decides how a change to it may be filed."""
        term = self.find(path)
        return term.declared.nature if term else Nature.SUBSTANTIVE

    def label(self, path: TermPath) -> str:
        """Returns what a table of changes calls a term: "Tick", "Option style", "Fee screen"."""
        term = self.terms[path[0]]
        if len(path) == 1:
            return term.declared.label
        if term.has_open_keys:
            return f"{term.declared.label} {path[1].replace('_', ' ')}".strip()
        return term.parts[path[1]].declared.label

    @cached_property
    def ticks(self) -> tuple[str, ...]:
        """The keys of the ticks, with "tick" itself first."""
        return tuple(key for key, term in self.terms.items() if term.declared.is_tick)

    @cached_property
    def tick_valued_by(self) -> Mapping[str, str]:
        """The key of each tick, by the key of its value."""
        return {f"{tick}_value": tick for tick in self.ticks}

    @cached_property
    def limits(self) -> tuple[str, ...]:
        """The keys of the terms that a limit group may state."""
        return tuple(key for key, term in self.terms.items() if term.declared.is_limit)

    @cached_property
    def price_moves(self) -> tuple[DeclaredTerm, ...]:
        """The terms and parts that must be whole numbers of ticks."""
        return tuple(term for term in self.terms_and_parts if term.declared.is_price_move)

    @cached_property
    def day_rules(self) -> tuple[DeclaredTerm, ...]:
        """The terms and parts that are rules for a day in each contract month."""
        return tuple(term for term in self.terms_and_parts if term.reader is DAY_RULE and not term.has_open_keys)

    @cached_property
    def merged_by_key(self) -> frozenset[str]:
        """The keys of the terms of which one part can be stated and the others inherited."""
        return frozenset(key for key, term in self.terms.items() if term.merges_by_key)

    def kind_of(self, contract: Contract) -> ContractKind:
        """Returns the kind that a contract's terms make it."""
        return next(kind for kind in reversed(self.kinds) if kind.recognises(contract))

    def missing_terms(self, contract: Contract) -> list[str]:
        """Returns the keys of the terms that a contract lacks, and must state before a filing can list it."""
        kind = self.kind_of(contract)
        needed = list(kind.needs)
        if kind.also_needs:
            needed += kind.also_needs(contract)
        lacked = self.terms_lacked_by(kind)
        needed += [key for key, term in self.terms.items() if term.declared.is_needed and key not in lacked]
        stated = set()
        for path in contract.terms():
            stated |= {path[0], ".".join(path)}
        return [key for key in dict.fromkeys(needed) if key not in stated]

    def terms_lacked_by(self, kind: ContractKind) -> list[str]:
        """Returns the keys of the terms that a contract of some kind cannot have."""
        lacked = list(kind.lacks)
        for other in self.kinds:
            lacked += [key for key in other.own_terms if key not in kind.own_terms]
        return lacked

    @cached_property
    def description(self) -> str:
        """A text that is the same in every run, and differs if anything is declared differently."""
        return "\n".join(_described(declared) for declared in (*self.terms.values(), *self.kinds))


_in_use = [Registry(Contract, BUILT_IN_KINDS)]


def registry() -> Registry:
    """Returns the terms and kinds of contract that are known now."""
    return _in_use[-1]


@contextmanager
def registered(terms: type[Record] | None = None, kinds: Iterable[ContractKind] = ()) -> Iterator[Registry]:
    """Makes the fields of `terms`, and `kinds`, known until the end of the `with` block."""
    extended = registry().extended(terms, kinds)
    _in_use.append(extended)
    try:
        yield extended
    finally:
        _in_use.remove(extended)


def describe_registry() -> str:
    """Returns a stable text of every term and kind of contract, for a cache's fingerprint."""
    return registry().description


def path_of(key: str) -> TermPath:
    """Returns the path of a key as it is typed in a command or a column.

    >>> path_of("tick"), path_of("rows.No. 2 yellow")
    (('tick',), ('rows', 'No. 2 yellow'))
    """
    return tuple(key.split(".", 1))


def _described(value: object) -> str:
    """Like `repr`, but a function is given by its name rather than its address."""
    if dataclasses.is_dataclass(value):
        parts = [getattr(value, part.name) for part in dataclasses.fields(value)]
        return type(value).__name__ + _described(parts)
    if isinstance(value, Mapping):
        return _described(list(value.items()))
    if isinstance(value, list | tuple):
        return f"({', '.join(map(_described, value))})"
    if isinstance(value, partial):
        return _described([value.func, *value.args])
    if callable(value):
        named = value if hasattr(value, "__qualname__") else type(value)
        return f"{getattr(named, '__module__', '')}.{named.__qualname__}"
    return repr(value)
