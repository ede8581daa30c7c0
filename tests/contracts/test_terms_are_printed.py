"""No stated term vanishes: each is in the specification, unless its entry says why it is not."""

import pytest
import yaml
from support import Desk, Page

import filingkit
from filingkit.compose.composer import Composer
from filingkit.contracts.declarations import NotPrinted
from filingkit.contracts.registry import registry
from filingkit.document.tree import wording
from filingkit.workspace.lookup import open_workspace

PRICES = """\
exchange: TEST
prices:
  Gulf Coast Jet: {kind: assessment, publisher: Acme, instrument: Jet 54}
  Brent: {kind: index, publisher: Acme, instrument: Crude}
limit_groups:
  jet: {}
"""
# What is printed of one term can hang on the others, so each is tried among several sets of them.
SURROUNDINGS = {
    "alone": {},
    "future": {"size": "1,000 barrels", "tick": "$0.02 per barrel", "spread_tick": "$0.01 per barrel"},
    "priced from legs": {"legs": ["Brent"]},
    "legs and its own words": {"legs": ["Brent"], "final_settlement": "At the average."},
    "spread": {"legs": ["long 1 CRN", "short 5 MCN"]},
    "option exercised automatically": {"option": {"automatic_exercise": "yes"}},
    "option exercised on notice": {"option": {"automatic_exercise": "no"}},
}
# The words to look for, where they are not those of the term's example.
PRINTED_AS = {
    "first_month": ["April 2027"],
    "hours": ["18:00", "17:00", "New York"],
    "settlement_window": ["15:59", "16:00", "New York"],
    "calendar": ["NYSE", "England and Wales"],
    "final_payment": ["two business days after the last trading day"],
    "delivery.last_notice_day": ["the business day after the last trading day"],
    "option.underlying": ["Corn Futures (CRN)"],
}
# The examples of these are what is printed anyway if they are left out.
INSTEAD_OF_EXAMPLE = {"currency": "CAD", "averaging": "balance of month"}
NAMING_TERMS = ("exchange", "symbol", "name")

STATED_SINGLY = [term for term in registry().terms_and_parts if term.has_open_keys or not term.parts]
OPTIONAL = [term for term in STATED_SINGLY if term.key not in NAMING_TERMS]
PRINTED = [term for term in OPTIONAL if not isinstance(term.declared.printed, NotPrinted)]
NOT_PRINTED = [term for term in OPTIONAL if term not in PRINTED]


def example(term):
    return yaml.load(INSTEAD_OF_EXAMPLE.get(term.key, term.declared.example), yaml.BaseLoader)


def stating(terms, path, value):
    """`terms`, with `value` at `path`; or without that term, for None."""
    key, *part = path
    if part:
        value = stating(terms.get(key, {}), part, value) or None
    return {name: stated for name, stated in (terms | {key: value}).items() if stated is not None}


def texts_in(value):
    if isinstance(value, dict):
        return list(value.values())
    return value if isinstance(value, list) else [value]


@pytest.fixture
def sheets(tmp_path):
    """Gives the words of the sheet of each of some contracts, which all have one name."""

    def words_of(*contracts):
        desk = Desk.start(tmp_path).write("contracts/prices.yaml", PRICES)
        named = [{"symbol": f"S{number}", "name": "Trial"} | terms for number, terms in enumerate(contracts)]
        desk.write("contracts/trial.yaml", yaml.safe_dump({"exchange": "TEST", "contracts": named}).encode())
        workspace = open_workspace(desk)
        composer = Composer(workspace)
        texts = []
        for terms in named:
            definition = workspace.catalogue.definitions[f"TEST:{terms['symbol']}"]
            assert not workspace.edition().terms(definition).unreadable
            sheet = composer.sheet(definition, workspace.edition())
            texts.append(wording(sheet.document.blocks).replace(terms["symbol"], "SYMBOL").casefold())
        return texts

    return words_of


@pytest.mark.parametrize("term", PRINTED, ids=lambda term: term.key)
def test_a_stated_value_is_printed(term, sheets):
    without, stated = sheets({}, stating({}, term.path, example(term)))
    for words in PRINTED_AS.get(term.key) or texts_in(example(term)):
        if words not in ("yes", "no"):
            assert stated.count(words.casefold()) > without.count(words.casefold())
    assert stated != without


@pytest.mark.parametrize("term", PRINTED, ids=lambda term: term.key)
def test_no_other_term_hides_it(term, sheets):
    values = [None, "yes", "no"] if example(term) in ("yes", "no") else [None, example(term)]
    contracts = [stating(terms, term.path, value) for terms in SURROUNDINGS.values() for value in values]
    texts = iter(sheets(*contracts))
    for name in SURROUNDINGS:
        assert len({next(texts) for _ in values}) == len(values), name


@pytest.mark.parametrize("term", NOT_PRINTED, ids=lambda term: term.key)
def test_a_term_that_is_declared_not_to_print_does_not(term, sheets):
    without, stated = sheets({}, stating({}, term.path, example(term)))
    assert stated == without


@pytest.mark.parametrize("surroundings", SURROUNDINGS)
def test_a_note_on_any_term_is_printed_once(surroundings, sheets):
    keys = [*registry().terms, "levels.ncr", "levels.house"]
    notes = {key: f"Remark on {key}!" for key in keys}
    [text] = sheets(SURROUNDINGS[surroundings] | {"notes": notes})
    assert {key: text.count(note.casefold()) for key, note in notes.items()} == dict.fromkeys(keys, 1)


def test_the_terms_that_do_not_print_are_these():
    """Leaving a term out of what is filed is a legal judgment, so it takes a change here too."""
    assert {term.key for term in NOT_PRINTED} == {
        *("family", "rule", "sample_price", "deliverable_supply", "limit_group"),
        *("positions", "enumerated_agricultural", "codes", "facts"),
    }


def test_the_submission_has_the_first_month_and_a_stated_settlement_tick_value(desk):
    stated = "first_month: 2027-04\n    settlement_tick: 1/8 cent per bushel\n    settlement_tick_value: $1.25"
    desk.edit("contracts/corn.yaml", "rule: 3.11", stated).write("rulebook/TEST/3.md", "Text.")
    terms = desk.filing("1", "lists: [MCN]", kind="40.2").page("1").terms
    assert (terms["First contract month"], terms["Settlement tick value"]) == ("April 2027", "$1.25")


def test_an_advisory_lists_the_codes_though_the_exchange_names_no_systems(desk):
    desk.edit("contracts/corn.yaml", "rule: 3.11", "codes: {Clearing: mC}").write("rulebook/TEST/3.md", "Text.")
    built = filingkit.build(desk.filing("1", "lists: [MCN]", kind="40.2"), "1", formats="html")
    [advisory] = [Page(path) for path in built.files if path.stem == "advisory"]
    assert advisory.terms["Code on Clearing"] == "mC"
