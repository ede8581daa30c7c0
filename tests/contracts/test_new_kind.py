"""A kind of contract is declared here and nowhere else, and all that the tool does with contracts then follows."""

import json
from dataclasses import replace

import pytest
from support import Page

import filingkit
from filingkit.contracts import fields as f
from filingkit.contracts.declarations import Declaration, OwnRow
from filingkit.contracts.kinds import ContractKind
from filingkit.contracts.registry import registered


class EventTerms(f.Record):
    event: f.Passage | None = Declaration(
        "Event",
        meaning="What must happen for the contract to pay. Stating it makes the contract an event contract.",
        example="Rain is recorded in Chicago.",
        printed=OwnRow("identity"),
    ).optional()
    payout: f.Sum | None = Declaration(
        "Payout",
        meaning="What one contract pays if the event happens.",
        example="$1.00",
        printed=OwnRow("settlement"),
    ).optional()


def pays_in_cash(at):
    if at.contract.settlement == "physical":
        yield at.error("bad-value", "an event cannot be delivered", "settlement")


EVENT = ContractKind(
    "event",
    noun="event contract",
    instrument_type="binary options",
    recognises=lambda contract: contract.event is not None,
    own_terms=("event", "payout"),
    lacks=("size", "delivery"),
    needs=("payout", "last_trading_day"),
    checks=(pays_in_cash,),
    cfi_code=lambda contract: "HMMXXX",
)
RAIN = {
    "event": "Rain is recorded in Chicago.",
    "payout": "$1.00",
    "last_trading_day": "last business day of the contract month",
    "settlement": "cash",
    "referenced_contract": "no",
}


@pytest.fixture
def rain(desk):
    """The contract NEW is an event contract, with the terms of RAIN from line 4."""
    with registered(EventTerms, [EVENT]):
        yield desk.contract(**RAIN)


def test_a_template_is_told_the_kind(rain):
    text = '{{ contract("NEW").kind }}: {{ contract("NEW").described_as }}. {{ contract("CRN").kind }}.'
    assert "event: a cash-settled event contract. future." in rain.rendered(text).text


def test_it_is_listed_without_the_terms_that_a_future_needs(rain):
    assert rain.filing("1", "lists: [NEW]", kind="40.2").found() == []


def test_it_is_not_listed_without_its_own(rain):
    rain.edit("contracts/NEW.yaml", "payout: $1.00\n", "").filing("1", "lists: [NEW]", kind="40.2")
    finding = rain.only()
    assert (finding.code, finding.message) == ("incomplete", "NEW: filing 1 lists it, so it needs payout")


def test_it_cannot_have_a_term_that_it_lacks(rain):
    assert rain.contract(**RAIN, size="10 barrels").found() == [("unknown-key", "contracts/NEW.yaml", 9)]


def test_no_other_kind_can_have_its_terms(rain):
    assert rain.contract(payout="$1.00").only().message.startswith('NEW: no future has "payout"')


def test_its_own_check_is_made_of_it_alone(rain):
    rain.edit("contracts/corn.yaml", "settlement: cash", "settlement: physical")
    rain.edit("contracts/NEW.yaml", "settlement: cash", "settlement: physical")
    assert rain.found() == [("bad-value", "contracts/NEW.yaml", 7)]


def test_its_own_check_is_made_of_an_amendment(rain):
    rain.filing("1", "amends:\n  NEW:\n    settlement: physical")
    assert rain.found() == [("bad-value", "filings/1/filing.yaml", 11)]


def test_it_is_printed_in_the_submission_and_named_in_the_advisory(rain):
    built = filingkit.build(rain.filing("1", "lists: [NEW]", kind="40.2"), "1", formats="html")
    pages = {path.stem: Page(path) for path in built.files}
    assert pages["submission"].terms["Event"] == "Rain is recorded in Chicago."
    assert pages["submission"].terms["Payout"] == "$1.00"
    assert pages["advisory"].terms["Instrument type"] == "Binary options"


def test_it_is_amended_and_redlined(rain):
    rain.write("rulebook/TEST/4.md", '---\ntitle: Rain\n---\n## 4.01 Terms\n\n{{ specification(contract("NEW")) }}\n')
    filingkit.amend_terms("1", "NEW", {"payout": "$10.00"}, rain.filing("1"))
    page = rain.page("1")
    assert ["NEW Futures (NEW)", "Payout", "$1.00", "$10.00"] in page.rows
    assert (page.deleted, page.inserted) == (["$1.00"], ["$10.00"])


def test_it_is_exported(rain, tmp_path):
    rows = json.loads(filingkit.export(tmp_path / "terms.json", rain).read_text())["contracts"]
    assert [(row["event"], row["payout"]) for row in rows if row["symbol"] == "NEW"] == [(RAIN["event"], "$1.00")]
    [line] = [line for line in filingkit.export(tmp_path / "terms.fix", rain).read_text().split("\n") if "=NEW" in line]
    assert "461=HMMXXX" in line.split("\x01")


def test_it_is_in_the_schema(rain):
    filingkit.write_schemas(rain)
    assert {"event", "payout"} <= json.loads(rain.read("schemas/contracts.json"))["properties"].keys()


@pytest.mark.parametrize(
    ("change", "complaint"), [({"name": "future"}, "already a kind"), ({"needs": ("payoff",)}, "is not a term")]
)
def test_a_faulty_declaration_is_refused(change, complaint):
    with pytest.raises(ValueError, match=complaint), registered(EventTerms, [replace(EVENT, **change)]):
        pass
