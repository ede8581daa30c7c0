"""Slips in the words: defined terms, repeated entries, words against figures, placeholders."""

import re
from collections.abc import Iterator
from fractions import Fraction

from filingkit.checks.passages import Passage, RulebookCheckContext, item_key
from filingkit.contracts.quantities.figures import parse_figure
from filingkit.contracts.quantities.grammar import parse_money
from filingkit.document.definitions import definitions, use_of
from filingkit.document.tree import Blocks, Paragraph, Table, flattened, paragraphs, row_wording, text_of
from filingkit.extract.names import Named, NameFinder
from filingkit.language.decimals import decimal
from filingkit.language.english import NUMBER_WORD, number_in_words
from filingkit.language.phrases import PhraseError

_WORDS_AND_FIGURE = re.compile(
    rf"\b((?:{NUMBER_WORD}[ -](?:(?:and|of"
    rf"|an?) )*)*{NUMBER_WORD}(?: of an?)?)((?: (?:U\.S\. )?[a-z]+){{0,2}}?) \(([$€£]?[\d.,/ ]*\d)(%?)\)",
    re.IGNORECASE,
)
_PLACEHOLDER = re.compile(
    r"\[(?!(?:Reserved|Repealed|Deleted|Omitted|Rescinded|Redacted|Intentionally|Remainder|End|Effective|Amended"
    r"|Adopted|Added|sic)\b|[A-Z]\])"
    r"(?:[A-Z][^\[\]]{0,80}|(?:insert|name|date|number|tbd|to )[^\[\]]{0,80}|[ _•●*.…xX]+)\]|\b(?:TBD|TBC|TODO"
    r"|X{3,})\b|_{4,}\s*(?=[a-z,.])"
)
_LIST_GAP = re.compile(r"\W*(?:\w{1,6}\))?[,;]? ?(?:and |or |& )?(?:the )?")


def terms_are_defined_once_and_used(at: RulebookCheckContext, passage: Passage) -> None:
    seen: dict[str, Paragraph] = {}
    for term, paragraph, _ in definitions(passage.blocks):
        first = seen.setdefault(term, paragraph)
        # A loop may define its own term afresh in each contract's rule.
        if first.place != paragraph.place:
            passage.warning("defined-twice", f'"{term}" is already defined, at {first.place}', paragraph, term)
        elif first is paragraph:
            used = re.compile(use_of(term))
            texts = (each.whole_text for each in [passage, *at.passages * passage.is_rule])
            if not any(used.search(text) for text in texts):
                passage.warning("unused-definition", f'"{term}" is defined but never used', paragraph, term)


def repeated_entries(blocks: Blocks, names: NameFinder) -> Iterator[tuple[str, Paragraph, Paragraph]]:
    """Each entry that a list or table has twice, with its second place and its first."""
    lists: dict[int, dict[str, Paragraph]] = {}
    for block in flattened(blocks):
        if isinstance(block, Table):
            rows: dict[str, Paragraph] = {}
            for row in block.rows:
                text, first = row_wording(row), next(paragraphs([Table((row,))]), None)
                if (
                    first
                    and not row.header
                    and len(row.cells) > 1
                    and row.cells[0].blocks
                    and text != row_wording(block.rows[0])
                    and rows.setdefault(text, first) is not first
                ):
                    yield text, first, rows[text]
        elif block.label and not block.level:
            lists = {depth: each for depth, each in lists.items() if depth <= block.depth}
            text = item_key(block)
            counts = re.search(r"\w", text) and not re.match(
                r"\W*(?:reserved|repealed|deleted|intentionally)", text, re.I
            )
            if counts and lists.setdefault(block.depth, {}).setdefault(text.casefold(), block) is not block:
                yield text, block, lists[block.depth][text.casefold()]
        elif not block.depth:
            lists = {}
        for paragraph in paragraphs([block]):
            yield from ((name, paragraph, paragraph) for name in _twice_in_a_series(text_of(paragraph.content), names))


def _twice_in_a_series(text: str, names: NameFinder) -> Iterator[str]:
    run: list[Named] = []
    end = 0
    for named, start, stop in names.find(text) if "," in text or " and " in text else ():
        gap, end = text[end:start], stop
        if gap.strip() in ("(", '("', "(“"):
            continue
        run = run if _LIST_GAP.fullmatch(gap) and re.search(r"[,;&]|and|or", gap) else []
        # "... is CRN, and CRN it stays" is two clauses, and no list.
        if named in run and not (len(run) == 1 and re.search(r"[,;] (?:and|or) ", gap)):
            yield text[start:stop]
        run.append(named)


def no_entry_is_repeated(at: RulebookCheckContext, passage: Passage) -> None:
    for text, second, _ in repeated_entries(passage.typed, at.names):
        passage.error("repeated-entry", f'"{text[:80]}" is in this list twice', second)


def words_against_figures(text: str) -> Iterator[tuple[str, str]]:
    """Each phrase such as "ten (11)", with what its words say."""
    for match in _WORDS_AND_FIGURE.finditer(text) if "(" in text else ():
        words, noun, figure, _ = match.groups()
        value, noun = number_in_words(words), noun.strip().casefold().removeprefix("u.s. ")
        # The last words of "one dollar and fifty cents", "one point five" or "paragraph two" are not the whole story.
        if value is None or re.search(
            r"(?:dollars? and|pounds? and|euros? and|point|paragraph|\bof|\d) $", text[: match.start()], re.IGNORECASE
        ):
            continue
        try:
            stated = parse_figure(figure).value if figure[0] not in "$€£" else parse_money(figure).amount
        except PhraseError:
            continue
        if noun in ("cent", "cents", "penny", "pence"):
            readings = [value / 100, value] if figure[0] not in "$€£" else [value / 100]
        elif noun in ("", "dollar", "dollars", "euro", "euros", "pound", "pounds", "percent", "per cent"):
            readings = [value]
        else:
            continue
        if stated not in readings:
            yield match[0], decimal(Fraction(readings[0]))


def words_agree_with_figures(passage: Passage) -> None:
    for paragraph in passage.paragraphs:
        for phrase, value in words_against_figures(text_of(paragraph.content)):
            passage.error("words-figures", f'"{phrase}": the words say {value}', paragraph, phrase.rpartition(" ")[2])


def placeholders(blocks: Blocks) -> Iterator[tuple[str, Paragraph]]:
    for paragraph in paragraphs(blocks):
        kept = text_of(run for run in paragraph.content if not run.mark or run.mark.adds)
        if paragraph.role != "omission":
            yield from ((match[0], paragraph) for match in _PLACEHOLDER.finditer(kept))
