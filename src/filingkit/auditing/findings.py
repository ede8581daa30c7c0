"""What an audit reports about each contract's figures."""

import re
from collections.abc import Hashable, Iterator
from fractions import Fraction

from filingkit.auditing.contracts import Subject, Where
from filingkit.checks.contracts.outliers import outliers
from filingkit.contracts.headings import term_headed
from filingkit.contracts.quantities.figures import Figure, parse_figure
from filingkit.contracts.quantities.values import Amount, Conversion, Money, Price
from filingkit.extract.names import name_key
from filingkit.extract.statements import OTHER_TICK, Record, Statement
from filingkit.extract.tables import Gathered
from filingkit.extract.values import agree, currency_of, same_currency, worths
from filingkit.findings import Log
from filingkit.language.decimals import decimal, places_needed
from filingkit.language.english import series
from filingkit.language.phrases import PhraseError
from filingkit.readers.boxes import Box

_LEVEL = re.compile(r"(?i:limit|range|level|band|threshold|fee|collar|amount|width|margin|points)|^[A-Z]{2,6}\b")


def tick_values(subject: Subject, log: Log, where: Where) -> Iterator[Statement]:
    """Yields each value that it finds wrong, which need not also be reported as a conflict."""
    for record in subject.records:
        for value in (each for each in record.statements if each.term.endswith("_value")):
            ticks = [value.tick] if value.tick else _nearest(subject, record, value.term.removesuffix("_value"))
            conversions = [each.value for each in _nearest(subject, record, "conversion", "equivalent")]
            conversion = next((each for each in conversions if isinstance(each, Conversion)), None)
            sums = [
                (size, tick, amounts)
                for size in _nearest(subject, record, "size", "multiplier")
                for tick in ticks
                if (amounts := worths(size.value, tick.value, conversion))
            ]
            if sums and _report_value(subject, value, sums, log, where):
                yield value


def _nearest(subject: Subject, record: Record, *terms: str) -> list[Statement]:
    return [each for each in record.statements if each.term in terms] or subject.statements(*terms)


def _report_value(
    subject: Subject, value: Statement, sums: list[tuple[Statement, Statement, list[Fraction]]], log: Log, where: Where
) -> bool:
    stated = value.value.money if isinstance(value.value, Price) else value.value
    amount = stated.amount if isinstance(stated, Money) else stated.value if isinstance(stated, Figure) else None
    if amount is None:
        return False
    size, tick, amounts = next((each for each in sums if amount in each[2]), sums[0])
    currency = currency_of(tick.value) or (
        None if isinstance(size.value, Money) and size.value.amount >= 5000 else currency_of(size.value)
    )
    if amount in amounts and same_currency(currency, currency_of(stated)):
        if isinstance(value.value, Price) and isinstance(size.value, Amount) and size.value.figure.value != 1:
            message = f'{subject.label}: "{value.text}" is the value of a tick per contract, not per {value.value.unit}'
            log.error("unit", message, value.place)
        return False
    if isinstance(value.value, Price) and agree(value.value, tick.value):
        return False
    shown = currency or currency_of(stated)
    elsewhere = f" (size {where(size.place, value.place)})" if size.place != value.place else ""
    unit = Fraction(1, 10 ** max(places_needed(amount) or 0, len(re.search(r"\.\d*|$", value.text)[0]) - 1, 0))  # type: ignore[index]
    rounded = next(
        (each for each in amounts if each != amount and abs(each - amount) < unit and abs(each - amount) < each / 20),
        None,
    )
    exact = Money(rounded or amounts[0], shown) if shown else decimal(rounded or amounts[0])
    message = f"{subject.label}: {size.text} × {tick.text} is {exact}, not {value.text}{elsewhere}"
    if rounded:
        log.warning("tick-value", f"{message}; say that it is rounded", value.place)
    else:
        log.error("tick-value", message, value.place)
    return True


