"""A failed save or sync can leave a file empty, and its chapter, exhibit or contracts would vanish without a word."""

from contextlib import suppress

from filingkit.findings import InputError, Place
from filingkit.readers.text import decode
from filingkit.workspace.files import MARKDOWN, YAML
from filingkit.workspace.workspace import Workspace

_FEW_BYTES = 1000
"""A longer file is not worth decoding again."""


def empty_files(workspace: Workspace) -> None:
    files = workspace.files
    for name in (
        *files.under("contracts", YAML),
        *files.under("rulebook", MARKDOWN),
        *files.under("filings", MARKDOWN),
    ):
        # Whatever reads the file says why it cannot be read.
        with suppress(InputError):
            if len(data := files.read(name)) < _FEW_BYTES and not decode(data, name).strip():
                workspace.log.warning("file", "is empty; restore its text, or delete it", Place(name))
