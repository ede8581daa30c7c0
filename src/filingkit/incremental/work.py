"""Remembers units of work, each with what it read, and forgets those whose reads have changed.

An *input* is a question that the workspace can answer cheaply, such as ("file", "templates/sheet.md"). Its
*fingerprint* changes whenever the answer does. A *unit* is a function that is known by a key. The key must say all
that the function is given; whatever else it needs it reads through a view that calls `note`, or from other units.

    >>> sizes = {"GLD": "100 ounces"}
    >>> def size_of_gold():
    ...     print("working")
    ...     work.note(("size", "GLD"))
    ...     return sizes["GLD"]
    >>> work = Work()
    >>> work.open(lambda question: sizes[question[1]])
    >>> work.remember("gold", size_of_gold)
    working
    '100 ounces'
    >>> work.remember("gold", size_of_gold)
    '100 ounces'
    >>> sizes["GLD"] = "50 ounces"
    >>> work.open(lambda question: sizes[question[1]])
    >>> work.remember("gold", size_of_gold)
    working
    '50 ounces'

A unit that reads another is forgotten with it. To stop an edit from spreading, put a digest of the inner unit's result
in the outer one's key instead.
"""

import json
from collections.abc import Callable, Hashable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cache
from typing import Any, Generic, NamedTuple, Self, TypeVar, cast

from pydantic import TypeAdapter

from filingkit.incremental.cache import Cache, digest

T = TypeVar("T")
Label = TypeVar("Label", bound=Hashable)
Input = tuple[str, ...]

_CACHE_KEY = "work"
_APART = "#"
"""Opens the key of a result that is stored apart, as it opens no JSON."""
_NOT_IN_MEMORY = object()
_RUNS_KEPT = 25
"""A unit is forgotten when so many runs have learned something new without using it."""


class _Answer(NamedTuple):
    question: Input
    fingerprint: str


@dataclass(slots=True)
class _Unit:
    number: int
    reads: list[int]
    """The numbers of inputs and of other units, all lower than its own. An indirect read is negative."""
    last_run: int
    stored: str | None = None
    """Its result as JSON, if that is kept between commands."""
    value: object = _NOT_IN_MEMORY
    labels: dict[object, frozenset[Any]] = field(default_factory=dict)


@dataclass(frozen=True, eq=False)
class Labelling(Generic[Label]):
    """A way to sum up what some work read: as the files behind it, say."""

    labels_of: Callable[[Input], Iterable[Label]]
    through_indirect: bool


@dataclass(frozen=True)
class StoredApart:
    """How to keep a large result in a cache entry of its own, which is read only if it is wanted."""

    pack: Callable[[Any], bytes | None]
    """Gives None for a result that it cannot keep."""
    unpack: Callable[[bytes], object]


