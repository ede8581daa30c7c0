"""Reads one row of a spreadsheet into a contract's terms, and says whatever it had to change or could not use."""

import re
from typing import Any

from filingkit.contracts.contract import Contract
from filingkit.contracts.declarations import DeclaredTerm
from filingkit.contracts.fields import DAY_RULE, Reading
from filingkit.contracts.headings import MULTIPLIER
from filingkit.contracts.quantities.currencies import Currency, parse_currency
from filingkit.contracts.quantities.figures import parse_figure
from filingkit.contracts.quantities.grammar import parse_money, parse_size
from filingkit.contracts.quantities.values import Amount, Money, Notional
from filingkit.contracts.registry import path_of
from filingkit.extract.mentions import loosened, mentions
from filingkit.extract.statements import cell_statements, says_nothing
from filingkit.extract.values import currency_of, worths
from filingkit.findings import Log
from filingkit.language.decimals import decimal, places_needed
from filingkit.language.phrases import PhraseError
from filingkit.readers.boxes import Box
from filingkit.transfer.flat import Flat, cell_value, nested, node_of
from filingkit.transfer.headings import HELPERS, Line
from filingkit.workspace.settings import House
from filingkit.workspace.validation import validate

_BARE_NUMBER = re.compile(r"[\d.,/ ]+")
_A_DATE = re.compile(
    r"""
    \d{4}-\d\d-\d\d (?:T.*)?                                                                    # 2026-01-04
    | \d\d?[-/. ] (?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]* (?:[-/ ]\d+)?       # 4-Jan, 4 Jan 26
    | [a-z]{3}-\d\d                                                                             # Jan-32
    | \d\d?/\d\d?/\d{2,4}                                                                       # 1/4/2026
    """,
    re.VERBOSE | re.IGNORECASE,
)
_CURRENCY_IN_BRACKETS = re.compile(r"\((?:in )?([$€£¥]|[A-Z]{3})")
_UNIT_IN_BRACKETS = re.compile(r"\((?:in )?([^()]+)\)")
_POINT_MAY_GROUP_THOUSANDS = re.compile(r"[1-9]\d{0,2}\.\d{3}")
_POINT_IS_DECIMAL = re.compile(r"\d\.\d{1,2}\b|0\.\d")
_SETTLEMENT_WORDS = {"cash": r"cash|financial", "physical": r"physical|deliver"}


