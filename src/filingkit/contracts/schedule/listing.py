"""Takes a phrase that says which months are listed, and gives a rule that prints, and that tells the months open.

>>> listing = parse_listing("2 consecutive months plus 2 quarters")
>>> print(listing)
2 consecutive months, then 2 months in the March, June, September and December cycle
>>> [month.isoformat() for month in listing.open_from(Month(2027, 4))]
['2027-04', '2027-05', '2027-06', '2027-09']
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import count, islice, takewhile

from filingkit.contracts.schedule.calendars import ScheduleError
from filingkit.contracts.schedule.dates import MONTH_NAME, MONTH_NUMBERS, Month
from filingkit.language.english import MONTHS, noun_for, series, tallied
from filingkit.language.phrases import COUNT, PhraseError, Scanner, count_of

EVERY_MONTH = tuple(range(1, 13))
_QUARTERLY = (3, 6, 9, 12)
_NAMES = rf"{MONTH_NAME}(?:(?:,? (?:and|&) |, ?| ?/ ?){MONTH_NAME})*"  # March, June and September; Mar/Jun
_SO_MANY = rf"(?:the )?(?:nearest |next |first )?(?P<length>{COUNT})"  # the nearest 12
_MONTHS = r"(?:contract |calendar )?months?"
_QUARTERS = rf"{_SO_MANY} (?:consecutive )?(?:quarterly {_MONTHS}|quarters|{_MONTHS} in the quarterly cycle)"
_MONTHS_OF_A_CYCLE = rf"{_SO_MANY} {_MONTHS} (?:in|of|from) (?:the )?(?P<names>{_NAMES})(?: quarterly)?(?: cycle)?"
_YEARS_AHEAD = (
    r"[,;]? ?(?:(?:listed )?(?:of|for|in) )?the current year and the next"
    rf"(?: (?P<years>{COUNT}))?(?: calendar)?(?P<noun> years?)?"  # 3 calendar years; year
)


@dataclass(frozen=True)
class Run:
    """Months of a cycle: `length` of them, or all those through the year that is `years` ahead."""

    cycle: tuple[int, ...] = EVERY_MONTH
    length: int | None = None
    years: int | None = None

    def __str__(self) -> str:
        names = series(MONTHS[number - 1] for number in self.cycle)
        is_monthly = self.cycle == EVERY_MONTH
        if self.length:
            months = noun_for(self.length, "month")
            if is_monthly:
                return f"{self.length} consecutive {months}"
            return f"{self.length} {months} in the {names} cycle"
        if is_monthly:
            names = "every month"
        if self.years is None:
            return names
        years = "year" if self.years == 1 else f"{self.years} years"
        return f"{names} of the current year and the next {years}"

    def months(self, start: Month, current_year: int) -> Iterator[Month]:
        """Yields its months, from `start` on."""
        later = (start + ahead for ahead in count())
        in_cycle = (month for month in later if month.number in self.cycle)
        if self.length:
            return islice(in_cycle, self.length)
        if self.years is None:
            raise ScheduleError(f'"{self}" does not say how many months are listed')
        last_year = current_year + self.years
        return takewhile(lambda month: month.year <= last_year, in_cycle)


@dataclass(frozen=True)
class MonthsListed:
    """The months that a contract lists, as one or more runs."""

    runs: tuple[Run, ...]
    """Each begins where the one before it ends."""
    up_to: bool = False

    def __str__(self) -> str:
        runs = ", then ".join(map(str, self.runs))
        return f"up to {runs}" if self.up_to else runs

    def includes(self, month: Month) -> bool:
        """Tells whether a month is ever listed."""
        return any(month.number in run.cycle for run in self.runs)

    def open_from(self, front: Month) -> list[Month]:
        """Gives the months that are open while `front` is the nearest."""
        months: list[Month] = []
        for run in self.runs:
            start = months[-1] + 1 if months else front
            months += run.months(start, front.year)
        return months


@dataclass(frozen=True)
class DaysListed:
    """A contract for each of the next so many business days."""

    length: int
    up_to: bool = False

    def __str__(self) -> str:
        days = tallied(self.length, "consecutive business day")
        return f"up to {days}" if self.up_to else days


Listing = MonthsListed | DaysListed


def parse_listing(text: str) -> Listing:
    """Reads the months that a contract lists, or the days that a daily contract does."""
    scanner = Scanner(text.strip().rstrip("."))
    up_to = bool(scanner.take(r"up to\b"))
    if match := scanner.take(rf"({COUNT}) consecutive business days?$"):
        return DaysListed(count_of(match[1]), up_to)
    runs: list[Run | None] = [_take_run(scanner)]
    while runs[-1] and scanner.take(r"[,;]? ?(?:and then|then|plus|followed by|and)\b"):
        runs.append(_take_run(scanner))
    if scanner.rest or None in runs:
        raise PhraseError(
            f'cannot read "{text}"; write months such as "12 consecutive months", "5 months in the March, June, '
            'September, December cycle" or "every month of the current year and the next 3 years", '
            'or give them under "prose:"'
        )
    return MonthsListed(tuple(run for run in runs if run), up_to)


def _take_run(scanner: Scanner) -> Run | None:
    if match := scanner.take(_QUARTERS):
        return Run(_QUARTERLY, count_of(match["length"]))
    if match := scanner.take(_MONTHS_OF_A_CYCLE):
        return Run(_cycle(match["names"]), count_of(match["length"]))
    if match := scanner.take(rf"{_SO_MANY} consecutive {_MONTHS}"):
        return Run(EVERY_MONTH, count_of(match["length"]))

    named = scanner.take(rf"(?P<names>{_NAMES})|every month|all months|monthly(?: contracts)?")
    cycle = EVERY_MONTH
    if named and named["names"]:
        cycle = _cycle(named["names"])
    ahead = scanner.take(_YEARS_AHEAD)
    if not ahead:
        return Run(cycle) if named else None
    if ahead["years"]:
        return Run(cycle, years=count_of(ahead["years"]))
    if ahead["noun"] == " year":
        return Run(cycle, years=1)
    return None  # "The next years" does not say how many.


def _cycle(names: str) -> tuple[int, ...]:
    numbers = [MONTH_NUMBERS[name] for name in re.findall(MONTH_NAME, names.casefold())]
    if len(set(numbers)) < len(numbers):
        raise PhraseError(f'"{names}" names a month twice')
    return tuple(sorted(numbers))
