"""Walks a document, and gathers each statement under the contract that it is about."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace

from filingkit.contracts.headings import term_headed
from filingkit.document.tree import Blocks, Paragraph, Table, flattened, line_of, plain, text_of
from filingkit.extract.grids import Grid, continued, grid_of, has_rows_of_contracts
from filingkit.extract.names import Named, NameFinder, name_key, named_in_heading, named_in_prose
from filingkit.extract.prose import is_about_terms, sentence_statements, sentences
from filingkit.extract.statements import Record, Statement
from filingkit.extract.tables import Gathered, read_table
from filingkit.findings import Place
from filingkit.readers.boxes import Box

_LABELLED = re.compile(r"([A-Za-z][^:.]{2,50}):\s+(\S.*)", re.DOTALL)
_BODY = 9
"""The rank of a short line that names a contract, which any heading outranks."""


def gather(blocks: Blocks, start: Place, known: NameFinder | None = None) -> Gathered:
    """With `known`, prose counts only where it names one of those contracts."""
    gathered, prose = Gathered(), []
    context: tuple[int, Record] | None = None
    labelled: list[list[Box]] = []

    def end_labelled() -> None:
        read_table(list(labelled), Named(context[1].name, context[1].symbol) if context else None, gathered)
        labelled.clear()

    for block in _with_tables_joined(_with_labels_joined(list(flattened(blocks))), start):
        if isinstance(block, list):
            end_labelled()
            read_table(block, Named(context[1].name, context[1].symbol) if context else None, gathered)
            continue
        text, place = text_of(block.content), block.place or start
        match = _LABELLED.fullmatch(text) if not block.level else None
        if match and (labelled or term_headed(match[1])) and len(match[1].split()) < 7:
            labelled.append([Box(match[1], place), Box(match[2], place)])
            continue
        end_labelled()
        rank = block.level or (_BODY if _is_title(block) else 0)
        named = _heading_names(line_of(block) if not block.level else text, known) if rank else None
        if named:
            context = (rank, Record(place, *named))
        elif block.level and context and not _is_subheading(text):
            outranks = rank < 3 if context[0] == _BODY else rank <= context[0]
            context = None if outranks else context
        if not named:
            prose.append((text, place, context[1] if context else None))
    end_labelled()
    _read_prose(prose, gathered, known)
    gathered.records = [each for each in gathered.records if each.statements or each.symbol or each.name]
    return gathered


def _with_tables_joined(blocks: Iterable[Paragraph | Table], start: Place) -> list[Paragraph | Grid]:
    joined: list[Paragraph | Grid] = []
    previous: Grid = []
    for block in blocks:
        if isinstance(block, Paragraph):
            joined.append(block)
            continue
        grid = grid_of(block, start)
        rest = continued(grid, previous)
        # Across a footnote or a heading, only rows that have lost their header, or repeat it on a new page.
        paged = bool(grid and previous) and start.file.lower().endswith(".pdf")
        overleaf = paged and grid[0][0].place.line == previous[-1][0].place.line + 1
        headless = has_rows_of_contracts(previous) and (
            rest is grid or (overleaf and not getattr(joined[-1], "level", 0))
        )
        if rest is not None and (joined[-1] is previous or headless):
            previous += rest
        else:
            joined.append(previous := grid)
    return joined


def _with_labels_joined(blocks: list[Paragraph | Table]) -> Iterator[Paragraph | Table]:
    """ "Label: value" to a paragraph, where a page sets the two on separate lines, or several such in one paragraph."""
    skip = False
    for block, following in zip(blocks, [*blocks[1:], None], strict=False):
        if skip or isinstance(block, Table):
            yield from [] if skip else [block]
            skip = False
            continue
        text, place = text_of(block.content), block.place
        value = text_of(following.content) if isinstance(following, Paragraph) and not following.level else ""
        is_label = len(text.split()) < 6 and ":" not in text[:-1] and term_headed(text) not in (None, "name")
        if is_label and value and following and not re.search(r"\b(?:shall|is|are|will|must)\b", value):
            skip = True
            yield replace(plain(f"{text.rstrip(':.')}: {value}"), place=getattr(following, "place", place))
        elif "\n" in text and _LABELLED.match(text.partition("\n")[2]):
            for number, line in enumerate(text.split("\n")):
                yield replace(
                    plain(line), place=place and Place(place.file, place.line + number * place.file.endswith(".md"))
                )
        else:
            yield block


def _is_title(paragraph: Paragraph) -> bool:
    text = text_of(paragraph.content)
    return (
        len(text.split()) <= 18
        and text[-1:] not in (".", ";", ",")
        and not paragraph.label
        and not text.endswith(" and")
    )


def _is_subheading(text: str) -> bool:
    """A flat document gives "Trading Unit" the same rank as the contract that it belongs to."""
    return term_headed(text) not in (None, "name") or bool(
        re.search(r"specifications?$|^scope|^definitions|^trading|settlement|^delivery", text, re.IGNORECASE)
    )


def _heading_names(text: str, known: NameFinder | None) -> Named | None:
    if known is None:
        return named_in_heading(text)
    found = {named for named, _, _ in known.find(text)}
    return found.pop() if len(found) == 1 else None


def _read_prose(prose: list[tuple[str, Place, Record | None]], gathered: Gathered, known: NameFinder | None) -> None:
    if known is None:
        gathered.records += [Record(place, *named) for text, place, _ in prose for named in named_in_prose(text)]
        records = [*gathered.records, *(context for _, _, context in prose if context)]
        known = NameFinder(Named(each.name, each.symbol) for each in sorted(records, key=lambda each: not each.symbol))
    for text, place, context in prose:
        subject = context
        for sentence in sentences(text):
            if not re.search(r"\d|cent|point", text):
                break
            found = list(
                {name_key(named.name) or named.symbol: named for named, _, _ in _subjects(sentence, known)}.values()
            )
            if len(found) == 1 and not (context and name_key(context.name) == name_key(found[0].name)):
                subject = Record(place, *found[0])
            elif found:
                subject = context if len(found) == 1 else None
            statements = sentence_statements(sentence, place)
            if statements and subject:
                gathered.records += [subject] if not subject.statements else []
                subject.statements += statements
            elif statements and not found and not context:
                # A chapter about one contract may never name it: its arithmetic can still be checked.
                unnamed = _unnamed(gathered.records, statements) or Record(place)
                gathered.records += [unnamed] if not unnamed.statements else []
                unnamed.statements += statements
            elif is_about_terms(sentence):
                gathered.unread.append(Box(sentence, place))


def _subjects(sentence: str, known: NameFinder) -> list[tuple[Named, int, int]]:
    """A contract named well after the figure is only being compared with: "... covers as much as Gold Futures"."""
    found = known.find(sentence)
    figure = re.search(r"(?<![\w.-])[$€£¥.]?\d", sentence)
    attached = re.compile(r"\d\)?(?: [a-z]+){0,3} (?:of|in|for)(?: the)? $")
    return [each for each in found if not figure or each[1] <= figure.start() or attached.search(sentence[: each[1]])]


def _unnamed(records: list[Record], statements: list[Statement]) -> Record | None:
    """The last record, if it has no name and these could be about the same contract."""
    if not records or records[-1].name or records[-1].symbol or records[-1].passages:
        return None
    two_sizes = all(any(each.term == "size" for each in side) for side in (statements, records[-1].statements))
    return None if two_sizes else records[-1]
