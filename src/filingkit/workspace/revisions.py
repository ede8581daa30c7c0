"""Takes a git revision, and gives a workspace's files as they stood in it, without checking anything out."""

import subprocess
from dataclasses import dataclass
from pathlib import Path

from filingkit.findings import Place, UsageError, refusal
from filingkit.readers.text import MAX_FILE_BYTES
from filingkit.workspace.files import FOLDERS, MARKDOWN, YAML, Files, is_clutter, suffix

_SYMBOLIC_LINK = "120000"  # The mode that git gives one.


def commit_of(revision: str, root: Path) -> str | None:
    """Gives the hash of the commit that a branch, a tag or the like names; or None if there is none."""
    found = _git(root, "rev-parse", "--verify", "--quiet", "--end-of-options", f"{revision}^{{commit}}")
    return found.decode().strip() if found else None


@dataclass(frozen=True)
class _Blob:
    id: str
    size: int
    is_link: bool

    @property
    def is_readable(self) -> bool:
        return not self.is_link and self.size <= MAX_FILE_BYTES


class Revision(Files):
    """The files under `root` in one commit."""

    def __init__(self, root: Path, commit: str) -> None:
        self.root = root
        self._blobs = _blobs_in(commit, root)
        # All the text files will be read, and one run of git for them all is far quicker than one for each.
        texts = [name for name in self.names if suffix(name) in YAML + MARKDOWN and self._blobs[name].is_readable]
        self._texts = self._fetch(texts)

    def _list(self) -> list[str]:
        names = []
        for name in self._blobs:
            parts = name.split("/")
            belongs = len(parts) == 1 or parts[0] in FOLDERS
            if belongs and not any(map(is_clutter, parts)):
                names.append(name)
        return names

    def read(self, name: str) -> bytes:
        if name not in self._blobs or not self._blobs[name].is_readable:
            raise refusal("file", "is missing, a link or too large in that revision", Place(name))
        if name in self._texts:
            return self._texts[name]
        return self._fetch([name])[name]

    def _fetch(self, names: list[str]) -> dict[str, bytes]:
        request = "".join(f"{self._blobs[name].id}\n" for name in names)
        output = _git(self.root, "cat-file", "--batch", input=request) or b""
        # For each blob, git prints a line about it, its bytes, and a line end.
        contents = {}
        position = 0
        for name in names:
            start = output.index(b"\n", position) + 1
            end = start + self._blobs[name].size
            contents[name] = output[start:end]
            position = end + 1
        return contents


def _blobs_in(commit: str, root: Path) -> dict[str, _Blob]:
    listing = _git(root, "ls-tree", "-r", "-l", "-z", commit) or b""
    blobs = {}
    for entry in listing.split(b"\0")[:-1]:
        details, _, name = entry.decode(errors="replace").partition("\t")
        mode, kind, id, size = details.split()
        if kind == "blob":
            blobs[name] = _Blob(id, int(size), is_link=mode == _SYMBOLIC_LINK)
    return blobs


def _git(root: Path, *arguments: str, input: str = "") -> bytes | None:
    """Gives what git prints, or None if it fails."""
    try:
        done = subprocess.run(["git", *arguments], cwd=root, input=input.encode(), capture_output=True, check=False)
    except FileNotFoundError:
        raise UsageError("comparing revisions needs git, which is not installed") from None
    return done.stdout if done.returncode == 0 else None
