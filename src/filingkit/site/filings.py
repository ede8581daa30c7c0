"""Each filing's page, and its advisory's."""

from typing import Any

from filingkit.compose.composed import Composed
from filingkit.compose.exhibits import redline_of
from filingkit.compose.sealed import note_on, published
from filingkit.document.tree import Division
from filingkit.redline import accept
from filingkit.site.contents import Contents, Preview
from filingkit.site.markup import below, without_anchors, without_letterhead
from filingkit.workspace.filings import FilingSource
from filingkit.workspace.seals import ADVISORY


def filing_page(site: Contents, entry: FilingSource) -> dict[str, Any]:
    submission, *others = published(site.composer, entry, copies=False)
    letters = [letter for letter in others if letter.path.rpartition("/")[2] not in (ADVISORY, "portal")]
    draft = None
    if site.preview and entry.filing.status == "draft":
        draft = _draft(site, site.preview, entry, submission)
    return {
        "title": entry.filing.title,
        "exchange": site.exchanges[entry.filing.exchange],
        "entry": entry,
        "note": note_on(entry, site.workspace),
        "downloads": site.downloads(submission.path),
        "letters": [(letter.title, site.downloads(letter.path)) for letter in letters],
        "text": site.writer(entry.filing.exchange).markup(below(without_letterhead(submission.document.blocks), 2)),
        "draft": draft,
    }


def _draft(site: Contents, preview: Preview, entry: FilingSource, submission: Composed) -> dict[str, Any]:
    """What a drafter sees above the letter."""
    writer = site.writer(entry.filing.exchange)
    view = site.composer.filing(entry).view().filing
    redline = without_anchors(below(redline_of(view.redlines, writer.bracket_deletions), 3))
    blocks = [block for chapter in redline if isinstance(chapter, Division) for block in chapter.blocks]
    return {
        "findings": preview.findings_of(submission),
        "due": view.due,
        "earliest": view.earliest,
        "terms": view.term_changes,
        "marked": writer.markup(redline),
        "clean": writer.markup(accept(redline)),
        "pairs": [(writer.markup((block,)), writer.markup((block,))) for block in blocks],
    }


def advisory_page(site: Contents, entry: FilingSource) -> dict[str, Any]:
    documents = published(site.composer, entry, copies=False)
    [advisory] = [composed for composed in documents if composed.path == f"{entry.folder}/{ADVISORY}"]
    is_as_issued = advisory.kept is not None and "html" in advisory.kept.formats
    return {
        "title": advisory.title,
        "exchange": site.exchanges[entry.filing.exchange],
        "entry": entry,
        "note": "" if is_as_issued else note_on(entry, site.workspace),
        "text": site.writer(entry.filing.exchange).markup(without_letterhead(advisory.document.blocks)),
        "downloads": site.downloads(advisory.path),
    }
