"""The examples and tables in the manual's pages on filings, checks and templates are true."""

import re

import pytest
from support import ROOT, Desk

import filingkit
from filingkit.cftc.kinds import all_kinds
from filingkit.compose.filing_view import FilingView

YAML = "filings/27-002/filing.yaml"


def page(name):
    return (ROOT / "docs" / name).read_text(encoding="utf-8")


def boxes(name, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page(name), re.DOTALL | re.MULTILINE)


@pytest.fixture
def starter(tmp_path):
    filingkit.init(tmp_path / "starter")
    return Desk(tmp_path / "starter").write("filings/27-002/letter.md", "Spreads are wide.")


def test_the_filing_and_its_confidential_exhibit(starter):
    filing, exhibit = boxes("filings.md", "yaml")
    assert starter.write(YAML, filing).found() == []
    assert starter.append(YAML, exhibit).write("filings/27-002/supply.md", "Stocks are low.").found() == []
    text = starter.page("27-002").text
    assert ("$6.25" in text, "Stocks are low." in text) == (True, False)


def test_the_findings_and_their_cure(starter):
    starter.write(YAML, boxes("checks.md", "yaml")[0])
    assert [str(finding) for finding in starter.findings()] == boxes("checks.md", "text")[0].splitlines()

    lines = boxes("checks.md", "diff")[0].splitlines(keepends=True)
    old = "".join(line[1:] for line in lines if not line.startswith("+"))
    new = "".join(line[1:] for line in lines if not line.startswith("-"))
    assert starter.edit(YAML, old, new).found() == []


def test_the_reworded_templates(desk):
    common, of_one_kind = boxes("templates.md", "jinja")
    desk.filing("F1").write("templates/submission.md", common).write("templates/submission-40.6a.md", of_one_kind)
    assert "Rule Certification: Change F1 To the Secretary:" in desk.page("F1").text


@pytest.mark.parametrize("kind", all_kinds(), ids=lambda kind: kind.name)
def test_each_kind_is_described_as_it_is_declared(kind):
    required = ", ".join(f"`{statement.key}`" for statement in kind.required_statements)
    row = f"| `{kind.name}` | {kind.purpose} | {kind.clock} | {required} |"
    assert " ".join(row.split()) in page("filings.md")
    assert f"`{kind.template}`" in page("templates.md")


def test_each_part_of_a_filing_is_described():
    manual = page("templates.md") + page("filings.md")
    assert [part for part in FilingView.parts if not re.search(rf"`{part}[`(]", manual)] == []
