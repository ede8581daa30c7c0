"""A submission's exhibits: first those computed from the change, then those that the filing names."""

import posixpath
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Literal

from filingkit.compose.differences import ChapterChange
from filingkit.compose.filing_view import FilingView
from filingkit.document.labels import letter
from filingkit.document.tree import Blocks, Division, Mark, Origin, Paragraph, Text, map_paragraphs, paragraphs, text_of
from filingkit.findings import InputError
from filingkit.language.legends import bears_legend
from filingkit.language.spelling import did_you_mean
from filingkit.readers.attachments import page_texts, read_attachment
from filingkit.redline import accept
from filingkit.templating.values import Ready
from filingkit.workspace.exhibit_marks import doubt_from_legend
from filingkit.workspace.files import MARKDOWN, suffix

_NOTHING = Ready(())


@dataclass(frozen=True)
class Exhibit:
    kind: Literal["specifications", "terms", "rules", "tables", "clean", "further", "confidential"]
    filing: FilingView
    title: str = ""
    """The filing's own. The template gives one to an exhibit that is computed."""
    content: Ready | None = None
    has_moves: bool = False
    letter: str = ""
    index: int = 0
    """Of a confidential exhibit, among those that its filing names."""


def exhibits_of(filings: list[FilingView]) -> list[Exhibit]:
    """Returns the lettered exhibits of the filings that make up one submission, as its public copy has them."""
    exhibits: list[Exhibit] = []
    for filing in filings:
        exhibits += _computed(filing)
        exhibits += _further(filing)
    return [replace(exhibit, letter=letter(number).upper()) for number, exhibit in enumerate(exhibits, 1)]


def _computed(filing: FilingView) -> Iterator[Exhibit]:
    # 17 CFR 40.2(a)(3)(ii), 40.3(a)(3)
    if filing.listed:
        yield Exhibit("specifications", filing)
    if filing.term_changes:
        yield Exhibit("terms", filing)

    # 17 CFR 40.5(a)(3), 40.6(a)(7)(ii): deletions and additions must be indicated.
    brackets = filing.after.exchange.style.redline == "brackets"
    if chapters := [change for change in filing.redlines if not change.standing]:
        redline = redline_of(chapters, brackets)
        yield Exhibit("rules", filing, content=Ready(redline), has_moves=has_moves(redline))
    if tables := [change for change in filing.redlines if change.standing]:
        redline = redline_of(tables, brackets)
        yield Exhibit("tables", filing, content=Ready(redline), has_moves=has_moves(redline))
    if filing.filing.clean_text and filing.redlines:
        clean = accept(redline_of(filing.redlines, brackets, whole_rules=True))
        yield Exhibit("clean", filing, content=Ready(clean))


def redline_of(changes: list[ChapterChange], brackets: bool, whole_rules: bool = False) -> Blocks:
    """Returns the redlines of chapters, cut down to what changes, and of standing tables, whole."""
    divisions = []
    for change in changes:
        role = "table-text" if change.standing else "rule-text"
        blocks = change.shown(whole_rules=True) if whole_rules else change.abridged
        divisions.append(Division(role, blocks))
    if brackets:
        return map_paragraphs(tuple(divisions), _omission_in_parentheses)
    return tuple(divisions)


def _omission_in_parentheses(paragraph: Paragraph) -> Paragraph:
    """Where brackets mean deletion, a note of omitted text cannot be set in them."""
    if paragraph.role != "omission":
        return paragraph
    note = text_of(paragraph.content)[1:-1]
    return replace(paragraph, content=(Text(f"({note})"),))


def has_moves(blocks: Blocks) -> bool:
    """Returns whether a redline shows text that has only moved, which its legend must then explain."""
    return any(paragraph.mark is Mark.MOVED_HERE for paragraph in paragraphs(blocks, generated=False))


def _further(filing: FilingView) -> Iterator[Exhibit]:
    for index, stated in enumerate(filing.filing.exhibits):
        if stated.confidential:
            # 17 CFR 40.8(c)(2), (3): the submission says only that it is segregated. Its file is not opened.
            yield Exhibit("confidential", filing, stated.title, index=index)
        else:
            yield Exhibit("further", filing, stated.title, content_of(filing, index))


def content_of(filing: FilingView, index: int) -> Ready:
    """Returns the text or the pages of one of the exhibits that a filing names. A mistake goes to the filing's log."""
    name = _file_of(filing, index)
    if not name:
        return _NOTHING
    stated = filing.filing.exhibits[index]
    edition = filing.after.edition
    if not stated.confidential and name in edition.workspace.withheld:
        # An error stops the document. Until it is mended, not even a finding may quote the file.
        return _NOTHING
    if suffix(name) in MARKDOWN:
        return filing.file(name)

    try:
        data = edition.workspace.files.read(name)
        pages = read_attachment(data, name, stated.title)
    except InputError as error:
        filing.after.log.extend(error.findings)
        return _NOTHING
    if not stated.is_marked and not edition.workspace.is_sealed(filing.entry) and _has_legend(data):
        doubt = doubt_from_legend(posixpath.basename(name), filing.entry.place("exhibits", index))
        filing.after.log.error("confidential", doubt.message, doubt.place)
        return _NOTHING

    # A PDF has no lines to edit, so its pages come from the line that attaches it.
    place = filing.entry.place("exhibits", index, "file")
    origin = Origin(place.file, place.line, place.line)
    return Ready(map_paragraphs(pages, lambda page: replace(page, origin=origin)))


def _has_legend(pdf: bytes) -> bool:
    return any(bears_legend(text) for text in page_texts(pdf))


def _file_of(filing: FilingView, index: int) -> str | None:
    """The name of an exhibit's file; or None, with an error logged, if it has none that can be used."""
    folder = filing.entry.folder
    typed = filing.filing.exhibits[index].file
    place = filing.entry.place("exhibits", index, "file")
    log = filing.after.log
    if not typed:
        log.error("missing-key", 'this exhibit needs its "file"', place)
        return None

    name = posixpath.normpath(f"{folder}/{typed}")
    in_folder = filing.after.edition.workspace.files.under(folder)
    if name not in in_folder:
        hint = did_you_mean(typed, (other.removeprefix(f"{folder}/") for other in in_folder))
        log.error("unknown-name", f'{folder} has no file "{typed}"{hint}', place)
        return None
    if suffix(name) not in (*MARKDOWN, ".pdf"):
        log.error("bad-value", "an exhibit's file must be Markdown (.md) or a PDF", place)
        return None
    return name
