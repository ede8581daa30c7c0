"""Loads WeasyPrint, or says how to install the system libraries that it needs."""

import contextlib
import io
import platform
import sys
from functools import cache
from typing import Any

from filingkit.findings import UsageError

_BY_DISTRIBUTION = {
    ("debian", "ubuntu"): "sudo apt-get install -y libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0",
    ("fedora", "rhel", "centos", "amzn"): "sudo dnf install -y pango",
    ("arch",): "sudo pacman -S pango",
    ("alpine",): "sudo apk add pango fontconfig harfbuzz-subset",
    ("suse", "opensuse"): "sudo zypper install libpango-1_0-0",
}
_BY_SYSTEM = {
    "Darwin": "brew install pango",
    "Windows": "winget install MSYS2.MSYS2\n    C:\\msys64\\usr\\bin\\pacman -S mingw-w64-x86_64-pango",
}


def install_command() -> str:
    """Returns what to type to install Pango on this system."""
    if platform.system() in _BY_SYSTEM:
        return _BY_SYSTEM[platform.system()]
    ours = _distribution_names()
    for names, command in _BY_DISTRIBUTION.items():
        if ours.intersection(names):
            return command
    return 'install the "pango" package of your system'


def _distribution_names() -> set[str]:
    """Returns the name of this Linux distribution, and of those that it derives from."""
    try:
        release = platform.freedesktop_os_release()
    except OSError:
        return set()
    return {release.get("ID", ""), *release.get("ID_LIKE", "").split()}


@cache
def load_weasyprint() -> Any:
    try:
        # It prints advice of its own when it cannot load Pango, which names no command.
        with contextlib.redirect_stdout(io.StringIO()), contextlib.redirect_stderr(io.StringIO()):
            import weasyprint
    except OSError:
        advice = f"PDFs need the Pango text library, which is missing. Install it with:\n\n    {install_command()}\n"
        raise UsageError(advice) from None
    return weasyprint


def require_pango() -> None:
    """Ends the program with advice if Pango is missing. The Makefile calls it."""
    try:
        load_weasyprint()
    except UsageError as error:
        sys.exit(str(error))
