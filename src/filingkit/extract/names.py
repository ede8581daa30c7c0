"""Contracts' names and symbols, as documents write them."""

import re
from collections.abc import Iterable, Iterator
from functools import cache
from typing import NamedTuple

from rapidfuzz.distance import OSA

SYMBOL = r"(?=[0-9]*[A-Z])[A-Z0-9]{1,6}"
_GENERIC = frozenset(["the", "future", "futures", "contract", "contracts", "index", "specification", "specifications"])
_TELLING = frozenset({
    "mini", "micro", "e", "nano", "option", "options", "balmo", "daily", "weekly", "monthly", "quarterly", "vs",
    "spread", "tas", "ntr", "gtr", "value", "growth", "ex", "small",
})  # fmt: skip
_NOT_SYMBOLS = frozenset({
    "USD", "EUR", "GBP", "JPY", "CHF", "CFTC", "CEA", "DCM", "DCO", "NTR", "GTR", "TAS", "EFP", "EFS", "EFRP", "NCR",
    "RL", "IPL", "CSLOR", "MT", "FOB", "CIF", "CT", "ET", "US", "UK", "EU", "PR", "TR",
})  # fmt: skip
_NAMED = re.compile(rf"(?:, and |, | and | & |; |^)(.+?) ?\([\"“]?({SYMBOL})[\"”]?\)\**(?=$|[,;.]| and | & )")
_IS_A_CONTRACT = re.compile(r"\b(?:futures?|options?|swaps?)\b", re.IGNORECASE)


class Named(NamedTuple):
    name: str
    symbol: str = ""


def name_key(name: str) -> str:
    """The same with and without "Futures", whatever the case and punctuation."""
    words = re.findall(r"[^\W_]+|&|[$€£¥]", re.sub("[®™℠]", "", name).casefold().replace("options", "option"))
    return " ".join(word for word in words if word not in _GENERIC)


def is_symbol(text: str) -> bool:
    return bool(re.fullmatch(SYMBOL, text))


def named_in_cell(text: str) -> list[Named]:
    """One contract; or each of those that share a row: "A (AAA), B (BBB) and C (CCC)"."""
    text = " ".join(text.replace("\n", " ").split())
    found = [Named(match[1].strip(), match[2]) for match in _NAMED.finditer(text)]
    if found and not (len(found) == 1 and found[0].symbol in _NOT_SYMBOLS):
        return found
    return [Named("", text)] if is_symbol(text) else [Named(text.rstrip("*† "))] if name_key(text) else []


def named_in_heading(text: str) -> Named | None:
    title = re.sub(
        r"^(?:(?:exhibit|chapter|rule|section|appendix|annex"
        r"|schedule) )?[A-Z]?[\w.]*\d[\w.]*[.:–—-]? +(?=\D)(?!year|day|month)",
        "",
        text,
        flags=re.IGNORECASE,
    )
    title = re.sub(
        r"^(?:(?:exhibit|appendix|annex) \w[.:–— -]+)?(?:(?:contract )?(?:specifications?|terms)(?: for|:| [–—-]) )?",
        "",
        title,
        flags=re.IGNORECASE,
    )
    title = re.sub(
        r"[:–— -]+(?:contract )?(?:specifications?|terms(?: and conditions)?)$", "", title, flags=re.IGNORECASE
    )
    found = named_in_cell(title)
    if len(found) != 1 or len(title.split()) > 25 or not name_key(found[0].name):
        return None
    about_many = re.search(
        r"\b(?:listing|certification|amendments?|limits?|levels?|fees|rules|all|other|new|re)\b", title, re.IGNORECASE
    )
    return found[0] if (found[0].symbol or _IS_A_CONTRACT.search(title)) and not about_many else None


