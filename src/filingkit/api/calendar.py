"""`filingkit calendar`."""

from dataclasses import dataclass
from datetime import date

from filingkit.contracts.schedule.dates import parse_month
from filingkit.findings import UsageError
from filingkit.language.phrases import PhraseError
from filingkit.workspace.lookup import StrPath, edition_with, find_contract, open_workspace
from filingkit.workspace.timetable import DATED_TERMS, Period, Timetable, dated_term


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
    """For the contract months from `first` to `last` (YYYY-MM) that are in its cycle.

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
    opened.log.refuse_errors(edition.sources)
    try:
        return [_dates(timetable, period) for period in timetable.periods(start, end)]
    finally:
        # A rule that rests on another contract may have failed because that one has a mistake.
        opened.log.refuse_errors(edition.sources)


def _dates(timetable: Timetable, period: Period) -> ContractDates:
    contract = timetable.contract(period)
    last = timetable.day(period)
    others = {}
    for path in DATED_TERMS[1:]:
        rule = dated_term(contract, path)
        if rule and rule.computes:
            others[path[-1].removesuffix("_day") + "_day"] = timetable.day(period, path)
    closed = not timetable.is_business_day(period, last)
    note = "not a business day, and the rule does not say what happens then" if closed else None
    return ContractDates(period.isoformat(), last, note=note, **others)
