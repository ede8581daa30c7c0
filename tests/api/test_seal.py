"""What `seal` keeps, and what is published from it. tests/checks/test_seals.py has the edits that a seal refuses."""

import hashlib
import json

import pikepdf
import pytest
from support import Page, pdf_pages

import filingkit
from filingkit.templating.built_in import built_in_templates

CORN, F1 = "contracts/corn.yaml", "filings/F1/filing.yaml"
DOCUMENTS = [f"{name}.{format}" for name in ("submission", "advisory", "portal") for format in ("html", "pdf", "docx")]


@pytest.fixture
def draft(desk):
    return desk.filing("F1", "lists: [MCN]  # the mini\n", kind="40.2", status="draft", letter="Because.")


@pytest.fixture
def sealed(draft):
    filingkit.seal("F1", draft)
    return draft


def kept(desk, id="F1"):
    folder = desk / f"filings/{id}/sealed"
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def test_sealing_keeps_every_document_with_its_hash(sealed):
    files = kept(sealed)
    record = json.loads(files.pop("record.json"))
    assert files.keys() == {*DOCUMENTS, "pages.json"}
    assert record["sha256"] == {name: hashlib.sha256(data).hexdigest() for name, data in files.items()}
    assert record["filed"]["terms"][0]["typed"]["size"] == "1,000 bushels"
    assert "DRAFT" not in " ".join(pdf_pages(sealed / "filings/F1/sealed/submission.pdf"))
    assert "status: filed\n" in sealed.read(F1) and "# the mini" in sealed.read(F1)
    assert sealed.findings() == []
    for again in (lambda: filingkit.seal("F1", sealed), lambda: filingkit.amend_text("F1", "3", sealed)):
        with pytest.raises(filingkit.UsageError, match="sealed"):
            again()


def test_a_record_holds_nothing_that_was_not_filed(draft):
    draft.edit(CORN, "family: corn", "family: corn  # Hobnail\nfacts: {desk: Ptarmigan}")
    draft.append(CORN, "  - {symbol: X, name: Marrowbank Futures, rule: 3.12, size: 100 bushels}\n")
    draft.filing("F2", "lists: [X]", kind="40.2", status="draft", effective="2025-06-02", letter="Samphire.")
    draft.write("filings/F1/letter.md", "{# Ask Tansy. #}Because.\n\n<!-- Yarrow -->\n")
    draft.append("filingkit.yaml", "      phone: 555-0100\n")
    draft.write("filings/F1/volumes.md", "Quillfeather trades {{ contract('MCN').facts.desk }}.")
    draft.append(F1, "exhibits:\n  - {title: Volumes, file: volumes.md, confidential: yes}\n")
    draft.append(F1, "confidentiality: {period: five years, justification: They are licensed.}\n")
    filingkit.seal("F1", draft)
    files = kept(draft)
    assert b"They are licensed." in files["confidentiality-justification.html"]
    for word in (b"Hobnail", b"Ptarmigan", b"Marrowbank", b"Samphire", b"Tansy", b"Yarrow", b"Quillfeather"):
        assert not [name for name, data in files.items() if word in data], word


def test_the_sealed_bytes_are_published_whatever_has_changed_around_them(sealed, monkeypatch):
    sealed.edit("filingkit.yaml", "The Secretary", "A Successor").write("templates/house.css", "p { color: red }")
    reworded = built_in_templates()["submission.md"].replace("Dear Secretary", "Greetings")
    monkeypatch.setitem(built_in_templates(), "submission.md", reworded)
    sealed.filing("F2", "amends: {CRN: {block_minimum: 5}}", filed="2025-05-01", effective="2025-06-02")
    assert sealed.findings() == []

    filingkit.build(sealed, ["F1", "site"], formats=["html", "pdf", "docx"])
    files = kept(sealed)
    for name in DOCUMENTS:
        assert (sealed / f"output/filings/F1/{name}").read_bytes() == files[name]
    for name in ("submission.pdf", "advisory.docx"):
        assert (sealed / f"output/site/files/filings/F1/{name}").read_bytes() == files[name]
    old, new = (Page(sealed / f"output/site/filings/{id}/index.html").text for id in ("F1", "F2"))
    assert "Dear Secretary" in old and "The Secretary" in old and "Because." in old
    assert "Greetings" in new and "A Successor" in new


