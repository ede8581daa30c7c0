"""The output folder. Files are staged and then moved in together, and only files that we wrote are ever removed."""

import contextlib
import json
import shutil
from collections.abc import Callable, Iterator
from pathlib import Path, PurePosixPath

from filingkit.findings import UsageError
from filingkit.incremental.cache import sha256
from filingkit.incremental.work import Work
from filingkit.workspace.atomic import write_failure, write_file

_LIST = ".filingkit-files"
"""Starts the name of a list of what a build wrote. Each shard has its own, so that their folders can be merged."""
_STAGING = ".filingkit-staging"


def hash_of(path: Path) -> str | None:
    try:
        if path.is_file() and not path.is_symlink():
            return sha256(path.read_bytes())
    except OSError:
        pass
    return None


class Outputs:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.hashes: dict[str, str] = {}
        """Of each file of this build, by its name."""
        self._staging = folder / _STAGING
        self._staged: dict[str, Path] = {}
        self._folders_inside: set[Path] = set()

    @contextlib.contextmanager
    def staged(self) -> Iterator[None]:
        """Clears away what a killed build left, and in the end what this one does."""
        existed = self.folder.exists()
        shutil.rmtree(self._staging, ignore_errors=True)
        try:
            yield
        finally:
            shutil.rmtree(self._staging, ignore_errors=True)
            if not existed:
                with contextlib.suppress(OSError):
                    self.folder.rmdir()

    def add(self, name: str, data: bytes) -> None:
        if self.keep(name, sha256(data)):
            return
        path = self._inside(f"{_STAGING}/{len(self._staged)}")
        try:
            self._staging.mkdir(parents=True, exist_ok=True)
            path.write_bytes(data)
        except OSError as error:
            raise write_failure(self.folder / name, error) from None
        self._staged[name] = path

    def keep(self, name: str, file_hash: str) -> bool:
        """Counts a file as this build's, and returns whether the folder has it already."""
        self.hashes[name] = file_hash
        return hash_of(self._inside(name)) == file_hash

    def add_remembered(self, work: Work, key: str, make: Callable[[], dict[str, bytes]]) -> None:
        """Adds the files that `make` gives, by name. It is not run if the folder has those that it gave last time."""
        made: dict[str, bytes] = {}

        def hash_them() -> dict[str, str]:
            made.update(make())
            return {name: sha256(data) for name, data in made.items()}

        hashes = work.remember(key, hash_them, dict[str, str])
        if made or not all(self.keep(name, file_hash) for name, file_hash in hashes.items()):
            for name, data in (made or make()).items():
                self.add(name, data)

    def read(self, name: str) -> bytes:
        """Returns a file of this build."""
        return self._staged.get(name, self.folder / name).read_bytes()

    def commit(self, is_stale: Callable[[str], bool], shard: tuple[int, int] | None = None) -> None:
        """Moves the staged files in, and removes those of earlier builds that are stale and that this one lacks."""
        self._move_in()
        lists = {path: _read_list(path) for path in sorted(self.folder.glob(f"{_LIST}*.json"))}
        listed = {name: file_hash for hashes in lists.values() for name, file_hash in hashes.items()}
        gone = set()
        for name in listed.keys() - self.hashes.keys():
            written = {hashes[name] for hashes in lists.values() if name in hashes}
            if is_stale(name) and self._remove(name, written):
                gone.add(name)

        own = self.folder / (f"{_LIST}-{shard[0]}-of-{shard[1]}.json" if shard else f"{_LIST}.json")
        earlier = lists.get(own, {}) if shard else listed
        kept = {name: file_hash for name, file_hash in (earlier | self.hashes).items() if name not in gone}
        if kept != lists.get(own, {}):
            write_file(own, json.dumps(kept, indent=0, sort_keys=True).encode())
        if not shard:
            for path in lists.keys() - {own}:
                with contextlib.suppress(OSError):
                    path.unlink()

    def _move_in(self) -> None:
        paths = {self._inside(name): staged for name, staged in self._staged.items()}
        try:
            # First make sure that every file can be replaced, so that one held open in Word stops us before any is.
            for path in paths:
                path.parent.mkdir(parents=True, exist_ok=True)
                if path.exists() and not path.is_symlink():
                    path.open("r+b").close()
            for path, staged in paths.items():
                staged.replace(path)
        except OSError as error:
            raise write_failure(path, error) from None

    def _remove(self, name: str, written: set[str]) -> bool:
        """A file that someone has changed since is theirs now."""
        try:
            path = self._inside(name)
            if hash_of(path) in written:
                path.unlink()
        except (OSError, UsageError, ValueError):
            return False
        with contextlib.suppress(OSError):
            for folder in PurePosixPath(name).parents[:-1]:
                (self.folder / folder).rmdir()
        return True

    def _inside(self, name: str) -> Path:
        path = self.folder / name
        if path.parent not in self._folders_inside:
            if not path.parent.resolve().is_relative_to(self.folder.resolve()):
                shown = self._staging if path.parent == self._staging else path
                raise UsageError(f"{shown} leads out of the output folder, so it is not written")
            self._folders_inside.add(path.parent)
        return path


def _read_list(path: Path) -> dict[str, str]:
    try:
        return {str(name): str(file_hash) for name, file_hash in json.loads(path.read_bytes()).items()}
    except (OSError, ValueError, AttributeError, RecursionError):
        return {}
