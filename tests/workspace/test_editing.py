import copy
import json
import random

import pytest
import yaml

from filingkit.findings import InputError, UsageError
from filingkit.readers import yaml_events, yaml_spans
from filingkit.workspace.editing import YamlFile
from filingkit.workspace.yaml_writing import yaml_text


@pytest.fixture(autouse=True, params=["libyaml", "python"])
def with_and_without_libyaml(request, monkeypatch):
    if request.param == "python":
        monkeypatch.setattr(yaml_spans, "LOADER", yaml_events.PythonLoader)


def edited(text, operation, *arguments):
    file = YamlFile(text.encode(), "f.yaml")
    getattr(file, operation)(*arguments)
    return file.data.decode()


@pytest.mark.parametrize(
    ("before", "path", "value", "after"),
    [
        ("a:   1   # note\nb: 2\n", ["a"], "9", "a:   9   # note\nb: 2\n"),
        ("'a': 'x'\n\"b\": \"y\"\n", ["a"], "it's", "'a': 'it''s'\n\"b\": \"y\"\n"),
        ('"a: b": "x # y"  # z\n', ["a: b"], "9", '"a: b": "9"  # z\n'),
        ("a: 1\n", ["a"], "Sugar #11", 'a: "Sugar #11"\n'),
        ("a:  # why\nb: 2\n", ["a"], "9", "a: 9  # why\nb: 2\n"),
        ("a:  # why\nb: 2\n", ["a", "c"], "9", "a:  # why\n  c: 9\nb: 2\n"),
        ("a: {}\n", ["a", "c"], "9", "a: {c: 9}\n"),
        ("a: { b: 1 }\n", ["a", "c"], "6,000", 'a: { b: 1, c: "6,000" }\n'),
        ("a: {b: , c}\n", ["a", "b"], "1", "a: {b: 1 , c}\n"),
        ("a: {b: , c}\n", ["a", "c"], "1", "a: {b: , c: 1}\n"),
        ('{\n  "a": "1"  # one\n}\n', ["b"], "2", '{\n  "a": "1",  # one\n  b: 2\n}\n'),
        ("a: |  # why\n  b: 1\n  # text\n\nc: 2\n", ["a"], "9", "a: 9  # why\n\nc: 2\n"),
        ("a: >\n  text\n\n# end\n", ["b"], "9", "a: >\n  text\nb: 9\n\n# end\n"),
        ("a: |+\n  text\n\n", ["b"], "9", "a: |+\n  text\n\nb: 9\n"),
        ("a: |\n  text", ["b"], "9", "a: |\n  text\nb: 9"),
        ("a: one\n  two\nb: 2\n", ["a"], "9", "a: 9\nb: 2\n"),
        ("a:\n- x  # first\n- y\nb: 2\n", ["a"], ["z"], "a:  # first\n- z\nb: 2\n"),
        ("---\na: 1\n...\n", ["b"], "2", "---\na: 1\nb: 2\n...\n"),
        ("---\n", ["b"], "2", "---\nb: 2\n"),
        ("", ["b"], "2", "b: 2\n"),
        ("# only this", ["b"], "2", "# only this\nb: 2"),
        ("  a: 1\n", ["b"], "2", "  a: 1\n  b: 2\n"),
        ("a: 1\rb: 2\r", ["c"], "3", "a: 1\rb: 2\rc: 3\r"),
        ("a:\n  -   b: 1\n  - c\n", ["a", 0, "d"], "2", "a:\n  -   b: 1\n      d: 2\n  - c\n"),
        ("a: 1\n# filed: YYYY\nb: 2\n", ["filed"], "2026", "a: 1\n# filed: YYYY\nfiled: 2026\nb: 2\n"),
        ("a:\n# filed: YYYY\n  b: 2\n", ["filed"], "2026", "a:\n# filed: YYYY\n  b: 2\nfiled: 2026\n"),
        ("\ufeffa:\u00a0{x: e\u0301\u00ad😀, y: 1}\n", ["a", "y"], "2", "\ufeffa:\u00a0{x: e\u0301\u00ad😀, y: 2}\n"),
        ("a: 1\n", ["a"], "5\u00a0lots", "a: 5 lots\n"),
        ("a: &t {x: 1}\nb: *t\n", ["b", "y"], "2", "a: &t {x: 1}\nb:\n  x: 1\n  y: 2\n"),
        ("a: &t {x: 1}\nb:\n  <<: *t\n", ["b", "x"], "2", "a: &t {x: 1}\nb:\n  <<: *t\n  x: 2\n"),
    ],
)
def test_setting_a_value(before, path, value, after):
    assert edited(before, "set", path, value) == after


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("a: []\n", "a: [Z]\n"),
        ("a: [X, 'Y']  # both\n", "a: [X, 'Y', Z]  # both\n"),
        ("a: [\n  X,  # first\n]\n", "a: [\n  X,  # first\n  Z,\n]\n"),
        ("a:\n-   X  # first\n\nb: 1\n", "a:\n-   X  # first\n-   Z\n\nb: 1\n"),
        ("a:\n  -\n    x: 1", "a:\n  -\n    x: 1\n  - Z"),
        ("a: X  # one\n", "a: [X, Z]  # one\n"),
        ("a:\n", "a: [Z]\n"),
        ("b: &t [X]\na: *t\n", "b: &t [X]\na: [X, Z]\n"),
    ],
)
def test_appending(before, after):
    assert edited(before, "append", ["a"], "Z") == after


