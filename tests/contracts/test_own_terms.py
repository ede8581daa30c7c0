"""An exchange declares terms and checks of its own in filingkit.yaml."""

import json
from datetime import date
from textwrap import dedent, indent

import jsonschema
import pytest
import yaml
from support import SETTINGS, Desk

import filingkit
from filingkit.compose.views import ContractView
from filingkit.contracts.contract import Contract
from filingkit.contracts.own_terms import RESERVED_KEYS, TYPES
from filingkit.transfer.headings import HELPERS, IGNORE
from filingkit.workspace.definitions import FILE_KEYS

MARGIN = """\
terms:
  margin:
    label: Initial margin
    type: money
    meaning: What a buyer or seller must deposit.
    section: limits
    headings: [Performance bond]
"""
NEW = "contracts/NEW.yaml"


def declare(desk, text):
    """Adds to the exchange's settings, from line 11."""
    return desk.write("filingkit.yaml", SETTINGS + indent(dedent(text), "    ") + "\n")


@pytest.fixture
def margined(desk):
    """Both corn contracts have a margin, on line 10."""
    return declare(desk, MARGIN).edit("contracts/corn.yaml", "contract: no\n", "contract: no\nmargin: $900\n")


def test_it_is_inherited_and_printed_in_its_section(margined):
    terms = margined.page("MCN").terms
    assert terms["Initial margin"] == "$900.00"
    assert list(terms).index("Initial margin") == list(terms).index("Referenced contract") + 1


VALUES = {
    "text": ("By *hand*.", "By *hand*."),
    "list": ("[Red, Blue]", "Red and Blue"),
    "yes or no": ("no", "No"),
    "whole number": ("1500", "1,500"),
    "number": ("0.125", "0.125"),
    "money": ("EUR 5", "€5.00"),
    "price move": ("$0.05 per barrel", "$0.05 per barrel"),
    "hours": ("09:00-16:00 America/Chicago", "09:00"),
    "date": ("2027-01-04", "January 4, 2027"),
    "month": ("2027-04", "April 2027"),
    "day rule": ("third Friday of the contract month", "third Friday of the contract month"),
    "[standard, reduced]": ("Reduced", "Reduced"),
}


@pytest.mark.parametrize("type", [*TYPES, "[standard, reduced]"])
def test_each_type_prints_and_comes_back_from_an_export(desk, tmp_path, type):
    typed, printed = VALUES[type]
    declare(desk, f"terms: {{own_term: {{type: {type}}}}}").contract(own_term=typed)
    assert printed in desk.page("NEW").terms["Own term"]
    copy = Desk(tmp_path / "copy").write("filingkit.yaml", desk.read("filingkit.yaml"))
    assert filingkit.import_file(filingkit.export(tmp_path / "terms.csv", desk), "TEST", copy).findings == ()
    assert copy.terms("NEW")["own_term"] == desk.terms("NEW")["own_term"]


@pytest.mark.parametrize(
    ("type", "value", "code"),
    [
        ("money", "a lot", "bad-value"),
        ("[standard, reduced]", "higher", "bad-value"),
        ("price move", "$0.015 per barrel", "level-multiple"),
        ("day rule", "the last trading day of NONE", "unknown-name"),
    ],
)
def test_its_type_is_checked(desk, type, value, code):
    declare(desk, f"terms: {{own: {{type: {type}}}}}").contract(own=value, tick="$0.01 per barrel")
    assert desk.found() == [(code, NEW, 4)]


def test_another_exchange_does_not_have_it(margined):
    margined.append("filingkit.yaml", "  OTHR:\n    name: Other Exchange\n")
    shared = "margin: $5\ncontracts:\n- {exchange: TEST, symbol: A, name: A}\n- {exchange: OTHR, symbol: B, name: B}\n"
    assert margined.write(NEW, shared).found() == [("unknown-key", NEW, 1)]
    assert margined.edit(NEW, "name: B", "name: B, margin: unset").found() == []


def test_it_may_be_left_out_of_the_specification_and_still_be_quoted(desk):
    declare(desk, "terms: {desk_name: {section: none}}").contract(desk_name="Grains")
    assert "Grains" not in desk.page("NEW").text
    assert "Grains" in desk.rendered('{{ contract("NEW").desk_name }}').text


def test_a_listing_needs_one_that_is_required(desk):
    declare(desk, MARGIN + "    required: yes")
    assert desk.found() == []
    assert desk.filing("1", "lists: [CRN]", kind="40.2").only().message == "CRN: filing 1 lists it, so it needs margin"


def test_it_is_amended_and_redlined(margined):
    margined.append("rulebook/TEST/3.md", 'The margin is {{ contract("CRN").margin }}.\n').filing("1")
    filingkit.amend_terms("1", "CRN", {"margin": "$950"}, margined)
    assert margined.terms("CRN", as_of=date(2025, 4, 1))["margin"] == "$950.00"
    page = margined.page("1")
    assert ["Corn Futures (CRN)", "Initial margin", "$900.00", "$950.00"] in page.rows
    assert (page.deleted, page.inserted) == (["$900.00"], ["$950.00"])


