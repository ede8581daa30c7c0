"""A workspace as it stood at a git revision."""

import subprocess
from pathlib import Path

from filingkit.findings import Place, UsageError, refusal
from filingkit.readers.text import MAX_FILE_BYTES
from filingkit.workspace.files import FOLDERS, MARKDOWN, YAML, Files, is_clutter, suffix

_LINK = "120000"


def commit_of(revision: str, root: Path) -> str | None:
    found = _git(root, "rev-parse", "--verify", "--quiet", "--end-of-options", f"{revision}^{{commit}}")
    return found.decode().strip() if found else None


class Revision(Files):
    def __init__(self, root: Path, commit: str) -> None:
        self.root = root
        self.blobs: dict[str, tuple[str, int]] = {}
        for entry in (_git(root, "ls-tree", "-r", "-l", "-z", commit) or b"").split(b"\0")[:-1]:
            details, _, name = entry.decode(errors="replace").partition("\t")
            mode, kind, id, size = details.split()
            if kind == "blob":
                self.blobs[name] = (id, -1 if mode == _LINK else int(size))
        texts = [name for name in self.names if suffix(name) in YAML + MARKDOWN]
        self.contents = self._fetch([name for name in texts if 0 <= self.blobs[name][1] <= MAX_FILE_BYTES])

    def _list(self) -> list[str]:
        names = (name for name in self.blobs if "/" not in name or name.split("/")[0] in FOLDERS)
        return [name for name in names if not any(map(is_clutter, name.split("/")))]

    def read(self, name: str) -> bytes:
        if name not in self.blobs or not 0 <= self.blobs[name][1] <= MAX_FILE_BYTES:
            raise refusal("file", "is missing, a link or too large in that revision", Place(name))
        return self.contents[name] if name in self.contents else self._fetch([name])[name]

    def _fetch(self, names: list[str]) -> dict[str, bytes]:
        output = _git(self.root, "cat-file", "--batch", input="".join(f"{self.blobs[n][0]}\n" for n in names)) or b""
        contents, position = {}, 0
        for name in names:
            start = output.index(b"\n", position) + 1
            position = start + self.blobs[name][1] + 1
            contents[name] = output[start : position - 1]
        return contents


def _git(root: Path, *arguments: str, input: str = "") -> bytes | None:
    try:
        done = subprocess.run(["git", *arguments], cwd=root, input=input.encode(), capture_output=True, check=False)
    except FileNotFoundError:
        raise UsageError("comparing revisions needs git, which is not installed") from None
    return done.stdout if done.returncode == 0 else None
