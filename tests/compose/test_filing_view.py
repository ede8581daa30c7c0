"""Whatever a filer states is printed, and can be traced to the line on which it was typed."""

import pytest

import filingkit
from filingkit.cftc.kinds import all_kinds, all_statements
from filingkit.compose.composer import Composer
from filingkit.document.tree import Image, paragraphs, text_of
from filingkit.workspace.files import Folder
from filingkit.workspace.workspace import Workspace

F1 = "filings/F1/filing.yaml"


def stating_everything(desk, id, kind):
    desk.filing(id, "lists: [MCN]\n" if kind.lists_contracts else "", kind=kind.name, effective="2025-06-02")
    name = f"filings/{id}/filing.yaml"
    desk.edit(name, "opposing_views: none\n", "").edit(name, "It complies.", f"Analysis of {id}.")
    for number, statement in enumerate(all_statements()):
        desk.append(name, f"{statement.key}: Statement {number} of {id}.\n")
    return [f"Analysis of {id}.", *(f"Statement {number} of {id}." for number in range(len(all_statements())))]


@pytest.mark.parametrize("kind", all_kinds(), ids=lambda kind: kind.name)
def test_each_statement_is_printed_once_by_every_kind(desk, kind):
    stated = stating_everything(desk, "F1", kind)
    text = desk.page("F1").text
    assert [text.count(words) for words in stated] == [1] * len(stated)


@pytest.mark.parametrize("kind", [kind for kind in all_kinds() if kind.filed_together], ids=lambda kind: kind.name)
def test_a_joint_submission_is_one_letter_with_what_each_filing_states(desk, kind):
    stated = stating_everything(desk, "F1", kind) + stating_everything(desk, "F2", kind)
    text = desk.page("F1").text
    assert [text.count(words) for words in stated] == [1] * len(stated)
    assert "Open interest (F2)" in text
    assert desk.page("F2").text == text


def test_a_second_letter_is_not_silently_left_out(desk):
    desk.filing("F1").write("filings/F1/letter.markdown", "Another reason.")
    assert desk.found() == [("unused-file", "filings/F1/letter.markdown", 1)]


def test_the_filers_words_and_attached_pages_have_origins(desk):
    import weasyprint

    body = """\
        benefits: |
          Tighter spreads.

          More volume.
        exhibits:
          - title: Study
            file: study.pdf
          - title: Survey
            file: survey.md
    """
    desk.filing("F1", body, letter="First.\n\nSecond.").write("filings/F1/survey.md", "\nMost agree.")
    desk.write("filings/F1/study.pdf", weasyprint.HTML(string="<p>A page</p>").write_pdf())
    assert not filingkit.check(desk).findings

    workspace = Workspace(Folder(desk.root))
    submission = Composer(workspace).filing(workspace.entries["F1"]).submission()
    origins = {}
    for paragraph in paragraphs(submission.document.blocks):
        is_page = any(isinstance(inline, Image) for inline in paragraph.content)
        origins["a page" if is_page else text_of(paragraph.content)] = (
            paragraph.origin.file,
            paragraph.origin.first_line,
        )
    expected = {
        "Second.": ("filings/F1/letter.md", 3),
        "It complies.": (F1, 8),
        "More volume.": (F1, 12),
        "a page": (F1, 15),
        "Most agree.": ("filings/F1/survey.md", 2),
    }
    assert {words: origins[words] for words in expected} == expected
