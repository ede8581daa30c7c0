"""A workspace's files, on disk or in a record. Names are relative, with forward slashes."""

import os
import re
import time
from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping
from functools import cached_property, lru_cache
from itertools import accumulate
from pathlib import Path

from filingkit.findings import Finding, InputError, Log, Place, refusal
from filingkit.incremental.cache import digest
from filingkit.incremental.work import Work
from filingkit.readers.text import MAX_FILE_BYTES, decode
from filingkit.readers.yaml_nodes import Node, read_yaml

YAML = (".yaml", ".yml")
MARKDOWN = (".md", ".markdown")
FOLDERS = ("contracts", "rulebook", "filings", "templates")
SIGNS_OF_A_SEAL = ("record.json", "submission.pdf")

_NUMBER_AND_WORDS = re.compile(r"([0-9]{0,18})([^0-9]*)")
_RECORD_FOLDER = re.compile(r"filings/[^/]+/sealed(?![^/])")
_COARSEST_CLOCK_NS = 2 * 10**9


@lru_cache(maxsize=100_000)
def natural(name: str) -> tuple[tuple[int, str], ...]:
    """Sorts 2 before 10."""
    return tuple([(int(digits or -1), rest.casefold()) for digits, rest in _NUMBER_AND_WORDS.findall(name)])


def suffix(name: str) -> str:
    stem, dot, ending = name.rpartition("/")[2].rpartition(".")
    return (dot + ending).lower() if stem and ending else ""


def file_stem(symbol: str) -> str:
    """CON and AUX are fair symbols, but Windows keeps such names for devices. No symbol ends in a hyphen."""
    return re.sub(r"^(?:CON|PRN|AUX|NUL|(?:COM|LPT)[0-9])(?=\.|$)", r"\g<0>-", symbol, flags=re.IGNORECASE)


def is_clutter(name: str) -> bool:
    """What editors, Office and file managers leave beside the sources."""
    return name.startswith((".", "~$", "#", "__")) or name.endswith("~") or name.lower() in ("thumbs.db", "desktop.ini")


class Files(ABC):
    @abstractmethod
    def _list(self) -> list[str]: ...

    @abstractmethod
    def read(self, name: str) -> bytes:
        """Raises InputError."""

    @cached_property
    def names(self) -> list[str]:
        return sorted(self._list(), key=lambda name: (natural(name), name))

    @cached_property
    def _names(self) -> set[str]:
        return set(self.names)

    @cached_property
    def _by_lower_name(self) -> dict[str, str]:
        return {name.lower(): name for name in reversed(self.names)}

    @cached_property
    def _by_folder(self) -> dict[str, list[str]]:
        found: dict[str, list[str]] = {}
        for name in self.names:
            for folder in accumulate(name.split("/")[:-1], "{}/{}".format):
                found.setdefault(folder, []).append(name)
        return found

    def under(self, folder: str, suffixes: tuple[str, ...] = ()) -> list[str]:
        found = self._by_folder.get(folder, [])
        return [name for name in found if not suffixes or suffix(name) in suffixes]

    def find(self, stem: str, suffixes: tuple[str, ...]) -> str | None:
        """The file's real name, whatever its case and whichever of the suffixes it has."""
        return next(filter(None, (self._by_lower_name.get((stem + each).lower()) for each in suffixes)), None)

    def exists(self, name: str) -> bool:
        """In exactly that case."""
        return name in self._names

    def has(self, name: str) -> bool:
        """In any case."""
        return name.lower() in self._by_lower_name

    def stamp(self, folder: str) -> str:
        """Returns text that changes whenever any file in a folder does."""
        return digest(*(digest(name, self._contents(name)) for name in self.under(folder)))

    def stamped(self, folder: str) -> "Files":
        """Returns the files for reading a folder of large ones. A view that notes reads notes only its stamp."""
        return self

    def _contents(self, name: str) -> bytes:
        try:
            return self.read(name)
        except InputError as error:
            return str(error).encode(errors="replace")

    def text(self, name: str) -> str:
        return decode(self.read(name), name)

    def yaml(self, name: str) -> tuple[Node, list[Finding]]:
        """Returns a file's YAML, and the mistakes that could be read past. Raises InputError for others."""
        log = Log()
        return read_yaml(self.text(name), Place(name), log), log.findings()


