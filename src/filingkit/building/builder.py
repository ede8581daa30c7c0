"""Makes a build's PDF and Word files, laying out only the parts that the cache lacks."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial

from filingkit.building.pieces import Plan, plan_of
from filingkit.building.workers import RenderJob, WorkerPool, make
from filingkit.compose.composed import Composed
from filingkit.document.tree import Document
from filingkit.findings import Log, Place
from filingkit.incremental.cache import Cache, digest

Progress = Callable[[int, int], None]
_SMALL_EDIT = 3
"""Files and parts. One helper can make so few, and bind them too, in the time that the checks take."""


@dataclass(frozen=True)
class OutputFile:
    """A document in one format."""

    composed: Composed
    format: str

    @property
    def name(self) -> str:
        return f"{self.composed.path}.{self.format}"

    @property
    def is_confidential(self) -> bool:
        return self.composed.path.startswith("confidential/")


@dataclass(frozen=True)
class _Binding:
    """A PDF that is joined from parts."""

    settings: Document
    place: Place
    keys: list[str]


class Builder:
    """The pool's helpers start as soon as it is made. The bytes do not depend on the cache, or on who makes them."""

    def __init__(self, files: Sequence[OutputFile], pdf_variant: str, cache: Cache, pool: WorkerPool) -> None:
        self._cache = cache
        self._pool = pool
        self._plans: list[tuple[OutputFile, Plan, list[str]]] = []
        self._ready: dict[str, bytes] = {}
        self._jobs: dict[str, RenderJob] = {}
        bindings = []
        for file in files:
            plan = plan_of(file.composed, file.format, pdf_variant)
            keys = self._gather(file, plan)
            self._plans.append((file, plan, keys))
            if plan.settings and self._jobs.keys() & keys:
                bindings.append(_Binding(replace(plan.settings(), blocks=()), file.composed.place, keys))

        self._ahead = None
        if bindings and len(self._jobs) <= _SMALL_EDIT and not any(job.private for job in self._jobs.values()):
            self._ahead = pool.aside(partial(_fill_cache, cache, self._jobs, bindings))
        if not self._ahead:
            pool.begin(self._jobs)

    def _gather(self, file: OutputFile, plan: Plan) -> list[str]:
        """Takes each of a file's parts from the cache, or else makes a job of it. Returns their keys."""
        layout_engine = self._pool.pango_version() if file.format == "pdf" else ""
        keys = []
        for piece in plan.pieces:
            for index, fingerprint in enumerate(piece.fingerprints):
                key = digest(layout_engine, fingerprint)
                keys.append(key)
                if key not in self._ready and key not in self._jobs and not self._take_from_cache(key):
                    part = piece.parts()[index]
                    self._jobs[key] = RenderJob(file.name, part, file.format, file.composed.place, file.is_confidential)
        return keys

    def _take_from_cache(self, key: str) -> bool:
        data = self._cache.get(key)
        if data is not None:
            self._ready[key] = data
        return data is not None

    def files(self, log: Log, progress: Progress | None = None) -> Iterator[tuple[OutputFile, bytes]]:
        """Yields each file with its bytes. What a format cannot show goes to `log`."""
        if self._ahead:
            self._ahead.result()
            self._jobs = {key: job for key, job in self._jobs.items() if not self._take_from_cache(key)}
            self._pool.begin(self._jobs)
        for number, (key, (data, findings)) in enumerate(self._pool.results(), 1):
            self._ready[key] = data
            log.extend(findings)
            if not findings and not self._jobs[key].private:
                self._cache.put(key, data)
            if progress:
                progress(number, len(self._jobs))
        for file, plan, keys in self._plans:
            if plan.settings:
                title, place = file.composed.title, file.composed.place
                yield file, _bound(title, plan.settings, place, keys, self._ready, self._cache)
            else:
                yield file, self._ready[keys[0]]


def _bound(
    title: str,
    settings: Callable[[], Document],
    place: Place,
    keys: list[str],
    parts: Mapping[str, bytes],
    cache: Cache,
) -> bytes:
    def bind() -> bytes:
        from filingkit.writers.binding import bound

        return bound([parts[key] for key in keys], settings(), place, cache.made)

    return cache.made(digest(title, *keys), bind)


def _fill_cache(cache: Cache, jobs: dict[str, RenderJob], bindings: list[_Binding]) -> None:
    """Puts in the cache what a build is about to look for. What has a finding is left for the build to report."""
    for key, job in jobs.items():
        data, findings = make(job)
        if not findings:
            cache.put(key, data)
    for binding in bindings:
        parts = {key: part for key in binding.keys if (part := cache.get(key))}
        if parts.keys() == set(binding.keys):
            settings = binding.settings
            _bound(settings.title, partial(replace, settings), binding.place, binding.keys, parts, cache)
