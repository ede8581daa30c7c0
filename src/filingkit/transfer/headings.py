"""Finds a sheet's headings, says which term each column holds, and gives each row's cells by term."""

import re
from collections.abc import Mapping
from dataclasses import dataclass

from filingkit.contracts.headings import MULTIPLIER, NAME_A_CONTRACT, plain_heading, term_headed, term_named
from filingkit.contracts.legs import ReferencePrice
from filingkit.contracts.registry import Registry
from filingkit.findings import Log, UsageError
from filingkit.language.spelling import did_you_mean
from filingkit.readers.boxes import Box
from filingkit.readers.sheets import Sheet
from filingkit.transfer.flat import column_keys, is_column_key

IGNORE = "ignore"
HELPERS = (MULTIPLIER, "unit", "first_leg", "second_leg", "roll_adjusted_leg", "from_month", "prices")
"""Columns that are not terms, but go to make them."""

_OTHER_NAMES_OF_UNIT = ("uom", "unit_of_measure", "size_unit")
_NOT_OF_A_CONTRACT = frozenset({"price", "time_or_place", "group", *ReferencePrice.model_fields} - set(HELPERS))
"""The columns of a sheet of prices or of limit groups."""
_ROWS_SEARCHED_FOR_HEADINGS = 30

Row = list[Box]
Line = dict[str, Box]
"""The cells of one row that are not empty, by field."""


@dataclass(frozen=True)
class Column:
    heading: str
    field: str
    """A term's key or a helper; or "rows.<heading>", for a column that we do not know."""


@dataclass(frozen=True)
class Glossary:
    """Says which field a heading stands for."""

    known: Registry
    chosen: Mapping[str, str]
    """The fields that the user has named, by their folded headings."""

    def field_of(self, heading: str) -> str | None:
        """Returns a term's key, a helper, or a column of a sheet of prices or limit groups; or else None."""
        if folded(heading) in self.chosen:
            return self.chosen[folded(heading)]
        if _is_field(heading, self.known):
            return heading
        key = plain_heading(heading).replace(" ", "_")
        if key in HELPERS:
            return key
        if named := term_named(heading, self.known):
            return named
        if key in _NOT_OF_A_CONTRACT:
            return key
        if key in _OTHER_NAMES_OF_UNIT:
            return "unit"
        return term_headed(heading)


def glossary_with(mapping: Mapping[str, str], known: Registry) -> Glossary:
    """Returns a glossary that has a user's fields for some headings. Raises UsageError for one that is not a term."""
    for field in mapping.values():
        if not _is_field(field, known) and field != IGNORE:
            hint = did_you_mean(field, [*column_keys(known), *HELPERS, IGNORE])
            raise UsageError(f'"{field}" is not a term{hint}')
    return Glossary(known, {folded(heading): field for heading, field in mapping.items()})


def folded(heading: str) -> str:
    """Returns a heading in lower case, with single spaces."""
    return " ".join(heading.casefold().split())


def read_lines(sheet: Sheet, glossary: Glossary, log: Log) -> tuple[list[Column], list[Line]]:
    """Reads a sheet with contracts down the side or across the top. Every row that is passed over is reported."""
    rows = sheet.rows
    candidates = range(min(len(rows), _ROWS_SEARCHED_FOR_HEADINGS))
    top = max(candidates, key=lambda number: _count_fields(rows[number], glossary))
    first_column = [row[0] for row in rows]
    if _count_fields(first_column, glossary) > _count_fields(rows[top], glossary):
        rows, top = _transposed(rows, glossary, log), 0
    headings = rows[top]
    if not _count_fields(headings, glossary):
        message = "no column here is a term that we know, so this sheet was not imported; see --map"
        log.warning("not-imported", message, rows[0][0].place)
        return [], []

    for row in rows[:top]:
        _pass_over(row, log)
    columns = _columns(headings, glossary, log)
    lines = []
    for row in rows[top + 1 :]:
        if len(columns) > 1 and _is_a_note(row):
            _pass_over(row, log)
        elif not _repeats(row, headings) and (line := _line(row, columns)):
            lines.append(line)
    return columns, lines


def _is_field(name: str, known: Registry) -> bool:
    return name in HELPERS or is_column_key(name, known)


def _count_fields(headings: Row, glossary: Glossary) -> int:
    return len({glossary.field_of(box.text) for box in headings} - {None})


def _texts(row: Row) -> list[str]:
    """Each text once, since a merged cell gives its text to every column that it spans."""
    return list(dict.fromkeys(box.text for box in row if box.text))


def _is_a_note(row: Row) -> bool:
    texts = _texts(row)
    return len(texts) == 1 and len(texts[0].split()) > 1


def _repeats(row: Row, headings: Row) -> bool:
    return all(folded(box.text) == folded(heading.text) for box, heading in zip(row, headings, strict=True))


def _line(row: Row, columns: list[Column]) -> Line:
    cells = zip(columns, row, strict=True)
    return {column.field: box for column, box in cells if box.text and column.field != IGNORE}


def _transposed(rows: list[Row], glossary: Glossary, log: Log) -> list[Row]:
    """A sheet with a column for each contract, turned to have a row for each."""
    kept = []
    for row in rows:
        if len(_texts(row)) > 1 or glossary.field_of(row[0].text):
            kept.append(row)
        else:
            _pass_over(row, log)
    turned = [list(column) for column in zip(*kept, strict=True)]
    headings = turned[0]
    # The corner is often blank, or a title, and the cells beside it name the contracts.
    if not glossary.field_of(headings[0].text):
        has_symbols = any(glossary.field_of(box.text) == "symbol" for box in headings)
        headings[0] = Box("name" if has_symbols else "symbol", headings[0].place)
    return turned


def _columns(headings: Row, glossary: Glossary, log: Log) -> list[Column]:
    fields = _fields_of(headings, glossary)
    mapped_fields = {glossary.chosen.get(folded(box.text)) for box in headings}
    columns: list[Column] = []
    for box, field in zip(headings, fields, strict=True):
        is_mapped_elsewhere = field in mapped_fields and folded(box.text) not in glossary.chosen
        is_taken = is_mapped_elsewhere or any(column.field == field for column in columns)
        if field and field != IGNORE and is_taken:
            message = f'"{box.text}" is a second column for {field}, so it is kept as a house row'
            log.warning("import", message, box.place)
            field = None
        if field in _NOT_OF_A_CONTRACT and field not in glossary.known.terms and "symbol" in fields:
            field = None
        columns.append(Column(box.text, field or _house_row(box.text, columns)))
    return columns


def _fields_of(headings: Row, glossary: Glossary) -> list[str | None]:
    fields = [glossary.field_of(box.text) for box in headings]
    if "symbol" in fields and "name" not in fields:
        for number, box in enumerate(headings):
            if plain_heading(box.text) in NAME_A_CONTRACT:
                fields[number] = "name"
                break
    return fields


def _house_row(heading: str, earlier: list[Column]) -> str:
    """The field of a column that is kept as a house row."""
    number = len(earlier) + 1
    label = " ".join(heading.split()) or f"Column {number}"
    if re.fullmatch(r"[a-z_]+", label):
        label = label.replace("_", " ").capitalize()
    if any(column.field == f"rows.{label}" for column in earlier):
        return f"rows.{label} ({number})"
    return f"rows.{label}"


def _pass_over(row: Row, log: Log) -> None:
    text = " ".join(_texts(row))
    log.warning("not-imported", f'"{text[:70]}" is taken for a title or a note, and was not imported', row[0].place)
