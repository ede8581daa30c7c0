"""Checks that each change may go by the kind of filing chosen for it. The law is in cftc/routes.py."""

from collections.abc import Iterator
from dataclasses import dataclass

from filingkit.cftc.kinds import kind_for, listing_kinds
from filingkit.cftc.routes import ChangedTerm, Route, is_material, least_route, weekly_notice_condition
from filingkit.cftc.statements import OPEN_INTEREST
from filingkit.checks.contracts.levels import in_ticks
from filingkit.checks.filings.context import FilingCheckContext
from filingkit.contracts.contract import Contract
from filingkit.contracts.declarations import Nature, TermPath
from filingkit.contracts.registry import Registry
from filingkit.findings import Finding, Place
from filingkit.language.english import series


@dataclass(frozen=True)
class _Change:
    contract: Contract
    """As the filing leaves it."""
    term: ChangedTerm
    place: Place


def listing_takes_its_route(at: FilingCheckContext) -> Iterator[Finding]:
    """Only a kind that is for listing lists contracts, and it must list some."""
    entry = at.entry
    if at.kind.lists_contracts:
        if not at.filing.lists and "lists" not in entry.unreadable:
            yield at.lacks(f'a {at.kind.name} filing must name its contracts under "lists"', entry.place("kind"))
    elif at.filing.lists and _is_under_part_40(at):
        choices = series((kind.name for kind in listing_kinds()), "or")
        yield at.error("route", f"a new contract is listed under {choices}, not {at.kind.name}", entry.place("lists"))


def amendments_are_filed(at: FilingCheckContext) -> Iterator[Finding]:
    """Warns of a change to a trading contract's terms in a kind of filing that is not for such changes."""
    if at.kind.amends_terms or not _is_under_part_40(at):
        return
    for change in _changes(at):
        needed = least_route(change.term, at.filing.judged_on)
        if needed is not Route.NO_FILING:
            message = f"{change.contract.symbol}: a change to {change.term.key} needs a {kind_for(needed).name} filing"
            yield at.warning("route", message, change.place)


def weekly_notice_is_enough(at: FilingCheckContext) -> Iterator[Finding]:
    """A weekly notice holds only the changes that 17 CFR 40.6(d)(2) lists."""
    if at.kind.route is not Route.WEEKLY_NOTICE:
        return
    for change in _changes(at):
        if least_route(change.term, at.filing.judged_on) <= Route.WEEKLY_NOTICE:
            continue
        symbol, key, instead = change.contract.symbol, change.term.key, _needs_certification(at)
        if condition := weekly_notice_condition(change.term):
            message = f"{symbol}: a weekly notice can change {key} only if {condition}; otherwise it {instead}"
            yield at.warning("route", message, change.place)
        else:
            what = f"a larger {key}" if change.term.nature is Nature.TICK else f"a change to {key}"
            yield at.error("route", f"{symbol}: {what} cannot go by weekly notice; it {instead}", change.place)


def delisting_takes_its_route(at: FilingCheckContext) -> Iterator[Finding]:
    """Of the kinds that amend contracts, only some may delist them."""
    if not at.filing.delists or at.kind.delists_contracts or not at.kind.amends_terms:
        return
    by = "weekly notice" if at.kind.route is Route.WEEKLY_NOTICE else at.kind.name
    yield at.error("route", f"a delisting cannot go by {by}; it {_needs_certification(at)}", at.entry.place("delists"))


def agricultural_changes_are_approved(at: FilingCheckContext) -> Iterator[Finding]:
    """A material change to an enumerated agricultural contract with open interest is not certified: 17 CFR 40.4(a)."""
    if at.kind.route is not Route.CERTIFICATION or at.filing.says_none(OPEN_INTEREST.key):
        return
    for change in _changes(at):
        if change.contract.enumerated_agricultural and is_material(change.term, at.filing.judged_on):
            message = (
                f"{change.contract.symbol}: a material change to {change.term.key} of an enumerated agricultural "
                f"contract needs approval under {kind_for(Route.APPROVAL).name}, "
                f'unless the months that it applies to have "{OPEN_INTEREST.key}: none"'
            )
            yield at.error("route", message, change.place)


def _is_under_part_40(at: FilingCheckContext) -> bool:
    """An exchange that files nothing with the Commission is taken to be outside its reach."""
    return at.kind.goes_to_commission or at.filing.exchange in at.workspace.exchanges_that_file


def _needs_certification(at: FilingCheckContext) -> str:
    """The end of a message: the kind of filing to use instead, and when that could take effect."""
    kind = kind_for(Route.CERTIFICATION)
    if not at.filing.filed:
        return f"needs a {kind.name} filing"
    earliest = kind.clock.earliest_effective(at.filing.filed, at.calendar)
    return f"needs a {kind.name} filing, which could take effect on {earliest}"


def _changes(at: FilingCheckContext) -> Iterator[_Change]:
    """Yields each term that the filing changes, of the contracts that trade both before and after it."""
    for definition in at.touched:
        if not at.before.is_listed(definition) or not at.after.is_listed(definition):
            continue
        before, after = at.before.terms(definition), at.after.terms(definition)
        for path, term in _changed_terms(before.contract, after.contract, after.registry):
            place = after.place(*path)
            # A term can change without being named, as when a contract joins a limit group.
            if place.file != at.entry.file:
                place = at.entry.place("amends")
            yield _Change(after.contract, term, place)


def _changed_terms(old: Contract, new: Contract, known: Registry) -> Iterator[tuple[TermPath, ChangedTerm]]:
    old_terms, new_terms = old.terms(), new.terms()
    for path in old_terms | new_terms:
        was, now = old_terms.get(path), new_terms.get(path)
        if was == now:
            continue
        nature = known.nature(path)
        # A block, spread or settlement tick that is not stated is the contract's tick.
        is_smaller_tick = nature is Nature.TICK and _is_smaller(now or new.tick, was or old.tick, old)
        yield path, ChangedTerm(".".join(path), nature, was, now, is_smaller_tick)


def _is_smaller(tick: object, other: object, contract: Contract) -> bool:
    """False too if the two cannot be measured against each other."""
    size, others_size = in_ticks(tick, contract), in_ticks(other, contract)
    return bool(size and others_size and size < others_size)
