"""Reads a table in any of its layouts: a contract to a row, to a column, or to the whole table."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from filingkit.contracts.headings import NAME_A_CONTRACT, plain_heading, term_headed
from filingkit.extract.grids import Grid, is_title_row, terms_in
from filingkit.extract.names import SYMBOL, Named, is_symbol, named_in_cell, named_in_heading
from filingkit.extract.prose import count_statements
from filingkit.extract.statements import COUNTS, Record, cell_statements, is_quantified, says_nothing
from filingkit.readers.boxes import Box

_SUPERSEDED = re.compile(r"(?:current|before|old|existing|previous|former)\b", re.IGNORECASE)
_LEVELS = re.compile(r"\b(NCR|RL|CSLOR|IPL)(?: [Aa]mount| of)?[:=]? ?(\d*\.?\d+(?:,\d{3})*)")
_GROUP = re.compile(rf"(?:^|(?<=\s))({SYMBOL}(?:(?:, ?(?:and |& )?| ?& ?| and |/){SYMBOL})*) ?(?::| [-–] )\s*")


@dataclass
class Gathered:
    records: list[Record] = field(default_factory=list)
    unread: list[Box] = field(default_factory=list)
    listings: list[tuple[list[str], list[tuple[list[Named], list[Box]]]]] = field(default_factory=list)
    """Each table with a contract to a row: its headings, and each row's contracts and cells."""
    groupings: list[list[tuple[Box, list[str]]]] = field(default_factory=list)
    """Each table whose rows group symbols by value: each such row's label, and the symbols that it names."""

    def state(self, record: Record, label: str, cell: Box) -> None:
        term = term_headed(label)
        if term == "symbol" and (match := re.match(rf"(?:[A-Za-z ]+: )?({SYMBOL})\b(?! [a-z])", cell.text)):
            record.symbol = record.symbol or match[1]
        elif term == "name":
            record.name = record.name or cell.text
        elif len(levels := _LEVELS.findall(cell.text)) > 1 or (levels and not term):
            record.statements += [
                s for name, figure in levels for s in cell_statements(f"levels.{name.lower()}", figure, cell.place)
            ]
        elif (
            (term in COUNTS or not term)
            and re.search(r"position|accountab", label, re.IGNORECASE)
            and (several := count_statements(cell.text, cell.place))
        ):
            record.statements += several
        elif term and is_quantified(term) and not says_nothing(cell.text):
            found = cell_statements(term, cell.text, cell.place)
            record.statements += found
            if not found and re.search(r"\d|^(?:#|NaN$|-?inf$)", cell.text):
                self.unread.append(Box(f"{label}: {cell.text}", cell.place))


def read_table(grid: Grid, context: Named | None, into: Gathered) -> None:
    """`context` is the contract that the heading above names."""
    if not grid or len(grid[0]) < 2:
        return
    down = len({term_headed(row[0].text) for row in grid} - {None})
    heads, across = max(((n, terms_in(row)) for n, row in enumerate(grid[:12])), key=lambda each: each[1])
    named = {term_headed(cell.text) for cell in grid[heads]} & {"name", "symbol"}
    if (across >= 2 or (named and down < 2)) and across >= down:
        _by_row(grid, heads, context, into)
    elif down >= 2 or any(is_quantified(term_headed(row[0].text)) for row in grid):
        _by_label(grid, context, into)
    elif across and len(grid) > 1:
        _by_row(grid, heads, context, into)


def _by_row(grid: Grid, heads: int, context: Named | None, into: Gathered) -> None:
    headings = [cell.text for cell in grid[heads]]
    below = grid[heads + 1] if heads + 1 < len(grid) else []
    if below and len(set(headings)) < len(headings) and not any(re.search(r"\d", cell.text) for cell in below):
        headings, heads = (
            [a if a == b.text else f"{a} {b.text}" for a, b in zip(headings, below, strict=True)],
            heads + 1,
        )
    elif heads and not is_title_row(grid[heads - 1]) and len(set(headings)) < len(headings):
        headings = [b if a.text == b else f"{a.text} {b}" for a, b in zip(grid[heads - 1], headings, strict=True)]
    terms = [None if _SUPERSEDED.match(each) else term_headed(each) for each in headings]
    # Two columns of one term are for different things, such as outrights and spreads.
    terms = [None if term != "symbol" and terms.count(term) > 1 else term for term in terms]
    name_at = _name_column(headings, terms, under_its_name=len(grid) == heads + 2 and bool(context))
    rows = []
    exchanges = {row[terms.index("exchange")].text for row in grid[heads + 1 :] if "exchange" in terms}
    qualifiers: dict[Named, list[str]] = {}
    for number, row in enumerate(grid[heads + 1 :], heads + 1):
        if terms_in(row) >= 2 and [cell.text for cell in row] not in (
            [cell.text for cell in each] for each in grid[: heads + 1]
        ):
            _by_row(grid[number:], 0, context, into)
            break
        if is_title_row(row) or terms_in(row) >= 2:
            continue
        named = named_in_cell(row[name_at].text) if name_at is not None else []
        symbols = re.findall(rf"\b{SYMBOL}\b", row[terms.index("symbol")].text) if "symbol" in terms else []
        if len(named) <= 1 and symbols and is_symbol(row[terms.index("symbol")].text.strip("*† ")):
            named = [
                Named(row[name_at].text.removesuffix(f" ({symbols[0]})") if name_at is not None else "", symbols[0])
            ]
        named = named or [Named("", each) for each in symbols] or ([context] if context and name_at is None else [])
        rows += [(named, row)] if named else []
        for each in named:
            into.records.append(record := Record(row[0].place, " ".join(each.name.split()), each.symbol))
            if len(exchanges) > 1:
                record.exchange = row[terms.index("exchange")].text
            # A second row that says "Spreads" or "Spot month" is about something else than the first.
            words = [
                c.text
                for n, c in enumerate(row)
                if terms[n] is None and n != name_at and re.search("[A-Za-z]{3}", c.text)
            ]
            for heading, term, cell in zip(headings, terms, row, strict=True):
                if is_quantified(term) and qualifiers.setdefault(each, words) == words:
                    into.state(record, heading, cell)
    into.listings.append((headings, rows))


