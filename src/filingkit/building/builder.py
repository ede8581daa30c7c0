"""Makes a build's files, laying out only the parts that the cache lacks."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial

from filingkit.building.workers import RenderJob, WorkerPool, make
from filingkit.document.tree import Document
from filingkit.findings import Log, Place
from filingkit.incremental.cache import Cache, digest
from filingkit.writers import fingerprint, write
from filingkit.writers.parts import parts_of

Progress = Callable[[int, int], None]
_SMALL_EDIT = 3
"""Files and parts. One helper can make so few, and join them too, in the time that the checks take."""


class Builder:
    """The crew's helpers start as soon as it is made. The bytes do not depend on the cache, or on who makes them."""

    def __init__(self, orders: Sequence[RenderJob], cache: Cache, crew: WorkerPool) -> None:
        self._orders, self._cache, self._crew = orders, cache, crew
        self._plans: dict[str, list[str]] = {}
        self._tasks: dict[str, RenderJob] = {}
        for order in (each for each in orders if each.format != "html"):
            parts = parts_of(order.document) if order.format == "pdf" else [order.document]
            keyed = [(self._key(part, order.format), replace(order, document=part)) for part in parts]
            self._plans[order.name] = [key for key, _ in keyed]
            self._tasks |= keyed
        self._ready: dict[str, bytes] = {}
        missing = self._missing()
        lacking = [(o, keys) for o in orders if (keys := self._plans.get(o.name)) and missing.keys() & set(keys)]
        to_bind = [(replace(o.document, blocks=()), o.place, keys) for o, keys in lacking if self._is_in_parts(keys)]
        small = to_bind and len(missing) <= _SMALL_EDIT and not any(task.private for task in missing.values())
        self._ahead = crew.aside(partial(_fill, cache, missing, to_bind)) if small else None
        if not self._ahead:
            crew.begin(missing)

    def files(self, log: Log, progress: Progress | None = None) -> Iterator[tuple[str, bytes]]:
        """Each order's name and bytes."""
        for order in (each for each in self._orders if each.format == "html"):
            yield order.name, write(order.document, "html", log, order.place)
        if self._ahead:
            self._ahead.result()
            self._crew.begin(self._missing())
        count = len(self._tasks) - len(self._ready)
        for number, (key, (data, findings)) in enumerate(self._crew.results(), 1):
            self._ready[key] = data
            log.extend(findings)
            if not findings and not self._tasks[key].private:
                self._cache.put(key, data)
            if progress:
                progress(number, count)
        for order in (each for each in self._orders if each.name in self._plans):
            keys = self._plans[order.name]
            if self._is_in_parts(keys):
                yield order.name, _bound(order.document, order.place, keys, self._ready, self._cache)
            else:
                yield order.name, self._ready[keys[0]]

    def _missing(self) -> dict[str, RenderJob]:
        unread = (key for key in self._tasks if key not in self._ready)
        self._ready |= {key: data for key in unread if (data := self._cache.get(key)) is not None}
        return {key: task for key, task in self._tasks.items() if key not in self._ready}

    def _is_in_parts(self, keys: list[str]) -> bool:
        return self._tasks[keys[0]].document.is_part

    def _key(self, document: Document, format: str) -> str:
        return digest(self._crew.pango_version() if format == "pdf" else "", fingerprint(document, format))


def _bound(document: Document, place: Place, keys: list[str], parts: Mapping[str, bytes], cache: Cache) -> bytes:
    def bind() -> bytes:
        from filingkit.writers.binding import bound

        return bound([parts[key] for key in keys], document, place, cache.made)

    return cache.made(digest(document.title, *keys), bind)


def _fill(cache: Cache, missing: dict[str, RenderJob], to_bind: list[tuple[Document, Place, list[str]]]) -> None:
    """Puts in the cache what a build is about to look for. What has a finding is left for the build to report."""
    for key, task in missing.items():
        data, findings = make(task)
        if not findings:
            cache.put(key, data)
    for document, place, keys in to_bind:
        parts = {key: data for key in keys if (data := cache.get(key) or b"")}
        if parts.keys() == set(keys):
            _bound(document, place, keys, parts, cache)
