"""The tables of the checks of filings. A check yields its findings, and neither logs nor keeps anything."""

from collections.abc import Callable, Iterable

from filingkit.checks.filings import change_sets, confidential, overlaps, part40, routes
from filingkit.checks.filings.context import FilingCheckContext
from filingkit.findings import Finding
from filingkit.workspace.workspace import Workspace

FILING_CHECKS: tuple[Callable[[FilingCheckContext], Iterable[Finding]], ...] = (
    change_sets.listed_contracts_are_complete,
    change_sets.contracts_are_in_force,
    change_sets.rule_text_is_in_force,
    change_sets.amendments_reach_their_contracts,
    part40.explanation_is_given,
    part40.required_statements_are_made,
    part40.referenced_contracts_are_declared,
    part40.filed_far_enough_ahead,
    part40.reported_soon_enough,
    part40.files_are_used,
    routes.listing_takes_its_route,
    routes.delisting_takes_its_route,
    routes.amendments_are_filed,
    routes.weekly_notice_is_enough,
    routes.agricultural_changes_are_approved,
    confidential.request_is_complete,
    confidential.terms_are_public,
)
"""Each is given one filing. An error stops that filing's own documents."""

SEALED_FILING_CHECKS: tuple[Callable[[FilingCheckContext], Iterable[Finding]], ...] = (
    change_sets.contracts_are_in_force,
    change_sets.rule_text_is_in_force,
)
"""A sealed filing is past judging. These only warn that what it changes is no longer there, as after a withdrawal."""

DOCKET_CHECKS: tuple[Callable[[Workspace], Iterable[Finding]], ...] = (overlaps.overlapping_terms,)
"""Each looks at all the filings together. An error stops whatever rests on the file that it names."""
