"""Finds a template among the workspace's and the built-in ones, and compiles it."""

import itertools
from collections.abc import MutableMapping
from types import CodeType
from typing import Any, Protocol

from jinja2 import BaseLoader, Environment, Template, TemplateNotFound, TemplateSyntaxError

from filingkit.document.lines import numbered
from filingkit.findings import InputError, Place, refusal
from filingkit.language.spelling import did_you_mean
from filingkit.templating.built_in import built_in_templates
from filingkit.templating.rewriting import rewritten
from filingkit.templating.sandbox import BUILT_IN
from filingkit.templating.sources import TemplateSource

FOLDER = "templates"
_MOST_KEPT = 2_000
_numbers = itertools.count()
_compiled: dict[TemplateSource, tuple[int, CodeType]] = {}
"""Code depends on nothing but its source, so a long-running `serve` compiles each template once."""


def house_style_files() -> set[str]:
    """Returns the names under which a workspace replaces the built-in templates."""
    return {f"{FOLDER}/{name}" for name in built_in_templates()}


class TemplateFiles(Protocol):
    """The workspace's files, as far as templates need them."""

    def exists(self, name: str) -> bool: ...

    def under(self, folder: str) -> list[str]: ...

    def read(self, name: str) -> bytes: ...

    def text(self, name: str) -> str: ...


class Loader(BaseLoader):
    def __init__(self, files: TemplateFiles) -> None:
        self.files = files
        self.sources: dict[int, TemplateSource] = {}
        """By the number in their line markers."""
        self._templates: dict[object, Template] = {}

    def names(self) -> list[str]:
        own = [name.removeprefix(f"{FOLDER}/") for name in self.files.under(FOLDER)]
        return [*built_in_templates(), *own]

    def text(self, name: str) -> str | None:
        """The workspace's file of that name, or else the built-in one, or None. Raises InputError."""
        if self.files.exists(f"{FOLDER}/{name}"):
            return self.files.text(f"{FOLDER}/{name}")
        return built_in_templates().get(name.removeprefix(BUILT_IN))

    def load(self, environment: Environment, name: str, globals: MutableMapping[str, Any] | None = None) -> Template:
        text = self.text(name)
        if text is None:
            raise TemplateNotFound(name)
        if (name, text) not in self._templates:
            # An unchanged copy of ours has no mistakes of the user's in it.
            built_in = text == built_in_templates().get(name.removeprefix(BUILT_IN))
            file = name.removeprefix(BUILT_IN) if built_in else f"{FOLDER}/{name}"
            source = TemplateSource(name, numbered(text, Place(file)), built_in)
            self._templates[name, text] = self._made(environment, source)
        return self._templates[name, text]

    def of_source(self, environment: Environment, source: TemplateSource) -> Template:
        """The template for text that is no file under templates/. Raises InputError."""
        if source not in self._templates:
            self._templates[source] = self._made(environment, source)
        return self._templates[source]

    def _made(self, environment: Environment, source: TemplateSource) -> Template:
        number, code = _compiled.get(source) or _compile(environment, source)
        self.sources[number] = source
        template = environment.template_class.from_code(environment, code, environment.make_globals(None))
        vars(template)["source"] = source
        return template


def _compile(environment: Environment, source: TemplateSource) -> tuple[int, CodeType]:
    number = next(_numbers)
    try:
        code = environment.compile(rewritten(environment, source, number), source.name)
    except TemplateSyntaxError as error:
        raise _refusal(error, environment, source) from None
    if len(_compiled) >= _MOST_KEPT:
        _compiled.clear()
    _compiled[source] = (number, code)
    return number, code


def _refusal(error: TemplateSyntaxError, environment: Environment, source: TemplateSource) -> InputError:
    message = error.message or "this cannot be read"
    if message.startswith("No filter named"):
        typed = message.split("'")[1]
        message = message.rstrip(".") + did_you_mean(typed, environment.filters)
    return refusal("template", message, source.place(error.lineno))
