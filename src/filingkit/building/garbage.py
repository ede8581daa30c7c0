"""Tells Python's garbage collector when looking is worth its time."""

import contextlib
import gc
from collections.abc import Iterator
from functools import cache

WHILE_CHECKING = 2_000_000
"""New objects between collections. With no pages to lay out, there is little garbage."""


@contextlib.contextmanager
def fewer_collections(every: int = 100_000) -> Iterator[None]:
    """Composing and laying out make millions of objects that live to the end, and looking them over is wasted time."""
    before = gc.get_threshold()
    gc.set_threshold(every, 5, 5)
    try:
        yield
    finally:
        gc.set_threshold(*before)


@contextlib.contextmanager
def only_new_garbage() -> Iterator[None]:
    """Passes over all that exists already. A full search of a remembered rulebook would take longer than a save."""
    gc.collect()
    gc.freeze()
    try:
        yield
    finally:
        gc.unfreeze()


def sweep() -> None:
    """Frees the boxes of pages just laid out, which refer to each other and would pile up."""
    gc.collect()
    _set_aside()


def stop_sweeping() -> None:
    """A program that called us gets its collector back as it was."""
    if _set_aside.cache_info().currsize:
        gc.unfreeze()
        _set_aside.cache_clear()


@cache
def _set_aside() -> None:
    """What outlives the first sweep is the workspace and the libraries, so later sweeps pass it over."""
    gc.freeze()
