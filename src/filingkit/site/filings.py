"""Each filing's page, and its advisory's."""

from typing import Any

from filingkit.compose.exhibits import redline_of
from filingkit.compose.filing_view import FilingView
from filingkit.compose.sealed import submissions_as_sent
from filingkit.document.tree import Division
from filingkit.redline import accept
from filingkit.site.contents import Contents
from filingkit.site.markup import below, without_anchors, without_letterhead
from filingkit.workspace.filings import FilingSource


def filing_page(site: Contents, entry: FilingSource) -> dict[str, Any]:
    code, [submission] = entry.filing.exchange, submissions_as_sent(site.composer, entry, copies=False)
    view = FilingView(entry, site.composer.context(site.edition, code, entry.place()), site.composer.chapters)
    writer = site.writer(code)
    letters = site.composer.companions(entry)[1:] if view.has_confidential else []
    variables = {
        "title": entry.filing.title,
        "exchange": site.exchanges[code],
        "entry": entry,
        "downloads": site.downloads(submission.path),
        "letters": [(each.document.title, site.downloads(each.path)) for each in letters],
        "text": writer.markup(below(without_letterhead(submission.document.blocks), 2)),
    }
    if site.preview and entry.filing.status == "draft":
        redline = without_anchors(below(redline_of(view.redlines, writer.bracket_deletions), 3))
        blocks = [block for chapter in redline if isinstance(chapter, Division) for block in chapter.blocks]
        variables["draft"] = {
            "findings": site.preview.findings_of(submission),
            "due": view.due,
            "earliest": view.earliest,
            "terms": view.term_changes,
            "marked": writer.markup(redline),
            "clean": writer.markup(accept(redline)),
            "pairs": [(writer.markup((block,)), writer.markup((block,))) for block in blocks],
        }
    return {"draft": None} | variables


def advisory_page(site: Contents, entry: FilingSource) -> dict[str, Any]:
    advisory = site.composer.advisory(entry)
    text = site.writer(entry.filing.exchange).markup(without_letterhead(advisory.document.blocks))
    exchange, downloads = site.exchanges[entry.filing.exchange], site.downloads(advisory.path)
    return {
        "title": advisory.document.title,
        "exchange": exchange,
        "entry": entry,
        "text": text,
        "downloads": downloads,
    }
