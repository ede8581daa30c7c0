"""What 17 CFR Part 40 asks of a filing."""

from filingkit.cftc.deadlines import AMENDED, commission_calendar, earliest_effective
from filingkit.cftc.filing import REQUIRED_STATEMENTS
from filingkit.checks.filing_context import FilingCheckContext
from filingkit.findings import Place
from filingkit.language.english import long_date
from filingkit.workspace.files import MARKDOWN

_EXPLAINED_UNDER = {"40.2": "40.2(a)(3)(v)", "40.3": "40.3(a)", "40.5": "40.5(a)(5)", "40.6(a)": "40.6(a)(7)(v)"}


def required_contents(at: FilingCheckContext) -> None:
    filing, entry, files = at.filing, at.entry, at.workspace.files
    if filing.kind not in _EXPLAINED_UNDER:
        return
    if not files.find(f"{entry.folder}/letter", MARKDOWN):
        message = f"{entry.folder}/letter.md is missing; {_EXPLAINED_UNDER[filing.kind]} asks for an explanation"
        at.lacks("required-content", message, entry.place())
    if not filing.core_principles and "core_principles" not in entry.unreadable:
        message = (
            f'no core principle is analysed under "core_principles"; {_EXPLAINED_UNDER[filing.kind]} asks for that'
        )
        at.report("warning", "required-content", message, entry.place("kind"))
    for key in REQUIRED_STATEMENTS.get(filing.kind, ()):
        if getattr(filing, key) is None and key not in entry.unreadable:
            message = f'a {filing.kind} filing must state "{key}", if only as "none"'
            at.lacks("required-content", message, entry.place("kind"))


def referenced_contracts_are_declared(at: FilingCheckContext) -> None:
    """A term of the contract since 2021, and part of Appendix D since the 2024 amendments."""
    day = at.filing.filed or at.filing.effective
    for definition in at.workspace.changes.touched.get(at.entry.id, ()) if at.filing.kind in ("40.2", "40.3") else ():
        terms = at.after.terms(definition)
        unstated = terms.contract.referenced_contract is None and "referenced_contract" not in terms.unreadable
        if unstated and at.after.listed_by(definition) is at.entry and day.year >= 2021:
            message = (
                f'{definition.symbol}: say whether it is a referenced contract under 150.1: "referenced_contract: no"'
            )
            if day >= AMENDED:
                at.lacks("required-content", message, definition.place)
            else:
                at.report("warning", "required-content", message, definition.place)


def deadline(at: FilingCheckContext) -> None:
    filing, place = at.filing, at.entry.place("effective")
    if not filing.filed:
        return
    calendar = commission_calendar(at.workspace.settings.calendars)
    safe, earliest = (earliest_effective(filing.kind, filing.filed, calendar, early) for early in (False, True))
    if not safe or not earliest or filing.effective >= safe:
        return
    only_delists = filing.delists and not (filing.lists or filing.amends or filing.adopts)
    message = (
        f"filed on {long_date(filing.filed)}, a {filing.kind} filing can take effect on {long_date(safe)} ({safe})"
    )
    if only_delists and filing.kind == "40.6(a)" and filing.effective >= filing.filed:
        if filing.open_interest is None:
            at.report("warning", "deadline", f'{message}; sooner only with "open_interest: none"', place)
        if filing.open_interest is None or filing.says_none("open_interest"):
            return
    if filing.effective >= earliest:
        at.report(
            "warning", "deadline", f"{message}; {filing.effective} holds only if it arrives by 08:15 Eastern", place
        )
    elif filing.kind in ("40.3", "40.5") and filing.effective > filing.filed:
        at.report("warning", "deadline", f"{message}; sooner only if the Commission approves it early", place)
    else:
        at.report("error", "deadline", f"{message} at the earliest, not {filing.effective}", place)


def unused_files(at: FilingCheckContext) -> None:
    """An exhibit that the filing does not name would silently be left out."""
    folder = at.entry.folder
    named = {f"{folder}/{each.file}".lower() for each in at.filing.exhibits}
    for name in at.workspace.files.under(folder, MARKDOWN):
        stem = name.removeprefix(f"{folder}/").lower().rpartition(".")[0]
        if "/" not in stem and stem not in ("letter", "readme", "notes") and name.lower() not in named:
            message = 'this file is in no document; name it under "exhibits:", or call it notes.md'
            at.report("warning", "unused-file", message, Place(name))
