"""A contract is checked again after any filing that changes something which its checks read."""

import pytest

import filingkit

OIL = """\
exchange: TEST
tick: $0.01 per barrel
contracts:
  - {symbol: CRU, name: Crude Futures, size: "1,000 barrels"}
  - {symbol: DSL, name: Diesel Futures, size: "1,000 barrels", family: fuels}
  - {symbol: CRK, name: Crack Spread, legs: [long 1 DSL, short 1 CRU]}
"""


@pytest.fixture
def oil(desk):
    return desk.write("contracts/oil.yaml", OIL)


@pytest.mark.parametrize("target", ["DSL", "fuels", "CRU"])
def test_amending_a_leg_checks_its_spread(oil, target):
    oil.edit("contracts/oil.yaml", ', size: "1,000 barrels", family', ", family")
    oil.edit("contracts/oil.yaml", "contracts:", "size: 1,000 barrels\ncontracts:")
    found = oil.filing("F1", f"amends: {{{target}: {{size: 100 barrels}}}}").only()
    assert (found.code, found.line) == ("spread-ratio", 7)
    assert found.message.startswith("CRK: ") and found.message.endswith("(after F1)")


def test_not_once_the_spread_is_delisted(oil):
    oil.filing("F1", "delists: [CRK]\nopen_interest: none")
    oil.filing("F2", "amends: {DSL: {size: 100 barrels}}", filed="2025-04-01", effective="2025-05-01")
    assert oil.findings() == []


def test_a_draft_s_mistake_stops_that_draft_and_not_the_contract_in_force(oil):
    oil.filing("F1", "amends: {DSL: {name: Crude Futures}}", status="draft")
    assert "Crude Futures" in oil.page("CRU").text and "Diesel Futures" in oil.page("DSL").text
    with pytest.raises(filingkit.InputError, match="duplicate-name"):
        oil.page("F1")
