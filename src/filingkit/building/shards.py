"""Divides a build's files between the jobs of a CI matrix."""

from filingkit.building.builder import OutputFile
from filingkit.document.tree import paragraphs

_PAGED_TO_HTML = 20
"""How much longer a PDF or Word file takes."""


def share_of(files: list[OutputFile], shard: int, of: int) -> list[OutputFile]:
    """Returns one shard's files. The heaviest go first, each to the shard that has least, so all shards agree."""
    weights = [_weight(file) for file in files]
    loads = [0] * of
    mine = []
    for index in sorted(range(len(files)), key=lambda index: -weights[index]):
        lightest = loads.index(min(loads))
        loads[lightest] += weights[index]
        if lightest == shard - 1:
            mine.append(index)
    return [files[index] for index in sorted(mine)]


def _weight(file: OutputFile) -> int:
    composed = file.composed
    if composed.kept:
        return 1

    def count_paragraphs() -> int:
        return 1 + sum(1 for _ in paragraphs(composed.document.blocks))

    count = composed.workspace.work.remember(f"weight {composed.path} of {composed.unit}", count_paragraphs, int)
    return count if file.format == "html" else count * _PAGED_TO_HTML
