"""After any run of edits, what is remembered gives the same findings and bytes as a fresh start."""

import io
import os
import re
import shutil
from datetime import date
from random import Random

import pytest
from PIL import Image

import filingkit
from filingkit.building.preview import LiveSite
from filingkit.templating.renderer import Renderer

DAY = date(2025, 6, 2)
SEEDS = range(int(os.environ.get("FILINGKIT_SEEDS", "2")))
CORN, OIL, SETTINGS = "contracts/corn.yaml", "contracts/oil.yaml", "filingkit.yaml"
THREE, FIVE = "rulebook/TEST/3.md", "rulebook/TEST/5.md"

OIL_CONTRACTS = """\
exchange: TEST
family: oil
months: 12 consecutive months
hours: 09:00-16:00 America/New_York
last_trading_day: last business day of the contract month
tick: $0.01 per barrel
settlement: cash
referenced_contract: no
prices:
  Marker: {kind: assessment, publisher: The Daily, instrument: crude oil, unit: USD per barrel}
limit_groups:
  fuels: {position_limit: 3000}
contracts:
  - {symbol: CRU, name: Crude Futures, size: "1,000 barrels", limit_group: fuels}
  - {symbol: DSL, name: Diesel Futures, size: "1,000 barrels", limit_group: fuels}
  - {symbol: CRK, name: Crack Spread, legs: [long 1 DSL, short 1 CRU]}
"""
OIL_CHAPTER = """\
---
number: 5
title: Oil
---
{% import "words.md" as words %}
## 5.01 Scope

"Cargo" means oil on a ship. Rule 3.02(b) applies, {{ words.when() }}. Prices are from {{ price("Marker").publisher }}.

The contract size of Crude Futures is 1,000 barrels.

![The port](port.png)

{% for c in family("oil") %}
## Terms of {{ c.name }}

{{ specification(c) }}

{% endfor %}
"""


def picture(shade):
    Image.new("RGB", (9, 9), (shade, 0, 0)).save(saved := io.BytesIO(), "PNG")
    return saved.getvalue()


@pytest.fixture
def busy(desk):
    desk.append(SETTINGS, "calendars:\n  HOUSE: {based_on: NYSE, closed: [2025-12-30]}\n")
    desk.edit(SETTINGS, "calendar: NYSE", "calendar: HOUSE\n    logo: logo.png").write("logo.png", picture(0))
    desk.write(OIL, OIL_CONTRACTS).write(FIVE, OIL_CHAPTER).write("rulebook/TEST/port.png", picture(0))
    desk.write("templates/words.md", '{% import "day.md" as day %}{% macro when() %}by {{ day.end }}{% endmacro %}')
    desk.write("templates/day.md", '{% set end = "noon" %}').edit(THREE, "each dispute", "each Cargo dispute")
    desk.filing("F1", "amends: {MCN: {position_limit: 39000}}", letter='It was {{ contract("MCN").size }}.')
    filingkit.seal("F1", desk)
    desk.filing("F2", "amends: {CRU: {block_minimum: 5}}", filed="2025-04-01", effective="2025-05-01")
    desk.filing("D1", status="draft", filed=None, effective="2025-09-01", letter="See Rule 5.01.")
    desk.write("filings/D1/rulebook/3.md", desk.read(THREE).replace("---\n", "---\nbased_on: original\n", 1))
    return desk.edit("filings/D1/rulebook/3.md", "five", "six")


def remove(path):
    if path.is_dir():
        shutil.rmtree(path)
    path.unlink(missing_ok=True)


