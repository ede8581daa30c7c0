"""An edit to what a sealed filing states or changes is an error. A change to what stood around it is not."""

import io
import json
import shutil

import pytest
from PIL import Image
from support import CHAPTER as CHAPTER_TEXT
from support import ROOT, Desk, Page

import filingkit

CORN, CHAPTER = "contracts/corn.yaml", "rulebook/TEST/3.md"
F1, F2 = "filings/F1/filing.yaml", "filings/F2/filing.yaml"
LETTER = """\
The contract is like {{ contract("CRN").name }},
whose limit is {{ contract("CRN").position_limit }}.
It follows {{ price("Index").publisher }}.

![The market](market.png)
"""


def picture(color):
    Image.new("RGB", (9, 9), color).save(saved := io.BytesIO(), "PNG")
    return saved.getvalue()


@pytest.fixture(scope="module")
def sealed_once(tmp_path_factory):
    """F1 lists MCN and quotes CRN. F2 amends chapter 4 and a term of WHT."""
    desk = Desk.start(tmp_path_factory.mktemp("seals") / "desk")
    desk.write(
        "contracts/prices.yaml", "exchange: TEST\nprices:\n  Index: {kind: index, publisher: Us, instrument: corn}\n"
    )
    desk.contract("WHT", size="100 bushels", tick="1 cent per bushel", block_minimum="5", position_limit="900")
    desk.write("rulebook/TEST/4.md", "---\ntitle: Fees\n---\n## 4.01 Due\n\nIn a week.\n\n## 4.02 Paid\n\nIn cash.\n")
    desk.filing("F1", "lists: [MCN]\n", kind="40.2", letter=LETTER).write("filings/F1/market.png", picture("red"))
    desk.filing("F2", "amends: {WHT: {block_minimum: 10}}\n", filed="2025-04-01", effective="2025-05-01")
    filingkit.amend_text("F2", "4", desk)
    desk.edit("filings/F2/rulebook/4.md", "a week", "a month")
    for id in ("F1", "F2"):
        filingkit.seal(id, desk)
    return desk


@pytest.fixture
def sealed(sealed_once, tmp_path):
    return Desk(shutil.copytree(sealed_once.root, tmp_path / "desk"))


@pytest.mark.parametrize(
    ("name", "old", "new", "line"),
    [
        # The terms that it lists, amends and quotes.
        (CORN, "1,000 bushels", "2,000 bushels", 22),
        (CORN, "13:20", "13:25", 5),
        (CORN, "    position_limit: 40,000\n", "", 19),
        (CORN, "40,000\n", "40,000\n    block_minimum: 5\n", 24),
        (CORN, "8,000", "9,000", 17),
        ("contracts/WHT.yaml", "block_minimum: 5", "block_minimum: 6", 6),
        ("contracts/prices.yaml", "Us", "Them", 3),
        # The rule text that it adds or amends.
        (CHAPTER, "The unit", "The lot", 19),
        (CHAPTER, "{% endfor %}", "It is final.\n\n{% endfor %}", 21),
        ("filings/F2/rulebook/4.md", "a month", "a year", 7),
        ("filings/F2/rulebook/4.md", "title: Fees", "title: Dues", 2),
        ("rulebook/TEST/4.md", "In cash", "In gold", 10),
        # Its own files.
        ("filings/F1/letter.md", "whose limit", "whose cap", 2),
        ("filings/F1/letter.md", "![The", "More.\n\n![The", 5),
        (F1, "2025-04-01", "2025-04-02", 6),
        (F1, "It complies", "It may comply", 8),
        (F1, "lists:", "advisory: {number: 7}\nlists:", 9),
        (F1, "status: filed", "status: draft", 4),
        (F2, "block_minimum: 10", "block_minimum: 11", 9),
        ("filings/F1/sealed/record.json", '"sha256"', '"sha', 1),
        ("filings/F1/sealed/portal.html", "Change F1", "Change F9", 1),
    ],
)
def test_an_edit_to_what_was_filed_is_an_error_at_its_line(sealed, name, old, new, line):
    assert sealed.edit(name, old, new).found() == [("sealed", name, line)]
    assert sealed.only().severity == "error"


def test_the_error_gives_both_values_of_a_term(sealed):
    message = sealed.edit(CORN, "1,000 bushels", "2,000 bushels").only().message
    assert 'F1, which is sealed: the size of MCN was "1,000 bushels", and would become "2,000 bushels"' in message


@pytest.mark.parametrize(
    ("name", "contents"),
    [
        ("filings/F1/market.png", picture("blue")),
        ("filings/F1/sealed/submission.pdf", b"%PDF"),
        ("filings/F1/rulebook/3.md", CHAPTER_TEXT.replace("---\n", "---\nbased_on: original\n", 1)),
    ],
)
def test_so_is_a_file_that_is_replaced_or_slipped_in(sealed, name, contents):
    assert sealed.write(name, contents).found() == [("sealed", name, 1)]


def test_and_one_that_is_removed(sealed):
    (sealed / "filings/F2/rulebook/4.md").unlink()
    assert "filings/F2/rulebook/4.md has gone" in sealed.only().message


