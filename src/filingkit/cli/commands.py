"""The application, and the commands that start or read a workspace: init, check, build, show, calendar and others."""

import os
import re
from collections.abc import Sequence
from dataclasses import asdict
from pathlib import Path
from typing import Annotated, Literal

import typer

import filingkit
from filingkit.cli import calendar_formats
from filingkit.cli.annotations import github_lines, sarif
from filingkit.cli.options import AsOf, Symbol, Workspace, workspace_of
from filingkit.cli.reporting import (
    complain,
    condensed,
    exit_by_findings,
    progress,
    say,
    say_json,
    say_paths,
    say_terms,
    tally,
)
from filingkit.workspace.lookup import root_of

app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)


def cores() -> int:
    """Counts the cores that this process may use, which in a container can be fewer than the machine has."""
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def _version(asked: bool) -> None:
    if asked:
        say(f"filingkit {filingkit.__version__}")
        raise typer.Exit


@app.callback()
def _root(
    context: typer.Context,
    workspace: Workspace = None,
    version: Annotated[
        bool, typer.Option("--version", callback=_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    """CFTC filings, rulebooks and redlines from contract terms written once.

    Exit status: 0 fine; 1 the input has errors; 2 wrong usage, or the tool could not run.
    """
    context.obj = workspace


@app.command()
def init(
    context: typer.Context, folder: Annotated[Path, typer.Argument(metavar="DIR")], workspace: Workspace = None
) -> None:
    """Start a workspace that builds at once."""
    folder = (workspace_of(context, workspace) or Path()) / folder
    say_paths(filingkit.init(folder))
    complain(f"\nNext: filingkit build -C {folder}, and then read {folder / 'README.md'}")


@app.command()
def check(
    context: typer.Context,
    format: Annotated[
        Literal["text", "json", "github", "sarif"], typer.Option(help="How to print the findings.")
    ] = "text",
    strict: Annotated[bool, typer.Option("--strict", help="Fail on warnings too.")] = False,
    no_cache: Annotated[bool, typer.Option("--no-cache", help="Check everything afresh, and keep nothing.")] = False,
    workspace: Workspace = None,
) -> None:
    """Report every mistake, at the line to edit."""
    root = root_of(workspace_of(context, workspace))
    report = filingkit.check(root, cache=not no_cache)
    if format == "json":
        say_json({"findings": [asdict(finding) for finding in report.findings]})
    elif format == "sarif":
        say_json(sarif(report.findings, root))
    else:
        lines = github_lines(report.findings, root) if format == "github" else condensed(report.findings)
        say(*lines)
        complain(tally(report.findings))
    exit_by_findings(report.findings, strict)


@app.command()
def build(
    context: typer.Context,
    targets: Annotated[
        list[str] | None,
        typer.Argument(
            metavar="[TARGET]...", help="Filings, symbols, chapters, exchanges, or site. Default: everything."
        ),
    ] = None,
    as_of: AsOf = None,
    to: Annotated[str, typer.Option(metavar="FORMATS", help="Any of html, pdf and docx, with commas.")] = "html,pdf",
    output: Annotated[Path | None, typer.Option("-o", "--output", metavar="DIR", help="Default: output/.")] = None,
    confidential: Annotated[bool, typer.Option("--confidential", help="Also write the confidential exhibits.")] = False,
    pdfa: Annotated[bool, typer.Option("--pdfa", help="Write PDF/A, for archives.")] = False,
    tagged: Annotated[bool, typer.Option("--tagged", help="Write tagged PDF, for screen readers.")] = False,
    shard: Annotated[
        str | None, typer.Option(metavar="I/N", help="Make only the Ith of N shares of the files.")
    ] = None,
    no_cache: Annotated[bool, typer.Option("--no-cache", help="Make everything afresh, and keep nothing.")] = False,
    jobs: Annotated[int | None, typer.Option(min=1, metavar="N", help="Processes to use. Default: every core.")] = None,
    workspace: Workspace = None,
) -> None:
    """Check, and then write the documents. Nothing is written if they rest on an error."""
    built = filingkit.build(
        workspace_of(context, workspace),
        targets or (),
        as_of=as_of,
        formats=to.split(","),
        output=output,
        confidential=confidential,
        pdfa=pdfa,
        tagged=tagged,
        shard=_parse_shard(shard),
        cache=not no_cache,
        jobs=jobs or cores(),
        progress=progress,
    )
    complain(*condensed(built.warnings))
    say_paths(_worth_listing(built.files))


def _parse_shard(text: str | None) -> tuple[int, int] | None:
    if not text:
        return None
    match = re.fullmatch("([0-9]{1,4})/([0-9]{1,4})", text)
    if not match:
        raise filingkit.UsageError(f'"{text}" is not a shard, such as 2/4')
    return int(match[1]), int(match[2])


def _worth_listing(paths: Sequence[Path]) -> Sequence[Path]:
    """The site's front page stands for all its files."""
    site = next((path.parent for path in paths if path.parts[-2:] == ("site", "feed.xml")), None)
    if site is None:
        return paths
    return [path for path in paths if not path.is_relative_to(site) or path == site / "index.html"]


@app.command()
def show(
    context: typer.Context,
    symbol: Symbol,
    as_of: AsOf = None,
    format: Annotated[Literal["text", "json"], typer.Option(help="How to print the terms.")] = "text",
    workspace: Workspace = None,
) -> None:
    """Print a contract's terms, and where each came from."""
    contract = filingkit.show(symbol, workspace_of(context, workspace), as_of=as_of)
    if format == "json":
        say_json(asdict(contract))
    else:
        say_terms(contract)


@app.command()
def calendar(
    context: typer.Context,
    symbol: Symbol,
    first: Annotated[str, typer.Option("--from", metavar="YYYY-MM", help="The first contract month.")],
    last: Annotated[str, typer.Option("--to", metavar="YYYY-MM", help="The last contract month.")],
    format: Annotated[
        Literal["text", "csv", "ics", "ical", "icalendar"],
        typer.Option(metavar="text|csv|ics", help="ics is iCalendar."),
    ] = "text",
    as_of: AsOf = None,
    workspace: Workspace = None,
) -> None:
    """Print last trading, payment and delivery days."""
    rows = filingkit.calendar(symbol, first, last, workspace_of(context, workspace), as_of=as_of)
    text = calendar_formats.FORMATS[format](symbol, rows)
    typer.echo(text.encode(), nl=False)  # As bytes, so that Windows leaves iCalendar's line ends alone.
    for row in rows:
        if row.note:
            complain(f"warning: {row.month}: {row.last_trading_day} is {row.note}")


@app.command()
def schemas(context: typer.Context, workspace: Workspace = None) -> None:
    """Write the JSON Schemas that editors use, for this version of filingkit."""
    say_paths(filingkit.write_schemas(workspace_of(context, workspace)))


@app.command()
def serve(
    context: typer.Context,
    port: Annotated[int, typer.Option(min=0, max=65535, help="0 takes any that is free.")] = 8000,
    workspace: Workspace = None,
) -> None:
    """Preview the site, with drafts, in a browser on this computer. It follows each file that you save."""
    root = workspace_of(context, workspace)
    filingkit.serve(root, port=port, ready=lambda address: say(f"Open {address} (Ctrl+C stops)"))
