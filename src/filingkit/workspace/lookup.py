"""Finding a workspace, and the things in it that a command names."""

import os
from datetime import date
from pathlib import Path

from filingkit.contracts.fields import parse_code
from filingkit.findings import UsageError
from filingkit.incremental.cache import FOLDER
from filingkit.language.english import series
from filingkit.language.phrases import PhraseError
from filingkit.language.spelling import did_you_mean
from filingkit.workspace.definitions import ContractSource
from filingkit.workspace.files import Folder, Snapshot
from filingkit.workspace.filings import FilingSource
from filingkit.workspace.seals import is_sealed
from filingkit.workspace.workspace import Edition, Workspace

StrPath = str | os.PathLike[str]
_SETTINGS = ("filingkit.yaml", "filingkit.yml")


def is_workspace(folder: Path) -> bool:
    try:
        return any(path.name.lower() in _SETTINGS for path in folder.iterdir())
    except OSError:
        return False


def root_of(workspace: StrPath | None) -> Path:
    """The folder given, or else the nearest one upward that has a filingkit.yaml."""
    start = Path(workspace or ".").resolve()
    for folder in [start, *start.parents] if workspace is None else [start]:
        if is_workspace(folder):
            return folder
    where = "here or in any folder above" if workspace is None else f"in {workspace}"
    raise UsageError(
        f'there is no filingkit.yaml {where}; name the workspace with -C, or start one with "filingkit init"'
    )


def cache_folder(root: Path) -> Path:
    return Path(os.environ.get("FILINGKIT_CACHE") or root / FOLDER)


def empty_workspace() -> Snapshot:
    return Snapshot({"filingkit.yaml": b"format: 1\nexchanges: {}\n"})


def checked_code(text: str) -> str:
    try:
        return parse_code(text)
    except PhraseError as error:
        raise UsageError(str(error)) from None


def open_workspace(workspace: StrPath | None) -> Workspace:
    return Workspace(Folder(root_of(workspace)))


def contracts_named(symbol: str, workspace: Workspace) -> list[ContractSource]:
    definitions = workspace.catalogue.definitions.values()
    return [
        each
        for each in definitions
        if symbol.replace("/", ":").casefold() in (each.symbol.casefold(), each.key.casefold())
    ]


def find_contract(symbol: str, workspace: Workspace) -> ContractSource:
    found = contracts_named(symbol, workspace)
    if len(found) > 1:
        raise UsageError(f'"{symbol}" is on more than one exchange; write {series((d.key for d in found), "or")}')
    if not found:
        workspace.log.refuse_errors(set())
        symbols = (each.symbol for each in workspace.catalogue.definitions.values())
        raise UsageError(f'there is no contract "{symbol}"{did_you_mean(symbol, symbols)}')
    return found[0]


def edition_with(
    definition: ContractSource, workspace: Workspace, as_of: date | None
) -> tuple[Edition, FilingSource | None]:
    """The edition of `as_of`, or of today. Asked for no date, a contract that does not trade today is shown as its
    listing will leave it, or as its delisting found it; that filing is then returned too."""
    edition = workspace.on(as_of or date.today())
    if edition.is_listed(definition):
        return edition, None
    events = workspace.changes.events[definition]
    event = next((each for each in reversed(events) if each.entry.live), events[-1])
    if as_of:
        filing, verb = event.entry.filing, "lists" if event.begins else "delists"
        why = f"{event.entry.id} ({filing.status}) {verb} it on {filing.effective}"
        raise UsageError(f"{definition.symbol} is not listed on {as_of}; {why}")
    return (workspace.after if event.begins else workspace.before)(event.entry), event.entry


def find_filing(id: str, workspace: Workspace) -> FilingSource:
    if id not in workspace.entries:
        workspace.log.refuse_errors(set())
        hint = did_you_mean(id, workspace.entries) or f'; start it with "filingkit new filing {id} --kind ..."'
        raise UsageError(f'there is no filing "{id}"{hint}')
    return workspace.entries[id]


def unsealed(entry: FilingSource, workspace: Workspace) -> FilingSource:
    if is_sealed(entry, workspace.files):
        raise UsageError(f"{entry.id} is sealed; make any change in a new filing")
    return entry