@pytest.mark.parametrize(
    ("name", "old", "new"),
    [
        # Tidying.
        (CORN, "family: corn", "# A comment\nfamily: corn"),
        (CORN, "1,000 bushels", "1000 bu"),
        (CORN, "40,000\n", "40,000\n    tick_value: $2.50\n"),
        (CHAPTER, "The unit is", "<!-- Ask counsel. -->\nThe unit\nis"),
        ("filings/F1/letter.md", ",\nwhose", ", {# sic #} whose"),
        (F1, "lists: [MCN]", "lists:  # one\n  - MCN"),
        (F1, "2025-04-01", "1 April 2025"),
        # What it neither states nor changes.
        (CORN, "family: corn", "family: corn\nfacts: {desk: grains}"),
        (CORN, "8,000\n", "8,000\n    block_minimum: 5\n"),
        (CORN, "40,000\n", "40,000\n  - {symbol: X, name: X Futures, rule: 3.12, size: 100 bushels}\n"),
        ("contracts/WHT.yaml", "900", "950"),
        (CHAPTER, "five years", "six years"),
        (CHAPTER, "{% endfor %}", "{% endfor %}\n## 3.20 More\n\nWords."),
        ("filingkit.yaml", "1 Main Street", "2 Side Street"),
    ],
)
def test_tidying_and_changes_around_it_are_not(sealed, name, old, new):
    assert sealed.edit(name, old, new).findings() == []


def test_nor_are_windows_line_ends(sealed):
    for path in sealed.root.rglob("*"):
        if path.suffix in (".md", ".yaml", ".json", ".html"):
            path.write_bytes(path.read_bytes().replace(b"\n", b"\r\n"))
    assert sealed.findings() == []
    assert b"\r\n" not in filingkit.build(sealed, "F1", formats="html").files[0].read_bytes()


def test_nor_is_a_filing_that_comes_to_light_in_its_past(sealed):
    sealed.filing("F0", "amends: {CRN: {position_limit: 8500}}", filed="2025-01-06", effective="2025-02-03")
    filingkit.seal("F0", sealed)
    assert sealed.findings() == []


def test_a_later_filing_may_change_it_all(sealed):
    sealed.filing("F3", "amends: {MCN: {size: 500 bushels}}", filed="2025-05-01", effective="2025-06-02")
    assert sealed.copy("F3", ("The unit", "The lot")).findings() == []


def seal_amendment(desk, id, words, based_on="original", **dates):
    desk.filing(id, f"amends: {{CRN: {{block_minimum: {len(words[1])}}}}}", **dates)
    filingkit.seal(id, desk.copy(id, words, based_on=based_on))


def test_withdrawing_a_filing_that_a_sealed_one_built_on_is_only_a_warning(desk):
    seal_amendment(desk, "A", ("five", "six"))
    seal_amendment(desk, "B", ("six", "seven"), based_on="A", filed="2025-03-10", effective="2025-04-07")
    desk.edit("filings/A/filing.yaml", "status: filed", "status: withdrawn")
    assert [(found.code, found.severity, found.file) for found in desk.findings()] == [
        ("overlap", "warning", "filings/B/rulebook/3.md")
    ]
    assert "for seven years" in desk.page("3").text


def test_so_is_merging_two_branches_that_sealed_changes_to_the_same_things(desk, tmp_path):
    branch = Desk.start(tmp_path / "branch")
    seal_amendment(desk, "A", ("five", "six"))
    seal_amendment(branch, "B", ("five", "seven"))
    shutil.copytree(branch / "filings/B", desk / "filings/B")
    assert {(found.code, found.severity) for found in desk.findings()} == {("overlap", "warning")}
    filingkit.build(desk, formats="html")
    assert "for seven years" in Page(desk / "output/rulebook/TEST/3.html").text


def test_and_withdrawing_the_listing_of_a_contract_that_a_sealed_filing_amends(sealed):
    sealed.filing("F3", "amends: {MCN: {block_minimum: 5}}", filed="2025-04-02", effective="2025-05-05")
    filingkit.seal("F3", sealed)
    sealed.edit(F1, "status: filed", "status: withdrawn")
    assert [(found.code, found.severity) for found in sealed.findings()] == [("not-in-force", "warning")]


@pytest.fixture
def first_format(tmp_path):
    return Desk(shutil.copytree(ROOT / "tests/promises/format-1", tmp_path / "desk"))


def test_of_a_record_of_format_1_the_pdf_is_published_and_other_pages_say_so(first_format):
    filingkit.build(first_format, ["27-001", "site"], formats=["html", "pdf"])
    pdf = (first_format / "filings/27-001/sealed/submission.pdf").read_bytes()
    for folder in ("filings", "site/files/filings"):
        assert (first_format / f"output/{folder}/27-001/submission.pdf").read_bytes() == pdf
    for page in ("filings/27-001/submission", "filings/27-001/advisory", "site/filings/27-001/index"):
        assert "The PDF of its submission is the record." in first_format.read(f"output/{page}.html")


