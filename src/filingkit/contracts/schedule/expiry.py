"""Takes a dated term as it is typed, such as a last trading day, and gives its rule, or versions of it by month.

>>> from filingkit.contracts.schedule.calendars import find_calendar
>>> typed = [{"rule": "last Friday of the month"}, {"rule": "3rd Friday of the month", "from": "2027-06"}]
>>> expiry = parse_expiry(typed, lambda name: find_calendar(name, {}))
>>> print(expiry.version_for(Month(2027, 5)).phrase(None))
for contract months up to May 2027, the last Friday of the contract month
"""

import re
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TypeVar

from filingkit.contracts.schedule.calendars import Calendar, ScheduleError
from filingkit.contracts.schedule.dates import Month, parse_month
from filingkit.contracts.schedule.day_grammar import parse_day_rule
from filingkit.contracts.schedule.day_rules import Anchor, DayRule, LastTradingDay, Offset
from filingkit.contracts.schedule.times import Hours, Zone, parse_time
from filingkit.language.english import sentence_case
from filingkit.language.phrases import PhraseError, Prose, tidy
from filingkit.language.spelling import did_you_mean

T = TypeVar("T")
FindCalendar = Callable[[str], Calendar]

_KEYS = ("rule", "prose", "calendar", "time", "from", "until")
_CALENDAR_AT_END = re.compile(
    r"""
    [ ] \( (?: business[ ]days:[ ] (?:both[ ]|each[ ]of[ ])? )?     # (business days: both
    ( [^()]+? )                                                     # NYSE and England
    (?:[ ]calendar)? \) \.? $
    """,
    re.VERBOSE,
)
_TIME_AT_START = re.compile(r"(?:at )?(\d\d?:\d\d.*?) on ", re.IGNORECASE)  # at 16:30 London time on
_TIME_WITHIN = re.compile(r",? at (\d\d?[: ][^;,]*)")  # , at 4 pm ET


@dataclass(frozen=True)
class Version:
    """A rule, for the contract months from `first` to `last`. Either end may be open."""

    rule: DayRule | Prose
    calendar: Calendar | None = None
    time: Hours | None = None
    first: Month | None = None
    last: Month | None = None

    def phrase(self, second_zone: Zone | None) -> str:
        """Prints it, with any time of day also in `second_zone`."""
        if isinstance(self.rule, DayRule):
            start, *steps = str(self.rule).split("; ")
        else:
            start, steps = self.rule.text, []
        if self.time or self.calendar or self.first or self.last:
            start = start.rstrip(".")
        if self.time:
            start += f", at {self.time.also_in(second_zone)}"
        rule = "; ".join([start, *steps])
        if self.calendar:
            rule += f" (business days: {self.calendar})"

        if self.first and self.last:
            return f"for contract months from {self.first} to {self.last}, {rule}"
        if self.first:
            return f"for contract months from {self.first}, {rule}"
        if self.last:
            return f"for contract months up to {self.last}, {rule}"
        return rule

    def covers(self, month: Month) -> bool:
        """Tells whether it applies to a contract month."""
        has_begun = self.first is None or self.first <= month
        has_ended = self.last is not None and self.last < month
        return has_begun and not has_ended


@dataclass(frozen=True)
class Expiry:
    """A dated term: one version of its rule, or several that follow one another with no gap."""

    versions: tuple[Version, ...]

    def __str__(self) -> str:
        return self.also_in(None)

    def also_in(self, second_zone: Zone | None) -> str:
        """Prints every version, with any time of day also in `second_zone`."""
        first, *others = (version.phrase(second_zone) for version in self.versions)
        return ". ".join([first, *map(sentence_case, others)])

    @property
    def computes(self) -> bool:
        """Whether dates can be worked out from it, which they cannot from prose."""
        return all(isinstance(version.rule, DayRule) for version in self.versions)

    @cached_property
    def symbols(self) -> set[str]:
        """The other contracts whose expiry this one follows."""
        roots = (version.rule.root for version in self.versions if isinstance(version.rule, DayRule))
        return {root.symbol for root in roots if isinstance(root, LastTradingDay) and root.symbol}

    def version_for(self, month: Month) -> Version:
        """Gives the version for a contract month, or raises ScheduleError."""
        for version in self.versions:
            if version.covers(month):
                return version
        raise ScheduleError(f"no version of the rule covers {month}")

    def naming(self, names: Mapping[str, str]) -> "Expiry":
        """Gives the same rule, but printing other contracts by their `names` rather than their symbols."""
        versions = []
        for version in self.versions:
            rule = version.rule
            if isinstance(rule, DayRule):
                rule = replace(rule, anchor=_with_names(rule.anchor, names))
            versions.append(replace(version, rule=rule))
        return Expiry(tuple(versions))


