import pytest

from filingkit.findings import InputError, Log, Place
from filingkit.readers import yaml_events
from filingkit.readers.text import decode
from filingkit.readers.yaml_nodes import read_yaml


@pytest.fixture(autouse=True, params=["libyaml", "python"])
def with_and_without_libyaml(request, monkeypatch):
    if request.param == "python":
        monkeypatch.setattr(yaml_events, "LOADER", yaml_events.PythonLoader)


def read(text):
    log = Log()
    try:
        data = read_yaml(text, Place("f.yaml"), log).plain()
    except InputError as error:
        data = None
        log.extend(error.findings)
    return data, log.findings()


@pytest.mark.parametrize("value", ["NO", "ON", "1E3", "0123", "401.10", "16:30", "null", "~", "2026-03-09", "A#1"])
def test_scalars_are_text(value):
    assert read(f"key: {value}  # note") == ({"key": value}, [])


@pytest.mark.parametrize(
    ("text", "line", "message"),
    [
        ("a: 1\nb: 2\na: 3", 3, "here and on line 1"),
        ("a:\n\tb: 2", 2, "tab; use spaces"),
        ("a:  # note\n# more\n\tb: 2\n  c: 3", 3, "tab; use spaces"),
        ("```yaml\na: 1\n```", 1, "delete the lines that start with ```"),
        ("a: 1\nname: Crude: Light", 2, "name: 'Crude: Light'"),
        ("name: Sugar #11 Futures", 1, '"#11 Futures" as a comment'),
        ("a: 1\ntext: {{ c.name }} trades", 2, "in quotes"),
        ("a: {limit: 6,000}", 1, "comma ends the value"),
        ("a: &Co futures", 1, "drops it"),
        ("a: *Star futures", 1, "in quotes"),
        ("a: !!python/object/apply:os.system [ls]", 1, "in quotes"),
        ('a: "open\nb: 2\nc: 3', 1, "not closed"),
        ("a: 1\nsize 100\nb: 2", 2, "colon and then a space"),
        ("a: 1\n---\nb: 2", 3, "second document"),
        ('a: 1\nb: "C:\\My files"', 2, "backslash must be doubled"),
        ("a:\n    b: 1\n  c: 2", 3, "cannot be read here; check that"),
        ("a: " + "[" * 40, 1, "nested more than 30 deep"),
        ('a: "\\0"', 1, "cannot be printed"),
    ],
)
def test_mistakes_have_a_line_and_a_fix(text, line, message):
    [finding] = read(text)[1]
    assert finding.line == line
    assert message in finding.message


def test_it_reads_on_past_the_usual_slips():
    data, findings = read("a: x: y\nb:\n\tc: 1\nd: p: q")
    assert [finding.line for finding in findings] == [1, 3, 4]
    assert data == {"a": "x: y", "b": {"c": "1"}, "d": "p: q"}


def test_tabs_inside_a_line_and_question_marks_in_brackets():
    assert read("a:\tone\ttwo\t# note\nb: [Why?,\tc]\t\n") == ({"a": "one\ttwo", "b": ["Why?", "c"]}, [])


def test_lines_of_values():
    root = read_yaml("a: |\n  one\n  two\nb:\n  - [x,\n     y]\n# end\n", Place("f", 11), Log())
    lines = {key: (node.place.line, node.first_line, node.last_line) for key, node in root.mapping.items()}
    assert lines == {"a": (11, 12, 13), "b": (14, 15, 16)}


def test_anchors_and_merge_keys():
    assert read("a: &t {x: 1, y: 2}\nb: {<<: *t, y: 3}")[0]["b"] == {"x": "1", "y": "3"}


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"])
def test_encodings(encoding):
    saved = "name: “Euro”\u00a0Fu\u00adtures\r\nsize: €20 £ ¥".encode(encoding)
    assert decode(saved, "f") == "name: “Euro” Futures\nsize: €20 £ ¥"


def test_mixed_encodings_are_refused_at_the_line():
    with pytest.raises(InputError, match="f:2: error file: mixes"):
        decode("€\n".encode() + "£".encode("cp1252"), "f")
