"""`filingkit new`: commented starting points."""

import re
from collections.abc import Iterator
from datetime import date, timedelta
from pathlib import Path
from typing import Any

from filingkit.cftc.deadlines import commission_calendar, earliest_effective
from filingkit.cftc.filing import KINDS, REQUIRED_STATEMENTS, Filing
from filingkit.findings import UsageError
from filingkit.language.spelling import did_you_mean
from filingkit.readers.yaml_nodes import Node
from filingkit.workspace.atomic import write_file
from filingkit.workspace.definitions import ContractSource
from filingkit.workspace.editing import YamlFile
from filingkit.workspace.files import file_stem
from filingkit.workspace.lookup import (
    StrPath,
    checked_code,
    edition_with,
    find_contract,
    find_filing,
    open_workspace,
    root_of,
    unsealed,
)
from filingkit.workspace.terms import Terms
from filingkit.workspace.workspace import Workspace
from filingkit.workspace.yaml_writing import scalar, yaml_text

_LETTER = """\
<!-- Explain what changes and why. filingkit writes the heading, the tables and the certifications around this.
     Quote a term rather than retyping it, so that it cannot go stale: see "Templates" in the manual. -->

[Explain the change.]
"""
_DAYS_TO_DRAFT = 14


def new_filing(
    id: str,
    kind: str,
    workspace: StrPath | None = None,
    *,
    exchange: str | None = None,
    title: str | None = None,
    effective: date | None = None,
) -> list[Path]:
    """Starts a draft. Unless it is given, the effective date leaves two weeks for drafting and then the review."""
    root = root_of(workspace)
    opened = open_workspace(root)
    kind = next((each for each in KINDS if _bare(each) == _bare(kind)), "") or _no_such_kind(kind)
    folder = root / "filings" / checked_code(id)
    if taken := [path for path in (root / "filings").glob("*") if path.name.casefold() == id.casefold()]:
        raise UsageError(f"{taken[0]} exists already")
    filed = date.today() + timedelta(_DAYS_TO_DRAFT)
    effective = effective or earliest_effective(kind, filed, commission_calendar(opened.settings.calendars)) or filed
    lines = _filing_lines(id, kind, find_exchange(exchange, opened), title or "[Title]", effective)
    files = {folder / "filing.yaml": "\n".join(lines) + "\n", folder / "letter.md": _LETTER}
    for path, text in files.items():
        write_file(path, text.encode())
    return list(files)


def _filing_lines(id: str, kind: str, exchange: str, title: str, effective: date) -> Iterator[str]:
    yield from (f"exchange: {exchange}", f"kind: {kind}", f"title: {scalar(title)}")
    yield f'status: draft  # "filingkit seal {id}" marks it filed, and keeps a record.'
    yield f"effective: {effective}  # For a listing, the first trade date."
    yield "# filed: YYYY-MM-DD  # Give it, and the deadline is checked."
    yield from ("", "# What changes. Remove the # from the lines that you need.")
    if kind not in ("40.5", "40.6(a)", "40.6(d)"):
        yield f'# lists: [SYMBOL]  # Or run "filingkit new contract SYMBOL --like OTHER --filing {id}".'
    if kind not in ("40.2", "40.3"):
        yield from (
            f'# amends:  # Or run "filingkit amend {id} SYMBOL term=value".',
            "#   SYMBOL:",
            "#     block_minimum: 10",
        )
        yield from ("# delists: [SYMBOL]", "# open_interest: none", "# repeals: [CHAPTER]")
    yield "# adopts: [CHAPTER]  # New text, written under rulebook/."
    yield f'# To change a rule\'s words, run "filingkit amend {id} CHAPTER" and edit the copy.'
    if kind not in ("40.6(d)", "circular"):
        yield from ("", "# core_principles:", "#   3: [Your analysis of core principle 3]")
        for key in REQUIRED_STATEMENTS.get(kind, ("opposing_views",)):
            yield f"# {key}:  # {Filing.model_fields[key].description}"