def edits(desk, n):
    """Edits of every sort, some of which are mistakes. `n` makes each differ from the last of its sort."""

    def edit(name, old, new):
        return lambda: (desk / name).exists() and old in desk.read(name) and desk.edit(name, old, new)

    def filing(id, body, **options):
        return lambda: desk.filing(id, body, **{"filed": "2025-04-02", "effective": "2025-05-05"} | options)

    specification = '{% extends "specification.md" %}{% block venue %}\n:: Beside\n{{ contract("CRN").position_limit }}\n{% endblock %}'
    return [
        # Terms.
        edit(CORN, "name: Corn ", f"name: Corn No{n} "),
        edit(CORN, "position_limit: 8,", f"position_limit: {n}8,"),
        edit(CORN, "size: 1,000", "size: 2,000"),
        edit(CORN, "$12.50", "$125.00"),
        edit(CORN, "family: corn", "# A comment\nfamily: corn"),
        edit(OIL, "name: Diesel Futures", "name: Crude Futures"),
        edit(OIL, "position_limit: 3", f"position_limit: 3{n}"),
        edit(OIL, "The Daily", f"The Daily {n}"),
        edit(OIL, "tick: $0.01", "tick: a little"),
        edit(OIL, "family: oil", "family: oil\nfamily: fuel"),
        # Legs.
        edit(OIL, 'Crude Futures, size: "1,000', 'Crude Futures, size: "500'),
        edit(OIL, "long 1 DSL", "long 2 DSL"),
        filing("F3", "amends: {DSL: {size: 100 barrels}}"),
        filing("F3", "delists: [DSL]\nopen_interest: none"),
        # Text.
        edit(THREE, "is final", f"is final for {n} days"),
        edit(THREE, "(b) Its", "(c) Its"),
        edit(THREE, "each Cargo dispute", "each dispute"),
        edit(THREE, "## 3.02", "## 5.01"),
        edit(FIVE, "on a ship", f"on ship {n}"),
        edit(FIVE, "title: Oil", "title: Crude Oil"),
        edit(FIVE, "## 5.01", "<!-- waive reference: it is elsewhere -->\n## 5.01"),
        edit("filings/D1/rulebook/3.md", "six", f"six and {n}"),
        edit("filings/D1/rulebook/3.md", "(b) Its", "(b) It sits in private.\n\n(c) Its"),
        edit("filings/D1/letter.md", "See", f"{n}. See Rule 3.09, and"),
        # Filings.
        edit("filings/F1/letter.md", "It was", "It is"),
        edit("filings/F1/filing.yaml", "status: filed", "status: withdrawn"),
        edit("filings/F2/filing.yaml", "block_minimum: ", f"block_minimum: {n}"),
        edit("filings/F2/filing.yaml", "effective: 2025-05-01", "effective: 2025-07-01"),
        edit("filings/F2/filing.yaml", "title: Change", f"title: Change {n}"),
        edit("filings/D1/filing.yaml", "status: draft\nfiled: ", "status: filed\nfiled: 2025-05-20"),
        filing("F4", f"amends: {{limit group fuels: {{position_limit: {n}000}}}}"),
        filing("F5", f"amends: {{corn: {{block_minimum: {n}}}}}", status="draft"),
        # Templates, the stylesheet and pictures.
        edit("templates/day.md", "noon", f"noon on day {n}"),
        edit("templates/words.md", "day.end", "day.start"),
        lambda: desk.write("templates/specification.md", specification),
        lambda: desk.write("templates/house.css", f"h2 {{ margin-top: {n}px; }}"),
        lambda: desk.write("logo.png", picture(n)),
        lambda: desk.write("rulebook/TEST/port.png", picture(n)),
        # Calendars and settings.
        edit(SETTINGS, "closed: [", "closed: [2025-06-30, "),
        edit(SETTINGS, "name: Test ", f"name: Test {n} "),
        # Files added and removed.
        lambda: desk.contract(f"N{n}", family="oil", size="10 barrels", tick="$0.01 per barrel"),
        lambda: desk.write(f"rulebook/TEST/{n + 6}.md", f"## {n + 6}.01 More\n\nRule 5.01 applies to Crude Futures."),
        lambda: desk.write("filings/F1/sealed/advisory.pdf", b"%PDF"),
        lambda: remove(desk / "rulebook/TEST/port.png"),
        lambda: remove(desk / "templates/house.css"),
        lambda: remove(desk / "filings/F2"),
        lambda: remove(desk / FIVE),
    ]


def contents(folder):
    files = [path for path in folder.rglob("*") if path.is_file()]
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in files if ".filingkit" not in str(path)}


