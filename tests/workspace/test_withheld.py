"""Any doubt about whether an exhibit is public stops every public output that might hold it."""

import contextlib
import io
import unicodedata

import pytest
from PIL import Image
from support import CHAPTER

import filingkit
from filingkit.workspace.files import Folder
from filingkit.workspace.workspace import Workspace

MARKER = "Zebracorn"
SECRET = f"{MARKER} handled most of the volume.\n"
F1, STUDY = "filings/F1/filing.yaml", "filings/F1/study.md"
EXHIBIT = "exhibits:\n  - title: Dealer volumes\n    file: study.md\n"
"""On lines 9 to 11."""
REQUEST = "confidentiality: {period: five years, justification: Licensed data.}\n"
MARKED = f"{EXHIBIT}    confidential: yes\n"


@pytest.fixture
def desk(desk):
    return desk.append("filingkit.yaml", "      phone: 555 0100\n").write(STUDY, SECRET)


def errors(desk):
    return [(finding.code, finding.file, finding.line) for finding in desk.findings() if finding.severity == "error"]


def assert_nothing_is_published(desk, *targets):
    for wanted in ([], ["site"], *([target] for target in targets)):
        with pytest.raises(filingkit.InputError):
            filingkit.build(desk, wanted, formats="html")
    assert not list(desk.root.glob("output/**/*.html"))


@pytest.mark.parametrize("request_", ["", REQUEST], ids=["alone", "with a request"])
@pytest.mark.parametrize(
    ("mark", "code", "line"),
    [
        ("    confidential:", "confidential", 12),
        ('    confidential: ""', "confidential", 12),
        ("    confidential:  # yes", "confidential", 12),
        ("    confidential: ~", "bad-value", 12),
        ("    confidential: null", "bad-value", 12),
        ("    confidential: partly", "bad-value", 12),
        ("    confidential: []", "bad-value", 12),
        ("    confidental: yes", "unknown-key", 12),
        ("    confidental:", "confidential", 12),
        ("    Confidential: yes", "unknown-key", 12),
        ("    secret:", "confidential", 12),
        ("    confidential: no\n    confidential: yes", "duplicate-key", 13),
        ("    confidential: no\n    confidential:", "duplicate-key", 13),
        ("confidential: yes", "unknown-key", 12),
        ("confidential:", "confidential", 12),
        ("confidental:", "confidential", 12),
        ("  confidential: yes", "yaml", 12),
        ("      confidential: yes", "yaml", 12),
        ("\tconfidential: yes", "yaml", 12),
        ("      confidential:yes", "confidential", 11),
        ("  - confidential: yes", "missing-key", 12),
        ("advisory:\n  rows:\n    confidential: yes", "confidential", 14),
        ("description: >\n    A study.\n    confidential: yes", "confidential", 12),
    ],
)
def test_a_mark_that_is_not_plain(desk, mark, code, line, request_):
    desk.filing("F1").append(F1, f"{EXHIBIT}{mark}\n{request_}")
    assert (code, F1, line) in errors(desk)
    assert_nothing_is_published(desk, "F1")


@pytest.mark.parametrize(
    ("body", "line"),
    [
        (EXHIBIT + REQUEST, 12),
        (f"{EXHIBIT}    confidential: no\n{REQUEST}", 13),
        (f"{EXHIBIT}confidentiality:\n", 12),
        (REQUEST, 9),
        ("exhibits:\n  - file: study.md\n    title: >\n      Volumes\n      confidential: yes\n", 11),
        ("exhibits: [{title: Volumes, file: study.md, confidential}]", 9),
        ("exhibits: [{title: Volumes, file: study.md, confidential:yes}]", 9),
        (EXHIBIT.replace("volumes", "volumes (Confidential)"), 10),
        (EXHIBIT.replace("Dealer", "Confidential dealer"), 10),
        (EXHIBIT.replace("Dealer", "Non-public dealer"), 10),
        (EXHIBIT.replace("volumes", "volumes (confidential) for 2024"), 10),
        (EXHIBIT.replace("volumes", "volumes (confidential treatment requested)"), 10),
        (EXHIBIT.replace("volumes", "volumes, not for publication"), 10),
    ],
)
def test_a_filing_that_seems_to_withhold_what_it_would_publish(desk, body, line):
    assert errors(desk.filing("F1", body)) == [("confidential", F1, line)]
    assert_nothing_is_published(desk, "F1")


@pytest.mark.parametrize(
    ("name", "start"),
    [
        ("confidential/study.md", ""),
        ("study_confidential.md", ""),
        ("study.md", "**CONFIDENTIAL**\n\n"),
        ("study.md", "PRIVILEGED AND CONFIDENTIAL\n\n"),
        ("study.md", "*Confidential: do not distribute*\n\n"),
        ("study.md", "FOIA Confidential Treatment Requested\n\n"),
        ("study.md", "---\nconfidential: yes\n---\n"),
        ("study.md", "# Confidential Treatment Requested by Test Exchange LLC\n\n"),
    ],
)
def test_a_file_that_calls_itself_confidential_needs_a_mark(desk, name, start):
    desk.filing("F1", EXHIBIT.replace("study.md", name)).write(f"filings/F1/{name}", start + SECRET)
    assert errors(desk) == [("confidential", F1, 10)]
    assert_nothing_is_published(desk, "F1")
    assert MARKER in desk.append(F1, "    confidential: no\n").page("F1").text


