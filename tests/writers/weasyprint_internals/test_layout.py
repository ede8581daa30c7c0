"""Tries each assumption about WeasyPrint's private names, so that an upgrade that breaks one fails here first."""

import re
import tomllib
from importlib.metadata import version
from xml.etree import ElementTree

import pypdfium2
import pytest
import weasyprint
from support import ROOT

from filingkit.document.tree import Document
from filingkit.writers.page_notes import Assignment, Bookmark, Gap, Glyphs
from filingkit.writers.typesetting import laid_out
from filingkit.writers.weasyprint_internals.layout import NUMBER_MARKS, pango_version, parsed_html

STYLE = """
@page { size: 200pt 100pt; margin: 10pt 20pt; @top-left { content: none; } @bottom-center { content: "Foot"; } }
body, p, h1 { margin: 0; font: 10pt/10pt "Filingkit Sans"; }
"""


def layout_of(body, css=""):
    return laid_out(Document("", ()), body, [STYLE, css])


def notes_of(body, css=""):
    layout = layout_of(body, css)
    notes, _ = layout.for_binding(range(len(layout)))
    return notes


def words_of(pdf):
    return [page.get_textpage().get_text_range().split() for page in pypdfium2.PdfDocument(pdf)]


def test_the_version_is_capped_at_the_one_tried():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    major = int(version("weasyprint").partition(".")[0])
    assert f"weasyprint>={major},<{major + 1}" in project["dependencies"]


def test_no_other_module_reaches_into_weasyprint():
    documented = {"weasyprint", "weasyprint.text.fonts", "weasyprint.urls"}
    for path in (ROOT / "src").rglob("*.py"):
        if path.parent.name != "weasyprint_internals":
            source = path.read_text(encoding="utf-8")
            assert set(re.findall(r"(?:from|import) (weasyprint[\w.]*)", source)) <= documented, path
            assert "_page_box" not in source, path


def test_pango_gives_its_version():
    assert int(pango_version()) >= 14400


@pytest.mark.parametrize(
    "body",
    [
        '<main><p id="a&amp;b">1 &lt; 2<br>\n<img src="data:," alt="&quot;A&#x27;"> <em>x</em> y</p></main>',
        '<table><colgroup><col><col style="width: 5%"></colgroup><tbody><tr><td>\n</td> <td></td></tr></tbody></table>',
        "<p>A form feed \f is not XML</p>",
    ],
)
def test_our_html_is_read_as_weasyprint_reads_it(body):
    ours = parsed_html("<body>{}</body>".format, body, None)
    theirs = weasyprint.HTML(string=f"<body>{body}</body>")
    assert ElementTree.tostring(ours.etree_element) == ElementTree.tostring(theirs.etree_element)


def test_areas_are_in_points_from_the_foot():
    layout = layout_of('<p id="a">Text</p>')
    assert layout.content_area(0) == (20, 10, 180, 90)
    assert layout.anchor_areas(0) == {"a": (20, 80, 180, 90)}


def test_a_break_to_a_side_and_its_blank_page_are_seen():
    layout = layout_of('<p>One</p><h1 style="break-before: right">Three</h1>')
    assert [layout.is_blank(index) for index in range(len(layout))] == [False, True, False]
    assert layout.side_asked_for(2) == "right"
    assert "h1" in layout.tags_on(2) and "h1" not in layout.tags_on(0)


def test_a_page_can_be_stripped_to_its_margins_without_moving():
    layout = layout_of("<p>Text</p>", "@page { border: 2pt solid; background: red; }")
    layout.keep_only_margins(0)
    [note], pdf = layout.for_binding([0])
    assert words_of(pdf) == [["Foot"]]
    assert note.area == (22, 12, 178, 88)
    assert pypdfium2.PdfDocument(pdf)[0].render().to_pil().getpixel((21, 50)) == (255, 255, 255)


def test_links_bookmarks_and_anchors_are_noted():
    [note] = notes_of('<h1 id="top">Title</h1><p><a href="#top">Up</a> <a href="https://example.com/">Out</a></p>')
    assert note.anchors == {"top": (20, 90)}
    assert note.bookmarks == (Bookmark(1, "Title", (20, 90), is_closed=False),)
    assert [(link.target, link.is_internal) for link in note.links] == [("top", True), ("https://example.com/", False)]
    assert note.links[0].area[0] == 20


def test_named_strings_pages_and_counters_are_noted():
    css = "h1 { string-set: rule content(); } div { page: late; } @page late { counter-reset: page 7; }"
    first, second = notes_of("<h1>A</h1><h1>B</h1><div><p>Text</p><h1>C</h1></div>", css)
    assert first.strings == {"rule": Assignment("A", "B", is_at_top=True)}
    assert second.strings == {"rule": Assignment("C", "C", is_at_top=False)}
    assert (first.name, first.restarts_at, first.step) == ("", None, 1)
    assert (second.name, second.restarts_at) == ("late", 7)


def test_marked_figures_are_taken_off_the_page_with_their_words():
    mark = NUMBER_MARKS["page"]
    layout = layout_of(f'<p>Kept</p><p style="color: red">Page {mark}88{mark}</p>')
    [note], pdf = layout.for_binding([0])
    [text] = note.numbered
    words, gap = text.pieces
    assert words_of(pdf) == [["Kept", "Foot"]]
    assert isinstance(words, Glyphs) and words.size == pytest.approx(10, abs=0.01)
    assert isinstance(gap, Gap) and gap.width == pytest.approx(2 * text.digits.widths["8"])
    assert text.color == (1, 0, 0) and text.start[0] == 20
    assert len(set(text.digits.codes.values())) == len("0123456789-")
