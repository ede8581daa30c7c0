"""Whether a change may go by the kind of filing chosen for it."""

import re
from collections.abc import Iterator
from datetime import timedelta

from filingkit.cftc.deadlines import AMENDED, commission_calendar, earliest_effective
from filingkit.checks.filing_context import FilingCheckContext
from filingkit.checks.levels import in_ticks
from filingkit.contracts.contract import TICKS, Contract, TermPath
from filingkit.contracts.quantities.values import Money
from filingkit.contracts.schedule.listing import MonthsListed
from filingkit.findings import Place

_NOT_SUBSTANTIVE = ("name", "rule", "description", "codes", "facts", "sample_price", "notes", "deliverable_supply")
_WEEKLY = (
    ("delivery", "location"), ("option", "strikes_each_side"), ("option", "strike_interval"),
    ("option", "user_strike_interval"), ("first_month",),
)  # fmt: skip
_DEPENDS = {
    "fees": "a third party sets it, or it is unrelated to trading, clearing, delivery and disputes",
    "delivery.grade": "a third party sets the standard",
    "rows": "the change is not substantive",
}


def _changes(at: FilingCheckContext) -> Iterator[tuple[Contract, Contract, TermPath, Place]]:
    for definition in at.workspace.changes.touched.get(at.entry.id, ()):
        if at.before.is_listed(definition) and at.after.is_listed(definition):
            before, after = at.before.terms(definition), at.after.terms(definition)
            old, new = before.contract.terms(), after.contract.terms()
            for path in {**old, **new}:
                # A tick's value only follows from the size and the tick.
                if old.get(path) != new.get(path) and not path[0].endswith("tick_value"):
                    place = after.place(*path)
                    yield (
                        before.contract,
                        after.contract,
                        path,
                        place if place.file == at.entry.file else at.entry.place("amends"),
                    )


def _needs_no_filing(old: Contract, new: Contract, path: TermPath) -> bool:
    fee = new.fees.get(path[-1]) if path[0] == "fees" else None
    small_fee = (
        isinstance(fee, Money) and fee.amount < 1 and not re.search("incentive|rebate|maker", path[-1], re.IGNORECASE)
    )
    return small_fee or path[0] in ("facts", "sample_price", "deliverable_supply")


def _goes_weekly(at: FilingCheckContext, old: Contract, new: Contract, path: TermPath) -> bool:
    if path[0] in TICKS:
        was, now = in_ticks(getattr(old, path[0]) or old.tick, old), in_ticks(getattr(new, path[0]) or new.tick, old)
        return bool(was and now and now < was)
    if path == ("months",) and isinstance(old.months, MonthsListed) and isinstance(new.months, MonthsListed):
        cycles = [{month for run in each.runs for month in run.cycle} for each in (old.months, new.months)]
        return cycles[1] <= cycles[0]
    if path == ("levels", "ncr"):
        return (at.filing.filed or at.filing.effective) >= AMENDED
    return path[0] in _NOT_SUBSTANTIVE or path in _WEEKLY or _needs_no_filing(old, new, path)


def weekly_notice_is_enough(at: FilingCheckContext) -> None:
    filing = at.filing
    if filing.kind != "40.6(d)":
        return
    earliest = filing.filed and earliest_effective(
        "40.6(a)", filing.filed, commission_calendar(at.workspace.settings.calendars)
    )
    instead = "needs a 40.6(a) filing" + (f", which could take effect on {earliest}" if earliest else "")
    for old, new, path, place in _changes(at):
        key = ".".join(path)
        if _goes_weekly(at, old, new, path):
            continue
        condition = _DEPENDS.get(key) or _DEPENDS.get(path[0])
        if condition and not re.search("incentive|rebate|maker", key, re.IGNORECASE):
            message = f"{new.symbol}: a weekly notice can change {key} only if {condition}; otherwise it {instead}"
            at.report("warning", "route", message, place)
        else:
            what = f"a larger {key}" if key in TICKS else f"a change to {key}"
            at.report("error", "route", f"{new.symbol}: {what} cannot go by weekly notice; it {instead}", place)
    if filing.delists:
        at.report("error", "route", f"a delisting cannot go by weekly notice; it {instead}", at.entry.place("delists"))


def weekly_notice_is_in_time(at: FilingCheckContext) -> None:
    filing = at.filing
    due = filing.effective + timedelta(11 - filing.effective.weekday())
    if filing.kind == "40.6(d)" and filing.filed and filing.filed > due:
        message = f"a change made on {filing.effective} belongs in the next week's notice, due by {due}"
        at.report("warning", "deadline", message, at.entry.place("filed"))


def kind_fits_the_change(at: FilingCheckContext) -> None:
    filing, entry = at.filing, at.entry
    files_with_cftc = any(
        e.filing.kind != "circular" and e.filing.exchange == filing.exchange for e in at.workspace.entries.values()
    )
    if filing.kind == "circular" and not files_with_cftc:
        return
    if filing.lists and filing.kind not in ("40.2", "40.3"):
        at.report(
            "error", "route", f"a new contract is listed under 40.2 or 40.3, not {filing.kind}", entry.place("lists")
        )
    if filing.kind in ("40.2", "40.3") and not filing.lists and "lists" not in entry.unreadable:
        at.lacks(
            "required-content", f'a {filing.kind} filing must name its contracts under "lists"', entry.place("kind")
        )
    for old, new, path, place in _changes(at) if filing.kind in ("circular", "40.2", "40.3") else ():
        if not _needs_no_filing(old, new, path):
            route = "40.6(d)" if _goes_weekly(at, old, new, path) else "40.6(a)"
            at.report("warning", "route", f"{new.symbol}: a change to {'.'.join(path)} needs a {route} filing", place)


def agricultural_changes_are_approved(at: FilingCheckContext) -> None:
    """17 CFR 40.4."""
    if at.filing.kind != "40.6(a)" or at.filing.says_none("open_interest"):
        return
    for old, new, path, place in _changes(at):
        immaterial = _goes_weekly(at, old, new, path) or path in (("hours",), ("levels", "ncr")) or path[0] == "fees"
        if new.enumerated_agricultural and not immaterial:
            message = (
                f"{new.symbol}: a material change to {'.'.join(path)} of an enumerated agricultural contract "
                'needs approval under 40.5, unless the months that it applies to have "open_interest: none"'
            )
            at.report("error", "route", message, place)
