"""A failed save or sync can leave a file empty, and its chapter, exhibit or contracts would vanish without a word."""

from collections.abc import Iterator

from filingkit.findings import Finding, InputError
from filingkit.readers.text import decode
from filingkit.workspace.files import MARKDOWN, YAML, Files
from filingkit.workspace.workspace import Workspace

_FEW_BYTES = 1000
"""A longer file is not worth decoding again."""


def empty_files(workspace: Workspace) -> Iterator[Finding]:
    files = workspace.files
    for name in files.under("contracts", YAML) + files.under("rulebook", MARKDOWN) + files.under("filings", MARKDOWN):
        if _is_empty(name, files):
            yield Finding("file", "warning", "is empty; restore its text, or delete it", name, 1)


def _is_empty(name: str, files: Files) -> bool:
    try:
        data = files.read(name)
        return len(data) < _FEW_BYTES and not decode(data, name).strip()
    except InputError:
        # Whatever needs the file says why it cannot be read.
        return False
