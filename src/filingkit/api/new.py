"""`filingkit new`: writes a commented draft of a filing, or a contract with the terms of another."""

import re
from collections.abc import Iterator
from datetime import date, timedelta
from pathlib import Path
from typing import Any

from filingkit.cftc.clocks import commission_calendar
from filingkit.cftc.filing_kind import FilingKind
from filingkit.cftc.kinds import all_kinds, find_kind
from filingkit.contracts.declarations import Nature
from filingkit.contracts.registry import registry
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
_TIME_TO_DRAFT = timedelta(days=14)

# These name one contract or date its start.
_NOT_COPIED = ("symbol", "name", "codes", "first_month")
_ENDS_IN_A_NUMBER = re.compile(r"(?P<series>.*?)(?P<number>[0-9]{1,9})")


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
    filing_kind = _kind_typed(kind)
    folder = root / "filings" / checked_code(id)
    for existing in (root / "filings").glob("*"):
        if existing.name.casefold() == id.casefold():
            raise UsageError(f"{existing} exists already")

    effective = effective or _soonest_effective(filing_kind, opened)
    lines = _filing_lines(id, filing_kind, _exchange_meant(exchange, opened), title or "[Title]", effective)
    files = {folder / "filing.yaml": "\n".join(lines) + "\n", folder / "letter.md": _LETTER}
    for path, text in files.items():
        write_file(path, text.encode())
    return list(files)


def _kind_typed(typed: str) -> FilingKind:
    if kind := find_kind(typed):
        return kind
    names = [kind.name for kind in all_kinds()]
    raise UsageError(f'"{typed}" is not one of {", ".join(names)}{did_you_mean(typed, names)}')


def _exchange_meant(code: str | None, workspace: Workspace) -> str:
    codes = list(workspace.settings.exchanges)
    if code is None and len(codes) == 1:
        return codes[0]
    if code is not None and code in codes:
        return code
    workspace.log.refuse_errors(set())
    raise UsageError(f"say which exchange, with --exchange: {', '.join(codes)}")


def _soonest_effective(kind: FilingKind, workspace: Workspace) -> date:
    filed = date.today() + _TIME_TO_DRAFT
    calendar = commission_calendar(workspace.settings.calendars)
    return kind.clock.earliest_effective(filed, calendar) or filed


def _filing_lines(id: str, kind: FilingKind, exchange: str, title: str, effective: date) -> Iterator[str]:
    yield f"exchange: {exchange}"
    yield f"kind: {kind.name}"
    yield f"title: {scalar(title)}"
    yield f'status: draft  # "filingkit seal {id}" marks it filed, and keeps a record.'
    yield f"effective: {effective}  # For a listing, the first trade date."
    yield "# filed: YYYY-MM-DD  # Give it, and the deadline is checked."
    yield ""
    yield from _change_prompts(id, kind)
    if kind.explanation:
        yield ""
        yield "# core_principles:"
        yield "#   3: [Your analysis of core principle 3]"
    for statement in kind.statements:
        yield f"# {statement.key}:  # {statement.meaning}"


def _change_prompts(id: str, kind: FilingKind) -> Iterator[str]:
    # An exchange outside the Commission's reach makes every sort of change without filing it.
    may_change_anything = not kind.goes_to_commission
    may_amend = kind.amends_terms or may_change_anything
    yield "# What changes. Remove the # from the lines that you need."
    if kind.lists_contracts or may_change_anything:
        yield f'# lists: [SYMBOL]  # Or run "filingkit new contract SYMBOL --like OTHER --filing {id}".'
    if may_amend:
        yield f'# amends:  # Or run "filingkit amend {id} SYMBOL term=value".'
        yield "#   SYMBOL:"
        yield "#     block_minimum: 10"
    if kind.delists_contracts or may_change_anything:
        yield "# delists: [SYMBOL]"
        yield "# open_interest: none"
    if may_amend:
        yield "# repeals: [CHAPTER]"
    yield "# adopts: [CHAPTER]  # New text, written under rulebook/."
    yield f'# To change a rule\'s words, run "filingkit amend {id} CHAPTER" and edit the copy.'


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
    edition.refuse_errors()

    own = {"symbol": symbol, "name": name or f"[Name of {symbol}]"} | _own_terms(terms)
    if "rule" in own:
        own["rule"] = _next_rule(own["rule"], _rules_in_use(model.exchange, opened))
    files = _with_contract(model, own, opened)
    if filing:
        files |= _with_listing(filing, symbol, model.exchange, opened)
    for path, data in files.items():
        write_file(root / path, data)
    return [root / path for path in files]


def _own_terms(terms: Terms) -> dict[str, Any]:
    """The terms that a contract states for itself, rather than takes from its family, as they were typed."""
    own: dict[str, Any] = {}
    for (key, *part), origin in terms.phases[-1].origins.items():
        if origin.shared or key in _NOT_COPIED or registry().nature((key,)) is Nature.COMPUTED:
            continue
        if part:
            own.setdefault(key, {})[part[0]] = origin.node.plain()
        else:
            own[key] = origin.node.plain()
    return own


def _rules_in_use(exchange: str, workspace: Workspace) -> set[str]:
    as_first_written = workspace.edition()
    rules = set()
    for definition in workspace.catalogue.definitions.values():
        if definition.exchange == exchange and (rule := as_first_written.terms(definition).contract.rule):
            rules.add(rule)
    return rules


def _next_rule(rule: str, taken: set[str]) -> str:
    """Returns the number after the last that is used in the same series as `rule`.

    >>> _next_rule("3.08", {"3.08", "3.11", "4.20"})
    '3.12'
    """
    model = _ENDS_IN_A_NUMBER.fullmatch(rule)
    if not model:
        return "[Rule]"
    last = int(model["number"])
    for other in map(_ENDS_IN_A_NUMBER.fullmatch, taken):
        if other and other["series"] == model["series"]:
            last = max(last, int(other["number"]))
    return model["series"] + str(last + 1).zfill(len(model["number"]))


def _with_listing(id: str, symbol: str, exchange: str, workspace: Workspace) -> dict[str, bytes]:
    """The filing's file, with `symbol` among the contracts that it lists."""
    entry = unsealed(find_filing(id, workspace), workspace)
    if entry.filing.exchange != exchange:
        raise UsageError(f"{entry.id} is a filing of {entry.filing.exchange}, not of {exchange}")
    file = YamlFile(workspace.files.read(entry.file), entry.file)
    file.append(["lists"], symbol)
    return {entry.file: file.data}


def _with_contract(model: ContractSource, own: dict[str, Any], workspace: Workspace) -> dict[str, bytes]:
    """The file that defines the new contract: the model's, if it holds a list of contracts, or else a new one."""
    note = f"Copied from {model.symbol}: change what differs. It counts as trading unless a filing lists it."
    models_file = model.place.file
    file = YamlFile(workspace.files.read(models_file), models_file)
    if siblings := _path_of_list_holding(file.root, model.place.line):
        file.append(siblings, own, comment=note)
        return {models_file: file.data}

    folder = models_file.rpartition("/")[0]
    name = f"{folder}/{file_stem(own['symbol'])}.yaml"
    if workspace.files.has(name):
        raise UsageError(f"{name} exists already")
    shared = {key: node.plain() for layer in model.shared for key, node in layer.items()}
    text = yaml_text({"exchange": model.exchange} | shared | own)
    return {name: f"# {note}\n{text}".encode()}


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
