"""The options that several commands share."""

from datetime import date
from pathlib import Path
from typing import Annotated, Any

import typer

from filingkit.contracts.schedule.dates import parse_date
from filingkit.language.phrases import PhraseError


def _date(text: str) -> date:
    try:
        return parse_date(text)
    except PhraseError as error:
        raise typer.BadParameter(str(error)) from None


def date_option(name: str, help: str) -> Any:
    """Declares an option that takes a date, written in any way that a workspace allows."""
    return typer.Option(name, metavar="DATE", parser=_date, help=help)


Workspace = Annotated[
    Path | None,
    typer.Option("-C", metavar="DIR", help="The workspace. Default: the nearest folder upward with a filingkit.yaml."),
]
AsOf = Annotated[date | None, date_option("--as-of", "Use the rulebook of this date, not today's.")]
Symbol = Annotated[str, typer.Argument(metavar="SYMBOL", help="GLD, or with its exchange XMPL:GLD.")]


def workspace_of(context: typer.Context, own: Path | None) -> Path | None:
    """Gives the folder named by -C, which may stand before the command, as in git, or after it."""
    return own or context.find_root().obj