def outcome(desk, folder, targets, formats, cache):
    """The files and warnings of a build, or else its errors."""
    try:
        built = filingkit.build(desk, targets, as_of=DAY, formats=formats, output=folder, cache=cache)
    except filingkit.InputError as error:
        return error.findings
    except filingkit.UsageError as error:
        return str(error)
    return built.warnings, {path.relative_to(folder): path.read_bytes() for path in built.files}


def served(live):
    errors = [(error["file"], error["line"], error["message"]) for error in live.state["errors"]]
    return errors or {path: live.get(path) for path in live.site.pages if path.endswith((".html", ".json"))}


@pytest.mark.parametrize("seed", SEEDS)
def test_warm_findings_and_bytes_are_the_cold_ones(busy, tmp_path, seed):
    live = LiveSite(busy.root)
    assert busy.findings() == []
    # Two seeds in turn share one shuffle, so that between them they make every edit.
    count = len(edits(busy, 0))
    order = Random(seed // 2).sample(range(count), count)[seed % 2 :: 2]
    random = Random(seed)
    clean_builds = 0
    for n, which in enumerate(order, 1):
        before = contents(busy.root)
        edits(busy, n)[which]()
        report = filingkit.check(busy)
        assert report == filingkit.check(busy, cache=False), order[:n]

        builds = [((), ["html"]), ([random.choice(["3", "CRK", "D1"])], [random.choice(["pdf", "docx", "docx"])])]
        for targets, formats in builds:
            warm = outcome(busy, tmp_path / "warm", targets, formats, cache=True)
            assert warm == outcome(busy, tmp_path / f"cold{n}", targets, formats, cache=False), (targets, order[:n])
        live.reload()
        assert served(live) == served(LiveSite(busy.root)), order[:n]

        if not report.errors:
            clean_builds += 1
            continue
        # The last good site is still served meanwhile. Then the mistake is undone, as it would be.
        assert live.get("search.html") and live.get("files/contracts/TEST/CRN.docx")
        for name in contents(busy.root).keys() - before.keys():
            remove(busy / name)
        for name, data in before.items():
            busy.write(name, data)
    assert 5 < clean_builds < len(order)


@pytest.fixture
def rendered(monkeypatch):
    """The name of each template, and of each file of text, that is rendered."""
    names = []
    template, lines = Renderer.template, Renderer.lines

    def note_template(self, name, scope, **variables):
        names.append(name)
        return template(self, name, scope, **variables)

    def note_lines(self, text, scope, **variables):
        names.append(scope.place.file)
        return lines(self, text, scope, **variables)

    monkeypatch.setattr(Renderer, "template", note_template)
    monkeypatch.setattr(Renderer, "lines", note_lines)
    return names


def test_nothing_is_composed_again_if_only_a_comment_has_changed(busy, rendered):
    for comment in ("# its line", "# the line"):
        rendered.clear()
        busy.write(CORN, re.sub("# .*", comment, busy.read(CORN)))
        filingkit.check(busy)
        filingkit.build(busy, as_of=DAY, formats=["html", "docx"])
    assert rendered == []


def test_an_edit_to_one_chapter_renders_no_other(busy, rendered):
    remove(busy / "filings/D1")
    remove(busy / "filings/F2")
    filingkit.check(busy)
    rendered.clear()
    assert busy.edit(THREE, "## 3.02", "## 3.03").found() == [("reference", FIVE, 8)]
    assert THREE in rendered
    assert FIVE not in rendered and "specification.md" not in rendered


def test_a_new_contract_renders_no_chapter_that_does_not_hold_it(busy, rendered):
    remove(busy / "filings/D1")
    remove(busy / "filings/F2")
    filingkit.check(busy)
    rendered.clear()
    assert busy.contract("TIN", size="5 metric tons", tick="$5.00 per metric ton").findings() == []
    assert not {THREE, FIVE} & set(rendered)


def test_check_composes_no_sealed_filing(busy, rendered):
    assert filingkit.check(busy, cache=False).findings == ()
    assert "filings/F2/letter.md" in rendered and "filings/F1/letter.md" not in rendered


def test_without_the_cache_check_leaves_nothing_behind(desk):
    filingkit.check(desk, cache=False)
    assert not (desk / ".filingkit-cache").exists()
