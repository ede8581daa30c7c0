"""Checks that what was filed has not changed: the files of each record, and what its filing states and changes."""

from collections.abc import Callable, Iterator
from functools import partial

from filingkit.checks.seals.edits import Edit, edited_values, edits_to
from filingkit.compose.first_records import as_filed, filed_in, reads_the_same
from filingkit.findings import Attributed, Finding, InputError, Place
from filingkit.workspace.filed_values import filing_values
from filingkit.workspace.files import MARKDOWN, Files
from filingkit.workspace.filings import FilingSource
from filingkit.workspace.seals import FirstRecord, Record, exhibit_hash, read_kept, read_record
from filingkit.workspace.workspace import Workspace

_Check = Callable[[Record | FirstRecord, FilingSource, Workspace], Iterator[Finding]]
_CURE = "undo the edit, and make the change in a new filing"


def seal_findings(workspace: Workspace) -> Iterator[Attributed]:
    """Yields each sealed filing's findings. An edit stops that filing's documents, and all that rest on its file."""
    for entry in workspace.entries.values():
        if not workspace.is_sealed(entry):
            continue
        # Apart, so that an edit to a contract does not have the documents hashed again.
        for what, check in (("record", _altered_files), ("seal", _edits)):
            run = partial(_caught, check, entry, workspace)
            for finding in workspace.work.remember(f"check {what} {entry.id}", run, list[Finding]):
                yield Attributed(entry.folder, finding)
                yield Attributed(finding.file, finding)


def _caught(check: _Check, entry: FilingSource, workspace: Workspace) -> list[Finding]:
    try:
        return list(check(read_record(entry, workspace.files), entry, workspace))
    except InputError as error:
        return list(error.findings)


def _altered_files(record: Record | FirstRecord, entry: FilingSource, workspace: Workspace) -> Iterator[Finding]:
    for name in record.sha256:
        try:
            read_kept(name, record, entry, workspace.files)
        except InputError as error:
            yield from error.findings
    for name, hash_then in record.confidential.items():
        # A confidential exhibit may be kept outside the workspace.
        if workspace.files.exists(name) and exhibit_hash(name, workspace.files) != hash_then:
            message = f"this exhibit has changed since {entry.id} was sealed; undo the edit"
            yield Finding("sealed", "error", message, name, 1)


def _edits(record: Record | FirstRecord, entry: FilingSource, workspace: Workspace) -> Iterator[Finding]:
    entry = workspace.entries[entry.id]  # Notes that its filing.yaml is read.
    if entry.filing.status == "draft":
        message = f'{entry.id} is sealed, so its status is "filed" or "withdrawn"'
        yield Finding("sealed", "error", message, *entry.place("status"))
    if isinstance(record, Record):
        yield from _as_errors(list(edits_to(record.filed, entry, workspace, in_submission_only=False)), entry)
    elif entry.filing.status == "filed" and not _has_same_sources(record, entry, workspace.files):
        yield from _edits_in_format_1(record, entry, workspace)


def _as_errors(edits: list[Edit], entry: FilingSource) -> Iterator[Finding]:
    first_at_each_line = {edit.place: edit for edit in reversed(edits)}
    for what, place in first_at_each_line.values():
        yield Finding("sealed", "error", f"this would change {entry.id}, which is sealed: {what}; {_CURE}", *place)


def _has_same_sources(record: FirstRecord, entry: FilingSource, files: Files) -> bool:
    """Settings and templates are left out: they only stood around the filing."""
    own = set(files.under(entry.folder, MARKDOWN)) - record.confidential.keys()
    if not own <= record.texts.keys():
        return False
    for name, data in record.sources.contents.items():
        if "/" not in name or name.startswith("templates/"):
            continue
        try:
            now = files.text(name).encode() if name in record.texts else files.read(name)
        except InputError:
            return False
        if now != data:
            return False
    return True


def _edits_in_format_1(record: FirstRecord, entry: FilingSource, workspace: Workspace) -> Iterator[Finding]:
    """Such a record has no fingerprints, so they are worked out from its sources."""
    filed = filed_in(record, entry, workspace)
    edits = list(edits_to(filed, entry, workspace, in_submission_only=True))
    # Format 1 allowed any edit that left the submission's words alone, so one may have been made already.
    if edits and not reads_the_same(record, entry, workspace):
        yield from _as_errors(edits, entry)

    def request_edits() -> list[tuple[str, Place]]:
        read_record(entry, workspace.files)  # Notes that the record is read.
        _, then = as_filed(record, entry)
        return list(edited_values(_request(then), _request(workspace.entries[entry.id]), entry))

    for what, place in workspace.work.remember(f"check request {entry.id}", request_edits, list[tuple[str, Place]]):
        message = f"{entry.id} is sealed, and is published as it was filed: {what}; undo the edit"
        yield Finding("sealed", "warning", message, *place)


def _request(entry: FilingSource) -> dict[str, str]:
    """What went to the Commission beside the submission."""
    values = filing_values(entry).items()
    return {key: value for key, value in values if key.startswith(("description", "confidentiality"))}
