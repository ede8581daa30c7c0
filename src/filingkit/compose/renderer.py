"""Renders a template, and reads the Markdown that it gives into blocks."""

import contextlib
import hashlib
import posixpath
import traceback
from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import cached_property, partial
from typing import Any

from jinja2 import TemplateNotFound, TemplateSyntaxError

from filingkit.compose.filters import FILTERS, TESTS
from filingkit.compose.memory import Memory
from filingkit.compose.queries import QUERIES
from filingkit.compose.scene import SCENE, RenderContext, running_line
from filingkit.compose.templates import Templates, built_in_templates
from filingkit.compose.views import ExchangeView
from filingkit.document.markdown import Source, parse_markdown
from filingkit.document.tree import Blocks, Image, Table, with_tables
from filingkit.findings import Finding, InputError, Log, Place
from filingkit.language.spelling import did_you_mean
from filingkit.readers.images import read_image
from filingkit.templating.limits import MAX_STEPS, STEPS_LEFT, metered
from filingkit.workspace.files import YAML, Files
from filingkit.workspace.merge import Lines

_MANY_TABLES = 5


class Renderer:
    def __init__(self, files: Files, memory: Memory) -> None:
        self.files, self.memory = files, memory
        self.specifications: dict[tuple[object, ...], tuple[Table | None, set[str]]] = {}
        self._around_tables: dict[tuple[object, ...], tuple[list[Table], Blocks, list[Finding]]] = {}
        self.templates = Templates(files)
        self.templates.filters = {
            name: metered(name, each) for name, each in (self.templates.filters | FILTERS).items()
        }
        self.templates.tests.update(TESTS)
        self.templates.globals.update(QUERIES)
        self.names_in_use = {*self.templates.globals, "exchange"}

    @cached_property
    def frame(self) -> str:
        """A hash of the settings and of the workspace's own templates."""
        hasher = hashlib.sha256()
        for name in filter(None, [self.files.find("filingkit", YAML), *sorted(self.templates.own)]):
            with contextlib.suppress(InputError):
                hasher.update(repr((name, self.files.read(name))).encode())
        return hasher.hexdigest()

    def template(self, name: str, scene: RenderContext, **variables: Any) -> Blocks:
        return self._render(lambda known: self.templates.get_template(name).render(known), scene, variables)

    def lines(self, lines: Lines, scene: RenderContext, **variables: Any) -> Blocks:
        if any("{" in line.text for line in lines):
            return self._render(lambda known: self.templates.of_lines(lines).render(known), scene, variables)
        return self._blocks("\n".join(line.text for line in lines), [line.place for line in lines], scene)

    def by_block(self, name: str, scene: RenderContext, instead: Callable[[str, Any], Any], **variables: Any) -> None:
        """Runs a template for the sake of what `instead` puts in the place of each of its blocks."""

        def run(known: dict[str, Any]) -> str:
            template = self.templates.get_template(name)
            context = template.new_context(known)
            context.blocks = {key: [instead(key, block)] for key, block in template.blocks.items()}
            list(template.root_render_func(context))
            return ""

        self._render(run, scene, variables)

    def blocks(self, output: str, scene: RenderContext) -> Blocks:
        return self._blocks(*self.templates.traced(output, scene.place), scene) if output else ()

    def stylesheet(self, scene: RenderContext) -> str:
        """style.css, which a workspace may replace, and then its house.css."""
        sheets = []
        for name in ("style.css", "house.css"):
            try:
                if name in built_in_templates() or f"templates/{name}" in self.templates.own:
                    sheets.append(self.templates.source_of(name))
                    scene.edition.sources.add(f"templates/{name}")
            except InputError as error:
                scene.log.extend(error.findings)
        return "\n".join(sheets)

    def _render(
        self, run: Callable[[dict[str, Any]], str], scene: RenderContext, variables: Mapping[str, Any]
    ) -> Blocks:
        scene = replace(scene, ready_made=[])
        self.names_in_use.update(variables)
        token, steps = SCENE.set(scene), STEPS_LEFT.set(MAX_STEPS)
        try:
            output = run({"exchange": ExchangeView(scene), **variables})
        except InputError as error:
            scene.log.extend(error.findings)
            return ()
        except Exception as error:  # A template can raise anything that Python can.
            scene.log.error("template", *self._explained(error, scene))
            return ()
        finally:
            SCENE.reset(token)
            STEPS_LEFT.reset(steps)
        return self.blocks(output, scene)

    def _explained(self, error: Exception, scene: RenderContext) -> tuple[str, Place]:
        if isinstance(error, TemplateSyntaxError):
            message = error.message or "this cannot be read"
            if message.startswith("No filter named"):
                message = message.rstrip(".") + did_you_mean(message.split("'")[1], self.templates.filters)
            return message, self.templates.place_of(error.name, error.lineno) or scene.place
        place = running_line(reversed(list(traceback.walk_tb(error.__traceback__)))) or scene.place
        if isinstance(error, TemplateNotFound):
            names = [*built_in_templates(), *(name.removeprefix("templates/") for name in self.templates.own)]
            return f'there is no template "{error.name}"{did_you_mean(str(error.name), names)}', place
        if isinstance(error, RecursionError):
            return "this includes or calls itself without end", place
        return str(error) or type(error).__name__, place

    def _blocks(self, text: str, places: list[Place], scene: RenderContext) -> Blocks:
        if not places:
            return ()
        tables = [each[0] for each in scene.ready_made if len(each) == 1 and isinstance(each[0], Table)]
        if len({*map(id, tables)}) < max(len(scene.ready_made), _MANY_TABLES) or "![" in text:
            return self._parsed(text, places, scene)
        # A filing that amends a term leaves a chapter of specifications as it was, but for one table.
        if (key := (text, *places)) not in self._around_tables:
            own = replace(scene, log=Log())
            self._around_tables[key] = tables, self._parsed(text, places, own), own.log.findings()
        earlier, blocks, findings = self._around_tables[key]
        scene.log.extend(findings)
        return with_tables(blocks, dict(zip(map(id, earlier), tables, strict=True)))

    def _parsed(self, text: str, places: list[Place], scene: RenderContext) -> Blocks:
        source = Source(text, lambda n: places[min(n, len(places) - 1)], scene.ready_made, partial(self._image, scene))
        return parse_markdown(source, scene.log)

    def _image(self, scene: RenderContext, path: str, alt: str, place: Place) -> Image | None:
        """Looks beside the file that names it, and then from the workspace's root."""
        beside = posixpath.normpath(posixpath.join(posixpath.dirname(place.file), path))
        name = beside if beside in self.files.names else posixpath.normpath(path)
        try:
            image = read_image(self.files.read(name), name, alt)
        except InputError as error:
            scene.log.error("image", f'the picture "{path}" {error.findings[0].message}', place)
            return None
        scene.edition.sources.add(name)
        return image