def test_edits_that_format_1_allowed_are_still_no_errors(first_format):
    name = "filings/27-001/filing.yaml"
    first_format.edit(name, "exchange:", "advisory: {number: SER-77}\nexchange:")
    first_format.append("filings/27-001/letter.md", "\n{% set unused = 1 %}\n")
    assert first_format.findings() == []
    filingkit.build(first_format, "27-001", formats="html")
    assert "SER-77" in first_format.read("output/filings/27-001/advisory.html")


def test_an_unprinted_fact_leaves_a_record_of_format_1_alone(first_format):
    assert first_format.edit("contracts/wheat.yaml", "exchange:", "facts: {desk: grains}\nexchange:").findings() == []


@pytest.mark.parametrize(
    ("name", "old", "new", "line"),
    [
        (CHAPTER, "fee = 5", "fee = 6", 16),
        (CHAPTER, "{{ parts.due(fee) }}", "{{ parts.due(7) }}", 23),
        ("templates/parts.md", "is due", "is owed", 2),
    ],
)
def test_a_rule_s_words_are_kept_wherever_they_are_typed(desk, name, old, new, line):
    desk.write("templates/parts.md", "{% macro due(fee) %}\nA fee of ${{ fee }} is due.\n{% endmacro %}\n\nUnused.\n")
    desk.edit(CHAPTER, "{% for", '{% set fee = 5 %}\n{% import "parts.md" as parts %}\n{% for')
    desk.edit(CHAPTER, "{% endfor", "{{ parts.due(fee) }}\n\n{% endfor")
    filingkit.seal("F1", desk.filing("F1", "lists: [MCN]", kind="40.2"))
    assert desk.edit("templates/parts.md", "Unused", "Spare").findings() == []
    assert desk.edit(name, old, new).found() == [("sealed", name, line)]


@pytest.mark.parametrize(
    ("name", "old", "new", "line"),
    [
        (CHAPTER, 'family("corn")', 'family("corn") if c.symbol != "MCN"', 16),
        (CHAPTER, "{% endfor %}", '{% if c.symbol == "MCN" %}It is small.{% endif %}\n{% endfor %}', 21),
        (CORN, "    rule: 3.11\n", "    rule: 3.11\n    family: mini\n", 22),
    ],
)
def test_so_is_whatever_brings_a_contract_into_that_rule(sealed, name, old, new, line):
    assert sealed.edit(name, old, new).found() == [("sealed", name, line)]


def test_indenting_an_item_of_a_list_is_an_edit(desk):
    filingkit.seal("F1", desk.filing("F1", "lists: [MCN]", kind="40.2", letter="By:\n\n- barge\n- truck\n"))
    assert [code for code, _, _ in desk.edit("filings/F1/letter.md", "- truck", "  - truck").found()] == ["sealed"]


def test_renaming_an_earlier_filing_leaves_the_other_terms_guarded(desk):
    desk.filing("A", "amends: {MCN: {block_minimum: 5}}")
    letter = 'It is for {{ contract("MCN").size }}.'
    desk.filing("B", "amends: {MCN: {block_minimum: 6}}", filed="2025-04-02", effective="2025-05-05", letter=letter)
    filingkit.seal("B", desk)
    (desk / "filings/A").rename(desk / "filings/A2")
    assert desk.findings() == []
    assert desk.edit(CORN, "1,000 bushels", "2,000 bushels").found() == [("sealed", CORN, 22)]


def test_a_withdrawn_listing_can_be_corrected_though_a_sealed_filing_amended_it(sealed):
    sealed.filing("F3", "amends: {MCN: {position_limit: 39000}}", filed="2025-04-02", effective="2025-05-05")
    filingkit.seal("F3", sealed)
    sealed.edit(F1, "status: filed", "status: withdrawn").edit(CORN, "40,000", "30,000")
    assert {found.severity for found in sealed.findings()} == {"warning"}


@pytest.mark.parametrize("key", ["sha256", "titles", "filed"])
def test_a_record_that_has_lost_a_part_is_damaged(sealed, key):
    name = "filings/F1/sealed/record.json"
    record = json.loads(sealed.read(name)) | {key: {}}
    assert "missing or damaged" in sealed.write(name, json.dumps(record).encode()).only().message


def test_a_renamed_filing_is_told_its_name(sealed):
    (sealed / "filings/F1").rename(sealed / "filings/F0")
    assert sealed.only().message == "this filing was sealed as F1; give its folder that name again"


def test_an_edit_that_format_1_allowed_stays_so_after_an_earlier_filing_is_withdrawn(shared, tmp_path):
    desk = Desk.copy_of(shared / "release-1/workspace", tmp_path / "desk")
    shutil.copytree(shared / "release-1/workspace", desk.root, dirs_exist_ok=True, copy_function=shutil.copyfile)
    desk.edit("filings/25-002/letter.md", '{{ contract("GLD").name }}', "Gold Futures")
    desk.edit("filings/25-001/filing.yaml", "status: filed", "status: withdrawn")
    assert "sealed" not in {found.code for found in desk.findings()}
