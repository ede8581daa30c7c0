"""Bytes into text. Every text file is read here, so each way of saving one is dealt with once."""

import codecs
import re
import unicodedata

from filingkit.document.literals import RESERVED
from filingkit.findings import Place, refusal

MAX_FILE_BYTES = 50_000_000

_BOMS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
# Western text does not have three accented letters or signs in a row; Cyrillic, Chinese, Japanese and Korean do.
_ANOTHER_SCRIPT = re.compile(rb"(?!(.)\1\1)[\xa1-\xff]{3}|[\x82\x83].[\x82\x83]")
_NOT_IN_WINDOWS_1252 = re.compile(rb"[\x81\x8d\x8f\x90\x9d]|^\xef\xbb\xbf")
_UTF8_SEQUENCE = re.compile(rb"[\xc2-\xc3][\x80-\xbf]|\xe2[\x80-\xbf]{2}")
_ODD_SPACE = re.compile("[\u00a0\u2000-\u200a\u202f\u205f\u3000]")
_INVISIBLE = re.compile("[\u00ad\u200b\u200e\u200f\u2060\ufeff]")
_LINE_END = re.compile("\r\n?|[\x0b\x0c\x85\u2028\u2029]")
_UNPRINTABLE = re.compile(f"[\x00-\x08\x0e-\x1f\x7f-\x9f\ud800-\udfff\ufffc-\uffff]|{RESERVED.pattern}")


def decode(data: bytes, name: str) -> str:
    text = clean(as_saved(data, name)[0])
    refuse_unprintable(text, Place(name))
    return text


def clean(text: str) -> str:
    """Without what Word adds unseen."""
    text = _LINE_END.sub("\n", text)
    if text.isascii():
        return text
    return unicodedata.normalize("NFC", _INVISIBLE.sub("", _ODD_SPACE.sub(" ", text)))


def printable(text: str) -> str:
    """For text in a file that the user cannot edit line by line."""
    return _UNPRINTABLE.sub("□", clean(text))


def refuse_unprintable(text: str, start: Place) -> None:
    if match := _UNPRINTABLE.search(text):
        place = Place(start.file, start.line + text.count("\n", 0, match.start()))
        raise refusal("file", f"holds a character that cannot be printed (U+{ord(match[0]):04X}); retype it", place)


def lines_of(saved: str) -> list[str]:
    """Untidied and with their own line ends, numbered as `decode` numbers them: for a command that edits the file."""
    return re.findall(f"(?s).*?(?:{_LINE_END.pattern}|\n)|.+", saved)


def as_saved(data: bytes, name: str) -> tuple[str, str]:
    """The text and its encoding. A byte-order mark stays in, so that the file can be written back as it was."""
    if data.startswith((b"PK\x03\x04", b"%PDF", b"\xd0\xcf\x11\xe0", b"{\\rtf")):
        raise refusal("file", "is not a text file, whatever its name; save it as plain text (UTF-8)", Place(name))
    encoding = next((encoding for bom, encoding in _BOMS if data.startswith(bom)), "utf-8")
    if encoding == "utf-8" and data[:200].count(0) > len(data[:200]) // 3:
        encoding = "utf-16-le" if data[1:200:2].count(0) > data[0:200:2].count(0) else "utf-16-be"
    try:
        return data.decode(encoding), encoding
    except UnicodeDecodeError as error:
        unlike = (_UTF8_SEQUENCE, _NOT_IN_WINDOWS_1252, _ANOTHER_SCRIPT)
        if encoding == "utf-8" and not any(each.search(data) for each in unlike):
            return data.decode("cp1252"), "cp1252"
        place = Place(name, data.count(b"\n", 0, error.start) + 1)
        raise refusal("file", "mixes text encodings, or uses an unknown one; save it as UTF-8", place) from None


def split_front_matter(text: str, name: str) -> tuple[str, str, int]:
    """The YAML between the "---" lines, the text after it, and the line on which that starts."""
    opening = re.match(r"\s*---[ \t]*\n", text)
    if not opening:
        return "", text, 1
    closing = re.compile(r"^(?:---|\.\.\.)[ \t]*(?:\n|\Z)", re.MULTILINE).search(text, opening.end())
    if not closing:
        raise refusal("yaml", 'the front matter is never closed; add a line "---" after it', Place(name))
    padding = "\n" * opening[0].count("\n")
    return (
        padding + text[opening.end() : closing.start()],
        text[closing.end() :],
        text.count("\n", 0, closing.end()) + 1,
    )
