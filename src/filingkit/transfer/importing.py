"""Gathers the sheets of a spreadsheet into the data of one contracts file: contracts, limit groups and prices."""

import re
from typing import Any

from filingkit.checks.contracts.ticks import disagreement
from filingkit.contracts.contract import Contract
from filingkit.contracts.fields import Record
from filingkit.contracts.legs import ReferencePrice, parse_leg
from filingkit.contracts.quantities.arithmetic import working
from filingkit.contracts.quantities.values import Amount, Notional
from filingkit.findings import Log, Place
from filingkit.readers.boxes import Box
from filingkit.readers.sheets import Sheet
from filingkit.transfer.families import by_family
from filingkit.transfer.flat import Flat, cell_value, node_of
from filingkit.transfer.headings import Column, Glossary, Line, read_lines
from filingkit.transfer.terms import RowReader
from filingkit.workspace.definitions import UNSET
from filingkit.workspace.validation import validate
from filingkit.workspace.workspace import Workspace

_KIND_AND_QUOTE = re.compile(r"(\w+) \((.+)\)")  # assessment (Mid)
_A_TIME = re.compile(r"\d\d?:\d\d")


class Importer:
    """Takes sheets through `add`, and then gives the file's `data`."""

    def __init__(self, workspace: Workspace, exchange: str, target: str, log: Log) -> None:
        """What `target`, the file to be written, defines now does not count: it is being replaced."""
        self.house = workspace.house
        self.exchange = exchange
        self.known = workspace.house.registry_of(exchange)
        self.log = log

        def stays(code: str, place: Place) -> bool:
            return code == exchange and place.file != target

        catalogue = workspace.catalogue
        sources = [source for source in catalogue.definitions.values() if stays(source.exchange, source.place)]
        self.symbols = {source.symbol.casefold(): source.place for source in sources}
        self.known_groups = {name for (code, name), node in catalogue.limit_groups.items() if stays(code, node.place)}
        self.known_prices = {name for (code, name), (_, place) in catalogue.prices.items() if stays(code, place)}

        self.contracts: list[Flat] = []
        self.groups: dict[str, Flat] = {}
        self.prices: dict[str, Any] = {}

    def add(self, sheet: Sheet, glossary: Glossary, family: str) -> None:
        """Reads a sheet of contracts, prices or limit groups. `family` is for contracts, if no column gives theirs."""
        columns, lines = read_lines(sheet, glossary, self.log)
        fields = {column.field for column in columns}
        holds_prices = {"price", "publisher"} <= fields
        holds_groups = fields & {"group", "limit_group"} and fields & set(self.known.limits)
        if "symbol" not in fields and holds_prices:
            for line in lines:
                self._add_price(line)
        elif "symbol" not in fields and holds_groups:
            for line in lines:
                self._add_group(line)
        else:
            defaults = {} if "family" in fields else {"family": family}
            for line in self._of_this_exchange(lines):
                self._add_contract(line, columns, defaults)

    def data(self) -> dict[str, Any]:
        """Returns what the file is to say."""
        data: dict[str, Any] = {"exchange": self.exchange}
        if self.groups:
            data["limit_groups"] = self.groups
        if self.prices:
            data["prices"] = self.prices
        return data | by_family(self.contracts)

    def _of_this_exchange(self, lines: list[Line]) -> list[Line]:
        """A sheet that never names our code is taken to be ours throughout, under some other name."""
        named = {line["exchange"].text for line in lines if "exchange" in line}
        if self.exchange not in named:
            return lines
        ours = []
        for line in lines:
            box = line.get("exchange")
            if box and box.text != self.exchange:
                self.log.warning("not-imported", f"this row is for {box.text}, not {self.exchange}", box.place)
            else:
                ours.append(line)
        return ours

    def _add_contract(self, line: Line, columns: list[Column], defaults: Flat) -> None:
        headings = {column.field: column.heading for column in columns}
        reader = RowReader(line, headings, self.house, self.exchange, self.log)
        place = reader.place
        if "from_month" in line:
            message = "terms that apply from a contract month are an amendment; record them with a filing"
            self.log.warning("not-imported", message, place)
            return
        read = reader.read()
        if read is None:
            return
        terms, contract = read
        if taken := self.symbols.get(contract.symbol.casefold()):
            message = f"{contract.symbol} is at {taken} already; this row was not imported"
            self.log.error("duplicate-symbol", message, place)
            return
        self.symbols[contract.symbol.casefold()] = place
        self._add_exported_prices(line)
        self._tie_to_group(terms, place)
        self._tie_to_prices(terms, place)
        self._check_ticks(contract, line, place)
        self.contracts.append(defaults | terms)

    def _add_exported_prices(self, line: Line) -> None:
        """An export carries, with each contract, the prices that are its legs."""
        carried = cell_value(line["prices"].text) if "prices" in line else None
        if isinstance(carried, dict):
            self.prices |= {name: price for name, price in carried.items() if name not in self.known_prices}

    def _tie_to_group(self, terms: Flat, place: Place) -> None:
        name = terms.get("limit_group")
        if not name:
            return
        # An export gives each contract its group's limits, so the first of them can define the group.
        if name not in self.known_groups and "positions" in terms:
            self.groups.setdefault(name, {key: terms[key] for key in self.known.limits if key in terms})
        if name in self.groups:
            for key, limit in self.groups[name].items():
                if terms.setdefault(key, UNSET) == limit:
                    del terms[key]
        elif name not in self.known_groups:
            terms["rows.Limit group"] = terms.pop("limit_group")
            message = "limit groups are kept as a house row, since they are not defined; import them first"
            self.log.warning("import", message, Place(place.file))

    def _tie_to_prices(self, terms: Flat, place: Place) -> None:
        stated = terms.get("legs", [])
        texts = [stated] if isinstance(stated, str) else stated
        legs = [parse_leg(text) for text in texts]
        if all(leg.side or leg.name in self.known_prices or leg.name in self.prices for leg in legs):
            return
        terms["rows.Legs"] = "; ".join(map(str, legs))
        del terms["legs"]
        message = "legs are kept as a house row, since their prices are not defined; import those first"
        self.log.warning("import", message, Place(place.file))

    def _check_ticks(self, contract: Contract, line: Line, place: Place) -> None:
        """A wrong value is imported as stated, so that `check` reports it until someone decides what is right."""
        if not isinstance(contract.size, Amount | Notional):
            return
        for value_key, tick_key in self.known.tick_valued_by.items():
            exact = contract.computed_worth(tick_key)
            stated = getattr(contract, value_key)
            problem = exact and stated and disagreement(exact, stated, tick_key)
            if problem:
                arithmetic = working(contract.size, getattr(contract, tick_key), contract.conversion)
                cell = line[value_key].place if value_key in line else place
                self.log.error("tick-value", f"{contract.symbol}: {arithmetic} {problem}", cell)

    def _add_group(self, line: Line) -> None:
        name = line.get("group") or line.get("limit_group") or next(iter(line.values()))
        limits = {key: line[key].text for key in self.known.limits if key in line}
        self._report_unused(line, {*limits, "group", "limit_group"})
        as_a_contract = limits | dict.fromkeys(("exchange", "symbol", "name"), "X")
        if self._is_valid(self.known.model, as_a_contract, name, taken={*self.known_groups, *self.groups}):
            self.groups[name.text] = limits

    def _add_price(self, line: Line) -> None:
        name = line.get("price") or next(iter(line.values()))
        price = {key: line[key].text for key in ReferencePrice.model_fields if key in line}
        if both := _KIND_AND_QUOTE.fullmatch(price.get("kind", "")):
            price["kind"], price["quote"] = both.groups()
        if either := line.get("time_or_place"):
            key = "time" if _A_TIME.match(either.text) else "heading"
            price[key] = either.text
        self._report_unused(line, {*price, "price", "time_or_place"})
        if self._is_valid(ReferencePrice, price, name, taken={*self.known_prices, *self.prices}):
            self.prices[name.text] = price

    def _report_unused(self, line: Line, used: set[str]) -> None:
        for field, box in line.items():
            if field not in used:
                message = f'"{box.text[:40]}" has no place here, and was not imported'
                self.log.warning("not-imported", message, box.place)

    def _is_valid(self, model: type[Record], data: Flat, name: Box, taken: set[str]) -> bool:
        """Logs each reason why a price or a group cannot be imported."""
        mistakes = Log()
        validate(model, node_of(data, name.place), self.house.reading(self.exchange), mistakes)
        problems = [finding.message for finding in mistakes.findings()]
        if name.text in taken:
            problems.append("it is defined already")
        for problem in problems:
            self.log.error("import", f"{name.text}: {problem}; this row was not imported", name.place)
        return not problems
