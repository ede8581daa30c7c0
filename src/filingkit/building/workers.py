"""Shares the making of files between this process and its helpers, which are processes too."""

import multiprocessing
import os
import threading
from collections import Counter, deque
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from dataclasses import dataclass
from pathlib import Path
from typing import Self, TypeVar

from filingkit.building.garbage import fewer_collections, stop_sweeping, sweep
from filingkit.document.tree import Document
from filingkit.findings import Finding, Log, Place, UsageError
from filingkit.writers import write
from filingkit.writers.weasyprint_internals.layout import pango_version

T = TypeVar("T")
Made = tuple[bytes, list[Finding]]
"""A file or a part of one, and what was wrong in making it."""

_JOBS_WORTH_A_PROCESS = 4
_MOST_IN_HAND = 2
"""Jobs of one helper. With fewer it would stand idle while its next is sent, and with more finish after the others."""
_WHILE_WRITING = 500_000
"""New objects between garbage collections: more than a part makes, since its boxes all live until it is written."""


@dataclass(frozen=True)
class RenderJob:
    """A document, or a part of one, to be written in one format."""

    name: str
    document: Document
    format: str
    place: Place
    private: bool = False
    """Never cached."""


class WorkerPool:
    """Runs jobs in at most `jobs` processes, this one included. A helper is started only when it has work."""

    def __init__(self, jobs: int) -> None:
        self._most_helpers = jobs - 1
        self._helpers: list[ProcessPoolExecutor] = []
        self._pango_version: Future[str] | None = None
        self._waiting: deque[tuple[str, RenderJob]] = deque()
        self._running: dict[Future[Made], str] = {}
        self._jobs_in_hand: Counter[ProcessPoolExecutor] = Counter()
        self._lock = threading.RLock()
        """Guards the three above, since a helper that finishes is given its next job from another thread."""

    def __enter__(self) -> Self:
        return self

    def __exit__(self, kind: object, error: object, traceback: object) -> None:
        self._dismiss_helpers(wait=False)
        stop_sweeping()
        if isinstance(error, BrokenProcessPool):
            raise UsageError("a helper process was stopped, perhaps for want of memory; try --jobs 1") from None

    def warm_up(self) -> None:
        """Has one helper load WeasyPrint and the fonts, while this process reads and composes."""
        if self._most_helpers and not self._helpers:
            helper = self._new_helper()
            self._pango_version = helper.submit(pango_version)
            helper.submit(_warm_up)

    def pango_version(self) -> str:
        """Asks the helper that has warmed up, if there is one, so that this process need not load the libraries."""
        return self._pango_version.result() if self._pango_version else pango_version()

    def aside(self, work: Callable[[], T]) -> Future[T] | None:
        """Gives the work to the helper that has warmed up. Returns None, and does nothing, if there is none."""
        if not self._pango_version or not self._helpers:
            return None
        return self._helpers[0].submit(work)

    def begin(self, jobs: dict[str, RenderJob]) -> None:
        """Sets the helpers to work on the jobs, given by key. This process is free until it asks for `results`.

        It may be called again meanwhile, so that one chapter is laid out while the next is composed.
        """
        with self._lock:
            self._waiting.extend(jobs.items())
            unfinished = len(self._waiting) + sum(self._jobs_in_hand.values())
        wanted = min(self._most_helpers, unfinished // _JOBS_WORTH_A_PROCESS - 1)
        while len(self._helpers) < wanted:
            self._new_helper()
        for helper in self._helpers * _MOST_IN_HAND:
            self._hand_out(helper)

    def results(self) -> Iterator[tuple[str, Made]]:
        """Yields each job's key and result. This process works too: idle, it would cost as much memory as busy."""
        had_work = bool(self._running)
        while waiting := self._next_waiting():
            key, job = waiting
            yield key, make(job)
            yield from self._collect(only_done=True)
        yield from self._collect(only_done=False)
        # Joining a long PDF takes much memory, so the helpers that laid it out give theirs back first.
        self._dismiss_helpers(wait=had_work)

    def _next_waiting(self) -> tuple[str, RenderJob] | None:
        with self._lock:
            return self._waiting.popleft() if self._waiting else None

    def _hand_out(self, helper: ProcessPoolExecutor) -> None:
        """Gives the helper a job, and sees that it gets another when that one is done."""

        def when_done(finished: Future[Made]) -> None:
            with self._lock:
                self._jobs_in_hand[helper] -= 1
            if not finished.cancelled() and finished.exception() is None:
                self._hand_out(helper)

        with self._lock:
            if not self._waiting or self._jobs_in_hand[helper] >= _MOST_IN_HAND:
                return
            key, job = self._waiting[0]
            future = helper.submit(make, job)
            self._waiting.popleft()
            self._running[future] = key
            self._jobs_in_hand[helper] += 1
        future.add_done_callback(when_done)

    def _collect(self, only_done: bool) -> Iterator[tuple[str, Made]]:
        with self._lock:
            futures = [future for future in self._running if future.done() or not only_done]
            keys = [self._running.pop(future) for future in futures]
        for key, future in zip(keys, futures, strict=True):
            yield key, future.result()

    def _new_helper(self) -> ProcessPoolExecutor:
        context = multiprocessing.get_context("fork" if _can_fork() else "spawn")
        self._helpers.append(ProcessPoolExecutor(1, context, initializer=_end_with_parent))
        return self._helpers[-1]

    def _dismiss_helpers(self, wait: bool) -> None:
        with self._lock:
            self._waiting.clear()
        while self._helpers:
            self._helpers.pop().shutdown(wait, cancel_futures=True)


def make(job: RenderJob) -> Made:
    """Does the job in this process."""
    log = Log()
    with fewer_collections(_WHILE_WRITING):
        data = write(job.document, job.format, log, job.place)
        if job.document.is_part:
            sweep()
    return data, log.findings()


def _can_fork() -> bool:
    """A forked helper need not import filingkit again. That is safe only on Linux, in a process with one thread."""
    threads = Path("/proc/self/task")
    return threads.is_dir() and len(list(threads.iterdir())) == 1


def _end_with_parent() -> None:
    """Otherwise the helper of a build that is killed would wait for ever, and keep the workspace locked."""
    parent = multiprocessing.parent_process()

    def watch() -> None:
        if parent:
            parent.join()
            os._exit(1)

    threading.Thread(target=watch, daemon=True).start()


def _warm_up() -> None:
    with fewer_collections():
        from filingkit.writers.typesetting import warm_up

        warm_up()
    sweep()
