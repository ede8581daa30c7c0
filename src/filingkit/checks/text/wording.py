"""Checks for slips in the words: a term defined twice, a repeated entry, words against figures, placeholders."""

import re
from collections.abc import Iterator
from fractions import Fraction

from filingkit.checks.text.named_contracts import NamedContracts
from filingkit.checks.text.passages import Passage, item_key
from filingkit.contracts.quantities.figures import parse_figure
from filingkit.contracts.quantities.grammar import parse_money
from filingkit.document.definitions import definitions
from filingkit.document.tree import Blocks, Paragraph, Table, flattened, paragraphs, row_wording, text_of
from filingkit.extract.names import Named, NameFinder
from filingkit.findings import Finding
from filingkit.language.decimals import decimal
from filingkit.language.english import NUMBER_WORD, number_in_words
from filingkit.language.phrases import PhraseError

_WORDS_AND_FIGURE = re.compile(
    rf"""
    \b (?P<words>
        (?: {NUMBER_WORD} [\ -] (?: (?:and|of|an?) \ )* )*      # two hundred and
        {NUMBER_WORD} (?: \ of\ an? )?                          # fifty; one-half of a
    )
    (?P<noun> (?: \ (?:U\.S\.\ )? [a-z]+ ){{0,2}}? )            # U.S. dollars
    \ \( (?P<figure> [$€£]? [\d.,/\ ]* \d ) %? \)               # ($250)
    """,
    re.IGNORECASE | re.VERBOSE,
)
# The last words of "one dollar and fifty cents", "one point five" or "paragraph two" are not the whole story.
_PART_OF_A_LONGER_NUMBER = re.compile(r"(?:(?:dollar|pound|euro)s? and|point|paragraph|\bof|\d) $", re.IGNORECASE)
_HUNDREDTHS = ("cent", "cents", "penny", "pence")
_WHOLES = ("", "dollar", "dollars", "euro", "euros", "pound", "pounds", "percent", "per cent")

_PLACEHOLDER = re.compile(
    r"""
      \[
        (?! (?: Reserved|Repealed|Deleted|Omitted|Rescinded|Redacted|Intentionally|Remainder|End|Effective
              | Amended|Adopted|Added|sic ) \b
          | [A-Z]\] )                                                   # not [Reserved], nor [T]he
        (?: [A-Z] [^\[\]]{0,80}                                         # [Name of contract]
          | (?:insert|name|date|number|tbd|to\ ) [^\[\]]{0,80}          # [insert date]
          | [\ _•●*.…xX]+ )                                             # [●]
      \]
    | \b (?:TBD|TBC|TODO|X{3,}) \b
    | _{4,} \s* (?=[a-z,.])                                             # a blank in a sentence, not a line to sign on
    """,
    re.VERBOSE,
)
_LIST_GAP = re.compile(r"\W*(?:\w{1,6}\))?[,;]? ?(?:and |or |& )?(?:the )?")
_HOLDS_A_PLACE = re.compile(r"\W*(?:reserved|repealed|deleted|intentionally)", re.IGNORECASE)

Repeat = tuple[str, Paragraph, Paragraph]
"""An entry, with the paragraph that repeats it and the one that has it first."""


def terms_are_defined_once(passage: Passage) -> Iterator[Finding]:
    seen: dict[str, Paragraph] = {}
    for term, paragraph, _ in definitions(passage.blocks):
        first = seen.setdefault(term, paragraph)
        # A loop may define its own term afresh in each contract's rule.
        if first.place != paragraph.place:
            yield passage.warning("defined-twice", f'"{term}" is already defined, at {first.place}', paragraph, term)


def no_entry_is_repeated(named: NamedContracts, passage: Passage) -> Iterator[Finding]:
    for text, second, _ in repeated_entries(passage.typed, named.finder):
        yield passage.error("repeated-entry", f'"{text[:80]}" is in this list twice', second)


