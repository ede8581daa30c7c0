"""Tries each of Jinja's undocumented names. If these pass with a new release, its cap in pyproject.toml can rise."""

import re
import tomllib
import traceback

import jinja2
import pytest
from support import ROOT

from filingkit.templating import jinja_internals
from filingkit.templating.jinja_internals import PlainSandbox


def test_the_version_is_capped():
    dependencies = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]["dependencies"]
    assert [name for name in dependencies if re.fullmatch(r"jinja2>=[\d.]+,<[\d.]+", name)]


def test_an_imported_template_runs_each_time():
    turns = iter("123")
    sandbox = PlainSandbox(loader=jinja2.DictLoader({"shared": "{% set turn = next_turn() %}"}))
    sandbox.globals["next_turn"] = lambda: next(turns)
    template = sandbox.from_string('{% import "shared" as shared %}{{ shared.turn }}')
    assert [template.render(), template.render()] == ["1", "2"]


def test_a_traceback_s_frames_give_the_template_and_its_line():
    template = PlainSandbox().from_string("one\ntwo\n{{ 1 // zero }}")
    with pytest.raises(ZeroDivisionError) as raised:
        template.render(zero=0)
    running = [jinja_internals.running_in(frame, line) for frame, line in traceback.walk_tb(raised.tb)]
    assert [found for found in running if found] == [(template, 3)]


def test_str_format_is_left_to_the_sandbox_s_own_test_of_attributes():
    class Refusing(PlainSandbox):
        def is_safe_attribute(self, obj, attr, value):
            return False

    with pytest.raises(jinja2.exceptions.SecurityError):
        Refusing().from_string('{{ "{}".format(1) }}').render()


def test_a_macro_is_called_with_the_arguments_that_were_written():
    seen = []

    class Direct(PlainSandbox):
        def call(self, context, callee, /, *arguments, **named):
            seen.append(jinja_internals.written_arguments(named))
            return jinja_internals.call_macro(callee, context, arguments, named)

    text = "{% macro lot(a, b) %}{{ a }}{{ b }}{% endmacro %}{% block x %}{% for n in [1] %}{{ lot(n, b=2) }}{% endfor %}{% endblock %}"
    assert (Direct().from_string(text).render(), seen) == ("12", [{"b": 2}])


def test_a_namespace_s_contents():
    assert jinja_internals.contents_of(jinja2.utils.Namespace(total=3)) == {"total": 3}


def test_which_argument_of_a_filter_is_its_value():
    filters = jinja2.Environment().filters
    assert [jinja_internals.value_position(filters[name]) for name in ("upper", "join", "sort")] == [0, 1, 1]


def test_a_dotted_path_is_read_as_a_template_would():
    assert jinja_internals.attribute_reader(jinja2.Environment(), "levels.ncr")({"levels": {"ncr": 4}}) == 4
