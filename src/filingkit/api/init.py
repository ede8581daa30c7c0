"""`filingkit init` and `filingkit schemas`: write a starter workspace, and the schemas that editors use."""

from collections.abc import Iterator
from importlib import resources
from importlib.resources.abc import Traversable
from pathlib import Path

from filingkit.findings import Log, UsageError
from filingkit.workspace.atomic import write_file
from filingkit.workspace.files import Folder
from filingkit.workspace.lookup import StrPath, is_workspace, root_of
from filingkit.workspace.schemas import schemas
from filingkit.workspace.settings import read_house

# Packaging tools pass over names that start with a dot, so the starter's .gitignore is kept as dot-gitignore.
_DOTTED = "dot-"


def init(folder: StrPath) -> list[Path]:
    """Writes a starter workspace, and returns its files. It never overwrites one."""
    root = Path(folder)
    if is_workspace(root):
        raise UsageError(f"{folder} is a workspace already")
    files = {}
    for name, data in _files_under(resources.files("filingkit") / "starter"):
        # The folder's own .gitignore and the like are kept as they are.
        if not (name.startswith(".") and (root / name).exists()):
            files[root / name] = data
    files |= _under_schemas(root, schemas())

    if taken := [str(path) for path in files if path.exists()]:
        raise UsageError(f"this would overwrite {', '.join(taken)}; choose an empty folder")
    for path, data in files.items():
        write_file(path, data)
    return sorted(files)


def write_schemas(workspace: StrPath | None = None) -> list[Path]:
    """Brings the JSON Schemas under schemas/ up to date, with each exchange's own terms."""
    root = root_of(workspace)
    # Mistakes in the settings are for `check` to report: a schema is most needed while there are some.
    house = read_house(Folder(root), Log())
    files = _under_schemas(root, schemas(house.registries.values()))
    for path, data in files.items():
        write_file(path, data)
    return list(files)


def _under_schemas(root: Path, by_name: dict[str, bytes]) -> dict[Path, bytes]:
    return {root / "schemas" / name: data for name, data in by_name.items()}


def _files_under(folder: Traversable, prefix: str = "") -> Iterator[tuple[str, bytes]]:
    """Yields each of the starter's files, with the path that it is to have in a workspace."""
    for child in folder.iterdir():
        name = child.name
        if name.startswith(_DOTTED):
            name = "." + name.removeprefix(_DOTTED)
        if child.is_dir():
            yield from _files_under(child, f"{prefix}{name}/")
        else:
            yield prefix + name, child.read_bytes()
