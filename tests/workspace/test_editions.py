from datetime import date

import pytest
from hypothesis import given
from hypothesis import strategies as st

import filingkit
from filingkit.document.lines import numbered
from filingkit.findings import Place
from filingkit.workspace.merge import Overlap, merge

FIVE_TO_SEVEN, FINAL_TO_OPEN = ("five", "seven"), ("is final", "may be appealed")
LATER = {"filed": "2025-05-01", "effective": "2025-06-02"}


def limit(desk, day):
    return desk.terms("CRN", as_of=date.fromisoformat(day))["position_limit"]


def test_a_filed_change_counts_from_its_effective_date(desk):
    desk.filing("F1", "amends: {CRN: {position_limit: 900}}")
    assert (limit(desk, "2025-03-31"), limit(desk, "2025-04-01")) == ("8,000", "900")


@pytest.mark.parametrize("status", ["draft", "withdrawn"])
def test_drafts_and_withdrawn_filings_never_reach_the_rulebook(desk, status):
    desk.filing("F1", "amends: {CRN: {position_limit: 900}}\nlists: [MCN]", status=status).copy("F1", FIVE_TO_SEVEN)
    text = desk.page("3").text
    assert (limit(desk, "2030-01-01"), "five years" in text, "Mini" in text) == ("8,000", True, False)


def test_later_work_never_alters_a_filing(desk):
    before = desk.filing("F1", effective="2025-09-02").copy("F1", FIVE_TO_SEVEN).page("F1").html
    desk.filing("F2", "delists: [MCN]", **LATER).copy("F2", ("keep", "keep"), FINAL_TO_OPEN)
    assert desk.page("F1").html == before


def test_edits_to_different_parts_merge_and_each_redline_shows_its_own(desk):
    desk.filing("F1").copy("F1", FIVE_TO_SEVEN).filing("F2", **LATER).copy(
        "F2", FINAL_TO_OPEN, ("keep records", "keep\nrecords")
    )
    text = desk.page("3").text
    assert "seven years" in text
    assert "may be appealed" in text
    assert "Amended April 1, 2025 (F1); June 2, 2025 (F2)." in text
    assert desk.page("F2").inserted == ["may be appealed"]
    assert "is final" in desk.page("3", as_of=date(2025, 5, 1)).text


@pytest.mark.parametrize("status", ["filed", "draft"])
def test_overlapping_edits_name_both_filings(desk, status):
    desk.filing("F1", status=status).copy("F1", FIVE_TO_SEVEN).filing("F2", status=status, **LATER).copy(
        "F2", ("five", "six")
    )
    finding = desk.only()
    assert (finding.code, finding.file, finding.line) == ("overlap", "filings/F2/rulebook/3.md", 9)
    assert "F2 and F1" in finding.message


def test_a_clash_with_later_work_does_not_stop_the_earlier_filing(desk):
    desk.filing("F1").copy("F1", FIVE_TO_SEVEN).filing("F2", status="draft", **LATER).copy("F2", ("five", "six"))
    assert desk.page("F1").inserted == ["seven"]
    with pytest.raises(filingkit.InputError, match="overlap"):
        desk.page("F2")


def test_withdrawing_or_moving_a_filing_leaves_one_based_on_it_right(desk):
    desk.filing("F1").copy("F1", FIVE_TO_SEVEN).filing("F2", **LATER).copy("F2", FINAL_TO_OPEN, based_on="F1")
    for change in ({"status": "withdrawn"}, {"effective": "2025-12-01"}):
        text = desk.filing("F1", **change).page("3", as_of=date(2025, 7, 1)).text
        assert ("five years" in text, "may be appealed" in text, desk.findings()) == (True, True, [])


def test_an_edit_of_withdrawn_words_is_an_error(desk):
    desk.filing("F1", status="withdrawn").copy("F1", FIVE_TO_SEVEN).filing("F2", **LATER).copy(
        "F2", ("seven", "ten"), based_on="F1"
    )
    assert "F2 changes text of 3.md that comes from F1" in desk.only().message


def test_two_pending_changes_to_one_term_name_both(desk):
    desk.filing("F1", "amends: {CRN: {block_minimum: 5}}", status="draft").filing(
        "F2", "amends: {corn: {block_minimum: 7}}", status="draft", **LATER
    )
    assert {each.message[:21] for each in desk.findings() if each.code == "overlap"} == {"F1 and F2 both change"}


def test_a_familys_new_term_reaches_a_contract_listed_later(desk):
    desk.filing("F1", "amends: {corn: {hours: 09:00-14:00 Chicago}}").filing("F2", "lists: [MCN]", kind="40.2", **LATER)
    assert desk.terms("MCN")["hours"] == "09:00 to 14:00 Chicago time"
    assert "Mini" not in desk.page("F1").text


