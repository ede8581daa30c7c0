"""Each check of text: words for which it fires, and the nearest for which it must not."""

import pytest

NINE = "rulebook/TEST/9.md"
TABLE = "| Contract | Tick value | Position limit |\n|---|---|---|\n| Mini Corn Futures | $2.50 | 40,000 |\n| Corn Futures | {} | 8,000 |"


@pytest.mark.parametrize(
    ("code", "line", "wrong", "right"),
    [
        ("reference", 4, "As stated in\nRule 3.03.", "As stated in\nRule 3.02."),
        ("reference", 3, "See Rules 3.01 and 3.02(c).", "See Rules 3.01 and 3.02(b)."),
        ("reference", 3, "See Rule 40.2.", "See Commission Rule 40.2, and Rule 802 of the Clearing House."),
        (
            "reference",
            3,
            "(a) Subject to paragraph (c).\n\n(b) Two.",
            "(a) Subject to paragraph (b), and section (c) of the Act.\n\n(b) Two.",
        ),
        ("rule-order", 5, "## 9.10 B\n\n## 9.09 C", "## 9.09 B\n\n## 9.10 C"),
        ("duplicate-number", 3, "## 9.01 Again", "## 9.02 Again"),
        ("clause-label", 5, "(a) One.\n\n(c) Two.", "(a) One.\n\n(b) [Reserved]\n\n(c) [Reserved]"),
        ("clause-label", 5, "(a) One.\n\n(a) Two.", "(a) One.\n\nAnother list:\n\n(a) Two."),
        (
            "defined-twice",
            5,
            'A day (a "Term Day").\n\n"Term Day" means a day. Each Term Day counts.',
            'A day (a "Term Day").\n\nTerm Days count.',
        ),
        ("unused-definition", 3, 'Firms (the "**Parties**") pay.', 'Firms (the "**Parties**") pay, each Party alike.'),
        ("repeated-entry", 7, "(a) Tin;\n\n(b) Lead; and\n\n(c) Tin.", "(a) Tin;\n\n(b) Lead; and\n\n(c) Zinc."),
        (
            "repeated-entry",
            3,
            "For Corn Futures, Mini Corn Futures and Corn Futures.",
            "For Corn Futures (CRN) and Mini Corn Futures (MCN), unlike Corn Futures.",
        ),
        ("repeated-entry", 3, "For CRN and CRN alike.", "Its symbol is CRN, and CRN it stays."),
        (
            "words-figures",
            3,
            "Within ten (11) days.",
            "Within ten (10) days, or two hundred and fifty (250), at one and one-half percent (1.5%).",
        ),
        (
            "words-figures",
            3,
            "One tenth of one cent ($0.01) a day.",
            "One tenth of one cent ($0.001), or one dollar and fifty cents ($1.50).",
        ),
        (
            "typed-figure",
            3,
            "The trading unit of Mini Corn Futures is 5,000 bushels.",
            "The trading unit of Mini Corn Futures is 1,000 bushels.",
        ),
        (
            "typed-figure",
            3,
            "No person may hold more than 9,000 contracts of CRN.",
            "No person may hold more than 8,000 contracts of CRN.",
        ),
        ("typed-figure", 3, "Corn Futures (MCN) trade here.", "Corn Futures (CRN) trade here."),
        ("typed-figure", 6, TABLE.format("$125.00"), TABLE.format("$12.50")),
    ],
)
def test_fires_and_stays_quiet(desk, code, line, wrong, right):
    assert desk.write(NINE, f"## 9.01 Trial\n\n{wrong}\n").found() == [(code, NINE, line)]
    assert desk.write(NINE, f"## 9.01 Trial\n\n{right}\n").findings() == []


def test_a_finding_in_text_can_be_waived(desk):
    assert desk.write(NINE, "<!-- waive reference: chapter 12 is still in Word -->\nSee\nRule 12.01.").findings() == []


def test_a_repeal_must_not_strand_a_reference(desk):
    desk.write(NINE, "See Rule 3.01.").filing("F1", status="draft").copy(
        "F1", ("## 3.01 Records\n\nA member shall keep records for five years.\n\n", "")
    )
    assert "there is no such rule after F1" in desk.only().message
    assert "See Rule 3.01." in desk.page("9").text


def test_re_lettering_must_carry_references_along(desk):
    desk.write(NINE, "Subject to Rule 3.02(b).").filing("F1").copy(
        "F1", ("(b) Its", "(b) It sits in private.\n\n(c) Its")
    )
    assert "its words become Rule 3.02(c) after F1" in desk.only().message
    assert (
        desk.write("filings/F1/rulebook/9.md", "---\nbased_on: original\n---\nSubject to Rule 3.02(c).").findings()
        == []
    )


def test_an_amendment_must_not_leave_a_typed_figure_behind(desk):
    desk.write(NINE, "The position limit for Corn Futures is 8,000 contracts.").filing(
        "F1", "amends: {CRN: {position_limit: 9000}}"
    )
    assert desk.found() == [("typed-figure", NINE, 1)]


@pytest.mark.parametrize(
    ("letter", "codes"),
    [
        ("See Exhibit C.", ["reference"]),
        ("See Exhibit A, and Exhibit D to submission 19-1.", []),
        ("The position limit for Corn Futures will be 90,000 contracts.", ["typed-figure"]),
        ("The position limit for Corn Futures is 8,000 contracts. It will be 9,000.", []),
        ("Volume was [insert figure].", ["placeholder"]),
        ('It said "[t]he end" [sic].', []),
    ],
)
def test_a_letter(desk, letter, codes):
    desk.filing("F1", "amends: {CRN: {position_limit: 9000}}", letter=letter)
    assert desk.found() == [(code, "filings/F1/letter.md", 1) for code in codes]


def test_placeholders_are_allowed_in_drafts_and_examples(desk):
    desk.edit("filingkit.yaml", "The Secretary", '"[Name]"')
    assert desk.filing("F1", status="draft").findings() == []
    assert desk.filing("F1").found() == [("placeholder", "filingkit.yaml", 9)]
    assert desk.append("filingkit.yaml", "example: yes\n").findings() == []


def test_a_new_contract_must_join_the_standing_tables(desk):
    table = "---\nkind: table\ntitle: Fees\n{}---\n| Contract | Fee |\n|---|---|\n| Corn Futures | $1 |\n"
    desk.write("rulebook/TEST/fees.md", table.format("")).filing("F1", "lists: [MCN]", kind="40.2")
    assert desk.found() == [("missing-from-table", "rulebook/TEST/fees.md", 5)]
    assert (
        desk.write(
            "filings/F1/rulebook/fees.md", table.format("based_on: original\n") + "| Mini Corn Futures | $1 |\n"
        ).findings()
        == []
    )


def test_a_new_contract_must_have_the_levels_that_a_table_shows(desk):
    desk.write(NINE, '{{ table(contracts(), {"Contract": "name", "NCR": "levels.ncr"}) }}').edit(
        "contracts/corn.yaml", "    rule: 3.10", "    levels: {ncr: 5}\n    rule: 3.10"
    )
    assert 'MCN has nothing under "NCR"' in desk.filing("F1", "lists: [MCN]", kind="40.2").only().message