def test_a_signed_copy_is_the_pdf_that_is_published(draft, tmp_path):
    with pikepdf.new() as pdf:
        pdf.add_blank_page()
        pdf.save(tmp_path / "signed.pdf")
    filingkit.seal("F1", draft, pdf=tmp_path / "signed.pdf")
    filingkit.build(draft, ["F1", "site"])
    for folder in ("filings", "site/files/filings"):
        assert (draft / f"output/{folder}/F1/submission.pdf").read_bytes() == (tmp_path / "signed.pdf").read_bytes()
    assert "The PDF of the submission is the record of F1" in Page(draft / "output/site/filings/F1/index.html").text


def test_each_numbered_copy_is_kept(draft):
    draft.append("filingkit.yaml", "    style: {copies: per product}\n").edit(F1, "[MCN]", "[CRN, MCN]")
    filingkit.seal("F1", draft)
    filingkit.build(draft, "F1", formats="pdf")
    assert (draft / "output/filings/F1/copies/2-MCN.pdf").read_bytes() == kept(draft)["copies/2-MCN.pdf"]


def notice(desk, id, symbol):
    body = f"amends: {{{symbol}: {{description: The {symbol} contract.}}}}"
    return desk.filing(id, body, kind="40.6(d)", status="draft", filed="2025-04-07", letter=f"Notice {id}.")


@pytest.fixture
def week(desk):
    filingkit.seal("W1", notice(notice(desk, "W1", "CRN"), "W2", "MCN"))
    return desk.edit("filingkit.yaml", "The Secretary", "A Successor")


def test_weekly_notices_that_went_together_share_one_submission(week):
    assert week.page("W2").html.encode() == kept(week, "W1")["submission.html"]
    filingkit.seal("W2", week)
    assert kept(week, "W2")["submission.pdf"] == kept(week, "W1")["submission.pdf"]
    assert week.findings() == []


def test_they_still_do_when_the_sealed_one_is_withdrawn(week):
    week.edit("filings/W1/filing.yaml", "status: filed", "status: withdrawn")
    assert week.page("W2").html.encode() == kept(week, "W1")["submission.html"]
    assert week.edit("filings/W2/letter.md", "Notice", "Word of").found() == [("sealed", "filings/W2/letter.md", 1)]


def test_a_notice_that_is_added_afterwards_stands_alone(week):
    notice(week.contract("NEW"), "W3", "NEW").edit("filings/W3/filing.yaml", "draft", "filed")
    assert "Notice W3." in week.page("W3").text and "Notice W1." not in week.page("W3").text


def test_a_file_that_is_not_the_one_sealed_is_never_published(sealed):
    sealed.write("filings/F1/sealed/advisory.html", "<script>")
    with pytest.raises(filingkit.InputError, match=r"advisory\.html:1: error sealed"):
        filingkit.build(sealed, "F1", formats="html")


def test_a_record_cannot_steer_where_a_build_writes(sealed):
    record = sealed.read("filings/F1/sealed/record.json").replace('"portal', '"../../../../portal')
    with pytest.raises(filingkit.InputError, match="damaged"):
        filingkit.build(sealed.write("filings/F1/sealed/record.json", record.encode()), "F1", formats="html")


def test_a_filing_with_an_error_is_not_sealed(desk):
    before = desk.filing("F1", "lists: [CRN]", kind="40.2", status="draft").edit(CORN, "$12.50", "$125").read(F1)
    with pytest.raises(filingkit.InputError, match="tick-value"):
        filingkit.seal("F1", desk)
    assert (desk.read(F1), (desk / "filings/F1/sealed").exists()) == (before, False)


def test_nor_is_one_whose_advisory_has_an_error(draft):
    draft.append(F1, "advisory: {text: '{{ contract(\"NONE\") }}'}\n")
    with pytest.raises(filingkit.InputError, match="NONE"):
        filingkit.seal("F1", draft)
