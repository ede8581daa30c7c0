"""Takes a path and bytes, and writes the file whole or not at all.

The bytes go to a hidden file beside it, which is then renamed. A crash or a full disk leaves the old file as it was.
"""

import contextlib
import os
import secrets
import shutil
from collections.abc import Mapping
from pathlib import Path

from filingkit.findings import UsageError


def write_file(path: Path, data: bytes) -> None:
    """Writes or replaces a file, keeping its permissions, and makes any folders on the way."""
    partial = _partial_name(path)
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with partial.open("xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        if path.is_file() and not path.is_symlink():
            shutil.copymode(path, partial)
        partial.replace(path)
    except OSError as error:
        raise write_failure(path, error) from None
    finally:
        with contextlib.suppress(OSError):
            partial.unlink()


def write_folder(folder: Path, files: Mapping[str, bytes]) -> None:
    """Writes a new folder, with all its files or none."""
    partial = _partial_name(folder)
    try:
        for name, data in files.items():
            write_file(partial / name, data)
        partial.rename(folder)
    except OSError as error:
        raise write_failure(folder, error) from None
    finally:
        shutil.rmtree(partial, ignore_errors=True)


def write_failure(path: Path, error: OSError) -> UsageError:
    """Words a failure to write for the user. On Windows, a file that is open in Word cannot be replaced."""
    hint = "; if it is open in another program, close it" if isinstance(error, PermissionError) else ""
    return UsageError(f"cannot write {path}: {error.strerror or error}{hint}")


def _partial_name(path: Path) -> Path:
    return path.with_name(f".{path.name}.{secrets.token_hex(4)}.part")
