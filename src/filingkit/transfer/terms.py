"""One row of a spreadsheet into a contract's terms."""

import contextlib
import json
import re
from collections.abc import Iterator
from typing import Any

from filingkit.contracts.contract import TICKS, Contract
from filingkit.contracts.fields import Reading
from filingkit.contracts.quantities.currencies import Currency, parse_currency
from filingkit.contracts.quantities.figures import parse_figure
from filingkit.contracts.quantities.grammar import parse_money, parse_size
from filingkit.contracts.quantities.values import Amount, Money, Notional
from filingkit.extract.mentions import loosened, mentions
from filingkit.extract.statements import cell_statements, says_nothing
from filingkit.extract.values import currency_of, worths
from filingkit.findings import Log, Place
from filingkit.language.decimals import decimal, places_needed
from filingkit.language.phrases import PhraseError
from filingkit.readers.boxes import Box
from filingkit.readers.yaml_nodes import Node
from filingkit.transfer.headings import HELPERS, Line
from filingkit.workspace.settings import House
from filingkit.workspace.validation import validate

Flat = dict[str, Any]
"""Terms by dotted key, as they will be typed in YAML."""

_BARE = re.compile(r"[\d.,/ ]+")
_A_DATE = re.compile(
    r"\d{4}-\d\d-\d\d(?:T.*)?|\d\d?[-/. ](?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*(?:[-/ ]\d+)?"
    r"|[a-z]{3}-\d\d|\d\d?/\d\d?/\d{2,4}",
    re.IGNORECASE,
)
_MAY_BE_PROSE = (
    "months",
    "hours",
    "last_trading_day",
    "final_payment",
    "settlement_window",
    "daily_price_limit",
    "quotation",
)
_FIGURES = re.compile(r"size|tick|conversion|limit$|level$|minimum|supply|^levels\.|sample_price")
_SETTLEMENTS = {"cash": r"cash|financial", "physical": r"physical|deliver"}


def nested(terms: Flat) -> dict[str, Any]:
    data: dict[str, Any] = {}
    for key, value in terms.items():
        group, dot, name = key.partition(".")
        data[group] = data.get(group, {}) | {name: value} if dot else value
    return data


def node_of(value: Any, place: Place) -> Node:
    if isinstance(value, dict):
        return Node({str(key): node_of(each, place) for key, each in value.items()}, place)
    return Node([node_of(each, place) for each in value] if isinstance(value, list) else str(value), place)


