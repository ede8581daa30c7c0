"""Every kind of filing, each declared once.

The model, the schema, `filingkit new`, the checks, the documents and the manual's table all follow from these entries.
"""

from collections.abc import Iterator
from contextlib import contextmanager

from filingkit.cftc import statements
from filingkit.cftc.clocks import BusinessDaysAhead, Clock, Review, WeekAfter
from filingkit.cftc.filing_kind import FilingKind, shell_name
from filingkit.cftc.routes import Route
from filingkit.cftc.statements import Statement

_BUILT_IN = (
    FilingKind(
        name="40.2",
        citation="17 CFR 40.2",
        purpose="listing by certification",
        entities=("DCM", "SEF"),  # 40.2(a)
        lists_contracts=True,
        clock=BusinessDaysAhead(1),  # 40.2(a)(2)
        explanation="40.2(a)(3)(v)",
        optional_statements=(statements.OPPOSING_VIEWS,),  # Customary, not required.
        template="submission-40.2.md",
    ),
    FilingKind(
        name="40.3",
        citation="17 CFR 40.3",
        purpose="listing with approval",
        entities=("DCM", "SEF", "DCO"),  # 40.3(a)
        lists_contracts=True,
        clock=Review(45),  # 40.3(c)(1)
        needs_approval=True,
        explanation="40.3(a)(4)",
        required_statements=(
            statements.THIRD_PARTY_AGREEMENTS,  # 40.3(a)(5)
            statements.FEE,  # 40.3(a)(8)
        ),
        template="submission-40.3.md",
    ),
    FilingKind(
        name="40.5",
        citation="17 CFR 40.5",
        purpose="a rule, amendment or delisting with approval",
        delists_contracts=True,
        route=Route.APPROVAL,
        clock=Review(45),  # 40.5(c)(1)
        needs_approval=True,
        explanation="40.5(a)(5)",
        required_statements=(
            statements.ADOPTING_ACTION,  # 40.5(a)(4)
            statements.BENEFITS,  # 40.5(a)(5)
            statements.ANTICOMPETITIVE_EFFECTS,  # 40.5(a)(5)
            statements.OPPOSING_VIEWS,  # 40.5(a)(8)
        ),
        template="submission-40.5.md",
    ),
    FilingKind(
        name="40.6(a)",
        citation="17 CFR 40.6(a)",
        purpose="a rule, amendment or delisting by certification",
        delists_contracts=True,
        route=Route.CERTIFICATION,
        clock=BusinessDaysAhead(10),  # 40.6(a)(3)
        delists_at_once=True,  # 40.6(a)(9)
        explanation="40.6(a)(7)(v)",
        required_statements=(statements.OPPOSING_VIEWS,),  # 40.6(a)(7)(vi)
        template="submission-40.6a.md",
    ),
    FilingKind(
        name="40.6(d)",
        citation="17 CFR 40.6(d)",
        purpose="weekly notice of minor changes",
        route=Route.WEEKLY_NOTICE,
        clock=WeekAfter(),  # 40.6(d)(1)
        filed_together=True,  # 40.6(d)(1)
        template="submission-40.6d.md",
    ),
    FilingKind(
        name="circular",
        citation=None,
        purpose="a change that is not filed with the Commission",
        clock=Clock(),
        template="submission-circular.md",
        noun="Circular",
        companions=(),
    ),
)

_registered = {kind.name: kind for kind in _BUILT_IN}


def all_kinds() -> tuple[FilingKind, ...]:
    return tuple(_registered.values())


def kind_named(name: str) -> FilingKind:
    """Returns the kind of a filing that has been read. Raises KeyError for a name that is not registered."""
    return _registered[name]


def find_kind(typed: str) -> FilingKind | None:
    """Returns the kind that a user typed, in any case and with or without its brackets."""
    for kind in _registered.values():
        if kind.shell_name == shell_name(typed):
            return kind
    return None


def kind_for(route: Route) -> FilingKind:
    """Returns the usual kind of filing for a change that needs `route`: the first declared that takes it."""
    return next(kind for kind in _registered.values() if kind.route is route)


def listing_kinds() -> list[FilingKind]:
    return [kind for kind in _registered.values() if kind.lists_contracts]


def all_statements() -> list[Statement]:
    """Returns every statement that a filing may make, in the order in which a letter prints them."""
    of_kinds = [statement for kind in _registered.values() for statement in kind.statements]
    return list(dict.fromkeys([*statements.IN_LETTER_ORDER, *of_kinds]))


def kinds_in_words() -> str:
    """Returns the kinds, each with its purpose, for the command line's help."""
    return "; ".join(f"{kind.shell_name}: {kind.purpose}" for kind in _registered.values()) + "."


def describe_kinds() -> str:
    """Returns a text that changes whenever anything registered does, and is the same in every process."""
    return "\n".join(map(repr, [*all_kinds(), *all_statements()]))


@contextmanager
def registered(kind: FilingKind) -> Iterator[FilingKind]:
    """Adds a kind of filing for the length of a `with` block."""
    if taken := find_kind(kind.name):
        raise ValueError(f"there is a kind of filing named {taken.name} already")
    known = {statement.key: statement for statement in all_statements()}
    for statement in kind.statements:
        if known.get(statement.key, statement) != statement:
            raise ValueError(f'there is another statement with the key "{statement.key}" already')
    _registered[kind.name] = kind
    try:
        yield kind
    finally:
        del _registered[kind.name]