def _name_column(headings: list[str], terms: list[str | None], under_its_name: bool) -> int | None:
    """`under_its_name`: the table has one row, and the heading above it names a contract."""
    if "name" in terms:
        return terms.index("name")
    column = next((n for n, term in enumerate(terms[:2]) if term in (None, "description")), None)
    if under_its_name or column is None:
        return None
    return column if "symbol" not in terms or plain_heading(headings[column]) in NAME_A_CONTRACT else None


def _by_label(grid: Grid, context: Named | None, into: Gathered) -> None:
    while len(grid) > 2 < len(grid[0]) and is_title_row(grid[0]) and not is_quantified(term_headed(grid[1][0].text)):
        grid = grid[1:]
    top = grid[0]
    headed = not is_quantified(term_headed(top[0].text)) and not is_title_row(top)
    columns = [n for n in range(1, len(top)) if not (headed and _SUPERSEDED.match(top[n].text))]
    columns = [n for n in columns if n == columns[0] or any(row[n].text != row[n - 1].text for row in grid)]
    for column in columns:
        title = top[column].text if headed and term_headed(top[0].text) in (None, "name") else ""
        if len(columns) > 1:
            named = next(iter(named_in_cell(title)), None)
        else:
            named = named_in_heading(title) if len(title) < 150 and not top[0].text else None
        if len(columns) > 1 and plain_heading(title) in ("notes", "note", "comments", "remarks", "source"):
            continue
        cells = [(row[0], row[column], is_title_row(row)) for row in grid[bool(named) :]]
        _specifications(cells, named, context if len(columns) == 1 else None, into)


def _specifications(
    cells: list[tuple[Box, Box, bool]], own: Named | None, context: Named | None, into: Gathered
) -> None:
    """One contract's rows; or several contracts', if a title or a label comes round again."""
    for title, rows in _split(cells):
        record = Record(rows[0][0].place, *(title or own or Named("")))
        grouped = [
            (label, groups)
            for label, cell in rows
            if len(groups := _groups(cell)) > 1 or (groups and len(groups[0][0]) > 1)
        ]
        grouped = [each for each in grouped if is_quantified(term_headed(each[0].text)) or len(grouped) > 1]
        symbols = {
            each: Record(label.place, "", each) for label, groups in grouped for names, _ in groups for each in names
        }
        if len(symbols) > 2 or (symbols and not (record.name or context)):
            into.records += symbols.values()
            into.groupings.append(
                [(label, [each for names, _ in groups for each in names]) for label, groups in grouped]
            )
            for label, cell in rows:
                for names, part in _groups(cell) or [(list(symbols), cell)]:
                    for each in (
                        symbols[name] for name in names if name in symbols and is_quantified(term_headed(label.text))
                    ):
                        into.state(each, label.text, part)
            continue
        for label, cell in rows:
            into.state(record, label.text, cell)
            record.passages[plain_heading(label.text)] = cell
        if context and not record.name and record.symbol in ("", context.symbol or record.symbol):
            record.name, record.symbol, context = context.name, record.symbol or context.symbol, None
        into.records.append(record)


def _split(cells: list[tuple[Box, Box, bool]]) -> Iterator[tuple[Named | None, list[tuple[Box, Box]]]]:
    title: Named | None = None
    rows: list[tuple[Box, Box]] = []
    for label, cell, is_title in cells:
        named = (
            (named_in_heading(label.text) or (not rows and next(iter(named_in_cell(label.text)), None)))
            if is_title and not term_headed(label.text)
            else None
        )
        again = term_headed(label.text) and any(label.text == each.text for each, _ in rows[:-1])
        if rows and ((named and named != title) or again):
            first = next((n for n, (each, _) in enumerate(rows) if each.text == label.text), 0) if not named else 0
            yield title, rows[: len(rows) - first]
            title, rows = None, rows[len(rows) - first :]
        if named:
            title = named
        elif not label.text and rows:
            rows[-1] = (rows[-1][0], Box(f"{rows[-1][1].text}\n{cell.text}", rows[-1][1].place))
        elif not is_title:
            rows.append((label, cell))
    if rows:
        yield title, rows


def _groups(cell: Box) -> list[tuple[list[str], Box]]:
    """ "H5F & H5G: 1,000 barrels", for each group in the cell."""
    heads = [match for match in _GROUP.finditer(cell.text) if len(match[1]) > 1]
    if not heads or heads[0].start() or re.search(r"\ball others?\b", cell.text, re.IGNORECASE):
        return []
    ends = [match.start() for match in heads[1:]] + [len(cell.text)]
    return [
        (re.findall(rf"\b{SYMBOL}\b", match[1]), Box(cell.text[match.end() : end].strip(" ;\n"), cell.place))
        for match, end in zip(heads, ends, strict=True)
    ]
