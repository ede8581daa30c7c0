"""What Python makes, rather than a line of a template, still knows its origin and the terms that it quotes."""

import pytest
from support import ROOT

from filingkit.compose.composer import Composer
from filingkit.document.tree import Quote, line_of, paragraphs
from filingkit.workspace.lookup import open_workspace

TRIAL = "rulebook/TEST/9.md"


def chapter(desk, text):
    """The paragraphs of `text`, whose first line is line 4."""
    workspace = open_workspace(desk.write(TRIAL, f"---\ntitle: Trial\n---\n{text}\n".encode()))
    [trial] = [chapter for chapter in workspace.chapters if chapter.number == "9"]
    return list(paragraphs(Composer(workspace).chapter(trial, workspace.edition()).document.blocks))


def submission(desk, id):
    workspace = open_workspace(desk)
    return list(paragraphs(Composer(workspace).filing(workspace.entries[id]).submission().document.blocks))


def advisory(desk, id):
    workspace = open_workspace(desk)
    return list(paragraphs(Composer(workspace).filing(workspace.entries[id]).advisory().document.blocks))


def origin_of(words, found):
    return next(paragraph.origin for paragraph in found if line_of(paragraph) == words)


def terms_in(words, found):
    return {(quote.contract, quote.term) for quote in origin_of(words, found).quotes}


def test_each_cell_of_a_table_quotes_its_own_contract_and_term(desk):
    found = chapter(desk, '{{ table(family("corn"), {"Contract": "name", "Limit": "position_limit"}) }}')
    origin = origin_of("40,000", found)
    assert (origin.file, origin.first_line) == (TRIAL, 4)
    assert origin.quotes == (Quote("TEST:MCN", "position_limit", "40,000"),)
    assert terms_in("Corn Futures", found) == {("TEST:CRN", "name")}
    assert terms_in("Limit", found) == set()


def test_a_cell_that_a_macro_fills_quotes_what_the_macro_prints(desk):
    macro = "{% macro lot(c) %}\n{{ c.size }}\nat {{ c.tick_value }}\n{% endmacro %}\n"
    found = chapter(desk, macro + '{{ table(family("corn"), {"Lot": lot}) }}')
    assert terms_in("1,000 bushels at $2.50", found) == {("TEST:MCN", "size"), ("TEST:MCN", "tick_value")}


def test_a_shared_row_quotes_every_contract_that_shares_it(desk):
    found = chapter(desk, '{{ shared_table(family("corn"), "Contracts", {"Settles": "settlement"}) }}')
    assert terms_in("cash", found) == {("TEST:CRN", "settlement"), ("TEST:MCN", "settlement")}
    names = terms_in("Corn Futures (CRN) and Mini Corn Futures (MCN)", found)
    assert {contract for contract, _ in names} == {"TEST:CRN", "TEST:MCN"}


def test_each_clause_of_a_lettered_list_quotes_its_own_item(desk):
    found = chapter(desk, '{{ family("corn") | map(attribute="size") | lettered_list }}')
    assert terms_in("(a) 5,000 bushels; and", found) == {("TEST:CRN", "size")}
    assert terms_in("(b) 1,000 bushels.", found) == {("TEST:MCN", "size")}


def test_a_price_is_quoted_under_its_exchange(desk):
    desk.write("contracts/prices.yaml", "exchange: TEST\nprices:\n  Jet: {kind: index, publisher: Acme, instrument: J}")
    found = chapter(desk, '{{ price("Jet").publisher }} publishes it.')
    assert origin_of("Acme publishes it.", found).quotes == (Quote("TEST", "prices.Jet.publisher", "Acme"),)


def test_the_old_and_new_values_of_a_term_are_quoted(desk):
    found = submission(desk.filing("1", "amends: {CRN: {position_limit: '9,000'}}"), "1")
    assert origin_of("8,000", found).quotes == (Quote("TEST:CRN", "position_limit", "8,000"),)
    assert origin_of("9,000", found).quotes == (Quote("TEST:CRN", "position_limit", "9,000"),)


def test_a_redlined_chapter_s_title_comes_from_its_front_matter(desk):
    desk.filing("1").copy("1", ("five years", "six years"))
    origin = origin_of("Chapter 3: Corn", submission(desk, "1"))
    assert (origin.file, origin.first_line, origin.built_in) == ("filings/1/rulebook/3.md", 3, False)


def test_a_value_that_new_contracts_share_quotes_them_all(desk):
    desk.edit("contracts/corn.yaml", "rule: 3.11", "rule: 3.11\n    block_minimum: 7")
    found = advisory(desk.filing("1", "lists: [CRN, MCN]", kind="40.2"), "1")
    assert terms_in("1/4 cent per bushel", found) == {("TEST:CRN", "tick"), ("TEST:MCN", "tick")}
    assert terms_in("MCN: 7 contracts", found) == {("TEST:MCN", "symbol"), ("TEST:MCN", "block_minimum")}
    assert terms_in("CRN: n/a", found) == {("TEST:CRN", "symbol")}
    assert origin_of("CRN: n/a", found).file == "advisory-terms.md"


def test_a_house_row_with_one_of_our_labels_outlives_a_phased_amendment(desk):
    desk.contract(size="10 barrels", rows="{Contract size: Measured at 60 degrees.}")
    desk.filing("1", "amends: {NEW: {size: 20 barrels, from_month: 2026-03}}")
    sizes = [row[1] for row in desk.page("NEW").rows if row[0] == "Contract size"]
    assert sizes == ["10 barrels From the March 2026 contract month: 20 barrels", "Measured at 60 degrees."]


@pytest.mark.parametrize("compose", [submission, advisory])
def test_every_paragraph_of_the_example_filings_has_an_origin(compose):
    for id in open_workspace(ROOT).entries:
        assert [line_of(paragraph) for paragraph in compose(ROOT, id) if not paragraph.origin] == []
