"""markdown-it's inline tokens into runs of text."""

import re
from collections.abc import Callable, Iterator, Sequence

from markdown_it.token import Token

from filingkit.document.literals import revealed
from filingkit.document.tree import Footnote, Image, Inline, Inlines, Text, joined
from filingkit.findings import Log, Place

_STYLES = {"strong": "bold", "em": "italic", "sup": "superscript", "sub": "subscript"}
_SAFE_LINK = re.compile(r"https?://|mailto:|tel:|#", re.IGNORECASE)
_BETWEEN_FIGURES = re.compile(r"(?<=[\w)])\*(?=[\d$(.])|(?<=\d)\*(?=\w)")


def protect_arithmetic(source: str) -> str:
    """2*3*4 would otherwise lose its asterisks, and read 234."""
    return _BETWEEN_FIGURES.sub(lambda match: match[0] if _closes_emphasis(source, match) else "\\*", source)


def _closes_emphasis(source: str, match: re.Match[str]) -> bool:
    opened = re.search(r"(?:^|[\s(\"“])\*[^*\s][^*]*$", source[max(0, match.start() - 500) : match.start()])
    return opened is not None


def read_inlines(
    tokens: Sequence[Token],
    place: Place,
    log: Log,
    footnote: Callable[[Token, Place], Footnote | None],
    image: Callable[[str, str, Place], Image | None],
) -> Inlines:
    def runs() -> Iterator[Inline | None]:
        styles: list[str] = []
        link = None
        here = place
        for token in tokens:
            tag = token.content.strip("</>") if token.type == "tag" else token.tag
            if token.type in ("softbreak", "hardbreak"):
                here = Place(here.file, here.line + 1)
            if tag in _STYLES:
                closing = token.nesting < 0 or token.content.startswith("</")
                styles = [style for style in styles if style != _STYLES[tag]] if closing else [*styles, _STYLES[tag]]
            elif token.type == "link_open":
                link = revealed(str(token.attrs["href"]))
                if not _SAFE_LINK.match(link):
                    log.error("link", f'"{link}" is not a link that a reader can follow; start it with https://', here)
                    link = None
            elif token.type == "link_close":
                link = None
            elif token.type == "footnote_ref":
                yield footnote(token, here)
            elif token.type == "image":
                yield image(revealed(str(token.attrs["src"])), revealed(token.content), here)
            elif token.type == "softbreak":
                yield Text(" ", frozenset(styles), link)
            elif token.type == "hardbreak" or (token.content.startswith("<br") and token.type == "tag"):
                yield Text("\n", frozenset(styles), link)
            elif token.type != "tag":
                code = ["code"] if token.type == "code_inline" else []
                yield Text(re.sub(r"[ \t]+", " ", revealed(token.content)), frozenset(styles + code), link)

    return joined(run for run in runs() if run)
