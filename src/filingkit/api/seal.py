"""`filingkit seal`."""

from datetime import date
from pathlib import Path

from filingkit.building.recording import record_files
from filingkit.checks import run_checks
from filingkit.compose.composer import Composer
from filingkit.compose.sealed import published
from filingkit.findings import Log, UsageError
from filingkit.incremental.cache import Cache
from filingkit.incremental.work import Work
from filingkit.readers.documents import read_bytes
from filingkit.workspace.atomic import write_file, write_folder
from filingkit.workspace.editing import YamlFile
from filingkit.workspace.files import Folder, Overlay
from filingkit.workspace.filings import FilingSource, filed_together
from filingkit.workspace.lookup import StrPath, cache_folder, find_filing, root_of, unsealed
from filingkit.workspace.seals import sealed_folder
from filingkit.workspace.workspace import Workspace


def seal(
    id: str, workspace: StrPath | None = None, *, filed: date | None = None, pdf: StrPath | None = None
) -> list[Path]:
    """Marks a filing as filed, and keeps its documents in filings/<ID>/sealed/. Returns the files that it wrote.

    `filed` defaults to the filing's own date, or else today. `pdf` is the file that was sent, if it is not the one
    that filingkit builds: a signed copy, say. Raises InputError, and changes nothing, if the filing has an error.
    """
    root = root_of(workspace)
    files = Folder(root)
    opened = Workspace(files)
    entry = unsealed(find_filing(id, opened), opened)
    if not entry.live:
        raise UsageError(f"{id} is withdrawn")
    signed = _signed_copy(Path(pdf)) if pdf else None
    edits = {}
    for part in filed_together(entry, opened.joint_submissions):
        marked = _marked_filed(part, filed, opened)
        if part.live and marked != files.read(part.file):
            edits[part.file] = marked

    with Work(Cache(cache_folder(root))) as work:
        composer = Composer(Workspace(Overlay(files, edits), work))
        entry = find_filing(id, composer.workspace)
        _refuse_errors(entry, composer)
        record = record_files(entry, composer, signed)

    for name, data in edits.items():
        write_file(root / name, data)
    folder = root / sealed_folder(entry)
    write_folder(folder, record)
    return [*(root / name for name in edits), *(folder / name for name in record)]


def _signed_copy(path: Path) -> bytes:
    data = read_bytes(path)
    if b"%PDF" not in data[:1024]:
        raise UsageError(f"{path} is not a PDF")
    return data


def _marked_filed(entry: FilingSource, filed: date | None, workspace: Workspace) -> bytes:
    file = YamlFile(workspace.files.read(entry.file), entry.file)
    if entry.filing.status != "filed":
        file.set(["status"], "filed")
    day = filed or entry.filing.filed or date.today()
    if day != entry.filing.filed:
        file.set(["filed"], day.isoformat())
    return file.data


def _refuse_errors(entry: FilingSource, composer: Composer) -> None:
    log = Log()
    sources = {entry.file, entry.folder}
    for composed in published(composer, entry):
        log.extend(composed.findings)
        sources |= composed.sources
    log.extend(run_checks(composer).findings(sources))
    log.refuse_errors()