class Folder(Files):
    """A source is read only once, so that one run sees one version of it, whatever is saved meanwhile."""

    def __init__(self, root: Path) -> None:
        self.root = root.resolve()
        self._plain: set[str] = set()
        """The files that were found without following any link, and so are known to lie inside the workspace."""
        self._read: dict[str, bytes] = {}

    def _list(self) -> list[str]:
        names = [path.name for path in self.root.iterdir() if not path.is_dir()]
        for top in FOLDERS:
            is_linked = (self.root / top).is_symlink()
            for name, entry in self._walk(top, in_records=False):
                # A linked folder is listed as a file, so that it is refused rather than passed over.
                names.append(f"{name}/" if entry.is_symlink() and Path(entry).is_dir() else name)
                if not is_linked and entry.is_file(follow_symlinks=False):
                    self._plain.add(name)
        return names

    def _walk(self, folder: str, in_records: bool) -> Iterator[tuple[str, os.DirEntry[str]]]:
        """Unless `in_records`, a record's many documents are passed over: they are read by name when wanted."""
        try:
            entries = list(os.scandir(f"{self.root}/{folder}"))
        except (OSError, ValueError):
            return
        if not in_records and _RECORD_FOLDER.fullmatch(folder):
            entries = [entry for entry in entries if entry.name.lower() in SIGNS_OF_A_SEAL]
        for entry in entries:
            if is_clutter(entry.name):
                continue
            if entry.is_dir(follow_symlinks=False):
                yield from self._walk(f"{folder}/{entry.name}", in_records)
            else:
                yield f"{folder}/{entry.name}", entry

    def read(self, name: str) -> bytes:
        if name in self._read:
            return self._read[name]
        data = self._read_from_disk(name)
        if not _RECORD_FOLDER.match(name):
            self._read[name] = data
        return data

    def _read_from_disk(self, name: str) -> bytes:
        place = Place(name)
        # A sealed document holds all its pictures and attachments, each of which may be as large as a file can be.
        limit = 10 * MAX_FILE_BYTES if _RECORD_FOLDER.match(name) else MAX_FILE_BYTES
        try:
            path = f"{self.root}/{name}" if name in self._plain else self._resolved(name)
            with open(path, "rb", buffering=0) as file:  # noqa: PTH123 (a Path takes longer than the read)
                if os.fstat(file.fileno()).st_size > limit:
                    raise refusal("limit", f"is larger than {limit // 10**6} MB", place)
                return file.readall()
        except (OSError, RuntimeError, ValueError) as error:
            raise refusal("file", f"cannot be read: {getattr(error, 'strerror', None) or error}", place) from None

    def _resolved(self, name: str) -> Path:
        path = (self.root / name).resolve()
        if not path.is_relative_to(self.root):
            raise refusal("file", "lies outside the workspace, so it is not read", Place(name))
        if not path.is_file():
            raise refusal("file", "is not a file in the workspace", Place(name))
        return path

    def stamp(self, folder: str) -> str:
        stamps = []
        for name, entry in self._walk(folder, in_records=True):
            status = entry.stat(follow_symlinks=False)
            changed = max(status.st_mtime_ns, status.st_ctime_ns)
            # A file that has only just been written could change again within one tick of the disk's clock.
            if entry.is_symlink() or time.time_ns() - changed < _COARSEST_CLOCK_NS:
                stamps.append(digest(name, self._contents(name)))
            else:
                stamps.append(f"{name} {status.st_size} {status.st_mtime_ns} {status.st_ctime_ns} {status.st_ino}")
        return "\n".join(sorted(stamps))


class WatchedFolder(Folder):
    """A folder that is read again after each save. `parses` remembers the YAML of the files that have not changed."""

    def __init__(self, root: Path, parses: Work) -> None:
        super().__init__(root)
        self._parses = parses
        self.names  # noqa: B018 (files that have been listed are quicker to read)
        parses.open(lambda question: digest(self._contents(question[1])))

    def yaml(self, name: str) -> tuple[Node, list[Finding]]:
        def parse() -> tuple[Node, list[Finding]]:
            self._parses.note(("file", name))
            return Folder.yaml(self, name)

        return self._parses.remember(name, parse)


class Snapshot(Files):
    def __init__(self, contents: Mapping[str, bytes]) -> None:
        self.contents = contents

    def _list(self) -> list[str]:
        return [name for name in self.contents if not any(map(is_clutter, name.split("/")))]

    def read(self, name: str) -> bytes:
        if name not in self.contents:
            raise refusal("file", "is not a file in the workspace", Place(name))
        return self.contents[name]


class Overlay(Files):
    """Other files with some replaced or added: an edit can be tried before it is written."""

    def __init__(self, base: Files, contents: Mapping[str, bytes], only: list[str] | None = None) -> None:
        self.base = base
        self.contents = contents
        self.only = only

    def _list(self) -> list[str]:
        return [*{*(self.base.names if self.only is None else self.only), *self.contents}]

    def read(self, name: str) -> bytes:
        return self.contents[name] if name in self.contents else self.base.read(name)

    def stamp(self, folder: str) -> str:
        if any(name.startswith(f"{folder}/") for name in self.contents):
            return super().stamp(folder)
        return self.base.stamp(folder)
