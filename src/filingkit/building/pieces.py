"""Divides a PDF or Word file into the parts that are laid out and cached, without composing any that is known already.

A part is cached under its fingerprint. A *piece* is a run of parts whose fingerprints are remembered together: a whole
document, or one chapter of a long rulebook.
"""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from itertools import takewhile
from typing import Any, cast

from filingkit.compose.composed import Composed
from filingkit.compose.composer import Rulebook
from filingkit.document.references import citations, linked, with_contents, with_unique_anchors
from filingkit.document.tree import Block, Division, Document, paragraphs, text_of
from filingkit.incremental.cache import digest, short_digest
from filingkit.incremental.work import Work
from filingkit.writers import fingerprint
from filingkit.writers.parts import (
    can_be_cut,
    chapter_parts,
    is_long,
    outline_of,
    parts_around,
    parts_of,
    summary_of,
)


@dataclass(frozen=True)
class Piece:
    fingerprints: list[str]
    parts: Callable[[], list[Document]]
    """Composes them, in the same order."""


@dataclass(frozen=True)
class Plan:
    pieces: list[Piece]
    settings: Callable[[], Document] | None
    """Gives what binding needs of the document. None if it is laid out whole."""


@dataclass(frozen=True)
class _Cut:
    fingerprints: list[str]
    is_in_parts: bool


@dataclass(frozen=True)
class _ChapterSummary:
    summary: Any
    """What `summary_of` gives, which is plain JSON."""
    cited: list[str]
    """The anchors that its citations may lead to."""


def plan_of(composed: Composed, format: str, pdf_variant: str) -> Plan:
    """Returns the parts of a document's PDF or Word file."""
    if isinstance(composed, Rulebook) and format == "pdf" and not pdf_variant and (plan := _by_chapter(composed)):
        return plan

    def document() -> Document:
        return replace(composed.document, pdf_variant=pdf_variant)

    def parts() -> list[Document]:
        return parts_of(document()) if format == "pdf" else [document()]

    key = f"{composed.path}.{format} {pdf_variant} of {composed.unit}"
    cut, piece = _piece(composed.workspace.work, key, parts, format)
    return Plan([piece], document if cut.is_in_parts else None)


def _piece(work: Work, key: str, make: Callable[[], list[Document]], format: str) -> tuple[_Cut, Piece]:
    parts = partial(work.remember, f"parts {key}", make)

    def cut() -> _Cut:
        return _Cut([fingerprint(part, format) for part in parts()], parts()[0].is_part)

    known = work.remember(f"fingerprints {key}", cut, _Cut)
    return known, Piece(known.fingerprints, parts)


def _by_chapter(rulebook: Rulebook) -> Plan | None:
    """The same parts as the whole rulebook's tree would give; or None, if it cannot be made a chapter at a time."""
    work = rulebook.workspace.work
    known = [_summary(chapter) for chapter in rulebook.chapters]
    if not is_long(chapter.summary for chapter in known):
        return None
    outline = rulebook.around(tuple(outline_of(chapter.summary) for chapter in known))
    settings = replace(outline, blocks=())
    around = parts_around(outline)
    if not can_be_cut(settings) or len(around) != len(known) + 1:
        return None

    every_anchor = {anchor for chapter in known for anchor in chapter.summary["anchors"]}
    cover = takewhile(lambda block: not _is_chapter(block), outline.blocks)
    used = Counter(paragraph.anchor for paragraph in paragraphs(cover) if paragraph.anchor)
    settings_digest = digest(repr(settings), settings.stylesheet)
    pieces = [_fixed(around[0])]
    for chapter, summary, following in zip(rulebook.chapters, known, around[1:], strict=True):
        # Only this much of the other chapters is in its key, so that most edits to them leave it alone.
        taken = {anchor: used[anchor] for anchor in summary.summary["anchors"] if used[anchor]}
        targets = [anchor for anchor in summary.cited if anchor in every_anchor]
        key = f"{short_digest(settings_digest, repr((taken, targets)))} of {chapter.unit}"
        _, piece = _piece(work, key, partial(_chapter_parts, chapter, taken, targets, settings), "pdf")
        pieces += [piece, _fixed(following)]
        used.update(summary.summary["anchors"])
    return Plan(pieces, lambda: settings)


def _fixed(parts: list[Document]) -> Piece:
    return Piece([fingerprint(part, "pdf") for part in parts], lambda: parts)


def _is_chapter(block: Block) -> bool:
    return isinstance(block, Division) and block.role == "chapter"


def _summary(chapter: Composed) -> _ChapterSummary:
    def summarize() -> _ChapterSummary:
        blocks = chapter.document.blocks
        cited: dict[str, None] = {}
        for paragraph in paragraphs(blocks):
            text = text_of(paragraph.content)
            for citation in citations(text) if "Rule" in text else ():
                cited |= dict.fromkeys(citation.anchors)
        # Its contents lists count towards its length.
        return _ChapterSummary(summary_of(cast(Division, with_contents(blocks)[0])), list(cited))

    return chapter.workspace.work.remember(f"summary of {chapter.unit}", summarize, _ChapterSummary)


def _chapter_parts(chapter: Composed, taken: dict[str, int], targets: list[str], settings: Document) -> list[Document]:
    blocks = with_contents(with_unique_anchors(chapter.document.blocks, Counter(taken)))
    [division] = linked(blocks, {anchor: f"#{anchor}" for anchor in targets})
    return chapter_parts(cast(Division, division), settings)
