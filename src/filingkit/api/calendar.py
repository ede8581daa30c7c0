"""`filingkit calendar`: the dates that a contract's rules give for each contract month."""

from dataclasses import dataclass, fields
from datetime import date

from filingkit.contracts.registry import registry
from filingkit.contracts.schedule.dates import parse_month
from filingkit.findings import UsageError
from filingkit.language.phrases import PhraseError
from filingkit.workspace.lookup import StrPath, edition_with, find_contract, open_workspace
from filingkit.workspace.timetable import LAST_TRADING_DAY, Period, Timetable, dated_term


@dataclass(frozen=True)
class ContractDates:
    """The dates of one contract month."""

    month: str
    """YYYY-MM; for a daily contract, its day."""
    last_trading_day: date
    final_payment_day: date | None = None
    first_notice_day: date | None = None
    last_notice_day: date | None = None
    first_delivery_day: date | None = None
    last_delivery_day: date | None = None
    note: str | None = None
    """Set where the rule ends on a day that the market is closed."""


def calendar(
    symbol: str, first: str, last: str, workspace: StrPath | None = None, *, as_of: date | None = None
) -> list[ContractDates]:
    """Returns the dates of the contract months from `first` to `last` (YYYY-MM) that are in its cycle.

    The rules are those in force on `as_of`, or today.
    """
    try:
        start, end = parse_month(first), parse_month(last)
    except PhraseError as error:
        raise UsageError(str(error)) from None
    if start > end:
        raise UsageError(f"{first} is after {last}")
    opened = open_workspace(workspace)
    definition = find_contract(symbol, opened)
    edition, _ = edition_with(definition, opened, as_of)
    timetable = Timetable(edition, definition)
    edition.terms(definition)
    edition.refuse_errors()
    try:
        return [_dates(timetable, period) for period in timetable.periods(start, end)]
    finally:
        # A rule that rests on another contract may have failed because that one has a mistake.
        edition.refuse_errors()


def _dates(timetable: Timetable, period: Period) -> ContractDates:
    contract = timetable.contract(period)
    last_trading_day = timetable.day(period)
    columns = {column.name for column in fields(ContractDates)}
    other_days = {}
    for term in registry().day_rules:
        column = term.path[-1].removesuffix("_day") + "_day"
        rule = dated_term(contract, term.path)
        if term.path != LAST_TRADING_DAY and column in columns and rule and rule.computes:
            other_days[column] = timetable.day(period, term.path)
    note = None
    if not timetable.is_business_day(period, last_trading_day):
        note = "not a business day, and the rule does not say what happens then"
    return ContractDates(period.isoformat(), last_trading_day, note=note, **other_days)
