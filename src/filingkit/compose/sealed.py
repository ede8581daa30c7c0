"""A filing's public documents: from its record if it is sealed, and otherwise from the sources as they stand."""

import json
from dataclasses import replace
from functools import partial

from filingkit.compose.composed import Composed, Kept, Listing, Made, remembered
from filingkit.compose.composer import Composer
from filingkit.compose.first_records import as_filed
from filingkit.document.storage import Store
from filingkit.document.tree import Document
from filingkit.findings import InputError
from filingkit.workspace.filings import FilingSource, filed_together
from filingkit.workspace.seals import (
    ADVISORY,
    PAGES,
    SUBMISSION,
    FirstRecord,
    damaged,
    filed_with,
    read_kept,
    read_record,
    sealed_folder,
)
from filingkit.workspace.workspace import Workspace


def published(composer: Composer, entry: FilingSource, copies: bool = True) -> list[Composed]:
    """Returns the documents that are built and published for a filing, the submission first."""
    workspace = composer.workspace
    if workspace.is_sealed(entry):
        documents = _of_record(entry, composer)
        return [composed for composed in documents if copies or "/copies/" not in composed.path]

    documents = composer.filing(entry).public(copies)
    # Filings that went in one submission share the record of whichever was sealed.
    for part in filed_together(entry, workspace.joint_submissions):
        if workspace.is_sealed(part) and entry.id in filed_with(part, workspace.files):
            documents[0] = replace(_of_record(part, composer)[0], path=documents[0].path)
            break
    return documents


def pages_of(documents: dict[str, Document]) -> bytes:
    """Returns the contents of a record's pages.json."""
    store = Store()
    pages = {name: store.pack(documents[name].blocks) for name in (SUBMISSION, ADVISORY)}
    return json.dumps({"pages": pages, "pictures": store.pictures}, ensure_ascii=False, separators=(",", ":")).encode()


def _of_record(entry: FilingSource, composer: Composer) -> list[Composed]:
    workspace = composer.workspace
    documents = remembered(workspace, f"record {entry.id}", partial(_listed_in_record, entry, composer))
    files = workspace.work.remember(f"files of record {entry.id}", partial(_files_kept, entry, workspace), list[str])
    sealed = []
    for composed in documents:
        name = composed.path.removeprefix(f"{entry.folder}/")
        formats = [file.removeprefix(f"{name}.") for file in files if file.startswith(f"{name}.")]
        kept = Kept(formats, partial(_kept_file, name, entry, workspace))
        sealed.append(replace(composed, tree=partial(_tree, composed, name, entry), kept=kept))
    return sealed


def _files_kept(entry: FilingSource, workspace: Workspace) -> list[str]:
    try:
        return list(read_record(entry, workspace.files).sha256)
    except InputError:
        return []


def _listed_in_record(entry: FilingSource, composer: Composer) -> list[Made]:
    workspace = composer.workspace
    entry = workspace.entries[entry.id]  # Notes that its filing.yaml is read.
    workspace.rest_on(entry.file, entry.folder)
    try:
        record = read_record(entry, workspace.files)
        if isinstance(record, FirstRecord):
            return _made_again(record, entry, composer)
        titles, findings = record.titles, []
    except InputError as error:
        titles, findings = dict.fromkeys((SUBMISSION, ADVISORY), entry.id), list(error.findings)
    listings = [Listing(f"{entry.folder}/{name}", title, findings, entry.place()) for name, title in titles.items()]
    return [(listing, Document(listing.title, ())) for listing in listings]


def _kept_file(name: str, entry: FilingSource, workspace: Workspace, format: str) -> bytes:
    return read_kept(f"{name}.{format}", read_record(entry, workspace.files), entry, workspace.files)


def _tree(composed: Composed, name: str, entry: FilingSource) -> Document:
    files = composed.workspace.files
    record = read_record(entry, files)
    if isinstance(record, FirstRecord) or name not in (SUBMISSION, ADVISORY):
        return composed.document
    try:
        stored = json.loads(read_kept(PAGES, record, entry, files))
        return Document(composed.title, Store(stored["pictures"]).unpack(stored["pages"][name]))
    except (ValueError, LookupError, TypeError):
        raise damaged(f"{sealed_folder(entry)}/{PAGES}") from None


def note_on(entry: FilingSource, workspace: Workspace) -> str:
    """Returns what a page must say if it is not itself what was filed; otherwise nothing."""
    if not workspace.is_sealed(entry):
        return ""
    record = read_record(entry, workspace.files)
    if isinstance(record, FirstRecord):
        return f"This was made again from the sources of {entry.id}. The PDF of its submission is the record."
    if record.is_signed:
        return f"The PDF of the submission is the record of {entry.id}: it is the very file that was sent."
    return ""


def _made_again(record: FirstRecord, entry: FilingSource, composer: Composer) -> list[Made]:
    then, sealed = as_filed(record, entry)
    old, new = then.filing(sealed), composer.filing(entry)
    # Format 1 left the advisory free to be written after sealing, and kept no source that only a companion needs.
    advisory = old.advisory()
    if sealed.filing.advisory != entry.filing.advisory or advisory.findings:
        advisory = new.advisory()
    companions = old.companions()
    if any(companion.findings for companion in companions):
        companions = new.companions()

    note = note_on(entry, composer.workspace)
    submissions = [replace(composed, findings=[]) for composed in (old.submission(), *old.copies())]
    made = []
    for composed in (*submissions, advisory, *companions):
        document = composed.document
        footer = "\n".join(line for line in (document.footer, note) if line)
        listing = Listing(composed.path, composed.title, composed.findings, entry.place())
        made.append((listing, replace(document, footer=footer)))
    return made
