"""Jinja, set up so that a template can read the values that it is given and do nothing else."""

import operator
from collections.abc import Callable, Iterable, Mapping
from fractions import Fraction
from functools import wraps
from typing import Any

from jinja2 import BaseLoader, Undefined, pass_context
from jinja2.runtime import BlockReference, Context, Macro
from markupsafe import Markup
from pydantic import BaseModel

from filingkit.document.tree import Quote
from filingkit.language.decimals import Count
from filingkit.language.spelling import did_you_mean
from filingkit.templating import rewriting
from filingkit.templating.jinja_internals import PlainSandbox, call_macro, value_position, written_arguments
from filingkit.templating.limits import allow, joined, metered, paid_for, spend
from filingkit.templating.markers import Captured, without_markers
from filingkit.templating.printing import as_output, concatenated
from filingkit.templating.quoting import as_quoted, quotes_in, under_key
from filingkit.templating.state import RENDER, TemplateError
from filingkit.templating.undefined import REPORTED, Unknown, Unstated
from filingkit.templating.values import Versioned, View, each_version

BUILT_IN = "filingkit/"
"""Names a built-in template even where the workspace has its own."""

Functions = Mapping[str, Callable[..., Any]]

_STEPS_TO_A_CALL = 10
_LARGEST_NUMBER = 10**60
_UNREPEATABLE_FILTERS = ("random", "pprint", "tojson", "urlize", "xmlattr")
_MAPPING_METHODS = ("items", "keys", "values", "get")
_ARITHMETIC: dict[str, Callable[[Any, Any], Any]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": lambda left, right: Fraction(left) / right,
}


@pass_context
def _finalize(context: Context, value: Any) -> str:
    """Takes the context only so that Jinja does not fold constants, which it would escape as HTML first."""
    try:
        return Markup(as_output(value))
    except TemplateError as error:
        RENDER.get().report(str(error))
        return ""


def _capture(pieces: Iterable[str]) -> str:
    """Joins the output of a macro or block. Jinja copies the result, so its markers are kept aside for `_captured`."""
    marked = joined(pieces)
    RENDER.get().last_captured = marked
    return without_markers(marked)


def _captured(text: str) -> str:
    """What `_capture` has just given, with its markers, unless a filter has changed it since."""
    captured = Captured.of(RENDER.get().last_captured)
    return captured if captured == text else text


def _keeping_quotes(function: Callable[..., Any]) -> Callable[..., Any]:
    """A filter whose result still quotes the terms that its value did."""
    position = value_position(function)

    @wraps(function)
    def apply(*arguments: Any, **named: Any) -> Any:
        result = function(*arguments, **named)
        if result is arguments[position] or quotes_in(result):
            return result
        return as_quoted(result, quotes_in(arguments[position]))

    return apply


