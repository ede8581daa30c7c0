"""Bytes that earlier commands made, kept under a hash of all that it was made from.

An entry is bytes and their own hash. One that is damaged is a miss, and none is ever run or unpickled.
"""

import contextlib
import hashlib
import os
import re
import secrets
import sys
from collections.abc import Callable, Iterable, Iterator
from functools import cache
from importlib import metadata, resources
from pathlib import Path

FOLDER = ".filingkit-cache"
_FEWEST_KEPT = 200
_HASH_LENGTH = 64
_LIBRARIES = (
    "weasyprint", "pydyf", "fonttools", "pikepdf", "python-docx", "lxml", "pillow", "pypdfium2", "jinja2",
    "markdown-it-py", "mdit-py-plugins", "pydantic", "pyyaml", "rapidfuzz", "holidays", "tzdata", "pagefind-bin",
    "font-source-serif-pro", "font-source-sans-pro", "iso10383", "tinycss2",
)  # fmt: skip


def digest(*parts: str | bytes) -> str:
    hasher = hashlib.sha256()
    for part in parts:
        data = part.encode(errors="surrogatepass") if isinstance(part, str) else part
        hasher.update(b"%d:" % len(data) + data)
    return hasher.hexdigest()


def short_digest(*parts: str | bytes) -> str:
    """Returns a digest for the key of a unit of work: short, but too long for two inputs to share by chance."""
    return digest(*parts)[:24]


def sha256(data: bytes) -> str:
    """Returns a file's hash as `sha256sum` would give it."""
    return hashlib.sha256(data).hexdigest()


@cache
def _tools() -> str:
    """Our own code and templates, and the version of each library and font that shapes an output."""
    contents = []
    for package in ("filingkit", "filingkit.templates"):
        for folder, subfolders, names in os.walk(str(resources.files(package))):
            subfolders[:] = sorted(set(subfolders) - {"__pycache__"})
            contents += [Path(folder, name).read_bytes() for name in sorted(names)]
    return digest(sys.platform, sys.version, *map(_version_of, _LIBRARIES), *contents)


def _version_of(library: str) -> str:
    """The opening of its metadata, which has the version. Every command asks, and parsing the whole is slow."""
    opening = metadata.distribution(library).read_text("METADATA") or ""
    return opening[:200] if "\nVersion:" in opening[:200] else metadata.version(library)


class Cache:
    """With no folder, it keeps nothing. A folder that cannot be written to only makes builds slower."""

    def __init__(self, folder: Path | None) -> None:
        self.folder = None if folder is None or folder.is_symlink() else folder
        self._used: set[str] = set()

    def get(self, key: str) -> bytes | None:
        path = self._path(key)
        try:
            if path is None or path.is_symlink() or not path.is_file():
                return None
            entry = path.read_bytes()
        except OSError:
            return None
        stated_hash, data = entry[:_HASH_LENGTH], entry[_HASH_LENGTH:]
        return data if stated_hash == digest(path.name, data).encode() else None

    def put(self, key: str, data: bytes) -> None:
        if not (path := self._path(key)):
            return
        partial = path.with_name(f"{secrets.token_hex(8)}.part")
        try:
            self._prepare()
            partial.write_bytes(digest(path.name, data).encode() + data)
            partial.replace(path)
        except OSError:
            with contextlib.suppress(OSError):
                partial.unlink()

    def made(self, key: str, make: Callable[[], bytes]) -> bytes:
        """Returns an entry, which is made and kept if it is missing."""
        data = self.get(key)
        if data is None:
            data = make()
            self.put(key, data)
        return data

    @contextlib.contextmanager
    def locked(self) -> Iterator[None]:
        """A second build of the workspace waits for the first."""
        from filelock import FileLock

        with contextlib.ExitStack() as stack:
            if self.folder:
                with contextlib.suppress(OSError, NotImplementedError):
                    self._prepare()
                    stack.enter_context(FileLock(self.folder / "lock"))
            yield

    def _prepare(self) -> None:
        if self.folder and not self.folder.is_dir():
            self.folder.mkdir(parents=True, exist_ok=True)
            (self.folder / ".gitignore").write_bytes(b"*\n")

    def prune(self, keep: Iterable[str]) -> None:
        """Drops the oldest of what this build neither used nor would `keep`, to stay within about twice a build."""
        if self.folder is None:
            return
        for key in keep:
            self._path(key)
        with contextlib.suppress(OSError):
            unused = [
                entry for entry in os.scandir(self.folder) if _is_ours(entry.name) and entry.name not in self._used
            ]
            unused.sort(key=lambda entry: entry.stat().st_mtime, reverse=True)
            for entry in unused[max(len(self._used), _FEWEST_KEPT) :]:
                Path(entry).unlink()

    def _path(self, key: str) -> Path | None:
        if self.folder is None:
            return None
        name = digest(_tools(), key)
        self._used.add(name)
        return self.folder / name


def _is_ours(name: str) -> bool:
    """An entry, or a part of one that a killed build left."""
    return bool(re.fullmatch(r"[0-9a-f]{64}|[0-9a-f]{16}\.part", name))