class Work:
    def __init__(self, cache: Cache | None = None) -> None:
        """With a cache, it starts from what `save` last kept there. It must be opened before it is used."""
        self._cache = cache or Cache(None)
        self._has_learned = False
        self._frame = ""
        self._run = 0
        self._next_number = 0
        self._fingerprint: Callable[[Input], str] = repr
        self._input_numbers: dict[Input, int] = {}
        self._units: dict[str, _Unit] = {}
        self._by_number: dict[int, _Answer | _Unit] = {}
        self._decoded: dict[tuple[object, str], object] = {}
        self._reads: set[int] = set()
        """Of the innermost unit that is running, or else of the command."""
        if data := self._cache.get(_CACHE_KEY):
            self._load(data)

    def open(self, fingerprint: Callable[[Input], str], frame: str = "") -> None:
        """Begins a run, forgetting each unit that read what has changed. All is forgotten if `frame` differs."""
        stale = set(self._by_number) if frame != self._frame else self._unused()
        for number, entry in self._by_number.items():
            if number in stale:
                continue
            if isinstance(entry, _Answer):
                has_changed = fingerprint(entry.question) != entry.fingerprint
            else:
                has_changed = not stale.isdisjoint(map(abs, entry.reads))
            if has_changed:
                stale.add(number)
        self._forget(stale)
        self._fingerprint = fingerprint
        self._frame = frame
        self._reads = set()
        self._run += 1

    def note(self, question: Input) -> None:
        """Says that the running unit depends on an input."""
        number = self._input_numbers.get(question)
        if number is None:
            number = self._input_numbers[question] = self._new_number()
            self._by_number[number] = _Answer(question, self._fingerprint(question))
        self._reads.add(number)

    def remember(self, key: str, compute: Callable[[], T], stored_as: Any = None) -> T:
        """The result of `compute`, which runs only if no result is known under `key`.

        With `stored_as`, the type of a result that is plain data or a `StoredApart`, it is kept between commands.
        Otherwise it lasts as long as the process.
        """
        unit = self._units.get(key)
        if unit and unit.value is _NOT_IN_MEMORY and unit.stored is not None:
            unit.value = self._decode(stored_as, unit.stored)
        if unit is None or unit.value is _NOT_IN_MEMORY:
            value, reads = self._run_unit(compute)
            unit = self._units.get(key) or self._add_unit(key, reads)
            unit.value = value
            if stored_as is not None and self._cache.folder:
                unit.stored = self._encode(stored_as, value)
        unit.last_run = self._run
        self._reads.add(unit.number)
        return cast(T, unit.value)

    def consult(self, key: str, compute: Callable[[], object], stored_as: Any = None) -> None:
        """Reads a unit indirectly, for the sake of its `labels`. It runs only if even those are unknown."""
        if unit := self._units.get(key):
            unit.last_run = self._run
            self._reads.add(-unit.number)
        else:
            with self.indirectly():
                self.remember(key, compute, stored_as)

    @contextmanager
    def indirectly(self) -> Iterator[None]:
        """What is read within this only helps the running unit to decide what to use."""
        outer_reads = self._reads
        self._reads = set()
        try:
            yield
        finally:
            outer_reads.update(-abs(number) for number in self._reads)
            self._reads = outer_reads

    def labels(self, labelling: Labelling[Label], key: str | None = None) -> frozenset[Label]:
        """The labels of every input behind a unit; or, with no key, behind all that the running one has read."""
        if key is None:
            return self._labels_of_reads(labelling, self._reads)
        return self._labels_of_unit(labelling, self._units[key])

    def _labels_of_unit(self, labelling: Labelling[Label], unit: _Unit) -> frozenset[Label]:
        if labelling not in unit.labels:
            unit.labels[labelling] = self._labels_of_reads(labelling, unit.reads)
        return unit.labels[labelling]

    def _labels_of_reads(self, labelling: Labelling[Label], reads: Iterable[int]) -> frozenset[Label]:
        labels: set[Label] = set()
        for number in reads:
            if number < 0 and not labelling.through_indirect:
                continue
            entry = self._by_number[abs(number)]
            if isinstance(entry, _Answer):
                labels.update(labelling.labels_of(entry.question))
            else:
                labels |= self._labels_of_unit(labelling, entry)
        return frozenset(labels)

    def _run_unit(self, compute: Callable[[], T]) -> tuple[T, set[int]]:
        outer_reads = self._reads
        own_reads = self._reads = set()
        try:
            return compute(), own_reads
        except BaseException:
            # A caller that catches this depends on whatever led to it.
            outer_reads |= own_reads
            raise
        finally:
            self._reads = outer_reads

    def _add_unit(self, key: str, reads: set[int]) -> _Unit:
        unit = _Unit(self._new_number(), list(reads), self._run)
        self._units[key] = self._by_number[unit.number] = unit
        self._has_learned = True
        return unit

    def _new_number(self) -> int:
        self._next_number += 1
        return self._next_number

    def _encode(self, stored_as: Any, value: object) -> str | None:
        if not isinstance(stored_as, StoredApart):
            return json.dumps(_adapter(stored_as).dump_python(value, mode="json"), separators=(",", ":"))
        data = stored_as.pack(value)
        if data is None:
            return None
        name = _APART + digest(data)
        self._cache.put(name, data)
        return name

    def _decode(self, stored_as: Any, stored: str) -> object:
        if isinstance(stored_as, StoredApart):
            data = self._cache.get(stored)
            return _NOT_IN_MEMORY if data is None else stored_as.unpack(data)
        # Most results are alike: a list of no findings.
        if (stored_as, stored) not in self._decoded:
            self._decoded[stored_as, stored] = _adapter(stored_as).validate_python(json.loads(stored))
        return self._decoded[stored_as, stored]

    def _unused(self) -> set[int]:
        """The units and inputs that no recent run has needed."""
        needed: set[int] = set()
        for unit in reversed(self._units.values()):
            if unit.last_run > self._run - _RUNS_KEPT or unit.number in needed:
                needed.add(unit.number)
                needed.update(map(abs, unit.reads))
        return self._by_number.keys() - needed

    def _forget(self, numbers: set[int]) -> None:
        for number in numbers:
            entry = self._by_number.pop(number)
            if isinstance(entry, _Answer):
                del self._input_numbers[entry.question]
        self._units = {key: unit for key, unit in self._units.items() if unit.number not in numbers}
        self._decoded = {}

    def save(self) -> None:
        """Keeps all that is known in the cache, as JSON, which cannot run code when it is read back."""
        if not self._has_learned or not self._cache.folder:
            return
        inputs = [(number, *entry) for number, entry in self._by_number.items() if isinstance(entry, _Answer)]
        results: dict[str | None, int] = {}
        units = []
        for key, unit in self._units.items():
            result = results.setdefault(unit.stored, len(results))
            units.append((key, unit.number, unit.reads, unit.last_run, result))
        known = [self._frame, self._run, inputs, units, list(results)]
        self._cache.put(_CACHE_KEY, json.dumps(known, separators=(",", ":")).encode())
        self._has_learned = False

    def entries_in_cache(self) -> list[str]:
        """Returns the keys of the cache entries that hold what is known."""
        stored = [unit.stored or "" for unit in self._units.values()]
        return [_CACHE_KEY, *(key for key in stored if key.startswith(_APART))]

    def _load(self, data: bytes) -> None:
        self._frame, self._run, inputs, units, results = json.loads(data)
        entries: dict[int, _Answer | _Unit] = {}
        for number, words, fingerprint in inputs:
            question = tuple(words)
            self._input_numbers[question] = number
            entries[number] = _Answer(question, fingerprint)
        for key, number, reads, last_run, result in units:
            self._units[key] = entries[number] = _Unit(number, reads, last_run, results[result])
        self._by_number = {number: entries[number] for number in sorted(entries)}
        self._next_number = max(entries, default=0)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *error: object) -> None:
        """What a command learned is worth keeping even if it found errors."""
        self.save()


@cache
def _adapter(kind: Any) -> TypeAdapter[Any]:
    return TypeAdapter(kind)
