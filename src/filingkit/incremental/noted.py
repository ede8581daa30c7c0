"""A mapping that says which of its keys are read."""

from collections.abc import Callable, Iterator, Mapping, ValuesView
from typing import TypeVar

K = TypeVar("K")
V = TypeVar("V")


class NotedMapping(Mapping[K, V]):
    """Calls `note_key` when a key is looked up, whether or not it is there, and `note_all` when it is gone through."""

    def __init__(self, contents: Mapping[K, V], note_key: Callable[[K], None], note_all: Callable[[], None]) -> None:
        self._contents = contents
        self._note_key = note_key
        self._note_all = note_all

    def __getitem__(self, key: K) -> V:
        self._note_key(key)
        return self._contents[key]

    def __iter__(self) -> Iterator[K]:
        self._note_all()
        return iter(self._contents)

    def __len__(self) -> int:
        self._note_all()
        return len(self._contents)

    def values(self) -> ValuesView[V]:
        self._note_all()
        return self._contents.values()
