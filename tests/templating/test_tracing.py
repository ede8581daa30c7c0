"""Each paragraph knows the lines that it was written on, and the terms that were quoted into it."""

from datetime import date

from filingkit.compose.composer import Composer
from filingkit.document.tree import line_of, paragraphs
from filingkit.workspace.lookup import open_workspace

NINE = "rulebook/TEST/9.md"


def origins(desk, text):
    """By its words, the origin of each paragraph of a chapter."""
    workspace = open_workspace(desk.write(NINE, text))
    chapter = next(chapter for chapter in workspace.chapters if chapter.number == "9")
    blocks = Composer(workspace).chapters.text(chapter, workspace.on(date.max)).blocks
    return {line_of(paragraph): paragraph.origin for paragraph in paragraphs(blocks)}


def lines(origin):
    return origin.file, origin.first_line, origin.last_line


def quotes(origin):
    return [(quote.contract, quote.term, quote.text) for quote in origin.quotes]


def test_typed_paragraphs_clauses_and_cells(desk):
    found = origins(desk, "## 9.01 Scope\n\nOne\nand two.\n\n(a) Three.\n\n| A | B |\n|---|---|\n| Four | Five |\n")
    assert [lines(found[words]) for words in ("9.01 Scope", "One and two.", "(a) Three.", "Five")] == [
        (NINE, 1, 1),
        (NINE, 3, 4),
        (NINE, 6, 6),
        (NINE, 10, 10),
    ]


def test_each_turn_of_a_loop_has_the_same_lines_and_its_own_quotes(desk):
    found = origins(desk, '{% for c in family("corn") %}\n\n{{ c.symbol }} is {{ c.size }}.\n{% endfor %}\n')
    corn, mini = found["CRN is 5,000 bushels."], found["MCN is 1,000 bushels."]
    assert lines(corn) == lines(mini) == (NINE, 3, 3)
    assert quotes(mini) == [("TEST:MCN", "symbol", "MCN"), ("TEST:MCN", "size", "1,000 bushels")]


def test_a_quote_follows_its_value_through_a_variable_and_a_filter(desk):
    found = origins(desk, '{% set name = contract("CRN").name %}\nSee {{ name | upper }}.\n')
    assert quotes(found["See CORN FUTURES."]) == [("TEST:CRN", "name", "CORN FUTURES")]


def test_an_included_paragraph_comes_from_the_template_that_holds_its_words(desk):
    desk.write("templates/notice.md", "\nTake notice.\n")
    assert lines(origins(desk, 'Before.\n\n{% include "notice.md" %}\n')["Take notice."]) == (
        "templates/notice.md",
        2,
        2,
    )


def test_a_specification_comes_from_a_built_in_template(desk):
    size = origins(desk, '{{ specification(contract("MCN")) }}\n')["1,000 bushels"]
    assert size.built_in and size.file == "specification.md"
    assert quotes(size) == [("TEST:MCN", "size", "1,000 bushels")]
