"""Every use of a name that Jinja does not document.

pyproject.toml caps Jinja's version, and tests/templating/test_jinja_internals.py tries each of these. Raise the cap
when that test passes with a new release.
"""

from collections.abc import Callable, Mapping
from types import FrameType
from typing import Any, NoReturn

from jinja2 import Environment, Template
from jinja2.environment import TemplateModule
from jinja2.filters import make_attrgetter
from jinja2.runtime import Context, Macro
from jinja2.sandbox import ImmutableSandboxedEnvironment
from jinja2.utils import Namespace

_ADDED_TO_CALLS = ("_loop_vars", "_block_vars")


class FreshImports(Template):
    """A template that is run again each time it is imported."""

    def _get_default_module(self, ctx: Context | None = None) -> TemplateModule:
        # Jinja keeps what an imported template set, which would carry one date's terms into another's documents.
        return self.make_module()


class PlainSandbox(ImmutableSandboxedEnvironment):
    """Jinja's sandbox, without its rewriting of tracebacks or its own guard on `str.format`."""

    template_class = FreshImports

    def handle_exception(self, source: str | None = None) -> NoReturn:
        """Leaves the traceback alone: its real frames say which template and line was running."""
        raise

    def wrap_str_format(self, value: Any) -> None:
        """Leaves `is_safe_attribute` to refuse it."""


def running_in(frame: FrameType, line: int) -> tuple[Template, int] | None:
    """The template that a Python frame is running, if it is one, and the template's own line."""
    template: Template | None = frame.f_globals.get("__jinja_template__")
    if template is None:
        return None
    return template, template.get_corresponding_lineno(line)


def written_arguments(named: Mapping[str, Any]) -> dict[str, Any]:
    """The keyword arguments of a call as the template wrote them."""
    return {name: value for name, value in named.items() if name not in _ADDED_TO_CALLS}


def call_macro(macro: Macro, context: Context, arguments: tuple[Any, ...], named: Mapping[str, Any]) -> str:
    """Calls a macro directly, which saves the sandbox's tests of what is called."""
    return macro(context.eval_ctx, *arguments, **written_arguments(named))


def contents_of(namespace: Namespace) -> dict[str, Any]:
    contents: dict[str, Any] = namespace._Namespace__attrs
    return contents


def value_position(function: Callable[..., Any]) -> int:
    """Which of a filter's arguments is the value. Jinja passes some filters a context first."""
    return 1 if hasattr(function, "jinja_pass_arg") else 0


def attribute_reader(environment: Environment, path: str | None) -> Callable[[Any], Any]:
    """Reads a dotted path, such as "levels.ncr", from a value as a template would."""
    return make_attrgetter(environment, path)
