"""Opens a file that is to be imported as contracts, and names what is made of it."""

import json
import re
from pathlib import Path

from filingkit.findings import Log, Place, refusal
from filingkit.readers.boxes import Box
from filingkit.readers.documents import read_bytes
from filingkit.readers.sheets import Sheet, read_sheets
from filingkit.readers.text import decode, printable

_LONGEST_SLUG = 60


def slug(text: str) -> str:
    """Returns a name that is safe for a file or a family.

    >>> slug("Energy & Metals (2026)")
    'energy-metals-2026'
    """
    words = re.sub(r"[^a-z0-9]+", "-", text.lower()).strip("-")
    return words[:_LONGEST_SLUG] or "imported"


def sheets_in(source: Path, log: Log) -> list[Sheet]:
    """Returns the sheets of a workbook or a CSV file, or the contracts of an exported JSON file as one sheet."""
    name = str(source)
    data = read_bytes(source)
    if source.suffix.lower() != ".json":
        return read_sheets(data, name, log)
    try:
        grid = _grid_of_json(decode(data, name))
    except (ValueError, KeyError, TypeError, AttributeError, RecursionError):
        raise refusal("file", 'is not the JSON that "filingkit export" writes', Place(name)) from None
    if not grid[0]:
        return []
    rows = []
    for number, texts in enumerate(grid):
        # A finding's line is the number of the contract in the list.
        rows.append([Box(text, Place(name, max(number, 1))) for text in texts])
    return [Sheet(name, rows)]


def _grid_of_json(text: str) -> list[list[str]]:
    contracts = json.loads(text, parse_int=str, parse_float=str)["contracts"]
    keys = list(dict.fromkeys(key for contract in contracts for key in contract))
    grid = [[_cell(key) for key in keys]]
    for contract in contracts:
        grid.append([_cell(contract.get(key)) for key in keys])
    return grid


def _cell(value: object) -> str:
    if isinstance(value, str):
        return printable(value)
    if value or value is False:
        return json.dumps(value)
    return ""