def test_an_item_may_have_a_comment_above_it():
    assert edited("a:\n  - x: 1\n", "append", ["a"], {"x": "2"}, "New.") == "a:\n  - x: 1\n\n  # New.\n  - x: 2\n"
    assert edited("a: [{x: 1}]\n", "append", ["a"], {"x": "2"}, "New.") == "a: [{x: 1}, # New.\n     {x: 2}]\n"


@pytest.mark.parametrize(
    ("before", "path", "after"),
    [
        ("# top\na:  # gone\n  - 1\n# next\nb: 2\n", ["a"], "# top\n# next\nb: 2\n"),
        ("\ufeffa: 1\r\nb: 2\r\n", ["a"], "\ufeffb: 2\r\n"),
        ("a:\n  - x: 1\n    y: 2\n", ["a", 0, "x"], "a:\n  - y: 2\n"),
        ("a: {x: 1, y: 2}\n", ["a", "x"], "a: {y: 2}\n"),
        ("a: {x: 1, y: 2}\n", ["a", "y"], "a: {x: 1}\n"),
        ("a:\n  x: 1\n", ["a", "x"], "a: {}\n"),
        ("a:\nb: 1\n", ["a"], "b: 1\n"),
        ("a: 1\n", ["b", "c"], "a: 1\n"),
    ],
)
def test_removing_a_key(before, path, after):
    assert edited(before, "remove", path) == after


def test_a_value_that_an_alias_repeats_is_refused_at_its_line():
    before = b"a: &t\n  x: 1\nb: *t\n"
    file = YamlFile(before, "f.yaml")
    with pytest.raises(UsageError, match=r"f\.yaml:2 .* with & and \*"):
        file.set(["a", "x"], "2")
    assert file.data == before


def test_a_file_with_a_slip_is_refused_with_the_cure():
    with pytest.raises(InputError, match=r"f\.yaml:2: .* use spaces"):
        edited("a:\n\tb: 1\n", "set", ["c"], "2")


@pytest.mark.parametrize(("value", "encoding"), [("£", "cp1252"), ("₹", "utf-8"), ("éàü", "utf-8")])
def test_windows_1252_is_kept_while_it_can_be_read_back(value, encoding):
    file = YamlFile("a: €\n".encode("cp1252"), "f.yaml")
    file.set(["b"], value)
    assert file.data == f"a: €\nb: {value}\n".encode(encoding)


