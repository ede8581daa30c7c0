"""A rulebook bound from parts is held against the same laid out by WeasyPrint in one piece."""

import base64
import io
import json
import os
import re
import subprocess
import sys
from dataclasses import replace

import pikepdf
import pypdfium2
import pytest
from PIL import Image, ImageChops
from support import ROOT, pdf_pages

import filingkit
from filingkit.document.references import linked, resolved
from filingkit.document.tree import Division, Document, Footnote, Origin, Paragraph, Text, map_paragraphs, plain
from filingkit.findings import Log, Place
from filingkit.writers import FORMATS, fingerprint, write
from filingkit.writers.binding import bound
from filingkit.writers.parts import chapter_parts, is_long, outline_of, parts_around, parts_of, summary_of

STYLE = (ROOT / "templates/style.css").read_text(encoding="utf-8")
PLACE = Place("filingkit.yaml")
FRONT = (Division("cover", (plain("Rulebook"),)), Division("contents", (), "deep"))
TOPICS = {1: 20, 2: 6, 3: 13}


def logo():
    Image.new("RGB", (40, 16), "teal").save(picture := io.BytesIO(), "PNG")
    return f"url(data:image/png;base64,{base64.b64encode(picture.getvalue()).decode()})"


def heading(level, number, words, anchor):
    return Paragraph((Text(words),), (Text(number),) if number else (), level=level, anchor=anchor)


def chapter(number, changed_topic=None):
    blocks = [heading(1, "", f"Chapter {number}", f"chapter-{number}"), Division("contents", ())]
    blocks += [heading(2, "", "Scope", "scope"), plain("It governs.")]
    for topic in range(10, 10 + TOPICS[number]):
        note = Footnote((plain(f"Note on {topic}."),))
        text = Text(f"{'Never see' if topic == changed_topic else 'See'} Rule 2.12 and ")
        body = [Paragraph((text, Text("our site", link="https://example.com/"), note))]
        if topic == 13:
            body += [plain("Words enough to run over the page. " * 40)] * 4 + [heading(3, "", "Later", "later")]
        blocks += [Division("page", ()), heading(2, f"{number}.{topic}", f"Topic {topic}", f"rule-{number}.{topic}")]
        blocks += body
    return Division("chapter", tuple(blocks), f"Chapter {number}")


def rulebook(house="", chapters=None):
    blocks = resolved((*FRONT, *(chapters or map(chapter, TOPICS))))
    return Document("Rules", blocks, "rulebook", "The Exchange", "Rulebook", footer="Foot", stylesheet=STYLE + house)


def pdf_of(document):
    data = write(document, "pdf", log := Log(), PLACE)
    assert log.findings() == []
    return data


def joined(parts, document):
    assert len(parts) > 2 and all(part.is_part for part in parts)
    return bound([pdf_of(part) for part in parts], document, PLACE, lambda key, make: make())


def ways_through(data):
    """The bookmarks, and each page's links, with where each leads."""
    with pikepdf.open(io.BytesIO(data)) as pdf, pdf.open_outline() as outline:
        named = pikepdf.NameTree(pdf.Root.Names.Dests) if "/Names" in pdf.Root else {}

        def spot(destination):
            page, _, x, y, _ = named[str(destination)] if isinstance(destination, pikepdf.String) else destination
            return pikepdf.Page(page).index, round(float(x)), round(float(y))

        def marks(items):
            return [(item.title, spot(item.destination), marks(item.children)) for item in items]

        def link(annotation):
            return spot(annotation.Dest) if "/Dest" in annotation else str(annotation.A.URI), round(annotation.Rect[2])

        return marks(outline.root), [set(map(link, page.get("/Annots", []))) for page in pdf.pages]


def characters_on(page):
    """Sorted, since binding prints the page numbers last."""
    return sorted("".join(page.get_textpage().get_text_range().split()))


def assert_alike(ours, whole):
    assert pikepdf.open(io.BytesIO(ours)).check_pdf_syntax() == []
    pages, whole_pages = pypdfium2.PdfDocument(ours), pypdfium2.PdfDocument(whole)
    assert len(pages) == len(whole_pages) > 40
    for number, (page, whole_page) in enumerate(zip(pages, whole_pages, strict=True), 1):
        assert characters_on(page) == characters_on(whole_page), number
        difference = ImageChops.difference(*(each.render(grayscale=True).to_pil() for each in (page, whole_page)))
        # A figure may lie a fraction of a pixel apart, as it is not kerned.
        assert sum(difference.histogram()[96:]) <= 20, number
    assert ways_through(ours) == ways_through(whole)


