"""Finds and compiles templates, so that each line of their output can be traced to a line that the user wrote."""

import re
from collections.abc import Callable
from functools import cache
from importlib import resources
from typing import Any, NoReturn

from jinja2 import BaseLoader, Environment, Template, TemplateNotFound, nodes
from jinja2.environment import TemplateModule
from jinja2.visitor import NodeTransformer

from filingkit.compose.printing import concatenated
from filingkit.compose.sandbox import Sandbox
from filingkit.compose.scene import SCENE
from filingkit.document.literals import END, OPTIONAL_LINE, SOURCE_LINE, without_vanished_lines
from filingkit.findings import Place
from filingkit.templating.limits import paid_for, spend
from filingkit.workspace.files import Files
from filingkit.workspace.merge import Lines, numbered

BUILT_IN = "filingkit/"
"""Names a built-in template even where the workspace has its own."""

_TAG = re.compile(r"\{%.*?%\}|\{#.*?#\}", re.DOTALL)
_MARKER = re.compile(f"{SOURCE_LINE}([0-9]+){END}")


@cache
def built_in_templates() -> dict[str, str]:
    found = (each for each in resources.files("filingkit.templates").iterdir() if each.name.endswith((".md", ".css")))
    return {each.name: each.read_text(encoding="utf-8") for each in found}


class _FreshTemplate(Template):
    def _get_default_module(self, ctx: Any = None) -> TemplateModule:
        # Jinja keeps what an imported template set, which would carry one date's terms into another's documents.
        return self.make_module()


class Templates(Sandbox):
    template_class = _FreshTemplate

    def __init__(self, files: Files) -> None:
        super().__init__()
        self.files, self.loader = files, _Loader()
        self.own = set(files.under("templates"))
        self.filters["_concatenated"] = concatenated
        self.tests["_spent"], self.filters["_paid_for"] = spend, paid_for
        self._lines: dict[str, Lines] = {}
        self._names: dict[Lines, str] = {}
        self._marked: list[Place] = []

    def of_lines(self, lines: Lines) -> Template:
        """Text of the user's that is not a file under templates/: a chapter, a letter, a passage in YAML."""
        name = self._names.setdefault(lines, f"\0{len(self._names)}")
        self._lines[name] = lines
        return self.get_template(name)

    def source_of(self, name: str) -> str:
        if name.startswith("\0") and name in self._lines:
            return "\n".join(line.text for line in self._lines[name]) + "\n"
        built_in = built_in_templates().get(name.removeprefix(BUILT_IN))
        if f"templates/{name}" in self.own and (text := self.files.text(f"templates/{name}")) != built_in:
            self._lines[name] = numbered(text, Place(f"templates/{name}"))
            return text
        if built_in is None:
            raise TemplateNotFound(name)
        return built_in

    def place_of(self, name: str | None, line: int) -> Place | None:
        """None in a built-in template."""
        lines = self._lines.get(name or "")
        return lines[min(max(line, 1), len(lines)) - 1].place if lines else None

    def handle_exception(self, source: str | None = None) -> NoReturn:
        """Leaves the traceback alone: its real frames say which template and line was running."""
        raise

    def join_path(self, template: str, parent: str) -> str:
        return BUILT_IN + template if template == parent else template

    def _load_template(self, name: str, globals: Any) -> Template:
        template = super()._load_template(name, globals)
        if name in self._lines and name[0] != "\0":
            SCENE.get().edition.sources.add(f"templates/{name}")
        return template

    def _parse(self, source: str, name: str | None, filename: str | None) -> nodes.Template:
        tree = super()._parse(_keep_line_ends(source), name, filename)
        _Rewriter(lambda line: self._marker(self.place_of(name, line))).visit(tree)
        _Meter().visit(tree)
        return tree.set_environment(self)  # type: ignore[return-value]

    def _marker(self, place: Place | None) -> str:
        if place is None:
            return ""
        self._marked.append(place)
        return f"{SOURCE_LINE}{len(self._marked) - 1}{END}"

    def traced(self, output: str, fallback: Place) -> tuple[str, list[Place]]:
        """The output without its markers, and the source of each of its lines."""
        output = without_vanished_lines(output)
        if SOURCE_LINE not in output:
            return output, [fallback]
        places, place = [], fallback
        for line in reversed(output.split("\n")):
            if match := _MARKER.search(line):
                place = self._marked[min(int(match[1]), len(self._marked) - 1)]
            places.append(place)
        return _MARKER.sub("", output), places[::-1]


class _Loader(BaseLoader):
    def get_source(self, environment: Environment, template: str) -> tuple[str, None, None]:
        assert isinstance(environment, Templates)
        return environment.source_of(template), None, None


def _keep_line_ends(source: str) -> str:
    """A tag alone on its line takes the line with it. One that ends a line of text must not join it to the next."""
    pieces, position, text_on_line = [], 0, False
    for tag in _TAG.finditer(source):
        _, newline, last = source[position : tag.start()].rpartition("\n")
        text_on_line = bool(last.strip()) or (text_on_line and not newline)
        keep = text_on_line and tag[0][-3] not in "+-" and not re.fullmatch(r"\{%[-+]?\s*raw\s*%\}", tag[0])
        pieces += [source[position : tag.end() - 2], "+" * keep, tag[0][-2:]]
        pieces += OPTIONAL_LINE * (keep and source.startswith("\n", tag.end()))
        position = tag.end()
    return "".join(pieces) + source[position:]


class _Rewriter(NodeTransformer):
    def __init__(self, marker: Callable[[int], str]) -> None:
        self.marker = marker

    def visit_TemplateData(self, node: nodes.TemplateData) -> nodes.Node:
        *whole, last = node.data.split("\n")
        node.data = "".join(f"{line}{self.marker(n)}\n" for n, line in enumerate(whole, node.lineno)) + last
        return node

    def visit_Concat(self, node: nodes.Concat) -> nodes.Node:
        """Jinja's own "~" would print a date as 2026-03-09, and escape text as HTML."""
        self.generic_visit(node)
        return nodes.Filter(nodes.List(node.nodes), "_concatenated", [], [], None, None).set_lineno(node.lineno)

    def _captured(self, node: nodes.Node) -> nodes.Node:
        """Output that a template goes on to trim or test must hold no markers."""
        return _Rewriter(lambda line: "").generic_visit(node)

    visit_Macro = visit_CallBlock = visit_AssignBlock = visit_FilterBlock = _captured


class _Meter(NodeTransformer):
    """Makes whatever can run more than once pay for its own length each time."""

    def _body(self, node: Any) -> nodes.Node:
        cost = _spending(node)
        self.generic_visit(node)
        node.body.insert(0, nodes.ExprStmt(cost).set_lineno(node.lineno))
        if getattr(node, "test", None):
            node.test = nodes.And(_spending(node.test), node.test).set_lineno(node.lineno)
        return node  # type: ignore[no-any-return]

    def _collection(self, node: Any) -> nodes.Node:
        self.generic_visit(node)
        if getattr(node, "ctx", "load") != "load":
            return node  # type: ignore[no-any-return]
        return nodes.Filter(node, "_paid_for", [], [], None, None).set_lineno(node.lineno)

    visit_Template = visit_For = visit_Macro = visit_CallBlock = visit_Block = _body
    visit_List = visit_Tuple = visit_Dict = _collection


def _spending(node: nodes.Node) -> nodes.Test:
    steps = 5 + sum(1 for _ in node.find_all(nodes.Node))
    return nodes.Test(nodes.Const(steps), "_spent", [], [], None, None)
