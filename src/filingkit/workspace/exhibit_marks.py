"""Reads from a filing's YAML whether each of its exhibits is public, confidential or in doubt.

Publishing cannot be undone, so an exhibit is public only if nothing suggests otherwise. This looks at the YAML as it
was typed, since the model passes over a key with no value and drops a list that has a mistake in it.
"""

import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass

from pydantic import TypeAdapter, ValidationError

from filingkit.cftc.filing import Exhibit
from filingkit.contracts.fields import YesNo
from filingkit.findings import InputError, Place
from filingkit.language.legends import bears_legend, is_called_confidential
from filingkit.language.spelling import closest
from filingkit.readers.yaml_nodes import Node
from filingkit.workspace.files import MARKDOWN, YAML, Files, suffix
from filingkit.workspace.filings import FilingSource
from filingkit.workspace.seals import is_sealed
from filingkit.workspace.spellings import files_meant

_MARK = "confidential"
_REQUEST = "confidentiality"
_SAY_WHICH = 'write "confidential: yes" or "confidential: no" in line with the exhibit\'s title'
_YES_OR_NO: TypeAdapter[bool] = TypeAdapter(YesNo)

_MARK_IN_TEXT = re.compile(r"\bconfidential\s*[:=]\s*[\"']?(?:yes|true|y)\b", re.IGNORECASE)


@dataclass(frozen=True)
class Doubt:
    message: str
    place: Place


@dataclass(frozen=True)
class MarkedExhibit:
    entry: FilingSource
    place: Place
    file: str
    """As it was typed; empty if it was not."""
    public: bool
    """False for one that is confidential or in doubt."""


def read_marks(
    entry: FilingSource, files: Files, lines_in_error: Collection[int]
) -> tuple[list[MarkedExhibit], list[Doubt]]:
    """Returns a filing's exhibits, and the doubts about them that no error on `lines_in_error` has raised yet."""
    nodes = _exhibit_nodes(entry.node)
    stray_marks = list(_stray_marks(entry.node)) if nodes else []
    # What a sealed filing left unmarked went out as public, whatever it is called, and can no longer be edited.
    may_guess = bool(nodes) and not is_sealed(entry, files)
    if may_guess:
        stray_marks += _marks_in_unread_files(entry, files)
    needless_request = _needless_request(entry.node, nodes)

    exhibits: list[MarkedExhibit] = []
    doubts: list[Doubt] = []
    for node in nodes:
        own_doubts = list(_doubts_in_keys(node))
        if _MARK not in node.mapping:
            own_doubts += stray_marks
            if may_guess:
                own_doubts += _doubts_in_words(entry, node, files)
        has_error = any(node.place.line <= line <= node.last_line for line in lines_in_error)
        doubted = bool(own_doubts) or has_error
        public = _is_marked_public(node) and not doubted and not needless_request
        exhibits.append(MarkedExhibit(entry, node.place, _text_of(node, "file"), public))
        doubts += own_doubts

    # The missing mark that makes a request look needless may be the very mistake that has been found.
    if needless_request and not doubts and "exhibits" not in entry.unreadable and not lines_in_error:
        doubts.append(needless_request)
    unreported = [doubt for doubt in doubts if doubt.place.file != entry.file or doubt.place.line not in lines_in_error]
    return exhibits, unreported


def _exhibit_nodes(filing: Node) -> list[Node]:
    listed = filing.mapping.get("exhibits")
    if not listed or listed.value is None:
        return []
    # An exhibit that lacks its dash is an error, but its file must still be kept back.
    return listed.value if isinstance(listed.value, list) else [listed]


def _text_of(exhibit: Node, key: str) -> str:
    node = exhibit.mapping.get(key)
    return " ".join(node.text.split()) if node and node.text else ""


def _is_marked_public(exhibit: Node) -> bool:
    """Whether it has no mark, or one that reads as no."""
    if _MARK not in exhibit.mapping:
        return True
    try:
        return not _YES_OR_NO.validate_python(exhibit.mapping[_MARK].plain())
    except ValidationError:
        return False


