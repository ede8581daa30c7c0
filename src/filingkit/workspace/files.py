"""A workspace's files, on disk or in a record. Names are relative, with forward slashes."""

import os
import re
from abc import ABC, abstractmethod
from collections.abc import Mapping
from functools import cached_property
from itertools import accumulate
from pathlib import Path, PurePosixPath

from filingkit.findings import Place, refusal
from filingkit.readers.text import MAX_FILE_BYTES, decode

YAML = (".yaml", ".yml")
MARKDOWN = (".md", ".markdown")
FOLDERS = ("contracts", "rulebook", "filings", "templates")


def natural(name: str) -> list[tuple[int, str]]:
    """Sorts 2 before 10."""
    return [(int(digits or -1), rest.casefold()) for digits, rest in re.findall(r"([0-9]{0,18})([^0-9]*)", name)]


def suffix(name: str) -> str:
    return PurePosixPath(name).suffix.lower()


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

    def text(self, name: str) -> str:
        return decode(self.read(name), name)


class Folder(Files):
    def __init__(self, root: Path) -> None:
        self.root = root.resolve()

    def _list(self) -> list[str]:
        names = [path.name for path in self.root.iterdir() if not path.is_dir()]
        for top in FOLDERS:
            for parent, folders, files in os.walk(self.root / top):
                # A linked folder is listed as a file, so that it is refused rather than passed over.
                links = [f"{name}/" for name in folders if Path(parent, name).is_symlink()]
                folders[:] = [name for name in folders if not is_clutter(name)]
                prefix = Path(parent).relative_to(self.root).as_posix()
                names += (f"{prefix}/{name}" for name in files + links if not is_clutter(name))
        return names

    def read(self, name: str) -> bytes:
        place = Place(name)
        try:
            path = (self.root / name).resolve()
            if not path.is_relative_to(self.root):
                raise refusal("file", "lies outside the workspace, so it is not read", place)
            if not path.is_file():
                raise refusal("file", "is not a file in the workspace", place)
            if path.stat().st_size > MAX_FILE_BYTES:
                raise refusal("limit", f"is larger than {MAX_FILE_BYTES // 10**6} MB", place)
            return path.read_bytes()
        except (OSError, RuntimeError, ValueError) as error:
            raise refusal("file", f"cannot be read: {getattr(error, 'strerror', None) or error}", place) from None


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
        self.base, self.contents, self.only = base, contents, only

    def _list(self) -> list[str]:
        return [*{*(self.base.names if self.only is None else self.only), *self.contents}]

    def read(self, name: str) -> bytes:
        return self.contents[name] if name in self.contents else self.base.read(name)
