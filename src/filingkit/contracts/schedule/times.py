"""Times of day and trading hours, each in its time zone."""

import re
from collections import Counter
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from functools import cache
from zoneinfo import ZoneInfo, available_timezones

from filingkit.language.english import WEEKDAYS, series
from filingkit.language.phrases import PhraseError, Scanner, any_of
from filingkit.language.spelling import did_you_mean

# A fixed year keeps a document the same whenever it is built.
_REFERENCE_YEAR = [date(2025, 1, 1) + timedelta(days) for days in range(365)]
_CHANGEOVER_DAYS = 45
_CUSTOMARY = {
    "et": "America/New_York", "eastern": "America/New_York", "ct": "America/Chicago", "central": "America/Chicago",
    "pt": "America/Los_Angeles", "pacific": "America/Los_Angeles", "utc": "UTC", "abu dhabi": "Asia/Dubai",
}  # fmt: skip
_DAYS = {name.casefold()[:length]: name for name in WEEKDAYS for length in (3, None)}
_DAY_RANGE = rf",? ?({any_of(_DAYS)}) ?(?:-|to|through) ?({any_of(_DAYS)})\b,?"
_CLOCK = r"(\d\d?)(?::(\d\d)(?::(\d\d))?)?(?: ?([ap])\.?m\b\.?)?"


@dataclass(frozen=True)
class Zone:
    key: str

    def __str__(self) -> str:
        city = self.key.rpartition("/")[2].replace("_", " ")
        return city if city == "UTC" else f"{city} time"


@dataclass(frozen=True)
class Hours:
    """One time of day (19:30), or sessions (20:00 to 18:00), in a zone."""

    sessions: tuple[tuple[time, ...], ...]
    zone: Zone
    days: str = ""

    def __str__(self) -> str:
        return f"{self.days}{', ' if self.days else ''}{self._clock(timedelta())} {self.zone}"

    @property
    def starts_the_day_before(self) -> bool:
        opening, close = self.sessions[0][0], self.sessions[-1][-1]
        return opening >= close and opening >= time(12) and close >= time(7)

    def also_in(self, other: Zone | None) -> str:
        """With the same times in a second zone. The weeks when only one has changed its clocks are left out."""
        if other is None or other == self.zone:
            return str(self)
        readings = " or ".join(self._clock(shift) for shift in _usual_shifts(self.zone, other))
        return f"{self} ({readings} {other})"

    def covers(self, other: "Hours") -> bool:
        """Whether each of `other`'s times falls within one of these sessions, for most of the year."""

        def within(moment: time) -> bool:
            return any(
                start <= moment <= end if start < end else not end < moment < start for start, end in self.sessions
            )

        moments = [datetime.combine(_REFERENCE_YEAR[1], each) for session in other.sessions for each in session]
        shifts = _usual_shifts(other.zone, self.zone)
        return any(all(within((moment + shift).time()) for moment in moments) for shift in shifts)

    def _clock(self, shift: timedelta) -> str:
        def shown(moment: time) -> str:
            moved = (datetime.combine(_REFERENCE_YEAR[1], moment) + shift).time()
            return moved.isoformat("seconds" if moved.second else "minutes")

        return series(" to ".join(map(shown, session)) for session in self.sessions)


@cache
def _usual_shifts(home: Zone, other: Zone) -> list[timedelta]:
    def shift(day: date) -> timedelta:
        noon = datetime.combine(day, time(12))
        return noon.replace(tzinfo=ZoneInfo(home.key)).astimezone(ZoneInfo(other.key)).replace(tzinfo=None) - noon

    return sorted(each for each, days in Counter(map(shift, _REFERENCE_YEAR)).items() if days > _CHANGEOVER_DAYS)


@cache
def _zones() -> dict[str, str]:
    regions = ("Africa/", "America/", "Asia/", "Atlantic/", "Australia/", "Europe/", "Indian/", "Pacific/")
    keys = sorted(key for key in available_timezones() if key.startswith(regions))
    cities = {key.rpartition("/")[2].replace("_", " ").casefold(): key for key in keys}
    return cities | {key.casefold(): key for key in keys} | _CUSTOMARY


def parse_zone(text: str) -> Zone:
    name = re.sub(r" time$", "", text.strip(" ,()"), flags=re.IGNORECASE)
    if key := _zones().get(name.casefold()):
        return Zone(key)
    hint = did_you_mean(name, _zones().values()) or '; write one such as "America/New_York" or "London"'
    raise PhraseError(f'"{name}" is not a time zone{hint}' if name else f"has no time zone{hint}")


def parse_hours(text: str) -> Hours:
    scanner = Scanner(text)
    days = scanner.take(_DAY_RANGE)
    sessions: list[tuple[time, ...]] = []
    while not sessions or scanner.take(r"(?:, and|,|and|&)(?= ?\d)"):
        start, end = _take_time(scanner), scanner.take(r"-|to\b") and _take_time(scanner)
        if start is None or not isinstance(end, time):
            raise PhraseError(
                f'cannot read "{text}"; write hours such as "18:00-17:00 America/New_York", or give them under "prose:"'
            )
        sessions.append((start, end))
    zone = scanner.rest
    if not days and (days := re.search(f"{_DAY_RANGE}$", zone, re.IGNORECASE | re.ASCII)):
        zone = zone[: days.start()]
    week = f"{_DAYS[days[1].casefold()]} to {_DAYS[days[2].casefold()]}" if days else ""
    return Hours(tuple(sessions), parse_zone(zone), week)


def parse_time(text: str) -> Hours:
    scanner = Scanner(text)
    moment = _take_time(scanner)
    if moment is None:
        raise PhraseError(f'cannot read "{text}"; write a time such as "16:15 America/New_York"')
    return Hours(((moment,),), parse_zone(scanner.rest))


def _take_time(scanner: Scanner) -> time | None:
    match = scanner.take(_CLOCK)
    if not match or not (match[2] or match[4]):
        return None
    hour, minute, second = (int(part or 0) for part in match.groups()[:3])
    if hour > (12 if match[4] else 23) or minute > 59 or second > 59:
        raise PhraseError(f"{match[0].strip()} is not a time of day")
    if match[4]:
        hour = hour % 12 + (12 if match[4].casefold() == "p" else 0)
    return time(hour, minute, second)
