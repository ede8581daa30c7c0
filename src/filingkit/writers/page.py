"""A document as one self-contained HTML page."""

import re
from html import escape

from filingkit.document.tree import Document
from filingkit.writers.fonts import embedded_fonts
from filingkit.writers.html import HtmlWriter, tag

# The page then loads nothing, whatever a workspace's stylesheet asks for.
_POLICY = "default-src 'none'; img-src data:; font-src data:; style-src 'unsafe-inline'"
_BARE_FIRST_PAGE = "@page :first { @top-left { content: none; } @top-right { content: none; } }"
_UNNUMBERED = '@page { @bottom-right { content: ""; width: 25mm; } } .folio::after { content: "\\a0"; }'


def page_of(document: Document, paged: bool = False, inner: str | None = None, more_css: str = "") -> str:
    """With `paged`, for the PDF writer, which supplies the fonts and stylesheet, and has the notices in the margins."""
    if inner is None:
        inner = HtmlWriter(paged, document.bracket_deletions, document.footnotes_before).body(document.blocks)
    main = tag("main", f"\n{inner}\n", document.kind)
    notices = "".join(tag("p", escape(notice), "notice") for notice in document.notices)
    footer = tag("footer", escape(document.footer)) if document.footer else ""
    body = main if paged else f"{tag('header', notices) if notices else ''}\n{main}\n{footer}"
    styles = [f":root {{ --accent: {document.color}; }}", page_rules(document) + more_css]
    css = "\n".join(styles if paged else [embedded_fonts(body), *styles, document.stylesheet]).replace("<", "\\3c ")
    return (
        f'<!DOCTYPE html>\n<html lang="{document.language}">\n<head>\n<meta charset="utf-8">\n'
        '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
        f'<meta http-equiv="Content-Security-Policy" content="{_POLICY}">\n'
        f'<meta name="author" content="{escape(document.author)}">\n'
        f"<title>{escape(document.title)}</title>\n<style>\n{css}\n</style>\n</head>\n<body>\n{body}\n</body>\n</html>\n"
    )


def css_string(text: str) -> str:
    return '"' + re.sub(r"[^\w .,:()-]", lambda match: f"\\{ord(match[0]):06x} ", text) + '"'


def page_rules(document: Document) -> str:
    notices = css_string("  ·  ".join(document.notices))
    header = "string(part)" if document.kind == "rulebook" else css_string(document.header)
    return f"""@page {{
  size: {document.paper};
  @top-left {{ content: {css_string(document.author)}; }}
  @top-center {{ content: {notices if document.notices else "none"};
    font-weight: 600; font-size: 9.5pt; color: #7a1212; }}
  @top-right {{ content: {header}; }}
  @bottom-left {{ content: {css_string(document.footer)}; white-space: pre-line; }}
}}
{"" if document.continues else _BARE_FIRST_PAGE}{_UNNUMBERED if document.is_part else ""}"""
