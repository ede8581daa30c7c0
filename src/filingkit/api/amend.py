"""`filingkit amend`: records in a filing a change to terms, or gives it a copy of a chapter to edit."""

from collections.abc import Container, Mapping
from pathlib import Path

from filingkit.checks import run_checks
from filingkit.compose.composer import Composer
from filingkit.contracts.contract import Contract
from filingkit.contracts.quantities.values import Money
from filingkit.contracts.registry import path_of, registry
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
    rule_files = _files_of_chapter(chapter, entry, opened)
    before = opened.before(entry)
    texts = {}
    for rule_file in rule_files:
        if entry not in rule_file.copies and (text := before.text(rule_file)):
            texts[rule_file] = text
    before.refuse_errors()
    if not texts:
        for rule_file in rule_files:
            if entry in rule_file.copies:
                raise UsageError(f"{rule_file.copies[entry].node.place.file} exists already; edit that")
        raise UsageError(f"{chapter} is not in force before {id}")

    copies = {}
    for rule_file, text in texts.items():
        copies[root / entry.folder / "rulebook" / rule_file.path] = _copy(rule_file, text, before.applied, opened)
    for path, data in copies.items():
        write_file(path, data)
    return list(copies)


def _files_of_chapter(name: str, entry: FilingSource, workspace: Workspace) -> list[RuleFile]:
    code = entry.filing.exchange
    chapters = [chapter for chapter in workspace.chapters if chapter.exchange == code]
    if found := files_named(name.removeprefix(f"{code}:"), chapters):
        return list(found)
    if name in workspace.catalogue.symbols(code):
        hint = f'; to change a term, name it: filingkit amend {entry.id} {name} "term=value"'
    else:
        hint = did_you_mean(name, (chapter.number for chapter in chapters))
    raise UsageError(f'{code} has no chapter "{name}"{hint}')


def _copy(rule_file: RuleFile, text: RuleText, applied: Container[str], workspace: Workspace) -> bytes:
    name = text.node.place.file
    front_matter = split_front_matter(workspace.files.text(name), name)[0]
    front = YamlFile(front_matter.lstrip("\n").encode(), name)
    if text.front.title and text.front.title != text.node.at("title").text:
        front.set(["title"], text.front.title)
    front.set(["based_on"], _based_on(rule_file, applied))
    body = "\n".join(line.text for line in text.lines)
    return b"---\n" + front.data + b"---\n" + body.encode()


def _based_on(rule_file: RuleFile, applied: Container[str]) -> str | list[str]:
    """The filings whose text a new copy begins from: just the last, if that one took in all the others."""
    edits = [entry for entry in rule_file.copies if entry.id in applied]
    if not edits:
        return ORIGINAL
    if len(edits) == 1 or rule_file.with_ancestors(edits[-1:]) >= set(edits):
        return edits[-1].id
    return [entry.id for entry in edits]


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
        term, text = key.strip(), clean(value).strip()
        if not term or not text:
            raise UsageError(f'"{key}={value}" needs both a term and its value; write "unset" to remove a term')
        file.set(["amends", target, *path_of(term)], text)
        recorded[f"{target} {term}"] = text

    for contract in _amended_contracts(_with_file(opened, entry, file), entry):
        for key, worth in _new_tick_values(contract).items():
            if key in terms:
                continue
            file.set(["amends", contract.symbol, key], worth)
            if from_month := terms.get("from_month"):
                file.set(["amends", contract.symbol, "from_month"], from_month)
            recorded[f"{contract.symbol} {key}"] = worth

    # Lines move with the edit, so an error that was there before is known by its words.
    old_errors = {(error.code, error.message) for error in _errors(opened)}
    errors = _errors(_with_file(opened, entry, file))
    new_errors = [error for error in errors if (error.code, error.message) not in old_errors]
    if new_errors:
        raise InputError(new_errors)
    write_file(root / entry.file, file.data)
    return recorded


def _with_file(workspace: Workspace, entry: FilingSource, file: YamlFile) -> Workspace:
    """The workspace as it would be if a filing's edited file were saved."""
    return Workspace(Overlay(workspace.files, {entry.file: file.data}))


def _amended_contracts(workspace: Workspace, entry: FilingSource) -> list[Contract]:
    after = workspace.after(workspace.entries.get(entry.id, entry))
    return [after.terms(definition).contract for definition in workspace.changes.touched.get(entry.id, ())]


def _new_tick_values(contract: Contract) -> dict[str, str]:
    """The exact value of each tick whose stated value is no longer right, by the value's key."""
    values = {}
    for value_key, tick_key in registry().tick_valued_by.items():
        stated = getattr(contract, value_key)
        exact = contract.computed_worth(tick_key)
        if not isinstance(stated, Money) or not isinstance(exact, Money):
            continue
        # How to round a value that never ends is the drafter's choice.
        if stated != exact and places_needed(exact.amount) is not None:
            values[value_key] = str(exact)
    return values


def _errors(workspace: Workspace) -> list[Finding]:
    log = run_checks(Composer(workspace), text=False)
    return [finding for finding in log.findings() if finding.severity == "error"]
