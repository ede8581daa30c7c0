"""A kind of filing that exists only in this file, taken through every command."""

import json
import subprocess
import sys
from dataclasses import replace
from datetime import date

import jsonschema
import pytest
import yaml
from support import ROOT, Page, pdf_pages

import filingkit
from filingkit.cftc import statements
from filingkit.cftc.clocks import Review
from filingkit.cftc.filing_kind import FilingKind
from filingkit.cftc.kinds import all_kinds, describe_kinds, kinds_in_words, registered
from filingkit.cftc.routes import Route
from filingkit.cftc.statements import Statement
from filingkit.templating.built_in import built_in_templates

RISK_ANALYSIS = Statement(
    "risk_analysis",
    'The expected effects on risk, or "none".',
    heading="Effects on risk",
    if_none="The Exchange expects {subject_matter} to leave its risks as they are.",
)
ADVANCE_NOTICE = FilingKind(
    name="40.10(a)",
    citation="17 CFR 40.10(a)",
    purpose="advance notice of a change in risk",
    entities=("DCO",),
    route=Route.CERTIFICATION,
    clock=Review(60),
    explanation="40.10(a)(1)",
    required_statements=(RISK_ANALYSIS, statements.OPPOSING_VIEWS),
    template="submission-40.10a.md",
    noun="Advance notice",
)
TEMPLATE = """\
{% extends common_template | default("submission.md") %}

{% block kind_subject %}
# Advance Notice: {{ subject_line }}
{% endblock %}

{% block kind_opening %}
{{ exchange.name }} gives {{ filing.review_days }} days’ notice of {{ filing.proposal }}.
{% endblock %}
"""
YAML = "filings/N1/filing.yaml"


@pytest.fixture
def advance_notice(monkeypatch):
    # As if the template were a file beside the other built-in ones.
    monkeypatch.setitem(built_in_templates(), ADVANCE_NOTICE.template, TEMPLATE)
    with registered(ADVANCE_NOTICE):
        yield


@pytest.fixture
def started(advance_notice, desk, run):
    options = ["--kind", "40.10a", "--title", "Smaller Tick", "--effective", "2025-06-02"]
    assert run("new", "filing", "N1", *options, "-C", desk).status == 0
    return desk


@pytest.fixture
def finished(started, run):
    started.write("filings/N1/letter.md", "Margin will follow prices more closely.")
    started.append(YAML, "filed: 2025-03-03\nrisk_analysis: none\nopposing_views: none\n")
    started.append(YAML, "core_principles: {2: It complies.}\n")
    assert run("amend", "N1", "MCN", "tick=1/8 cent per bushel", "-C", started).status == 0
    return started


def messages(desk, code):
    return [(finding.severity, finding.message) for finding in desk.findings() if finding.code == code]


def test_new_prompts_for_what_it_may_change_and_must_state(started):
    text = started.read(YAML)
    assert "kind: 40.10(a)\n" in text
    assert '# risk_analysis:  # The expected effects on risk, or "none".' in text
    assert ("# amends:" in text, "# lists:" in text, "# delists:" in text) == (True, False, False)
    assert "40.10a: advance notice of a change in risk" in kinds_in_words()


def test_new_leaves_time_for_its_clock(advance_notice, desk):
    filingkit.new_filing("N1", "40.10(a)", desk)
    wait = yaml.safe_load(desk.read(YAML))["effective"] - date.today()
    # Two weeks to draft and 60 days of review, each of which may end on a long weekend.
    assert 74 <= wait.days <= 82


def test_its_statements_are_required(started):
    assert [message for _, message in messages(started, "required-content")] == [
        'a 40.10(a) filing must state "opposing_views", if only as "none"',
        'a 40.10(a) filing must state "risk_analysis", if only as "none"',
        'no core principle is analysed under "core_principles"; 40.10(a)(1) asks for that',
    ]


def test_its_clock_is_checked(finished):
    # 60 days from Monday, March 3 is Friday, May 2.
    assert finished.edit(YAML, "2025-06-02", "2025-05-02").found() == []
    [(severity, message)] = messages(finished.edit(YAML, "2025-05-02", "2025-05-01"), "deadline")
    assert severity == "error"
    assert "a 40.10(a) filing can take effect on May 2, 2025" in message


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("lists: [CRN]", "a new contract is listed under 40.2 or 40.3, not 40.10(a)"),
        ("delists: [CRN]", "a delisting cannot go by 40.10(a); it needs a 40.6(a) filing"),
    ],
)
def test_what_it_may_change_is_checked(finished, line, expected):
    [(severity, message)] = messages(finished.append(YAML, line), "route")
    assert (severity, message[: len(expected)]) == ("error", expected)