def _doubts_in_keys(exhibit: Node) -> Iterator[Doubt]:
    for key, node in exhibit.mapping.items():
        if key not in Exhibit.model_fields:
            yield Doubt(f'an exhibit has no "{key}", so it is not clear that this one is public', node.place)
        elif key == _MARK and node.value is None:
            yield Doubt('"confidential" has no value; write "yes" or "no"', node.place)


def _doubts_in_words(entry: FilingSource, exhibit: Node, files: Files) -> Iterator[Doubt]:
    """Of an exhibit without a mark: does its title, its file's name or its text call it confidential?"""
    file = _text_of(exhibit, "file")
    stem = file.rpartition(".")[0].replace("_", " ")
    if is_called_confidential(_text_of(exhibit, "title")) or is_called_confidential(stem):
        yield Doubt(f"this exhibit is called confidential, but would be published; {_SAY_WHICH}", exhibit.place)
    elif any(_bears_legend(name, files) for name in files_meant(file, entry.folder, files)):
        yield doubt_from_legend(file, exhibit.place)


def doubt_from_legend(file: str, place: Place) -> Doubt:
    """Returns the doubt about an exhibit that has no mark, and whose file bears a legend."""
    return Doubt(f"{file} says that it is confidential, but would be published; {_SAY_WHICH}", place)


def _bears_legend(name: str, files: Files) -> bool:
    # A PDF is too slow to read for every command, and is looked at when it is attached.
    return suffix(name) in MARKDOWN and bears_legend(_text_or_nothing(name, files))


def _text_or_nothing(name: str, files: Files) -> str:
    try:
        return files.text(name)
    except InputError:
        # What cannot be read cannot be published, and is reported by whatever needs it.
        return ""


def _marks_in_unread_files(entry: FilingSource, files: Files) -> Iterator[Doubt]:
    """Finds a mark that was typed in the wrong file, such as a filing.yml beside the filing.yaml."""
    for name in files.under(entry.folder, YAML):
        if name != entry.file and _MARK_IN_TEXT.search(_text_or_nothing(name, files)):
            message = f"this file marks something confidential, but only {entry.file} is read; {_SAY_WHICH} there"
            yield Doubt(message, Place(name))


def _stray_marks(node: Node, path: tuple[str, ...] = ()) -> Iterator[Doubt]:
    """Finds a mark that wrong indentation has made part of some text, or has put anywhere but in an exhibit."""
    message = f"this looks like the mark of a confidential exhibit, but belongs to none; {_SAY_WHICH}"
    if isinstance(node.value, str):
        if _MARK_IN_TEXT.search(node.value):
            yield Doubt(message, node.place)
    elif isinstance(node.value, list):
        for item in node.value:
            yield from _stray_marks(item, path)
    for key, child in node.mapping.items():
        if path != ("exhibits",) and _is_like_a_mark(key, child):
            yield Doubt(message, child.place)
        yield from _stray_marks(child, (*path, key))


def _is_like_a_mark(key: str, node: Node) -> bool:
    if key == _REQUEST or _MARK_IN_TEXT.search(key):
        return key != _REQUEST
    says_yes_or_nothing = node.value is None or bool(_MARK_IN_TEXT.match(f"{_MARK}: {node.text}"))
    return says_yes_or_nothing and closest(key.casefold(), [_MARK]) is not None


def _needless_request(filing: Node, exhibits: list[Node]) -> Doubt | None:
    """A request for confidential treatment shows that the filer believes something to be withheld."""
    request = filing.mapping.get(_REQUEST)
    if not request or not all(map(_is_marked_public, exhibits)):
        return None
    if not request.plain() and all(_MARK in exhibit.mapping for exhibit in exhibits):
        return None
    message = (
        "confidential treatment is asked for, but everything would be published; "
        'mark an exhibit "confidential: yes", or remove this section'
    )
    return Doubt(message, request.place)
