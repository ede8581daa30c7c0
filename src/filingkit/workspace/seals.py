"""The record that `seal` keeps in a filing's folder: the PDF as sent, its hash, and what it was made from."""

import base64
import hashlib
import json
from collections.abc import Iterable

from pydantic import BaseModel, ConfigDict, ValidationError

from filingkit.contracts.exchange import FORMAT
from filingkit.findings import Place, refusal
from filingkit.workspace.files import MARKDOWN, YAML, Files, Snapshot, suffix
from filingkit.workspace.filings import FilingSource

RECORD = "sealed/record.json"


class Seal(BaseModel):
    model_config = ConfigDict(frozen=True, defer_build=True)

    format: int = FORMAT
    sha256: dict[str, str]
    """Of each file beside the record."""
    terms: dict[str, dict[str, str]]
    """For a reader of the record: the filing's contracts as it left them."""
    contracts: list[str]
    """Those that it rests on. Its source files may define others, which had no part in it."""
    texts: dict[str, list[str]]
    """The source files, a line to an item so that they can be read here."""
    pictures: dict[str, str] = {}
    """And attached PDFs."""
    confidential: dict[str, str] = {}
    """Only the hash of each confidential exhibit."""

    @property
    def files(self) -> Snapshot:
        texts = {name: "\n".join(lines).encode() for name, lines in self.texts.items()}
        return Snapshot(texts | {name: base64.b64decode(data) for name, data in self.pictures.items()})

    def dump(self) -> bytes:
        return (json.dumps(self.model_dump(), indent=1, ensure_ascii=False) + "\n").encode()


def copied(files: Files, names: Iterable[str]) -> tuple[dict[str, list[str]], dict[str, str]]:
    texts, pictures = {}, {}
    for name in sorted(names):
        if suffix(name) in (*YAML, *MARKDOWN) or name.startswith("templates/"):
            texts[name] = files.text(name).split("\n")
        else:
            pictures[name] = base64.b64encode(files.read(name)).decode()
    return texts, pictures


def is_sealed(entry: FilingSource, files: Files) -> bool:
    return any(files.has(f"{entry.folder}/sealed/{name}") for name in ("record.json", "submission.pdf"))


def read_seal(entry: FilingSource, files: Files) -> Seal:
    """Raises InputError."""
    name = f"{entry.folder}/{RECORD}"
    try:
        seal = Seal.model_validate_json(files.text(name))
        seal.files  # noqa: B018 (decodes the pictures)
    except (ValidationError, ValueError):
        raise refusal(
            "sealed", "the record of this filing is damaged; restore it from your history", Place(name)
        ) from None
    if seal.format > FORMAT:
        raise refusal("format", f"this record is in format {seal.format}; upgrade filingkit", Place(name))
    return seal


def confidential_hashes(entry: FilingSource, files: Files) -> dict[str, str]:
    """Of those that are in the workspace. Text is hashed as read, so that a change of line ends is not an edit."""
    names = (f"{entry.folder}/{each.file}" for each in entry.filing.exhibits if each.confidential)
    return {
        name: hashlib.sha256(files.text(name).encode() if suffix(name) in MARKDOWN else files.read(name)).hexdigest()
        for name in names
        if name in files.names
    }
