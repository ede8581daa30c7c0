"""Each chapter's page, and its history's."""

from typing import Any
from urllib.parse import quote

from filingkit.document.tree import text_of
from filingkit.site.contents import Contents
from filingkit.site.markup import below, with_terms
from filingkit.site.rules import Rules
from filingkit.workspace.files import natural
from filingkit.workspace.rulebook import Chapter


def chapter_page(site: Contents, rules: Rules, chapter: Chapter) -> dict[str, Any]:
    root = "../../"
    changes = rules.changes(chapter)
    history_address = root + quote(rules.history_path(chapter))
    histories = {change.anchor: f"{history_address}#{change.anchor}" for change in changes}
    meanings = rules.meanings(chapter, root)
    writer = site.writer(rules.code, meanings=meanings, histories=histories)
    headings = rules.headings(chapter)
    return {
        "title": rules.titles[chapter],
        "exchange": site.exchanges[rules.code],
        "rules": rules,
        "chapter": chapter,
        "headings": [(heading.anchor, text_of(heading.label), text_of(heading.content)) for heading in headings],
        "text": writer.markup(with_terms(rules.linked(rules.text(chapter), root), meanings)),
        "notes": site.composer.history(chapter, site.edition),
        "pending": list(dict.fromkeys(change.entry for change in changes if change.entry in site.pending)),
        "downloads": site.downloads(f"rulebook/{rules.code}/{chapter.number}"),
    }


def history_page(site: Contents, rules: Rules, chapter: Chapter) -> dict[str, Any]:
    writer = site.writer(rules.code)
    by_rule: dict[str, list[Any]] = {}
    for change in rules.changes(chapter):
        by_rule.setdefault(change.anchor, []).append((change, writer.markup(below(change.redline, 4))))
    return {
        "title": f"History of {rules.titles[chapter]}",
        "exchange": site.exchanges[rules.code],
        "rules": rules,
        "chapter": chapter,
        "by_rule": [(anchor, by_rule[anchor]) for anchor in sorted(by_rule, key=natural)],
    }
