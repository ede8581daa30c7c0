"""Makes a document into one self-contained HTML page."""

import re
from html import escape

from filingkit.document.tree import Document
from filingkit.writers.fonts import embedded_fonts
from filingkit.writers.html import HtmlWriter, tag

# The page then loads nothing, whatever a workspace's stylesheet asks for.
_POLICY = "default-src 'none'; img-src data:; font-src data:; style-src 'unsafe-inline'"


def page_of(document: Document, paged: bool = False) -> str:
    """Returns the document as HTML for a browser; or, with `paged`, all that its pages show but the stylesheet."""
    if paged:
        return html_page(document, paged_body(document), settings_css(document))
    writer = HtmlWriter(bracket_deletions=document.bracket_deletions)
    main = tag("main", f"\n{writer.body(document.blocks)}\n", document.kind)
    notices = "".join(tag("p", escape(notice), "notice") for notice in document.notices)
    header = tag("header", notices) if notices else ""
    footer = tag("footer", escape(document.footer)) if document.footer else ""
    body = f"{header}\n{main}\n{footer}"
    return html_page(document, body, "\n".join([embedded_fonts(body), settings_css(document), document.stylesheet]))


def paged_body(document: Document) -> str:
    """Returns the body of the HTML for a PDF, whose notices and footer are in the margins."""
    writer = HtmlWriter(True, document.bracket_deletions, document.footnotes_before)
    return tag("main", f"\n{writer.body(document.blocks)}\n", document.kind)


def html_page(document: Document, body: str, css: str = "") -> str:
    # Otherwise "</style>" in a stylesheet would end it.
    css = css.replace("<", "\\3c ")
    return f"""\
<!DOCTYPE html>
<html lang="{document.language}">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="{_POLICY}">
<meta name="author" content="{escape(document.author)}">
<title>{escape(document.title)}</title>
<style>
{css}
</style>
</head>
<body>
{body}
</body>
</html>
"""


def css_string(text: str) -> str:
    r"""Returns the text as a CSS string.

    >>> print(css_string('Corn; "No. 2"'))
    "Corn\00003b  \000022 No. 2\000022 "
    """
    return '"' + re.sub(r"[^\w .,:()-]", lambda match: f"\\{ord(match[0]):06x} ", text) + '"'


def settings_css(document: Document) -> str:
    """Returns the document's color, paper, header and footer as CSS, which its stylesheet follows and may override."""
    notices = css_string("  ·  ".join(document.notices)) if document.notices else "none"
    header = "string(part)" if document.kind == "rulebook" else css_string(document.header)
    return f"""\
:root {{ --accent: {document.color}; }}
@page {{
  size: {document.paper};
  @top-left {{ content: {css_string(document.author)}; }}
  @top-center {{ content: {notices};
    font-weight: 600; font-size: 9.5pt; color: #7a1212; }}
  @top-right {{ content: {header}; }}
  @bottom-left {{ content: {css_string(document.footer)}; white-space: pre-line; }}
}}
@page :first {{ @top-left {{ content: none; }} @top-right {{ content: none; }} }}"""
