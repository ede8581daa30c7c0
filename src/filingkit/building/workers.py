"""Shares the making of files between this process and its helpers."""

from collections.abc import Callable, Iterator
from concurrent.futures import Future, ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from dataclasses import dataclass
from multiprocessing import get_context
from typing import Self

from filingkit.building.garbage import fewer_collections, stop_sweeping, sweep
from filingkit.document.tree import Document, plain
from filingkit.findings import Finding, Log, Place, UsageError
from filingkit.templating.built_in import built_in_templates
from filingkit.writers import write
from filingkit.writers.pdf import pango_version

_TASKS_WORTH_A_PROCESS = 4
_WAITING_PER_PROCESS = 6
_MOST_HELPERS = 60
"""Windows allows no more."""
Made = tuple[bytes, list[Finding]]


@dataclass(frozen=True)
class RenderJob:
    name: str
    document: Document
    format: str
    place: Place
    private: bool = False
    """Never cached."""


class WorkerPool:
    def __init__(self, jobs: int) -> None:
        self._most = min(jobs - 1, _MOST_HELPERS)
        self._pool: ProcessPoolExecutor | None = None
        self._pango: Future[str] | None = None
        self._waiting: list[tuple[str, RenderJob]] = []
        self._running: dict[Future[Made], str] = {}
        self._helpers = 0

    def __enter__(self) -> Self:
        return self

    def __exit__(self, kind: object, error: object, traceback: object) -> None:
        self._dismiss()
        stop_sweeping()
        if isinstance(error, BrokenProcessPool):
            raise UsageError("a helper process was stopped, perhaps for want of memory; try --jobs 1") from None

    def warm_up(self) -> None:
        """Has one helper load WeasyPrint and the fonts, while this process composes."""
        if self._most:
            self._pango = self._started().submit(_warm_up)

    def pango_version(self) -> str:
        return self._pango.result() if self._pango else pango_version()

    def aside(self, work: Callable[[], None]) -> Future[None] | None:
        """Gives the work to the helper that has warmed up, if there is one."""
        return self._started().submit(work) if self._pango else None

    def begin(self, tasks: dict[str, RenderJob]) -> None:
        """The helpers start at once, and this process is free until it asks for `results`."""
        self._waiting = list(tasks.items())[::-1]
        self._helpers = min(self._most, max(len(tasks) // _TASKS_WORTH_A_PROCESS - 1, bool(self._pango)))
        self._hand_out(at_least=2)

    def results(self) -> Iterator[tuple[str, Made]]:
        """This process works too, between handing out work: an idle one would cost as much memory as a busy one."""
        while self._waiting:
            key, task = self._waiting.pop()
            yield key, make(task)
            yield from ((self._running.pop(each), each.result()) for each in list(self._running) if each.done())
            self._hand_out()
        yield from ((key, each.result()) for each, key in self._running.items())
        # Joining a long PDF takes much memory, so the helpers that laid it out give theirs back first.
        self._dismiss(wait=bool(self._running))

    def _hand_out(self, at_least: int = 0) -> None:
        share = max(at_least, min(_WAITING_PER_PROCESS, len(self._waiting) // (self._helpers + 1)))
        while self._waiting and len(self._running) < self._helpers * share:
            key, task = self._waiting.pop()
            self._running[self._started().submit(make, task)] = key

    def _started(self) -> ProcessPoolExecutor:
        # It starts a process only for a task that finds none idle.
        self._pool = self._pool or ProcessPoolExecutor(self._helpers or self._most, get_context("spawn"))
        return self._pool

    def _dismiss(self, wait: bool = False) -> None:
        if self._pool:
            self._pool.shutdown(wait, cancel_futures=True)
            self._pool = None


def _warm_up() -> str:
    with fewer_collections():
        write(Document("", (plain("0"),), stylesheet=built_in_templates()["style.css"]), "pdf", Log(), Place(""))
    sweep()
    return pango_version()


def make(order: RenderJob) -> Made:
    log = Log()
    with fewer_collections():
        data = write(order.document, order.format, log, order.place)
    if order.document.is_part:
        sweep()
    return data, log.findings()
