"""One run of `build`: composes what is asked for, checks it, and writes its files and the site."""

from dataclasses import dataclass
from datetime import date
from functools import partial

from filingkit.building.builder import Builder, OutputFile, Progress
from filingkit.building.outputs import Outputs
from filingkit.building.shards import share_of
from filingkit.building.targets import SITE, documents, everything, named, site_downloads
from filingkit.building.workers import WorkerPool
from filingkit.checks import run_checks
from filingkit.checks.filings.confidential import WITHHELD
from filingkit.compose.composed import Composed
from filingkit.compose.composer import Composer
from filingkit.findings import Log
from filingkit.incremental.cache import Cache, digest
from filingkit.site.pages import Site
from filingkit.site.search import search_index
from filingkit.writers import write

_DOWNLOADS = "site/files/"


@dataclass(frozen=True)
class Request:
    targets: list[str]
    as_of: date | None
    formats: list[str]
    confidential: bool
    pdf_variant: str
    shard: tuple[int, int] | None

    @property
    def has_site(self) -> bool:
        return SITE in self.targets or (not self.targets and "html" in self.formats)

    @property
    def is_only_site(self) -> bool:
        return self.targets == [SITE]

    @property
    def makes_pages(self) -> bool:
        """Of a sharded build, the last shard makes the site's pages."""
        return self.has_site and (not self.shard or self.shard[0] == self.shard[1])


class Build:
    def __init__(self, request: Request, composer: Composer, outputs: Outputs) -> None:
        self.log = Log()
        self._request = request
        self._composer = composer
        self._work = composer.workspace.work
        self._outputs = outputs
        day = request.as_of or date.today()
        if request.targets:
            self._wanted = named([name for name in request.targets if name != SITE], composer, day)
        else:
            self._wanted = everything(composer, day)
        self._documents = self._compose()
        self._site = Site(composer, request.as_of, tuple(request.formats)) if request.has_site else None

    def run(self, cache: Cache, pool: WorkerPool, progress: Progress | None) -> list[str]:
        """Writes the files, and returns their names: the documents in order, and then the site's. Raises InputError."""
        request = self._request
        formats = [format for format in request.formats if format != "html" or not request.is_only_site]
        every_file = [OutputFile(composed, format) for composed in self._documents.values() for format in formats]
        files = share_of(every_file, *request.shard) if request.shard else every_file
        for composed in self._documents.values():
            self.log.extend(composed.findings)

        # Helpers lay pages out while we check. Nothing of theirs is written unless the checks pass.
        is_sound = not any(finding.severity == "error" for finding in self.log.findings())
        paged = [file for file in files if is_sound and file.format != "html" and not _is_kept(file)]
        builder = Builder(paged, request.pdf_variant, cache, pool)
        self._check()

        if any(file.is_confidential for file in files):
            self._outputs.add("confidential/.gitignore", b"*\n")
        for file in files:
            self._add_unless_laid_out(file)
        for file, data in builder.files(self.log, progress):
            self._add(file, data)
        if self._site and request.makes_pages:
            self._add_pages(self._site)
        self.log.refuse_errors()
        self._outputs.commit(self._is_stale, request.shard)

        positions = {file.name: position for position, file in enumerate(every_file)}
        return sorted(self._outputs.hashes, key=lambda name: (positions.get(name, len(positions)), name))

    def _compose(self) -> dict[str, Composed]:
        request, composer = self._request, self._composer
        made = list(documents(self._wanted, composer, request.as_of))
        if SITE in request.targets:
            made += site_downloads(composer, request.as_of)
        if request.confidential:
            made += [exhibit for entry in self._wanted.filings for exhibit in composer.filing(entry).confidential()]
        return {composed.path: composed for composed in made}

    def _check(self) -> None:
        """A build of everything is stopped by any error, and one of some targets only by those that they rest on."""
        is_targeted = bool(self._request.targets)
        letters = not is_targeted or any(path.startswith("filings/") for path in self._documents)
        withdrawn = [entry for entry in self._wanted.filings if not entry.live]
        checked = run_checks(self._composer, withdrawn, letters=letters)
        sources = None
        if is_targeted and checked.findings():
            sources = set[str]().union(*(composed.sources for composed in self._documents.values()))
        # A check gives a confidential exhibit's mistake without its words, and composing it gives them.
        spelled_out = {(finding.code, finding.file, finding.line) for finding in self.log.findings()}
        for finding in checked.findings(sources):
            if finding.message != WITHHELD or (finding.code, finding.file, finding.line) not in spelled_out:
                self.log.add(finding)
        self.log.refuse_errors()

    def _add_unless_laid_out(self, file: OutputFile) -> None:
        composed = file.composed
        if composed.kept and _is_kept(file):
            self._add(file, composed.kept.read(file.format))
        elif file.format == "html":

            def make() -> dict[str, bytes]:
                return {file.name: write(composed.document, "html", self.log, composed.place)}

            self._outputs.add_remembered(self._work, f"{file.name} of {composed.unit}", make)

    def _add(self, file: OutputFile, data: bytes) -> None:
        if not self._request.is_only_site:
            self._outputs.add(file.name, data)
        if self._site and file.format != "html" and self._site.is_download(file.composed.path):
            self._outputs.add(_DOWNLOADS + file.name, data)

    def _add_pages(self, site: Site) -> None:
        outputs = self._outputs
        shared = site.fingerprint()
        for path in site.pages:
            outputs.add_remembered(self._work, f"site/{path} {shared}", partial(_page, site, path))

        paths = [path for path in site.pages if path.endswith(".html")]

        def index() -> dict[str, bytes]:
            files = search_index({path: outputs.read(f"site/{path}") for path in paths})
            return {f"site/{path}": data for path, data in files.items()}

        pages = digest(*(f"{path} {outputs.hashes[f'site/{path}']}" for path in paths))
        outputs.add_remembered(self._work, f"search index {pages}", index)

    def _is_stale(self, name: str) -> bool:
        """Whether a file that an earlier build wrote, and this one did not, should go."""
        request = self._request
        path = name.removeprefix(_DOWNLOADS).rpartition(".")[0]
        if name.startswith(_DOWNLOADS) and request.shard:
            # Another shard may have written it.
            return self._site is not None and not self._site.is_download(path)
        if name.startswith("site/"):
            return request.makes_pages
        if request.targets:
            return False
        if name.startswith("confidential/") and (not request.confidential or request.shard):
            # It was not asked for, and stays as long as its filing does.
            steps = name.split("/")
            return len(steps) > 2 and f"filings/{steps[1]}/submission" not in self._documents
        return path not in self._documents


def _is_kept(file: OutputFile) -> bool:
    return file.composed.kept is not None and file.format in file.composed.kept.formats


def _page(site: Site, path: str) -> dict[str, bytes]:
    return {f"site/{path}": site.pages[path]()}