def named_in_prose(text: str) -> Iterator[Named]:
    """Gold Futures (GLD); the Gold Futures contract (commodity code GLD)."""
    label = r"(?:(?i:(?:\w+ )?(?:symbol|code|ticker):?) )?"
    for match in re.finditer(rf"\b(?:Futures?|Options?)(?: [Cc]ontracts?)? \({label}[\"“]?({SYMBOL})[\"”]?\)", text):
        words = text[: match.start()].split()[-15:]
        name: list[str] = []
        while words and (re.match(r"[A-Z0-9($€]", words[-1]) or words[-1] in ("ex", "vs", "vs.", "-", "/", "&")):
            if (
                words[-1][-1] in ",;:"
                or (words[-1].endswith(".") and len(words[-1]) > 4)
                or re.fullmatch(rf"\({SYMBOL}\)|For|The|In|Each", words[-1])
            ):
                break
            name.insert(0, words.pop())
        # A name with "and" in it has been cut short, and would seem to be another contract's.
        if (
            name
            and match[1] not in _NOT_SYMBOLS
            and (words[-1:] != ["and"] or (words[-2:-1] and words[-2][-1] in "),"))
        ):
            yield Named(" ".join([*name, match[0].split()[0]]), match[1])


def is_misspelling(a: str, b: str) -> bool:
    """Of two name keys: a slip in one long word, or a space lost. Not NTR for GTR, nor 2-year for 5-year."""
    if a.replace(" ", "") == b.replace(" ", ""):
        return a != b
    first, second = a.split(), b.split()
    different = [pair for pair in zip(first, second, strict=False) if pair[0] != pair[1]]
    if len(first) != len(second) or len(different) != 1 or not all(map(str.isalpha, different[0])):
        return False
    x, y = different[0]
    swapped = sorted(x) == sorted(y) and len(x) >= 4
    return OSA.distance(x, y) == 1 and (min(len(x), len(y)) >= 5 or swapped) and x.rstrip("s") != y.rstrip("s")


def is_shortening(a: str, b: str) -> bool:
    """Of two name keys: one leaves out words of the other, or cuts them short, and none that tells contracts apart."""
    short, long = sorted((a.split(), b.split()), key=lambda words: len("".join(words)))
    initials = "".join(word[0] for word in long)
    kept = all(
        any(word.startswith(each.rstrip("s")) for word in long) or (len(each) > 1 and each in initials)
        for each in short
    )
    return kept and not (set(long) ^ set(short)) & _TELLING


class NameFinder:
    """Finds known contracts in running text. Where one name lies inside a longer one, the longer is meant."""

    def __init__(self, contracts: Iterable[Named]) -> None:
        self.by_words: dict[tuple[str, ...], Named] = {}
        self.by_symbol: dict[str, Named] = {}
        for each in contracts:
            words = tuple(_WORD.findall(each.name.casefold()))
            bare = words[:-1] if words[-1:] in (("futures",), ("future",)) else words
            for spelling in (words, (*bare, "futures"), (*bare, "future"), (*bare, "contract")) if bare else ():
                self.by_words.setdefault(spelling, each)
            if len(each.symbol) > 1 and each.symbol not in _NOT_SYMBOLS:
                self.by_symbol.setdefault(each.symbol, each)
        self.find = cache(self._find)
        self.lengths: dict[str, set[int]] = {}
        for words in self.by_words:
            self.lengths.setdefault(words[0], set()).add(len(words))

    def _find(self, text: str) -> list[tuple[Named, int, int]]:
        tokens = list(_WORD.finditer(text))
        words = [token[0].casefold() for token in tokens]
        found, index = [], 0
        while index < len(tokens):
            fitting = (
                n for n in self.lengths.get(words[index], ()) if tuple(words[index : index + n]) in self.by_words
            )
            length = min(max(fitting, default=0), len(words) - index)
            named = self.by_words.get(tuple(words[index : index + length])) or self.by_symbol.get(tokens[index][0])
            # "Micro Gold Futures", which we do not know, is not "Gold Futures".
            if named and not (length and index and words[index - 1] in _TELLING):
                found.append((named, tokens[index].start(), tokens[index + max(length, 1) - 1].end()))
            index += max(length, 1)
        return found


_WORD = re.compile(r"[^\W_]+")
