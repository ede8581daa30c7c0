"""Finds the workspace's files that a typed path might mean, on any system and however loosely it is spelt."""

import posixpath
import unicodedata

from filingkit.findings import InputError
from filingkit.workspace.files import MARKDOWN, Files


def tidy_path(typed: str) -> str:
    r"""Returns a path with forward slashes, and without steps that lead nowhere.

    >>> tidy_path(r".\data\..\Volumes.md.")
    'Volumes.md'
    """
    # Windows passes over dots and spaces at the end of a name.
    return posixpath.normpath(typed.replace("\\", "/").rstrip(". "))


def files_meant(typed: str, folder: str, files: Files) -> list[str]:
    """Returns the real names of the files that a path typed in `folder` might mean."""
    if not typed:
        return []
    path = tidy_path(typed)
    readings = [posixpath.normpath(f"{folder}/{path}")]
    # It may have been typed from the workspace's root, or from somewhere above it.
    steps = path.split("/")
    readings += ["/".join(steps[start:]) for start in range(len(steps) - 1) if steps[start]]

    endings = ("",) if "." in steps[-1] else ("", *MARKDOWN, ".pdf")
    found = []
    for reading in readings:
        # One system stores é as one character, and another as two.
        for form in ("NFC", "NFD"):
            found += [files.find(unicodedata.normalize(form, reading), (ending,)) for ending in endings]
    # Where names that differ only in case are different files, the one that was typed is meant too.
    if files.has(readings[0]) and readings[0] in files.under(posixpath.dirname(readings[0])):
        found.append(readings[0])
    # A text can show a picture from a folder that the workspace does not list.
    found += [reading for reading in readings if not files.has(reading) and _can_be_read(reading, files)]
    return [name for name in dict.fromkeys(found) if name]


def _can_be_read(name: str, files: Files) -> bool:
    try:
        files.read(name)
    except InputError:
        return False
    return True
