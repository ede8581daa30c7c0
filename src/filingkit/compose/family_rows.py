"""The built-in specification, made a block at a time: contracts that agree on all that a block reads share its rows."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from typing import Any, cast

from jinja2.runtime import Context

from filingkit.compose.memory import Rows, plain_rows
from filingkit.compose.scene import RenderContext
from filingkit.compose.views import ContractView
from filingkit.contracts.contract import Contract
from filingkit.workspace.terms import Terms

TEMPLATE = "specification.md"
Typed = dict[str, str]
"""What was typed for each of a contract's terms."""
_TERMS = frozenset(Contract.model_fields)
_DECIDE_HOW_TERMS_ARE_READ = {"exchange", "currency"}


class _Watched:
    """Stands in for a contract, and notes which terms are read, even by the contract's own methods."""

    def __init__(self, contract: Contract) -> None:
        self._contract, self.read = contract, set(_DECIDE_HOW_TERMS_ARE_READ)

    def __getattr__(self, name: str) -> Any:
        if name not in _TERMS:
            return getattr(Contract, name).__get__(self)
        self.read.add(name)
        return getattr(self._contract, name)


def rows_by_block(terms: Terms, typed: Typed, scene: RenderContext, prices: set[str]) -> Rows | None:
    """None if there is a mistake, or if the rows rest on more than the terms and the files of `prices`.

    `scene` is the contract's alone, with nothing yet in its log or its sources.
    """
    renderer, watched = scene.renderer, _Watched(terms.contract)
    view = ContractView(terms.definition, scene, replace(terms.phases[0], contract=cast(Contract, watched)))
    scene.edition.sources.clear()
    found: list[Rows | None] = []

    def once(name: str, block: Callable[[Context], Iterator[str]], context: Context) -> Iterator[str]:
        known = renderer.memory.by_block.setdefault(name, {})
        rows = next((each[key] for read, each in known.items() if (key := tuple(map(typed.get, read))) in each), None)
        if rows is None and None not in found:
            outside = set(watched.read)
            text = "".join(["::: terms\n", *block(context), "\n:::"])
            read, watched.read = tuple(sorted(watched.read)), outside
            rows = plain_rows(renderer.blocks(text, scene))
            if rows is None or scene.log.findings() or scene.edition.sources - prices:
                rows = None
            else:
                known.setdefault(read, {})[tuple(map(typed.get, read))] = rows = renderer.memory.shared(rows)
        found.append(rows)
        yield from ()

    renderer.by_block(TEMPLATE, scene, lambda name, block: partial(once, name, block), c=view, title=False)
    if None in found or scene.log.findings() or scene.edition.sources - prices:
        return None
    return tuple(row for rows in found for row in rows or ())
