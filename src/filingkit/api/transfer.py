"""`filingkit import` and `filingkit export`."""

import json
import re
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from pathlib import Path

from filingkit.checks import run_checks
from filingkit.compose.composer import Composer
from filingkit.document.labels import rule_number
from filingkit.document.tree import Blocks, Paragraph, line_of, text_of
from filingkit.findings import Finding, InputError, Log, Place, UsageError, refusal
from filingkit.language.spelling import closest
from filingkit.readers.boxes import Box
from filingkit.readers.documents import NO_HEADING, read_bytes, read_document
from filingkit.readers.sheets import SHEET_SUFFIXES, Sheet, read_sheets
from filingkit.readers.text import decode, printable
from filingkit.transfer.exporting import WRITERS, as_fix, rows_of
from filingkit.transfer.headings import checked_mapping, folded
from filingkit.transfer.importing import Importer
from filingkit.workspace.atomic import write_file
from filingkit.workspace.editing import YamlFile
from filingkit.workspace.files import FOLDERS, Overlay
from filingkit.workspace.lookup import StrPath, checked_code, open_workspace, root_of
from filingkit.workspace.workspace import Workspace
from filingkit.workspace.yaml_writing import yaml_lines, yaml_text
from filingkit.writers.markdown import markdown_of

_CHAPTER = re.compile(
    r"(?:chapter|section|part) +([A-Z]{0,2}\d*[A-Z]?)\b[.:–— -]*(.*)|(\d+[A-Z]?)[.:–— -]+(.+)", re.IGNORECASE
)


@dataclass(frozen=True)
class Imported:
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
    files = _with_exchange(opened, exchange, log)
    opened = Workspace(Overlay(opened.files, files))
    symbols: list[str] = []
    if source.suffix.lower() == ".docx":
        name, text = _chapter(source, exchange, log)
    elif source.suffix.lower() in (*SHEET_SUFFIXES, ".json", ".txt"):
        name = f"contracts/{exchange}/{_slug(source.stem)}.yaml"
        importer, sheets = Importer(opened, exchange, name, log), _sheets(source, log)
        columns = checked_mapping(mapping or {})
        if absent := columns.keys() - {folded(box.text) for s in sheets for row in s.rows for box in row}:
            raise UsageError(f'{source} has no heading "{min(absent)}"')
        for sheet in sheets:
            importer.add(sheet, columns, _slug(sheet.name.rpartition("[")[2] if len(sheets) > 1 else source.stem))
        if len(importer.data()) == 1:
            log.error("import", "nothing here could be imported", Place(str(source)))
            raise InputError(log.findings())
        symbols = [terms["symbol"] for terms in importer.contracts]
        text = yaml_text(importer.data(), spaced=True)
    else:
        raise UsageError(f"{source} is not a .csv, .xlsx, .json or .docx file")
    if opened.files.has(name) and not force:
        raise UsageError(f"{name} exists already; use --force to replace it")
    for path, data in (files | {name: text.encode()}).items():
        write_file(root / path, data)
    return Imported(tuple(root / path for path in (*files, name)), tuple(symbols), tuple(log.findings()))


def _slug(text: str) -> str:
    return re.sub(r"[^a-z0-9]+", "-", text.lower()).strip("-")[:60] or "imported"


def _with_exchange(workspace: Workspace, code: str, log: Log) -> dict[str, bytes]:
    if code in workspace.settings.exchanges:
        return {}
    checked_code(code)
    if (meant := closest(code, workspace.settings.exchanges)) and sorted(meant.casefold()) == sorted(code.casefold()):
        raise UsageError(f'there is no exchange "{code}"; did you mean "{meant}"?')
    name = workspace.house.node.place.file
    (file := YamlFile(workspace.files.read(name), name)).set(["exchanges", code], {"name": code})
    log.warning(
        "import",
        f"{code} was added to the exchanges; give its name and letterhead here",
        file.root.at("exchanges", code).place,
    )
    return {name: file.data}


def _sheets(source: Path, log: Log) -> list[Sheet]:
    name, data = str(source), read_bytes(source)
    if source.suffix.lower() != ".json":
        return read_sheets(data, name, log)
    try:
        rows = json.loads(decode(data, name), parse_int=str, parse_float=str)["contracts"]
        keys = [*dict.fromkeys(key for row in rows for key in row)]
        cells = [keys, *([row.get(key) or "" for key in keys] for row in rows)]
    except (ValueError, KeyError, TypeError, AttributeError, RecursionError):
        raise refusal("file", 'is not the JSON that "filingkit export" writes', Place(name)) from None
    texts = ([printable(each) if isinstance(each, str) else json.dumps(each) for each in line] for line in cells)
    return (
        [Sheet(name, [[Box(text, Place(name, max(n, 1))) for text in line] for n, line in enumerate(texts)])]
        if keys
        else []
    )


def _chapter(source: Path, exchange: str, log: Log) -> tuple[str, str]:
    from filingkit.readers.word.parts import Parts

    blocks: Blocks = read_document(source)
    texts = [each for each in blocks if isinstance(each, Paragraph)]
    named = next(
        filter(None, (_CHAPTER.fullmatch(line_of(each)) for each in texts[:3] if not each.label or each.level == 1)),
        None,
    )
    rules = (rule_number(text_of(each.label)).split(".")[0] for each in texts if each.level and each.label)
    front = {"number": (named and (named[1] or named[3])) or next(filter(None, rules), "") or _slug(source.stem)}
    titled = (
        bool(texts) and blocks[0] is texts[0] and texts[0].level == 1 and sum(each.level == 1 for each in texts) == 1
    )
    titled = titled and not any(hasattr(run, "blocks") for run in texts[0].content)
    title = (named and (named[2] or named[4])) or (line_of(texts[0]) if titled else "")
    front |= {"title": title} if title else {}
    # The heading is kept word for word, so that the rebuilt chapter does not differ from the original.
    front["heading"] = " ".join(line_of(texts[0]).split()) if titled else NO_HEADING
    if pictures := sum(1 for _ in Parts(read_bytes(source), str(source)).body.iter("{*}blip", "{*}imagedata")):
        log.warning(
            "not-imported",
            f"its pictures ({pictures}) were not imported; save them, and add each with ![](file)",
            Place(str(source)),
        )
    text = "\n".join(["---", *yaml_lines(front), "---", "", markdown_of(blocks[titled:])])
    return f"rulebook/{exchange}/{front['number']}.md", text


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
    edition, codes = opened.on(as_of or date.today()), list(opened.settings.exchanges)
    if exchange and exchange not in codes:
        raise UsageError(f'there is no exchange "{exchange}"; there is {", ".join(codes)}')
    contracts = [edition.terms(each) for code in ([exchange] if exchange else codes) for each in edition.listed(code)]
    rows = rows_of(contracts, edition)
    run_checks(Composer(opened), text=False)
    opened.log.refuse_errors(edition.sources)
    write_file(path, as_fix(contracts, edition) if format == "fix" else WRITERS[format](rows))
    return path
