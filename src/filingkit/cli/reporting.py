"""Takes findings, terms, paths and progress, and prints them for a terminal."""

import json
import sys
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path

import typer

from filingkit import ContractTerms, Finding
from filingkit.language.english import series, tallied

_MAX_SYMBOLS_NAMED = 4
_WIDEST_ALIGNED_TERM = 48
_ERASE_LINE = "\r\x1b[K"
_COLORS = {"error": typer.colors.RED, "warning": typer.colors.YELLOW}


def line(item: object) -> str:
    """Gives a finding with its severity in color, and anything else as it prints."""
    if not isinstance(item, Finding):
        return str(item)
    kind = typer.style(f"{item.severity} {item.code}", fg=_COLORS[item.severity], bold=True)
    return f"{item.file}:{item.line}: {kind}: {item.message}"


def condensed(findings: Iterable[Finding]) -> list[Finding]:
    """Says a mistake in a family's term once, with the symbols of the other members that share it.

    >>> findings = [Finding("tick", "error", f"{symbol}: no tick", "corn.yaml", 3) for symbol in ("CRN", "MCN")]
    >>> print(*condensed(findings))
    corn.yaml:3: error tick: CRN: no tick (and so for MCN)
    """
    groups: dict[object, list[Finding]] = {}
    for finding in findings:
        symbol, _, complaint = finding.message.partition(": ")
        starts_with_symbol = symbol.isupper() and " " not in symbol
        key = (finding.code, finding.file, finding.line, complaint) if starts_with_symbol else finding
        groups.setdefault(key, []).append(finding)
    return [_said_once(group) for group in groups.values()]


def _said_once(findings: list[Finding]) -> Finding:
    first, *others = findings
    if not others:
        return first
    symbols = [finding.message.partition(": ")[0] for finding in others]
    if len(symbols) > _MAX_SYMBOLS_NAMED:
        named = symbols[: _MAX_SYMBOLS_NAMED - 1]
        symbols = [*named, f"{len(symbols) - len(named)} more"]
    return replace(first, message=f"{first.message} (and so for {series(symbols)})")


def say(*items: object) -> None:
    """Prints each item on a line of stdout."""
    for item in items:
        typer.echo(line(item))


def complain(*items: object) -> None:
    """Prints each item on a line of stderr."""
    for item in items:
        typer.echo(line(item), err=True)


def say_json(data: object) -> None:
    """Prints data as JSON, with dates and paths as text."""
    typer.echo(json.dumps(data, indent=2, ensure_ascii=False, default=str))


def say_paths(paths: Iterable[Path]) -> None:
    """Prints each path, from the current folder if it lies under that."""
    here = Path.cwd()
    for path in paths:
        say(path.relative_to(here) if path.is_relative_to(here) else path)


def tally(findings: Sequence[Finding]) -> str:
    """Sums findings up in a sentence: "1 error and 2 warnings."."""
    counts = Counter(finding.severity for finding in findings)
    if not counts:
        return "No problems found."
    return series(tallied(counts[severity], severity) for severity in sorted(counts)) + "."


def exit_by_findings(findings: Sequence[Finding], strict: bool = False) -> None:
    """Exits with 1 if there is an error, or when `strict` any finding at all."""
    if any(strict or finding.severity == "error" for finding in findings):
        raise typer.Exit(1)


def progress(done: int, total: int) -> None:
    """Keeps a count on one line of a terminal, and erases it at the end."""
    if not sys.stderr.isatty():
        return
    text = f"\rMaking files: {done} of {total}" if done < total else _ERASE_LINE
    typer.echo(text, nl=False, err=True)


def columns(rows: Sequence[Sequence[str]], widest: int = 200) -> list[str]:
    """Lines cells up in columns. One that is longer than `widest` sticks out, and does not widen its column."""
    widths = []
    for column in zip(*rows, strict=True):
        widths.append(max((len(cell) for cell in column if len(cell) <= widest), default=0))
    lines = []
    for row in rows:
        cells = [cell.ljust(width) for cell, width in zip(row, widths, strict=True)]
        lines.append("  ".join(cells).rstrip())
    return lines


def say_terms(contract: ContractTerms) -> None:
    """Prints a contract's name, and then each term with its value and where that came from."""
    heading = typer.style(f"{contract.exchange}:{contract.symbol}  {contract.name}", bold=True)
    if contract.note:
        heading += f" ({contract.note})"
    rows = []
    for term in contract.terms:
        value = " ".join(term.value.split())
        if term.from_month:
            value += f" (from {term.from_month})"
        source = f"{term.file}:{term.line}" if term.file else f"computed: {term.computed_from}"
        rows.append((term.key, value, typer.style(source, dim=True)))
    say(heading, "", *columns(rows, _WIDEST_ALIGNED_TERM))
