"""What a release must keep. Never edit format-1/ or record-format-2/, and only ever add to public.txt."""

import dataclasses
import inspect
import re
import shutil
from datetime import date
from pathlib import Path

import typer.main
from support import ROOT, Desk, Page

import filingkit
from filingkit.cftc.filing import filing_model
from filingkit.cli.commands import app
from filingkit.compose import filing_view, views
from filingkit.compose.filters import FILTERS, TESTS
from filingkit.compose.queries import QUERIES
from filingkit.contracts.contract import Contract, Delivery, Option
from filingkit.contracts.exchange import Exchange, HouseStyle
from filingkit.templating.built_in import built_in_templates

HERE = Path(__file__).parent


def flags(command, name):
    yield from (f"command {name} {flag}" for each in command.params for flag in each.opts)
    for key, each in getattr(command, "commands", {}).items():
        yield from flags(each, f"{name} {key}")


def public_names():
    for name in filingkit.__all__:
        yield f"python {name}"
        if inspect.isfunction(each := getattr(filingkit, name)):
            for number, part in enumerate(inspect.signature(each).parameters.values()):
                place = "keyword" if part.kind is part.KEYWORD_ONLY else number
                yield f"python {name} {place} {part.name}" + (
                    "" if part.default is part.empty else f"={part.default!r}"
                )
        elif dataclasses.is_dataclass(each):
            yield from (f"python {name}.{key}" for key in {*dir(each), *each.__dataclass_fields__} if key[0] != "_")
    yield from flags(typer.main.get_command(app), "filingkit")
    yield from (f"function {name}" for name in QUERIES)
    yield from (f"filter {name}" for name in FILTERS | TESTS)
    for name, text in built_in_templates().items():
        yield from (f"template {name} {block}".strip() for block in ["", *re.findall(r"{% block (\w+)", text)])
    for view in (views.ExchangeView, views.ContractView, views.LegView, filing_view.FilingView):
        yield from (f"variable {view.__name__.removesuffix('View').lower()}.{key}" for key in view.parts)
    for model in (Contract, Option, Delivery, Exchange, HouseStyle, filing_model()):
        yield from (f"field {model.__name__.lower()}.{key}" for key in model.model_fields)
    source = "".join(path.read_text(encoding="utf-8") for path in (ROOT / "src").rglob("*.py"))
    documented = re.findall(r"^\| `([a-z-]+)`", (ROOT / "docs/checks.md").read_text(encoding="utf-8"), re.MULTILINE)
    yield from (f"code {code}" for code in documented if f'"{code}"' in source)


def test_every_public_name_is_listed_and_every_listed_name_is_still_there():
    assert set(public_names()) == set((HERE / "public.txt").read_text(encoding="utf-8").splitlines())


def test_a_format_1_workspace_opens_whole(tmp_path):
    desk = Desk(shutil.copytree(HERE / "format-1", tmp_path / "desk"))
    assert desk.found() == []
    assert desk.terms("WHT", as_of=date(2027, 8, 1))["tick_value"] == "$12.50"
    assert desk.terms("WHT", as_of=date(2027, 8, 2))["tick_value"] == "$6.25"
    assert "500 bushels" in desk.page("27-001").text and "13:00" in desk.page("27-002").inserted
    assert "by 13:00 on the day of delivery" in desk.page("5", as_of=date(2027, 8, 2)).text
    desk.edit("contracts/wheat.yaml", "120,000", "130,000")
    assert ("sealed", "contracts/wheat.yaml", 33) in desk.found()


def test_records_of_format_2_open_whole(tmp_path):
    desk = Desk(shutil.copytree(HERE / "record-format-2", tmp_path / "desk"))
    assert desk.found() == []
    filingkit.build(desk, ["27-001", "27-002"], formats=["html", "pdf", "docx"])
    kept = [path for path in desk.root.glob("filings/*/sealed/*") if path.suffix != ".json"]
    assert len(kept) == 24
    for path in kept:
        assert (desk / f"output/filings/{path.parts[-3]}/{path.name}").read_bytes() == path.read_bytes()
    filingkit.build(desk, "site", formats="html", as_of=date(2027, 8, 2))
    assert "13:00" in Page(desk / "output/site/filings/27-002/index.html").inserted
    desk.edit("contracts/wheat.yaml", "60,000", "70,000").edit("filings/27-001/letter.md", "barge", "rail")
    assert [file for code, file, _ in desk.found() if code == "sealed"] == [
        "contracts/wheat.yaml",
        "filings/27-001/letter.md",
    ]
