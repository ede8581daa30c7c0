"""Takes a .docx or .xlsx file's bytes, and gives the zip archive that it is, unless that unpacks to too much."""

import io
import zipfile
import zlib

from filingkit.findings import Place, refusal

MAX_UNPACKED = 200_000_000
MAX_PARTS = 5_000
DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, RuntimeError, ValueError, KeyError, OSError)
"""What zipfile raises for a damaged archive."""

# Word and Excel use this container for .doc and .xls, and for any file that has a password.
_COMPOUND_FILE = b"\xd0\xcf\x11\xe0"


def open_archive(data: bytes, name: str, kind: str) -> zipfile.ZipFile:
    """Opens an Office file. `kind` is the suffix that it should have, for messages."""
    if data.startswith(_COMPOUND_FILE):
        raise refusal("file", f"has a password or is in an old format; save it as a plain {kind}", Place(name))
    try:
        archive = zipfile.ZipFile(io.BytesIO(data))
    except DAMAGE:
        raise refusal("file", f"is not a {kind} file, or is damaged", Place(name)) from None
    parts = archive.infolist()
    # The declared sizes can be trusted, since zipfile stops reading a part at its declared size.
    unpacked_size = sum(part.file_size for part in parts)
    if len(parts) > MAX_PARTS or unpacked_size > MAX_UNPACKED:
        message = f"unpacks to more than {MAX_UNPACKED // 10**6} MB or {MAX_PARTS:,} parts"
        raise refusal("limit", message, Place(name))
    return archive
