"""Notes what a build read and wrote, so that the same build of the same files need do nothing."""

import contextlib
import json
from collections.abc import Iterable
from dataclasses import asdict

from filingkit.building.outputs import RECORD, Outputs, hash_of
from filingkit.findings import Finding, InputError
from filingkit.incremental.cache import Cache, digest
from filingkit.workspace.files import MARKDOWN, YAML, Folder, suffix


class LastBuild:
    def __init__(self, request: str, files: Folder, outputs: Outputs, cache: Cache) -> None:
        self._files, self._outputs, self._cache = files, outputs, cache
        self.size = 0
        """Of the workspace's YAML and Markdown, in bytes."""
        self._key = digest(request, self._hash(name for name in files.names if "/" in name or suffix(name) in YAML))

    def if_it_stands(self) -> tuple[list[str], list[Finding]] | None:
        """Its files and its warnings, if all that it wrote is still there."""
        folder = self._outputs.folder
        with contextlib.suppress(ValueError, TypeError, AttributeError):
            hashes, warnings, listed, others, theirs = json.loads(self._cache.get(self._key) or b"")
            same = self._hash(others) == theirs and hash_of(folder / RECORD) == listed
            if hashes and same and all(each == hash_of(folder / name) for name, each in hashes.items()):
                return list(hashes), [Finding(**each) for each in warnings]
        return None

    def keep(self, names: Iterable[str], warnings: Iterable[Finding], sources: set[str]) -> None:
        """`sources` may lie outside the workspace's usual folders, as a logo often does."""
        others = sorted(name for name in sources if (self._files.root / name).is_file())
        others = [name for name in others if "/" not in name or not self._files.has(name)]
        hashes = {name: self._outputs.hashes[name] for name in names}
        listed = hash_of(self._outputs.folder / RECORD)
        record = [hashes, [asdict(each) for each in warnings], listed, others, self._hash(others)]
        self._cache.put(self._key, json.dumps(record).encode())

    def _hash(self, names: Iterable[str]) -> str:
        contents: list[str] = []
        for name in names:
            try:
                contents.append(digest(name, data := self._files.read(name)))
                self.size += len(data) if suffix(name) in YAML + MARKDOWN else 0
            except InputError as error:
                contents.append(str(error))
        return digest(*contents)
