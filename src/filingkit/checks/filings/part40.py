"""Checks that a filing holds what its kind requires, and is in time."""

from collections.abc import Iterator

from filingkit.cftc.regulation import AMENDED, REFERENCED_CONTRACTS_SINCE
from filingkit.cftc.statements import OPEN_INTEREST
from filingkit.checks.filings.context import FilingCheckContext
from filingkit.findings import Finding, Place
from filingkit.language.english import long_date
from filingkit.workspace.files import MARKDOWN

_NEED_NO_NAMING = ("readme", "notes")


def explanation_is_given(at: FilingCheckContext) -> Iterator[Finding]:
    """A kind that asks for an explanation needs a letter, and an analysis of the core principles."""
    paragraph, entry = at.kind.explanation, at.entry
    if not paragraph:
        return
    if not at.workspace.files.find(f"{entry.folder}/letter", MARKDOWN):
        yield at.lacks(f"{entry.folder}/letter.md is missing; {paragraph} asks for an explanation", entry.place())
    if not at.filing.core_principles and "core_principles" not in entry.unreadable:
        message = f'no core principle is analysed under "core_principles"; {paragraph} asks for that'
        yield at.warning("required-content", message, entry.place("kind"))


def required_statements_are_made(at: FilingCheckContext) -> Iterator[Finding]:
    """A filing makes each statement that its kind requires."""
    for statement in at.kind.required_statements:
        if at.filing.stated(statement.key) is None and statement.key not in at.entry.unreadable:
            message = f'a {at.kind.name} filing must state "{statement.key}", if only as "none"'
            yield at.lacks(message, at.entry.place("kind"))


def referenced_contracts_are_declared(at: FilingCheckContext) -> Iterator[Finding]:
    """A listing says of each new contract whether it is a referenced contract under 17 CFR 150.1."""
    if not at.kind.lists_contracts or at.filing.judged_on < REFERENCED_CONTRACTS_SINCE:
        return
    for definition in at.listed:
        terms = at.after.terms(definition)
        if terms.contract.referenced_contract is not None or "referenced_contract" in terms.unreadable:
            continue
        message = f'{definition.symbol}: say whether it is a referenced contract under 150.1: "referenced_contract: no"'
        # 17 CFR Part 40, Appendix D has asked for it only since the amendments.
        if at.filing.judged_on >= AMENDED:
            yield at.lacks(message, definition.place)
        else:
            yield at.warning("required-content", message, definition.place)


def filed_far_enough_ahead(at: FilingCheckContext) -> Iterator[Finding]:
    """A filing takes effect no sooner than its kind's clock allows."""
    filed, effective = at.filing.filed, at.filing.effective
    if not filed:
        return
    safe = at.kind.clock.earliest_effective(filed, at.calendar)
    if not safe or effective >= safe:
        return
    place = at.entry.place("effective")
    allowed = f"filed on {long_date(filed)}, a {at.kind.name} filing can take effect on {long_date(safe)} ({safe})"

    if at.kind.delists_at_once and _only_delists(at) and effective >= filed:
        if at.filing.says_none(OPEN_INTEREST.key):
            return
        if at.filing.stated(OPEN_INTEREST.key) is None:
            yield at.warning("deadline", f'{allowed}; sooner only with "{OPEN_INTEREST.key}: none"', place)
            return

    # Only the date of filing is known, and the hour may decide.
    if_before_opening = at.kind.clock.earliest_effective(filed, at.calendar, before_opening=True)
    if if_before_opening and effective >= if_before_opening:
        yield at.warning("deadline", f"{allowed}; {effective} holds only if it arrives by 08:15 Eastern", place)
    elif at.kind.needs_approval and effective > filed:
        yield at.warning("deadline", f"{allowed}; sooner only if the Commission approves it early", place)
    else:
        yield at.error("deadline", f"{allowed} at the earliest, not {effective}", place)


def _only_delists(at: FilingCheckContext) -> bool:
    filing = at.filing
    return bool(filing.delists) and not (filing.lists or filing.amends or filing.adopts)


def reported_soon_enough(at: FilingCheckContext) -> Iterator[Finding]:
    """A change that is reported after it takes effect is reported by the day that its kind's clock sets."""
    filed, effective = at.filing.filed, at.filing.effective
    due = at.kind.clock.due_after(effective)
    if filed and due and filed > due:
        message = f"a change made on {effective} belongs in the next week's notice, due by {due}"
        yield at.warning("deadline", message, at.entry.place("filed"))


def files_are_used(at: FilingCheckContext) -> Iterator[Finding]:
    """Warns of a Markdown file that the filing does not name, which would silently be left out."""
    folder = at.entry.folder
    named = {f"{folder}/{exhibit.file}".lower() for exhibit in at.filing.exhibits}
    if letter := at.workspace.files.find(f"{folder}/letter", MARKDOWN):
        named.add(letter.lower())
    for name in at.workspace.files.under(folder, MARKDOWN):
        stem = name.removeprefix(f"{folder}/").lower().rpartition(".")[0]
        if "/" in stem or stem in _NEED_NO_NAMING or name.lower() in named:
            continue
        message = 'this file is in no document; name it under "exhibits:", or call it notes.md'
        yield at.warning("unused-file", message, Place(name))
