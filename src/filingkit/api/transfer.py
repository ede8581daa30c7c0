"""`filingkit import` and `filingkit export`: between a workspace and spreadsheets, Word files, JSON and FIX."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from pathlib import Path

from filingkit.checks import run_checks
from filingkit.compose.composer import Composer
from filingkit.findings import Finding, InputError, Log, Place, UsageError
from filingkit.language.spelling import closest
from filingkit.readers.sheets import SHEET_SUFFIXES, Sheet
from filingkit.transfer.chapters import chapter_from
from filingkit.transfer.exporting import WRITERS, rows_of
from filingkit.transfer.fix import as_fix
from filingkit.transfer.headings import folded, glossary_with
from filingkit.transfer.importing import Importer
from filingkit.transfer.sources import sheets_in, slug
from filingkit.workspace.atomic import write_file
from filingkit.workspace.editing import YamlFile
from filingkit.workspace.files import FOLDERS, Overlay
from filingkit.workspace.lookup import StrPath, checked_code, open_workspace, root_of
from filingkit.workspace.workspace import Workspace
from filingkit.workspace.yaml_writing import yaml_text


@dataclass(frozen=True)
class Imported:
    """What an import wrote."""

    files: tuple[Path, ...]
    symbols: tuple[str, ...]
    findings: tuple[Finding, ...]
    """Each row that was not imported, or not as it stood, has one."""


def import_file(
    file: StrPath,
    exchange: str,
    workspace: StrPath | None = None,
    *,
    mapping: Mapping[str, str] | None = None,
    force: bool = False,
) -> Imported:
    """A spreadsheet becomes contracts, and a Word file a chapter. `mapping` gives the term of a heading that we lack.

    An exchange that filingkit.yaml does not have is added to it. No other file is overwritten without `force`.
    """
    root, source, log = root_of(workspace), Path(file), Log()
    opened = open_workspace(root)
    opened.log.refuse_errors(set())
    files = _settings_with_exchange(opened, exchange, log)
    opened = Workspace(Overlay(opened.files, files))
    symbols: tuple[str, ...] = ()
    if source.suffix.lower() == ".docx":
        number, text = chapter_from(source, log)
        name = f"rulebook/{exchange}/{number}.md"
    elif source.suffix.lower() in (*SHEET_SUFFIXES, ".json", ".txt"):
        name = f"contracts/{exchange}/{slug(source.stem)}.yaml"
        importer = Importer(opened, exchange, name, log)
        _add_sheets(importer, source, mapping or {}, log)
        symbols = tuple(terms["symbol"] for terms in importer.contracts)
        text = yaml_text(importer.data(), spaced=True)
    else:
        raise UsageError(f"{source} is not a .csv, .xlsx, .json or .docx file")

    if opened.files.has(name) and not force:
        raise UsageError(f"{name} exists already; use --force to replace it")
    files = files | {name: text.encode()}
    for path, data in files.items():
        write_file(root / path, data)
    return Imported(tuple(root / path for path in files), symbols, tuple(log.findings()))


def _settings_with_exchange(workspace: Workspace, code: str, log: Log) -> dict[str, bytes]:
    """The settings file by its name, if the exchange has to be added to it."""
    if code in workspace.settings.exchanges:
        return {}
    checked_code(code)
    # Sister exchanges have codes that are much alike, so only the same letters are taken for a slip.
    meant = closest(code, workspace.settings.exchanges)
    if meant and sorted(meant.casefold()) == sorted(code.casefold()):
        raise UsageError(f'there is no exchange "{code}"; did you mean "{meant}"?')
    name = workspace.house.node.place.file
    file = YamlFile(workspace.files.read(name), name)
    file.set(["exchanges", code], {"name": code})
    message = f"{code} was added to the exchanges; give its name and letterhead here"
    log.warning("import", message, file.root.at("exchanges", code).place)
    return {name: file.data}


def _add_sheets(importer: Importer, source: Path, mapping: Mapping[str, str], log: Log) -> None:
    sheets = sheets_in(source, log)
    glossary = glossary_with(mapping, importer.known)
    if absent := glossary.chosen.keys() - _folded_cells(sheets):
        raise UsageError(f'{source} has no heading "{min(absent)}"')
    for sheet in sheets:
        # A sheet of a workbook is named like "terms.xlsx[Metals]".
        family = sheet.name.rpartition("[")[2] if len(sheets) > 1 else source.stem
        importer.add(sheet, glossary, slug(family))
    if not (importer.contracts or importer.groups or importer.prices):
        log.error("import", "nothing here could be imported", Place(str(source)))
        raise InputError(log.findings())


def _folded_cells(sheets: list[Sheet]) -> set[str]:
    cells: set[str] = set()
    for sheet in sheets:
        for row in sheet.rows:
            cells.update(folded(box.text) for box in row)
    return cells


def export(
    output: StrPath,
    workspace: StrPath | None = None,
    *,
    format: str | None = None,
    as_of: date | None = None,
    exchange: str | None = None,
) -> Path:
    """Writes the terms in force as csv, xlsx, json or fix; by default, as the file's suffix says."""
    root, path = root_of(workspace), Path(output)
    format = (format or path.suffix[1:]).lower()
    if format not in (*WRITERS, "fix"):
        raise UsageError("say which format, with --format: csv, xlsx, json or fix")
    if any(path.resolve().is_relative_to(root / name) for name in (*FOLDERS, "filingkit.yaml")):
        raise UsageError(f"{path} is among the workspace's own files; export to another folder")
    opened = open_workspace(root)
    edition = opened.on(as_of or date.today())
    codes = list(opened.settings.exchanges)
    if exchange and exchange not in codes:
        raise UsageError(f'there is no exchange "{exchange}"; there is {", ".join(codes)}')
    contracts = []
    for code in [exchange] if exchange else codes:
        contracts += [edition.terms(definition) for definition in edition.listed(code)]
    # The rows come first, so that the prices in them are among the sources whose errors refuse the export.
    rows = rows_of(contracts, edition)
    run_checks(Composer(opened), text=False).refuse_errors(opened.sources_read())
    write_file(path, as_fix(contracts, edition) if format == "fix" else WRITERS[format](rows))
    return path