def new_contract(
    symbol: str, like: str, workspace: StrPath | None = None, *, name: str | None = None, filing: str | None = None
) -> list[Path]:
    """Defines a contract with the terms that `like` has today, in its family. With `filing`, that filing lists it."""
    root = root_of(workspace)
    opened = open_workspace(root)
    model = find_contract(like, opened)
    symbol = checked_code(symbol.removeprefix(f"{model.exchange}:"))
    if symbol.casefold() in map(str.casefold, opened.catalogue.symbols(model.exchange)):
        raise UsageError(f"{model.exchange} has a contract {symbol} already")
    edition, _ = edition_with(model, opened, None)
    terms = edition.terms(model)
    opened.log.refuse_errors(edition.sources)
    own = {"symbol": symbol, "name": name or f"[Name of {symbol}]"} | _own_terms(terms, opened)
    files = dict([_with_contract(model, own, opened)])
    if filing:
        entry = unsealed(find_filing(filing, opened), opened)
        if entry.filing.exchange != model.exchange:
            raise UsageError(f"{entry.id} is a filing of {entry.filing.exchange}, not of {model.exchange}")
        (listing := YamlFile(opened.files.read(entry.file), entry.file)).append(["lists"], symbol)
        files[entry.file] = listing.data
    for path, data in files.items():
        write_file(root / path, data)
    return [root / path for path in files]


def _own_terms(terms: Terms, workspace: Workspace) -> dict[str, Any]:
    own: dict[str, Any] = {}
    for (key, *part), origin in terms.phases[-1].origins.items():
        if origin.shared or key in ("symbol", "name", "codes", "first_month") or key.endswith("tick_value"):
            continue
        own[key] = own.get(key, {}) | {part[0]: origin.node.plain()} if part else origin.node.plain()
    if "rule" in own:
        definitions = (
            each for each in workspace.catalogue.definitions.values() if each.exchange == terms.contract.exchange
        )
        own["rule"] = _next_rule(own["rule"], {workspace.edition().terms(each).contract.rule for each in definitions})
    return own


def _next_rule(rule: str, taken: set[str | None]) -> str:
    """The first number after the last that is used in the same series."""
    if not (match := re.fullmatch(r"(.*?)([0-9]{1,9})", rule)):
        return "[Rule]"
    stem, digits = match.groups()
    used = [int(found[1]) for each in taken if (found := re.fullmatch(rf"{re.escape(stem)}([0-9]{{1,9}})", each or ""))]
    return f"{stem}{max([int(digits), *used]) + 1:0{len(digits)}d}"


def _with_contract(model: ContractSource, own: dict[str, Any], workspace: Workspace) -> tuple[str, bytes]:
    note = f"Copied from {model.symbol}: change what differs. It counts as trading unless a filing lists it."
    name = model.place.file
    file = YamlFile(workspace.files.read(name), name)
    siblings = _path_of_list_holding(file.root, model.place.line)
    if siblings:
        file.append(siblings, own, comment=note)
        return name, file.data
    shared = {key: node.plain() for layer in model.shared for key, node in layer.items()}
    name = f"{name.rpartition('/')[0]}/{file_stem(own['symbol'])}.yaml"
    if workspace.files.has(name):
        raise UsageError(f"{name} exists already")
    text = yaml_text({"exchange": model.exchange} | shared | own)
    return name, f"# {note}\n{text}".encode()


def _path_of_list_holding(node: Node, line: int) -> list[str | int]:
    """The path to the innermost list of contracts that has an item on `line`; empty if none has."""
    members = node.mapping.get("contracts")
    if members is None or not isinstance(members.value, list):
        return []
    for index, item in enumerate(members.value):
        if item.place.line <= line <= item.last_line:
            inner = _path_of_list_holding(item, line)
            return ["contracts", index, *inner] if inner else ["contracts"]
    return []


def find_exchange(code: str | None, workspace: Workspace) -> str:
    codes = list(workspace.settings.exchanges)
    if code in codes or (code is None and len(codes) == 1):
        return code or codes[0]
    workspace.log.refuse_errors(set())
    raise UsageError(f"say which exchange, with --exchange: {', '.join(codes)}")


def _bare(kind: str) -> str:
    """A shell needs quotes around 40.6(a), so 40.6a will do."""
    return re.sub(r"[() ]", "", kind.casefold())


def _no_such_kind(kind: str) -> str:
    raise UsageError(f'"{kind}" is not one of {", ".join(KINDS)}{did_you_mean(kind, KINDS)}')
