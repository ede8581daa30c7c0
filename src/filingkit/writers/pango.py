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
    names: list[str] = []
    with contextlib.suppress(OSError):
        release = platform.freedesktop_os_release()
        names = f"{release.get('ID', '')} {release.get('ID_LIKE', '')}".split()
    commands = (command for family, command in _BY_DISTRIBUTION.items() if set(family) & set(names))
    return _BY_SYSTEM.get(platform.system()) or next(commands, 'install the "pango" package of your system')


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
    """For the Makefile."""
    try:
        load_weasyprint()
    except UsageError as error:
        sys.exit(str(error))
