"""Checks that a filing's changes make sense against the rulebook just before it."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from dataclasses import dataclass

from filingkit.checks.filings.context import FilingCheckContext
from filingkit.contracts.registry import path_of
from filingkit.findings import Finding
from filingkit.language.english import series
from filingkit.workspace.changes import GROUP_PREFIX, Amendment, Event, in_force
from filingkit.workspace.definitions import ContractSource
from filingkit.workspace.filings import blame
from filingkit.workspace.terms import Terms, paths_of


@dataclass(frozen=True)
class _Lifetime:
    """The filings that begin and end a contract or a file of the rulebook, with the words for doing so."""

    name: str
    events: list[Event]
    begun: str
    ended: str


def listed_contracts_are_complete(at: FilingCheckContext) -> Iterator[Finding]:
    """A new contract states every term that its kind of contract needs."""
    for definition in at.listed:
        terms = at.after.terms(definition)
        unstated = terms.registry.missing_terms(terms.contract)
        missing = [key for key in unstated if path_of(key)[0] not in terms.unreadable]
        if missing:
            message = f"{definition.symbol}: filing {at.entry.id} lists it, so it needs {series(missing)}"
            yield at.error("incomplete", message, definition.place)


def contracts_are_in_force(at: FilingCheckContext) -> Iterator[Finding]:
    """Only a contract that does not trade can be listed, and only one that does can be amended or delisted."""
    for definition in at.touched:
        lifetime = _Lifetime(definition.symbol, at.workspace.changes.events.get(definition, []), "listed", "delisted")
        yield from _out_of_turn(at, lifetime)
        for amendment in _own_amendments(at, definition):
            if amendment.scope == "symbol" and not at.before.is_listed(definition):
                yield at.error("not-in-force", _not_in_force(at, lifetime), amendment.place)


def rule_text_is_in_force(at: FilingCheckContext) -> Iterator[Finding]:
    """Only text that is not in force can be adopted, and only text that is can be edited or repealed."""
    for rule_file in at.workspace.rule_files_touched.get(at.entry.id, ()):
        lifetime = _Lifetime(rule_file.path, rule_file.events, "adopted", "repealed")
        yield from _out_of_turn(at, lifetime)
        copy = rule_file.copies.get(at.entry)
        if copy and not in_force(rule_file.events, at.after.applied):
            yield at.error("not-in-force", _not_in_force(at, lifetime), copy.node.place)


def _out_of_turn(at: FilingCheckContext, lifetime: _Lifetime) -> Iterator[Finding]:
    """Beginnings and ends must alternate. Of two filings that break this, each one's own check reports its part."""
    entry = at.entry
    events = [event for event in lifetime.events if event.entry.live or event.entry is entry]
    for index, event in enumerate(events):
        if event.entry is not entry:
            continue
        previous = events[index - 1] if index else None
        if previous and (previous.begins == event.begins or previous.entry is entry):
            if entry in blame(entry, previous.entry):
                yield at.error("overlap", _done_twice(lifetime, previous, event), event.place)
        elif not event.begins and not in_force(lifetime.events, at.before.applied):
            yield at.error("not-in-force", _not_in_force(at, lifetime), event.place)

        # A withdrawn filing stands in the way of no later one.
        if not entry.live or event is events[-1]:
            continue
        following = events[index + 1]
        is_repeated = following.entry is not entry and following.begins == event.begins
        if is_repeated and entry in blame(following.entry, entry):
            yield at.error("overlap", _done_twice(lifetime, event, following), event.place)


def _done_twice(lifetime: _Lifetime, first: Event, second: Event) -> str:
    done = lifetime.begun if first.begins else lifetime.ended
    message = f"{lifetime.name} is already {done} by {first.entry.id}"
    if first.entry is second.entry:
        return message
    return f"{message}, and again by {second.entry.id}"


def _not_in_force(at: FilingCheckContext, lifetime: _Lifetime) -> str:
    filings = dict.fromkeys(f"{event.entry.id} ({event.entry.filing.status})" for event in lifetime.events)
    return (
        f"{lifetime.name} is not in force when {at.entry.id} takes effect, so it cannot be changed; "
        f"see {series(filings)}"
    )


def amendments_reach_their_contracts(at: FilingCheckContext) -> Iterator[Finding]:
    """Warns where a contract's own term outlasts a change to its family's, which the drafter may not expect."""
    for definition in at.touched:
        amendments = _own_amendments(at, definition)
        if not amendments or not at.after.is_listed(definition):
            continue
        terms = at.after.terms(definition)
        for amendment in amendments:
            has_left_group = amendment.target != f"{GROUP_PREFIX}{terms.contract.limit_group}"
            if amendment.scope == "group" and has_left_group:
                continue
            yield from _outlasting_terms(at, terms, amendment)


def _outlasting_terms(at: FilingCheckContext, terms: Terms, amendment: Amendment) -> Iterator[Finding]:
    for path, node in paths_of(amendment.terms):
        origin = terms.phases[-1].origins.get(path)
        if origin and origin.entry is not at.entry:
            message = (
                f"{terms.definition.symbol} keeps its own {'.'.join(path)} ({origin.place}), whatever "
                f"{amendment.target} has; amend it under its symbol, to the new value or to the one it keeps"
            )
            yield at.warning("amendment-overridden", message, node.place)


def _own_amendments(at: FilingCheckContext, definition: ContractSource) -> list[Amendment]:
    """A contract's amendments are in the order of their filings, so this filing's are found without reading all."""
    amendments = at.workspace.changes.amendments.get(definition, [])
    start = bisect_left(amendments, at.entry.order, key=lambda amendment: amendment.entry.order)
    end = bisect_right(amendments, at.entry.order, key=lambda amendment: amendment.entry.order)
    return [amendment for amendment in amendments[start:end] if amendment.entry is at.entry]
