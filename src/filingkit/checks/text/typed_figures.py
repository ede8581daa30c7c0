"""Checks that figures and symbols typed into the text, rather than quoted from a contract, agree with it."""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from filingkit.checks.text.named_contracts import WHEN, NamedContracts
from filingkit.checks.text.passages import Passage
from filingkit.contracts.contract import Contract
from filingkit.contracts.quantities.arithmetic import multiplier
from filingkit.contracts.quantities.figures import Figure
from filingkit.contracts.quantities.values import Amount, Notional, Points, Price
from filingkit.document.tree import Row, Table, flattened, row_wording, text_of, wording
from filingkit.extract.gathering import gather
from filingkit.extract.names import SYMBOL, Named, NameFinder, name_key
from filingkit.extract.statements import Record, Statement
from filingkit.extract.values import agree
from filingkit.findings import Finding, Place

_SYMBOL_AFTER_A_NAME = re.compile(rf"(?: [Cc]ontracts?)? \([\"“]?({SYMBOL})[\"”]?\)")


class Disagreement(NamedTuple):
    key: str
    typed: str
    value: object
    """What the contract has."""
    place: Place


def indexed(contracts: Iterable[Contract]) -> dict[str, list[Contract]]:
    """Returns every version of each contract, under its symbol and under its name's key."""
    index: dict[str, list[Contract]] = {}
    for contract in contracts:
        for key in (contract.symbol, name_key(contract.name)):
            if key:
                index.setdefault(key, []).append(contract)
    return index


def disagreements(record: Record, versions: list[Contract]) -> Iterator[Disagreement]:
    """Yields each term that the record gives otherwise than every version of its contract does."""
    if versions and record.symbol and record.symbol not in _codes_of(versions):
        yield Disagreement("symbol", record.symbol, versions[-1].symbol, record.place)
    for statement in record.statements:
        values = [value for contract in versions for value in _values(contract, statement)]
        answers = [agree(statement.value, value) for value in values]
        if False in answers and True not in answers:
            yield Disagreement(statement.term, statement.text, values[answers.index(False)], statement.place)


def _codes_of(versions: list[Contract]) -> set[str]:
    return {code for contract in versions for code in (contract.symbol, *contract.codes.values())}


def _values(contract: Contract, statement: Statement) -> list[object]:
    """Prose seldom says which limit or tick it means, so any of that kind will do."""
    if statement.term == "multiplier":
        return _multipliers(contract)
    keys = [statement.term]
    if statement.term == "position_limit":
        keys += ["single_month_limit", "spot_month_limit"]
    terms = contract.terms()
    paths = [tuple(key.split(".")) for key in keys]
    values = [terms[path] for path in paths if path in terms]
    if values and statement.term.endswith("tick_value"):
        # The stated value may be rounded.
        exact = contract.computed_worth(statement.term.removesuffix("_value"))
        if exact:
            values.append(exact)
    return values


def _multipliers(contract: Contract) -> list[object]:
    size, tick = contract.size, contract.tick
    if isinstance(size, Amount | Notional) and isinstance(tick, Price | Points):
        factor = multiplier(size, tick, contract.conversion)
        if factor:
            return [size, Figure(factor)]
    return [size]


def typed_figures_agree(named: NamedContracts, passage: Passage) -> Iterator[Finding]:
    for record in gather(passage.typed, passage.start, named.finder).records:
        if not record.statements and not record.symbol:
            continue
        versions = named.versions(Named(record.name, record.symbol))
        for key, typed, value, place in disagreements(record, versions):
            if not passage.was_typed(typed, place):
                continue
            symbol = versions[-1].symbol
            message = (
                f"this gives {typed} as the {key} of {symbol}, which is {value}{WHEN}; "
                f'quote it as {{{{ contract("{symbol}").{key} }}}}'
            )
            yield Finding("typed-figure", "error", message, *passage.line_holding(typed, place))


def typed_symbols_agree(named: NamedContracts, passage: Passage) -> Iterator[Finding]:
    """The symbol in "Gold Futures (GLD)" is that contract's."""
    for paragraph in passage.paragraphs:
        text = text_of(paragraph.content)
        if "(" not in text:
            continue
        for contract, start, end in named.finder.find(text):
            match = _SYMBOL_AFTER_A_NAME.match(text, end)
            # One letter in brackets is more likely a clause's label.
            if not match or len(match[1]) < 2 or text[start:end] == contract.symbol:
                continue
            codes = _codes_of(named.versions(contract))
            if codes and match[1] not in codes:
                message = f"this gives {match[1]} as the symbol of {contract.name}, which is {contract.symbol}"
                yield passage.error("typed-figure", message, paragraph, match[1])


def tables_hold_new_contracts(
    passage: Passage, names: NameFinder, newcomers: dict[str, list[str]]
) -> Iterator[Finding]:
    """A table that holds all the rest of a family must hold its newcomer, with a figure wherever the rest have one.

    `newcomers` has the symbol of each contract that a filing lists, with those of its family that traded already.
    """
    for table in flattened(passage.blocks):
        if not isinstance(table, Table) or table.role:
            continue
        place = table.rows[0].place or passage.start
        symbols_by_row = [{named.symbol for named, _, _ in names.find(row_wording(row))} for row in table.rows]
        held = set[str]().union(*symbols_by_row)
        for symbol, siblings in newcomers.items():
            # One contract in a table of rule text is too little to show that the table is meant to hold them all.
            holds_the_family = siblings and held >= set(siblings) and (len(siblings) > 1 or passage.is_standing_table)
            if holds_the_family and symbol not in held:
                message = (
                    f"this table has every other contract of its family, but not {symbol}{WHEN}; "
                    "add it by amending the file"
                )
                yield Finding("missing-from-table", "error", message, *place)
            for heading in _blank_only_for(symbol, siblings, table, symbols_by_row):
                message = f'{symbol} has nothing under "{heading}", unlike the rest of its family; state that term'
                yield Finding("missing-from-table", "error", message, *place)


def _blank_only_for(symbol: str, siblings: list[str], table: Table, symbols_by_row: list[set[str]]) -> list[str]:
    """The headings of the columns of a computed table that are blank for one contract and for none of its siblings."""
    computed = [(row, symbols) for row, symbols in zip(table.rows, symbols_by_row, strict=True) if row.keys]
    own = [_blanks(row) for row, symbols in computed if symbol in symbols]
    others = [_blanks(row) for row, symbols in computed if symbols.intersection(siblings)]
    if not others:
        return []
    columns = set[int]().union(*own).difference(*others)
    return [wording(table.rows[0].cells[column].blocks) for column in sorted(columns)]


def _blanks(row: Row) -> set[int]:
    return {column for column, cell in enumerate(row.cells) if wording(cell.blocks) == "–"}
