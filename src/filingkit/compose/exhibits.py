"""A submission's exhibits: first those computed from the change, then those that the filing names."""

import posixpath
from collections.abc import Iterator
from dataclasses import dataclass, replace

from filingkit.compose.differences import ChapterChange
from filingkit.compose.filing_view import FilingView
from filingkit.document.labels import letter
from filingkit.document.tree import Blocks, Division, Mark, Paragraph, Text, map_paragraphs, paragraphs, text_of
from filingkit.findings import InputError
from filingkit.language.spelling import did_you_mean
from filingkit.readers.attachments import read_attachment
from filingkit.redline import accept
from filingkit.templating.values import Ready
from filingkit.workspace.files import MARKDOWN, suffix


@dataclass(frozen=True)
class Exhibit:
    kind: str
    """specifications, terms, rules, tables, clean, further or confidential."""
    filing: FilingView
    title: str = ""
    content: Ready | None = None
    has_moves: bool = False
    letter: str = ""
    index: int = 0


def exhibits_of(filings: list[FilingView]) -> list[Exhibit]:
    exhibits = (exhibit for filing in filings for exhibit in (*_computed(filing), *_further(filing)))
    return [replace(exhibit, letter=letter(number).upper()) for number, exhibit in enumerate(exhibits, 1)]


def _computed(filing: FilingView) -> Iterator[Exhibit]:
    if filing.listed:
        yield Exhibit("specifications", filing)
    if filing.term_changes:
        yield Exhibit("terms", filing)
    brackets = filing.after.exchange.style.redline == "brackets"
    for kind, standing in (("rules", False), ("tables", True)):
        if changes := [change for change in filing.redlines if change.standing == standing]:
            blocks = redline_of(changes, brackets)
            yield Exhibit(kind, filing, content=Ready(blocks), has_moves=has_moves(blocks))
    if filing.filing.clean_text and filing.redlines:
        clean = accept(redline_of(filing.redlines, brackets, whole_rules=True))
        yield Exhibit("clean", filing, content=Ready(clean))


def redline_of(changes: list[ChapterChange], brackets: bool, whole_rules: bool = False) -> Blocks:
    """Chapters cut down to what changes; standing tables whole."""
    blocks = tuple(
        Division("table-text" if each.standing else "rule-text", each.shown(True) if whole_rules else each.abridged)
        for each in changes
    )
    return _in_parentheses(blocks) if brackets else blocks


def _in_parentheses(blocks: Blocks) -> Blocks:
    """Where brackets mean deletion, a note of omitted text cannot wear them."""

    def note(paragraph: Paragraph) -> Paragraph:
        if paragraph.role != "omission":
            return paragraph
        return replace(paragraph, content=(Text(f"({text_of(paragraph.content)[1:-1]})"),))

    return map_paragraphs(blocks, note)


def has_moves(blocks: Blocks) -> bool:
    return any(paragraph.mark is Mark.MOVED_HERE for paragraph in paragraphs(blocks, generated=False))


def _further(filing: FilingView) -> Iterator[Exhibit]:
    """The file of a confidential exhibit is not so much as opened."""
    for index, stated in enumerate(filing.filing.exhibits):
        if stated.confidential:
            yield Exhibit("confidential", filing, stated.title, index=index)
        else:
            yield Exhibit("further", filing, stated.title, content_of(filing, index))


def content_of(filing: FilingView, index: int) -> Ready:
    entry, context, stated = filing.entry, filing.after, filing.filing.exhibits[index]
    files, place = context.edition.workspace.files, entry.place("exhibits", index, "file")
    name, own = posixpath.normpath(f"{entry.folder}/{stated.file}"), files.under(entry.folder)
    if not stated.file:
        context.log.error("missing-key", 'this exhibit needs its "file"', place)
    elif name not in own:
        hint = did_you_mean(stated.file, (each.removeprefix(f"{entry.folder}/") for each in own))
        context.log.error("unknown-name", f'{entry.folder} has no file "{stated.file}"{hint}', place)
    elif suffix(name) in MARKDOWN:
        return filing.file(name)
    elif suffix(name) != ".pdf":
        context.log.error("bad-value", "an exhibit's file must be Markdown (.md) or a PDF", place)
    else:
        context.edition.sources.add(name)
        try:
            return Ready(read_attachment(files.read(name), name, stated.title))
        except InputError as error:
            context.log.extend(error.findings)
    return Ready(())
