"""`filingkit init`."""

from collections.abc import Iterator
from importlib import resources
from importlib.resources.abc import Traversable
from pathlib import Path

from filingkit.findings import UsageError
from filingkit.workspace.atomic import write_file
from filingkit.workspace.lookup import StrPath, is_workspace, root_of
from filingkit.workspace.schemas import schemas

# Packaging tools pass over names that start with a dot.
_DOTTED = "dot-"


def init(folder: StrPath) -> list[Path]:
    """Writes a starter workspace, and returns its files. It never overwrites one."""
    root = Path(folder)
    if is_workspace(root):
        raise UsageError(f"{folder} is a workspace already")
    files = dict(_starter(resources.files("filingkit") / "starter", root))
    files |= {root / "schemas" / name: data for name, data in schemas().items()}
    # The folder's own .gitignore and the like are kept as they are.
    files = {
        path: data for path, data in files.items() if not (path.exists() and path.relative_to(root).parts[0][0] == ".")
    }
    if taken := [str(path) for path in files if path.exists()]:
        raise UsageError(f"this would overwrite {', '.join(taken)}; choose an empty folder")
    for path, data in files.items():
        write_file(path, data)
    return sorted(files)


def write_schemas(workspace: StrPath | None = None) -> list[Path]:
    """Brings the JSON Schemas under schemas/ up to date."""
    files = {root_of(workspace) / "schemas" / name: data for name, data in schemas().items()}
    for path, data in files.items():
        write_file(path, data)
    return list(files)


def _starter(source: Traversable, target: Path) -> Iterator[tuple[Path, bytes]]:
    for each in source.iterdir():
        path = target / (f".{each.name.removeprefix(_DOTTED)}" if each.name.startswith(_DOTTED) else each.name)
        yield from _starter(each, path) if each.is_dir() else [(path, each.read_bytes())]
