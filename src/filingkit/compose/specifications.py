"""Tables of terms that are rendered once for each contract or phase, and then made one."""

import hashlib
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

from filingkit.compose.family_rows import TEMPLATE, Typed, rows_by_block
from filingkit.compose.memory import plain_rows
from filingkit.compose.scene import RenderContext
from filingkit.compose.views import ContractView
from filingkit.document.terms_tables import title_row
from filingkit.document.tree import Blocks, Cell, Paragraph, Row, Table, Text, plain, wording
from filingkit.language.english import series
from filingkit.redline.align import equal_pairs, interleaved

_BOLD = frozenset({"bold"})


def specification_of(contract: ContractView, template: str, **variables: Any) -> Blocks:
    """Remembered, if it turns out to rest on nothing but the contract's own terms and reference prices."""
    scene, terms = contract._scene, contract._terms
    if len(terms.phases) > 1 or terms.unreadable or not all(isinstance(each, bool) for each in variables.values()):
        return _rendered(contract, template, variables)
    known, asked = scene.renderer.specifications, (terms, template, *variables.items())
    if asked not in known:
        known[asked] = _generated(contract, template, variables)
    table, sources = known[asked]
    scene.edition.sources.update(sources)
    return (table,) if table else _rendered(contract, template, variables)


def _generated(contract: ContractView, template: str, variables: dict[str, Any]) -> tuple[Table | None, set[str]]:
    """With the files that it may rest on, beside the contract's own."""
    terms, renderer, definition = contract._terms, contract._scene.renderer, contract._definition

    def alone() -> RenderContext:
        return RenderContext(renderer, contract._scene.edition.afresh(), definition.exchange, definition.place)

    edition, typed = contract._scene.edition.afresh(), Typed()
    prices = [edition.price(definition.exchange, leg.name) for leg in terms.contract.legs or () if not leg.side]
    for (name, *part), origin in terms.phases[0].origins.items():
        typed[name] = f"{typed.get(name, '')}{part}{origin.node.plain()!r}"
    sources = edition.sources | {name for name in renderer.templates.own if name.endswith(".md")}
    key = hashlib.sha256(repr((renderer.frame, template, variables, typed, prices)).encode()).hexdigest()[:32]
    rows = renderer.memory.get(key)
    if not rows and template == TEMPLATE and (rows := rows_by_block(terms, typed, alone(), edition.sources)):
        rows = (title_row(terms.contract.name), *rows) if variables["title"] else rows
    if not rows:
        view = ContractView(definition, scene := alone())
        scene.edition.sources.clear()
        rows = plain_rows(_rendered(view, template, variables))
        if not rows or scene.log.findings() or scene.edition.sources - sources:
            return None, set()
        rows = renderer.memory.shared(rows)
    renderer.memory.put(key, rows)
    return Table(rows, "terms", generated=definition.place), sources


def _rendered(contract: ContractView, template: str, variables: dict[str, Any]) -> Blocks:
    """A row that changes from a contract month on shows each version."""
    scene = replace(contract._scene, code=contract._definition.exchange, place=contract._definition.place)
    phases = contract.phases if len(contract._phases) > 1 else [contract]
    tables = [scene.renderer.template(template, scene, c=phase, **variables) for phase in phases]

    def caption(sharing: list[int]) -> str:
        first = phases[sharing[0]].from_month
        return f"From the {first} contract month" if first else ""

    return _merged(tables, caption, runs_only=True) if len(tables) > 1 else tables[0]


def grouped_by_symbol(contracts: Sequence[ContractView], template: str, **variables: Any) -> Blocks:
    """Each row states a value once, after the symbols that share it; a value that all share stands alone."""
    tables = [specification_of(contract, template, **variables) for contract in contracts]

    def caption(sharing: list[int]) -> str:
        return "" if len(sharing) == len(contracts) else series((contracts[n]._latest.symbol for n in sharing), "&")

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
