import json

import pytest

import filingkit

CORN = "contracts/corn.yaml"


def test_init_then_build(tmp_path, run):
    assert run("init", tmp_path / "x").status == 0
    assert run("check", "--strict", "-C", tmp_path / "x").status == 0
    result = run("build", "-C", tmp_path / "x", "--to", "html")
    assert result.status == 0
    assert (tmp_path / "x/output/filings/27-001/submission.html").is_file()
    assert (tmp_path / "x/.gitignore").is_file()
    assert run("init", tmp_path / "x").status == 2


def test_the_workspace_is_found_upward(desk, run, monkeypatch):
    monkeypatch.chdir(desk / "rulebook/TEST")
    assert "contracts/corn.yaml:15" in run("show", "CRN").out


def test_findings_as_json(desk, run):
    result = run("check", "--format", "json", "-C", desk.edit(CORN, "$12.50", "$1.25"))
    [finding] = json.loads(result.out)["findings"]
    assert result.status == 1
    assert finding | {"message": ""} == {
        "code": "tick-value",
        "severity": "error",
        "message": "",
        "file": CORN,
        "line": 16,
    }


def test_strict_fails_on_a_warning(desk, run):
    desk.contract(tick_value="$5")
    assert [run("-C", desk, "check", *flags).status for flags in ([], ["--strict"])] == [0, 1]


def test_build_writes_nothing_that_rests_on_an_error(desk, run):
    desk.edit(CORN, "$12.50", "$125")
    assert [run("build", *target, "-C", desk).status for target in ([], ["CRN"], ["3"])] == [1, 1, 1]
    assert not (desk / "output").exists()
    assert run("build", "MCN", "--to", "html", "-C", desk).status == 0


def test_show_says_where_each_term_came_from(desk, run):
    desk.filing("F1", "amends: {MCN: {size: 500 bushels}}")
    terms = {each["key"]: each for each in json.loads(run("show", "MCN", "--format", "json", "-C", desk).out)["terms"]}
    assert (terms["tick"]["file"], terms["tick"]["line"]) == (CORN, 3)
    assert (terms["size"]["filing"], terms["size"]["line"]) == ("F1", 9)
    assert (terms["tick_value"]["value"], terms["tick_value"]["computed_from"]) == (
        "$1.25",
        "500 bushels × 1/4 cent per bushel",
    )


def test_a_symbol_is_unique_only_within_its_exchange(desk, run):
    desk.append("filingkit.yaml", "  OTHER: {name: Other}\n").write(
        "contracts/o.yaml", "{exchange: OTHER, symbol: CRN, name: Crown}"
    )
    assert "TEST:CRN or OTHER:CRN" in run("show", "CRN", "-C", desk).err
    assert "Crown" in run("show", "OTHER:CRN", "-C", desk).out


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["show", "CNR"], 'did you mean "CRN"?'),
        (["build", "CNR"], 'did you mean "CRN"?'),
        (["build", "--to", "pfd"], 'did you mean "pdf"?'),
        (["build", "--as-of", "soon"], "not a date"),
        (["amend", "F9", "3"], "no filing"),
        (["new", "filing", "../x", "--kind", "40.2"], "letters, digits"),
    ],
)
def test_wrong_usage(desk, run, arguments, message):
    result = run(*arguments, "-C", desk)
    assert (result.status, result.out) == (2, "")
    assert message in result.err


def test_no_workspace(tmp_path, run):
    assert run("check", "-C", tmp_path).status == 2


def test_version(run):
    assert run("--version").out == f"filingkit {filingkit.__version__}\n"


def test_a_mistake_in_a_family_s_term_is_said_once(desk, run):
    members = "".join(f"  - {{symbol: X{n}, name: X{n} Futures}}\n" for n in range(7))
    terms = "size: 100 barrels\ntick: $0.01 per barrel\ntick_value: $10"
    result = run("check", "-C", desk.write("contracts/x.yaml", f"exchange: TEST\n{terms}\ncontracts:\n{members}"))
    [line] = result.out.splitlines()
    assert line.startswith("contracts/x.yaml:4: error tick-value: X0: ")
    assert line.endswith("(and so for X1, X2, X3 and 3 more)") and result.err == "7 errors.\n"