HOUSE_STYLES = {
    "none": "",
    "logo, margins and a first page of its own": f"""
        @page {{ size: A5; margin: 30mm 15mm; border-top: 1pt solid red; background: #ffe;
          @top-left {{ content: {logo()} " Ours"; }}
          @bottom-right {{ content: none; }}
          @bottom-center {{ content: "- " counter(page) " -"; font: italic 12pt "Filingkit Serif"; color: green; }} }}
        @page :first {{ margin-top: 5mm; background: #def; @bottom-center {{ content: counter(pages) " pages"; }} }}
        body::before {{ content: "DRAFT"; position: fixed; top: 50%; }}
        .chapter {{ border-top: 4pt solid; border-bottom: 2pt solid; }}
        .rulebook h2 {{ color: maroon; }} .entry {{ font-size: 8pt; color: navy; }}""",
    "left and right pages, with chapters on the right": """
        @page :left { margin-left: 10mm; margin-right: 38mm;
          @bottom-right { content: none; } @bottom-left { content: counter(page) " | Rules"; } }
        @page :right { margin-left: 38mm; margin-right: 10mm; }
        @page :blank { @top-center { content: "Left blank"; } }
        .chapter { break-before: right; } .cover { break-after: right; }""",
    "named pages, counters and strings": """
        .cover { page: cover; } .rulebook > .contents { page: front; }
        @page cover { counter-reset: page 0; counter-increment: none; @bottom-right { content: none; } }
        @page front { size: letter landscape; @bottom-right { content: counter(page, lower-roman); } }
        h1 { string-set: chapter content(); } h2, h3 { string-set: rule content(); }
        @page { @top-left { content: string(chapter, first-except); } @top-center { content: string(rule, start); }
          @top-right { content: string(rule) " to " string(rule, last); } }""",
}


@pytest.mark.parametrize("house", HOUSE_STYLES.values(), ids=HOUSE_STYLES)
def test_parts_look_read_and_link_as_one_piece_does(house):
    document = rulebook(house)
    ours, whole = joined(parts_of(document), document), pdf_of(document)
    assert_alike(ours, whole)
    assert len(ours) <= 2 * len(whole)


@pytest.mark.parametrize("house", ["", ".rulebook h2 { color: red; } main.chapter h2 { font-size: 30pt; }"])
def test_a_long_chapter_by_itself_is_as_one_piece_is(house):
    blocks = resolved(chapter(1).blocks * 3)
    document = Document("Chapter 1", blocks, "chapter", "The Exchange", "Chapter 1", stylesheet=STYLE + house)
    assert_alike(joined(parts_of(document), document), pdf_of(document))


def test_a_chapter_s_own_pdf_shares_all_parts_but_its_first_with_the_rulebook():
    blocks = resolved(chapter(1).blocks * 3)
    alone = Document("Chapter 1", blocks, "chapter", header="Chapter 1", stylesheet=STYLE)
    book = Document("Rules", (Division("chapter", blocks, "Chapter 1"),), "rulebook", header="Book", stylesheet=STYLE)
    own, shared = ([fingerprint(part, "pdf") for part in parts_of(document)] for document in (alone, book))
    assert len(own) > 3 and own[1:] == shared[1:] and own[0] != shared[0]


def test_a_rulebook_can_be_bound_from_summaries_of_chapters_composed_apart():
    whole = rulebook()
    settings = replace(whole, blocks=())
    chapters = [resolved((chapter(number),))[0] for number in TOPICS]
    summaries = json.loads(json.dumps(list(map(summary_of, chapters))))
    targets = {anchor: f"#{anchor}" for summary in summaries for anchor in summary["anchors"]}
    [front], *_ = parts_around(rulebook(chapters=list(map(outline_of, summaries))))
    parts = [front, *(part for one in linked(tuple(chapters), targets) for part in chapter_parts(one, settings))]
    assert is_long(summaries) and not is_long(summaries[:1])
    assert_alike(joined(parts, settings), pdf_of(whole))


