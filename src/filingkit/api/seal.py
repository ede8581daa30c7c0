"""`filingkit seal`."""

import hashlib
from datetime import date
from pathlib import Path

from filingkit.checks import run_checks
from filingkit.compose.composer import Composer
from filingkit.compose.context import ASKED
from filingkit.compose.sealed import as_filed, substance, terms_left
from filingkit.document.tree import wording
from filingkit.findings import Log, UsageError
from filingkit.readers.documents import read_bytes
from filingkit.workspace.atomic import write_file, write_folder
from filingkit.workspace.editing import YamlFile
from filingkit.workspace.files import MARKDOWN, YAML, Overlay, suffix
from filingkit.workspace.filings import FilingSource, filed_together
from filingkit.workspace.lookup import StrPath, find_filing, open_workspace, root_of, unsealed
from filingkit.workspace.seals import RECORD, Seal, confidential_hashes, copied
from filingkit.workspace.workspace import Workspace
from filingkit.writers import write


def seal(
    id: str, workspace: StrPath | None = None, *, filed: date | None = None, pdf: StrPath | None = None
) -> list[Path]:
    """Marks a filing as filed, and keeps its record in filings/<ID>/sealed/.

    `filed` defaults to the filing's own date, or else today. `pdf` is the file that was sent, if it is not the one
    that filingkit builds: a signed copy, say. Raises InputError, and changes nothing, if the filing has an error.
    """
    root = root_of(workspace)
    opened = open_workspace(root)
    entry = unsealed(find_filing(id, opened), opened)
    if not entry.live:
        raise UsageError(f"{id} is withdrawn")
    edits = {each.file: _marked_filed(each, filed, opened) for each in filed_together(entry, opened.joint_submissions)}
    composer = Composer(Workspace(Overlay(opened.files, edits)))
    entry = find_filing(id, composer.workspace)
    submissions = composer.submissions(entry)
    run_checks(composer)
    log = Log()
    log.extend(composer.workspace.log.findings(submissions[0].sources) + submissions[0].findings)
    # Filing it may put it in the past of one that is sealed already.
    log.extend(finding for finding in composer.workspace.log.findings() if finding.code == "sealed")
    log.refuse_errors()
    files = {f"{each.path.split('/', 2)[2]}.pdf": write(each.document, "pdf", log, each.place) for each in submissions}
    log.refuse_errors()
    if pdf:
        files = {"submission.pdf": read_bytes(Path(pdf))}
        if b"%PDF" not in files["submission.pdf"][:1024]:
            raise UsageError(f"{pdf} is not a PDF")
    record = _record(composer, entry, {name: hashlib.sha256(data).hexdigest() for name, data in files.items()})
    folder = (root / entry.folder / RECORD).parent
    files[Path(RECORD).name] = record.dump()
    changed = {name: data for name, data in edits.items() if data != opened.files.read(name)}
    for name, data in changed.items():
        write_file(root / name, data)
    write_folder(folder, files)
    return [*(root / name for name in changed), *(folder / name for name in files)]


def _marked_filed(entry: FilingSource, filed: date | None, workspace: Workspace) -> bytes:
    file = YamlFile(workspace.files.read(entry.file), entry.file)
    if entry.filing.status != "filed":
        file.set(["status"], "filed")
    if (day := filed or entry.filing.filed or date.today()) != entry.filing.filed:
        file.set(["filed"], day.isoformat())
    return file.data


def _record(composer: Composer, entry: FilingSource, hashes: dict[str, str]) -> Seal:
    """With only the files that the filing rests on; or, should those not give the same filing, with them all."""
    workspace, files = composer.workspace, composer.workspace.files
    blocks, sources = substance(composer, entry.id)
    sources |= composer.advisory(entry).sources
    folders = {*(each.folder for each in workspace.entries.values()), *workspace.catalogue.definitions, ASKED}
    needed = {name for name in sources - folders if name in files.names or not name.startswith("templates/")}
    needed.add(workspace.house.node.place.file)
    shared = (n for n in files.names if n.startswith(("contracts/", "rulebook/")) or n.split("/")[2:3] == ["rulebook"])
    every = {
        *(name for name in shared if suffix(name) in YAML + MARKDOWN),
        *(e.file for e in workspace.entries.values()),
    }
    for names, contracts in ((needed, sources), (needed | every, folders)):
        texts, pictures = copied(files, names)
        keys = sorted(contracts & workspace.catalogue.definitions.keys())
        record = Seal(
            sha256=hashes,
            terms=terms_left(workspace, entry),
            contracts=keys,
            texts=texts,
            pictures=pictures,
            confidential=confidential_hashes(entry, files),
        )
        if wording(substance(as_filed(record), entry.id)[0]) == wording(blocks):
            break
    return record
