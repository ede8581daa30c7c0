"""Office files are zip archives, which can unpack to far more than their size."""

import io
import zipfile
import zlib

from filingkit.findings import Place, refusal

MAX_UNPACKED = 200_000_000
MAX_PARTS = 5_000
DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, RuntimeError, ValueError, KeyError, OSError)


def open_archive(data: bytes, name: str, kind: str) -> zipfile.ZipFile:
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise refusal("file", f"has a password or is in an old format; save it as a plain {kind}", Place(name))
    try:
        archive = zipfile.ZipFile(io.BytesIO(data))
    except DAMAGE:
        raise refusal("file", f"is not a {kind} file, or is damaged", Place(name)) from None
    # zipfile stops reading a part at the size that it declares.
    if len(archive.infolist()) > MAX_PARTS or sum(part.file_size for part in archive.infolist()) > MAX_UNPACKED:
        message = f"unpacks to more than {MAX_UNPACKED // 10**6} MB or {MAX_PARTS:,} parts"
        raise refusal("limit", message, Place(name))
    return archive
