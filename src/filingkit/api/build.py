"""`filingkit build`."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from pathlib import Path

from filingkit.building.builder import Progress
from filingkit.building.garbage import WHILE_CHECKING, fewer_collections
from filingkit.building.outputs import Outputs
from filingkit.building.run import Build, Request
from filingkit.building.workers import WorkerPool
from filingkit.compose.composer import Composer
from filingkit.findings import Finding, UsageError
from filingkit.incremental.cache import Cache
from filingkit.incremental.work import Work
from filingkit.language.spelling import did_you_mean
from filingkit.workspace.files import FOLDERS, Folder
from filingkit.workspace.lookup import StrPath, cache_folder, root_of
from filingkit.workspace.workspace import Workspace
from filingkit.writers import FORMATS

_SLOW_TO_READ = 40
"""Files. From about so many, a helper is ready before the first page is."""
_PDF_VARIANTS = {(False, False): "", (True, False): "pdf/a-3b", (False, True): "pdf/ua-1", (True, True): "pdf/a-3a"}


@dataclass(frozen=True)
class Built:
    files: tuple[Path, ...]
    """The documents, in order; and then the site's files."""
    warnings: tuple[Finding, ...]


def build(
    workspace: StrPath | None = None,
    targets: Iterable[str] = (),
    *,
    as_of: date | None = None,
    formats: Iterable[str] = ("html", "pdf"),
    output: StrPath | None = None,
    confidential: bool = False,
    pdfa: bool = False,
    tagged: bool = False,
    shard: tuple[int, int] | None = None,
    cache: bool = True,
    jobs: int = 1,
    progress: Progress | None = None,
) -> Built:
    """Writes the documents of `targets` (filings, symbols, chapters, exchanges or "site"), or everything.

    Raises InputError, and writes nothing, if any of them rests on an error. `shard` is (I, N), counting from 1.
    `progress` is told how many files are ready, and of how many. With `jobs` above 1, call it under
    `if __name__ == "__main__"`.
    """
    if shard and not 1 <= shard[0] <= shard[1]:
        raise UsageError("a shard is I/N, with I from 1 to N")
    variant = _PDF_VARIANTS[bool(pdfa), bool(tagged)]
    request = Request(_several(targets), as_of, _known_formats(_several(formats)), confidential, variant, shard)
    root = root_of(workspace)
    files = Folder(root)
    outputs = Outputs(_output_folder(root, output))
    store = Cache(cache_folder(root) if cache else None)
    lock = Cache(cache_folder(root)).locked()
    with lock, outputs.staged(), fewer_collections(every=WHILE_CHECKING), WorkerPool(jobs) as pool:
        if "pdf" in request.formats and len(files.names) >= _SLOW_TO_READ:
            pool.warm_up()
        with Work(store) as work:
            run = Build(request, Composer(Workspace(files, work)), outputs)
            names = run.run(store, pool, progress)
        if not request.targets and not shard:
            store.prune(keep=work.entries_in_cache())
    return Built(tuple(outputs.folder / name for name in names), tuple(run.log.findings()))


def _several(names: Iterable[str]) -> list[str]:
    return [names] if isinstance(names, str) else list(names)


def _known_formats(names: list[str]) -> list[str]:
    formats = list(dict.fromkeys(name.strip().lower() for name in names))
    for name in formats or [""]:
        if name not in FORMATS:
            raise UsageError(f'"{name}" is not a format{did_you_mean(name, FORMATS) or "; use " + ", ".join(FORMATS)}')
    return formats


def _output_folder(root: Path, output: StrPath | None) -> Path:
    folder = (root / "output" if output is None else Path(output)).resolve()
    if output is None and not folder.is_relative_to(root):
        raise UsageError("output/ is a link out of the workspace; to build there, name the folder with -o")
    if folder == root or any(folder.is_relative_to(root / name) for name in FOLDERS):
        raise UsageError(f"{folder} holds the workspace's own files; build into another folder")
    return folder
