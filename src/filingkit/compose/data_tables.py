"""Tables made from contracts. Each row carries its symbols as keys, so that a redline pairs rows by identity."""

import re
from collections.abc import Iterable, Mapping
from typing import Any

from markupsafe import Markup

from filingkit.compose.context import current_context, report
from filingkit.compose.views import ContractView, by_seniority
from filingkit.document.literals import row_token, without_vanished_lines
from filingkit.language.english import series
from filingkit.language.spelling import did_you_mean
from filingkit.templating.jinja_internals import attribute_reader
from filingkit.templating.printing import as_markdown
from filingkit.templating.state import RENDER, TemplateError
from filingkit.templating.undefined import Unstated


def table(contracts: Iterable[Any], columns: Mapping[str, Any], drop_empty: bool = False) -> Markup:
    """A row for each contract. A column is a term's name, or a macro that takes the contract."""
    views = _views(contracts)
    return _markdown(list(_checked(columns)), [(_cells(view, columns), [view]) for view in views], drop_empty)


def shared_table(contracts: Iterable[Any], heading: str, columns: Mapping[str, Any]) -> Markup:
    """Contracts with equal values share a row, which names them all."""
    rows: dict[tuple[str, ...], list[ContractView]] = {}
    for view in by_seniority(_views(contracts)):
        rows.setdefault(tuple(_cells(view, _checked(columns))), []).append(view)
    named = [([as_markdown(series(v.name_and_symbol for v in views)), *cells], views) for cells, views in rows.items()]
    return _markdown([heading, *columns], named)


def _views(contracts: Iterable[Any]) -> list[ContractView]:
    views = [each for each in contracts if not isinstance(each, Unstated)]
    if not all(isinstance(each, ContractView) for each in views):
        raise TemplateError('a table is made from contracts, such as family("gold")')
    return views


def _checked(columns: Any) -> Mapping[str, Any]:
    if not isinstance(columns, Mapping):
        raise TemplateError('give the columns like this: {"Contract": "name", "Limit": "position_limit"}')
    return columns


def _cells(view: ContractView, columns: Mapping[str, Any]) -> list[str]:
    context = current_context()
    templates = RENDER.get().environment
    for column in columns.values():
        group, _, key = column.partition(".") if isinstance(column, str) else ("", "", "")
        if group in ("levels", "fees", "facts", "rows", "codes") and key not in context.edition.workspace.keys_under(
            group
        ):
            hint = did_you_mean(key, context.edition.workspace.keys_under(group))
            report(f'no contract has "{key}" under {group}{hint}')
    values = (attribute_reader(templates, c)(view) if isinstance(c, str) else c(view) for c in columns.values())
    return ["–" if isinstance(value, Unstated) else _on_one_line(as_markdown(value)) or "–" for value in values]


def _on_one_line(markdown: str) -> str:
    paragraphs = re.split(r"\n\s*\n", re.sub(r"(?<!\\)\|", r"\\|", without_vanished_lines(str(markdown))).strip())
    return "<br>".join(" ".join(paragraph.split()) for paragraph in paragraphs)


def _markdown(
    headings: list[str], rows: list[tuple[list[str], list[ContractView]]], drop_empty: bool = False
) -> Markup:
    if not rows:
        return Markup("")
    shown = [n for n in range(len(headings)) if not drop_empty or any(cells[n] != "–" for cells, _ in rows)]

    def line(cells: list[str]) -> str:
        return f"| {' | '.join(cells[n] for n in shown)} |"

    body = (line(cells) + row_token([view.definition.key for view in views]) for cells, views in rows)
    head = [line([_on_one_line(as_markdown(heading)) for heading in headings]), line(["---"] * len(headings))]
    return Markup("\n\n" + "\n".join([*head, *body]) + "\n\n")
