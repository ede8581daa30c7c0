"""The dates that a contract's rules give, which may rest on other contracts and on the exchange's calendar."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, timedelta

from filingkit.contracts.contract import Contract
from filingkit.contracts.schedule.calendars import Calendar, ScheduleError
from filingkit.contracts.schedule.dates import Month
from filingkit.contracts.schedule.day_rules import Setting
from filingkit.contracts.schedule.expiry import Expiry
from filingkit.contracts.schedule.listing import DaysListed, MonthsListed
from filingkit.findings import refusal
from filingkit.language.phrases import Prose
from filingkit.workspace.definitions import ContractSource
from filingkit.workspace.workspace import Edition

Period = Month | date
"""A contract month, or the day of a daily contract."""

LAST_TRADING_DAY = ("last_trading_day",)
DATED_TERMS = (
    LAST_TRADING_DAY,
    ("final_payment",),
    ("delivery", "first_notice_day"),
    ("delivery", "last_notice_day"),
    ("delivery", "first_delivery_day"),
    ("delivery", "last_delivery_day"),
)
_FURTHEST_EXPIRY = 24
"""How many months after its contract month a contract may still trade."""


def dated_term(contract: Contract, path: tuple[str, ...]) -> Expiry | None:
    rule = contract.stated(path)
    return rule if isinstance(rule, Expiry) else None


def qualified(symbol: str, exchange: str) -> str:
    return symbol if ":" in symbol else f"{exchange}:{symbol}"


@dataclass(frozen=True)
class Timetable:
    """Raises InputError, at the line of the term, where a rule gives no date."""

    edition: Edition
    definition: ContractSource
    _asking: tuple[tuple[ContractSource, tuple[str, ...]], ...] = ()

    def contract(self, period: Period) -> Contract:
        return self.edition.terms(self.definition).for_month(_month(period))

    def day(self, period: Period, path: tuple[str, ...] = LAST_TRADING_DAY) -> date:
        try:
            if (self.definition, path) in self._asking:
                raise ScheduleError("the rule rests on itself")
            expiry = dated_term(self.contract(period), path)
            if expiry is None:
                raise ScheduleError("it is not stated")
            rule = expiry.version_for(_month(period)).rule
            if isinstance(rule, Prose):
                raise ScheduleError("it is given as prose, so it yields no dates")
            calendar = self.calendar(period, path)
            clearing = self.edition.workspace.settings.exchanges[self.definition.exchange].clearing_calendar
            clearing = clearing or self._exchange_calendar or calendar
            return rule.day(Setting(period, calendar, clearing, lambda s, p: self._of_other(s, p, path)))
        except ScheduleError as error:
            raise self._refusal(path, error) from None

    def calendar(self, period: Period, path: tuple[str, ...] = LAST_TRADING_DAY) -> Calendar:
        """The rule's, or else the contract's, or else the exchange's."""
        contract = self.contract(period)
        expiry = dated_term(contract, path)
        calendar = (expiry and expiry.version_for(_month(period)).calendar) or contract.calendar
        if calendar := calendar or self._exchange_calendar:
            return calendar
        raise ScheduleError('neither it nor its exchange has a "calendar"')

    def is_business_day(self, period: Period, day: date) -> bool:
        try:
            return self.calendar(period).is_business_day(day)
        except ScheduleError as error:
            raise self._refusal(LAST_TRADING_DAY, error) from None

    def periods(self, first: Month, last: Month) -> Iterator[Period]:
        """The contract months in a range, or for a daily contract the business days."""
        while first <= last:
            contract = self.contract(first)
            if isinstance(contract.months, DaysListed):
                yield from (day for day in first.days if self.is_business_day(day, day))
            elif not isinstance(contract.months, MonthsListed) or contract.months.includes(first):
                yield first
            first += 1

    def open_on(self, day: date) -> list[Period]:
        """What is listed on `day`, by the listing rule."""
        contract, month = self.contract(day), Month.of(day)
        try:
            if isinstance(contract.months, DaysListed):
                calendar = self.calendar(day)
                return [calendar.add(day - timedelta(1), ahead + 1) for ahead in range(contract.months.length)]
            if not isinstance(contract.months, MonthsListed):
                raise ScheduleError("it is not stated as a rule, so the months open are not known")
            front = month
            while self.day(front) < day:
                front += 1
            while front > month + -_FURTHEST_EXPIRY and front <= month and self.day(front + -1) >= day:
                front += -1
            return [*contract.months.open_from(max(front, contract.first_month or front))]
        except ScheduleError as error:
            raise self._refusal(("months",), error) from None

    @property
    def _exchange_calendar(self) -> Calendar | None:
        return self.edition.workspace.settings.exchanges[self.definition.exchange].calendar

    def _of_other(self, symbol: str | None, period: Period, path: tuple[str, ...]) -> date:
        definitions = self.edition.workspace.catalogue.definitions
        other = definitions.get(qualified(symbol, self.definition.exchange)) if symbol else self.definition
        if other is None or len(self._asking) > 20:
            raise ScheduleError(f'there is no contract "{symbol}"' if other is None else "it rests on too many others")
        return Timetable(self.edition, other, (*self._asking, (self.definition, path))).day(period)

    def _refusal(self, path: tuple[str, ...], error: ScheduleError) -> Exception:
        place = self.edition.terms(self.definition).place(*path)
        return refusal("schedule", f"{self.definition.symbol}: {path[-1]}: {error}", place)


def _month(period: Period) -> Month:
    return period if isinstance(period, Month) else Month.of(period)
