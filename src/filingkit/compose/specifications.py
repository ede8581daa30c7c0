"""Renders a table of terms for one contract, or one table for several."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, cast

from filingkit.compose.context import RenderContext
from filingkit.compose.merged_terms import Caption, merged
from filingkit.compose.views import ContractView
from filingkit.document.generated import pack_generated, unpack_generated
from filingkit.document.tree import Block, Blocks, Paragraph, Quote, Table, Text
from filingkit.incremental.work import StoredApart
from filingkit.language.english import series
from filingkit.workspace.workspace import Edition

_STORED_AS = StoredApart(pack_generated, unpack_generated)
"""So that an edit to one contract does not have the others of its chapter rendered again."""


def specification_of(contract: ContractView, template: str, **variables: Any) -> Blocks:
    """Returns a contract's table of terms. One rendering serves every document and edition that has those terms."""
    is_one_phase_of_several = len(contract.phase_terms) < len(contract.terms.phases)
    if is_one_phase_of_several or not all(isinstance(value, bool) for value in variables.values()):
        return _rendered(contract, template, variables)
    definition = contract.definition

    def render_alone(edition: Edition) -> Blocks | None:
        context = RenderContext(contract.context.renderer, edition, definition.exchange, definition.place)
        blocks = _rendered(ContractView(definition, context), template, variables)
        if context.log.findings():
            return None
        if _is_plain_table(blocks):
            return (replace(cast(Table, blocks[0]), generated=definition.place),)
        return blocks

    key = f"{template} {definition.key} {variables}"
    shared = contract.context.edition.remember(key, [definition.key], render_alone, _STORED_AS)
    # A mistake is reported at the line that asked for the table, so it is met again from there.
    return _rendered(contract, template, variables) if shared is None else shared


def _is_plain_table(blocks: Blocks) -> bool:
    """Whether they are just a table of terms, with no heading, anchor, footnote or picture in it."""
    if len(blocks) != 1 or not isinstance(blocks[0], Table) or blocks[0].role != "terms":
        return False
    for row in blocks[0].rows:
        for cell in row.cells:
            if not all(map(_is_plain_paragraph, cell.blocks)):
                return False
    return True


def _is_plain_paragraph(block: Block) -> bool:
    if not isinstance(block, Paragraph) or block.level or block.role or block.anchor:
        return False
    return all(isinstance(run, Text) for run in block.content)


def _rendered(contract: ContractView, template: str, variables: dict[str, Any]) -> Blocks:
    """A row that changes from a contract month on shows each version."""
    context = replace(contract.context, code=contract.definition.exchange, place=contract.definition.place)
    if len(contract.phase_terms) == 1:
        return context.template(template, c=contract, **variables)
    phases = contract.phases
    tables = [context.template(template, c=phase, **variables) for phase in phases]

    def caption(sharing: list[int]) -> Caption:
        first_month = phases[sharing[0]].from_month
        if first_month is None:
            return Caption()
        quote = Quote(contract.definition.key, "from_month", str(first_month))
        return Caption(f"From the {first_month} contract month", (quote,))

    return merged(tables, caption, neighbours_only=True)


def grouped_by_symbol(contracts: Sequence[ContractView], template: str, **variables: Any) -> Blocks:
    """Returns one table for several contracts. Each value follows the symbols that share it, unless all of them do."""
    if not contracts:
        return ()
    tables = [specification_of(contract, template, **variables) for contract in contracts]

    def caption(sharing: list[int]) -> Caption:
        if len(sharing) == len(contracts):
            return Caption()
        views = [contracts[number] for number in sharing]
        quotes = tuple(Quote(view.definition.key, "symbol", view.latest.symbol) for view in views)
        return Caption(series((quote.text for quote in quotes), "&"), quotes)

    return merged(tables, caption, neighbours_only=False)
