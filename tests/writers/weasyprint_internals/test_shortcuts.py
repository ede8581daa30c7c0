"""Pages made with the shortcuts are held against those that WeasyPrint makes by itself."""

import inspect
import re

import pypdfium2
import pytest
from PIL import ImageChops
from support import ROOT
from weasyprint.text import fonts, line_break

from filingkit.document.tree import Document, plain
from filingkit.findings import Log, Place
from filingkit.writers import write
from filingkit.writers.typesetting import EMPTY_MARGINS, laid_out
from filingkit.writers.weasyprint_internals.shortcuts import TEXT_PROPERTIES, Shortcuts

STYLE = (ROOT / "templates/style.css").read_text(encoding="utf-8")
ROWS = """
<tr><th>Contract size</th> <td>1,000 barrels</td></tr>
<tr><th>Settlement</th> <td>Settlement <strong>Settlement</strong> <em>Settlement</em> x<sup>2</sup> é́</td></tr>
<tr><th>Changes</th> <td><ins>1,000 barrels</ins> <del>1,000 barrels</del><span class="footnote" data-number="1">Note.
</span></td></tr>
<tr><th>Final settlement</th> <td><p class="clause depth-1"><span class="label">(i)</span> WORDS</p><p>WORDS</p></td></tr>
""".replace("WORDS", "The average of the prices that are published in the contract month. " * 5)
BODY = f'<main><table class="terms"><colgroup><col><col></colgroup><tbody>{ROWS * 7}</tbody></table></main>'
HOUSE_STYLES = [
    "",
    "tr:nth-child(3n) td { font-size: 13pt; letter-spacing: 1pt; padding: 2% 5%; color: red; background: #eee; }",
    "td { text-align: justify; hyphens: auto; border-bottom: 2pt dashed; } th { border-bottom: 3pt solid #0008; }",
    "table { border-collapse: collapse; } td::first-line { font-weight: 600; } th { visibility: hidden; }",
    "td { white-space: nowrap; overflow: hidden; text-overflow: ellipsis; } th { border-radius: 9pt; border-width: 4pt }",
    "td { line-height: calc(100% + 9pt); } th { line-height: calc(100% + 1pt); } td p { display: flex; }",
]


def pdf_of(body, house=""):
    return laid_out(Document("", ()), body, [STYLE + house, f"@page {{ {EMPTY_MARGINS} }}"]).pdf()


@pytest.mark.parametrize("house", HOUSE_STYLES)
def test_the_pages_look_and_read_the_same(house):
    with Shortcuts().taken():
        ours = pypdfium2.PdfDocument(pdf_of(BODY, house))
    theirs = pypdfium2.PdfDocument(pdf_of(BODY, house))
    assert len(ours) == len(theirs) > 1
    for pages in zip(ours, theirs, strict=True):
        our_text, their_text = (page.get_textpage().get_text_range() for page in pages)
        assert our_text == their_text
        difference = ImageChops.difference(*(page.render(scale=2, grayscale=True).to_pil() for page in pages))
        assert sum(difference.histogram()[96:]) == 0


def test_what_was_laid_out_before_has_no_bearing_on_the_bytes():
    with Shortcuts().taken():
        first = pdf_of(BODY)
    with Shortcuts().taken():
        pdf_of('<p style="font: 31pt Filingkit Sans">Zebra: Contract size</p>' + BODY.replace("average", "mean"))
        assert pdf_of(BODY) == first


def test_each_property_that_weasyprint_reads_for_text_is_listed():
    source = inspect.getsource(line_break) + inspect.getsource(fonts.get_font_description)
    assert set(re.findall(r"style\['(\w+)'\]", source)) == set(TEXT_PROPERTIES)


def test_other_layouts_do_not_take_them():
    with Shortcuts().taken():
        pdf_of("<p>Text</p>")
    [page] = pypdfium2.PdfDocument(laid_out(Document("", ()), "<p>Text</p>", [STYLE]).pdf())
    assert "Page 1 of 1" in page.get_textpage().get_text_range()


def test_a_missing_character_is_reported_for_each_part_that_has_it():
    part = Document("", (plain("\U0010fffd"),), stylesheet=STYLE, is_part=True)
    for _ in range(2):
        log = Log()
        write(part, "pdf", log, Place("rulebook/1.md"))
        [finding] = log.findings()
        assert "U+10FFFD" in finding.message
