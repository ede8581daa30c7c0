"""Jinja, set up so that a template can read the workspace's values and do nothing else."""

import operator
from collections.abc import Callable, Mapping
from fractions import Fraction
from typing import Any

from jinja2 import Undefined, pass_context
from jinja2.runtime import Context, Macro
from jinja2.sandbox import ImmutableSandboxedEnvironment

from filingkit.compose.printing import Phased, as_markdown, concatenated, each_version
from filingkit.compose.scene import REPORTED, SCENE, TemplateError, Unknown, Unstated
from filingkit.compose.views import View
from filingkit.contracts.fields import Record
from filingkit.contracts.quantities.figures import Figure
from filingkit.language.decimals import Count
from filingkit.language.spelling import did_you_mean
from filingkit.templating.limits import allow, joined, paid_for, spend

_STEPS_TO_A_CALL = 10
_JINJA_S_OWN = ("_loop_vars", "_block_vars")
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
        return as_markdown(value)
    except TemplateError as mistake:
        SCENE.get().report(str(mistake))
        return ""


class Sandbox(ImmutableSandboxedEnvironment):
    intercepted_binops = frozenset({*_ARITHMETIC, "**", "%"})
    concat = staticmethod(joined)

    def __init__(self) -> None:
        # Autoescaping is on only so that Jinja tells us, by Markup, what came from a macro and is Markdown already.
        super().__init__(
            autoescape=True,
            finalize=_finalize,
            undefined=Unknown,
            trim_blocks=True,
            lstrip_blocks=True,
            keep_trailing_newline=True,
            optimized=False,
            auto_reload=False,
            cache_size=-1,
        )
        for unrepeatable in ("random", "pprint", "tojson", "urlize", "xmlattr"):
            del self.filters[unrepeatable]
        del self.globals["lipsum"]

    def getattr(self, obj: Any, attribute: str) -> Any:
        if isinstance(obj, View):
            return obj._part(attribute)
        if isinstance(obj, Undefined):
            return obj
        if isinstance(obj, Phased):
            return each_version(obj, lambda value: self.getattr(value, attribute))
        if isinstance(obj, Record):
            return _field(obj, attribute)
        if isinstance(obj, Mapping) and attribute not in ("items", "keys", "values", "get"):
            return self.getitem(obj, attribute)
        value = super().getattr(obj, attribute)
        if isinstance(value, Undefined) and value._undefined_hint is None:
            names = [name for name in dir(obj) if not name.startswith("_")]
            return Unknown(f'there is no "{attribute}" here{did_you_mean(attribute, names)}')
        return Unstated(f'"{attribute}" is not stated') if value is None else value

    def getitem(self, obj: Any, argument: Any) -> Any:
        if isinstance(argument, Undefined):
            return argument
        if isinstance(obj, Mapping):
            hint = "" if argument in obj else did_you_mean(str(argument), map(str, obj))
            return obj[argument] if argument in obj else Unstated(f'"{argument}" is not stated{hint}')
        return self.getattr(obj, argument) if isinstance(argument, str) else super().getitem(obj, argument)

    def call(self, context: Context, function: Any, /, *arguments: Any, **named: Any) -> Any:
        if isinstance(function, Macro):  # It pays for itself.
            return function(context.eval_ctx, *arguments, **{k: v for k, v in named.items() if k not in _JINJA_S_OWN})
        spend(_STEPS_TO_A_CALL)
        if isinstance(owner := getattr(function, "__self__", None), str | bytes | int):
            allow(function.__name__, [owner, *arguments, *(v for k, v in named.items() if k not in _JINJA_S_OWN)])
        return paid_for(super().call(context, function, *arguments, **named))

    def wrap_str_format(self, value: Any) -> None:
        """Leaves `is_safe_attribute` to refuse it."""

    def is_safe_attribute(self, obj: Any, attr: str, value: Any) -> bool:
        if isinstance(obj, str) and attr in ("format", "format_map"):
            return False
        return not isinstance(obj, Record | View | type) and super().is_safe_attribute(obj, attr, value)

    def unsafe_undefined(self, obj: Any, attribute: str) -> Undefined:
        return Unknown(f'a template may not use "{attribute}"')

    def call_binop(self, context: Context, operator: str, left: Any, right: Any) -> Any:
        """Exact, as all our arithmetic is."""
        for side in (left, right):
            if isinstance(side, Unknown):
                side.report()
                return REPORTED
        if isinstance(left, Phased):
            return each_version(left, lambda value: self.call_binop(context, operator, value, right))
        if operator == "+" and isinstance(left, str) and isinstance(right, str):
            return paid_for(concatenated([left, right]))
        counted = isinstance(left, Count) or isinstance(right, Count)
        left, right = _exact(left), _exact(right)
        numbers = all(isinstance(side, int | Fraction) for side in (left, right))
        if operator == "%" and numbers:
            return left % right
        if operator not in _ARITHMETIC or (not numbers and operator != "+"):
            raise TemplateError(f'"{operator}" cannot be used on these values')
        result = _ARITHMETIC[operator](left, right)
        if numbers and max(abs(result.numerator), result.denominator) > 10**60:
            raise TemplateError("this number is too large")
        return Count(result) if counted and numbers and result.denominator == 1 else paid_for(result)


def _exact(value: Any) -> Any:
    return Fraction(str(value)) if isinstance(value, float) else value.value if isinstance(value, Figure) else value


def _field(record: Record, name: str) -> Any:
    """Only its fields: pydantic's own methods can read files."""
    fields = type(record).model_fields
    if name not in fields:
        return Unknown(f'there is no "{name}" here{did_you_mean(name, fields)}')
    value = getattr(record, name)
    return Unstated(f'"{name}" is not stated') if value is None else value
