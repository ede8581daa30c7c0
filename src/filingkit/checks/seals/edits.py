"""Compares what a sealed filing stated and changed with the workspace as it is now. Nothing is composed."""

from collections.abc import Iterator
from typing import NamedTuple

from filingkit.contracts.contract import term_text
from filingkit.contracts.declarations import TermPath
from filingkit.findings import InputError, Place
from filingkit.incremental.cache import sha256
from filingkit.redline.align import equal_pairs, gaps
from filingkit.workspace.filed_values import SEPARATOR, contract_from, filing_values, is_printed, price_values
from filingkit.workspace.files import MARKDOWN, Files
from filingkit.workspace.filings import FilingSource
from filingkit.workspace.paragraphs import TypedParagraph, paragraphs_of, same_words
from filingkit.workspace.seals import Filed, FiledTerms, FiledText
from filingkit.workspace.terms import Phase, Terms
from filingkit.workspace.workspace import Workspace


class Edit(NamedTuple):
    what: str
    """Ends a sentence that begins "this would change 25-101, which is sealed: "."""
    place: Place


def edits_to(filed: Filed, entry: FilingSource, workspace: Workspace, in_submission_only: bool) -> Iterator[Edit]:
    """Yields each edit to what a filing, or one in the same submission, states or changes."""
    parts = [part for id in filed.values if (part := workspace.entries.get(id))]
    # What a withdrawn filing would have changed is free again.
    is_live = any(part.live for part in parts)
    for part in parts:
        if part is entry or is_live:
            now = filing_values(part, in_submission_only or part is not entry)
            yield from edited_values(filed.values[part.id], now, part)
            yield from _added_files(filed, part, workspace)
    for name, text in filed.texts.items():
        if name.startswith(f"{entry.folder}/") or (is_live and not _never_took_effect(name, entry, workspace)):
            yield from _edited_text(name, text, entry, workspace.files)
    if not is_live:
        return
    for name, hash_then in filed.files.items():
        if _hash_of(name, workspace.files) != hash_then:
            yield Edit("this is missing, or is not the file that it shows", Place(name))
    for terms in filed.terms:
        yield from _edited_terms(terms, parts, workspace)
    yield from _edited_prices(filed, entry, workspace)


def _never_took_effect(name: str, entry: FilingSource, workspace: Workspace) -> bool:
    """Whether the filing edits a file whose adoption has since been withdrawn."""
    for rule_file in workspace.rule_files_touched.get(entry.id, ()):
        if rule_file.name == name and entry in rule_file.copies:
            return not workspace.after(entry).has(rule_file)
    return False


def edited_values(then: dict[str, str], now: dict[str, str], entry: FilingSource) -> Iterator[Edit]:
    for key in {**now, **then}:
        path = key.split(SEPARATOR)
        if then.get(key) == now.get(key) or path[0] in entry.unreadable:
            continue
        node = entry.node
        for step in path:
            node = node.at(int(step) if isinstance(node.value, list) and step.isdecimal() else step)
        named = ".".join(step for step in path if not step.isdecimal())
        if key not in then:
            yield Edit(f"it was filed without this under {named}", node.place)
        elif key not in now:
            yield Edit(f"something that it stated under {named} has gone", node.place)
        else:
            yield Edit(f"this is not what it stated under {named}", node.place)


def _added_files(filed: Filed, entry: FilingSource, workspace: Workspace) -> Iterator[Edit]:
    letter = workspace.files.find(f"{entry.folder}/letter", MARKDOWN)
    if letter and letter not in filed.texts:
        yield Edit("it was filed without this letter", Place(letter))
    for rule_file in workspace.rule_files_touched.get(entry.id, ()):
        name = rule_file.copies[entry].node.place.file if entry in rule_file.copies else rule_file.name
        if name not in filed.texts and entry.live:
            yield Edit("this text was not among what it adopts, edits or repeals", Place(name))


def _hash_of(name: str, files: Files) -> str | None:
    try:
        return sha256(files.read(name))
    except InputError:
        return None