class Sandbox(PlainSandbox):
    intercepted_binops = frozenset({*_ARITHMETIC, "**", "%"})
    concat = staticmethod(_capture)

    def __init__(self, loader: BaseLoader, filters: Functions, tests: Functions, functions: Functions) -> None:
        super().__init__(
            loader=loader,
            autoescape=True,  # Only so that Jinja tells us, by Markup, what came from a macro and is Markdown already.
            finalize=_finalize,
            undefined=Unknown,
            trim_blocks=True,
            lstrip_blocks=True,
            keep_trailing_newline=True,
            optimized=False,
            cache_size=0,  # The loader keeps templates, and must see each use of one.
        )
        for name in _UNREPEATABLE_FILTERS:
            del self.filters[name]
        del self.globals["lipsum"]
        self.filters.update(filters)
        for name, function in self.filters.items():
            self.filters[name] = _keeping_quotes(metered(name, function))
        self.tests.update(tests)
        self.globals.update(functions)
        self.filters[rewriting.CONCATENATED] = concatenated
        self.filters[rewriting.CAPTURED] = _captured
        self.filters[rewriting.PAID_FOR] = paid_for
        self.tests[rewriting.SPENT] = spend

    def join_path(self, template: str, parent: str) -> str:
        """A workspace's template that names itself means the built-in one."""
        return BUILT_IN + template if template == parent else template

    def getattr(self, obj: Any, attribute: str) -> Any:
        if isinstance(obj, View):
            value = obj.part(attribute)
            source = None if isinstance(value, Undefined) else obj.quoted_as(attribute)
            return as_quoted(value, (Quote(*source, ""),)) if source else value
        if isinstance(obj, Undefined):
            return obj
        if isinstance(obj, BaseModel):
            return as_quoted(_field(obj, attribute), under_key(quotes_in(obj), attribute))
        if isinstance(obj, Mapping) and attribute not in _MAPPING_METHODS:
            return self.getitem(obj, attribute)
        if isinstance(obj, Versioned):
            value = each_version(obj, lambda version: self.getattr(version, attribute))
        else:
            value = self._python_attribute(obj, attribute)
        return as_quoted(value, quotes_in(obj))

    def _python_attribute(self, obj: Any, attribute: str) -> Any:
        value = super().getattr(obj, attribute)
        if value is None:
            return Unstated(f'"{attribute}" is not stated')
        if isinstance(value, Unknown) and not value.is_explained:
            names = [name for name in dir(obj) if not name.startswith("_")]
            return Unknown(f'there is no "{attribute}" here{did_you_mean(attribute, names)}')
        return value

    def getitem(self, obj: Any, argument: Any) -> Any:
        if isinstance(argument, Undefined):
            return argument
        if isinstance(obj, Mapping):
            if argument in obj:
                return obj[argument]
            return Unstated(f'"{argument}" is not stated{did_you_mean(str(argument), map(str, obj))}')
        if isinstance(argument, str):
            return self.getattr(obj, argument)
        return super().getitem(obj, argument)

    def call(self, context: Context, function: Any, /, *arguments: Any, **named: Any) -> Any:
        if isinstance(function, Macro):  # It pays for itself.
            return _captured(call_macro(function, context, arguments, named))
        spend(_STEPS_TO_A_CALL)
        owner = getattr(function, "__self__", None)
        if isinstance(owner, str | bytes | int):
            allow(function.__name__, [owner, *arguments, *written_arguments(named).values()])
        result = paid_for(super().call(context, function, *arguments, **named))
        return _captured(result) if isinstance(function, BlockReference) else result

    def is_safe_attribute(self, obj: Any, attr: str, value: Any) -> bool:
        if isinstance(obj, str) and attr in ("format", "format_map", "marked", "of"):
            return False
        return not isinstance(obj, BaseModel | View | type) and super().is_safe_attribute(obj, attr, value)

    def unsafe_undefined(self, obj: Any, attribute: str) -> Undefined:
        return Unknown(f'a template may not use "{attribute}"')

    def call_binop(self, context: Context, operator: str, left: Any, right: Any) -> Any:
        for side in (left, right):
            if isinstance(side, Unknown):
                side.report()
                return REPORTED
        if isinstance(left, Versioned):
            return each_version(left, lambda version: self.call_binop(context, operator, version, right))
        if operator == "+" and isinstance(left, str) and isinstance(right, str):
            return paid_for(concatenated([left, right]))
        return _calculated(operator, left, right)


def _calculated(operator: str, left: Any, right: Any) -> Any:
    """Exact, as all our arithmetic is. A whole result keeps its commas if either side had them."""
    counted = isinstance(left, Count) or isinstance(right, Count)
    left, right = _exact(left), _exact(right)
    are_numbers = isinstance(left, int | Fraction) and isinstance(right, int | Fraction)
    if operator == "+" and not are_numbers:
        return paid_for(left + right)
    if operator == "%" and are_numbers:
        return left % right
    if operator not in _ARITHMETIC or not are_numbers:
        raise TemplateError(f'"{operator}" cannot be used on these values')
    result = _ARITHMETIC[operator](left, right)
    if max(abs(result.numerator), result.denominator) > _LARGEST_NUMBER:
        raise TemplateError("this number is too large")
    if counted and result.denominator == 1:
        return Count(result)
    return result


def _exact(value: Any) -> Any:
    if isinstance(value, float):
        return Fraction(str(value))
    if not isinstance(value, int) and hasattr(value, "as_integer_ratio"):
        return Fraction(*value.as_integer_ratio())
    return value


def _field(record: BaseModel, name: str) -> Any:
    """Only a record's fields: pydantic's own methods can read files."""
    fields = type(record).model_fields
    if name not in fields:
        return Unknown(f'there is no "{name}" here{did_you_mean(name, fields)}')
    value = getattr(record, name)
    return Unstated(f'"{name}" is not stated') if value is None else value
