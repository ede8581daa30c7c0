"""A workspace may hold whole copies of release 1's templates, beside today's others. Never edit templates-1/."""

from pathlib import Path

import pytest
from support import Page

import filingkit

TEMPLATES = sorted(Path(__file__).with_name("templates-1").iterdir())
CONFIDENTIAL = """\
exhibits: [{title: Supply, file: supply.md, confidential: yes}]
confidentiality: {period: five years, justification: Licensed data.}
"""
PRICED_FROM_A_LEG = """\
exchange: TEST
prices:
  Gulf: {kind: index, publisher: Example Press, instrument: Gulf Corn Index}
contracts:
  - {symbol: GLF, name: Gulf Futures, size: 100 bushels, settlement: cash, legs: [Gulf], averaging: month}
"""
RELEASE_1_SAID = {
    "filings/F1/submission": ["certifies to the Commodity Futures", "the listing of one new contract", "1,000 bushels"],
    "filings/F1/advisory": ["Mini Corn Futures", "Change F1"],
    "filings/F1/portal": ["New product, under § 40.2"],
    "filings/F1/confidentiality-request": ["The period requested is five years."],
    "filings/F1/confidentiality-justification": ["Licensed data."],
    "confidential/F1/exhibit-C": ["Stocks are low."],
    "filings/F2/submission": ["asks the Commodity Futures", "No filing fee is due.", "45-day review period"],
    "filings/F3/submission": ["The Exchange amends Rule 3.01", "Expected benefits Fewer disputes."],
    "filings/F4/submission": ["Self-certification under Section 5c(c)(1)", "No substantive opposing views"],
    "filings/F5/submission": ["Weekly Notification of Rule Amendments"],
    "filings/F6/submission": ["To all members and market participants:"],
    "rulebook/TEST/3": ["for seven years", "June 2, 2025 (F3)"],
    "rulebook/TEST/rulebook": ["Test Exchange LLC", "Its decision is final."],
    "contracts/TEST/CRN": ["Corn Futures", "5,000 bushels"],
    "contracts/TEST/GLF": ["the value of the Gulf Corn Index published by Example Press"],
}


@pytest.fixture
def every_kind(desk):
    desk.append("filingkit.yaml", "      phone: 555 0100\n").write("contracts/gulf.yaml", PRICED_FROM_A_LEG)
    desk.append("contracts/corn.yaml", "  - {symbol: BIG, name: Big Corn Futures, rule: 3.12, size: 9000 bushels}\n")
    desk.filing("F1", "lists: [MCN]\n" + CONFIDENTIAL, kind="40.2").write("filings/F1/supply.md", "Stocks are low.")
    desk.filing("F2", "lists: [BIG]\nfee: none\nthird_party_agreements: none", kind="40.3", effective="2025-05-01")
    statements = "adopting_action: By the Board.\nbenefits: Fewer disputes.\nanticompetitive_effects: none"
    desk.filing("F3", statements, kind="40.5", effective="2025-06-02").copy("F3", ("five", "seven"))
    desk.filing("F4", "amends: {CRN: {block_minimum: 5}}", effective="2025-07-01")
    desk.filing("F5", kind="40.6(d)", filed="2025-08-11", effective="2025-08-04")
    return desk.filing("F6", kind="circular", effective="2025-09-01")


@pytest.mark.parametrize(
    "copied", [TEMPLATES, *([path] for path in TEMPLATES)], ids=["all", *(path.name for path in TEMPLATES)]
)
def test_documents_are_built_from_copies(every_kind, copied):
    for path in copied:
        # With a comment, so that the copy is not taken for the built-in template.
        every_kind.write(f"templates/{path.name}", path.read_bytes() + b"{# Ours. #}")
    targets = [f"F{number}" for number in range(1, 7)] + ["3", "TEST/rulebook", "CRN", "GLF"]
    filingkit.build(every_kind, targets, formats="html", confidential=True)
    for name, phrases in RELEASE_1_SAID.items():
        text = Page(every_kind / f"output/{name}.html").text
        assert [phrase for phrase in phrases if phrase not in text] == [], name

    filingkit.diff("2025-05-15", "2025-06-15", every_kind, output=every_kind / "redline.html")
    assert "seven" in Page(every_kind / "redline.html").inserted
