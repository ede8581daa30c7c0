"""Reads a rule for a day from rulebook English. What it cannot read whole, it refuses."""

import re

from rapidfuzz import fuzz

from filingkit.contracts.schedule.day_rules import (
    FEASTS,
    Anchor,
    ContractDay,
    DayKind,
    DayOfMonth,
    DayRule,
    IfEve,
    IfHoliday,
    LastTradingDay,
    Move,
    Offset,
    Preceding,
    Step,
)
from filingkit.language.english import WEEKDAYS
from filingkit.language.phrases import COUNT, NTH, PhraseError, Scanner, any_of, count_of

STARTS = (
    "third Friday of the contract month",
    "last Friday of the contract month",
    "last business day of the contract month",
    "third-last business day of the contract month",
    "tenth business day of the month after the contract month",
    "last business day of the second month before the contract month",
    "25th of the month before the contract month",
    "2 business days before the 14th of the contract month",
    "2 business days before the third Wednesday of the contract month",
    "15 calendar days before the 1st of the contract month",
    "the Friday before the third Wednesday of the contract month",
    "last Friday that precedes by at least 2 business days the last business day of the contract month",
    "3 business days before the last trading day of CL",
    "2 clearing house business days after the last trading day",
    "the contract day",
)
STEPS = (
    "if that is not a business day, the preceding business day",
    "if that is not a business day, the next business day",
    "then 3 business days earlier",
    "then 30 calendar days earlier",
    "if that is the last business day before Christmas Day or New Year's Day, one business day earlier",
)

_THE = r"(?:the )?"
_KIND = rf"((?:clearing house |exchange )?(?:business|trading|working) day|calendar day|day|{any_of(WEEKDAYS)})s?\b"
_BEFORE = r"(?:immediately |just )?(?:before|prior to|preceding)\b"
_SIDE = rf"(?:({_BEFORE})|(?:immediately )?(?:after|following)\b)"
_CONTRACT_MONTH = rf"{_THE}(?:same )?(?:contract|delivery|expiry|expiration|settlement) month\b"
_FEAST = r"(?:christmas|new year(?:'s)?)(?: day)?"
_IF = r"if (?:that|it|this|such)(?: day| date)? (?:is|falls on)"
_IF_HOLIDAY = rf"{_IF} (?:not an? (?:exchange )?business day|an? (?:exchange )?holiday(?: in either calendar)?)"
_ROLL_BACK = (
    rf"(?:go|move) back to (?:one|a business day)"
    rf"|{_THE}(?:(?:first|last) )?business day {_BEFORE}(?: it| that(?: day)?)?"
    rf"|{_THE}(?:immediately )?(?:preceding|previous|prior) business day"
    rf"|{_THE}nearest earlier (?:business day|day that is a business day(?: in both)?)"
)
_ROLL_ON = (
    rf"(?:go|move) forward to (?:one|a business day)|{_THE}(?:first )?business day after(?: it| that(?: day)?)?"
    rf"|{_THE}(?:next|following) business day"
)
_ROLL = rf"(?:({_ROLL_BACK})|{_ROLL_ON})"
_MAX_NESTING = 8


def parse_day_rule(text: str) -> DayRule:
    scanner = Scanner(text.strip().rstrip("."))
    scanner.take(r"(?:take|on)\b")
    anchor = _take_anchor(scanner, _MAX_NESTING)
    if anchor is None:
        raise _unreadable(scanner.text.partition(";")[0], STARTS)
    steps = []
    while scanner.rest:
        scanner.take(r"[;,.]")
        rest = scanner.rest
        step = _take_step(scanner)
        if step is None:
            raise _unreadable(rest.partition(";")[0], STEPS)
        steps.append(step)
    return DayRule(anchor, tuple(steps))


def _unreadable(phrase: str, forms: tuple[str, ...]) -> PhraseError:
    nearest = sorted(forms, key=lambda form: -fuzz.ratio(phrase.casefold(), form.casefold()))[:2]
    return PhraseError(
        f'cannot read "{phrase}"; the nearest forms are "{nearest[0]}" and "{nearest[1]}". '
        'A rule that fits no form can be given under "prose:"'
    )


def _kind(noun: str | None) -> DayKind:
    noun = (noun or "day").casefold()
    if noun.capitalize() in WEEKDAYS:
        return WEEKDAYS.index(noun.capitalize())
    if noun.startswith("clearing"):
        return "clearing house business day"
    return "calendar day" if noun in ("day", "calendar day") else "business day"


def _counted_kind(noun: str) -> DayKind:
    if noun.casefold() == "day":
        raise PhraseError('"days" may be business days or calendar days; say which')
    return _kind(noun)


