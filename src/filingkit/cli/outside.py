"""The commands for what a team already has, and for its operations staff: audit, import and export."""

from dataclasses import asdict
from pathlib import Path
from typing import Annotated, Literal

import typer

import filingkit
from filingkit.cli.commands import app
from filingkit.cli.options import AsOf, Workspace, workspace_of
from filingkit.cli.reporting import complain, exit_by_findings, line, say, say_json, say_paths, tally
from filingkit.extract.outside import counted_in
from filingkit.language.english import tallied
from filingkit.workspace.lookup import root_of

_MAX_UNREAD_SHOWN = 20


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
    result = filingkit.audit(files, _workspace_if_any(workspace_of(context, workspace)), as_of=as_of)
    if format == "json":
        say_json(asdict(result))
    else:
        _say_audit(result)
    exit_by_findings(result.findings, strict)


def _workspace_if_any(named: Path | None) -> Path | None:
    """An audit needs no workspace, but one that is named must exist."""
    try:
        return root_of(named)
    except filingkit.UsageError:
        if named:
            raise
        return None


def _say_audit(result: filingkit.Audit) -> None:
    for finding in result.findings:
        # In a PDF or a Word file, the number after the file's name is not a line's.
        unit = counted_in(finding.file)
        say(finding if unit == "line" else f"{line(finding)} [{unit} {finding.line}]")
    for passage in result.unread[:_MAX_UNREAD_SHOWN]:
        say(f"{passage.file}:{passage.line}: not understood: {passage.text}")

    understood = f"Understood {tallied(result.statements, 'statement')} about {tallied(result.contracts, 'contract')}"
    unread = f"{len(result.unread)} not understood"
    if len(result.unread) > _MAX_UNREAD_SHOWN:
        unread += "; --format json lists them all"
    say(f"{understood}; {unread}. {tally(result.findings)}")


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
    pairs = {}
    for argument in mapping or ():
        heading, equals, term = argument.rpartition("=")
        if not equals:
            raise filingkit.UsageError(f'"{argument}" is not HEADING=TERM')
        pairs[heading] = term.strip()
    result = filingkit.import_file(file, exchange, workspace_of(context, workspace), mapping=pairs, force=force)
    say_paths(result.files)
    summary = tally(result.findings)
    if result.symbols:
        summary = f"Imported {tallied(len(result.symbols), 'contract')}. {summary}"
    complain(*result.findings, summary)
    exit_by_findings(result.findings)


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
