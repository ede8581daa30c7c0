"""The commands for changing the rulebook: new, amend, seal and diff."""

import re
from datetime import date
from pathlib import Path
from typing import Annotated, Literal

import typer

import filingkit
from filingkit.cftc.kinds import kinds_in_words
from filingkit.cli.commands import app
from filingkit.cli.options import Workspace, date_option, workspace_of
from filingkit.cli.reporting import complain, say, say_paths

new = typer.Typer(no_args_is_help=True, rich_markup_mode=None, help="Start a filing or a contract.")
app.add_typer(new, name="new")

_MARKED_WORDS = re.compile(r"(?P<deleted>\[-.*?-\])|\{\+.*?\+\}")  # [-five-]{+ten+}

FilingId = Annotated[str, typer.Argument(metavar="ID", help="The filing's number, such as 26-103.")]


@new.command("filing")
def new_filing(
    context: typer.Context,
    id: FilingId,
    kind: Annotated[str, typer.Option(help=kinds_in_words())],
    exchange: Annotated[str | None, typer.Option(metavar="CODE", help="Needed if there is more than one.")] = None,
    title: Annotated[str | None, typer.Option(help="The letter's subject line.")] = None,
    effective: Annotated[date | None, date_option("--effective", "When it takes effect.")] = None,
    workspace: Workspace = None,
) -> None:
    """Write a draft filing to fill in."""
    root = workspace_of(context, workspace)
    say_paths(filingkit.new_filing(id, kind, root, exchange=exchange, title=title, effective=effective))


@new.command("contract")
def new_contract(
    context: typer.Context,
    symbol: Annotated[str, typer.Argument(metavar="SYMBOL")],
    like: Annotated[str, typer.Option(metavar="SYMBOL", help="The contract whose terms it starts from.")],
    name: Annotated[str | None, typer.Option(help="Its full name.")] = None,
    filing: Annotated[str | None, typer.Option(metavar="ID", help="The filing that lists it.")] = None,
    workspace: Workspace = None,
) -> None:
    """Define a contract with the terms of another, to edit."""
    say_paths(filingkit.new_contract(symbol, like, workspace_of(context, workspace), name=name, filing=filing))
    if not filing:
        complain(f'Now name {symbol} under "lists:" in a filing. Until then it counts as having always traded.')


@app.command()
def amend(
    context: typer.Context,
    id: FilingId,
    target: Annotated[
        str, typer.Argument(metavar="CHAPTER|SYMBOL", help="A chapter; or a symbol or family, with terms.")
    ],
    terms: Annotated[
        list[str] | None, typer.Argument(metavar="[TERM=VALUE]...", help="In single quotes: 'tick=$0.05 per barrel'")
    ] = None,
    workspace: Workspace = None,
) -> None:
    """Copy a chapter into a filing to edit there, or record a contract's new terms."""
    root = workspace_of(context, workspace)
    if not terms:
        say_paths(filingkit.amend_text(id, target, root))
        return
    values = {}
    for argument in terms:
        key, equals, value = argument.partition("=")
        if not equals:
            cure = "put each in single quotes: 'size=100 barrels'"
            raise filingkit.UsageError(f'"{argument}" is not TERM=VALUE; {cure}')
        values[key] = value
    for name, value in filingkit.amend_terms(id, target, values, root).items():
        say(f"{name}: {value}")


@app.command()
def seal(
    context: typer.Context,
    id: FilingId,
    filed: Annotated[date | None, date_option("--filed", "Default: the filing's own date, or today.")] = None,
    pdf: Annotated[Path | None, typer.Option(metavar="FILE", help="The PDF that was sent, if not ours.")] = None,
    workspace: Workspace = None,
) -> None:
    """Mark a filing as filed, and keep its documents as they were sent."""
    say_paths(filingkit.seal(id, workspace_of(context, workspace), filed=filed, pdf=pdf))


@app.command()
def diff(
    context: typer.Context,
    old: Annotated[
        str, typer.Argument(metavar="OLD", help="A date, git revision, workspace folder, .md or .docx file.")
    ],
    new: Annotated[str, typer.Argument(metavar="NEW", help="The same.")],
    output: Annotated[
        Path | None, typer.Option("-o", "--output", metavar="FILE", help="Write the redline: .html, .pdf or .docx.")
    ] = None,
    exit_code: Annotated[bool, typer.Option("--exit-code", help="Exit with 1 if anything differs.")] = False,
    as_of: Annotated[
        date | None, date_option("--as-of", "Take revisions and folders at this date, without drafts.")
    ] = None,
    style: Annotated[Literal["strike", "brackets"] | None, typer.Option(help="How to show deletions.")] = None,
    workspace: Workspace = None,
) -> None:
    """Show the terms and rules that differ."""
    difference = filingkit.diff(old, new, workspace_of(context, workspace), output=output, as_of=as_of, style=style)
    if output:
        say(output)
    else:
        _summarize(difference)
    if exit_code and difference.changed:
        raise typer.Exit(1)


def _summarize(difference: filingkit.Difference) -> None:
    for contract in difference.listed:
        say(f"{contract}: {typer.style('listed', fg='green')}")
    for contract in difference.delisted:
        say(f"{contract}: {typer.style('delisted', fg='red')}")
    for term in difference.terms:
        say(f"{term.contract} {term.key}: {typer.style(term.old, fg='red')} → {typer.style(term.new, fg='green')}")
    for text in difference.texts:
        rules = ", ".join(f"{number} {action}" for number, action in text.rules)
        heading = f"{text.document}: {rules}" if rules else text.document
        say("", typer.style(heading, bold=True))
        for line in text.lines:
            say(_MARKED_WORDS.sub(_colored, line))
    if not difference.changed:
        complain("No term or rule differs.")


def _colored(match: re.Match[str]) -> str:
    return typer.style(match[0], fg="red" if match["deleted"] else "green")
