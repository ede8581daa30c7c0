"""The output folder. Files are staged and then moved in together, and only files that we wrote are ever removed."""

import contextlib
import hashlib
import json
import shutil
from collections.abc import Callable, Iterator
from pathlib import Path, PurePosixPath

from filingkit.findings import UsageError
from filingkit.workspace.atomic import write_failure, write_file

RECORD = ".filingkit-files.json"
_STAGING = ".filingkit-staging"


def hash_of(path: Path) -> str | None:
    try:
        return hashlib.sha256(path.read_bytes()).hexdigest() if path.is_file() and not path.is_symlink() else None
    except OSError:
        return None


class Outputs:
    def __init__(self, folder: Path) -> None:
        self.folder, self.staging = folder, folder / _STAGING
        self.hashes: dict[str, str] = {}
        self._staged: list[str] = []

    @contextlib.contextmanager
    def staged(self) -> Iterator[None]:
        """Clears away what a killed build left, and in the end what this one does."""
        existed = self.folder.exists()
        shutil.rmtree(self.staging, ignore_errors=True)
        try:
            yield
        finally:
            shutil.rmtree(self.staging, ignore_errors=True)
            with contextlib.suppress(OSError):
                self.folder.rmdir() if not existed else None

    def add(self, name: str, data: bytes) -> None:
        self.hashes[name] = hashlib.sha256(data).hexdigest()
        if hash_of(self._inside(name)) != self.hashes[name]:
            try:
                self._inside(_STAGING).mkdir(parents=True, exist_ok=True)
                (self.staging / str(len(self._staged))).write_bytes(data)
            except OSError as error:
                raise write_failure(self.folder / name, error) from None
            self._staged.append(name)

    def commit(self, is_stale: Callable[[str], bool] | None) -> None:
        """`is_stale` says which of an earlier build's files should go. Without it, no record is kept."""
        recorded = self._recorded()
        try:
            # First make sure that every file can be replaced, so that one held open in Word stops us before any is.
            for path in map(self._inside, self._staged):
                path.parent.mkdir(parents=True, exist_ok=True)
                if path.exists() and not path.is_symlink():
                    path.open("r+b").close()
            for number, path in enumerate(map(self._inside, self._staged)):
                (self.staging / str(number)).replace(path)
        except OSError as error:
            raise write_failure(path, error) from None
        if is_stale:
            gone = {
                name
                for name in recorded.keys() - self.hashes.keys()
                if is_stale(name) and self._remove(name, recorded[name])
            }
            kept = {name: each for name, each in (recorded | self.hashes).items() if name not in gone}
            if kept != recorded:
                write_file(self.folder / RECORD, json.dumps(kept, indent=0, sort_keys=True).encode())

    def _recorded(self) -> dict[str, str]:
        try:
            return {str(name): str(each) for name, each in json.loads((self.folder / RECORD).read_bytes()).items()}
        except (OSError, ValueError, AttributeError, RecursionError):
            return {}

    def _remove(self, name: str, written: str) -> bool:
        """A file that someone has changed since is theirs now."""
        try:
            path = self._inside(name)
            if hash_of(path) == written:
                path.unlink()
        except (OSError, UsageError, ValueError):
            return False
        with contextlib.suppress(OSError):
            for folder in PurePosixPath(name).parents[:-1]:
                (self.folder / folder).rmdir()
        return True

    def _inside(self, name: str) -> Path:
        path = self.folder / name
        if not (path if name == _STAGING else path.parent).resolve().is_relative_to(self.folder.resolve()):
            raise UsageError(f"{path} leads out of the output folder, so it is not written")
        return path
