"""Finds a sheet's headings, and says which term each column holds."""

import re
from collections.abc import Mapping
from dataclasses import dataclass

from filingkit.contracts.contract import Contract, Delivery, Option
from filingkit.contracts.headings import NAME_A_CONTRACT, plain_heading, term_headed
from filingkit.findings import Log, UsageError
from filingkit.language.spelling import did_you_mean
from filingkit.readers.boxes import Box
from filingkit.readers.sheets import Sheet

OPEN_GROUPS = ("levels", "fees", "codes", "rows", "notes", "facts")
FIELDS = (
    *(name for name in Contract.model_fields if name not in (*OPEN_GROUPS, "option", "delivery")),
    *(f"option.{name}" for name in Option.model_fields),
    *(f"delivery.{name}" for name in Delivery.model_fields),
)
HELPERS = ("multiplier", "unit", "first_leg", "second_leg", "roll_adjusted_leg", "from_month", "prices")
"""Columns that are not terms, but go to make them."""
_PRICE_COLUMNS = ("price", "kind", "publisher", "instrument", "time", "heading", "quote", "time_or_place", "group")
_ALSO = {
    "uom": "unit",
    "unit_of_measure": "unit",
    "size_unit": "unit",
    "period": "averaging",
    "pricing_period": "averaging",
}


@dataclass(frozen=True)
class Column:
    heading: str
    field: str
    """A term's key; or "rows.<heading>", for a column that we do not know."""


Line = dict[str, Box]
"""One contract's cells, by field."""


def field_order(key: str) -> int:
    return FIELDS.index(key) if key in FIELDS else len(FIELDS)


def is_field(name: str) -> bool:
    group, dot, key = name.partition(".")
    return name in FIELDS or name in HELPERS or (group in OPEN_GROUPS and bool(dot and key))


def checked_mapping(mapping: Mapping[str, str]) -> dict[str, str]:
    for field in mapping.values():
        if not is_field(field) and field != "ignore":
            raise UsageError(f'"{field}" is not a term{did_you_mean(field, [*FIELDS, *HELPERS, "ignore"])}')
    return {folded(heading): field for heading, field in mapping.items()}


def folded(heading: str) -> str:
    return " ".join(heading.casefold().split())


def _field_of(heading: str, mapping: Mapping[str, str]) -> str | None:
    key = plain_heading(heading).replace(" ", "_")
    exact = heading if is_field(heading) else key if key in (*FIELDS, *HELPERS, *_PRICE_COLUMNS) else _ALSO.get(key)
    return mapping.get(folded(heading)) or exact or term_headed(heading)


def read_lines(sheet: Sheet, mapping: Mapping[str, str], log: Log) -> tuple[list[Column], list[Line]]:
    """With contracts down the side or across the top. Every row that is passed over is reported."""

    def known(row: list[Box]) -> int:
        return len({_field_of(box.text, mapping) for box in row} - {None})

    rows = sheet.rows
    top = max(range(min(len(rows), 30)), key=lambda n: known(rows[n]))
    if known([row[0] for row in rows]) > known(rows[top]):
        body = [row for row in rows if len({box.text for box in row} - {""}) > 1 or _field_of(row[0].text, mapping)]
        _pass_over([row for row in rows if row not in body], log)
        rows, top = [list(column) for column in zip(*body, strict=True)], 0
        if not _field_of(rows[0][0].text, mapping):
            has_symbols = any(_field_of(box.text, mapping) == "symbol" for box in rows[0])
            rows[0][0] = Box("name" if has_symbols else "symbol", rows[0][0].place)
    if not known(rows[top]):
        log.warning(
            "not-imported",
            "no column here is a term that we know, so this sheet was not imported; see --map",
            rows[0][0].place,
        )
        return [], []
    _pass_over(rows[:top], log)
    columns = _columns(rows[top], mapping, log)
    headings, lines = [folded(box.text) for box in rows[top]], []
    for row in rows[top + 1 :]:
        texts = {box.text for box in row} - {""}
        if len(texts) == 1 and len(columns) > 1 and len(texts.pop().split()) > 1:
            _pass_over([row], log)
        elif [folded(box.text) for box in row] != headings:
            lines.append(
                {
                    column.field: box
                    for column, box in zip(columns, row, strict=True)
                    if box.text and column.field != "ignore"
                }
            )
    return columns, [line for line in lines if line]


def _columns(headings: list[Box], mapping: Mapping[str, str], log: Log) -> list[Column]:
    fields = [_field_of(box.text, mapping) for box in headings]
    chosen = {mapping.get(folded(box.text)) for box in headings}
    if "name" not in fields and "symbol" in fields:
        names = (n for n, box in enumerate(headings) if plain_heading(box.text) in NAME_A_CONTRACT)
        if (at := next(names, None)) is not None:
            fields[at] = "name"
    columns: list[Column] = []
    for number, (box, field) in enumerate(zip(headings, fields, strict=True), 1):
        taken = any(each.field == field for each in columns) or (field in chosen and folded(box.text) not in mapping)
        if field and field != "ignore" and taken:
            log.warning(
                "import", f'"{box.text}" is a second column for {field}, so it is kept as a house row', box.place
            )
        if not field or (taken and field != "ignore") or (field in _PRICE_COLUMNS and "symbol" in fields):
            label = " ".join(box.text.split()) or f"Column {number}"
            label = re.sub("_", " ", label).capitalize() if re.fullmatch(r"[a-z_]+", label) else label
            field = f"rows.{label}" + (f" ({number})" if any(each.field == f"rows.{label}" for each in columns) else "")
        columns.append(Column(box.text, field))
    return columns


def _pass_over(rows: list[list[Box]], log: Log) -> None:
    for row in rows:
        text = " ".join(dict.fromkeys(box.text for box in row if box.text))
        log.warning("not-imported", f'"{text[:70]}" is taken for a title or a note, and was not imported', row[0].place)
