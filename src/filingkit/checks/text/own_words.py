"""Checks of what a filing says in its own words: its letter, its statements and its further exhibits."""

import re
from collections.abc import Iterator

from filingkit.checks.filings.context import FilingCheckContext
from filingkit.checks.text.named_contracts import WHEN, NamedContracts, names_in
from filingkit.checks.text.outlines import outline_of
from filingkit.checks.text.passages import Passage
from filingkit.checks.text.rulebooks import CheckedRulebook
from filingkit.checks.text.table import CONTRACT_TEXT_CHECKS, PASSAGE_CHECKS, RULEBOOK_CHECKS
from filingkit.checks.text.wording import placeholders
from filingkit.compose.composer import Composer
from filingkit.compose.filing_documents import Submission
from filingkit.compose.filing_view import passage_keys
from filingkit.document.tree import Blocks, text_of
from filingkit.findings import Finding, InputError, Place
from filingkit.language.english import series
from filingkit.workspace.files import Files
from filingkit.workspace.filings import FilingSource

# Not "Exhibit A to the licence agreement".
_OWN_EXHIBIT = re.compile(r"\bExhibits? (?P<letter>[A-Z])\b(?! (?:to|of) (?!this))")


def own_words_findings(entry: FilingSource, composer: Composer) -> list[Finding]:
    """Returns what the checks of text find in a filing's own words."""
    workspace = composer.workspace
    code = entry.filing.exchange
    before = CheckedRulebook(composer, code, workspace.before(entry))
    after = CheckedRulebook(composer, code, workspace.after(entry))
    if after.is_broken:
        return []
    at = after.context(WHEN, before)
    submission = composer.filing(entry).view()
    letters = [exhibit.letter for exhibit in submission.exhibits]

    found: list[Finding] = []
    for blocks in _passages(submission):
        passage = Passage(workspace.files, blocks, entry.place(), is_rule=False)
        outline = outline_of(passage)
        named = NamedContracts(code, names_in(outline.typed_words, code, workspace), [before.edition, after.edition])
        found += _cited_exhibits_exist(passage, entry, letters)
        found += [finding for check in PASSAGE_CHECKS for finding in check(passage)]
        found += [finding for check in CONTRACT_TEXT_CHECKS for finding in check(named, passage)]
        found += [finding for check in RULEBOOK_CHECKS for finding in check(at, outline)]
    return found


def _passages(submission: Submission) -> list[Blocks]:
    filing = submission.filing
    passages = [filing.letter]
    passages += [principle.text for principle in filing.core_principles]
    passages += [filing.field(key) for key in passage_keys()]
    for exhibit in submission.exhibits:
        if exhibit.kind == "further" and exhibit.filing is filing:
            passages.append(exhibit.content)
    return [passage.blocks for passage in passages if passage]


def _cited_exhibits_exist(passage: Passage, entry: FilingSource, letters: list[str]) -> Iterator[Finding]:
    has = f"its exhibits are {series(letters)}" if letters else "it has none"
    for paragraph in passage.paragraphs:
        for match in _OWN_EXHIBIT.finditer(text_of(paragraph.content)):
            if match["letter"] not in letters:
                message = f"{entry.id} has no Exhibit {match['letter']}; {has}"
                yield passage.error("reference", message, paragraph, match[0])


def placeholders_are_filled(composer: Composer, at: FilingCheckContext) -> Iterator[Finding]:
    """Nothing such as "[Name]" or "TBD" is left in a submission that is filed."""
    workspace = at.workspace
    if at.filing.status != "filed" or workspace.settings.example:
        return
    submission = composer.filing(at.entry).submission()
    for text, paragraph in placeholders(submission.document.blocks):
        # The check of required contents reports those that our own template leaves.
        if text.startswith("[To be written"):
            continue
        names = [paragraph.place.file] if paragraph.place else []
        names.append(workspace.house.node.place.file)
        names += sorted(name for name in submission.sources if workspace.files.has(name))
        place = _first_line_with(text, names, workspace.files) or paragraph.place or submission.place
        yield at.error("placeholder", f"{text} would go to the Commission in {at.entry.id}; fill it in", place)


def _first_line_with(text: str, names: list[str], files: Files) -> Place | None:
    for name in names:
        try:
            lines = files.text(name).split("\n")
        except InputError:
            continue
        for number, line in enumerate(lines, 1):
            if text in line and not line.startswith("# "):
                return Place(name, number)
    return None
