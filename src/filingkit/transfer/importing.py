"""A spreadsheet into the data of one tidy contracts file."""

import re
from collections.abc import Mapping
from typing import Any

from filingkit.checks.ticks import disagreement
from filingkit.contracts.contract import TICKS, Contract
from filingkit.contracts.legs import ReferencePrice, parse_leg
from filingkit.contracts.quantities.arithmetic import working
from filingkit.findings import Log, Place
from filingkit.readers.sheets import Sheet
from filingkit.transfer.headings import Column, Line, field_order, read_lines
from filingkit.transfer.terms import Flat, RowReader, nested, node_of, structured
from filingkit.workspace.definitions import LIMIT_TERMS
from filingkit.workspace.validation import validate
from filingkit.workspace.workspace import Workspace

_NEVER_SHARED = ("symbol", "name", "rule")


class Importer:
    def __init__(self, workspace: Workspace, exchange: str, target: str, log: Log) -> None:
        """What `target`, the file to be written, defines now does not count: it is being replaced."""
        self.workspace, self.exchange, self.log = workspace, exchange, log
        catalogue = workspace.catalogue
        definitions = (each for each in catalogue.definitions.values() if each.exchange == exchange)
        self.symbols = {each.symbol.casefold(): each.place for each in definitions if each.place.file != target}
        self.known_groups = {
            name
            for (code, name), node in catalogue.limit_groups.items()
            if code == exchange and node.place.file != target
        }
        self.known_prices = {
            name for (code, name), (_, place) in catalogue.prices.items() if code == exchange and place.file != target
        }
        self.contracts: list[Flat] = []
        self.groups: dict[str, Flat] = {}
        self.prices: dict[str, Any] = {}

    def add(self, sheet: Sheet, mapping: Mapping[str, str], family: str) -> None:
        columns, lines = read_lines(sheet, mapping, self.log)
        fields = {each.field for each in columns}
        if "symbol" not in fields and {"price", "publisher"} <= fields:
            for line in lines:
                self._add_price(line)
        elif "symbol" not in fields and fields & {"group", "limit_group"} and fields & set(LIMIT_TERMS):
            for line in lines:
                self._add_group(line)
        else:
            mine = any(line["exchange"].text == self.exchange for line in lines if "exchange" in line)
            for line in lines:
                if mine and "exchange" in line and line["exchange"].text != self.exchange:
                    self.log.warning(
                        "not-imported",
                        f"this row is for {line['exchange'].text}, not {self.exchange}",
                        line["exchange"].place,
                    )
                else:
                    self._add_contract(line, columns, {} if "family" in fields else {"family": family})

    def data(self) -> dict[str, Any]:
        standing = {"limit_groups": self.groups, "prices": self.prices}
        families: dict[str | None, list[Flat]] = {}
        for terms in self.contracts:
            families.setdefault(terms.get("family"), []).append(terms)
        groups = [_with_shared_terms_lifted(members) for members in families.values()]
        body = groups[0] if len(groups) == 1 else {"contracts": groups} if groups else {}
        return {"exchange": self.exchange} | {key: each for key, each in standing.items() if each} | body

    def _add_contract(self, line: Line, columns: list[Column], defaults: Flat) -> None:
        reader = RowReader(
            line, {each.field: each.heading for each in columns}, self.workspace.house, self.exchange, self.log
        )
        if "from_month" in line:
            message = "terms that apply from a contract month are an amendment; record them with a filing"
            self.log.warning("not-imported", message, reader.place)
        elif read := reader.read():
            terms, contract = read
            if taken := self.symbols.get(contract.symbol.casefold()):
                self.log.error(
                    "duplicate-symbol",
                    f"{contract.symbol} is at {taken} already; this row was not imported",
                    reader.place,
                )
                return
            self.symbols[contract.symbol.casefold()] = reader.place
            carried = structured(line["prices"].text) if "prices" in line else {}
            self.prices |= (
                {name: each for name, each in carried.items() if name not in self.known_prices}
                if isinstance(carried, dict)
                else {}
            )
            self._tie_to_group(terms, reader.place)
            self._tie_to_prices(terms, reader.place)
            self._check_ticks(contract, line, reader.place)
            self.contracts.append(defaults | terms)

    def _tie_to_group(self, terms: Flat, place: Place) -> None:
        name = terms.get("limit_group")
        if name and name not in self.known_groups and "positions" in terms:
            self.groups.setdefault(name, {key: terms[key] for key in LIMIT_TERMS if key in terms})
        if name in self.groups:
            for key, value in self.groups[name].items():
                terms[key] = terms.get(key, "unset")
                terms.pop(key) if terms[key] == value else None
        elif name and name not in self.known_groups:
            terms["rows.Limit group"] = terms.pop("limit_group")
            self.log.warning(
                "import",
                "limit groups are kept as a house row, since they are not defined; import them first",
                Place(place.file),
            )

    def _tie_to_prices(self, terms: Flat, place: Place) -> None:
        stated = terms.get("legs", [])
        legs = [parse_leg(each) for each in ([stated] if isinstance(stated, str) else stated)]
        if any(not leg.side and leg.name not in {*self.known_prices, *self.prices} for leg in legs):
            terms["rows.Legs"] = "; ".join(map(str, legs))
            del terms["legs"]
            self.log.warning(
                "import",
                "legs are kept as a house row, since their prices are not defined; import those first",
                Place(place.file),
            )

    def _check_ticks(self, contract: Contract, line: Line, place: Place) -> None:
        """The value is imported as stated, so that `check` reports it until someone decides which is wrong."""
        for name in TICKS:
            exact, stated = contract.computed_worth(name), getattr(contract, f"{name}_value")
            if exact and stated and (problem := disagreement(exact, stated, name)):
                sum_ = working(contract.size, getattr(contract, name), contract.conversion)  # type: ignore[arg-type]
                box = line.get(f"{name}_value")
                self.log.error("tick-value", f"{contract.symbol}: {sum_} {problem}", box.place if box else place)

    def _add_group(self, line: Line) -> None:
        box = line.get("group") or line.get("limit_group") or next(iter(line.values()))
        terms = {key: line[key].text for key in LIMIT_TERMS if key in line}
        self._report_leftovers(line, {*terms, "group", "limit_group"})
        if self._is_valid(
            Contract,
            terms | dict.fromkeys(("exchange", "symbol", "name"), "X"),
            box.text,
            {*self.known_groups, *self.groups},
            box.place,
        ):
            self.groups[box.text] = terms

    def _add_price(self, line: Line) -> None:
        box = line.get("price") or next(iter(line.values()))
        price = {key: line[key].text for key in ReferencePrice.model_fields if key in line}
        if quoted := re.fullmatch(r"(\w+) \((.+)\)", price.get("kind", "")):
            price["kind"], price["quote"] = quoted.groups()
        if either := line.get("time_or_place"):
            price["time" if re.match(r"\d\d?:\d\d", either.text) else "heading"] = either.text
        self._report_leftovers(line, {*price, "price", "time_or_place"})
        if self._is_valid(ReferencePrice, price, box.text, {*self.known_prices, *self.prices}, box.place):
            self.prices[box.text] = price

    def _report_leftovers(self, line: Line, used: set[str]) -> None:
        for key in line.keys() - used:
            self.log.warning(
                "not-imported", f'"{line[key].text[:40]}" has no place here, and was not imported', line[key].place
            )

    def _is_valid(self, model: Any, data: Flat, name: str, taken: set[str], place: Place) -> bool:
        validate(model, node_of(data, place), self.workspace.house.reading(self.exchange), own := Log())
        problems = [finding.message for finding in own.findings()] + ["it is defined already"] * (name in taken)
        for problem in problems:
            self.log.error("import", f"{name}: {problem}; this row was not imported", place)
        return not problems


def _with_shared_terms_lifted(members: list[Flat]) -> dict[str, Any]:
    """A term goes to the top if every contract states it, and more than half of them alike."""
    shared: Flat = {}
    for key in (key for key in members[0] if key not in _NEVER_SHARED and all(key in each for each in members)):
        values = [repr(each[key]) for each in members]
        usual = max(dict.fromkeys(values), key=values.count)
        # A limit group's terms would override the family's; and a shared tick value would hide which size it is for.
        must_be_all = key in LIMIT_TERMS or key.endswith("_value")
        enough = values.count(usual) == len(members) if must_be_all else values.count(usual) > len(members) / 2
        if (
            enough
            and (len(members) > 1 or key == "family")
            and not (key in LIMIT_TERMS and any("limit_group" in each for each in members))
        ):
            shared[key] = members[values.index(usual)][key]
    own = [{key: value for key, value in each.items() if shared.get(key) != value} for each in members]
    return _in_order(shared) | {"contracts": [_in_order(each) for each in own]}


def _in_order(terms: Flat) -> dict[str, Any]:
    return nested(dict(sorted(terms.items(), key=lambda item: field_order(item[0]))))
