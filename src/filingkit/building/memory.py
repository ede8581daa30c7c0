"""Keeps remembered work in a workspace's cache between commands."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress

from filingkit.incremental.cache import Cache, digest
from filingkit.incremental.work import Work
from filingkit.templating.built_in import built_in_templates


@contextmanager
def remembering(cache: Cache) -> Iterator[Work]:
    """Gives what earlier commands learned, and in the end keeps what this one adds, even if it finds errors."""
    # The cache's own keys cover our code, our libraries and our templates as they are on disk.
    key = digest("work", *built_in_templates().values())
    work = Work()
    if data := cache.get(key):
        with suppress(ValueError, TypeError, LookupError):
            work = Work.load(data)
    try:
        yield work
    finally:
        if work.has_learned and cache.folder:
            cache.put(key, work.dump())
