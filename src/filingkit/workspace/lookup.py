"""Takes what a command names (a folder, a symbol, a filing's number), and finds it or raises UsageError."""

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
    """Tells whether a folder has a filingkit.yaml."""
    try:
        return any(path.name.lower() in _SETTINGS for path in folder.iterdir())
    except OSError:
        return False


def root_of(workspace: StrPath | None) -> Path:
    """Gives the folder that is named, or else the nearest one upward that has a filingkit.yaml."""
    start = Path(workspace or ".").resolve()
    if workspace is None:
        candidates = [start, *start.parents]
        where = "here or in any folder above"
    else:
        candidates = [start]
        where = f"in {workspace}"
    for folder in candidates:
        if is_workspace(folder):
            return folder
    cure = 'name the workspace with -C, or start one with "filingkit init"'
    raise UsageError(f"there is no filingkit.yaml {where}; {cure}")


def cache_folder(root: Path) -> Path:
    """Gives the folder for remembered work: the one in FILINGKIT_CACHE, or else the workspace's own."""
    return Path(os.environ.get("FILINGKIT_CACHE") or root / FOLDER)


def empty_workspace() -> Snapshot:
    """Gives the files of a workspace that has no exchange, to stand for the time before there was one."""
    return Snapshot({"filingkit.yaml": b"format: 1\nexchanges: {}\n"})


def checked_code(text: str) -> str:
    """Gives a new symbol, exchange code or filing number, if it is fit to name a file."""
    try:
        return parse_code(text)
    except PhraseError as error:
        raise UsageError(str(error)) from None


def open_workspace(workspace: StrPath | None) -> Workspace:
    """Opens the workspace that `root_of` finds."""
    return Workspace(Folder(root_of(workspace)))


def contracts_named(symbol: str, workspace: Workspace) -> list[ContractSource]:
    """Gives every contract that GLD, XMPL:GLD or xmpl/gld could mean."""
    wanted = symbol.replace("/", ":").casefold()
    contracts = workspace.catalogue.definitions.values()
    return [contract for contract in contracts if wanted in (contract.symbol.casefold(), contract.key.casefold())]


def find_contract(symbol: str, workspace: Workspace) -> ContractSource:
    """Gives the one contract that has this symbol."""
    found = contracts_named(symbol, workspace)
    if len(found) > 1:
        keys = [contract.key for contract in found]
        raise UsageError(f'"{symbol}" is on more than one exchange; write {series(keys, "or")}')
    if not found:
        # A file that cannot be read may be the one that defines it.
        workspace.log.refuse_errors(set())
        symbols = [contract.symbol for contract in workspace.catalogue.definitions.values()]
        raise UsageError(f'there is no contract "{symbol}"{did_you_mean(symbol, symbols)}')
    return found[0]


def edition_with(
    definition: ContractSource, workspace: Workspace, as_of: date | None
) -> tuple[Edition, FilingSource | None]:
    """Gives an edition in which a contract is listed: that of `as_of`, or of today.

    With no `as_of`, a contract that does not trade today is given as its listing will leave it, or as its delisting
    found it. That filing is then the second thing returned.
    """
    edition = workspace.on(as_of or date.today())
    if edition.is_listed(definition):
        return edition, None

    events = workspace.changes.events[definition]
    live_events = [event for event in events if event.entry.live]
    last = (live_events or events)[-1]
    if as_of:
        filing = last.entry.filing
        verb = "lists" if last.begins else "delists"
        why = f"{last.entry.id} ({filing.status}) {verb} it on {filing.effective}"
        raise UsageError(f"{definition.symbol} is not listed on {as_of}; {why}")
    if last.begins:
        return workspace.after(last.entry), last.entry
    return workspace.before(last.entry), last.entry


def find_filing(id: str, workspace: Workspace) -> FilingSource:
    """Gives the filing that has this number."""
    if id not in workspace.entries:
        workspace.log.refuse_errors(set())
        hint = did_you_mean(id, workspace.entries) or f'; start it with "filingkit new filing {id} --kind ..."'
        raise UsageError(f'there is no filing "{id}"{hint}')
    return workspace.entries[id]


def unsealed(entry: FilingSource, workspace: Workspace) -> FilingSource:
    """Gives back a filing that a command is about to edit, unless it is sealed."""
    if is_sealed(entry, workspace.files):
        raise UsageError(f"{entry.id} is sealed; make any change in a new filing")
    return entry
