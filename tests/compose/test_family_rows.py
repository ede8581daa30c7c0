"""A house template, even one that changes nothing, is rendered whole for each contract. That is the reference."""

import random

import pytest
from support import ROOT, Desk, Page

import filingkit

WAYS = {
    "currency": ["USD", "CAD"],
    "size": ["1,000 barrels", "1000 bbl", "42,000 gallons"],
    "tick": ["$0.01 per barrel", "1 cent per barrel", "1/2 cent per barrel"],
    "block_tick": ["unset", "$0.001 per barrel"],
    "position_limit": ["unset", "none", "6,000"],
    "levels": ["{ncr: 0.5}", "{ncr: 0.50}", "{ncr: 1/2, rl: 2}"],
    "notes": ["unset", "{size: See below.}", "{tick: See below.}"],
    "rows": ["unset", "{Margin: Set daily.}"],
    "legs": ["unset", "[Brent]", "[Dubai]", "[Brent, Dubai]"],
    "final_payment": ["unset", "the last trading day of CRN", "2 business days after the last trading day"],
}
HEAD = """\
exchange: TEST
averaging: month
last_trading_day: last business day of the contract month
prices:
  Brent: {kind: index, publisher: One Agency, instrument: Brent Index}
  Dubai: {kind: assessment, publisher: Another Agency, instrument: Dubai}
contracts:
"""


def sheets(desk):
    built = filingkit.build(desk, formats="html", cache=False).files
    return {path.stem: Page(path).rows for path in built if "contracts" in path.parts and "site" not in path.parts}


def assert_same_when_rendered_whole(desk, count):
    shared = sheets(desk)
    assert len(shared) >= count
    assert shared == sheets(desk.write("templates/specification.md", '{% extends "specification.md" %}'))


@pytest.mark.parametrize("seed", range(2))
def test_contracts_that_differ_in_one_term_or_only_in_how_it_is_typed(desk, seed):
    choose, text, terms = random.Random(seed), HEAD, {key: ways[0] for key, ways in WAYS.items()}
    for n in range(50):
        key = choose.choice(list(WAYS))
        terms[key] = choose.choice(WAYS[key])
        text += f"  - symbol: X{n}\n    name: X{n} Futures\n" + "".join(f"    {k}: {v}\n" for k, v in terms.items())
    assert_same_when_rendered_whole(desk.write("contracts/oil.yaml", text), 50)


def test_the_examples(tmp_path):
    assert_same_when_rendered_whole(Desk.copy_of(ROOT, tmp_path / "examples"), 20)


def test_a_changed_reference_price_reaches_a_remembered_specification(desk):
    desk.write("contracts/oil.yaml", HEAD + "  - {symbol: OIL, name: Oil Futures, legs: [Brent]}\n")
    assert "One Agency" in desk.page("OIL").terms["Final settlement"]
    assert "A Third" in desk.edit("contracts/oil.yaml", "One Agency", "A Third").page("OIL").terms["Final settlement"]


def test_each_edition_of_a_chapter_of_specifications_has_its_own_figures(desk):
    members = "".join(f"  - {{symbol: X{n}, name: X{n} Futures, block_minimum: {10 + n}}}\n" for n in range(6))
    desk.write("contracts/x.yaml", f"exchange: TEST\nfamily: x\ncontracts:\n{members}")
    loop = '{% for c in family("x") %}\n::: small\n{{ specification(c) }}\n:::\n{% endfor %}\n'
    desk.write("rulebook/TEST/4.md", f"---\ntitle: X\n---\n{loop}").filing("25-1", "amends: {X4: {block_minimum: 99}}")
    minimums = [row[1] for row in desk.page("4").rows if row[0] == "Block trade minimum"]
    assert minimums == [f"{n} contracts" for n in (10, 11, 12, 13, 99, 15)]
    assert (desk.page("25-1").deleted, desk.page("25-1").inserted) == (["14"], ["99"])
