"""A contract's dated term, such as its last trading day: one rule, or versions of it by contract month."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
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
V = TypeVar("V")
FindCalendar = Callable[[str], Calendar]

_KEYS = ("rule", "prose", "calendar", "time", "from", "until")


@dataclass(frozen=True)
class Version:
    rule: DayRule | Prose
    calendar: Calendar | None = None
    time: Hours | None = None
    first: Month | None = None
    last: Month | None = None

    def phrase(self, second_zone: Zone | None) -> str:
        start, *steps = str(self.rule).split("; ") if isinstance(self.rule, DayRule) else [self.rule.text]
        if self.time or self.calendar or self.first or self.last:
            start = start.rstrip(".")
        time = f", at {self.time.also_in(second_zone)}" if self.time else ""
        rule = "; ".join([start + time, *steps]) + (f" (business days: {self.calendar})" if self.calendar else "")
        if self.first and self.last:
            return f"for contract months from {self.first} to {self.last}, {rule}"
        if self.first:
            return f"for contract months from {self.first}, {rule}"
        return f"for contract months up to {self.last}, {rule}" if self.last else rule


@dataclass(frozen=True)
class Expiry:
    versions: tuple[Version, ...]

    def __str__(self) -> str:
        return self.also_in(None)

    def also_in(self, second_zone: Zone | None) -> str:
        first, *others = (version.phrase(second_zone) for version in self.versions)
        return ". ".join([first, *map(sentence_case, others)])

    @property
    def computes(self) -> bool:
        return all(isinstance(version.rule, DayRule) for version in self.versions)

    @cached_property
    def symbols(self) -> set[str]:
        """The other contracts whose expiry this one follows."""
        roots = (version.rule.root for version in self.versions if isinstance(version.rule, DayRule))
        return {root.symbol for root in roots if isinstance(root, LastTradingDay) and root.symbol}

    def version_for(self, month: Month) -> Version:
        for version in self.versions:
            if (version.first or month) <= month <= (version.last or month):
                return version
        raise ScheduleError(f"no version of the rule covers {month}")

    def naming(self, names: Mapping[str, str]) -> "Expiry":
        """The same rule, printing other contracts by name."""

        def named(anchor: Anchor) -> Anchor:
            if isinstance(anchor, Offset):
                return replace(anchor, start=named(anchor.start))
            if isinstance(anchor, LastTradingDay) and anchor.symbol:
                return replace(anchor, name=names.get(anchor.symbol))
            return anchor

        return Expiry(
            tuple(
                replace(each, rule=replace(each.rule, anchor=named(each.rule.anchor)))
                if isinstance(each.rule, DayRule)
                else each
                for each in self.versions
            )
        )


def parse_expiry(value: object, find_calendar: FindCalendar) -> Expiry:
    """A phrase; a mapping with `rule` or `prose`; or a list of such mappings with `from` and `until`."""
    if not isinstance(value, list):
        return Expiry((_version(value, find_calendar),))
    versions = [_at(index, lambda each: _version(each, find_calendar), item) for index, item in enumerate(value)]
    if not versions:
        raise PhraseError("has no rule")
    for index, (earlier, later) in enumerate(pairwise(list(versions)), 1):
        start = later.first or (earlier.last + 1 if earlier.last else None)
        if start is None:
            raise PhraseError('each version after the first needs its first contract month, under "from"', index)
        end, begun = earlier.last or start + -1, versions[index - 1].first
        if end + 1 != start or (begun and begun > end):
            raise PhraseError(f"starts with {start}, which is not the month after the version before it ends", index)
        versions[index - 1] = replace(versions[index - 1], last=end)
        versions[index] = replace(later, first=start)
    return Expiry(tuple(versions))


def _at(key: str | int, read: Callable[[V], T], value: V) -> T:
    try:
        return read(value)
    except PhraseError as error:
        raise PhraseError(str(error), key, *error.path) from None


def _version(value: object, find_calendar: FindCalendar) -> Version:
    if isinstance(value, str):
        return _phrase(value, find_calendar)
    if not isinstance(value, dict):
        raise PhraseError("must be a phrase, or a mapping with a rule")
    for key, item in value.items():
        if key not in _KEYS:
            raise PhraseError(f'unknown key "{key}"{did_you_mean(key, _KEYS) or "; use " + ", ".join(_KEYS)}', key)
        if not isinstance(item, str):
            raise PhraseError("must be text", key)
    if ("rule" in value) == ("prose" in value):
        raise PhraseError('needs either "rule" or "prose"')

    def part(key: str, read: Callable[[str], T]) -> T | None:
        return _at(key, read, value[key]) if key in value else None

    version = part("rule", lambda text: _phrase(text, find_calendar)) or Version(Prose(value["prose"].strip()))
    for key in ("calendar", "time"):
        if key in value and getattr(version, key):
            raise PhraseError(f"the rule already gives a {key}", key)
    first, last = part("from", parse_month), part("until", parse_month)
    if first and last and first > last:
        raise PhraseError(f"{last} is before {first}", "until")
    calendar, time = part("calendar", find_calendar) or version.calendar, part("time", parse_time) or version.time
    return Version(version.rule, calendar, time, first, last)


def _phrase(text: str, find_calendar: FindCalendar) -> Version:
    text, calendar, time = tidy(text), None, None
    if match := re.search(r" \((?:business days: (?:both |each of )?)?([^()]+?)(?: calendar)?\)\.?$", text):
        text, calendar = text[: match.start()], find_calendar(match[1])
    if match := re.match(r"(?:at )?(\d\d?:\d\d.*?) on ", text, re.IGNORECASE):
        text, time = text[match.end() :], parse_time(match[1])
    elif match := re.search(r",? at (\d\d?[: ][^;,]*)", text):
        text, time = text[: match.start()] + text[match.end() :], parse_time(match[1].rstrip("."))
    return Version(parse_day_rule(text), calendar, time)
