"""Figures and symbols that were typed into the text, rather than quoted from a contract, must agree with it."""

import re
from collections.abc import Iterable, Iterator

from filingkit.checks.passages import Passage, RulebookCheckContext
from filingkit.contracts.contract import Contract
from filingkit.contracts.quantities.arithmetic import multiplier
from filingkit.contracts.quantities.figures import Figure
from filingkit.contracts.quantities.values import Amount, Notional, Points, Price
from filingkit.document.tree import Row, Table, flattened, row_wording, text_of, wording
from filingkit.extract.gathering import gather
from filingkit.extract.names import SYMBOL, Named, name_key
from filingkit.extract.statements import Record, Statement
from filingkit.extract.values import agree
from filingkit.findings import Place


def indexed(contracts: Iterable[Contract]) -> dict[str, list[Contract]]:
    """Every version of each, under its symbol and under its name's key."""
    index: dict[str, list[Contract]] = {}
    for contract in contracts:
        for key in filter(None, (contract.symbol, name_key(contract.name))):
            index.setdefault(key, []).append(contract)
    return index


def disagreements(record: Record, versions: list[Contract]) -> Iterator[tuple[str, str, object, Place]]:
    """Each term that the record misstates: its key, what is typed, what the contract has, and where."""
    if (
        versions
        and record.symbol
        and all(record.symbol not in (each.symbol, *each.codes.values()) for each in versions)
    ):
        yield "symbol", record.symbol, versions[-1].symbol, record.place
    for statement in record.statements:
        values = [value for each in versions for value in _values(each, statement)]
        answers = [agree(statement.value, value) for value in values]
        if False in answers and True not in answers:
            yield statement.term, statement.text, values[answers.index(False)], statement.place


def _values(contract: Contract, statement: Statement) -> list[object]:
    """Prose seldom says which limit or tick it means, so any of that kind will do."""
    terms, size, tick = contract.terms(), contract.size, contract.tick
    if statement.term == "multiplier":
        factor = (
            isinstance(size, Amount | Notional)
            and isinstance(tick, Price | Points)
            and multiplier(size, tick, contract.conversion)
        )
        return [size, *([Figure(factor)] if factor else [])]
    keys = [statement.term]
    if statement.term == "position_limit":
        keys += ["single_month_limit", "spot_month_limit"]
    values = [terms[path] for key in keys if (path := tuple(key.split("."))) in terms]
    exact = (
        statement.term.endswith("tick_value")
        and values
        and contract.computed_worth(statement.term.removesuffix("_value"))
    )
    return [*values, exact] if exact else values


def typed_figures_agree(at: RulebookCheckContext, passage: Passage) -> None:
    for record in gather(passage.typed, passage.start, at.names).records:
        meant = at.versions(Named(record.name, record.symbol), not passage.is_rule)
        for key, typed, value, place in disagreements(record, meant):
            if not passage.was_typed(typed, place):
                continue
            message = f"this gives {typed} as the {key} of {meant[-1].symbol}, which is {value}{at.when}"
            fix = f'; quote it as {{{{ contract("{meant[-1].symbol}").{key} }}}}'
            passage.report("error", "typed-figure", message + fix, place, typed)
    for paragraph in passage.paragraphs:
        text = text_of(paragraph.content)
        for named, start, end in at.names.find(text) if "(" in text else ():
            code = re.match(rf"(?: [Cc]ontracts?)? \([\"“]?({SYMBOL})[\"”]?\)", text[end:])
            known = {x for each in at.versions(named, not passage.is_rule) for x in (each.symbol, *each.codes.values())}
            if code and known and code[1] not in known and text[start:end] != named.symbol and len(code[1]) > 1:
                message = f"this gives {code[1]} as the symbol of {named.name}, which is {named.symbol}"
                passage.error("typed-figure", message, paragraph, code[1])


def tables_hold_new_contracts(at: RulebookCheckContext, passage: Passage) -> None:
    """A table that holds all the rest of a family must hold its newcomer, with a figure wherever the rest have one."""
    tables = [block for block in flattened(passage.blocks) if isinstance(block, Table) and not block.role]
    for table in tables if passage.is_rule and at.newcomers else ():
        rows = [({named.symbol for named, _, _ in at.names.find(row_wording(row))}, row) for row in table.rows]
        held = set[str]().union(*(symbols for symbols, _ in rows))
        for symbol, siblings in at.newcomers.items():
            place = table.rows[0].place or passage.start
            if symbol not in held and siblings and siblings <= held and (len(siblings) > 1 or passage.standing):
                message = (
                    f"this table has every other contract of its family, but not {symbol}{at.when}; "
                    "add it by amending the file"
                )
                passage.report("error", "missing-from-table", message, place)
            own = [_blanks(row) for symbols, row in rows if row.keys and symbol in symbols]
            others = [_blanks(row) for symbols, row in rows if row.keys and symbols & siblings]
            for column in sorted(set[int]().union(*own).difference(*others)) if others else ():
                heading = wording(table.rows[0].cells[column].blocks)
                message = f'{symbol} has nothing under "{heading}", unlike the rest of its family; state that term'
                passage.report("error", "missing-from-table", message, place)


def _blanks(row: Row) -> set[int]:
    return {column for column, cell in enumerate(row.cells) if wording(cell.blocks) == "–"}
