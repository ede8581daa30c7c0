"""Among like specifications, the one whose wording lacks what all the others have."""

import re
from collections.abc import Iterator
from difflib import SequenceMatcher

from filingkit.auditing.contracts import Where
from filingkit.contracts.headings import term_headed
from filingkit.extract.statements import Record
from filingkit.findings import Log

_FEWEST = 3
_SUBTRACTS = re.compile(r"\b(?:minus|less|subtract\w*|difference|differential)\b", re.IGNORECASE)
_TWO_LEGS = re.compile(r"\b(?:vs|versus|diff|crack|differential)\b", re.IGNORECASE)
_OPERATIVE = frozenset(["average", "not", "no", "except", "divided", "multiplied", "minus", "plus"])


def odd_ones_out(records: list[Record], log: Log, where: Where) -> None:
    specifications = [each for each in records if len(each.passages) >= 3]
    for label in dict.fromkeys(label for each in specifications for label in each.passages):
        having = [each for each in specifications if label in each.passages]
        found = [*_without_subtraction(label, having)] or [*_cut_short(label, having)]
        for odd, lacking, siblings in found:
            place, example = odd.passages[label][1], siblings[0]
            message = (
                f'{odd.name or odd.symbol}: its "{label}" lacks "{lacking}", '
                f"which its {len(siblings)} siblings all have, "
                f"such as {example.name or example.symbol} {where(example.passages[label][1], place)}"
            )
            log.warning("odd-one-out", message, place)


def _without_subtraction(label: str, records: list[Record]) -> Iterator[tuple[Record, str, list[Record]]]:
    """A spread's settlement must take one leg from the other."""
    spreads = [
        each
        for each in records
        if _TWO_LEGS.search(each.name) or re.search(r"Price B\b", " ".join(t for t, _ in each.passages.values()))
    ]
    saying = {each: match[0] for each in spreads if (match := _SUBTRACTS.search(each.passages[label][0]))}
    silent = [each for each in spreads if each not in saying]
    if term_headed(label) == "final_settlement" and len(saying) >= max(2, 2 * len(silent)):
        yield from ((each, next(iter(saying.values())), list(saying)) for each in silent)


def _cut_short(label: str, records: list[Record]) -> Iterator[tuple[Record, str, list[Record]]]:
    """The others all read alike, names and figures aside, and this one is the same with words left out."""
    kinds: dict[tuple[bool, ...], dict[tuple[str, ...], list[Record]]] = {}
    for each in records:
        kind = (
            bool(_TWO_LEGS.search(each.name)),
            *(word in each.name.casefold() for word in ("balmo", "option", "mini", "daily")),
        )
        skeleton = tuple(re.findall(r"\b[a-z]+\b", each.passages[label][0]))
        kinds.setdefault(kind, {}).setdefault(skeleton, []).append(each)
    for wordings in (each for each in kinds.values() if len(each) == 2):
        (usual, siblings), (odd, alone) = sorted(wordings.items(), key=lambda each: -len(each[1]))
        edits = [each for each in SequenceMatcher(None, usual, odd, autojunk=False).get_opcodes() if each[0] != "equal"]
        if (
            len(siblings) >= _FEWEST
            and len(alone) == 1
            and len(odd) >= 3
            and all(each[0] == "delete" for each in edits)
        ):
            lacking = max((usual[start:end] for _, start, end, _, _ in edits), key=len)
            if len(lacking) >= 3 or _OPERATIVE & set(lacking):
                yield alone[0], " ".join(lacking), siblings
