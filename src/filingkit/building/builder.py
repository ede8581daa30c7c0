"""Makes a build's PDF and Word files, laying out only the parts that the cache lacks."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial

from filingkit.building.pieces import Plan, plan_of
from filingkit.building.workers import Made, RenderJob, WorkerPool, make
from filingkit.compose.composed import Composed
from filingkit.document.tree import Document
from filingkit.findings import Log, Place
from filingkit.incremental.cache import Cache, digest

Progress = Callable[[int, int], None]
_SMALL_EDIT = 3
"""Files and parts. One helper can make so few in the time that the checks take."""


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


class Builder:
    """The pool's helpers start as soon as it is made. The bytes do not depend on the cache, or on who makes them."""

    def __init__(self, files: Sequence[OutputFile], pdf_variant: str, cache: Cache, pool: WorkerPool) -> None:
        self._cache = cache
        self._pool = pool
        self._plans: list[tuple[OutputFile, Plan, list[str]]] = []
        self._ready: dict[str, bytes] = {}
        self._jobs: dict[str, RenderJob] = {}
        for file in files:
            plan = plan_of(file.composed, file.format, pdf_variant)
            self._plans.append((file, plan, self._gather(file, plan)))

        # The helper has loaded the PDF libraries by now, which would take this process longer than the work itself.
        self._aside = pool.aside(partial(_make_all, self._jobs)) if 0 < len(self._jobs) <= _SMALL_EDIT else None
        if not self._aside:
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
        if self._aside and any(plan.settings for _, plan, _ in self._plans):
            import filingkit.writers.binding  # noqa: F401 (loaded while the helper works)
        results = self._aside.result().items() if self._aside else self._pool.results()
        for number, (key, (data, findings)) in enumerate(results, 1):
            self._ready[key] = data
            log.extend(findings)
            if not findings and not self._jobs[key].private:
                self._cache.put(key, data)
            if progress:
                progress(number, len(self._jobs))
        for file, plan, keys in self._plans:
            if plan.settings:
                bind = partial(self._bind, plan.settings, file.composed.place, keys)
                yield file, self._cache.made(digest(file.composed.title, *keys), bind)
            else:
                yield file, self._ready[keys[0]]

    def _bind(self, settings: Callable[[], Document], place: Place, keys: list[str]) -> bytes:
        from filingkit.writers.binding import bound

        return bound([self._ready[key] for key in keys], settings(), place, self._cache.made)


def _make_all(jobs: dict[str, RenderJob]) -> dict[str, Made]:
    return {key: make(job) for key, job in jobs.items()}
