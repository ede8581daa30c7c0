from dataclasses import replace
from itertools import count

from hypothesis import given
from strategies import document_pairs

from filingkit.document.markdown import parse_markdown
from filingkit.document.tree import Mark, Origin, Quote, line_of, map_paragraphs, paragraphs
from filingkit.redline import abridge, accept, compare
from filingkit.redline.marks import is_whole


def read(text, file):
    """Gives each paragraph an origin of its own: they are numbered in order, a footnote before its caller."""
    numbers = count(1)

    def with_origin(paragraph):
        number = next(numbers)
        return replace(paragraph, origin=Origin(file, number, number, quotes=(Quote("X:A", "tick", file),)))

    return map_paragraphs(parse_markdown(text), with_origin)


def origins(blocks):
    return [(line_of(block), block.origin.file, block.origin.first_line) for block in paragraphs(blocks)]


def redline(old, new):
    return compare(read(old, "old"), read(new, "new"))


@given(document_pairs())
def test_origins_do_not_change_the_redline(pair):
    assert redline(*pair) == compare(*map(parse_markdown, pair))


@given(document_pairs())
def test_accepting_gives_every_paragraph_of_the_new_text_its_own_origin(pair):
    accepted = accept(redline(*pair))
    new = read(pair[1], "new")
    assert [block.origin for block in paragraphs(accepted)] == [block.origin for block in paragraphs(new)]


@given(document_pairs())
def test_only_what_is_deleted_whole_has_the_old_origin(pair):
    for block in paragraphs(redline(*pair)):
        if block.mark is not Mark.MOVED_AWAY:
            is_deleted = block.mark is Mark.DELETED and is_whole(block)
            assert block.origin.file == ("old" if is_deleted else "new")


def test_both_copies_of_a_moved_clause_lead_to_its_new_place():
    moved, first, second = "This one will travel.", "Stays put.", "Also stays."
    assert origins(redline(f"{moved}\n\n{first}\n\n{second}", f"{first}\n\n{second}\n\n{moved}")) == [
        (moved, "new", 3),
        (first, "new", 1),
        (second, "new", 2),
        (moved, "new", 3),
    ]


def test_a_clause_that_is_joined_to_another_leads_to_the_joined_one():
    first, second = "Members shall keep records of all trades.", "They shall show them on request."
    found = origins(redline(f"{first}\n\n{second}", f"{first} {second}"))
    assert found == [(first, "new", 1), (second, "new", 1)]


def test_cells():
    table = "| Name |\n|---|\n| {} |\n| {} |\n| {} |\n| {} |".format
    assert origins(redline(table("Gold", "Tin", "Zinc", "Lead"), table("Tin", "Zinc", "Gold", "Oats"))) == [
        ("Name", "new", 1),
        ("Gold", "new", 4),
        ("Tin", "new", 2),
        ("Zinc", "new", 3),
        ("Lead", "old", 5),
        ("Gold", "new", 4),
        ("Oats", "new", 5),
    ]


def test_a_note_leads_to_the_text_that_it_stands_for():
    chapter = "## 1.01 A\n\nx\n\n## 1.02 B\n\nPay in {} days.".format
    note, heading, changed = abridge(redline(chapter("five"), chapter("six")))
    assert note.origin == Origin("new", 1, 1)
    assert heading.origin.first_line == 3
    assert changed.origin == Origin("new", 4, 4, quotes=(Quote("X:A", "tick", "new"),))
