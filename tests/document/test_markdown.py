import pytest
from hypothesis import given
from hypothesis import strategies as st

from filingkit.document.labels import letter
from filingkit.document.literals import RESERVED, literal
from filingkit.document.markdown import parse_markdown
from filingkit.document.tree import Footnote, line_of, paragraphs, text_of, wording
from filingkit.findings import Log


def depths(labels):
    return [each.depth for each in parse_markdown("\n\n".join(f"{label} Text." for label in labels.split()))]


@pytest.mark.parametrize(
    ("labels", "expected"),
    [
        ("(a) (i) (ii) (b)", [1, 2, 2, 1]),
        ("(g) (h) (i) (j)", [1, 1, 1, 1]),
        ("(g) (h) (i)", [1, 1, 1]),
        ("(h) (i) (ii) (i) (j)", [1, 2, 2, 1, 1]),
        ("(t) (u) (v) (w)", [1, 1, 1, 1]),
        ("(u) (i) (ii) (iii) (iv) (v) (vi) (v)", [1, 2, 2, 2, 2, 2, 2, 1]),
        ("(a) (1) (i) (A) (1) (2) (B) (ii) (2) (b)", [1, 2, 3, 4, 5, 5, 4, 3, 2, 1]),
        ("(a) (b) (d) (i) (ii)", [1, 1, 1, 2, 2]),
        ("1. (a) - - (b) 2.", [1, 2, 3, 3, 2, 1]),
    ],
)
def test_depth_of_clauses(labels, expected):
    assert depths(labels) == expected


def test_letters_run_on_past_z():
    assert set(depths(" ".join(f"({letter(n)})" for n in range(1, 53)))) == {1}
    assert letter(27) == "aa"


def test_a_run_in_label_opens_its_list():
    blocks = parse_markdown("(a) *Stay.* (1) First.\n\n(i) Deep.\n\n(ii) Deep.\n\n(2) Second.")
    assert [each.depth for each in blocks] == [1, 3, 3, 2]


@pytest.mark.parametrize(
    ("text", "lines"),
    [
        ("2020. A year.", ["2020. A year."]),
        ("7. Seventh.\n\n9. Ninth.", ["7. Seventh.", "9. Ninth."]),
        ("(a)\tone;\n(b) two; and\n(c) three", ["(a) one;", "(b) two; and", "(c) three"]),
        ("(a) As in paragraph\n(b) of this Rule.", ["(a) As in paragraph (b) of this Rule."]),
        ("Within ten\n(10) days.", ["Within ten (10) days."]),
        ("Text.\n\n        (a) Indented.", ["Text.", "(a) Indented."]),
        ("From $5 to $10, 2*3*4 and a_b_c.", ["From $5 to $10, 2*3*4 and a_b_c."]),
        ("<b>Not</b> HTML <!-- hidden -->& [Name]: x", ["<b>Not</b> HTML & [Name]: x"]),
        ("[Reserved]: see below", ["[Reserved]: see below"]),
    ],
)
def test_text_is_kept_as_typed(text, lines):
    assert [line_of(each) for each in parse_markdown(text)] == lines


def test_rules_and_clauses_have_anchors():
    blocks = parse_markdown("## Rule 23.A.048 Tin\n\n(a) One.\n\n(i) Two.\n\n## 10 Year Notes")
    assert [each.anchor for each in blocks] == [
        "rule-23.A.048",
        "rule-23.A.048-a",
        "rule-23.A.048-a-i",
        "10-year-notes",
    ]


def test_a_footnote_lies_at_its_call_even_in_a_cell():
    [table] = parse_markdown("| A |\n|---|\n| x[^n] |\n\n[^n]: One.\n\n    Two.")
    note = table.rows[1].cells[0].blocks[0].content[1]
    assert isinstance(note, Footnote)
    assert [line_of(each) for each in note.blocks] == ["One.", "Two."]


def test_merged_cells_and_paragraphs_in_cells():
    [table] = parse_markdown("| A | << | B |\n|---|---|---|\n| x | 1.5 | a \\| b<br>(i) c |\n| ^^ | 20 | - |")
    assert [cell.colspan for cell in table.rows[0].cells] == [2, 1]
    assert table.rows[2].cells[0].continues
    assert table.rows[1].cells[1].align == "decimal"
    assert [line_of(each) for each in table.rows[1].cells[2].blocks] == ["a | b", "(i) c"]
    assert wording(table.rows[2].cells[2].blocks) == "-"


def test_definitions_are_sorted():
    [table] = parse_markdown('::: definitions\n:: "Tick"\nb\n:: lot\na\n:::')
    assert wording([table]) == 'lot a "Tick" b'


@pytest.mark.parametrize(
    ("text", "code", "line"),
    [
        ("One\ntwo[^x].", "footnote", 2),
        ("One.\n\n[^x]: Unused.", "footnote", 3),
        ("One[^x].\n\n[^x]: a\n\n[^x]: b", "footnote", 5),
        ("| A |\n|---|\n| a | lost |", "table", 3),
        ("| A | B |\n|---|---|\n| ^^ | b |", "table", 3),
        ("x\n\n::: note\nOpen.", "markdown", 3),
        ("<!-- open\n\nLost?", "markdown", 1),
        ("[x](javascript:alert(1))", "link", 1),
        ("[x](file:///etc/passwd)", "link", 1),
    ],
)
def test_mistakes_have_a_line(text, code, line):
    parse_markdown(text, log := Log())
    assert [(each.code, each.line) for each in log.findings()] == [(code, line)]


MARKUP = st.lists(
    st.sampled_from([*"*_|<>[]()#`\\&!^:-+.\"' \n1a", "(a) ", "1. ", "<br>", "&amp;", "[^1]", "::: ", "---"]),
    max_size=12,
).map("".join)


@given(
    MARKUP | st.text(st.characters(categories=["L", "N", "P", "S"]), max_size=20),
    st.sampled_from(["{}", "x **y{}z**", "| a |\n|---|\n| {} |"]),
)
def test_a_value_prints_as_itself_wherever_it_stands(value, frame):
    last = [text_of(each.content) for each in paragraphs(parse_markdown(frame.format(literal(value))))][-1:]
    expected = f"x y{value}z" if frame[0] == "x" else value
    assert "".join(last).split() == expected.split() or not value.strip()


@given(st.lists(MARKUP | st.text(max_size=8), max_size=8).map("\n".join))
def test_any_text_parses_and_no_reserved_character_escapes(text):
    assert not RESERVED.search(wording(parse_markdown(RESERVED.sub("", text))))
