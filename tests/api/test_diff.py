import pytest
from support import Desk, Page, pdf_pages

import filingkit


@pytest.fixture
def amended(desk):
    return desk.filing("F1", "amends: {MCN: {size: 500 bushels}}").copy("F1", ("five", "seven"))


def test_two_dates(amended, run):
    result = run("diff", "2025-03-31", "2025-04-01", "-C", amended)
    assert result.status == 0
    for line in (
        "TEST:MCN size: 1,000 bushels → 500 bushels",
        "TEST Chapter 3: 3.01 amended, 3.11 amended",
        "[-five-]{+seven+}",
    ):
        assert line in result.out


def test_exit_code_is_as_gits(amended, run):
    assert [
        run("diff", "2025-01-01", day, "--exit-code", "-C", amended).status for day in ("2025-02-01", "2025-05-01")
    ] == [0, 1]


def test_folders_count_drafts_unless_a_date_is_given(desk, tmp_path):
    other = Desk.copy_of(desk.root, tmp_path / "other").filing("F1", "delists: [MCN]", status="draft")
    assert filingkit.diff(desk, other).delisted == ("TEST:MCN",)
    assert not filingkit.diff(
        desk, other, as_of=filingkit.calendar("CRN", "2026-03", "2026-03", desk)[0].last_trading_day
    ).changed


def test_git_revisions_of_a_workspace_in_a_subfolder(desk, tmp_path, needs):
    needs("git")
    repository = Desk(tmp_path)
    repository.git("init")
    repository.git("commit", "--allow-empty", "-m", "nothing")
    for limit in ("8,000", "9,000"):
        desk.edit("contracts/corn.yaml", "8,000", limit)
        repository.git("add", ".")
        repository.git("commit", "-m", limit)
    assert filingkit.diff("HEAD~1", "HEAD", desk).terms == (
        filingkit.TermDifference("TEST:CRN", "position_limit", "8,000", "9,000"),
    )
    assert filingkit.diff("HEAD~2", desk, desk).listed == ("TEST:CRN", "TEST:MCN")


def test_written_redlines(amended, tmp_path):
    for suffix in ("html", "pdf"):
        filingkit.diff("2025-01-01", "2025-05-01", amended, output=tmp_path / f"r.{suffix}", style="brackets")
    assert Page(tmp_path / "r.html").deleted == ["[five]", "[1,000]", "[$2.50]"]
    assert "[five]" in pdf_pages(tmp_path / "r.pdf")[0]


def test_word_against_markdown_needs_no_workspace(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    text = "## 1.01 Fees\n\n(a) Pay $5.[^1]\n\n| A | B |\n|---|---|\n| x | 1 |\n\n[^1]: Today.\n"
    Desk(tmp_path).write("a.md", text).write("b.md", text.replace("$5", "$6"))
    filingkit.diff("a.md", "a.md", output="a.docx")
    assert not filingkit.diff("a.docx", "a.md").changed
    assert filingkit.diff("a.docx", "b.md").texts[0].lines == ("1.01 Fees", "  (a) Pay [-$5-]{+$6+}.")


@pytest.mark.parametrize(
    "arguments",
    [
        ("nothing", "2025-01-01"),
        ("03/04/2025", "2025-01-01"),
        ("a.md", "2025-01-01"),
        ("a.md", "b.md"),
        ("2025-01-01", "2025-01-02", "-o", "x.txt"),
    ],
)
def test_wrong_usage(desk, run, arguments):
    assert run("diff", *arguments, "-C", desk).status == 2
