import contextlib
import re
import shlex
from pathlib import Path

import pytest
from support import ROOT, Page

from filingkit.cftc.filing import filing_model
from filingkit.checks.waivers import WAIVABLE
from filingkit.compose.filters import FILTERS
from filingkit.compose.queries import QUERIES
from filingkit.contracts.contract import Contract, Delivery, Option
from filingkit.contracts.exchange import Exchange, HouseStyle
from filingkit.contracts.own_terms import OwnTerm


def page(name):
    return (ROOT / "docs" / name).read_text(encoding="utf-8")


def boxes(name):
    return re.findall(r"^```(\w+)\n(.*?)^```", page(name), re.DOTALL | re.MULTILINE)


def test_the_tutorial_runs_as_written(tmp_path, monkeypatch, run):
    monkeypatch.chdir(tmp_path)
    for kind, text in boxes("tutorial.md"):
        if kind == "diff":
            name, old, *new = text.splitlines()
            before = (path := Path(name[2:])).read_text(encoding="utf-8")
            assert before.count(old[1:]) == 1, old
            path.write_text(before.replace(old[1:], "\n".join(line[1:] for line in new)), encoding="utf-8")
        for step in re.split(r"^\$ ", text, flags=re.MULTILINE)[1:]:
            command, *expected = step.splitlines()
            program, *arguments = shlex.split(command)
            if program == "cd":
                monkeypatch.chdir(*arguments)
                continue
            result = run(*arguments)
            assert result.status == (": error " in step), (command, result)
            assert all(line in (result.out + result.err).replace("\\", "/") for line in expected), (command, result)
    assert {"13:00", "$6.25"} <= set(Page("output/filings/27-002/submission.html").inserted)


def test_the_api_s_example_runs(tmp_path, capsys):
    with contextlib.chdir(tmp_path):
        exec(dict(boxes("api.md"))["python"], {})
    assert capsys.readouterr().out.strip().endswith("submission.html")


def test_the_expiry_examples_are_read(desk):
    for term, examples in re.findall(r"^\| `(months|hours)` \| (.+) \|$", page("expiry.md"), re.MULTILINE):
        for example in re.findall("`(.+?)`", examples):
            assert desk.contract(**{term: example}).found() == []
    versions, calendars = (text for _, text in boxes("expiry.md"))
    desk.append("filingkit.yaml", calendars).contract(calendar="HOUSE").append("contracts/NEW.yaml", versions)
    assert desk.found() == []


@pytest.mark.parametrize(
    ("name", "words"),
    [
        (
            "terms.md",
            [
                key
                for model in (Contract, Option, Delivery, Exchange, HouseStyle, OwnTerm)
                for key in model.model_fields
            ],
        ),
        ("filings.md", filing_model().model_fields),
        ("templates.md", [*QUERIES, *FILTERS.keys() - {"join", "string"}]),
    ],
)
def test_references_are_complete(name, words):
    assert [word for word in words if not re.search(rf"^{word}:|`{word}[`(]", page(name), re.MULTILINE)] == []


def test_the_waivable_codes_are_marked():
    assert set(re.findall(r"`([a-z-]+)` ✓", page("checks.md"))) == WAIVABLE


def test_links_lead_somewhere():
    for path in [ROOT / "README.md", *(ROOT / "docs").glob("*.md")]:
        text = re.sub(r"`[^`]*`", "", path.read_text(encoding="utf-8"))
        for name, place in re.findall(r"\]\((?!https:)([^)#]*)#?([^)]*)\)", text):
            target = path.parent / name if name else path
            assert target.exists(), (path, name)
            headings = re.findall(r"^#+ (.+)", target.read_text(encoding="utf-8"), re.MULTILINE) if place else [""]
            assert place in [each.lower().replace(" ", "-") for each in headings], (path, place)
