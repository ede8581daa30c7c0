"""The dates that a contract's rules give, which may rest on other contracts and on the exchange's calendar."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, timedelta
from functools import partial

from filingkit.contracts.contract import Contract
from filingkit.contracts.declarations import TermPath
from filingkit.contracts.exchange import Exchange
from filingkit.contracts.schedule.calendars import Calendar, ScheduleError
from filingkit.contracts.schedule.dates import Month
from filingkit.contracts.schedule.day_rules import Setting
from filingkit.contracts.schedule.expiry import Expiry
from filingkit.contracts.schedule.listing import DaysListed, MonthsListed
from filingkit.findings import InputError, refusal
from filingkit.language.phrases import Prose
from filingkit.workspace.definitions import ContractSource
from filingkit.workspace.workspace import Edition

Period = Month | date
"""A contract month, or the day of a daily contract."""

LAST_TRADING_DAY = ("last_trading_day",)
_FURTHEST_EXPIRY = 24
"""How many months after its contract month a contract may still trade."""
_LONGEST_CHAIN = 20
"""Of rules that each rest on the next."""


def dated_term(contract: Contract, path: TermPath) -> Expiry | None:
    """Returns the rule for a day that a contract states at a path, if any."""
    rule = contract.stated(path)
    return rule if isinstance(rule, Expiry) else None


def qualified(symbol: str, exchange: str) -> str:
    """Returns the key of the contract that one of an exchange's files names by a symbol.

    >>> qualified("G", "IFAD"), qualified("IFEU:B", "IFAD")
    ('IFAD:G', 'IFEU:B')
    """
    return symbol if ":" in symbol else f"{exchange}:{symbol}"


@dataclass(frozen=True)
class Timetable:
    """One contract's dates. Its methods raise InputError, at the line of the term, where a rule gives no date."""

    edition: Edition
    definition: ContractSource
    waiting: tuple[tuple[ContractSource, TermPath], ...] = ()
    """The rules that are waiting for this contract's answer."""

    def contract(self, period: Period) -> Contract:
        """Returns the terms that apply to a period."""
        return self.edition.terms(self.definition).for_month(_month(period))

    def day(self, period: Period, path: TermPath = LAST_TRADING_DAY) -> date:
        """Returns the day that one of the contract's rules gives for a period."""
        try:
            return self._day(period, path)
        except ScheduleError as error:
            raise self._refusal(path, error) from None

    def is_business_day(self, period: Period, day: date) -> bool:
        """Whether the calendar of a period's last trading day is open on a day."""
        try:
            return self._calendar(period, LAST_TRADING_DAY).is_business_day(day)
        except ScheduleError as error:
            raise self._refusal(LAST_TRADING_DAY, error) from None

    def periods(self, first: Month, last: Month) -> Iterator[Period]:
        """Yields the contract months in a range, or for a daily contract the business days."""
        month = first
        while month <= last:
            listing = self.contract(month).months
            if isinstance(listing, DaysListed):
                yield from (day for day in month.days if self.is_business_day(day, day))
            elif not isinstance(listing, MonthsListed) or listing.includes(month):
                yield month
            month += 1

    def open_on(self, day: date) -> list[Period]:
        """Returns the periods that are listed on a day, by the listing rule."""
        try:
            return self._open_on(day)
        except ScheduleError as error:
            raise self._refusal(("months",), error) from None

    def _day(self, period: Period, path: TermPath) -> date:
        if (self.definition, path) in self.waiting:
            raise ScheduleError("the rule rests on itself")
        expiry = dated_term(self.contract(period), path)
        if expiry is None:
            raise ScheduleError("it is not stated")
        rule = expiry.version_for(_month(period)).rule
        if isinstance(rule, Prose):
            raise ScheduleError("it is given as prose, so it yields no dates")
        calendar = self._calendar(period, path)
        clearing = self._exchange.clearing_calendar or self._exchange.calendar or calendar
        return rule.day(Setting(period, calendar, clearing, partial(self._last_trading_day_of, path)))

    def _last_trading_day_of(self, asking: TermPath, symbol: str | None, period: Period) -> date:
        """That of the contract which the rule at `asking` names, or else of this one."""
        other: ContractSource | None = self.definition
        if symbol:
            other = self.edition.workspace.catalogue.definitions.get(qualified(symbol, self.definition.exchange))
        if other is None:
            raise ScheduleError(f'there is no contract "{symbol}"')
        if len(self.waiting) > _LONGEST_CHAIN:
            raise ScheduleError("it rests on too many others")
        return Timetable(self.edition, other, (*self.waiting, (self.definition, asking))).day(period)

    def _calendar(self, period: Period, path: TermPath) -> Calendar:
        """The rule's, or else the contract's, or else the exchange's."""
        contract = self.contract(period)
        expiry = dated_term(contract, path)
        of_the_rule = expiry.version_for(_month(period)).calendar if expiry else None
        calendar = of_the_rule or contract.calendar or self._exchange.calendar
        if calendar is None:
            raise ScheduleError('neither it nor its exchange has a "calendar"')
        return calendar

    def _open_on(self, day: date) -> list[Period]:
        contract = self.contract(day)
        listing = contract.months
        if isinstance(listing, DaysListed):
            calendar = self._calendar(day, LAST_TRADING_DAY)
            day_before = day - timedelta(1)
            return [calendar.add(day_before, ahead) for ahead in range(1, listing.length + 1)]
        if not isinstance(listing, MonthsListed):
            raise ScheduleError("it is not stated as a rule, so the months open are not known")
        front = self._front_month(day)
        return list(listing.open_from(max(front, contract.first_month or front)))

    def _front_month(self, day: date) -> Month:
        """The earliest contract month that has not expired before a day."""
        month = Month.of(day)
        front = month
        while self.day(front) < day:
            front += 1
        # A contract may trade on after its own month has ended.
        earliest = month + -_FURTHEST_EXPIRY
        while earliest < front <= month and self.day(front + -1) >= day:
            front += -1
        return front

    @property
    def _exchange(self) -> Exchange:
        return self.edition.workspace.settings.exchanges[self.definition.exchange]

    def _refusal(self, path: TermPath, error: ScheduleError) -> InputError:
        place = self.edition.terms(self.definition).place(*path)
        return refusal("schedule", f"{self.definition.symbol}: {path[-1]}: {error}", place)


def _month(period: Period) -> Month:
    return period if isinstance(period, Month) else Month.of(period)
