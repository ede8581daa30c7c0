"""Takes markdown-it's tokens for the inside of one paragraph, and gives runs of text, footnotes and pictures."""

import re
from collections.abc import Callable, Sequence

from markdown_it.token import Token

from filingkit.document.literals import revealed
from filingkit.document.tree import Footnote, Image, Inline, Inlines, Text, joined
from filingkit.findings import Log, Place

_STYLES = {"strong": "bold", "em": "italic", "sup": "superscript", "sub": "subscript"}
_LINE_ENDS = {"softbreak": " ", "hardbreak": "\n"}
_SAFE_LINK = re.compile(r"https?://|mailto:|tel:|#", re.IGNORECASE)
_SPACES = re.compile(r"[ \t]+")
_TIMES_SIGN = re.compile(
    r"""
      (?<=[\w)]) \* (?=[\d$(.])     # size*2 or (a+b)*(c)
    | (?<=\d) \* (?=\w)             # 2*size
    """,
    re.VERBOSE,
)
_OPEN_EMPHASIS = re.compile(r"(?:^|[\s(\"“])\*[^*\s][^*]*$")  # "see *Rule 3"
_LONGEST_EMPHASIS = 500


def protect_arithmetic(source: str) -> str:
    r"""Escapes each asterisk that means "times". 2*3*4 would otherwise lose them, and read 234.

    >>> print(protect_arithmetic("2*3*4 under *Rule 3*."))
    2\*3\*4 under *Rule 3*.
    """

    def escaped(match: re.Match[str]) -> str:
        before = source[max(0, match.start() - _LONGEST_EMPHASIS) : match.start()]
        return "*" if _OPEN_EMPHASIS.search(before) else "\\*"

    return _TIMES_SIGN.sub(escaped, source)


def read_inlines(
    tokens: Sequence[Token],
    place: Place,
    log: Log,
    footnote: Callable[[Token, Place], Footnote | None],
    image: Callable[[str, str, Place], Image | None],
) -> Inlines:
    """Reads a paragraph that starts at `place`. `footnote` and `image` each load one, or log why they cannot."""
    runs: list[Inline | None] = []
    styles: frozenset[str] = frozenset()
    link = None
    for token in tokens:
        # A token of type "tag" is one of the few HTML tags that are allowed, or a comment.
        is_html = token.type == "tag"
        tag = token.content.strip("</>") if is_html else token.tag
        if tag in _STYLES:
            if token.nesting < 0 or token.content.startswith("</"):
                styles -= {_STYLES[tag]}
            else:
                styles |= {_STYLES[tag]}
        elif token.type in _LINE_ENDS:
            runs.append(Text(_LINE_ENDS[token.type], styles, link))
            place = Place(place.file, place.line + 1)
        elif is_html:
            if token.content.startswith("<br"):
                runs.append(Text("\n", styles, link))
        elif token.type == "link_open":
            link = _checked_link(revealed(str(token.attrs["href"])), place, log)
        elif token.type == "link_close":
            link = None
        elif token.type == "footnote_ref":
            runs.append(footnote(token, place))
        elif token.type == "image":
            runs.append(image(revealed(str(token.attrs["src"])), revealed(token.content), place))
        else:
            text = _SPACES.sub(" ", revealed(token.content))
            runs.append(Text(text, styles | {"code"} if token.type == "code_inline" else styles, link))
    return joined(run for run in runs if run)


def _checked_link(address: str, place: Place, log: Log) -> str | None:
    if _SAFE_LINK.match(address):
        return address
    log.error("link", f'"{address}" is not a link that a reader can follow; start it with https://', place)
    return None
