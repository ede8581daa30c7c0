"""A workspace's own submission.md governs every kind as it did in release 1, whose wording is expected here."""

import pytest

import filingkit

EXTENDS = '{% extends "submission.md" %}\n'
CERTIFIES = "a designated contract market, certifies to the Commodity Futures Trading Commission (the “Commission”)"
ASKS = "a designated contract market, asks the Commodity Futures Trading Commission (the “Commission”) to approve"
OPENINGS = {
    "40.2": f"Test Exchange LLC (the “Exchange”), {CERTIFIES} the listing of one new contract (the “Contract”).",
    "40.3": f"Test Exchange LLC (the “Exchange”), {ASKS} the listing of one new contract (the “Contract”).",
    "40.5": f"Test Exchange LLC (the “Exchange”), {ASKS} the amendments described in this letter.",
    "40.6(a)": f"Test Exchange LLC (the “Exchange”), {CERTIFIES} the amendments described in this letter.",
    "40.6(d)": "Test Exchange LLC (the “Exchange”), a designated contract market, notifies the Commodity Futures",
    "circular": "Test Exchange LLC (the “Exchange”) gives notice of the changes described below",
}


@pytest.fixture(params=OPENINGS)
def kind(request):
    return request.param


def letter(desk, kind, template):
    body = "lists: [MCN]" if kind in ("40.2", "40.3") else ""
    desk.filing("F1", body, kind=kind, status="draft", effective="2025-06-02")
    return desk.write("templates/submission.md", template).page("F1").text


def test_release_1_a_replacement_is_the_whole_letter(desk, kind):
    assert letter(desk, kind, "Ours, under {{ filing.kind }}.") == f"Ours, under {kind}."


def test_release_1_a_block_replaces_the_kinds_words(desk, kind):
    text = letter(desk, kind, EXTENDS + "{% block opening %}\nOur opening.\n{% endblock %}")
    assert "Our opening." in text
    assert "(the “Exchange”)" not in text
    assert ("Dear Secretary:" in text) == (kind != "circular")


@pytest.mark.parametrize("parent", ["submission.md", "filingkit/submission.md"])
def test_release_1_super_gives_the_kinds_words(desk, kind, parent):
    template = '{% extends "' + parent + '" %}{% block opening %}\nFirst.\n{{ super() }}\n{% endblock %}'
    text = letter(desk, kind, template)
    assert f"First. {OPENINGS[kind]}" in text
    assert text.count("First.") == 1


@pytest.mark.parametrize("included", ["submission.md", "filingkit/submission.md"])
def test_release_1_an_included_letter_is_of_the_right_kind(desk, kind, included):
    text = letter(desk, kind, 'Cover page.\n\n{% include "' + included + '" %}')
    assert text.startswith("Cover page. Test Exchange LLC")
    assert (text.count("Cover page."), text.count(OPENINGS[kind])) == (1, 1)


def test_release_1_a_block_that_a_kind_lacks_stays_out(desk, kind):
    text = letter(desk, kind, EXTENDS + "{% block compliance %}\nWe comply.\n{% endblock %}")
    assert ("We comply." in text) == (kind not in ("40.6(d)", "circular"))


def test_release_1_the_templates_own_names_are_still_there(desk):
    names = "{{ kind }}, {{ to_commission }}, {{ asks_approval }}, {{ subject_matter }}, {{ is_one }}"
    macros = "{{ changes(filing, false) }}; {{ person(exchange.signatory) }}; {{ exhibit_title(exhibits[0]) }}"
    text = letter(desk, "40.3", EXTENDS + "{% block opening %}\n" + f"{names}; {macros}\n" + "{% endblock %}")
    assert "40.3, yes, yes, the Contract, yes; adds Rule 3.11; The Secretary (legal@example.com); Contract spec" in text


@pytest.fixture
def two_kinds(desk):
    return desk.filing("F1").filing("F2", "lists: [MCN]", kind="40.2")


@pytest.mark.parametrize("parent", ["submission-40.6a.md", "submission.md"])
def test_one_kind_can_be_reworded_alone(two_kinds, parent):
    own = '{% extends "' + parent + '" %}{% block salutation %}\nTo whom it concerns:\n{% endblock %}'
    two_kinds.write("templates/submission-40.6a.md", own)
    assert f"To whom it concerns: {OPENINGS['40.6(a)']}" in two_kinds.page("F1").text
    assert f"Dear Secretary: {OPENINGS['40.2']}" in two_kinds.page("F2").text


@pytest.mark.parametrize("parent", ["submission-40.6a.md", "submission.md"])
def test_a_kinds_own_template_builds_on_the_workspaces_common_one(two_kinds, parent):
    opening = "{% block opening %}\nWORD\n{{ super() }}\n{% endblock %}"
    two_kinds.write("templates/submission.md", EXTENDS + opening.replace("WORD", "House."))
    two_kinds.write(
        "templates/submission-40.6a.md", '{% extends "' + parent + '" %}' + opening.replace("WORD", "Kind.")
    )
    assert f"Dear Secretary: Kind. House. {OPENINGS['40.6(a)']}" in two_kinds.page("F1").text
    assert f"Dear Secretary: House. {OPENINGS['40.2']}" in two_kinds.page("F2").text


def test_a_mistake_in_a_kinds_template_is_reported_at_its_line(desk):
    desk.filing("F1").write(
        "templates/submission-40.6a.md", EXTENDS + "{% block opening %}\n{{ filling }}\n{% endblock %}"
    )
    with pytest.raises(filingkit.InputError, match=r"templates/submission-40\.6a\.md:3: error template"):
        desk.page("F1")
