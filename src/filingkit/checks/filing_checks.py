"""The table of the checks of filings."""

from collections.abc import Callable, Iterable

from filingkit.checks import change_sets, confidential, part40, routes
from filingkit.checks.filing_context import FilingCheckContext
from filingkit.findings import Finding
from filingkit.workspace.workspace import Workspace

FILING_CHECKS: tuple[Callable[[FilingCheckContext], Iterable[Finding] | None], ...] = (
    change_sets.listed_contracts_are_complete,
    change_sets.begins_and_ends,
    change_sets.amendments_reach_their_contracts,
    part40.required_contents,
    part40.referenced_contracts_are_declared,
    part40.deadline,
    part40.unused_files,
    routes.kind_fits_the_change,
    routes.weekly_notice_is_enough,
    routes.weekly_notice_is_in_time,
    routes.agricultural_changes_are_approved,
    confidential.request_is_complete,
)
DOCKET_CHECKS: tuple[Callable[[Workspace], Iterable[Finding] | None], ...] = (
    change_sets.overlapping_terms,
    change_sets.overlapping_text,
)
