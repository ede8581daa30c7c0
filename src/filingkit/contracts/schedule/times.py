"""Takes a time of day or trading hours as they are typed, and gives them in their time zone.

>>> print(parse_hours("Sun-Fri 6 p.m. - 5 p.m. ET"))
Sunday to Friday, 18:00 to 17:00 New York time
>>> parse_time("16:30 London").also_in(parse_zone("Singapore"))
'16:30 London time (23:30 or 00:30 Singapore time)'
"""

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
_ANY_DAY = _REFERENCE_YEAR[1]
_CHANGEOVER_DAYS = 45
"""Two zones that change their clocks on different dates are out of step for no more days of a year than this."""
_REGIONS = ("Africa/", "America/", "Asia/", "Atlantic/", "Australia/", "Europe/", "Indian/", "Pacific/")
_CUSTOMARY = {
    "et": "America/New_York", "eastern": "America/New_York", "ct": "America/Chicago", "central": "America/Chicago",
    "pt": "America/Los_Angeles", "pacific": "America/Los_Angeles", "utc": "UTC", "abu dhabi": "Asia/Dubai",
}  # fmt: skip
_DAYS = {name.casefold()[:length]: name for name in WEEKDAYS for length in (3, None)}
_DAY_RANGE = rf",? ?({any_of(_DAYS)}) ?(?:-|to|through) ?({any_of(_DAYS)})\b,?"  # Mon-Fri, Sunday through Friday
_CLOCK = r"""(?x)
    (?P<hour>\d\d?) (?: :(?P<minute>\d\d) (?: :(?P<second>\d\d) )? )?   # 4, 4:15 or 16:15:30
    (?: [ ]? (?P<half>[ap]) \.? m\b \.? )?                              # pm or p.m.
    """


@dataclass(frozen=True)
class Zone:
    """A time zone, by its IANA name. It prints by its city: "Chicago time"."""

    key: str

    def __str__(self) -> str:
        city = _city(self.key)
        return city if city == "UTC" else f"{city} time"


@dataclass(frozen=True)
class Hours:
    """One time of day (19:30), or sessions (20:00 to 18:00), in a zone."""

    sessions: tuple[tuple[time, ...], ...]
    zone: Zone
    days: str = ""

    def __str__(self) -> str:
        times = f"{self._clock(timedelta())} {self.zone}"
        return f"{self.days}, {times}" if self.days else times

    @property
    def starts_the_day_before(self) -> bool:
        """Whether it opens on the eve of its trade date, as 18:00 to 17:00 does and 09:00 to 02:00 does not."""
        opening = self.sessions[0][0]
        close = self.sessions[-1][-1]
        return opening >= close and opening >= time(12) and close >= time(7)

    def also_in(self, other: Zone | None) -> str:
        """Prints the times in a second zone too. The weeks when only one has changed its clocks are left out."""
        if other is None or other == self.zone:
            return str(self)
        readings = " or ".join(self._clock(shift) for shift in _usual_shifts(self.zone, other))
        return f"{self} ({readings} {other})"

    def covers(self, other: "Hours") -> bool:
        """Tells whether each of `other`'s times falls within one of these sessions, for a season of the year."""
        moments = [moment for session in other.sessions for moment in session]
        for shift in _usual_shifts(other.zone, self.zone):
            if all(self._is_open_at(_shifted(moment, shift)) for moment in moments):
                return True
        return False

    def _is_open_at(self, moment: time) -> bool:
        for start, end in self.sessions:
            runs_past_midnight = end <= start
            if start <= moment <= end or (runs_past_midnight and not end < moment < start):
                return True
        return False

    def _clock(self, shift: timedelta) -> str:
        sessions = []
        for session in self.sessions:
            sessions.append(" to ".join(_shown(_shifted(moment, shift)) for moment in session))
        return series(sessions)


def _shifted(moment: time, shift: timedelta) -> time:
    return (datetime.combine(_ANY_DAY, moment) + shift).time()


def _shown(moment: time) -> str:
    return moment.isoformat("seconds" if moment.second else "minutes")


@cache
def _usual_shifts(home: Zone, other: Zone) -> list[timedelta]:
    """How far `other`'s clocks are ahead of `home`'s: one figure, or more if that changes with the seasons."""
    days_by_shift: Counter[timedelta] = Counter()
    for day in _REFERENCE_YEAR:
        noon = datetime.combine(day, time(12))
        there = noon.replace(tzinfo=ZoneInfo(home.key)).astimezone(ZoneInfo(other.key))
        days_by_shift[there.replace(tzinfo=None) - noon] += 1
    return sorted(shift for shift, days in days_by_shift.items() if days > _CHANGEOVER_DAYS)


@cache
def _zones() -> dict[str, str]:
    """Each zone's IANA name, by every name that it may be typed as, in lower case."""
    keys = sorted(key for key in available_timezones() if key.startswith(_REGIONS))
    by_city = {_city(key).casefold(): key for key in keys}
    by_key = {key.casefold(): key for key in keys}
    return by_city | by_key | _CUSTOMARY


def _city(key: str) -> str:
    return key.rpartition("/")[2].replace("_", " ")


def parse_zone(text: str) -> Zone:
    """Reads "America/New_York", "New York time" or "ET"."""
    name = re.sub(r" time$", "", text.strip(" ,()"), flags=re.IGNORECASE)
    if key := _zones().get(name.casefold()):
        return Zone(key)
    hint = did_you_mean(name, _zones().values()) or '; write one such as "America/New_York" or "London"'
    if not name:
        raise PhraseError(f"has no time zone{hint}")
    raise PhraseError(f'"{name}" is not a time zone{hint}')


def parse_hours(text: str) -> Hours:
    """Reads one or more sessions and their zone. The days of the week may stand first or last."""
    scanner = Scanner(text)
    days = scanner.take(_DAY_RANGE)
    sessions = [_take_session(scanner, text)]
    while scanner.take(r"(?:, and|,|and|&)(?= ?\d)"):
        sessions.append(_take_session(scanner, text))

    zone = scanner.rest
    if not days and (days := re.search(f"{_DAY_RANGE}$", zone, re.IGNORECASE | re.ASCII)):
        zone = zone[: days.start()]
    week = ""
    if days:
        week = " to ".join(_DAYS[day.casefold()] for day in days.groups())
    return Hours(tuple(sessions), parse_zone(zone), week)


def _take_session(scanner: Scanner, text: str) -> tuple[time, time]:
    start = _take_time(scanner)
    end = _take_time(scanner) if scanner.take(r"-|to\b") else None
    if start is None or end is None:
        cure = 'write hours such as "18:00-17:00 America/New_York", or give them under "prose:"'
        raise PhraseError(f'cannot read "{text}"; {cure}')
    return start, end


def parse_time(text: str) -> Hours:
    """Reads one time of day and its zone."""
    scanner = Scanner(text)
    moment = _take_time(scanner)
    if moment is None:
        raise PhraseError(f'cannot read "{text}"; write a time such as "16:15 America/New_York"')
    return Hours(((moment,),), parse_zone(scanner.rest))


def _take_time(scanner: Scanner) -> time | None:
    match = scanner.take(_CLOCK)
    # A bare number is not a time.
    if not match or not (match["minute"] or match["half"]):
        return None
    hour, minute, second = (int(match[part] or 0) for part in ("hour", "minute", "second"))
    last_hour = 12 if match["half"] else 23
    if hour > last_hour or minute > 59 or second > 59:
        raise PhraseError(f"{match[0].strip()} is not a time of day")
    if match["half"]:
        hour %= 12
        if match["half"].casefold() == "p":
            hour += 12
    return time(hour, minute, second)
