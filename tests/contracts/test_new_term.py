"""A term is declared here and nowhere else, and all that the tool does with terms then follows."""

import csv
import json
from datetime import date

import jsonschema
import pytest
from support import Desk

import filingkit
from filingkit.contracts import fields as f
from filingkit.contracts.declarations import Declaration, HeadingPattern, Nature, OwnRow
from filingkit.contracts.headings import term_headed
from filingkit.contracts.registry import describe_registry, registered


class Collar(f.Record):
    opening_collar: f.Level | None = Declaration(
        "Opening collar",
        meaning="How far from the last settlement price the first trade of a day may be.",
        example="10 cents per bushel",
        printed=OwnRow("prices"),
        nature=Nature.CANCELLATION_RANGE,
        headings=("Opening band",),
        heading_pattern=HeadingPattern(r"\bcollar\b"),
        is_price_move=True,
    ).optional()


@pytest.fixture
def collared(desk):
    """Both corn contracts have a collar, on line 10."""
    with registered(Collar):
        yield desk.edit("contracts/corn.yaml", "contract: no\n", "contract: no\nopening_collar: 10 cents per bushel\n")


def test_it_is_unknown_unless_it_is_registered(desk):
    with registered(Collar):
        assert desk.contract(opening_collar="5").found() == []
    assert desk.found() == [("unknown-key", "contracts/NEW.yaml", 4)]


def test_it_is_inherited_and_shown_with_its_line(collared):
    [term] = [term for term in filingkit.show("MCN", collared).terms if term.key == "opening_collar"]
    assert (term.value, term.file, term.line) == ("10 cents per bushel", "contracts/corn.yaml", 10)


@pytest.mark.parametrize(
    ("value", "code"),
    [("wide", "bad-value"), ("10.1 cents per bushel", "level-multiple"), ("EUR 0.10 per bushel", "currency")],
)
def test_it_is_checked(collared, value, code):
    collared.edit("contracts/corn.yaml", "10 cents per bushel", value)
    assert set(collared.found()) == {(code, "contracts/corn.yaml", 10)}


def test_a_slip_in_its_key_is_recognized(collared):
    assert 'did you mean "opening_collar"?' in collared.contract(opening_colar="5").only().message


def test_it_is_printed_in_its_section_with_its_note(collared):
    collared.append("contracts/corn.yaml", "    notes: {opening_collar: Doubled after a holiday.}\n")
    terms = collared.page("MCN").terms
    assert terms["Opening collar"] == "10 cents per bushel Doubled after a holiday."
    labels = list(terms)
    assert labels[labels.index("Opening collar") - 1] == "Minimum price fluctuation"


def test_it_is_in_the_submission_that_lists_the_contract(collared):
    collared.filing("1", "lists: [CRN]", kind="40.2")
    assert collared.page("1").terms["Opening collar"] == "10 cents per bushel"


def test_it_is_amended_and_redlined(collared):
    collared.append("rulebook/TEST/3.md", 'The collar is {{ contract("CRN").opening_collar }}.\n').filing("1")
    filingkit.amend_terms("1", "CRN", {"opening_collar": "12 cents per bushel"}, collared)
    assert collared.terms("CRN", as_of=date(2025, 3, 31))["opening_collar"] == "10 cents per bushel"
    assert collared.terms("CRN", as_of=date(2025, 4, 1))["opening_collar"] == "12 cents per bushel"
    page = collared.page("1")
    assert ["Corn Futures (CRN)", "Opening collar", "10 cents per bushel", "12 cents per bushel"] in page.rows
    assert (page.deleted, page.inserted) == (["10"], ["12"])


@pytest.mark.parametrize(("year", "expected"), [(2023, ["route"]), (2025, [])])
def test_its_nature_decides_its_route(collared, year, expected):
    """A cancellation range may go by weekly notice only since the amendments of 2024."""
    amends = "amends: {CRN: {opening_collar: 12 cents per bushel}}"
    collared.filing("1", amends, kind="40.6(d)", filed=f"{year}-03-07", effective=f"{year}-03-01")
    assert [finding.code for finding in collared.findings()] == expected


def test_it_is_exported(collared, tmp_path):
    with filingkit.export(tmp_path / "terms.csv", collared).open(encoding="utf-8-sig") as file:
        assert [row["opening_collar"] for row in csv.DictReader(file)] == ["10 cents per bushel"] * 2


@pytest.mark.parametrize("heading", ["opening_collar", "Opening Collar", "Opening band", "Price collar (at open)"])
def test_it_is_imported_under_any_of_its_headings(collared, tmp_path, heading):
    Desk(tmp_path).write("oats.csv", f"Symbol,Name,{heading}\nOAT,Oat Futures,8 cents per bushel\n")
    filingkit.import_file(tmp_path / "oats.csv", "TEST", collared)
    assert collared.terms("OAT")["opening_collar"] == "8 cents per bushel"


def test_it_is_in_the_schemas(collared):
    filingkit.write_schemas(collared)
    contracts, filing = (json.loads(collared.read(f"schemas/{name}.json")) for name in ("contracts", "filing"))
    assert contracts["properties"]["opening_collar"]["description"].endswith("For example: 10 cents per bushel")
    jsonschema.validate({"contracts": [{"opening_collar": "5"}]}, contracts)
    assert "opening_collar" in filing["properties"]["amends"]["additionalProperties"]["properties"]


def test_nothing_that_was_remembered_without_it_is_used_with_it():
    before = (term_headed("Collar"), describe_registry())
    with registered(Collar):
        assert term_headed("Collar") == "opening_collar"
        assert describe_registry() != before[1]
    assert (term_headed("Collar"), describe_registry()) == (None, before[1])


def test_a_term_cannot_take_anothers_key():
    with registered(Collar), pytest.raises(ValueError, match='already has "opening_collar"'), registered(Collar):
        pass


def test_a_field_without_a_declaration_is_refused():
    class Undeclared(f.Record):
        margin: f.Sum | None = None

    with pytest.raises(TypeError, match="needs a Declaration"), registered(Undeclared):
        pass
