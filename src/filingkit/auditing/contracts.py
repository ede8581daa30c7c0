"""Joins the records that are about one contract, and reports where names and symbols disagree."""

from collections.abc import Callable
from dataclasses import dataclass, field
from itertools import combinations

from rapidfuzz import process
from rapidfuzz.distance import OSA

from filingkit.extract.names import is_misspelling, is_shortening, name_key
from filingkit.extract.statements import Record, Statement
from filingkit.findings import Log, Place

Where = Callable[[Place, Place], str]
"""Words for the first place, as seen from the second."""


@dataclass(eq=False)
class Subject:
    """One contract, with all that the documents say of it."""

    records: list[Record] = field(default_factory=list)

    @property
    def label(self) -> str:
        name, symbol = (
            next(filter(None, (getattr(each, key) for each in self.records)), "") for key in ("name", "symbol")
        )
        return f"{name} ({symbol})" if name and symbol else name or symbol or "the contract"

    def statements(self, *terms: str) -> list[Statement]:
        return [each for record in self.records for each in record.statements if not terms or each.term in terms]


def subjects_of(records: list[Record], log: Log, where: Where) -> list[Subject]:
    named: dict[str, Subject] = {}
    for record in records:
        if key := name_key(record.name):
            named.setdefault(key, Subject()).records.append(record)
    holders: dict[str, dict[str, Record]] = {}
    for key, subject in named.items():
        for record in (each for each in subject.records if each.symbol):
            holders.setdefault(record.symbol, {}).setdefault(key, record)
    for symbol, names in holders.items():
        _one_symbol(symbol, names, named, log, where)
    _like_names(named, log, where)
    by_symbol = {symbol: named[next(iter(names))] for symbol, names in holders.items()}
    others = []
    for record in (each for each in records if not name_key(each.name)):
        if record.symbol:
            by_symbol.setdefault(record.symbol, Subject()).records.append(record)
        elif record.statements:
            others.append(Subject([record]))
    order = {record: number for number, record in enumerate(records)}
    subjects = list(dict.fromkeys([*named.values(), *by_symbol.values(), *others]))
    for subject in subjects:
        subject.records.sort(key=order.__getitem__)
        _one_contract(subject, log, where)
    return subjects


def _join(named: dict[str, Subject], a: str, b: str) -> None:
    kept, gone = named[a], named[b]
    if kept is not gone:
        kept.records += gone.records
        named.update({name_key(record.name): kept for record in gone.records})


def _one_symbol(symbol: str, names: dict[str, Record], named: dict[str, Subject], log: Log, where: Where) -> None:
    for (a, first), (b, second) in combinations(list(names.items())[:20], 2):
        if is_misspelling(a, b):
            _report_spelling(named[a], named[b], log, where)
        if is_misspelling(a, b) or is_shortening(a, b):
            _join(named, a, b)
        # A future and the option on it often share a symbol.
        elif ("option" in a.split()) == ("option" in b.split()):
            message = f'{symbol} is "{second.name}" here, but "{first.name}" {where(first.place, second.place)}'
            log.error("duplicate-symbol", message, second.place)


def _like_names(named: dict[str, Subject], log: Log, where: Where) -> None:
    keys = list(named)
    for number, key in enumerate(keys):
        for other, *_ in process.extract(key, keys[:number], scorer=OSA.distance, score_cutoff=1, limit=5):
            symbols = [{record.symbol for record in named[each].records} - {""} for each in (key, other)]
            if named[key] is not named[other] and is_misspelling(key, other) and not all(symbols):
                _report_spelling(named[other], named[key], log, where)
                _join(named, other, key)


def _report_spelling(one: Subject, other: Subject, log: Log, where: Where) -> None:
    """At the rarer spelling."""
    usual, odd = (each.records[0] for each in sorted((one, other), key=lambda each: -len(each.records)))
    message = f'"{odd.name}" here is "{usual.name}" {where(usual.place, odd.place)}; spell it one way'
    log.warning("name-spelling", message, odd.place)


def _one_contract(subject: Subject, log: Log, where: Where) -> None:
    by_symbol: dict[str, list[Record]] = {}
    for record in (each for each in subject.records if each.symbol):
        by_symbol.setdefault(record.symbol, []).append(record)
    firsts = [records[0] for records in sorted(by_symbol.values(), key=lambda each: -len(each))]
    for odd in firsts[1:]:
        usual = firsts[0]
        message = f'"{odd.name or usual.name}" is {odd.symbol} here, but {usual.symbol} {where(usual.place, odd.place)}'
        log.error("two-symbols", message, odd.place)
