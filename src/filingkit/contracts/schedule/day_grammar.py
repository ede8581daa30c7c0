"""Takes a rule for a day in rulebook English, and gives it as a DayRule. What it cannot read whole, it refuses.

>>> print(parse_day_rule("3rd Friday of the delivery month, or the prior business day if that is a holiday"))
the third Friday of the contract month; if that is not a business day, the preceding business day
"""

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

# An example of each form of anchor and of step. A phrase that cannot be read is answered with the nearest.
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
_ROLL = rf"(?:(?P<back>{_ROLL_BACK})|{_ROLL_ON})"
_MAX_NESTING = 8

# "The last trading day of the contract month" is a day of the month, not a contract's expiry.
_EXPIRY = rf"{_THE}(?:last trading day|expiry)\b(?! {_SIDE}| (?:of|in) (?:the|contract|delivery) )"
# the last Friday that precedes by at least 2 business days
_PRECEDES = rf"{_THE}last ({any_of(WEEKDAYS)}) (?:that|which) precedes,? by at least ({COUNT}) business days?\b,?"
# go back 2 business days from
_GO_FROM = rf"(?:go|move) (?:(back)|forward) ({COUNT}) {_KIND} from\b"
# 2 business days before; the second Friday after; the last business day before
_DAYS_FROM = rf"{_THE}(?:({COUNT}|{NTH}) |last (?=[a-z ]{{1,30}}? {_BEFORE}))?{_KIND} {_SIDE}"
# last; penultimate; third; third-to-last
_PLACE_IN_MONTH = rf"(?P<last>last|final)|(?P<penultimate>penultimate)|(?P<nth>{NTH})(?P<back>[ -](?:to[ -])?last)?"
# the second month before the contract month
_MONTHS_FROM = rf"{_THE}(?:month )?(?:({NTH}|{COUNT}) )?(?:calendar )?months? {_SIDE} {_CONTRACT_MONTH}"
# if that is the last business day before Christmas or New Year's Day
_IF_EVE = rf"{_IF} the (?:last )?(?:business day|one) {_BEFORE} ({_FEAST}(?: or {_FEAST})?),?"


def parse_day_rule(text: str) -> DayRule:
    """Reads an anchor, as in STARTS, and then any number of steps, as in STEPS."""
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
    if noun in ("day", "calendar day"):
        return "calendar day"
    return "business day"


def _counted_kind(noun: str) -> DayKind:
    if noun.casefold() == "day":
        raise PhraseError('"days" may be business days or calendar days; say which')
    return _kind(noun)


def _signed(number: str | None, earlier: str | None) -> int:
    """The count that a word gives, or 1 if there is none; negative if the phrase had a word for "earlier"."""
    count = count_of(number or "1")
    return -count if earlier else count


def _take_anchor(scanner: Scanner, nesting: int) -> Anchor | None:
    if nesting == 0:
        return None
    if scanner.take(rf"{_THE}contract day\b"):
        return ContractDay()
    if scanner.take(_EXPIRY):
        return _take_other_contract(scanner)
    if match := scanner.take(_PRECEDES):
        weekday, count = match.groups()
        start = _take_anchor(scanner, nesting - 1)
        return Preceding(count_of(count), _kind(weekday), start) if start else None

    if match := scanner.take(_GO_FROM):
        earlier, count, noun = match.groups()
    elif match := scanner.take(_DAYS_FROM):
        count, noun, earlier = match.groups()
    else:
        return _take_day_of_month(scanner)
    start = _take_anchor(scanner, nesting - 1)
    if start is None:
        return None
    return Offset(_signed(count, earlier), _counted_kind(noun), start)


def _take_other_contract(scanner: Scanner) -> LastTradingDay | None:
    other = scanner.take(r"of ([\w:.-]*\w)")
    if not other:
        return LastTradingDay()
    symbol = other[1]
    if not scanner.take(r"(?:for|in)\b"):
        return LastTradingDay(symbol)
    offset = _take_month(scanner)
    return None if offset is None else LastTradingDay(symbol, offset)


def _take_day_of_month(scanner: Scanner) -> DayOfMonth | None:
    match = scanner.take(rf"{_THE}(?:{_PLACE_IN_MONTH})(?: (?P<kind>{_KIND}))? (?:of|in)\b")
    if not match:
        return None
    offset = _take_month(scanner)
    if offset is None:
        return None

    if match["last"]:
        nth = -1
    elif match["penultimate"]:
        nth = -2
    else:
        nth = _signed(match["nth"], match["back"])
    kind = _kind(match["kind"])
    if abs(nth) > _most_in_a_month(kind):
        day, _, _ = match[0].strip().rpartition(" ")
        raise PhraseError(f'no month has "{day}"')
    return DayOfMonth(nth, kind, offset)


def _most_in_a_month(kind: DayKind) -> int:
    if isinstance(kind, int):
        return 5
    return 31 if kind == "calendar day" else 23


def _take_month(scanner: Scanner) -> int | None:
    """Takes a month, and gives how many after the contract month it is."""
    if match := scanner.take(_MONTHS_FROM):
        count, earlier = match.groups()
        return _signed(count, earlier)
    if match := scanner.take(rf"{_THE}(?:(?P<earlier>preceding|previous|prior)|following|next) month\b"):
        return -1 if match["earlier"] else 1
    if scanner.take(rf"{_CONTRACT_MONTH}|the month\b"):
        return 0
    return None


def _take_step(scanner: Scanner) -> Step | None:
    # A condition may stand before what it leads to, or after it.
    scanner.take(r"(?:or|and|but)\b,?")
    if match := scanner.take(rf"{_IF_HOLIDAY},? (?:then |on )?{_ROLL}") or scanner.take(rf"{_ROLL},? {_IF_HOLIDAY}"):
        return IfHoliday(-1 if match["back"] else 1)
    condition = scanner.take(_IF_EVE)
    move = _take_move(scanner)
    condition = condition or scanner.take(_IF_EVE)
    if move and condition:
        return IfEve(_feasts_named(condition[1]), move)
    return move


def _feasts_named(text: str) -> tuple[str, ...]:
    # By its first word, since "Day" and "'s" may be left out.
    return tuple(feast for feast in FEASTS if feast.split()[0].casefold() in text.casefold())


def _take_move(scanner: Scanner) -> Move | None:
    scanner.take(r"then\b,?")
    if match := scanner.take(rf"(?:go|move) (?:(back)|forward) ({COUNT}) (?:more |further )?{_KIND}"):
        earlier, count, noun = match.groups()
    elif match := scanner.take(rf"({COUNT}) {_KIND} (?:(earlier|sooner|before that)|later|after that)\b"):
        count, noun, earlier = match.groups()
    elif match := scanner.take(rf"the {_KIND} (?:(before)|after)(?: that| it)?\b"):
        count = "1"
        noun, earlier = match.groups()
    else:
        return None
    return Move(_signed(count, earlier), _counted_kind(noun))
