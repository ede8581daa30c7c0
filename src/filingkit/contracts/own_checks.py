"""Reads the checks that an exchange types in filingkit.yaml, such as "initial_margin is at least $500"."""

import operator
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from fractions import Fraction

from filingkit.contracts.declarations import TermPath
from filingkit.contracts.fields import ReadBy, Reading
from filingkit.contracts.registry import Registry, path_of
from filingkit.language.english import series
from filingkit.language.phrases import PhraseError, Prose
from filingkit.language.spelling import did_you_mean


def _is_multiple(figure: Fraction, step: Fraction) -> bool:
    if not step:
        return not figure
    return figure % step == 0


RELATIONS: Mapping[str, Callable[[Fraction, Fraction], bool]] = {
    "is at least": operator.ge,
    "is at most": operator.le,
    "is above": operator.gt,
    "is below": operator.lt,
    "is a multiple of": _is_multiple,
}
_SENTENCE = re.compile(rf"(?P<key>.+?) (?P<relation>{'|'.join(RELATIONS)}) (?P<bound>.+)")
_LOOKS_LIKE_A_KEY = re.compile(r"[a-z][a-z0-9_]*(?:\..+)?")  # tick, levels.ncr


@dataclass(frozen=True)
class OwnCheck:
    """Holds a term to a figure, or to another term of the same contract."""

    path: TermPath
    relation: str
    """A key of RELATIONS."""
    figure: object = None
    other_path: TermPath | None = None


def parse_own_check(text: str, known: Registry, reading: Reading) -> OwnCheck:
    """Reads one check. Raises PhraseError if it has another form, or names a term that is not a figure.

    >>> from filingkit.contracts.registry import registry
    >>> parse_own_check("levels.ncr is below levels.rl", registry(), Reading())
    OwnCheck(path=('levels', 'ncr'), relation='is below', figure=None, other_path=('levels', 'rl'))
    >>> print(parse_own_check("block_minimum is at least 1000", registry(), Reading()).figure)
    1,000
    """
    sentence = _SENTENCE.fullmatch(text)
    if not sentence:
        relations = series((f'"{relation}"' for relation in RELATIONS), "or")
        raise PhraseError(f"write a term's key, then {relations}, then a figure or another key")
    key, relation, bound = sentence.groups()
    reader = _reader_of_figure(key, known)
    if _LOOKS_LIKE_A_KEY.fullmatch(bound):
        _reader_of_figure(bound, known)
        return OwnCheck(path_of(key), relation, other_path=path_of(bound))
    figure = reader.read(bound, reading)
    if isinstance(figure, Prose):
        raise PhraseError(f'"{bound}" is not a figure')
    return OwnCheck(path_of(key), relation, figure)


def _reader_of_figure(key: str, known: Registry) -> ReadBy:
    path = path_of(key)
    term = known.find(path)
    if term is None:
        keys = [declared.key for declared in known.terms_and_parts]
        raise PhraseError(f'there is no term "{key}"{did_you_mean(key, keys)}')
    if term.merges_by_key and len(path) == 1:
        raise PhraseError(f'"{key}" has several parts; name one after a dot')
    if term.reader is None or not term.reader.figure:
        raise PhraseError(f'"{key}" is not a number, a sum or a quantity, so it cannot be compared')
    return term.reader
