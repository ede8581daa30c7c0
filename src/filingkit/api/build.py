"""`filingkit build`."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import date
from functools import partial
from pathlib import Path

from filingkit.building.builder import Builder, Progress
from filingkit.building.garbage import fewer_collections
from filingkit.building.outputs import Outputs
from filingkit.building.shards import share_of
from filingkit.building.targets import SITE, documents, everything, named, site_downloads
from filingkit.building.unchanged import LastBuild
from filingkit.building.workers import RenderJob, WorkerPool
from filingkit.checks import run_checks
from filingkit.checks.confidential import WITHHELD
from filingkit.compose.composer import Composed, Composer
from filingkit.findings import Finding, Log, UsageError
from filingkit.incremental.cache import Cache
from filingkit.language.spelling import did_you_mean
from filingkit.site.pages import Site
from filingkit.site.search import search_index
from filingkit.workspace.files import FOLDERS, Folder
from filingkit.workspace.lookup import StrPath, cache_folder, root_of
from filingkit.workspace.workspace import Workspace
from filingkit.writers import FORMATS

_SLOW_TO_COMPOSE = 100_000
"""Bytes of YAML and Markdown. From about so many, a helper is ready before the first page is."""
_PDF_VARIANTS = {(False, False): "", (True, False): "pdf/a-3b", (False, True): "pdf/ua-1", (True, True): "pdf/a-3a"}


@dataclass(frozen=True)
class Built:
    files: tuple[Path, ...]
    """The documents, in order; and then the site's files."""
    warnings: tuple[Finding, ...]


@dataclass(frozen=True)
class _Request:
    """All that decides a build's bytes, beside the workspace and filingkit itself."""

    targets: list[str]
    as_of: date | None
    today: date
    formats: list[str]
    confidential: bool
    pdf_variant: str
    shard: tuple[int, int] | None

    @property
    def makes_site(self) -> bool:
        return SITE in self.targets or (not self.targets and "html" in self.formats)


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
    request = _Request(
        _several(targets), as_of, date.today(), _known_formats(_several(formats)), confidential, variant, shard
    )
    root = root_of(workspace)
    outputs, kept = Outputs(_output_folder(root, output)), cache_folder(root)
    store, files = Cache(kept if cache else None), Folder(root)
    with Cache(kept).locked(), outputs.staged(), fewer_collections(), WorkerPool(jobs) as crew:
        last = LastBuild(repr(request), files, outputs, store)
        standing = last.if_it_stands()
        if not standing and "pdf" in request.formats and last.size >= _SLOW_TO_COMPOSE:
            crew.warm_up()
        names, warnings = standing or _Build(request, files, outputs, store, crew).run(last, progress)
    return Built(tuple(outputs.folder / name for name in names), tuple(warnings))


class _Build:
    def __init__(self, request: _Request, files: Folder, outputs: Outputs, cache: Cache, crew: WorkerPool) -> None:
        self.request, self.outputs, self.cache, self.crew, self.log = request, outputs, cache, crew, Log()
        self.composer = Composer(Workspace(files))
        day, names = request.as_of or request.today, [each for each in request.targets if each != SITE]
        self.wanted = named(names, self.composer, day) if request.targets else everything(self.composer, day)
        self.composed = self._composed()
        self.sources = {source for each in self.composed for source in each.sources}

    def run(self, last: LastBuild, progress: Progress | None) -> tuple[list[str], list[Finding]]:
        request, orders = self.request, self._orders()
        mine = share_of(orders, *request.shard) if request.shard else orders
        # Helpers lay pages out while we check. Nothing of theirs is written unless the checks pass.
        sound = not any(finding.severity == "error" for each in self.composed for finding in each.findings)
        press = Builder(mine if sound else [], self.cache, self.crew)
        self._check()
        if any(order.private for order in mine):
            self.outputs.add("confidential/.gitignore", b"*\n")
        self._stage(press.files(self.log, progress))
        self.log.refuse_errors()
        self.outputs.commit(None if request.shard else partial(self._is_stale, {each.path for each in self.composed}))
        places = {order.name: number for number, order in enumerate(orders)}
        names = sorted(self.outputs.hashes, key=lambda name: (places.get(name, len(places)), name))
        if not request.confidential:
            last.keep(names, self.log.findings(), self.sources)
        if not request.targets and not request.shard:
            self.cache.prune()
        return names, self.log.findings()

    def _composed(self) -> list[Composed]:
        request, composer = self.request, self.composer
        made = [*documents(self.wanted, composer, request.as_of)]
        if SITE in request.targets:
            made += site_downloads(composer, request.as_of)
        if request.confidential:
            made += (each for entry in self.wanted.filings for each in composer.confidential(entry))
        return list({each.path: each for each in made}.values())

    def _orders(self) -> list[RenderJob]:
        formats = [each for each in self.request.formats if each != "html" or self.request.targets != [SITE]]
        orders = []
        for each in self.composed:
            document = replace(each.document, pdf_variant=self.request.pdf_variant)
            private = each.path.startswith("confidential/")
            orders += [RenderJob(f"{each.path}.{format}", document, format, each.place, private) for format in formats]
        return orders

    def _check(self) -> None:
        targeted = bool(self.request.targets)
        letters = not targeted or any(each.path.startswith("filings/") for each in self.composed)
        run_checks(self.composer, [entry for entry in self.wanted.filings if not entry.live], letters=letters)
        checked = self.composer.workspace.log.findings(self.sources if targeted else None)
        own = [finding for each in self.composed for finding in each.findings]
        # A check gives a confidential exhibit's mistake without its words, and composing it gives them.
        spelled_out = {(each.code, each.file, each.line) for each in own}
        self.log.extend(own)
        self.log.extend(f for f in checked if f.message != WITHHELD or (f.code, f.file, f.line) not in spelled_out)
        self.log.refuse_errors()

    def _stage(self, files: Iterable[tuple[str, bytes]]) -> None:
        request = self.request
        site = Site(self.composer, request.as_of, tuple(request.formats)) if request.makes_site else None
        for name, data in files:
            if request.targets != [SITE]:
                self.outputs.add(name, data)
            if site and site.is_download(name.rpartition(".")[0]) and not name.endswith(".html"):
                self.outputs.add(f"site/files/{name}", data)
        if site and (not request.shard or request.shard[0] == request.shard[1]):
            pages = {path: make() for path, make in site.pages.items()}
            for path, data in (pages | search_index(pages)).items():
                self.outputs.add(f"site/{path}", data)

    def _is_stale(self, built: set[str], name: str) -> bool:
        if name.startswith("site/"):
            return self.request.makes_site
        kept = name.startswith("confidential/") and not self.request.confidential
        return not self.request.targets and not kept and name.rpartition(".")[0] not in built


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
