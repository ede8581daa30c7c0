"""What earlier builds made, kept under a hash of all that it was made from.

An entry is bytes and their own hash. One that is damaged is a miss, and none is ever run or unpickled.
"""

import contextlib
import hashlib
import os
import secrets
import sys
from collections.abc import Callable, Iterator
from functools import cache
from importlib import metadata, resources
from pathlib import Path

FOLDER = ".filingkit-cache"
_LIBRARIES = (
    "weasyprint", "pydyf", "fonttools", "pikepdf", "python-docx", "lxml", "pillow", "pypdfium2", "jinja2",
    "markdown-it-py", "mdit-py-plugins", "pydantic", "pyyaml", "rapidfuzz", "holidays", "tzdata", "pagefind-bin",
    "font-source-serif-pro", "font-source-sans-pro", "iso10383",
)  # fmt: skip


def digest(*parts: str | bytes) -> str:
    hasher = hashlib.sha256()
    for part in parts:
        data = part.encode(errors="surrogatepass") if isinstance(part, str) else part
        hasher.update(b"%d:" % len(data) + data)
    return hasher.hexdigest()


@cache
def _tools() -> str:
    """Our own code and templates, and the version of each library and font that shapes an output."""
    roots = (Path(str(resources.files(package))) for package in ("filingkit", "filingkit.templates"))
    files = (path for root in roots for path in sorted(root.rglob("*.*")) if path.is_file() and path.suffix != ".pyc")
    versions = (metadata.version(name) for name in _LIBRARIES)
    return digest(sys.platform, sys.version, *versions, *(path.read_bytes() for path in files))


class Cache:
    """With no folder, it keeps nothing. A folder that cannot be written to only makes builds slower."""

    def __init__(self, folder: Path | None) -> None:
        self.folder = None if folder is None or folder.is_symlink() else folder
        self._used: set[str] = set()

    def get(self, key: str) -> bytes | None:
        path = self._path(key)
        try:
            data = path.read_bytes() if path and path.is_file() and not path.is_symlink() else b""
        except OSError:
            return None
        return data[64:] if path and data[:64] == digest(path.name, data[64:]).encode() else None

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
        if (data := self.get(key)) is None:
            self.put(key, data := make())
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

    def prune(self) -> None:
        """Drops the oldest of what this build did not use, so that the cache stays within about twice a build."""
        with contextlib.suppress(OSError):
            entries = [each for each in os.scandir(self.folder) if _is_ours(each.name)] if self.folder else []
            unused = sorted(
                (each for each in entries if each.name not in self._used), key=lambda each: -each.stat().st_mtime
            )
            for entry in unused[max(len(self._used), 200) :]:
                Path(entry).unlink()

    def _path(self, key: str) -> Path | None:
        if self.folder is None:
            return None
        self._used.add(name := digest(_tools(), key))
        return self.folder / name


def _is_ours(name: str) -> bool:
    return len(name.removesuffix(".part")) in (16, 64) and not name.removesuffix(".part").strip("0123456789abcdef")
