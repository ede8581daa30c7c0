"""The record that `seal` keeps in a filing's folder: its documents as sent, and fingerprints of what it states.

docs/sealing.md describes both formats. Records outlive releases, so these models may only be added to.
"""

import base64
import json
from functools import cached_property
from typing import Any

from pydantic import BaseModel, ConfigDict, ValidationError

from filingkit.findings import InputError, Place, refusal
from filingkit.incremental.cache import sha256
from filingkit.workspace.files import MARKDOWN, SIGNS_OF_A_SEAL, Files, Snapshot, suffix
from filingkit.workspace.filings import FilingSource

RECORD = "record.json"
PAGES = "pages.json"
"""The trees of the documents that the site sets in its own frame."""
FORMAT = 2
SUBMISSION = "submission"
ADVISORY = "advisory"


class _Frozen(BaseModel):
    model_config = ConfigDict(frozen=True, defer_build=True)


class FiledText(_Frozen):
    """A Markdown file, or some paragraphs of one."""

    paragraphs: list[str]
    """The fingerprint of each, from `paragraphs.py`."""
    filed: list[int] | None = None
    """The indexes of those that the filing states or changes. None means the whole file."""


class FiledTerms(_Frozen):
    """Terms of one contract, as the filing found or left them."""

    contract: str
    after: list[str]
    """The IDs of the filings that had changed the contract by then."""
    from_month: str | None = None
    typed: dict[str, Any]
    """By term, as it was typed. None for one that the filing showed to be missing."""
    set_by: dict[str, str] = {}
    """For each of those terms that an amendment set, the ID of its filing."""
    are_all: bool = False
    """Whether the filing lists the contract, so that it has no other printed term."""


class Filed(_Frozen):
    """What a filing itself states and changes. An edit to any of it is an error."""

    values: dict[str, dict[str, str]] = {}
    """By filing's ID, a fingerprint of each value in its filing.yaml."""
    texts: dict[str, FiledText] = {}
    files: dict[str, str] = {}
    """The hash of each picture and attached PDF."""
    terms: list[FiledTerms] = []
    prices: dict[str, dict[str, str]] = {}
    """By exchange and name, a fingerprint of each value of a reference price."""


class _Format(_Frozen):
    """Read first, since a later format may have other fields."""

    format: int = 1


class _AnyRecord(_Format):
    sha256: dict[str, str]
    """Of each file beside the record."""
    confidential: dict[str, str] = {}
    """Only the hash of each confidential exhibit."""

    def dump(self) -> bytes:
        return (json.dumps(self.model_dump(), indent=1, ensure_ascii=False) + "\n").encode()


class Record(_AnyRecord):
    format: int = FORMAT
    id: str
    titles: dict[str, str]
    """Of each document, by its name without a suffix, the submission first."""
    is_signed: bool = False
    """Whether submission.pdf is a file that the filer gave, rather than ours."""
    filed: Filed

    def is_whole(self) -> bool:
        names = [f"{name}.{format}" for name in self.titles for format in ("html", "pdf", "docx")]
        has_documents = {SUBMISSION, ADVISORY} <= self.titles.keys() and {PAGES, *names} <= self.sha256.keys()
        return has_documents and self.id in self.filed.values and all(map(_is_plain_name, self.titles))


class FirstRecord(_AnyRecord):
    """Format 1, which has only the submission's PDF and the sources that it was made from."""

    contracts: list[str]
    """Those that it rests on. Its source files may define others, which had no part in it."""
    texts: dict[str, list[str]]
    """The source files, a line to an item."""
    pictures: dict[str, str] = {}
    """And attached PDFs, in base64."""

    def is_whole(self) -> bool:
        """Raises ValueError if a picture cannot be decoded."""
        return f"{SUBMISSION}.pdf" in self.sha256 and bool(self.sources.contents)

    @cached_property
    def sources(self) -> Snapshot:
        texts = {name: "\n".join(lines).encode() for name, lines in self.texts.items()}
        return Snapshot(texts | {name: base64.b64decode(data) for name, data in self.pictures.items()})


def _is_plain_name(name: str) -> bool:
    """A record is a file like any other, and must not steer where a build writes."""
    return all(step and not step.startswith(".") and "\\" not in step and ":" not in step for step in name.split("/"))


def sealed_folder(entry: FilingSource) -> str:
    return f"{entry.folder}/sealed"


def record_file(entry: FilingSource) -> str:
    return f"{sealed_folder(entry)}/{RECORD}"


def is_sealed(entry: FilingSource, files: Files) -> bool:
    return any(files.has(f"{sealed_folder(entry)}/{name}") for name in SIGNS_OF_A_SEAL)


def read_record(entry: FilingSource, files: Files) -> Record | FirstRecord:
    """Returns a sealed filing's record. Raises InputError if it is missing, damaged or too new."""
    name = record_file(entry)
    try:
        text = files.stamped(sealed_folder(entry)).text(name)
    except InputError:
        raise damaged(name) from None
    try:
        data = json.loads(text)
        format = _Format.model_validate(data).format
        if format > FORMAT:
            raise refusal("format", f"this record is in format {format}; upgrade filingkit", Place(name))
        record = Record.model_validate(data) if format == FORMAT else FirstRecord.model_validate(data)
        if not record.is_whole():
            raise damaged(name)
    except (ValidationError, ValueError, RecursionError):
        raise damaged(name) from None
    if isinstance(record, Record) and record.id != entry.id:
        message = f"this filing was sealed as {record.id}; give its folder that name again"
        raise refusal("sealed", message, Place(name))
    return record


def filed_with(entry: FilingSource, files: Files) -> list[str]:
    """Returns the IDs of the filings in a sealed submission; or none, if its record does not say."""
    try:
        record = read_record(entry, files)
    except InputError:
        return []
    return list(record.filed.values) if isinstance(record, Record) else []


def damaged(name: str) -> InputError:
    return refusal(
        "sealed", "the record of this filing is missing or damaged; restore it from your history", Place(name)
    )


def read_kept(name: str, record: Record | FirstRecord, entry: FilingSource, files: Files) -> bytes:
    """Returns a file that a record keeps. Raises InputError unless it is the very file that was sealed."""
    path = f"{sealed_folder(entry)}/{name}"
    try:
        data = files.stamped(sealed_folder(entry)).read(path)
    except InputError:
        data = b""
    # Git may have given a text file Windows line ends. We never write one with them.
    readings = [data]
    if suffix(name) in (".html", ".json"):
        readings.append(data.replace(b"\r\n", b"\n"))
    for contents in readings:
        if sha256(contents) == record.sha256.get(name):
            return contents
    message = f"this is missing, or is not the file that was sealed with {entry.id}; restore it"
    raise refusal("sealed", message, Place(path))


def exhibit_hash(name: str, files: Files) -> str:
    """Text is hashed as it is read, so that a change of line ends is not an edit."""
    return sha256(files.text(name).encode() if suffix(name) in MARKDOWN else files.read(name))
