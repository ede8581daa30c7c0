"""Tables of terms that are rendered once for each contract or phase, and then made one."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any, cast

from filingkit.compose.context import ASKED, RenderContext
from filingkit.compose.views import ContractView
from filingkit.document.tree import Block, Blocks, Cell, Paragraph, Row, Table, Text, plain, wording
from filingkit.language.english import series
from filingkit.redline.align import equal_pairs, interleaved

_BOLD = frozenset({"bold"})


def specification_of(contract: ContractView, template: str, **variables: Any) -> Blocks:
    terms = contract.terms
    if len(terms.phases) > 1 or terms.unreadable or not all(isinstance(each, bool) for each in variables.values()):
        return _rendered(contract, template, variables)
    definition = contract.definition
    alone = RenderContext(
        contract.context.renderer, contract.context.edition.afresh(), definition.exchange, definition.place
    )
    known, asked = contract.context.edition.workspace.specifications, (terms, template, *variables.items())
    if asked not in known:
        view = ContractView(definition, alone)
        own = set(alone.edition.sources)
        blocks = _rendered(view, template, variables)
        plain = _is_plain_table(blocks) and not alone.log.findings() and ASKED not in alone.edition.sources
        plain = plain and not (alone.edition.sources - own) & alone.edition.workspace.catalogue.definitions.keys()
        table = cast(Table, blocks[0]) if plain else None
        known[asked] = (table and replace(table, generated=definition.place), alone.edition.sources)
    table, sources = known[asked]
    contract.context.edition.sources.update(sources)
    return (table,) if table else _rendered(contract, template, variables)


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
    phases = contract.phases if len(contract.phase_terms) > 1 else [contract]
    tables = [context.template(template, c=phase, **variables) for phase in phases]

    def caption(sharing: list[int]) -> str:
        first = phases[sharing[0]].from_month
        return f"From the {first} contract month" if first else ""

    return _merged(tables, caption, runs_only=True) if len(tables) > 1 else tables[0]


def grouped_by_symbol(contracts: Sequence[ContractView], template: str, **variables: Any) -> Blocks:
    """Each row states a value once, after the symbols that share it; a value that all share stands alone."""
    tables = [specification_of(contract, template, **variables) for contract in contracts]

    def caption(sharing: list[int]) -> str:
        return "" if len(sharing) == len(contracts) else series((contracts[n].latest.symbol for n in sharing), "&")

    return _merged(tables, caption, runs_only=False) if tables else ()


def _merged(versions: list[Blocks], caption: Callable[[list[int]], str], runs_only: bool) -> Blocks:
    def rows_of(blocks: Blocks) -> dict[str, Row]:
        tables = (block for block in blocks if isinstance(block, Table) and block.role == "terms")
        return {wording(row.cells[0].blocks): row for table in tables for row in table.rows}

    by_label = [rows_of(blocks) for blocks in versions]
    labels: list[str] = []
    for own in map(list, by_label):
        order = interleaved(equal_pairs(labels, own), len(labels), len(own))
        labels = list(dict.fromkeys(labels[i] if i is not None else own[j or 0] for i, j in order))
    rows = []
    for label in labels:
        found = [each.get(label) for each in by_label]
        row = next(filter(None, reversed(found)))
        if not row.header:
            groups = _groups([each.cells[1].blocks if each else (plain("n/a"),) for each in found], runs_only)
            text = tuple(block for blocks, sharing in groups for block in _captioned(caption(sharing), blocks))
            row = replace(row, cells=(row.cells[0], Cell(text)))
        rows.append(row)
    first = next((n for n, block in enumerate(versions[-1]) if isinstance(block, Table) and block.role == "terms"), 0)
    others = [block for block in versions[-1] if not (isinstance(block, Table) and block.role == "terms")]
    return (*others[:first], Table(tuple(rows), "terms"), *others[first:])


def _groups(cells: list[Blocks], runs_only: bool) -> list[tuple[Blocks, list[int]]]:
    groups: dict[tuple[str, int], tuple[Blocks, list[int]]] = {}
    run = 0
    for number, blocks in enumerate(cells):
        run += runs_only and number > 0 and wording(blocks) != wording(cells[number - 1])
        groups.setdefault((wording(blocks), run), (blocks, []))[1].append(number)
    return list(groups.values())


def _captioned(caption: str, blocks: Blocks) -> Blocks:
    first = blocks[0]
    if not caption:
        return blocks
    if isinstance(first, Paragraph) and not first.label:
        return (replace(first, content=(Text(f"{caption}:", _BOLD), Text(" "), *first.content)), *blocks[1:])
    return (Paragraph((Text(f"{caption}:", _BOLD),)), *blocks)
