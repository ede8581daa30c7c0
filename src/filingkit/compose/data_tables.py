"""`table()` and `shared_table()`, which make a Markdown table from contracts.

Each row carries its contracts as keys, so that a redline pairs rows by identity.
"""

import re
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

from markupsafe import Markup

from filingkit.compose.context import current_context, report
from filingkit.compose.views import ContractView, by_seniority
from filingkit.contracts.registry import path_of, registry
from filingkit.document.literals import row_token, without_vanished_lines
from filingkit.language.spelling import did_you_mean
from filingkit.templating.jinja_internals import attribute_reader
from filingkit.templating.markers import QUOTE_MARKER, Captured, without_markers
from filingkit.templating.printing import as_output
from filingkit.templating.rewriting import CAPTURED
from filingkit.templating.state import RENDER, TemplateError
from filingkit.templating.undefined import Unstated

_EMPTY = "–"
_BAR = re.compile(r"(?<!\\)\|")
_BLANK_LINE = re.compile(r"\n\s*\n")


class _Cell(NamedTuple):
    markdown: str
    quote_markers: str = ""
    """They say which terms it prints. They are kept apart, so that cells can be compared by what they say."""


class _Row(NamedTuple):
    cells: list[_Cell]
    contracts: list[ContractView]


def table(contracts: Iterable[Any], columns: Mapping[str, Any], drop_empty: bool = False) -> Markup:
    """Returns a table with a row for each contract. A column is a term's key, or a macro that takes the contract."""
    views = _views(contracts)
    _refuse_unless_mapping(columns)
    rows = [_Row(_cells(view, columns), [view]) for view in views]
    return _markdown(list(columns), rows, drop_empty)


def shared_table(contracts: Iterable[Any], heading: str, columns: Mapping[str, Any]) -> Markup:
    """Returns a table in which contracts with equal values share a row. Its first column, `heading`, names them."""
    views = _views(contracts)
    _refuse_unless_mapping(columns)
    alike: dict[tuple[str, ...], list[_Row]] = {}
    for view in by_seniority(views):
        cells = _cells(view, columns)
        values = tuple(cell.markdown for cell in cells)
        alike.setdefault(values, []).append(_Row(cells, [view]))
    return _markdown([heading, *columns], [_shared_row(rows) for rows in alike.values()])


def _shared_row(rows: list[_Row]) -> _Row:
    """One row for several that read alike, after a cell that names their contracts."""
    views = [row.contracts[0] for row in rows]
    cells = [_cell([_value(view, "name_and_symbol") for view in views])]
    for column in zip(*(row.cells for row in rows), strict=True):
        markers = "".join(cell.quote_markers for cell in column)
        cells.append(_Cell(column[0].markdown, markers))
    return _Row(cells, views)


def _views(contracts: Iterable[Any]) -> list[ContractView]:
    # A contract that could not be found has been reported already.
    views = [contract for contract in contracts if not isinstance(contract, Unstated)]
    if not all(isinstance(view, ContractView) for view in views):
        raise TemplateError('a table is made from contracts, such as family("gold")')
    return views


def _refuse_unless_mapping(columns: Any) -> None:
    if not isinstance(columns, Mapping):
        raise TemplateError('give the columns like this: {"Contract": "name", "Limit": "position_limit"}')


def _cells(view: ContractView, columns: Mapping[str, Any]) -> list[_Cell]:
    cells = []
    for column in columns.values():
        if isinstance(column, str):
            _report_unknown_key(column)
        value = _value(view, column)
        cell = _Cell("") if isinstance(value, Unstated) else _cell(value)
        cells.append(cell if cell.markdown else _Cell(_EMPTY))
    return cells


def _report_unknown_key(column: str) -> None:
    """A mistyped key under `levels` or the like would otherwise give a column of dashes."""
    term_key, *rest = path_of(column)
    term = registry().terms.get(term_key)
    # A note's key is a term's, and a column of notes may well be empty.
    if term is None or not term.has_open_keys or term_key == "notes":
        return
    key = "".join(rest)
    known = current_context().edition.workspace.keys_under(term_key)
    if key not in known:
        report(f'no contract has "{key}" under {term_key}{did_you_mean(key, known)}')


def _value(view: ContractView, column: Any) -> Any:
    environment = RENDER.get().environment
    if isinstance(column, str):
        return attribute_reader(environment, column)(view)
    output = column(view)
    if isinstance(output, Markup):
        # A macro that Python calls comes back without its markers.
        return environment.filters[CAPTURED](output)
    return output


def _cell(value: Any) -> _Cell:
    output = without_vanished_lines(str(as_output(value)))
    markers = "".join(marker[0] for marker in QUOTE_MARKER.finditer(output))
    return _Cell(_on_one_line(without_markers(output)), markers)


def _on_one_line(markdown: str) -> str:
    escaped = _BAR.sub(r"\\|", markdown).strip()
    return "<br>".join(" ".join(paragraph.split()) for paragraph in _BLANK_LINE.split(escaped))


def _markdown(headings: list[Any], rows: list[_Row], drop_empty: bool = False) -> Markup:
    if not rows:
        return Markup("")
    shown = list(range(len(headings)))
    if drop_empty:
        shown = [column for column in shown if any(row.cells[column].markdown != _EMPTY for row in rows)]

    def line(cells: list[_Cell]) -> str:
        texts = [cells[column].quote_markers + cells[column].markdown for column in shown]
        return f"| {' | '.join(texts)} |"

    lines = [line([_cell(heading) for heading in headings]), line([_Cell("---")] * len(headings))]
    for row in rows:
        lines.append(line(row.cells) + row_token([view.definition.key for view in row.contracts]))
    return Captured.of("\n\n" + "\n".join(lines) + "\n\n")
