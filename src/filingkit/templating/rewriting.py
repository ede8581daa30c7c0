"""The changes made to a template before it is compiled: its line ends kept, its lines marked, and its work counted."""

import re
from typing import Any

from jinja2 import Environment, nodes
from jinja2.visitor import NodeTransformer

from filingkit.document.literals import OPTIONAL_LINE
from filingkit.templating.markers import line_marker
from filingkit.templating.sources import TemplateSource

# The filters and the test that a rewritten template calls. The sandbox supplies them.
CONCATENATED = "_concatenated"
CAPTURED = "_captured"
PAID_FOR = "_paid_for"
SPENT = "_spent"

_TAG = re.compile(r"\{%.*?%\}|\{#.*?#\}", re.DOTALL)
_RAW_TAG = re.compile(r"\{%[-+]?\s*raw\s*%\}")
_STEPS_TO_A_BODY = 5


def rewritten(environment: Environment, source: TemplateSource, number: int) -> nodes.Template:
    """The template's syntax tree. `number` identifies the template in its line markers."""
    tree = environment.parse(_keep_line_ends(source.text), source.name)
    _Tracer(number, captured=False).visit(tree)
    _Meter().visit(tree)
    tree.set_environment(environment)
    return tree


def _keep_line_ends(text: str) -> str:
    """A tag alone on its line takes the line with it. One that ends a line of text must not join it to the next."""
    pieces = []
    position = 0
    line_has_text = False
    for match in _TAG.finditer(text):
        _, newline, before_tag = text[position : match.start()].rpartition("\n")
        line_has_text = bool(before_tag.strip()) or (line_has_text and not newline)
        tag = match[0]
        says_itself = tag[-3] in "+-" or _RAW_TAG.fullmatch(tag)
        if line_has_text and not says_itself:
            tag = f"{tag[:-2]}+{tag[-2:]}"
            if text.startswith("\n", match.end()):
                tag += OPTIONAL_LINE
        pieces += [text[position : match.start()], tag]
        position = match.end()
    return "".join(pieces) + text[position:]


def _filtered(value: nodes.Node, name: str, line: int) -> nodes.Node:
    return nodes.Filter(value, name, [], [], None, None).set_lineno(line)


class _Tracer(NodeTransformer):
    """Ends each line of the template's own text with a marker, and keeps markers through `~` and `{% set %}`."""

    def __init__(self, number: int, captured: bool) -> None:
        self.number = number
        self.captured = captured

    def visit_TemplateData(self, node: nodes.TemplateData) -> nodes.Node:
        *whole_lines, rest = node.data.split("\n")
        marked = []
        for line, text in enumerate(whole_lines, node.lineno):
            marked.append(f"{text}{line_marker(self.number, line, self.captured)}\n")
        node.data = "".join(marked) + rest
        return node

    def visit_Concat(self, node: nodes.Concat) -> nodes.Node:
        """Jinja's own "~" would print a date as 2026-03-09, and escape text as HTML."""
        self.generic_visit(node)
        return _filtered(nodes.List(node.nodes), CONCATENATED, node.lineno)

    def visit_AssignBlock(self, node: nodes.AssignBlock) -> list[nodes.Node]:
        self._visit_captured(node)
        if not isinstance(node.target, nodes.Name):
            return [node]
        value = _filtered(nodes.Name(node.target.name, "load"), CAPTURED, node.lineno)
        return [node, nodes.Assign(nodes.Name(node.target.name, "store"), value).set_lineno(node.lineno)]

    def _visit_captured(self, node: nodes.Node) -> nodes.Node:
        return _Tracer(self.number, captured=True).generic_visit(node)

    visit_Macro = visit_CallBlock = visit_FilterBlock = _visit_captured


class _Meter(NodeTransformer):
    """Makes whatever can run more than once pay for its own length each time."""

    def _visit_body(self, node: Any) -> Any:
        cost = _spending(node)
        self.generic_visit(node)
        node.body.insert(0, nodes.ExprStmt(cost).set_lineno(node.lineno))
        if getattr(node, "test", None):
            node.test = nodes.And(_spending(node.test), node.test).set_lineno(node.lineno)
        return node

    def _visit_collection(self, node: nodes.Node) -> nodes.Node:
        self.generic_visit(node)
        is_assigned_to = getattr(node, "ctx", "load") != "load"
        return node if is_assigned_to else _filtered(node, PAID_FOR, node.lineno)

    visit_Template = visit_For = visit_Macro = visit_CallBlock = visit_Block = _visit_body
    visit_List = visit_Tuple = visit_Dict = _visit_collection


def _spending(node: nodes.Node) -> nodes.Test:
    steps = _STEPS_TO_A_BODY + sum(1 for _ in node.find_all(nodes.Node))
    return nodes.Test(nodes.Const(steps), SPENT, [], [], None, None)