def test_a_spaced_file():
    data = {"exchange": "X", "contracts": [{"symbol": "A", "name": "B"}, {"symbol": "C"}]}
    assert yaml_text(data, spaced=True) == "exchange: X\n\ncontracts:\n  - symbol: A\n    name: B\n\n  - symbol: C\n"


WORDS = ["CRN", "5,000 bushels", "Sugar #11", "a: b", "it's", '"x"', "€20", "- 1", "[x]", "two\nlines", "*", "16:30"]
KEYS = ["a", "b", "tick size", "x: y", "3.10", "é"]


def random_value(dice, depth):
    shape = dice.choice(["text", "list", "mapping"]) if depth else "text"
    if shape == "text":
        return dice.choice(WORDS)
    if shape == "list":
        return [random_value(dice, depth - 1) for _ in range(dice.randint(1, 3))]
    return {key: random_value(dice, depth - 1) for key in dice.sample(KEYS, dice.randint(1, 3))}


def typed(dice, value, indent):
    """The lines of a list or mapping, in a mixture of the styles that people use."""
    entries = [("-", item) for item in value] if isinstance(value, list) else list(value.items())
    for key, item in entries:
        head = indent + key
        if isinstance(value, dict):
            head = indent + (key if key.isalpha() else json.dumps(key)) + ":"
        note = dice.choice(["", f"  # note {dice.getrandbits(32)}."])
        deeper = indent + " " * dice.choice([2, 4])
        yield from dice.choice([[], [], [""], [f"{indent}# above {dice.getrandbits(32)}."]])
        if isinstance(item, str) and dice.random() < 0.3:
            yield f"{head} |-{note}"
            yield from (deeper + line for line in item.split("\n"))
        elif isinstance(item, str) or dice.random() < 0.3:
            width = dice.choice([20, 500])
            flow = yaml.safe_dump([item], default_flow_style=True, allow_unicode=True, width=width).strip()[1:-1]
            yield from f"{head} {flow}{note}".replace("\n", "\n" + deeper).split("\n")
        else:
            yield head + note
            yield from typed(dice, item, deeper)


def random_edit(dice, data):
    """Changes `data` in plain Python, and returns the same change as a call on a file."""
    path, parent = [], data
    while True:
        steps = list(parent) if isinstance(parent, dict) else range(len(parent))
        step = dice.choice(steps) if steps else None
        if step is None or isinstance(parent[step], str) or dice.random() < 0.4:
            break
        path.append(step)
        parent = parent[step]
    value = random_value(dice, 2)
    if isinstance(parent, list) and dice.random() < 0.5:
        parent.append(copy.deepcopy(value))
        return "append", path, value
    if isinstance(parent, dict) and step and dice.random() < 0.3:
        del parent[step]
        return "remove", [*path, step]
    if isinstance(parent, dict):
        step = dice.choice(KEYS)
    parent[step] = copy.deepcopy(value)
    return "set", [*path, step], value


def test_random_edits_change_the_value_and_nothing_else():
    for seed in range(100):
        dice = random.Random(seed)
        data = {key: random_value(dice, 3) for key in dice.sample(KEYS, 3)}
        newline = dice.choice(["\n", "\r\n"])
        mark, encoding = dice.choice([("", "utf-8"), ("\ufeff", "utf-8"), ("\ufeff", "utf-16-be"), ("", "cp1252")])
        lines = ["# £", *dice.choice([[], ["---"]]), *typed(dice, data, ""), *dice.choice([[], [""]])]
        text = mark + newline.join(lines)
        file = YamlFile(text.encode(encoding), "f.yaml")
        for _ in range(3):
            operation, *arguments = random_edit(dice, data)
            getattr(file, operation)(*arguments)
            before, text = text, file.data.decode(encoding)
            assert (yaml.load(text, yaml.BaseLoader) or {}) == data, seed
            assert text.startswith(mark), seed
            assert text.count("\n") == text.count(newline), seed
            if operation != "remove":
                comments = [line.partition("# ")[2] for line in before.splitlines()]
                assert all(comment in text for comment in comments), seed
            if operation == "append":
                remaining = iter(text)
                assert all(character in remaining for character in before), seed
