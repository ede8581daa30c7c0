"""Makes the files of a sealed filing's record: every public document in every format, and record.json."""

import posixpath
from collections.abc import Callable

from filingkit.compose.composer import Composer
from filingkit.compose.filed import what_is_filed
from filingkit.compose.sealed import pages_of, published
from filingkit.document.tree import Document
from filingkit.findings import Log, Place
from filingkit.incremental.cache import sha256
from filingkit.workspace.filings import FilingSource
from filingkit.workspace.seals import PAGES, RECORD, SUBMISSION, Record, exhibit_hash
from filingkit.workspace.workspace import Workspace
from filingkit.writers import FORMATS, write

Writer = Callable[[Document, str, Log, Place], bytes]


def record_files(
    entry: FilingSource, composer: Composer, signed: bytes | None = None, writer: Writer = write
) -> dict[str, bytes]:
    """Returns each file by its name under sealed/. `signed` is the PDF that was sent, if it is not ours.

    Raises InputError if a document cannot be written whole.
    """
    documents = published(composer, entry)
    by_name = {composed.path.removeprefix(f"{entry.folder}/"): composed for composed in documents}
    log = Log()
    files = {}
    for name, composed in by_name.items():
        for format in FORMATS:
            # A submission that it shares may be sealed already.
            if composed.kept:
                files[f"{name}.{format}"] = composed.kept.read(format)
            else:
                files[f"{name}.{format}"] = writer(composed.document, format, log, composed.place)
    log.refuse_errors()
    files[PAGES] = pages_of({name: composed.document for name, composed in by_name.items()})
    if signed is not None:
        files[f"{SUBMISSION}.pdf"] = signed

    record = Record(
        id=entry.id,
        sha256={name: sha256(data) for name, data in files.items()},
        confidential=_confidential_hashes(entry, composer.workspace),
        titles={name: composed.title for name, composed in by_name.items()},
        is_signed=signed is not None,
        filed=what_is_filed(entry, composer.filing(entry).public(), composer),
    )
    return files | {RECORD: record.dump()}


def _confidential_hashes(entry: FilingSource, workspace: Workspace) -> dict[str, str]:
    """Of the exhibits that are in the workspace."""
    hashes = {}
    for exhibit in entry.filing.exhibits:
        name = posixpath.normpath(f"{entry.folder}/{exhibit.file}")
        if exhibit.confidential and workspace.files.exists(name):
            hashes[name] = exhibit_hash(name, workspace.files)
    return hashes
