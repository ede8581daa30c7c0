"""Seals the past filings of a generated workspace.

Laying out three PDFs and three Word files for each of a thousand filings would take longer than the benchmark. So each
record is the one that `seal` makes, except that all share the first filing's PDFs and Word files.
"""

from filingkit.building.garbage import fewer_collections
from filingkit.building.recording import record_files
from filingkit.compose.composer import Composer
from filingkit.workspace.files import Folder
from filingkit.workspace.seals import sealed_folder
from filingkit.workspace.workspace import Workspace
from filingkit.writers import write


def seal_all(root, filing_ids):
    """Seals each of the filings, which are marked as filed already."""
    composer = Composer(Workspace(Folder(root)))
    first_of_its_kind = {}

    def write_once(document, format, log, place):
        if format == "html":
            return write(document, format, log, place)
        kind = (document.kind, document.title.split()[0], format)
        if kind not in first_of_its_kind:
            first_of_its_kind[kind] = write(document, format, log, place)
        return first_of_its_kind[kind]

    with fewer_collections():
        for filing_id in filing_ids:
            entry = composer.workspace.entries[filing_id]
            folder = root / sealed_folder(entry)
            folder.mkdir()
            for name, data in record_files(entry, composer, writer=write_once).items():
                (folder / name).write_bytes(data)