def test_its_route_is_checked(finished):
    finished.edit("contracts/corn.yaml", "family: corn", "family: corn\nenumerated_agricultural: yes")
    assert finished.found() == []
    with pytest.raises(filingkit.InputError, match=r"agricultural contract needs approval under 40\.5"):
        filingkit.amend_terms("N1", "MCN", {"position_limit": "50,000"}, finished)


def test_it_is_printed_and_redlined(finished):
    submission, advisory, portal = map(Page, filingkit.build(finished, "N1", formats="html").files)
    for phrase in (
        "Advance notice N1",
        "Advance Notice: Smaller Tick",
        "Test Exchange LLC gives 60 days’ notice of the amendments described in this letter.",
        "Margin will follow prices more closely.",
        "Effects on risk The Exchange expects the amendments to leave its risks as they are.",
        "60-day review period, unless it is extended, ends on Friday, May 2, 2025",
    ):
        assert phrase in submission.text
    assert (submission.deleted, submission.inserted) == (["1/4", "$2.50"], ["1/8", "$1.25"])
    assert "1/8 cent per bushel" in advisory.text
    assert portal.terms["Type of filing"] == "Rule amendment, under § 40.10(a)"


def test_its_own_statement_may_quote_terms_and_is_checked_like_any_text(finished):
    finished.edit(YAML, "risk_analysis: none", """risk_analysis: 'A tick is now {{ contract("MCN").tick_value }}.'""")
    assert "Effects on risk A tick is now $1.25." in finished.page("N1").text
    assert finished.edit(YAML, "A tick", "For ten (11) days, a tick").only().code == "words-figures"


def test_it_is_sealed_and_published(finished, run):
    assert run("seal", "N1", "-C", finished).status == 0
    assert "Advance Notice: Smaller Tick" in pdf_pages(finished / "filings/N1/sealed/submission.pdf")[0]
    assert run("check", "--strict", "-C", finished).status == 0
    assert run("build", "site", "--to", "html", "-C", finished).status == 0
    page = Page(finished / "output/site/filings/N1/index.html").text
    assert "N1 · 40.10(a)" in page and "gives 60 days’ notice" in page
    assert "sealed" in [code for code, *_ in finished.edit(YAML, "risk_analysis: none", "risk_analysis: Few.").found()]


def test_it_is_in_the_schema(finished, run):
    assert run("schemas", "-C", finished).status == 0
    schema = json.loads(finished.read("schemas/filing.json"))
    assert "40.10(a)" in schema["properties"]["kind"]["examples"]
    assert schema["properties"]["risk_analysis"]["description"] == RISK_ANALYSIS.meaning
    jsonschema.validate(yaml.load(finished.read(YAML), yaml.BaseLoader), schema)


def test_registration_is_undone(desk):
    before = describe_kinds()
    desk.filing("F1", "risk_analysis: none", kind="40.10(a)")
    with registered(ADVANCE_NOTICE):
        assert "bad-value" not in [code for code, *_ in desk.found()]
    assert describe_kinds() == before
    assert [code for code, *_ in desk.found()] == ["bad-value", "unknown-key"]


def test_the_description_tells_any_two_declarations_apart():
    descriptions = {describe_kinds()}
    reworded = replace(RISK_ANALYSIS, heading="Risk")
    for change in ({}, {"clock": Review(61)}, {"route": Route.APPROVAL}, {"required_statements": (reworded,)}):
        with registered(replace(ADVANCE_NOTICE, **change)):
            descriptions.add(describe_kinds())
    assert len(descriptions) == 5


def test_the_description_is_the_same_in_another_process():
    program = "from filingkit.cftc.kinds import describe_kinds; print(ascii(describe_kinds()), end='')"
    assert subprocess.check_output([sys.executable, "-c", program], text=True) == ascii(describe_kinds())


@pytest.mark.parametrize(
    "change", [{"name": "40.6a"}, {"required_statements": (replace(RISK_ANALYSIS, key="benefits"),)}]
)
def test_a_declaration_cannot_take_anothers_name(change):
    with pytest.raises(ValueError, match="already"), registered(replace(ADVANCE_NOTICE, **change)):
        pass


def test_no_code_or_template_names_a_kind():
    files = [*(ROOT / "src").rglob("*.py"), *(ROOT / "src").rglob("*.html"), *(ROOT / "templates").glob("*.md")]
    quoted_names = [f"{quote}{kind.name}{quote}" for kind in all_kinds() for quote in "\"'"]
    naming = [path.name for path in files if any(name in path.read_text(encoding="utf-8") for name in quoted_names)]
    assert naming == ["kinds.py"]


def test_the_help_offers_every_kind(run):
    said = " ".join(run("new", "filing", "--help").out.split())
    for typed in ("40.2", "40.3", "40.5", "40.6a", "40.6d", "circular"):
        assert f"{typed}: " in said
