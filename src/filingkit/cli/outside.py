"""The commands for what a team already has, and for its operations staff: audit, import and export."""

from dataclasses import asdict
from pathlib import Path
from typing import Annotated, Literal

import typer

import filingkit
from filingkit.cli.commands import app
from filingkit.cli.options import AsOf, Workspace, workspace_of
from filingkit.cli.reporting import complain, line, say, say_json, say_paths, tally
from filingkit.extract.outside import counted_in
from filingkit.language.english import tallied
from filingkit.workspace.lookup import root_of

_MOST_UNREAD = 20


@app.command()
def audit(
    context: typer.Context,
    files: Annotated[
        list[Path], typer.Argument(metavar="FILE...", help=".docx, .pdf, .md, .txt, .html, .csv or .xlsx")
    ],
    format: Annotated[Literal["text", "json"], typer.Option(help="How to print the findings.")] = "text",
    strict: Annotated[bool, typer.Option("--strict", help="Fail on warnings too.")] = False,
    as_of: AsOf = None,
    workspace: Workspace = None,
) -> None:
    """Find the errors in documents that filingkit did not make; in a workspace, also against its terms."""
    root = workspace_of(context, workspace)
    try:
        root = root_of(root)
    except filingkit.UsageError:
        if root:
            raise
    result = filingkit.audit(files, root, as_of=as_of)
    if format == "json":
        say_json(asdict(result))
    else:
        say(*(line(each) + _position(each.file, each.line) for each in result.findings))
        say(*(f"{each.file}:{each.line}: not understood: {each.text}" for each in result.unread[:_MOST_UNREAD]))
        unread = f"{len(result.unread)} not understood"
        if len(result.unread) > _MOST_UNREAD:
            unread += "; --format json lists them all"
        say(
            f"Understood {tallied(result.statements, 'statement')} about {tallied(result.contracts, 'contract')}; "
            f"{unread}. {tally(result.findings)}"
        )
    raise typer.Exit(int(any(strict or each.severity == "error" for each in result.findings)))


def _position(file: str, number: int) -> str:
    return "" if counted_in(file) == "line" else f" [{counted_in(file)} {number}]"


@app.command("import")
def import_(
    context: typer.Context,
    file: Annotated[Path, typer.Argument(metavar="FILE", help="A spreadsheet of terms, or a Word chapter.")],
    exchange: Annotated[str, typer.Option(metavar="CODE", help="The exchange that it belongs to.")],
    mapping: Annotated[
        list[str] | None, typer.Option("--map", metavar="HEADING=TERM", help='The term in a column, or "ignore".')
    ] = None,
    force: Annotated[bool, typer.Option("--force", help="Replace what an earlier import wrote.")] = False,
    workspace: Workspace = None,
) -> None:
    """Turn a spreadsheet into contracts, or a Word file into a chapter."""
    if loose := [each for each in mapping or () if "=" not in each]:
        raise filingkit.UsageError(f'"{loose[0]}" is not HEADING=TERM')
    pairs = {heading: term.strip() for heading, _, term in (each.rpartition("=") for each in mapping or ())}
    result = filingkit.import_file(file, exchange, workspace_of(context, workspace), mapping=pairs, force=force)
    say_paths(result.files)
    imported = f"Imported {tallied(len(result.symbols), 'contract')}. " if result.symbols else ""
    complain(*result.findings, imported + tally(result.findings))
    raise typer.Exit(int(any(each.severity == "error" for each in result.findings)))


@app.command()
def export(
    context: typer.Context,
    output: Annotated[Path, typer.Option("-o", "--output", metavar="FILE")],
    format: Annotated[
        Literal["csv", "xlsx", "json", "fix"] | None, typer.Option(help="Default: by the file's suffix.")
    ] = None,
    as_of: AsOf = None,
    exchange: Annotated[str | None, typer.Option(metavar="CODE", help="Default: every exchange.")] = None,
    workspace: Workspace = None,
) -> None:
    """Write the terms in force, for operations."""
    say(filingkit.export(output, workspace_of(context, workspace), format=format, as_of=as_of, exchange=exchange))