class RowReader:
    def __init__(self, line: Line, headings: dict[str, str], house: House, exchange: str, log: Log) -> None:
        self.line, self.headings, self.house, self.exchange, self.log = line, headings, house, exchange, log
        self.place = next(iter(line.values())).place
        self.failed = False
        self.terms: Flat = {key: structured(box.text) for key, box in line.items() if key not in HELPERS}

    def read(self) -> tuple[Flat, Contract] | None:
        """None if the row has an error, which has been reported."""
        self.terms.pop("exchange", None)
        for key in ("symbol", "name"):
            if key not in self.terms:
                self._fail(
                    f'this row has no {key}, so it was not imported; if a column holds it, use --map "Heading={key}"'
                )
        self._complete_size()
        self._complete_others()
        for key in [key for key in self.terms if key in self.line and isinstance(self.terms[key], str)]:
            self._settle(key)
        if self.failed:
            return None
        self._complete_ticks()
        contract, _ = validate(
            Contract, node_of(nested(self.terms | {"exchange": self.exchange}), self.place), self._reading, own := Log()
        )
        for finding in own.findings():
            self._fail(f"{finding.message}; this row was not imported")
        return (self.terms, contract) if contract and not self.failed else None

    @property
    def _currency(self) -> Currency | None:
        """From its own column, or else from any sum in the row or its headings."""
        texts = [self.line[key].text for key in ("tick_value", "tick", "size") if key in self.line]
        signs = [
            found[1]
            for key in ("tick_value", "tick", "multiplier")
            if (found := re.search(r"\((?:in )?([$€£¥]|[A-Z]{3})", self.headings.get(key, "")))
        ]
        for text in [self.terms.get("currency"), *signs]:
            try:
                return parse_currency(text or "")
            except PhraseError:
                continue
        return currency_of(*(each.value for text in texts for each in mentions(loosened(text))))

    @property
    def _reading(self) -> Reading:
        return self.house.reading(self.exchange, self._currency if "currency" in self.terms else None)

    def _fail(self, message: str, box: Box | None = None) -> None:
        self.failed = True
        self.log.error("import", f"{self.terms.get('symbol', 'row')}: {message}", box.place if box else self.place)

    def _warn(self, message: str, key: str) -> None:
        self.log.warning("import", f"{self.terms.get('symbol', 'row')}: {message}", self.line[key].place)

    def _problem(self, key: str, value: Any) -> str | None:
        stated = nested({"exchange": "X", "symbol": "X", "name": "X", key: value})
        validate(Contract, node_of(stated, self.place), self._reading, own := Log())
        return next((finding.message for finding in own.findings()), None)

    def _complete_size(self) -> None:
        size, unit, multiplier = self.terms.get("size"), self.line.get("unit"), self.line.get("multiplier")
        in_heading = re.search(r"\((?:in )?([^()]+)\)", self.headings.get("size", ""))
        if isinstance(size, str) and _BARE.fullmatch(size) and (unit or in_heading):
            self.terms["size"], unit = f"{size} {unit.text if unit else in_heading[1] if in_heading else ''}", None
        elif not size and unit and re.search(r"\d", unit.text):
            self.terms["size"], self.line["size"], unit = unit.text, unit, None
        elif not size and multiplier:
            sum_ = (
                f"{self._currency} {multiplier.text}"
                if _BARE.fullmatch(multiplier.text) and self._currency
                else multiplier.text
            )
            self.terms["size"] = sum_ if re.search(r"point|index|times| x ", sum_, re.IGNORECASE) else f"{sum_} x index"
            self.line["size"], multiplier = multiplier, None
        for key, box in (("unit", unit), ("multiplier", multiplier)):
            if box:
                self.terms[f"rows.{key.capitalize()}"] = box.text

    def _complete_others(self) -> None:
        if str(self.terms.get("months", "")).isdecimal():
            self.terms["months"] = f"{self.terms['months']} consecutive months"
        kinds = [
            kind
            for kind, words in _SETTLEMENTS.items()
            if re.search(words, str(self.terms.get("settlement")), re.IGNORECASE)
        ]
        if len(kinds) == 1 and len(str(self.terms["settlement"]).split()) < 4:
            self.terms["settlement"] = kinds[0]
        rolled = self.line["roll_adjusted_leg"].text.casefold() if "roll_adjusted_leg" in self.line else ""
        legs = [
            (self.line[f"{n}_leg"].text, rolled in (n, "both")) for n in ("first", "second") if f"{n}_leg" in self.line
        ]
        if legs:
            self.terms["legs"] = [name + " (roll adjusted)" * roll for name, roll in legs]

    def _complete_ticks(self) -> None:
        """Where only a block's or a spread's tick value is given, its tick follows exactly from the size."""
        for key in (each for each in TICKS[1:] if f"{each}_value" in self.terms and each not in self.terms):
            with contextlib.suppress(PhraseError):
                size, value = parse_size(str(self.terms.get("size"))), parse_money(self.terms[f"{key}_value"])
                if (
                    isinstance(size, Notional)
                    and places_needed(points := value.amount / size.point_value.amount) is not None
                ):
                    self.terms[key] = self._whole_tick(key, decimal(points))

    def _settle(self, key: str) -> None:
        """Leaves the term as typed if our grammar reads it; otherwise finds what it means, or says that it cannot."""
        text, box, counted = (
            self.terms[key],
            self.line[key],
            bool(_FIGURES.search(key)) and not key.startswith(("rows.", "notes.", "facts.")),
        )
        if counted and _A_DATE.fullmatch(text):
            self._fail(
                f'{key} is "{text}": the spreadsheet has turned it into a date; format the cell as text and retype it',
                box,
            )
        elif (
            key.startswith("levels.")
            and re.fullmatch(r"[1-9]\d{0,2}\.\d{3}", text)
            and not any(re.search(r"\d\.\d{1,2}\b|0\.\d", b.text) for b in self.line.values())
        ):
            self._fail(f"{key}: {text} can be read two ways; write {text.replace('.', ',')} or {text}0", box)
        elif (problem := self._problem(key, text)) is None:
            return
        elif counted and says_nothing(text) and len(text.split()) < 3:
            del self.terms[key]
        elif (
            counted
            and "two ways" not in problem
            and "which ton" not in problem
            and (found := dict(self._understood(key, text)))
        ):
            self.terms |= {name: value for name, value in found.items() if name == key or name not in self.terms}
            if len(text.split()) > 3 + 4 * len(found):
                self.terms[f"facts.{key}_as_imported"] = text
                self._warn(f'{key} was read as "{found.get(key)}"; its full wording is kept under facts', key)
        elif key in _MAY_BE_PROSE or (key.endswith(("_day", "_limit")) and len(text.split()) > 2):
            self.terms[key] = {"prose": text}
            self._warn(f"{key} is kept as prose, which prints but does not compute", key)
        elif counted or key in ("symbol", "name", "currency"):
            self._fail(f"{problem}; this row was not imported", box)
        else:
            self.terms[f"rows.{self.headings[key].replace('_', ' ').capitalize()}"] = self.terms.pop(key)
            self._warn(f'"{text[:40]}" is not a {key} that we can use, so it is kept as a house row', key)

    def _understood(self, key: str, text: str) -> Iterator[tuple[str, str]]:
        if key.endswith("_value") and _BARE.fullmatch(text):
            found = [(key, f"{self._currency.prefix}{text}")] if self._currency else []
        else:
            statements = [each for each in cell_statements(key, text, self.place) if each.term != "equivalent"]
            found = [
                (each.term, self._whole_tick(each.term, each.value) if each.term in TICKS else str(each.value))
                for each in statements
            ]
        if any(name == key for name, _ in found) and not any(self._problem(name, value) for name, value in found):
            yield from found

    def _whole_tick(self, key: str, tick: object) -> str:
        """A tick that leaves out its unit takes the size's. Dollars or cents is settled by the tick value, if given."""
        try:
            size = parse_size(str(self.terms.get("size")), self._currency)
        except PhraseError:
            return str(tick)
        if isinstance(tick, Money) and isinstance(size, Amount):
            return f"{tick} per {size.unit}"
        if not _BARE.fullmatch(str(tick)):
            return str(tick)
        if isinstance(size, Notional):
            return f"{tick} {'index ' * ('index' in str(size))}points"
        if not self._currency:
            return str(tick)
        major, minor, *_ = [*worths(size, parse_figure(str(tick)), None), None, None]
        cell = self.line.get(f"{key}_value") or self.line.get(key)
        stated = [each.value for each in mentions(loosened(cell.text))][-1:] if cell else []
        amounts = [getattr(each, "amount", None) or getattr(each, "value", None) for each in stated]
        if minor in amounts or re.search("cent|pence|¢", self.headings.get(key, "")):
            return f"{Money(parse_figure(str(tick)).value / 100, self._currency)} per {size.unit}"
        whole = f"{self._currency.prefix}{tick} per {size.unit}"
        if major not in amounts and key in self.line:
            self._warn(f'{key} has no unit, and was read as "{whole}"; change it if it is in cents', key)
        return whole


def structured(text: str) -> Any:
    """An export writes a list, or a term with parts, as JSON."""
    try:
        return json.loads(text, parse_int=str, parse_float=str) if text.startswith(('{"', '["', '[{"')) else text
    except (ValueError, RecursionError):
        return text