def _edited_text(name: str, text: FiledText, entry: FilingSource, files: Files) -> Iterator[Edit]:
    """Only the first edit: the cure is the same for all."""
    if not files.exists(name):
        yield Edit(f"{name} has gone, and may not be renamed or moved", entry.place("status"))
        return
    try:
        now = paragraphs_of(files.text(name), name)
    except InputError as error:
        yield Edit("this can no longer be read", Place(name, error.findings[0].line))
        return
    old_words = [same_words(fingerprint) for fingerprint in text.paragraphs]
    new_words = [same_words(paragraph.fingerprint) for paragraph in now]
    filed = set(range(len(old_words)) if text.filed is None else text.filed)
    for removed, added in gaps(equal_pairs(old_words, new_words), len(old_words), len(new_words)):
        reworded = [index for index in removed if index in filed]
        if reworded and added:
            paragraph = now[min(added.start + reworded[0] - removed.start, added.stop - 1)]
            line = paragraph.line_edited_since(text.paragraphs[reworded[0]])
            yield Edit("these are not the words that it was filed with", Place(name, line))
        elif reworded:
            line = now[min(added.start, len(now) - 1)].lines[0] if now else 1
            yield Edit("words that it was filed with have gone from here", Place(name, line))
        elif added and (text.filed is None or (removed.start - 1 in filed and _joins_the_rule_above(now, added))):
            yield Edit("it was filed without these words", Place(name, now[added.start].lines[0]))
        else:
            continue
        return


def _joins_the_rule_above(paragraphs: list[TypedParagraph], added: range) -> bool:
    """A new heading, row or division starts something else, even if a loop or condition opens just above it."""
    for index in added:
        if not paragraphs[index].is_statement:
            return not paragraphs[index].words.startswith(("#", "|", ":::"))
    return True


def _edited_terms(filed: FiledTerms, parts: list[FilingSource], workspace: Workspace) -> Iterator[Edit]:
    definition = workspace.catalogue.definitions.get(filed.contract)
    if definition is None:
        if not workspace.catalogue.damaged:
            yield Edit(f"it gives terms of {filed.contract}, which is no longer defined", parts[0].place("status"))
        return
    # A contract whose listing has been withdrawn may be corrected, and listed again.
    editions = [edition for part in parts for edition in (workspace.before(part), workspace.after(part))]
    if not any(edition.is_listed(definition) for edition in editions):
        return
    # The contract is taken after the same filings as it was then, whatever has been filed or withdrawn since.
    earlier = {id: workspace.entries[id] for id in filed.after if id in workspace.entries}
    terms = workspace.edition(earlier.values()).terms(definition)
    phase = _phase_from(filed.from_month, terms)
    now = {path: origin.node.plain() for path, origin in phase.origins.items()}
    then = {tuple(key.split(SEPARATOR, 1)): value for key, value in filed.typed.items()}
    for key, id in filed.set_by.items():
        if id not in earlier:
            # That filing has been renamed or deleted, and its value cannot be found to compare.
            path = tuple(key.split(SEPARATOR, 1))
            then[path] = now.get(path)
    if filed.are_all:
        then = {path: None for path in now if is_printed(path, terms)} | then
    retyped = [path for path, value in then.items() if value != now.get(path) and _can_be_mended(path, terms, phase)]
    if not retyped:
        return

    as_filed = {path: value for path, value in (now | then).items() if value is not None}
    old_values = contract_from(as_filed, definition, workspace.house).terms()
    new_values = phase.contract.terms()
    for path in retyped:
        changed = [other for other in {**old_values, **new_values} if other[: len(path)] == path]
        for other in changed:
            if old_values.get(other) != new_values.get(other):
                was, becomes = _worded(old_values.get(other)), _worded(new_values.get(other))
                what = f"the {'.'.join(other)} of {definition.symbol} was {was}, and would become {becomes}"
                yield Edit(what, phase.origins[path].place if path in phase.origins else terms.place(*path))


def _phase_from(month: str | None, terms: Terms) -> Phase:
    for phase in reversed(terms.phases):
        if month and phase.first and phase.first.isoformat() <= month:
            return phase
    return terms.phases[0]


def _can_be_mended(path: TermPath, terms: Terms, phase: Phase) -> bool:
    """A term that cannot be read has its own finding, and one that a withdrawn filing set is no longer anyone's."""
    origin = phase.origins.get(path)
    is_withdrawn = origin is not None and origin.entry is not None and not origin.entry.live
    return path[0] not in terms.unreadable and not is_withdrawn


def _worded(value: object) -> str:
    if value is None:
        return "not stated"
    text = term_text(value)
    return f'"{text}"' if len(text) <= 80 else f'"{text[:77]}..."'


def _edited_prices(filed: Filed, entry: FilingSource, workspace: Workspace) -> Iterator[Edit]:
    for key, values in filed.prices.items():
        exchange, _, name = key.partition(":")
        found = workspace.catalogue.prices.get((exchange, name))
        if found is None:
            if not workspace.catalogue.damaged:
                yield Edit(f'it gives the price "{name}", which is no longer defined', entry.place("status"))
            continue
        price, place = found
        if price and price_values(price) != values:
            yield Edit(f'the price "{name}" is not as it was filed', place)