def conflicts(subject: Subject, settled: list[Statement], log: Log, where: Where) -> None:
    """Reported at the rarer value, naming the commoner."""
    by_term: dict[str, list[list[Statement]]] = {}
    for each in subject.statements():
        if not each.term.startswith((OTHER_TICK, "equivalent")) and not any(each is done for done in settled):
            camps = by_term.setdefault(each.term, [])
            camp = next((camp for camp in camps if agree(camp[0].value, each.value) is not False), None)
            camp.append(each) if camp else camps.append([each])
    disputed = {term for term, camps in by_term.items() if len(camps) > 1}
    for term in disputed:
        if term.endswith("_value") and disputed & {"size", "multiplier", term.removesuffix("_value")}:
            continue
        usual, *others = (camp[0] for camp in sorted(by_term[term], key=lambda camp: -len(camp)))
        name = term.removeprefix("levels.").replace("_", " ")
        for odd in others:
            message = (
                f"{subject.label}: its {name} is {odd.text} here, but {usual.text} {where(usual.place, odd.place)}"
            )
            log.error("conflict", message, odd.place)


def repeated_rows(gathered: Gathered, log: Log, where: Where) -> None:
    for _, rows in gathered.listings:
        seen: dict[Hashable, tuple[list[Box], int]] = {}
        for named, cells in rows:
            values = tuple(cell.text for cell in cells if not re.search(r"[A-Za-z]{3}.*\(|^\d{1,3}\.$", cell.text))
            for number, each in enumerate(named):
                key = (name_key(each.name), each.symbol, values if len(named) == 1 else ())
                first = seen.setdefault(key, (cells, number))
                if first[0] is not cells or first[1] != number:
                    message = (
                        f'"{each.name or each.symbol}" is in this table twice, '
                        f"here and {where(first[0][0].place, cells[0].place)}"
                    )
                    log.error("repeated-entry", message, cells[0].place)


def grouped_rows(gathered: Gathered, log: Log) -> None:
    for rows in gathered.groupings:
        everyone = [*dict.fromkeys(symbol for _, symbols in rows for symbol in symbols)]
        listed = [each.symbol for _, table in gathered.listings for named, _ in table for each in named if each.symbol]
        everyone += (
            [each for each in dict.fromkeys(listed) if each not in everyone]
            if set(everyone) <= set(listed) and len(set(listed)) < 1.5 * len(everyone)
            else []
        )
        for label, symbols in rows:
            missing = [each for each in everyone if each not in symbols]
            if missing and len(missing) < len(set(symbols)):
                log.error("missing-from-row", f'the row "{label.text}" leaves out {series(missing)}', label.place)
            for symbol in {each for each in symbols if symbols.count(each) > 1}:
                log.error("repeated-entry", f'{symbol} is in the row "{label.text}" twice', label.place)


def lost_decimal_points(gathered: Gathered, log: Log) -> None:
    """Not in sizes, ticks or limits, which rightly differ tenfold between a contract and its mini."""
    for headings, rows in gathered.listings:
        columns = [n for n, heading in enumerate(headings) if _holds_levels(heading)]
        figures: list[dict[Hashable, Fraction]] = [
            {(n, figure[1]): figure[0] for n in columns if (figure := _figure(cells[n].text))} for _, cells in rows
        ]
        for number, key, expected in outliers(figures):
            assert isinstance(key, tuple)
            (named, cells), others = rows[number], [row[key] for row in figures if key in row]
            # Only in a column of decimals, or of price levels, can there have been a point to lose.
            decimals = sum("." in row[1][key[0]].text for row in rows) >= len(others) / 3
            if len(others) >= 4 and (decimals or "levels." in (term_headed(headings[key[0]]) or "")):
                message = (
                    f"{named[0].name or named[0].symbol}: {' '.join(headings[key[0]].split())} is "
                    f"{cells[key[0]].text}, "
                    f"far out of line with its column; should it be {decimal(expected)}?"
                )
                log.warning("outlier", message, cells[key[0]].place)


def _holds_levels(heading: str) -> bool:
    term = term_headed(heading)
    return term.startswith(("levels.", "daily_price")) if term else bool(_LEVEL.search(heading))


def _figure(text: str) -> tuple[Fraction, str] | None:
    """With what stands around it, since only like figures can be compared."""
    match = re.fullmatch(r"(\D{0,4}?)(\.?\d[\d,.]*?)(\D{0,30})", text.strip())
    try:
        return (parse_figure(match[2]).value, match[1] + match[3].rstrip("s.")) if match else None
    except PhraseError:
        return None
