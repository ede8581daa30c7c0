"""A filing's changes must make sense against the rulebook just before it, and beside other filings."""

from itertools import combinations

from filingkit.checks.filing_context import FilingCheckContext
from filingkit.contracts.contract import Contract
from filingkit.language.english import series
from filingkit.workspace.changes import Amendment, Event, in_force
from filingkit.workspace.filings import blame
from filingkit.workspace.terms import paths_of
from filingkit.workspace.workspace import Workspace


def missing_terms(contract: Contract) -> list[str]:
    needed = {
        "future": ["size", "tick", "months", "hours", "last_trading_day", "settlement"],
        "option": ["size", "tick", "months", "hours", "last_trading_day", "settlement", "option.style"],
        "spread": ["tick", "months", "last_trading_day"],
    }[contract.kind]
    if contract.kind == "future" and not contract.final_settlement:
        needed += {"cash": [] if contract.legs else ["final_settlement"], "physical": ["delivery"]}.get(
            contract.settlement or "", []
        )
    stated = {".".join(path[:length]) for path in contract.terms() for length in (1, 2)}
    return [key for key in needed if key not in stated]


def listed_contracts_are_complete(at: FilingCheckContext) -> None:
    for definition in at.workspace.changes.touched.get(at.entry.id, ()):
        if at.after.listed_by(definition) is at.entry:
            terms = at.after.terms(definition)
            if missing := [key for key in missing_terms(terms.contract) if key.split(".")[0] not in terms.unreadable]:
                message = f"{definition.symbol}: filing {at.entry.id} lists it, so it needs {series(missing)}"
                at.report("error", "incomplete", message, definition.place)


def begins_and_ends(at: FilingCheckContext) -> None:
    """Only what is not in force can be listed or adopted, and only what is in force can be changed or ended."""
    changes, entry = at.workspace.changes, at.entry
    for definition in changes.touched.get(entry.id, ()):
        events = changes.events.get(definition, [])
        _sequence(at, definition.symbol, events, ("listed", "delisted"))
        for each in changes.amendments.get(definition, []):
            if each.entry is entry and each.scope == "symbol" and not at.before.is_listed(definition):
                at.report("error", "not-in-force", _absent(at, definition.symbol, events), each.place)
    for rule_file in (each for chapter in at.workspace.chapters for each in chapter.files):
        if rule_file.events:
            _sequence(at, rule_file.path, rule_file.events, ("adopted", "repealed"))
        if entry in rule_file.copies and not in_force(rule_file.events, at.after.applied):
            message = _absent(at, rule_file.path, rule_file.events)
            at.report("error", "not-in-force", message, rule_file.copies[entry].node.place)


def _sequence(at: FilingCheckContext, name: str, events: list[Event], verbs: tuple[str, str]) -> None:
    counted = [event for event in events if event.entry.live or event.entry is at.entry]
    for previous, event in zip([None, *counted], counted, strict=False):
        if event.entry is not at.entry:
            continue
        if previous and (previous.begins == event.begins or previous.entry is event.entry):
            for entry in blame(event.entry, previous.entry):
                message = f"{name} is already {verbs[not previous.begins]} by {previous.entry.id}"
                message += "" if previous.entry is event.entry else f", and again by {event.entry.id}"
                place = event.place if entry is event.entry else previous.place
                at.workspace.log.about(entry.folder).error("overlap", message, place)
        elif not event.begins and not in_force(events, at.before.applied):
            at.report("error", "not-in-force", _absent(at, name, events), event.place)


def _absent(at: FilingCheckContext, name: str, events: list[Event]) -> str:
    others = series(dict.fromkeys(f"{event.entry.id} ({event.entry.filing.status})" for event in events))
    return f"{name} is not in force when {at.entry.id} takes effect, so it cannot be changed; see {others}"


def amendments_reach_their_contracts(at: FilingCheckContext) -> None:
    """A contract's own term outlasts a change to its family's, which the drafter may not expect."""
    for definition in at.workspace.changes.touched.get(at.entry.id, ()):
        mine = [each for each in at.workspace.changes.amendments.get(definition, []) if each.entry is at.entry]
        if not mine or not at.after.is_listed(definition):
            continue
        terms = at.after.terms(definition)
        for amendment in mine:
            if amendment.scope == "group" and not amendment.target.endswith(f" {terms.contract.limit_group}"):
                continue
            for path, node in paths_of(amendment.terms):
                origin = terms.phases[-1].origins.get(path)
                if origin and origin.entry is not at.entry:
                    message = (
                        f"{definition.symbol} keeps its own {'.'.join(path)} ({origin.place}), whatever "
                        f"{amendment.target} has; amend it under its symbol, to the new value or to the one it keeps"
                    )
                    at.report("warning", "amendment-overridden", message, node.place)


def overlapping_terms(workspace: Workspace) -> None:
    """Two filings set one term, and the one that takes effect second was not written with the first in view."""
    for definition, amendments in workspace.changes.amendments.items():
        for first, second in combinations((each for each in amendments if each.entry.live), 2):
            in_turn = second.entry.filing.sees(first.entry.filing) and (
                first.entry.filing.effective < second.entry.filing.effective
            )
            if first.entry is not second.entry and not in_turn:
                _report_overlap(workspace, definition.symbol, first, second)


def _report_overlap(workspace: Workspace, symbol: str, first: Amendment, second: Amendment) -> None:
    nodes = {each.entry: dict(paths_of(each.terms)) for each in (first, second)}
    for path in nodes[first.entry].keys() & nodes[second.entry].keys():
        for entry in blame(second.entry, first.entry):
            message = (
                f"{first.entry.id} and {second.entry.id} both change the {'.'.join(path)} of {symbol}; "
                f"take it out of one, or file {first.entry.id} first and let it take effect first"
            )
            workspace.log.about(entry.file).error("overlap", message, nodes[entry][path].place)


def overlapping_text(workspace: Workspace) -> None:
    """Drafts do not see one another, so only trying them all together shows that two will clash."""
    for rule_file in (each for chapter in workspace.chapters for each in chapter.files):
        workspace.text(rule_file, tuple(entry for entry in rule_file.copies if entry.live))