class RowReader:
    """Reads one row. `headings` gives the heading above each field."""

    def __init__(self, line: Line, headings: dict[str, str], house: House, exchange: str, log: Log) -> None:
        self.line = line
        self.headings = headings
        self.house = house
        self.exchange = exchange
        self.known = house.registry_of(exchange)
        self.log = log
        self.place = next(iter(line.values())).place
        self.failed = False
        self.terms: Flat = {key: cell_value(box.text) for key, box in line.items() if key not in HELPERS}

    def read(self) -> tuple[Flat, Contract] | None:
        """Returns the terms as they are to be typed, and as read. None if the row has an error, which is logged."""
        self.terms.pop("exchange", None)
        for key in ("symbol", "name"):
            if key not in self.terms:
                cure = f'if a column holds it, use --map "Heading={key}"'
                self._fail(f"this row has no {key}, so it was not imported; {cure}")
        self._complete_size()
        self._complete_months()
        self._complete_settlement()
        self._complete_legs()
        typed_keys = [key for key, value in self.terms.items() if key in self.line and isinstance(value, str)]
        for key in typed_keys:
            self._read_cell(key)
        if self.failed:
            return None

        self._complete_ticks()
        contract, problems = self._validated(self.terms | {"exchange": self.exchange})
        for problem in problems:
            self._fail(f"{problem}; this row was not imported")
        if contract is None or problems:
            return None
        return self.terms, contract

    def _fail(self, message: str, box: Box | None = None) -> None:
        self.failed = True
        self.log.error("import", f"{self.terms.get('symbol', 'row')}: {message}", box.place if box else self.place)

    def _warn(self, message: str, key: str) -> None:
        self.log.warning("import", f"{self.terms.get('symbol', 'row')}: {message}", self.line[key].place)

    @property
    def _currency(self) -> Currency | None:
        """From its own column, or else from a heading, or else from any sum in the row."""
        names = [self.terms.get("currency") or ""]
        for key in ("tick_value", "tick", MULTIPLIER):
            if in_heading := _CURRENCY_IN_BRACKETS.search(self.headings.get(key, "")):
                names.append(in_heading[1])
        for name in names:
            try:
                return parse_currency(str(name))
            except PhraseError:
                continue
        sums = []
        for key in ("tick_value", "tick", "size"):
            if key in self.line:
                sums += [mention.value for mention in mentions(loosened(self.line[key].text))]
        return currency_of(*sums)

    @property
    def _reading(self) -> Reading:
        stated_currency = self._currency if "currency" in self.terms else None
        return self.house.reading(self.exchange, stated_currency)

    def _validated(self, terms: Flat) -> tuple[Contract | None, list[str]]:
        problems = Log()
        contract, _ = validate(self.known.model, node_of(nested(terms), self.place), self._reading, problems)
        return contract, [finding.message for finding in problems.findings()]

    def _problem(self, key: str, value: Any) -> str | None:
        """Why one term cannot be read, if it cannot."""
        _, problems = self._validated({"exchange": "X", "symbol": "X", "name": "X", key: value})
        return problems[0] if problems else None

    # Terms that a sheet spreads over several columns, or words in its own way

    def _complete_size(self) -> None:
        """A column of units or multipliers goes into the size, or else is kept as a house row."""
        size = self.terms.get("size")
        unused = {key: self.line[key] for key in ("unit", MULTIPLIER) if key in self.line}
        if isinstance(size, str) and _BARE_NUMBER.fullmatch(size):
            if "unit" in unused:
                self.terms["size"] = f"{size} {unused.pop('unit').text}"
            elif in_heading := _UNIT_IN_BRACKETS.search(self.headings.get("size", "")):
                self.terms["size"] = f"{size} {in_heading[1]}"
        elif not size and "unit" in unused and re.search(r"\d", unused["unit"].text):
            self.line["size"] = unused.pop("unit")
            self.terms["size"] = self.line["size"].text
        elif not size and MULTIPLIER in unused:
            self.line["size"] = unused.pop(MULTIPLIER)
            self.terms["size"] = self._size_from_multiplier(self.line["size"].text)
        for key, box in unused.items():
            self.terms[f"rows.{key.capitalize()}"] = box.text

    def _size_from_multiplier(self, text: str) -> str:
        if _BARE_NUMBER.fullmatch(text) and self._currency:
            text = f"{self._currency} {text}"
        if re.search(r"point|index|times| x ", text, re.IGNORECASE):
            return text
        return f"{text} x index"

    def _complete_months(self) -> None:
        months = str(self.terms.get("months", ""))
        if months.isdecimal():
            self.terms["months"] = f"{months} consecutive months"

    def _complete_settlement(self) -> None:
        """A few words such as "Financially settled" become ours."""
        text = str(self.terms.get("settlement", ""))
        fitting = [ours for ours, theirs in _SETTLEMENT_WORDS.items() if re.search(theirs, text, re.IGNORECASE)]
        if len(fitting) == 1 and len(text.split()) < 4:
            self.terms["settlement"] = fitting[0]

    def _complete_legs(self) -> None:
        rolled = self.line["roll_adjusted_leg"].text.casefold() if "roll_adjusted_leg" in self.line else ""
        legs = []
        for which in ("first", "second"):
            if box := self.line.get(f"{which}_leg"):
                legs.append(f"{box.text} (roll adjusted)" if rolled in (which, "both") else box.text)
        if legs:
            self.terms["legs"] = legs

    def _complete_ticks(self) -> None:
        """Where only a block's or a spread's tick value is given, its tick follows exactly from the size."""
        for key in self.known.ticks[1:]:
            if key in self.terms or f"{key}_value" not in self.terms:
                continue
            try:
                size = parse_size(str(self.terms.get("size")))
                value = parse_money(str(self.terms[f"{key}_value"]))
            except PhraseError:
                continue
            if not isinstance(size, Notional):
                continue
            points = value.amount / size.point_value.amount
            if places_needed(points) is not None:
                self.terms[key] = self._with_its_unit(key, decimal(points))

    # One cell

    def _read_cell(self, key: str) -> None:
        """Leaves the term as typed if our grammar reads it; otherwise finds what it means, or says that it cannot."""
        text = self.terms[key]
        term = self.known.find(path_of(key))
        is_figure = bool(term and term.reader and term.reader.figure)
        if is_figure and (doubt := self._doubt_about_figure(key, text)):
            self._fail(doubt, self.line[key])
            return
        problem = self._problem(key, text)
        if problem is None:
            return
        if is_figure and says_nothing(text) and len(text.split()) < 3:
            del self.terms[key]
            return
        is_ambiguous = "two ways" in problem or "which ton" in problem
        if is_figure and not is_ambiguous and (understood := self._understood(key, text)):
            self._take(understood, key, text)
            return

        treatment = _treatment_if_unreadable(term, text)
        if treatment == "prose":
            self.terms[key] = {"prose": text}
            self._warn(f"{key} is kept as prose, which prints but does not compute", key)
        elif treatment == "refuse":
            self._fail(f"{problem}; this row was not imported", self.line[key])
        else:
            label = self.headings[key].replace("_", " ").capitalize()
            self.terms[f"rows.{label}"] = self.terms.pop(key)
            self._warn(f'"{text[:40]}" is not a {key} that we can use, so it is kept as a house row', key)

    def _doubt_about_figure(self, key: str, text: str) -> str | None:
        """Why a figure may not be what its author typed or meant."""
        if _A_DATE.fullmatch(text):
            cure = "format the cell as text and retype it"
            return f'{key} is "{text}": the spreadsheet has turned it into a date; {cure}'
        if key.startswith("levels.") and _POINT_MAY_GROUP_THOUSANDS.fullmatch(text):
            row_has_decimals = any(_POINT_IS_DECIMAL.search(box.text) for box in self.line.values())
            if not row_has_decimals:
                return f"{key}: {text} can be read two ways; write {text.replace('.', ',')} or {text}0"
        return None

    def _understood(self, key: str, text: str) -> Flat:
        """The terms that a loosely worded cell states. Empty unless `key` is among them and all can be read."""
        found: list[tuple[str, str]] = []
        if key in self.known.tick_valued_by and _BARE_NUMBER.fullmatch(text):
            if currency := self._currency:
                found.append((key, f"{currency.prefix}{text}"))
        else:
            for statement in cell_statements(key, text, self.place):
                if statement.term in self.known.ticks:
                    found.append((statement.term, self._with_its_unit(statement.term, statement.value)))
                elif statement.term != "equivalent":
                    found.append((statement.term, str(statement.value)))
        understood = dict(found)
        if key not in understood or any(self._problem(found_key, value) for found_key, value in found):
            return {}
        return understood

    def _take(self, understood: Flat, key: str, text: str) -> None:
        for found_key, value in understood.items():
            # A term's own column outranks a mention in another.
            if found_key == key or found_key not in self.terms:
                self.terms[found_key] = value
        may_say_more = len(text.split()) > 3 + 4 * len(understood)
        if may_say_more:
            self.terms[f"facts.{key}_as_imported"] = text
            self._warn(f'{key} was read as "{understood[key]}"; its full wording is kept under facts', key)

    def _with_its_unit(self, key: str, tick: object) -> str:
        """A tick that leaves out its unit takes the size's."""
        text = str(tick)
        currency = self._currency
        try:
            size = parse_size(str(self.terms.get("size")), currency)
        except PhraseError:
            return text
        if isinstance(tick, Money) and isinstance(size, Amount):
            return f"{text} per {size.unit}"
        if not _BARE_NUMBER.fullmatch(text):
            return text
        if isinstance(size, Notional):
            return f"{text} index points" if "index" in str(size) else f"{text} points"
        if currency:
            return self._in_dollars_or_cents(key, text, size, currency)
        return text

    def _in_dollars_or_cents(self, key: str, number: str, size: Amount, currency: Currency) -> str:
        """Which of the two a bare tick is in is settled by its heading, or by the tick value if that is given."""
        figure = parse_figure(number)
        worth_in_dollars, worth_in_cents, *_ = [*worths(size, figure, None), None, None]
        stated = self._stated_worth(key)
        if worth_in_cents in stated or re.search("cent|pence|¢", self.headings.get(key, "")):
            return f"{Money(figure.value / 100, currency)} per {size.unit}"
        in_dollars = f"{currency.prefix}{number} per {size.unit}"
        if worth_in_dollars not in stated and key in self.line:
            self._warn(f'{key} has no unit, and was read as "{in_dollars}"; change it if it is in cents', key)
        return in_dollars

    def _stated_worth(self, key: str) -> list[object]:
        """The last number, if any, in the cell of a tick's value, or else in the tick's own."""
        cell = self.line.get(f"{key}_value") or self.line.get(key)
        found = list(mentions(loosened(cell.text))) if cell else []
        if not found:
            return []
        last = found[-1].value
        return [getattr(last, "amount", None) or getattr(last, "value", None)]


def _treatment_if_unreadable(term: DeclaredTerm | None, text: str) -> str:
    """What the term's entry says; or else what suits its type. A figure is never let through unread."""
    if term is None or term.reader is None:
        return "house row"
    if term.declared.unreadable_cell:
        return term.declared.unreadable_cell
    takes_prose = term.reader.prose or term.reader is DAY_RULE
    if not term.reader.figure:
        return "prose" if takes_prose else "house row"
    # A limit is often a sentence of conditions.
    if term.declared.is_limit and takes_prose and len(text.split()) > 2:
        return "prose"
    return "refuse"
