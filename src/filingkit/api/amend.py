"""`filingkit amend`."""

from collections.abc import Mapping
from pathlib import Path

from filingkit.checks import run_checks
from filingkit.compose.composer import Composer
from filingkit.contracts.contract import TICKS
from filingkit.contracts.quantities.values import Money
from filingkit.findings import Finding, InputError, UsageError
from filingkit.language.decimals import places_needed
from filingkit.language.spelling import did_you_mean
from filingkit.readers.text import clean, split_front_matter
from filingkit.workspace.atomic import write_file
from filingkit.workspace.editing import YamlFile
from filingkit.workspace.files import Overlay
from filingkit.workspace.filings import FilingSource
from filingkit.workspace.lookup import StrPath, find_filing, open_workspace, root_of, unsealed
from filingkit.workspace.rule_file import RuleFile
from filingkit.workspace.rule_text import ORIGINAL, RuleText
from filingkit.workspace.rulebook import files_named
from filingkit.workspace.workspace import Workspace


def amend_text(id: str, chapter: str, workspace: StrPath | None = None) -> list[Path]:
    """Copies the text that will be in force just before the filing into its folder, to be edited there."""
    root = root_of(workspace)
    opened = open_workspace(root)
    entry = unsealed(find_filing(id, opened), opened)
    code = entry.filing.exchange
    chapters = [each for each in opened.chapters if each.exchange == code]
    found = files_named(chapter.removeprefix(f"{code}:"), chapters)
    if not found:
        hint = did_you_mean(chapter, (each.number for each in chapters))
        if chapter in opened.catalogue.symbols(code):
            hint = f'; to change a term, name it: filingkit amend {id} {chapter} "term=value"'
        raise UsageError(f'{code} has no chapter "{chapter}"{hint}')
    before = opened.before(entry)
    texts = {each: text for each in found if entry not in each.copies and (text := before.text(each))}
    opened.log.refuse_errors(before.sources)
    if not texts:
        copies = [each.copies[entry].node.place.file for each in found if entry in each.copies]
        raise UsageError(
            f"{copies[0]} exists already; edit that" if copies else f"{chapter} is not in force before {id}"
        )
    files = {
        root / entry.folder / "rulebook" / f.path: _copy(f, text, before.applied, opened) for f, text in texts.items()
    }
    for path, data in files.items():
        write_file(path, data)
    return list(files)


def _copy(rule_file: RuleFile, text: RuleText, applied: frozenset[str], workspace: Workspace) -> bytes:
    edits = [entry for entry in rule_file.copies if entry.id in applied]
    latest = edits[-1:] if edits and rule_file.ancestors(edits[-1]) >= set(edits) else edits
    name = text.node.place.file
    front = YamlFile(split_front_matter(workspace.files.text(name), name)[0].lstrip("\n").encode(), name)
    if text.front.title and text.front.title != text.node.at("title").text:
        front.set(["title"], text.front.title)
    front.set(["based_on"], [each.id for each in latest] if len(latest) > 1 else latest[0].id if latest else ORIGINAL)
    return b"---\n" + front.data + b"---\n" + "\n".join(line.text for line in text.lines).encode()


def amend_terms(id: str, target: str, terms: Mapping[str, str], workspace: StrPath | None = None) -> dict[str, str]:
    """Records new terms for a symbol, family or limit group, and returns all that it recorded.

    A tick value that the contract states, and that the new terms change, is recorded too. If the terms have an error,
    it raises InputError and leaves the filing as it was.
    """
    root = root_of(workspace)
    opened = open_workspace(root)
    entry = unsealed(find_filing(id, opened), opened)
    target = target.removeprefix(f"{entry.filing.exchange}:")
    file = YamlFile(opened.files.read(entry.file), entry.file)
    recorded = {}
    for key, value in terms.items():
        if not key.strip() or not clean(value).strip():
            raise UsageError(f'"{key}={value}" needs both a term and its value; write "unset" to remove a term')
        file.set(["amends", target, *key.strip().split(".", 1)], clean(value).strip())
        recorded[f"{target} {key.strip()}"] = clean(value).strip()
    for symbol, key, value in _new_tick_values(Workspace(Overlay(opened.files, {entry.file: file.data})), entry):
        if key not in terms:
            for name, text in {key: value, "from_month": terms.get("from_month")}.items():
                if text:
                    file.set(["amends", symbol, name], text)
            recorded[f"{symbol} {key}"] = value
    known = {(each.code, each.message) for each in _errors(opened)}
    edited = Workspace(Overlay(opened.files, {entry.file: file.data}))
    if errors := [each for each in _errors(edited) if (each.code, each.message) not in known]:
        raise InputError(errors)
    write_file(root / entry.file, file.data)
    return recorded


def _new_tick_values(workspace: Workspace, entry: FilingSource) -> list[tuple[str, str, str]]:
    after, found = workspace.after(workspace.entries.get(entry.id, entry)), []
    for definition in workspace.changes.touched.get(entry.id, ()):
        contract = after.terms(definition).contract
        for name in TICKS:
            stated, exact = getattr(contract, f"{name}_value"), contract.computed_worth(name)
            stale = isinstance(stated, Money) and stated != exact
            if stale and isinstance(exact, Money) and places_needed(exact.amount) is not None:
                found.append((definition.symbol, f"{name}_value", str(exact)))
    return found


def _errors(workspace: Workspace) -> list[Finding]:
    run_checks(Composer(workspace), text=False)
    return [finding for finding in workspace.log.findings() if finding.severity == "error"]
