"""How findings, terms and progress look on a terminal."""

import json
import sys
from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path

import typer

from filingkit import ContractTerms, Finding
from filingkit.language.english import series, tallied

_MOST_NAMED = 4
_COLORS = {"error": typer.colors.RED, "warning": typer.colors.YELLOW}


def line(item: object) -> str:
    if not isinstance(item, Finding):
        return str(item)
    kind = typer.style(f"{item.severity} {item.code}", fg=_COLORS[item.severity], bold=True)
    return f"{item.file}:{item.line}: {kind}: {item.message}"


def condensed(findings: Iterable[Finding]) -> list[Finding]:
    """A mistake in a family's term is every member's. It is said once, with the other symbols."""
    alike: dict[tuple[object, ...], list[Finding]] = {}
    for each in findings:
        symbol, _, rest = each.message.partition(": ")
        alike.setdefault(
            (each.code, each.file, each.line, rest if symbol.isupper() and " " not in symbol else each), []
        ).append(each)
    shown = []
    for first, *others in alike.values():
        symbols = [each.message.partition(": ")[0] for each in others]
        named = (
            symbols
            if len(symbols) <= _MOST_NAMED
            else [*symbols[: _MOST_NAMED - 1], f"{len(symbols) - _MOST_NAMED + 1} more"]
        )
        shown.append(replace(first, message=f"{first.message} (and so for {series(named)})") if others else first)
    return shown


def say(*items: object) -> None:
    for item in items:
        typer.echo(line(item))


def complain(*items: object) -> None:
    for item in items:
        typer.echo(line(item), err=True)


def say_json(data: object) -> None:
    typer.echo(json.dumps(data, indent=2, ensure_ascii=False, default=str))


def say_paths(paths: Iterable[Path]) -> None:
    here = Path.cwd()
    say(*(path.relative_to(here) if path.is_relative_to(here) else path for path in paths))


def tally(findings: Sequence[Finding]) -> str:
    counts = ((sum(each.severity == severity for each in findings), severity) for severity in _COLORS)
    parts = [tallied(count, severity) for count, severity in counts if count]
    return f"{' and '.join(parts)}." if parts else "No problems found."


def progress(done: int, total: int) -> None:
    if sys.stderr.isatty():
        typer.echo(f"\rMaking files: {done} of {total}" if done < total else "\r\x1b[K", nl=False, err=True)


def columns(rows: Sequence[Sequence[str]], widest: int = 200) -> list[str]:
    widths = [
        max((len(cell) for cell in column if len(cell) <= widest), default=0) for column in zip(*rows, strict=True)
    ]
    return ["  ".join(cell.ljust(width) for cell, width in zip(row, widths, strict=True)).rstrip() for row in rows]


def say_terms(contract: ContractTerms) -> None:
    rows = []
    for term in contract.terms:
        value = " ".join(term.value.split()) + (f" (from {term.from_month})" if term.from_month else "")
        source = f"{term.file}:{term.line}" if term.file else f"computed: {term.computed_from}"
        rows.append((term.key, value, typer.style(source, dim=True)))
    note = f" ({contract.note})" if contract.note else ""
    say(
        typer.style(f"{contract.exchange}:{contract.symbol}  {contract.name}", bold=True) + note, "", *columns(rows, 48)
    )
