"""Which months are listed: a rule that prints, and that yields the months open from a given front month."""

import re
from dataclasses import dataclass
from itertools import count, islice

from filingkit.contracts.schedule.calendars import ScheduleError
from filingkit.contracts.schedule.dates import MONTH_NAME, MONTH_NUMBERS, Month
from filingkit.language.english import MONTHS, noun_for, series, tallied
from filingkit.language.phrases import COUNT, PhraseError, Scanner, count_of

EVERY_MONTH = tuple(range(1, 13))
_QUARTERLY = (3, 6, 9, 12)
_NAMES = rf"{MONTH_NAME}(?:(?:,? (?:and|&) |, ?| ?/ ?){MONTH_NAME})*"


@dataclass(frozen=True)
class Run:
    """Months of a cycle: `length` of them, or all those through the year that is `years` ahead."""

    cycle: tuple[int, ...] = EVERY_MONTH
    length: int | None = None
    years: int | None = None

    def __str__(self) -> str:
        names = series(MONTHS[number - 1] for number in self.cycle)
        every = self.cycle == EVERY_MONTH
        if self.length:
            months = noun_for(self.length, "month")
            return f"{self.length} consecutive {months}" if every else f"{self.length} {months} in the {names} cycle"
        names = "every month" if every else names
        if self.years is None:
            return names
        return f"{names} of the current year and the next {'year' if self.years == 1 else f'{self.years} years'}"


@dataclass(frozen=True)
class MonthsListed:
    runs: tuple[Run, ...]
    """Each begins where the one before it ends."""
    up_to: bool = False

    def __str__(self) -> str:
        return ("up to " if self.up_to else "") + ", then ".join(map(str, self.runs))

    def includes(self, month: Month) -> bool:
        return any(month.number in run.cycle for run in self.runs)

    def open_from(self, front: Month) -> list[Month]:
        months: list[Month] = []
        for run in self.runs:
            start = months[-1] + 1 if months else front
            cycle = (start + ahead for ahead in count() if (start + ahead).number in run.cycle)
            if run.length:
                months += islice(cycle, run.length)
            elif run.years is None:
                raise ScheduleError(f'"{run}" does not say how many months are listed')
            else:
                months += [m for m in islice(cycle, 12 * (run.years + 1)) if m.year <= front.year + run.years]
        return months


@dataclass(frozen=True)
class DaysListed:
    """A contract for each of the next so many business days."""

    length: int
    up_to: bool = False

    def __str__(self) -> str:
        return f"{'up to ' if self.up_to else ''}{tallied(self.length, 'consecutive business day')}"


Listing = MonthsListed | DaysListed


def parse_listing(text: str) -> Listing:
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
    lead = rf"(?:the )?(?:nearest |next |first )?({COUNT})"
    months = r"(?:contract |calendar )?months?"
    if match := scanner.take(
        rf"{lead} (?:consecutive )?(?:quarterly {months}|quarters|{months} in the quarterly cycle)"
    ):
        return Run(_QUARTERLY, count_of(match[1]))
    if match := scanner.take(rf"{lead} {months} (?:in|of|from) (?:the )?({_NAMES})(?: quarterly)?(?: cycle)?"):
        return Run(_cycle(match[2]), count_of(match[1]))
    if match := scanner.take(rf"{lead} consecutive {months}"):
        return Run(EVERY_MONTH, count_of(match[1]))
    named = scanner.take(rf"({_NAMES})|every month|all months|monthly(?: contracts)?")
    cycle = _cycle(named[1]) if named and named[1] else EVERY_MONTH
    years = (
        rf"[,;]? ?(?:(?:listed )?(?:of|for|in) )?the current year and the next(?: ({COUNT}))?(?: calendar)?( years?)?"
    )
    if (match := scanner.take(years)) and (match[1] or match[2] == " year"):
        return Run(cycle, years=count_of(match[1] or "1"))
    return Run(cycle) if named and not match else None


def _cycle(names: str) -> tuple[int, ...]:
    numbers = [MONTH_NUMBERS[name] for name in re.findall(MONTH_NAME, names.casefold())]
    if len(set(numbers)) < len(numbers):
        raise PhraseError(f'"{names}" names a month twice')
    return tuple(sorted(numbers))