def repeated_entries(blocks: Blocks, names: NameFinder) -> Iterator[Repeat]:
    """Yields each entry that a table, a list of clauses or a series of contracts in a sentence has twice."""
    open_lists: dict[int, dict[str, Paragraph]] = {}
    for block in flattened(blocks):
        if isinstance(block, Table):
            yield from _repeated_rows(block)
        elif block.label and not block.level:
            open_lists = {depth: items for depth, items in open_lists.items() if depth <= block.depth}
            text = item_key(block)
            if re.search(r"\w", text) and not _HOLDS_A_PLACE.match(text):
                first = open_lists.setdefault(block.depth, {}).setdefault(text.casefold(), block)
                if first is not block:
                    yield text, block, first
        elif not block.depth:
            open_lists = {}
        for paragraph in paragraphs([block]):
            for name in _twice_in_a_series(text_of(paragraph.content), names):
                yield name, paragraph, paragraph


def _repeated_rows(table: Table) -> Iterator[Repeat]:
    seen: dict[str, Paragraph] = {}
    for row in table.rows:
        text = row_wording(row)
        opening = next(paragraphs([Table((row,))]), None)
        is_header = row.header or text == row_wording(table.rows[0])
        if opening is None or is_header or len(row.cells) < 2 or not row.cells[0].blocks:
            continue
        first = seen.setdefault(text, opening)
        if first is not opening:
            yield text, opening, first


def _twice_in_a_series(text: str, names: NameFinder) -> Iterator[str]:
    if "," not in text and " and " not in text:
        return
    series: list[Named] = []
    previous_end = 0
    for named, start, end in names.find(text):
        gap = text[previous_end:start]
        previous_end = end
        is_its_symbol = gap.strip() in ("(", '("', "(“")
        if is_its_symbol:
            continue
        if not (_LIST_GAP.fullmatch(gap) and re.search(r"[,;&]|and|or", gap)):
            series = []
        # "... is CRN, and CRN it stays" is two clauses, and no list.
        starts_a_clause = len(series) == 1 and re.search(r"[,;] (?:and|or) ", gap)
        if named in series and not starts_a_clause:
            yield text[start:end]
        series.append(named)


def words_agree_with_figures(passage: Passage) -> Iterator[Finding]:
    for paragraph in passage.paragraphs:
        for phrase, value in words_against_figures(text_of(paragraph.content)):
            figure = phrase.rpartition(" ")[2]
            yield passage.error("words-figures", f'"{phrase}": the words say {value}', paragraph, figure)


def words_against_figures(text: str) -> Iterator[tuple[str, str]]:
    """Yields each phrase whose words and figure differ, with what its words say.

    >>> list(words_against_figures("within ten (11) days, for fifty cents ($0.50)"))
    [('ten (11)', '10')]
    """
    if "(" not in text:
        return
    for match in _WORDS_AND_FIGURE.finditer(text):
        value = number_in_words(match["words"])
        if value is None or _PART_OF_A_LONGER_NUMBER.search(text[: match.start()]):
            continue
        is_money = match["figure"][0] in "$€£"
        try:
            stated = parse_money(match["figure"]).amount if is_money else parse_figure(match["figure"]).value
        except PhraseError:
            continue
        readings = _readings(value, match["noun"].strip().casefold().removeprefix("u.s. "), is_money)
        if readings and stated not in readings:
            yield match[0], decimal(readings[0])


def _readings(value: Fraction, noun: str, is_money: bool) -> list[Fraction]:
    """The figures that may follow the words; or none, if the noun is not one that we can judge."""
    if noun in _WHOLES:
        return [value]
    if noun not in _HUNDREDTHS:
        return []
    return [value / 100] if is_money else [value / 100, value]


def placeholders(blocks: Blocks) -> Iterator[tuple[str, Paragraph]]:
    """Yields each blank that is still to be filled, but for those in text that a redline deletes."""
    for paragraph in paragraphs(blocks):
        if paragraph.role == "omission":
            continue
        kept = text_of(run for run in paragraph.content if not run.mark or run.mark.adds)
        for match in _PLACEHOLDER.finditer(kept):
            yield match[0], paragraph
