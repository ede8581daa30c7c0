"""Divides a build's files between the jobs of a CI matrix."""

from filingkit.building.workers import RenderJob
from filingkit.document.tree import paragraphs

_PAGED_TO_HTML = 20
"""How much longer a PDF or Word file takes."""


def share_of(orders: list[RenderJob], shard: int, of: int) -> list[RenderJob]:
    """The heaviest first, each to the shard that has least so far. Every shard works out the same division."""
    weights, loads, mine = list(map(_weight, orders)), [0] * of, []
    for number in sorted(range(len(orders)), key=lambda n: -weights[n]):
        lightest = loads.index(min(loads))
        loads[lightest] += weights[number]
        if lightest == shard - 1:
            mine.append(number)
    return [orders[number] for number in sorted(mine)]


def _weight(order: RenderJob) -> int:
    return (1 + sum(1 for _ in paragraphs(order.document.blocks))) * (1 if order.format == "html" else _PAGED_TO_HTML)