def _with_names(anchor: Anchor, names: Mapping[str, str]) -> Anchor:
    if isinstance(anchor, Offset):
        return replace(anchor, start=_with_names(anchor.start, names))
    if isinstance(anchor, LastTradingDay) and anchor.symbol:
        return replace(anchor, name=names.get(anchor.symbol))
    return anchor


def parse_expiry(value: object, find_calendar: FindCalendar) -> Expiry:
    """Reads a phrase; a mapping with `rule` or `prose`; or a list of such mappings with `from` and `until`."""
    if not isinstance(value, list):
        return Expiry((_version(value, find_calendar),))
    if not value:
        raise PhraseError("has no rule")
    versions = []
    for index, item in enumerate(value):
        with _errors_under(index):
            versions.append(_version(item, find_calendar))
    for index in range(1, len(versions)):
        with _errors_under(index):
            versions[index - 1], versions[index] = _joined(versions[index - 1], versions[index])
    return Expiry(tuple(versions))


def _joined(earlier: Version, later: Version) -> tuple[Version, Version]:
    """Fills in where one version ends and the next starts. It is enough to have typed either."""
    if later.first:
        start = later.first
    elif earlier.last:
        start = earlier.last + 1
    else:
        raise PhraseError('each version after the first needs its first contract month, under "from"')
    end = earlier.last or start + -1
    if end + 1 != start or (earlier.first and earlier.first > end):
        raise PhraseError(f"starts with {start}, which is not the month after the version before it ends")
    return replace(earlier, last=end), replace(later, first=start)


@contextmanager
def _errors_under(key: str | int) -> Iterator[None]:
    """Adds a key to the path of any mistake, so that it is reported on that key's line."""
    try:
        yield
    except PhraseError as error:
        raise PhraseError(str(error), key, *error.path) from None


def _version(value: object, find_calendar: FindCalendar) -> Version:
    if isinstance(value, str):
        return _phrase(value, find_calendar)
    if not isinstance(value, dict):
        raise PhraseError("must be a phrase, or a mapping with a rule")
    _check_keys(value)

    def read(key: str, parse: Callable[[str], T]) -> T | None:
        if key not in value:
            return None
        with _errors_under(key):
            return parse(value[key])

    version = read("rule", lambda text: _phrase(text, find_calendar)) or Version(Prose(value["prose"].strip()))
    for key in ("calendar", "time"):
        if key in value and getattr(version, key):
            raise PhraseError(f"the rule already gives a {key}", key)
    first = read("from", parse_month)
    last = read("until", parse_month)
    if first and last and first > last:
        raise PhraseError(f"{last} is before {first}", "until")
    calendar = read("calendar", find_calendar) or version.calendar
    time = read("time", parse_time) or version.time
    return Version(version.rule, calendar, time, first, last)


def _check_keys(mapping: Mapping[str, object]) -> None:
    for key, item in mapping.items():
        if key not in _KEYS:
            hint = did_you_mean(key, _KEYS) or f"; use {', '.join(_KEYS)}"
            raise PhraseError(f'unknown key "{key}"{hint}', key)
        if not isinstance(item, str):
            raise PhraseError("must be text", key)
    if ("rule" in mapping) == ("prose" in mapping):
        raise PhraseError('needs either "rule" or "prose"')


def _phrase(text: str, find_calendar: FindCalendar) -> Version:
    """Cuts any calendar and time of day out of a phrase, and reads the rest as a rule for a day."""
    text = tidy(text)
    calendar = None
    if match := _CALENDAR_AT_END.search(text):
        calendar = find_calendar(match[1])
        text = text[: match.start()]
    time = None
    if match := _TIME_AT_START.match(text):
        time = parse_time(match[1])
        text = text[match.end() :]
    elif match := _TIME_WITHIN.search(text):
        time = parse_time(match[1].rstrip("."))
        text = text[: match.start()] + text[match.end() :]
    return Version(parse_day_rule(text), calendar, time)