@pytest.mark.parametrize(
    ("nature", "expected"), [("substantive", ["error"]), ("house text", ["warning"]), ("wording", [])]
)
def test_its_nature_decides_whether_a_weekly_notice_is_enough(margined, nature, expected):
    declare(margined, MARGIN + f"    nature: {nature}")
    margined.filing("1", "amends: {CRN: {margin: $950}}", kind="40.6(d)", filed="2025-03-07", effective="2025-03-03")
    assert [finding.severity for finding in margined.findings() if finding.code == "route"] == expected


@pytest.mark.parametrize("heading", ["margin", "Initial Margin", "Performance bond (USD)"])
def test_it_is_imported_under_any_of_its_headings(margined, tmp_path, heading):
    Desk(tmp_path).write("oats.csv", f"Symbol,Name,{heading}\nOAT,Oat Futures,$700\n")
    filingkit.import_file(tmp_path / "oats.csv", "TEST", margined)
    assert margined.terms("OAT")["margin"] == "$700.00"


def test_it_and_its_declaration_fit_the_schemas(margined):
    filingkit.write_schemas(margined)
    contracts = json.loads(margined.read("schemas/contracts.json"))
    assert contracts["properties"]["margin"]["description"] == "What a buyer or seller must deposit."
    jsonschema.validate(yaml.load(margined.read("contracts/corn.yaml"), yaml.BaseLoader), contracts)
    settings = json.loads(margined.read("schemas/filingkit.json"))
    jsonschema.validate(yaml.safe_load(margined.read("filingkit.yaml")), settings)


@pytest.mark.parametrize("key", ["tick", "kind", "prices", "copy", "model_dump_x", "Margin", "a.b", "_own"])
def test_a_key_that_cannot_be_used_is_refused_at_its_line(desk, key):
    assert declare(desk, f"terms:\n  {key}: {{type: text}}").found() == [("bad-value", "filingkit.yaml", 12)]


def test_every_name_that_stands_where_a_key_does_is_reserved():
    names = {*ContractView.parts, *FILE_KEYS, *HELPERS, IGNORE}
    assert {
        name for name in names if name not in Contract.model_fields and not hasattr(Contract, name)
    } == RESERVED_KEYS


@pytest.mark.parametrize("mistake", ["type: monye", "type: [one]", "type: {a: b}", "section: top", "nature: odd"])
def test_a_mistake_in_a_declaration_is_the_only_finding(margined, mistake):
    declare(margined, f"terms:\n  margin:\n    {mistake}\nchecks: [margin is at least $5]")
    assert margined.found() == [("bad-value", "filingkit.yaml", 13)]


@pytest.mark.parametrize(
    ("check", "key", "passes", "fails"),
    [
        ("margin is at least $500", "margin", "$500", "$499.99"),
        ("margin is above $500", "margin", "$500.01", "$500"),
        ("margin is a multiple of $25", "margin", "$75", "$80"),
        ("margin is at most tick_value", "margin", "$10", "$11"),
        ("block_minimum is below position_limit", "block_minimum", "99", "100"),
        ("daily_price_limit is at least $4.20 per barrel", "daily_price_limit", "10 cents per gallon", "4.19"),
        ("fees.screen is at most $2", "fees", "{screen: 200 cents}", "{screen: $2.01}"),
        ("size is at most 1,000 barrels", "size", "42,000 gallons", "42,042 gallons"),
    ],
)
def test_a_check_reports_the_term_s_line(desk, check, key, passes, fails):
    others = {"size": "1,000 barrels", "tick": "$0.01 per barrel", "position_limit": "100"}
    others.pop(key, None)
    declare(desk, MARGIN + f"checks:\n  - {check}").write("contracts/corn.yaml", "exchange: TEST\ncontracts: []")
    desk.write("rulebook/TEST/3.md", "Text.")
    assert desk.contract(**{key: passes}, **others).found() == []
    assert desk.contract(**{key: fails}, **others).found() == [("house-check", NEW, 4)]


def test_a_check_is_made_of_an_amendment(margined):
    declare(margined, MARGIN + "checks: [margin is at least $500]").filing("1", "amends:\n  CRN:\n    margin: $400")
    assert str(margined.only()).startswith("filings/1/filing.yaml:11: error ")
    assert margined.only().message == "CRN: margin is $400.00, but filingkit.yaml says that it is at least $500.00"


@pytest.mark.parametrize(("margin", "expected"), [("{prose: As advised}", []), ("EUR 900", ["warning"])])
def test_words_are_passed_over_but_another_currency_is_not(desk, margin, expected):
    declare(desk, MARGIN + "checks: [margin is at least $500]").contract(margin=margin)
    assert [finding.severity for finding in desk.findings()] == expected


@pytest.mark.parametrize(
    ("check", "advice"),
    [
        ("margin >= $5", '"is at least"'),
        ("margn is at least $5", 'did you mean "margin"?'),
        ("margin is at least tik_value", 'did you mean "tick_value"?'),
        ("name is at least 5", "cannot be compared"),
        ("levels is at least 5", "name one after a dot"),
        ("block_minimum is at least $5", "not a whole number"),
        ("block_minimum is at least None", "not a figure"),
    ],
)
def test_a_check_that_cannot_be_read_is_refused_at_its_line(desk, check, advice):
    finding = declare(desk, MARGIN + f"checks:\n  - margin is above $1\n  - {check}").only()
    assert (finding.code, finding.file, finding.line) == ("bad-value", "filingkit.yaml", 20)
    assert advice in finding.message
