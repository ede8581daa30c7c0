"""Composes a filing again from a record of format 1, which keeps only the submission's PDF and its sources."""

from filingkit.compose.composer import Composer
from filingkit.compose.filed import what_is_filed
from filingkit.document.tree import line_of, paragraphs
from filingkit.redline import accept, reject
from filingkit.redline.tokens import text_key
from filingkit.templating.loader import house_style_files
from filingkit.workspace.filed_values import filing_values
from filingkit.workspace.files import Overlay, Snapshot
from filingkit.workspace.filings import FilingSource
from filingkit.workspace.seals import Filed, FirstRecord, damaged, read_record, record_file
from filingkit.workspace.workspace import Workspace


def as_filed(record: FirstRecord, entry: FilingSource) -> tuple[Composer, FilingSource]:
    """Returns a composer of the record's sources, in the house style of their day, and the filing as they have it."""
    # It is sealed there too, so that nothing about it is judged afresh.
    files = Snapshot({**record.sources.contents, record_file(entry): b""})
    workspace = Workspace(files, only=set(record.contracts))
    if entry.id not in workspace.entries:
        raise damaged(record_file(entry))
    return Composer(workspace), workspace.entries[entry.id]


def filed_in(record: FirstRecord, entry: FilingSource, workspace: Workspace) -> Filed:
    """Returns the fingerprints that a record of today's format would have kept. They are worked out only once."""

    def work_out() -> Filed:
        read_record(entry, workspace.files)  # Notes that the record is read.
        composer, then = as_filed(record, entry)
        filed = what_is_filed(then, [composer.filing(then).submission()], composer)
        values = filed.values | {entry.id: filing_values(then, in_submission_only=True)}
        return filed.model_copy(update={"values": values})

    return workspace.work.remember(f"fingerprints of record {entry.id}", work_out, Filed)


def reads_the_same(record: FirstRecord, entry: FilingSource, workspace: Workspace) -> bool:
    """Whether the record's sources and the workspace's give one submission, in today's settings and templates."""
    files = workspace.files
    style = house_style_files()
    sources = {name: data for name, data in record.sources.contents.items() if "/" in name and name not in style}
    sources[record_file(entry)] = b""
    frame = [name for name in files.names if "/" not in name or name.startswith("templates/")]
    then = _substance(entry.id, Workspace(Overlay(files, sources, only=frame), only=set(record.contracts)))
    if then == _substance(entry.id, workspace):
        return True

    # Other filings may have been withdrawn or added since, so try today's files among the filings of its own day.
    own = f"{entry.folder}/"
    others = {name: data for name, data in sources.items() if name.startswith("filings/") and not name.startswith(own)}
    todays = [name for name in files.names if name in sources or name.startswith((own, "contracts/"))]
    now = Workspace(Overlay(files, others, only=frame + todays), only=set(record.contracts))
    return then == _substance(entry.id, now)


def _substance(id: str, workspace: Workspace) -> list[object]:
    """All that a filing says, with the text and terms that its exhibits cut as unchanged."""
    entry = workspace.entries.get(id)
    if entry is None:
        return []
    documents = Composer(workspace).filing(entry)
    blocks = documents.submission().document.blocks
    for change in documents.view().filing.redlines:
        blocks += change.blocks
    substance: list[object] = [text_key(line_of(one)) for one in paragraphs(reject(blocks) + accept(blocks))]
    after = workspace.after(entry)
    for definition in workspace.changes.touched.get(id, ()):
        if after.is_listed(definition) or workspace.before(entry).is_listed(definition):
            substance.append({path: str(value) for path, value in after.terms(definition).contract.terms().items()})
    return substance