def test_an_edit_to_one_page_changes_one_small_part():
    before, after = rulebook(), rulebook(chapters=[chapter(1), chapter(2), chapter(3, changed_topic=20)])
    known = {fingerprint(part, "pdf") for part in parts_of(before)}
    [changed] = [part for part in parts_of(after) if fingerprint(part, "pdf") not in known]
    assert len(pypdfium2.PdfDocument(pdf_of(changed).partition(b"\n")[2])) <= 17


def test_sides_with_unequal_room_are_laid_out_in_one_piece():
    document = rulebook("@page :left { margin-left: 60mm; }")
    assert parts_of(document) == [document]


@pytest.mark.parametrize("content", ['"\\10fffd"', "url(data:image/png;base64,AAAA)"])
def test_what_a_margin_would_lack_is_an_error(content):
    document = rulebook(f"@page {{ @top-left {{ content: {content}; }} }}")
    with pytest.raises(filingkit.InputError, match="PDF would be incomplete"):
        joined(parts_of(document)[:3], document)


@pytest.mark.parametrize("format", FORMATS)
def test_a_paragraph_s_origin_reaches_no_output(format):
    document = rulebook(chapters=[chapter(2)])
    origin = Origin("rulebook/secret.md", 3, 4)
    traced = replace(document, blocks=map_paragraphs(document.blocks, lambda one: replace(one, origin=origin)))
    assert write(traced, format, Log(), PLACE) == write(document, format, Log(), PLACE)
    assert fingerprint(traced, format) == fingerprint(document, format)


@pytest.fixture
def long_desk(desk):
    rules = "".join(f"::: page\n:::\n\n## 4.{n + 10} Topic {n}\n\nSee Rule 3.02.\n\n" for n in range(42))
    return desk.write("rulebook/TEST/4.md", f"---\ntitle: Topics\n---\n{rules}")


def test_a_built_rulebook_has_the_house_s_header_and_right_numbers(long_desk):
    long_desk.write("templates/house.css", '@page { @top-left { content: "House words"; } }')
    pages = pdf_pages(filingkit.build(long_desk, "TEST/rulebook", formats="pdf").files[0])
    assert "House words" in pages[6] and f"Page 7 of {len(pages)}" in pages[6]
    listed = int(re.search(r"Topic 20\s+(\d+)", " ".join(pages))[1])
    assert "Topic 20" in pages[listed - 1] and "See Rule" in pages[listed - 1]


def test_a_replaced_stylesheet_keeps_its_own_page_numbers(long_desk):
    long_desk.write("templates/style.css", STYLE.replace('"Page " counter', '"Leaf " counter'))
    pages = pdf_pages(filingkit.build(long_desk, "4", formats="pdf").files[0])
    assert f"Leaf 7 of {len(pages)}" in pages[6] and "Page" not in pages[6]


def test_after_an_edit_a_helper_s_work_is_byte_for_byte_a_clean_build(long_desk, tmp_path):
    long_desk.append("contracts/corn.yaml", "# Long enough for a helper to be worth starting.\n" * 2500)
    filingkit.build(long_desk, "TEST/rulebook", formats="pdf", jobs=2)
    long_desk.edit("rulebook/TEST/4.md", "Topic 30\n\nSee", "Topic 30\n\nQuiz")
    [again] = filingkit.build(long_desk, "TEST/rulebook", formats="pdf", jobs=2).files
    [clean] = filingkit.build(long_desk, "TEST/rulebook", formats="pdf", output=tmp_path / "clean", cache=False).files
    assert again.read_bytes() == clean.read_bytes()
    assert any("Quiz" in page for page in pdf_pages(clean))


def test_a_build_with_a_helper_leaves_no_temporary_file_and_says_nothing_at_exit(long_desk, tmp_path):
    long_desk.append("contracts/corn.yaml", "# Long enough for a helper to be worth starting.\n" * 2500)
    temporary = tmp_path / "temporary"
    temporary.mkdir()
    command = [sys.executable, "-m", "filingkit", "build", "TEST/rulebook", "--to", "pdf", "--jobs", "2"]
    environment = os.environ | {"TMPDIR": str(temporary)}
    run = subprocess.run(command, cwd=long_desk, env=environment, capture_output=True, text=True, check=True)
    assert "Exception" not in run.stderr
    assert list(temporary.iterdir()) == []
