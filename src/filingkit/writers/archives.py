"""Takes the clock out of Word and Excel files, which are zip archives."""

import io
import zipfile

_FIXED_TIME = (2000, 1, 1, 0, 0, 0)


def without_times(saved: io.BytesIO) -> bytes:
    """Returns the archive with one fixed date on its members, so that the same input gives the same bytes."""
    fixed = io.BytesIO()
    with zipfile.ZipFile(saved) as source, zipfile.ZipFile(fixed, "w") as target:
        for name in source.namelist():
            member = zipfile.ZipInfo(name, _FIXED_TIME)
            # Otherwise it says whether it was made on Windows.
            member.create_system = 0
            target.writestr(member, source.read(name), zipfile.ZIP_DEFLATED)
    return fixed.getvalue()