def test_a_change_from_a_contract_month_shows_both_versions(desk):
    desk.filing("F1", "amends: {MCN: {from_month: 2025-12, size: 500 bushels}}")
    assert desk.page("F1").inserted == [
        "(from the December 2025 contract month: 500 bushels)",
        "(from the December 2025 contract month: $1.25)",
    ]
    assert desk.page("MCN").terms["Contract size"] == "1,000 bushels From the December 2025 contract month: 500 bushels"


def test_adopting_and_repealing_text(desk):
    desk.write("rulebook/TEST/4/index.md", "---\ntitle: Fees\n---\n## 4.01 Fee\n\nOne dollar.").write(
        "rulebook/TEST/4/10.md", "## 4.10 Last\n\nEnd."
    ).write("rulebook/TEST/4/2.md", "## 4.02 More\n\nTwo.")
    desk.filing("F1", "adopts: [4]").filing("F2", "repeals: [4/2.md]", **LATER)
    assert desk.page("F1").inserted[0] == "Chapter 4: Fees"
    assert desk.page("F2").deleted == ["4.02", "More", "Two."]
    assert desk.page("4", as_of=date(2025, 5, 1)).all(".//h2") == ["4.01 Fee", "4.02 More", "4.10 Last"]
    with pytest.raises(filingkit.UsageError, match="not in force"):
        desk.page("4", as_of=date(2025, 1, 1))


@pytest.mark.parametrize(
    ("body", "code", "message"),
    [
        ("lists: [CNR]", "unknown-name", 'did you mean "CRN"?'),
        ("amends: {conr: {block_minimum: 5}}", "unknown-name", 'did you mean "corn"?'),
        ("amends: {CRN: {blok_minimum: 5}}", "unknown-key", 'did you mean "block_minimum"?'),
        ("amends: {CRN: {symbol: X}}", "bad-value", "delist"),
        (
            "amends: {CRN: {tick: 1/8 cent per bushel}}",
            "tick-value",
            "is $6.25, not $12.50 (stated at contracts/corn.yaml:16)",
        ),
        ("amends: {corn: {position_limit: 5}}", "amendment-overridden", "keeps its own position_limit"),
        ("repeals: [33.md]", "unknown-name", 'did you mean "3.md"?'),
        ("lists: [MCN, MCN]", "overlap", "already listed"),
    ],
)
def test_mistakes_in_a_change_set(desk, body, code, message):
    [first, *_] = [each for each in desk.filing("F1", body).findings() if each.code == code]
    assert (first.file, first.line) == ("filings/F1/filing.yaml", 9)
    assert message in first.message


def test_a_delisted_contract_cannot_be_amended(desk):
    desk.filing("F1", "delists: [MCN]").filing("F2", "amends: {MCN: {block_minimum: 5}}", **LATER)
    assert ("not-in-force", "filings/F2/filing.yaml", 9) in desk.found()


def merged(*texts):
    lines = merge(*(numbered("\n\n".join(text), Place("f")) for text in texts))
    return "\n".join(line.text for line in lines).split()


@given(st.lists(st.sampled_from(["keep", "ours", "theirs", "ours cut", "theirs cut", "both"]), min_size=1, max_size=8))
def test_edits_to_separate_paragraphs_all_survive_in_either_order(plan):
    def version(*sides):
        edits = ((n, step) for n, step in enumerate(plan))
        changed = [(n, step, any(step.startswith((side, "both")) for side in sides)) for n, step in edits]
        return [
            word
            for n, step, mine in changed
            for word in ([f"between{n}"] + ([] if mine and "cut" in step else [f"{'new' if mine else 'old'}{n}"]))
        ]

    base, ours, theirs = version(), version("ours"), version("theirs")
    assert merged(base, ours, theirs) == merged(base, theirs, ours) == version("ours", "theirs")


def test_two_insertions_at_one_place_overlap():
    with pytest.raises(Overlap):
        merged(["a", "z"], ["a", "b", "z"], ["a", "c", "z"])


def test_a_contract_named_with_its_exchange_follows_the_limit_group_that_it_joins(desk):
    desk.write("contracts/groups.yaml", "exchange: TEST\nlimit_groups:\n  grain: {reportable_level: 25}\n")
    desk.filing("1", "amends: {'TEST:CRN': {limit_group: grain}}")
    desk.filing("2", "amends: {limit group grain: {reportable_level: 50}}", filed="2025-05-01", effective="2025-06-02")
    assert desk.terms("CRN")["reportable_level"] == "50"