def _take_anchor(scanner: Scanner, nesting: int) -> Anchor | None:
    if nesting == 0:
        return None
    if scanner.take(rf"{_THE}contract day\b"):
        return ContractDay()
    # "The last trading day of the contract month" is a day of the month, not a contract's expiry.
    if scanner.take(rf"{_THE}(?:last trading day|expiry)\b(?! {_SIDE}| (?:of|in) (?:the|contract|delivery) )"):
        return _take_other_contract(scanner)
    precedes = rf"{_THE}last ({any_of(WEEKDAYS)}) (?:that|which) precedes,? by at least ({COUNT}) business days?\b,?"
    if match := scanner.take(precedes):
        start = _take_anchor(scanner, nesting - 1)
        return Preceding(count_of(match[2]), _kind(match[1]), start) if start else None
    if match := scanner.take(rf"(?:go|move) (?:(back)|forward) ({COUNT}) {_KIND} from\b"):
        earlier, count, noun = match.groups()
    elif match := scanner.take(rf"{_THE}(?:({COUNT}|{NTH}) |last (?=[a-z ]{{1,30}}? {_BEFORE}))?{_KIND} {_SIDE}"):
        count, noun, earlier = match.groups()
    else:
        return _take_day_of_month(scanner)
    start = _take_anchor(scanner, nesting - 1)
    return Offset(count_of(count or "1") * (-1 if earlier else 1), _counted_kind(noun), start) if start else None


def _take_other_contract(scanner: Scanner) -> LastTradingDay | None:
    other = scanner.take(r"of ([\w:.-]*\w)")
    if not other:
        return LastTradingDay()
    offset = _take_month(scanner) if scanner.take(r"(?:for|in)\b") else 0
    return None if offset is None else LastTradingDay(other[1], offset)


def _take_day_of_month(scanner: Scanner) -> DayOfMonth | None:
    place = rf"(?P<last>last|final)|(?P<penultimate>penultimate)|(?P<nth>{NTH})(?P<back>[ -](?:to[ -])?last)?"
    match = scanner.take(rf"{_THE}(?:{place})(?: (?P<kind>{_KIND}))? (?:of|in)\b")
    if not match or (offset := _take_month(scanner)) is None:
        return None
    nth = -1 if match["last"] else -2 if match["penultimate"] else count_of(match["nth"]) * (-1 if match["back"] else 1)
    kind = _kind(match["kind"])
    if abs(nth) > (5 if isinstance(kind, int) else 31 if kind == "calendar day" else 23):
        raise PhraseError(f'no month has "{match[0].strip().rpartition(" ")[0]}"')
    return DayOfMonth(nth, kind, offset)


def _take_month(scanner: Scanner) -> int | None:
    if match := scanner.take(rf"{_THE}(?:month )?(?:({NTH}|{COUNT}) )?(?:calendar )?months? {_SIDE} {_CONTRACT_MONTH}"):
        return count_of(match[1] or "1") * (-1 if match[2] else 1)
    if match := scanner.take(rf"{_THE}(?:(preceding|previous|prior)|following|next) month\b"):
        return -1 if match[1] else 1
    return 0 if scanner.take(rf"{_CONTRACT_MONTH}|the month\b") else None


def _take_step(scanner: Scanner) -> Step | None:
    scanner.take(r"(?:or|and|but)\b,?")
    if match := scanner.take(rf"{_IF_HOLIDAY},? (?:then |on )?{_ROLL}") or scanner.take(rf"{_ROLL},? {_IF_HOLIDAY}"):
        return IfHoliday(-1 if match[1] else 1)
    eve = rf"{_IF} the (?:last )?(?:business day|one) {_BEFORE} ({_FEAST}(?: or {_FEAST})?),?"
    condition = scanner.take(eve)
    move = _take_move(scanner)
    condition = condition or scanner.take(eve)
    if move and condition:
        return IfEve(tuple(name for name in FEASTS if re.search(name[:8], condition[1], re.IGNORECASE)), move)
    return move


def _take_move(scanner: Scanner) -> Move | None:
    scanner.take(r"then\b,?")
    if match := scanner.take(rf"(?:go|move) (?:(back)|forward) ({COUNT}) (?:more |further )?{_KIND}"):
        earlier, count, noun = match.groups()
    elif match := scanner.take(rf"({COUNT}) {_KIND} (?:(earlier|sooner|before that)|later|after that)\b"):
        count, noun, earlier = match.groups()
    elif match := scanner.take(rf"the {_KIND} (?:(before)|after)(?: that| it)?\b"):
        count, (noun, earlier) = "1", match.groups()
    else:
        return None
    return Move(count_of(count) * (-1 if earlier else 1), _counted_kind(noun))
