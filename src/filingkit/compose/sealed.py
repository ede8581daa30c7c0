"""A sealed filing, composed again from its record.

Whether a filing has changed is judged by composing it twice with today's filingkit, from the record and from the
workspace. No output of an older version is compared, so an upgrade can never look like an edit.
"""

import contextlib
from dataclasses import replace

from filingkit.compose.composer import Composed, Composer
from filingkit.compose.filing_view import FilingView
from filingkit.contracts.contract import term_text
from filingkit.document.tree import Blocks, plain
from filingkit.findings import InputError
from filingkit.templating.built_in import built_in_templates
from filingkit.workspace.files import Files, Overlay
from filingkit.workspace.filings import FilingSource
from filingkit.workspace.seals import Seal, is_sealed, read_seal
from filingkit.workspace.workspace import Workspace


def as_filed(seal: Seal) -> Composer:
    """With the letterhead, signatory and templates of its own day."""
    return Composer(Workspace(seal.files, only=set(seal.contracts)))


def submissions_as_sent(composer: Composer, entry: FilingSource, copies: bool) -> list[Composed]:
    """A sealed filing is built from its record, and so keeps the letterhead and signatory of its day."""
    current = composer.submissions(entry, copies)
    if entry.filing.status == "filed" and is_sealed(entry, composer.workspace.files):
        # A damaged record is the seal check's to report.
        with contextlib.suppress(InputError):
            then = as_filed(read_seal(entry, composer.workspace.files))
            if sealed := then.workspace.entries.get(entry.id):
                return [
                    replace(current[0], path=each.path, document=each.document)
                    for each in then.submissions(sealed, copies)
                ]
    return current


def in_todays_frame(seal: Seal, files: Files) -> Composer:
    """With today's settings and templates, so that a new address or signatory is not taken for an edit."""
    frame = {f"templates/{name}" for name in built_in_templates()}
    sealed = {n: data for n, data in seal.files.contents.items() if "/" in n and n not in frame}
    kept = [name for name in files.names if "/" not in name or name.startswith("templates/")]
    return Composer(Workspace(Overlay(files, sealed, only=kept), only=set(seal.contracts)))


def substance(composer: Composer, id: str) -> tuple[Blocks, set[str]]:
    """All that a filing says, with the text and terms that its exhibits cut as unchanged; and what that rests on."""
    entry = composer.workspace.entries.get(id)
    if entry is None:
        return (), set()
    submission = composer.submissions(entry, copies=False)[0]
    context = composer.context(composer.workspace.after(entry), entry.filing.exchange, entry.place())
    chapters = (block for change in FilingView(entry, context, composer.chapters).redlines for block in change.blocks)
    terms = (
        plain(f"{key} {name}: {text}")
        for key, each in terms_left(composer.workspace, entry).items()
        for name, text in each.items()
    )
    return (*submission.document.blocks, *chapters, *terms), submission.sources | context.edition.sources


def terms_left(workspace: Workspace, entry: FilingSource) -> dict[str, dict[str, str]]:
    """The contracts that a filing lists, amends or delists, as it leaves them."""
    before, after = workspace.before(entry), workspace.after(entry)
    touched = workspace.changes.touched.get(entry.id, ())
    return {
        each.key: {".".join(path): term_text(value) for path, value in after.terms(each).contract.terms().items()}
        for each in touched
        if after.is_listed(each) or before.is_listed(each)
    }
