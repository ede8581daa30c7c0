"""docs/terms.md says what is declared, and its examples work."""

import re
from typing import get_args

from terms_tables import PAGE, up_to_date

from filingkit.contracts.declarations import Section
from filingkit.contracts.own_checks import RELATIONS
from filingkit.contracts.own_terms import NATURES, TYPES

TEXT = PAGE.read_text(encoding="utf-8")
SILVER, FAMILY, _, PRICES, SETTINGS = re.findall(r"^```yaml\n(.*?)^```", TEXT.replace("XMPL", "TEST"), re.S | re.M)


def test_the_tables_are_those_of_the_declarations():
    assert up_to_date(TEXT) == TEXT, "run: python tests/terms_tables.py"


def test_the_first_contract_has_the_finding_that_is_shown_and_its_cure(desk):
    desk.write("contracts/silver.yaml", SILVER)
    assert f"\n    {desk.only()}\n" in TEXT
    assert desk.edit("contracts/silver.yaml", "$1.00", "$10.00").found() == []


def test_the_family_and_the_prices_are_read(desk):
    desk.write("contracts/corn.yaml", FAMILY).write("contracts/jet.yaml", PRICES).write("rulebook/TEST/3.md", "Text.")
    assert desk.found() == []
    assert desk.terms("MCN")["block_tick_value"] == "$2.50"
    assert desk.terms("JET")["position_limit"] == "10,000"


def test_the_tick_values_are_right(desk):
    rows = re.findall(r"^\| `(.+?)` \| `(.+?)` \| `(.+?)` \|$", TEXT, re.MULTILINE)
    assert rows
    for size, tick, value in rows:
        assert desk.contract(size=size, tick=tick, tick_value=value).found() == []


def test_the_exchange_s_own_terms_are_read(desk):
    desk.write("filingkit.yaml", "format: 1\n" + SETTINGS)
    assert desk.contract(initial_margin="$900", margin_class="reduced").found() == []
    assert desk.contract(initial_margin="$400").only().code == "house-check"


def test_every_word_of_a_declaration_is_given():
    assert [word for word in (*TYPES, *NATURES, *RELATIONS, *get_args(Section)) if f"`{word}`" not in TEXT] == []
