import re

import pikepdf
import pytest
from support import ROOT, Desk, pdf_pages

import filingkit

COUNT = 42


@pytest.fixture(scope="module")
def books(tmp_path_factory):
    """A long rulebook joined from parts, and the same laid out whole, as a page rule of its own makes it be."""
    desk = Desk.start(tmp_path_factory.mktemp("long") / "desk")
    rules = "".join(
        f"::: page\n:::\n\n## 4.{n + 10} Topic {n}\n\nSee Rule 3.02.[^{n}]\n\n[^{n}]: Note.\n\n" for n in range(COUNT)
    )
    desk.write("rulebook/TEST/4.md", f"---\ntitle: Topics\n---\n{rules}")
    joined = filingkit.build(desk, "TEST/rulebook", formats="pdf", output=desk / "joined").files[0]
    desk.write("templates/house.css", "@page { color: #444; }")
    return joined, filingkit.build(desk, "TEST/rulebook", formats="pdf").files[0]


def test_it_reads_as_the_whole_does_page_numbers_contents_and_footnotes_included(books):
    joined, whole = map(pdf_pages, books)
    assert b"FOLIOS" not in books[1].read_bytes() and books[0].read_bytes() != books[1].read_bytes()
    assert [sorted(page.split()) for page in joined] == [sorted(page.split()) for page in whole]
    assert f"Page 7 of {len(joined)}" in joined[6]
    listed = int(re.search(r"Topic 20\s+(\d+)", " ".join(joined))[1])
    assert "Topic 20" in joined[listed - 1] and "See Rule" in joined[listed - 1]


def test_bookmarks_and_links_lead_to_the_same_pages(books):
    def ways(path):
        with pikepdf.open(path) as pdf, pdf.open_outline() as outline:
            named = pikepdf.NameTree(pdf.Root.Names.Dests) if "/Names" in pdf.Root else {}

            def page_of(destination):
                return pikepdf.Page(
                    (named[str(destination)] if isinstance(destination, pikepdf.String) else destination)[0]
                ).index

            def marks(items):
                return [(each.title, page_of(each.destination), marks(each.children)) for each in items]

            links = [{page_of(each.Dest) for each in page.get("/Annots", []) if "/Dest" in each} for page in pdf.pages]
            return marks(outline.root), links

    bookmarks, links = ways(books[0])
    assert (bookmarks, links) == ways(books[1])
    assert len(bookmarks[-1][2]) == COUNT and sum(map(bool, links)) > COUNT


def test_it_is_not_much_larger(books):
    assert books[0].stat().st_size <= 1.5 * books[1].stat().st_size


def test_a_replaced_stylesheet_keeps_its_own_page_numbers(desk):
    style = (ROOT / "templates/style.css").read_text(encoding="utf-8").replace('"Page " counter', '"Leaf " counter')
    desk.write("templates/style.css", style).write("rulebook/TEST/4.md", "::: page\n:::\n\nText.\n\n" * COUNT)
    pages = pdf_pages(filingkit.build(desk, "4", formats="pdf").files[0])
    assert f"Leaf 7 of {len(pages)}" in pages[6] and "Page" not in pages[6]
