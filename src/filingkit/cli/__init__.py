"""Takes the command line, calls the public API, and prints what it gives.

Results go to stdout; progress and complaints go to stderr.
"""

import atexit
import gc
import io
import os
import sys

from filingkit.building.garbage import WHILE_CHECKING
from filingkit.cli import changes, outside  # noqa: F401 (they add their commands)
from filingkit.cli.commands import app
from filingkit.cli.reporting import complain, condensed, tally
from filingkit.findings import InputError, UsageError

# Python would otherwise look over a whole rulebook for garbage, just to quit.
atexit.register(gc.freeze)


def main(arguments: list[str] | None = None) -> None:
    """Runs one command and exits: with 0 if all is well, 1 if the input has errors, and 2 if it could not run."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="replace")
    if arguments is None and sys.argv[1:2] == ["check"]:
        # Left so to the end: putting it back would set off the same search.
        gc.set_threshold(WHILE_CHECKING)
    try:
        app(arguments, prog_name="filingkit")
    except InputError as error:
        complain(*condensed(error.findings), tally(error.findings))
        sys.exit(1)
    except (UsageError, OSError) as error:
        complain(f"filingkit: {error}")
        sys.exit(2)
    except Exception as error:
        if os.environ.get("FILINGKIT_DEBUG"):
            raise
        complain(
            f"filingkit: this is a bug in filingkit, not in your files: {type(error).__name__}: {error}",
            "Run it again with FILINGKIT_DEBUG=1 to get the details for a bug report.",
        )
        sys.exit(2)
