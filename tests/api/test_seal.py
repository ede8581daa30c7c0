import hashlib
import json

import pytest
from support import pdf_pages

import filingkit

CORN, CHAPTER, F1 = "contracts/corn.yaml", "rulebook/TEST/3.md", "filings/F1/filing.yaml"


@pytest.fixture
def sealed(desk):
    filingkit.seal(
        "F1", desk.filing("F1", "lists: [MCN]  # the mini\n", kind="40.2", status="draft", letter="Because.")
    )
    return desk


def test_sealing_keeps_the_pdf_its_hash_and_its_sources(sealed):
    record, pdf = json.loads(sealed.read("filings/F1/sealed/record.json")), sealed / "filings/F1/sealed/submission.pdf"
    assert record["sha256"] == {"submission.pdf": hashlib.sha256(pdf.read_bytes()).hexdigest()}
    assert record["terms"]["TEST:MCN"]["tick_value"] == "$2.50"
    assert "A member shall keep records for five years." in record["texts"][CHAPTER]
    assert "DRAFT" not in " ".join(pdf_pages(pdf))
    assert "status: filed\n" in sealed.read(F1)
    assert "# the mini" in sealed.read(F1)
    assert sealed.findings() == []
    for again in (lambda: filingkit.seal("F1", sealed), lambda: filingkit.amend_text("F1", "3", sealed)):
        with pytest.raises(filingkit.UsageError, match="sealed"):
            again()


@pytest.mark.parametrize(
    ("name", "old", "new", "line"),
    [
        (CORN, "1,000 bushels", "2,000 bushels", 22),
        (CORN, "13:20", "13:25", 5),
        (CHAPTER, "five", "six", 8),
        (CHAPTER, "The unit", "The lot", 19),
        ("filings/F1/letter.md", "Because", "Since", 1),
        (F1, "2025-04-01", "2025-04-02", 6),
        (F1, "status: filed", "status: draft", 4),
        ("filings/F1/sealed/record.json", '"sha256"', '"sha', 1),
    ],
)
def test_an_edit_to_what_was_filed_is_reported_at_its_line(sealed, name, old, new, line):
    assert sealed.edit(name, old, new).found() == [("sealed", name, line)]


def test_a_changed_pdf_is_reported(sealed):
    assert sealed.write("filings/F1/sealed/submission.pdf", b"%PDF").found() == [
        ("sealed", "filings/F1/sealed/submission.pdf", 1)
    ]


def test_a_contract_slipped_into_the_past_is_reported(sealed):
    assert sealed.append(CORN, "  - {symbol: X, name: X Futures, rule: 3.12, size: 100 bushels}\n").found() == [
        ("sealed", CORN, 24)
    ]


def test_later_work_and_tidying_are_not_edits(sealed):
    sealed.edit(CORN, "family: corn", "# A comment\nfamily: corn").edit(CORN, "1,000 bushels", "1000 bu").edit(
        CHAPTER, "keep records", "keep\nrecords"
    )
    sealed.append(CORN, "  - {symbol: X, name: X Futures, rule: 3.12, size: 100 bushels}\n").write(
        "rulebook/TEST/4.md", "New chapter."
    )
    sealed.filing("F2", "amends: {MCN: {position_limit: 39000}}", filed="2025-05-01", effective="2025-06-02").copy(
        "F2", ("five", "six")
    )
    sealed.filing("F3", "lists: [X]", kind="40.2", filed="2025-05-01", effective="2025-06-02")
    assert sealed.findings() == []


def test_a_new_signatory_leaves_the_sealed_filing_as_it_was(sealed):
    before = sealed.page("F1").html
    assert sealed.edit("filingkit.yaml", "The Secretary", "A Successor").findings() == []
    assert sealed.page("F1").html == before
    filingkit.build(sealed, formats="html")
    on_the_site = sealed.read("output/site/filings/F1/index.html")
    assert "The Secretary" in on_the_site and "A Successor" not in on_the_site


def test_an_upgrade_is_not_an_edit(sealed, monkeypatch):
    from filingkit.templating.built_in import built_in_templates

    monkeypatch.setitem(
        built_in_templates(),
        "submission.md",
        built_in_templates()["submission.md"].replace("Dear Secretary", "Greetings"),
    )
    assert "Greetings" in sealed.page("F1").text
    assert sealed.findings() == []


def test_a_filing_with_an_error_is_not_sealed(desk):
    before = desk.filing("F1", "lists: [CRN]", kind="40.2", status="draft").edit(CORN, "$12.50", "$125").read(F1)
    with pytest.raises(filingkit.InputError, match="tick-value"):
        filingkit.seal("F1", desk)
    assert (desk.read(F1), (desk / "filings/F1/sealed").exists()) == (before, False)