@pytest.mark.parametrize(
    "title", ["Non-confidential summary", "Summary (not confidential)", "Confidentiality policy", "Confidential information policy"]
)  # fmt: skip
def test_a_public_exhibit_may_speak_of_confidentiality(desk, title):
    desk.filing("F1", EXHIBIT.replace("Dealer volumes", title) + "advisory: {rows: {Confidential: No}}")
    assert (
        desk.write(STUDY, "Confidential information is kept for five years. Hearings are\nconfidential.").found() == []
    )


def test_a_pdf_that_bears_a_legend_needs_a_mark(desk):
    import weasyprint

    pages = "<p>Volumes</p><p style='break-before: page'>Confidential Treatment Requested by Test Exchange LLC</p>"
    desk.filing("F1", EXHIBIT.replace("study.md", "study.pdf"))
    desk.write("filings/F1/study.pdf", weasyprint.HTML(string=pages).write_pdf())
    assert errors(desk) == [("confidential", F1, 10)]
    assert_nothing_is_published(desk, "F1")
    assert errors(desk.append(F1, "    confidential: no\n")) == []


def test_a_mark_in_a_file_that_is_not_read(desk):
    desk.filing("F1", EXHIBIT).write("filings/F1/filing.yml", MARKED)
    assert errors(desk) == [("confidential", "filings/F1/filing.yml", 1)]
    assert_nothing_is_published(desk, "F1")


def test_what_a_sealed_filing_made_public_stays_public(desk):
    desk.filing("F1", EXHIBIT.replace("Dealer", "Confidential dealer"))
    assert STUDY in Workspace(Folder(desk.root)).withheld
    desk.write("filings/F1/sealed/record.json", "{}")
    assert STUDY not in Workspace(Folder(desk.root)).withheld


def test_a_confidential_file_is_checked_however_its_path_is_spelt(desk):
    desk.filing("F1", MARKED.replace("study.md", "./study.md") + REQUEST)
    assert desk.found() == []
    assert errors(desk.write(STUDY, '{{ specification(contract("MCN")) }}')) == [("confidential", F1, 10)]


def test_public_and_confidential_exhibits_side_by_side(desk):
    desk.filing("F1", f"{MARKED}  - title: Summary\n    file: summary.md\n{REQUEST}").write(
        "filings/F1/summary.md", "Few."
    )
    desk.filing("F2", MARKED + REQUEST).write("filings/F2/study.md", SECRET)
    desk.filing("F3", EXHIBIT).write("filings/F3/study.md", "Another study, of the same name.")
    assert desk.found() == []
    text = desk.page("F1").text
    assert ("Few." in text, MARKER in text) == (True, False)


def test_a_confidential_file_may_be_kept_outside_the_workspace(desk):
    (desk / STUDY).unlink()
    assert desk.filing("F1", MARKED + REQUEST).found() == []


@pytest.mark.parametrize(
    "spelling",
    ["study.md", "./study.md", "STUDY.MD", "x/../study.md", "../F1/study.md", ".\\study.md", "study.md.", "study", STUDY, f"/home/desk/{STUDY}"],
)  # fmt: skip
@pytest.mark.parametrize("respelt", ["confidential", "public"])
def test_one_file_named_by_both_sorts_of_exhibit(desk, spelling, respelt):
    confidential, public = (spelling, "study.md") if respelt == "confidential" else ("study.md", spelling)
    desk.filing("F1", f"{MARKED.replace('study.md', confidential)}  - title: Study\n    file: {public}\n{REQUEST}")
    assert ("confidential", F1, 10) in errors(desk)
    assert_nothing_is_published(desk, "F1")


def test_one_accent_stored_two_ways(desk):
    composed, decomposed = (unicodedata.normalize(form, "étude.md") for form in ("NFC", "NFD"))
    desk.filing("F1", f"{MARKED.replace('study.md', composed)}  - title: Study\n    file: {decomposed}\n{REQUEST}")
    assert ("confidential", F1, 10) in errors(desk.write(f"filings/F1/{decomposed}", SECRET))


@pytest.mark.parametrize("status", ["filed", "draft", "withdrawn"])
def test_a_file_that_another_filing_withholds(desk, status):
    desk.filing("F1", EXHIBIT).filing("F2", MARKED.replace("study.md", "../F1/study.md") + REQUEST, status=status)
    assert {("confidential", F1, 10), ("confidential", "filings/F2/filing.yaml", 10)} <= set(errors(desk))
    assert_nothing_is_published(desk, "F1")


