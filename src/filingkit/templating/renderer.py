"""Renders a template, and reads the Markdown that it gives into blocks. Mistakes go to the scope's log."""

import posixpath
import traceback
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

from jinja2 import Template, TemplateNotFound

from filingkit.document.lines import Lines
from filingkit.document.markdown import Source, parse_markdown
from filingkit.document.tree import Blocks, Image
from filingkit.findings import InputError, Place
from filingkit.language.spelling import did_you_mean
from filingkit.readers.images import read_image
from filingkit.templating.limits import MAX_STEPS, STEPS_LEFT, joined
from filingkit.templating.loader import Loader, TemplateFiles
from filingkit.templating.sandbox import Functions, Sandbox
from filingkit.templating.sources import TemplateSource
from filingkit.templating.state import RENDER, Render, Scope, running_line
from filingkit.templating.tracing import TracedText, as_written, traced


@dataclass(frozen=True)
class Vocabulary:
    """What every template may use, beside Jinja's own."""

    filters: Functions
    tests: Functions
    functions: Functions
    variables: Callable[[Any], Mapping[str, Any]]
    """From a render's scope to the variables that every template has."""


class Renderer:
    def __init__(self, files: TemplateFiles, vocabulary: Vocabulary) -> None:
        self._files = files
        self._vocabulary = vocabulary
        self._loader = Loader(files)
        self._sandbox = Sandbox(self._loader, vocabulary.filters, vocabulary.tests, vocabulary.functions)

    def template(self, name: str, scope: Scope, **variables: Any) -> Blocks:
        """Renders the workspace's template of that name, or else the built-in one."""
        return self._render(partial(self._sandbox.get_template, name), scope, variables)

    def lines(self, lines: Lines, scope: Scope, **variables: Any) -> Blocks:
        """Renders a chapter, a letter or a passage in YAML."""
        if not any("{" in line.text for line in lines):
            return self._parsed(as_written(lines), scope, ())
        load = partial(self._loader.of_source, self._sandbox, TemplateSource("", lines))
        return self._render(load, scope, variables)

    def stylesheet(self, scope: Scope) -> str:
        """style.css, which a workspace may replace, and then its house.css."""
        sheets = []
        for name in ("style.css", "house.css"):
            try:
                sheets.append(self._loader.text(name))
            except InputError as error:
                scope.log.extend(error.findings)
        return "\n".join(sheet for sheet in sheets if sheet is not None)

    def _render(self, load: Callable[[], Template], scope: Scope, own: Mapping[str, Any]) -> Blocks:
        variables = {**self._vocabulary.variables(scope), **own}
        render = Render(scope, self._sandbox, [*self._sandbox.globals, *variables])
        outer_render = RENDER.set(render)
        outer_steps = STEPS_LEFT.set(MAX_STEPS)
        try:
            output = joined(load().generate(variables))
        except InputError as error:
            scope.log.extend(error.findings)
            return ()
        except Exception as error:  # A template can raise anything that Python can.
            frames = reversed(list(traceback.walk_tb(error.__traceback__)))
            scope.log.error("template", self._explained(error), running_line(frames) or scope.place)
            return ()
        finally:
            RENDER.reset(outer_render)
            STEPS_LEFT.reset(outer_steps)
        text = traced(output, self._loader.sources, render.printed_quotes, scope.place)
        return self._parsed(text, scope, render.ready_made)

    def _explained(self, error: Exception) -> str:
        if isinstance(error, TemplateNotFound):
            return f'there is no template "{error.name}"{did_you_mean(str(error.name), self._loader.names())}'
        if isinstance(error, RecursionError):
            return "this includes or calls itself without end"
        return str(error) or type(error).__name__

    def _parsed(self, text: TracedText, scope: Scope, ready_made: Sequence[Blocks]) -> Blocks:
        if not text.lines:
            return ()
        source = Source(text.text, text.place, ready_made, partial(self._image, scope), text.origin)
        return parse_markdown(source, scope.log)

    def _image(self, scope: Scope, path: str, alt: str, place: Place) -> Image | None:
        """Looks beside the file that names the picture, and then from the workspace's root."""
        beside = [posixpath.normpath(posixpath.join(folder, path)) for folder in scope.folders_beside(place.file)]
        name = next(filter(self._files.exists, beside), posixpath.normpath(path))
        try:
            return read_image(self._files.read(name), name, alt)
        except InputError as error:
            scope.log.error("image", f'the picture "{path}" {error.findings[0].message}', place)
            return None
