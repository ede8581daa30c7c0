"""What was filed must not change."""

import hashlib
from collections.abc import Iterator

from filingkit.compose.composer import Composer
from filingkit.compose.sealed import in_todays_frame, substance
from filingkit.contracts.contract import term_text
from filingkit.document.tree import Blocks, Paragraph, line_of, paragraphs
from filingkit.findings import InputError, Place
from filingkit.redline.align import equal_pairs, gaps
from filingkit.redline.tokens import text_key
from filingkit.workspace.filings import FilingSource
from filingkit.workspace.seals import Seal, confidential_hashes, is_sealed, read_seal
from filingkit.workspace.workspace import Workspace

_CONTEXT = 5


def sealed_filings(composer: Composer) -> None:
    workspace = composer.workspace
    for entry in workspace.entries.values():
        if is_sealed(entry, workspace.files):
            log = workspace.log.about(entry.folder)
            try:
                seal = read_seal(entry, workspace.files)
                for message, place in [*_altered_files(seal, entry, workspace), *_edits(seal, entry, composer)]:
                    log.error("sealed", message, place)
                    workspace.log.error("sealed", message, place)
            except InputError as error:
                log.extend(error.findings)


def _altered_files(seal: Seal, entry: FilingSource, workspace: Workspace) -> Iterator[tuple[str, Place]]:
    for name, digest in seal.sha256.items():
        path = f"{entry.folder}/sealed/{name}"
        if not workspace.files.has(path) or hashlib.sha256(workspace.files.read(path)).hexdigest() != digest:
            yield f"this is missing, or is not the file that was sealed with {entry.id}; restore it", Place(path)
    for name, digest in confidential_hashes(entry, workspace.files).items():
        if seal.confidential.get(name, digest) != digest:
            yield f"this exhibit has changed since {entry.id} was sealed; undo the edit", Place(name)


def _edits(seal: Seal, entry: FilingSource, composer: Composer) -> Iterator[tuple[str, Place]]:
    if entry.filing.status == "draft":
        yield f'{entry.id} is sealed, so its status is "filed" or "withdrawn"', entry.place("status")
    if entry.filing.status != "filed":
        return
    then = in_todays_frame(seal, composer.workspace.files)
    (filed, _), (now, sources) = substance(then, entry.id), substance(composer, entry.id)
    if change := _first_change(filed, now):
        was, becomes, place = change
        place = None if place == entry.place() else place  # The words of a built-in template have no line.
        causes = list(_causes(then.workspace, composer.workspace, entry, sources))
        place = next((at for text, at in causes if text and text in becomes), None) or place
        message = (
            f'this would change {entry.id}, which is sealed: "{was}" would become "{becomes}"; '
            "undo the edit, and make the change in a new filing"
        )
        yield message, place or next((at for _, at in causes), entry.place("status"))


def _first_change(filed: Blocks, now: Blocks) -> tuple[str, str, Place | None] | None:
    olds, news = list(paragraphs(filed)), list(paragraphs(now))
    old_keys, new_keys = ([_key(each) for each in side] for side in (olds, news))
    if old_keys == new_keys:
        return None
    gone, come = next(gap for gap in gaps(equal_pairs(old_keys, new_keys), len(olds), len(news)) if any(gap))
    was, becomes = (line_of(side[span[0]]).split() if span else [] for side, span in ((olds, gone), (news, come)))
    same = next((n for n, (a, b) in enumerate(zip(was, becomes, strict=False)) if a != b), min(len(was), len(becomes)))
    shown = slice(max(0, same - _CONTEXT), same + 2 * _CONTEXT)
    place = news[come[0]].place if come else None
    return " ".join(was[shown]), " ".join(becomes[shown]), place


def _key(paragraph: Paragraph) -> tuple[str, str]:
    kept = (run for run in (*paragraph.label, *paragraph.content) if run.mark)
    return text_key(line_of(paragraph)), " ".join(text_key(getattr(run, "text", "")) for run in kept)


def _causes(then: Workspace, now: Workspace, entry: FilingSource, sources: set[str]) -> Iterator[tuple[str, Place]]:
    """Values that differ from the record's, each with its text and its line."""
    if old_entry := then.entries.get(entry.id):
        for key, node in entry.node.mapping.items():
            if key != "amends" and node.plain() != old_entry.node.at(key).plain():
                yield node.text or "", node.place
        for old, new in ((then.before(old_entry), now.before(entry)), (then.after(old_entry), now.after(entry))):
            for definition in (each for key, each in now.catalogue.definitions.items() if key in sources):
                terms, known = new.terms(definition), then.catalogue.definitions.get(definition.key)
                was = old.terms(known).contract.terms() if known else {}
                for path, value in terms.contract.terms().items():
                    if value != was.get(path) and path in terms.phases[-1].origins and (known or path == ("name",)):
                        yield term_text(value), terms.place(*path)
