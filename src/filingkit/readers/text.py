"""Takes a text file's bytes, and gives its text. Every one is read here, so each way of saving one is dealt with once.

>>> decode("tick: €5\\u00a0a ton\\r\\n".encode("cp1252"), "gold.yaml")
'tick: €5 a ton\\n'
"""

import codecs
import re
import unicodedata

from filingkit.document.literals import RESERVED
from filingkit.findings import Place, refusal

MAX_FILE_BYTES = 50_000_000

# UTF-32 comes first, since its little-endian mark starts with UTF-16's.
_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
}
_NOT_TEXT = (b"PK\x03\x04", b"%PDF", b"\xd0\xcf\x11\xe0", b"{\\rtf")  # .docx and .xlsx, .pdf, .doc and .xls, .rtf
_SAMPLE_BYTES = 200
_NOT_WINDOWS_1252 = re.compile(
    rb"""
      ^\xef\xbb\xbf                                 # UTF-8's byte-order mark
    | [\xc2\xc3][\x80-\xbf] | \xe2[\x80-\xbf]{2}    # an accent or a curly quote in UTF-8
    | [\x81\x8d\x8f\x90\x9d]                        # bytes that Windows-1252 does not use
    | (?!(.)\1\1) [\xa1-\xff]{3}                    # three accented letters in a row: Cyrillic, Chinese, Korean
    | [\x82\x83] . [\x82\x83]                       # Japanese, in Shift JIS
    """,
    re.VERBOSE,
)

_ASCII_LINE_ENDS = ("\r\n", "\r", "\x0b", "\x0c")
_OTHER_LINE_ENDS = ("\x85", "\u2028", "\u2029")
_ODD_SPACES = "\u00a0\u2000\u2001\u2002\u2003\u2004\u2005\u2006\u2007\u2008\u2009\u200a\u202f\u205f\u3000"
_INVISIBLE = "\u00ad\u200b\u200e\u200f\u2060\ufeff"  # The soft hyphen, zero-width spaces and direction marks.
_REPLACEMENTS = dict.fromkeys(_OTHER_LINE_ENDS, "\n") | dict.fromkeys(_ODD_SPACES, " ") | dict.fromkeys(_INVISIBLE, "")
_LINE = re.compile(".*?(?:{})|.+".format("|".join([*_ASCII_LINE_ENDS, *_OTHER_LINE_ENDS, "\n"])), re.DOTALL)

_PRINTABLE_ASCII = b"\t\n" + bytes(range(0x20, 0x7F))
_UNPRINTABLE = re.compile(f"[\x00-\x08\x0e-\x1f\x7f-\x9f\ud800-\udfff\ufffc-\uffff]|{RESERVED.pattern}")

_FRONT_MATTER_OPENS = re.compile(r"\s*---[ \t]*\n")
_FRONT_MATTER_CLOSES = re.compile(r"^(?:---|\.\.\.)[ \t]*(?:\n|\Z)", re.MULTILINE)


def decode(data: bytes, name: str) -> str:
    """Gives a file's text, tidied by `clean`. Raises InputError if it is not text, or cannot all be printed."""
    text, _ = as_saved(data, name)
    # Most files are plain ASCII throughout, which this finds far sooner than a pattern can.
    if not data.translate(None, _PRINTABLE_ASCII):
        return text
    text = clean(text)
    refuse_unprintable(text, Place(name))
    return text


def clean(text: str) -> str:
    """Takes out what Word adds unseen, and gives line ends, spaces and accented letters one form each."""
    for line_end in _ASCII_LINE_ENDS:
        text = text.replace(line_end, "\n")
    if text.isascii():
        return text
    # Many calls of replace are quicker than one of translate.
    for character, replacement in _REPLACEMENTS.items():
        text = text.replace(character, replacement)
    return unicodedata.normalize("NFC", text)


def printable(text: str) -> str:
    """Tidies text from a file that the user cannot edit line by line, with a box for what cannot be printed."""
    return _UNPRINTABLE.sub("□", clean(text))


def refuse_unprintable(text: str, start: Place) -> None:
    """Raises InputError at the first control character, or other character that no document can show."""
    match = _UNPRINTABLE.search(text)
    if match:
        place = Place(start.file, start.line + text.count("\n", 0, match.start()))
        raise refusal("file", f"holds a character that cannot be printed (U+{ord(match[0]):04X}); retype it", place)


def lines_of(saved: str) -> list[str]:
    """Cuts untidied text where `decode` ends its lines, for a command that edits the file. Each keeps its line end."""
    return _LINE.findall(saved)


def as_saved(data: bytes, name: str) -> tuple[str, str]:
    """Gives the text and its encoding. A byte-order mark stays in, so that the file can be written back as it was."""
    if data.startswith(_NOT_TEXT):
        raise refusal("file", "is not a text file, whatever its name; save it as plain text (UTF-8)", Place(name))
    encoding = _unicode_encoding(data)
    try:
        return data.decode(encoding), encoding
    except UnicodeDecodeError as error:
        if encoding == "utf-8" and not _NOT_WINDOWS_1252.search(data):
            return data.decode("cp1252"), "cp1252"
        place = Place(name, data.count(b"\n", 0, error.start) + 1)
        raise refusal("file", "mixes text encodings, or uses an unknown one; save it as UTF-8", place) from None


def _unicode_encoding(data: bytes) -> str:
    for mark, encoding in _BYTE_ORDER_MARKS.items():
        if data.startswith(mark):
            return encoding
    # English in UTF-16 has a zero in every other byte.
    sample = data[:_SAMPLE_BYTES]
    if sample.count(0) <= len(sample) // 3:
        return "utf-8"
    return "utf-16-le" if sample[1::2].count(0) > sample[0::2].count(0) else "utf-16-be"


def split_front_matter(text: str, name: str) -> tuple[str, str, int]:
    """Gives the YAML between the "---" lines, the text after it, and the line on which that starts.

    The YAML has an empty line for each that stood above it, so that its lines are numbered as in the file.

    >>> split_front_matter("---\\ntitle: Gold\\n---\\nText.", "3.md")
    ('\\ntitle: Gold\\n', 'Text.', 4)
    """
    opening = _FRONT_MATTER_OPENS.match(text)
    if not opening:
        return "", text, 1
    closing = _FRONT_MATTER_CLOSES.search(text, opening.end())
    if not closing:
        raise refusal("yaml", 'the front matter is never closed; add a line "---" after it', Place(name))
    front = "\n" * opening[0].count("\n") + text[opening.end() : closing.start()]
    first_line = text.count("\n", 0, closing.end()) + 1
    return front, text[closing.end() :], first_line
