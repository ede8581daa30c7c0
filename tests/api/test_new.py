import pytest
from support import CORN

import filingkit
from filingkit.cftc.kinds import all_kinds

F1 = "filings/F1/filing.yaml"


@pytest.mark.parametrize("kind", [kind.name for kind in all_kinds()])
def test_a_new_filing_builds_as_a_draft(desk, kind):
    filingkit.new_filing("N1", kind, desk)
    assert "DRAFT" in desk.page("N1").html
    with pytest.raises(filingkit.UsageError, match="exists already"):
        filingkit.new_filing("n1", kind, desk)


def test_a_new_contract_joins_its_family_and_its_filing(desk):
    desk.filing("F1", "lists:\n  - MCN  # first\n", kind="40.2", status="draft")
    filingkit.new_contract("BIG", "CRN", desk, name="Big: #1", filing="F1")
    assert desk.read("contracts/corn.yaml").startswith(CORN)
    assert desk.read(F1).endswith("  - MCN  # first\n  - BIG\n")
    terms = desk.terms("BIG")
    assert (terms["name"], terms["rule"], terms["size"], terms["family"]) == (
        "Big: #1",
        "3.12",
        "5,000 bushels",
        "corn",
    )


def test_a_new_contract_like_one_in_its_own_file(desk):
    filingkit.new_contract("TWO", "NEW", desk.contract(size="5 boxes", levels="{ncr: 2}"))
    assert (desk.terms("TWO")["size"], desk.terms("TWO")["levels.ncr"]) == ("5 boxes", "2")


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("", "amends:\n  CRN:\n    block_minimum: 9\n"),
        ("amends:  # why\n", "amends:  # why\n  CRN:\n    block_minimum: 9\n"),
        (
            "amends:\n    MCN:   # note\n        block_minimum: 5\n\n# end",
            "amends:\n    MCN:   # note\n        block_minimum: 5\n    CRN:\n      block_minimum: 9\n\n# end",
        ),
        ("amends:\n  CRN:\n    block_minimum: 5   # was ten\n", "amends:\n  CRN:\n    block_minimum: 9   # was ten\n"),
        (
            "amends: {CRN: {reportable_level: 25}}  # flow\n",
            "amends: {CRN: {reportable_level: 25, block_minimum: 9}}  # flow\n",
        ),
    ],
)
@pytest.mark.parametrize(("encoding", "newline"), [("utf-8", "\n"), ("utf-16", "\r\n")])
def test_amending_a_term_keeps_the_rest_of_the_file(desk, before, after, encoding, newline):
    head = desk.filing("F1").read(F1)
    desk.write(F1, (head + before).replace("\n", newline).encode(encoding))
    filingkit.amend_terms("F1", "CRN", {"block_minimum": "9"}, desk)
    assert (desk / F1).read_bytes() == (head + after).replace("\n", newline).encode(encoding)


def test_a_new_tick_brings_its_stated_value_along(desk):
    assert (
        filingkit.amend_terms("F1", "CRN", {"tick": "1/8 cent per bushel"}, desk.filing("F1"))["CRN tick_value"]
        == "$6.25"
    )
    assert desk.findings() == []


@pytest.mark.parametrize(
    ("target", "terms"),
    [
        ("CRN", {"tikc": "1"}),
        ("CRN", {"tick": ".05 per bushel"}),
        ("CNR", {"block_minimum": "1"}),
        ("CRN", {"tick_value": "$125"}),
    ],
)
def test_a_wrong_term_changes_nothing(desk, target, terms):
    before = desk.filing("F1").read(F1)
    with pytest.raises(filingkit.InputError):
        filingkit.amend_terms("F1", target, terms, desk)
    assert desk.read(F1) == before


def test_amending_a_chapter_copies_the_merged_text_in_force(desk):
    desk.filing("F1").copy("F1", ("five", "seven")).filing("F2").copy("F2", ("is final", "binds"))
    [path] = filingkit.amend_text("F3", "3", desk.filing("F3", filed="2025-05-01", effective="2025-06-02"))
    assert "based_on: [F1, F2]" in path.read_text()
    desk.edit("filings/F3/rulebook/3.md", "seven", "ten").edit("filings/F3/rulebook/3.md", "binds", "stands")
    assert (desk.page("F3").deleted, desk.findings()) == (["seven", "binds"], [])
    with pytest.raises(filingkit.UsageError, match="exists already"):
        filingkit.amend_text("F3", "3", desk)
    assert "ten years" in path.read_text()