@pytest.mark.parametrize("how", ["copy", "link"])
@pytest.mark.parametrize(
    ("name", "target"),
    [
        ("filings/F1/letter.md", "F1"),
        ("filings/F2/letter.md", "F2"),
        ("filings/F2/study.md", "F2"),
        ("rulebook/TEST/9.md", "9"),
        ("templates/volumes.md", "CRN"),
    ],
)
def test_a_copy_or_a_link_that_is_public(desk, name, target, how):
    desk.filing("F1", MARKED + REQUEST).filing("F2", EXHIBIT).write("filings/F2/study.md", "Harmless.")
    desk.write(name, SECRET.replace("\n", "\r\n").encode())
    if how == "link":
        (desk / name).unlink()
        (desk / name).symlink_to(desk / STUDY)
    assert ("confidential", F1, 10) in errors(desk)
    assert_nothing_is_published(desk, target)


def png():
    Image.new("RGB", (4, 4)).save(data := io.BytesIO(), "PNG")
    return data.getvalue()


@pytest.mark.parametrize(
    ("file", "name", "contents", "use"),
    [
        ("letter.md", "filings/F1/letter.md", SECRET, None),
        ("chart.png", "filings/F1/chart.png", png(), "![Chart](filings/F1/chart.png)"),
        ("chart.pdf", "filings/F1/chart.pdf", png(), "![Chart](filings/F1/chart.pdf)"),
        ("../../art/chart.png", "art/chart.png", png(), "![Chart](art/chart.png)"),
        ("art/chart.png", "art/chart.png", png(), "![Chart](art/chart.png)"),
        ("../../templates/v.md", "templates/v.md", SECRET, '{% include "v.md" %}'),
        ("templates/v.md", "templates/v.md", SECRET, '{% include "v.md" %}'),
    ],
    ids=lambda value: "png" if isinstance(value, bytes) else None,
)
def test_a_confidential_file_with_a_public_part_to_play(desk, file, name, contents, use):
    desk.filing("F1", MARKED.replace("study.md", file) + REQUEST).write(name, contents)
    if use:
        desk.write("rulebook/TEST/3.md", f"{CHAPTER}\n{use}\n")
    assert ("confidential", F1, 10) in errors(desk)
    assert_nothing_is_published(desk, "3" if use else "F1")


def test_a_confidential_rule_copy_reaches_no_rulebook_or_redline(desk):
    desk.filing("F1", MARKED.replace("study.md", "rulebook/3.md") + REQUEST).copy("F1", ("Committee", MARKER))
    assert_nothing_is_published(desk, "F1", "3", "TEST/rulebook")
    with pytest.raises(filingkit.InputError, match="confidential"):
        filingkit.diff("2025-01-01", "2025-12-31", desk)


def test_a_doubt_stops_the_whole_weekly_notice_and_its_seal(desk):
    week = {"kind": "40.6(d)", "filed": "2025-04-07", "status": "draft"}
    desk.filing("F1", f"{EXHIBIT}    confidential:\n", **week).filing("F2", **week)
    with pytest.raises(filingkit.InputError, match="has no value"):
        desk.page("F2")
    with pytest.raises(filingkit.InputError, match="has no value"):
        filingkit.seal("F2", desk)
    assert not list(desk.root.glob("filings/*/sealed"))


def test_a_doubt_stops_nothing_that_cannot_hold_the_exhibit(desk):
    desk.filing("F1", f"{EXHIBIT}    confidential:\n", status="draft").filing("F2")
    assert "Change F2" in desk.page("F2").text
    assert "Corn" in desk.page("3").text


def test_a_doubt_cannot_be_waived(desk):
    desk.filing("F1", f"{EXHIBIT}    confidential:  # waive confidential: it is fine\n")
    assert errors(desk) == [("confidential", F1, 12), ("waiver", F1, 12)]


@pytest.mark.parametrize(
    ("body", "name"),
    [
        (f"{EXHIBIT}    confidential:\n", STUDY),
        (f"{EXHIBIT}    confidental: yes\n", STUDY),
        (f"{EXHIBIT}    confidential: no\n    confidential: yes\n", STUDY),
        (f"{EXHIBIT}confidential: yes\n", STUDY),
        (EXHIBIT + REQUEST, STUDY),
        (MARKED.replace("study", "letter") + REQUEST, "filings/F1/letter.md"),
    ],
)
def test_no_finding_quotes_a_file_that_is_in_doubt(desk, body, name):
    desk.filing("F1", body).write(name, f"{{{{ {MARKER} }}}}")
    assert errors(desk)
    assert MARKER not in repr(desk.findings())
    with contextlib.suppress(filingkit.InputError):
        desk.page("F1")
    assert not [
        path for path in desk.root.glob(".filingkit*/**/*") if path.is_file() and MARKER.encode() in path.read_bytes()
    ]
