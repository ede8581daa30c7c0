"""Spares WeasyPrint the work that it would repeat for every cell of a rulebook's tables.

Each method of `Shortcuts` stands in for the WeasyPrint function of the same name. It handles the plain case, mostly
by remembering what that function gave before, and passes every other case on to it. The pages look the same, and what
was laid out earlier in the process has no bearing on their bytes.
"""

import contextlib
import copy
from collections.abc import Callable, Iterator
from contextvars import ContextVar
from dataclasses import dataclass
from functools import cache
from importlib import import_module
from typing import Any

from tinycss2.ast import Node

from filingkit.writers.pango import load_weasyprint

Original = Callable[..., Any]
"""WeasyPrint's own function."""

TEXT_PROPERTIES = (
    "direction", "font_family", "font_feature_settings", "font_kerning", "font_language_override", "font_size",
    "font_stretch", "font_style", "font_variant_alternates", "font_variant_caps", "font_variant_east_asian",
    "font_variant_ligatures", "font_variant_numeric", "font_variant_position", "font_variation_settings",
    "font_weight", "hyphenate_character", "hyphenate_limit_chars", "hyphenate_limit_zone", "hyphens", "lang",
    "letter_spacing", "line_height", "overflow_wrap", "tab_size", "text_decoration_line", "white_space",
    "word_break", "word_spacing",
)  # fmt: skip
"""All that WeasyPrint reads of a style to break and shape text."""

USED_LENGTHS = (
    "margin_top", "margin_right", "margin_bottom", "margin_left",
    "padding_top", "padding_right", "padding_bottom", "padding_left",
    "border_top_width", "border_right_width", "border_bottom_width", "border_left_width",
    "width", "min_width", "max_width", "height", "min_height", "max_height",
)  # fmt: skip
"""All that `resolve_percentages` sets on a box."""

_REPLACED_IN = {
    "weasyprint.document": ("get_all_computed_styles",),
    "weasyprint.layout": ("make_margin_boxes",),
    "weasyprint.layout.inline": ("split_first_line", "strut", "resolve_percentages"),
    "weasyprint.layout.table": ("resolve_percentages",),
    "weasyprint.draw": ("draw_text", "draw_border"),
}
# The style of any other box may be changed while it is laid out, as that of a flex item is.
_BOXES_OF_FIXED_STYLE = frozenset({"TableRowBox", "TableCellBox", "LineBox", "TextBox"})
_MOST_REMEMBERED = 4000
"""Lines of text, each of which takes about 2 KB."""

_in_use: ContextVar["Shortcuts | None"] = ContextVar("shortcuts", default=None)


@dataclass(frozen=True, slots=True)
class _ShapedLine:
    """A line of text in one font, ready to be drawn anywhere."""

    font_key: int
    size: float
    shown: str
    """As the PDF operator TJ takes it."""
    glyphs: tuple[int, ...]
    characters: tuple[str, ...]
    """What each of `glyphs` stands for."""
    widths: dict[int, int]
    """By glyph. All lines in this font and size share it."""


class Shortcuts:
    """What is remembered holds for one set of fonts, so each stylesheet needs its own."""

    def __init__(self) -> None:
        self._text_styles: dict[str, int] = {}
        self._struts: dict[int, Any] = {}
        self._broken_lines: dict[tuple[Any, ...], Any] = {}
        self._shaped_lines: dict[tuple[int, str], _ShapedLine] = {}
        self._glyph_widths: dict[tuple[int, float], dict[int, int]] = {}

    @contextlib.contextmanager
    def taken(self) -> Iterator[None]:
        """Applies them to what this thread lays out and draws meanwhile, whose pages then have empty margins."""
        _install()
        for lines in (self._broken_lines, self._shaped_lines):
            if len(lines) > _MOST_REMEMBERED:
                lines.clear()
        token = _in_use.set(self)
        try:
            yield
        finally:
            _in_use.reset(token)

    def get_all_computed_styles(self, original: Original, html: Any, *arguments: Any) -> Any:
        html._ua_stylesheets = lambda forms: [_default_stylesheet()]
        return original(html, *arguments)

    def make_margin_boxes(self, original: Original, context: Any, page: Any, state: Any) -> list[Any]:
        """A part's margins are laid out apart from it."""
        return []

    def resolve_percentages(self, original: Original, box: Any, containing_block: Any) -> None:
        """Boxes of one style, in containers of one size, have the same margins, padding and borders."""
        style = box.style
        if type(box).__name__ not in _BOXES_OF_FIXED_STYLE or style["border_collapse"] == "collapse":
            original(box, containing_block)
            return
        size = containing_block
        if not isinstance(size, tuple):
            size = containing_block.width, containing_block.height
        by_size = vars(style).setdefault("filingkit_lengths", {})
        if size in by_size:
            vars(box).update(by_size[size])
        else:
            original(box, containing_block)
            by_size[size] = {name: getattr(box, name) for name in USED_LENGTHS}

    def strut(self, original: Original, style: Any) -> Any:
        """Returns the height and baseline of an empty line."""
        key = self._text_style(style)
        if key not in self._struts:
            self._struts[key] = original(style)
        return self._struts[key]

    def split_first_line(
        self, original: Original, text: str, style: Any, context: Any, width: float, spacing: float, **options: bool
    ) -> tuple[Any, ...]:
        """The same words in the same style and width break at the same place."""
        key = (self._text_style(style), text, width, spacing, *options.items())
        if key not in self._broken_lines:
            self._broken_lines[key] = original(text, style, context, width, spacing, **options)
        layout, *measures = self._broken_lines[key]
        # The box keeps the layout, and changes it.
        own_layout = object.__new__(type(layout))
        vars(own_layout).update(vars(layout))
        return own_layout, *measures

    def draw_text(self, original: Original, stream: Any, box: Any, offset: float, overflow: str, ellipsis: Any) -> None:
        """The same line in the same style has the same glyphs."""
        is_whole = overflow == "clip" and ellipsis == "none"
        line = self._shaped_line(stream, box) if is_whole and _is_plain_text(box) else None
        if line is None:
            original(stream, box, offset, overflow, ellipsis)
            return
        font = stream._fonts[line.font_key]
        for glyph, character in zip(line.glyphs, line.characters, strict=True):
            if glyph not in font.to_unicode:
                font.to_unicode[glyph] = character
                font.widths[glyph] = line.widths[glyph]
        stream.set_color(box.style["color"])
        stream.begin_text()
        stream.set_text_matrix(1, 0, 0, -1, box.position_x, box.position_y + box.baseline)
        stream.set_font_size(font.hash, line.size)
        stream.show_text(line.shown)
        stream.end_text()

    def draw_border(self, original: Original, stream: Any, box: Any) -> None:
        """Draws a line under a box as one strip, where WeasyPrint would clip a frame to that side."""
        if not _has_only_line_below(box):
            original(stream, box)
            return
        color = box.style["border_bottom_color"]
        left, top = box.border_box_x(), box.padding_box_y() + box.padding_height()
        right, foot = left + box.border_width(), top + box.border_bottom_width
        stream.set_color(box.style["color"] if color == "currentcolor" else color)
        # With a fifth point it is no rectangle to Chrome, which would thicken one to whole pixels.
        stream.move_to(left + 1, top)
        for x, y in ((right, top), (right, foot), (left, foot), (left, top)):
            stream.line_to(x, y)
        stream.fill()

    def _text_style(self, style: Any) -> int:
        """Returns a number that is the same for all styles that set text alike, in any document."""
        number: int | None = vars(style).get("filingkit_text_style")
        if number is None:
            values = " ".join(_spelled(style[name]) for name in TEXT_PROPERTIES)
            number = style.filingkit_text_style = self._text_styles.setdefault(values, len(self._text_styles))
        return number

    def _shaped_line(self, stream: Any, box: Any) -> _ShapedLine | None:
        key = (self._text_style(box.style), box.pango_layout.text)
        line = self._shaped_lines.get(key)
        # Only shaping adds a font to the document.
        if line is None or line.font_key not in stream._fonts:
            line = _Recorder(stream, self._glyph_widths).shaped(box)
        if line:
            self._shaped_lines[key] = line
        return line


class _Recorder:
    """Stands in for a PDF stream while WeasyPrint draws one line, and notes what it is told."""

    def __init__(self, stream: Any, glyph_widths: dict[tuple[int, float], dict[int, int]]) -> None:
        self._stream, self._glyph_widths = stream, glyph_widths
        self.ink_rect, self.logical_rect = stream.ink_rect, stream.logical_rect
        self._fonts: list[tuple[int, Any]] = []
        self._size = 0.0
        self._shown: list[str] = []

    def shaped(self, box: Any) -> _ShapedLine | None:
        """Returns None unless the line is one run of ordinary glyphs, all of which its font has."""
        from weasyprint.draw.text import draw_first_line
        from weasyprint.matrix import Matrix

        box.pango_layout.reactivate(box.style)
        emojis = draw_first_line(self, box, "clip", "none", Matrix())
        box.pango_layout.deactivate()
        if emojis or len(self._fonts) != 1 or len(self._shown) != 1:
            return None
        [(key, font)] = self._fonts
        if font.missing:
            return None
        glyphs, characters = tuple(font.to_unicode), tuple(font.to_unicode.values())
        return _ShapedLine(key, self._size, self._shown[0], glyphs, characters, font.widths)

    def add_font(self, pango_font: Any) -> tuple[Any, float]:
        """Gives a copy of the document's font without its glyphs, so that this line's can be told apart."""
        font, size = self._stream.add_font(pango_font)
        key = next(key for key, known in self._stream._fonts.items() if known is font)
        blank = copy.copy(font)
        blank.widths = self._glyph_widths.setdefault((key, size), {})
        blank.to_unicode, blank.missing = {}, {}
        self._fonts.append((key, blank))
        return blank, size

    def set_font_size(self, name: str, size: float) -> None:
        self._size = size

    def show_text(self, shown: str) -> None:
        self._shown.append(shown)

    def set_text_rise(self, rise: float) -> None:
        """A raised glyph is shown by itself, which `shaped` sees."""

    def set_text_matrix(self, *values: float) -> None:
        """Where the line stands is not part of it."""


def _spelled(value: Any) -> str:
    # A calc() that is not yet worked out is a token, whose repr leaves out its arguments.
    return str(value.serialize()) if isinstance(value, Node) else repr(value)


def _is_plain_text(box: Any) -> bool:
    style = box.style
    if style["visibility"] != "visible" or style["text_decoration_line"] != "none":
        return False
    return bool(box.text.strip()) and not box.pango_layout.justification_spacing


def _has_only_line_below(box: Any) -> bool:
    if not box.border_bottom_width or box.border_top_width or box.border_left_width or box.border_right_width:
        return False
    style = box.style
    is_solid = style["border_bottom_style"] == "solid" and style["border_image_source"][0] == "none"
    is_square = box.border_bottom_left_radius == box.border_bottom_right_radius == (0, 0)
    has_columns = style["column_width"] != "auto" or style["column_count"] != "auto"
    return is_solid and is_square and not has_columns and style["visibility"] == "visible"


@cache
def _default_stylesheet() -> Any:
    """Returns WeasyPrint's own, but without the six pseudo-elements that it would style for every element.

    They are the markers of lists, notes and footnotes. A part has only our footnotes, as `stylesheets` sees to.
    """
    from weasyprint.html import UA_STYLESHEET

    def is_footnote(element: Any) -> bool:
        return "footnote" in element.classes

    selectors = []
    for test, specificity, order, pseudo_element, declarations in UA_STYLESHEET.matcher.other_selectors:
        if pseudo_element is None:
            selectors.append((test, specificity, order, None, declarations))
        elif pseudo_element.startswith("footnote-"):
            selectors.append((is_footnote, specificity, order, pseudo_element, declarations))
    sheet = copy.copy(UA_STYLESHEET)
    sheet.matcher = copy.copy(sheet.matcher)
    sheet.matcher.other_selectors = selectors
    return sheet


@cache
def _install() -> None:
    load_weasyprint()
    for module_name, names in _REPLACED_IN.items():
        module = import_module(module_name)
        for name in names:
            setattr(module, name, _switch(getattr(module, name), getattr(Shortcuts, name)))


def _switch(original: Original, shortcut: Callable[..., Any]) -> Original:
    """Returns a function that takes the shortcut only within `Shortcuts.taken`: others may use WeasyPrint too."""

    def either(*arguments: Any, **options: Any) -> Any:
        shortcuts = _in_use.get()
        if shortcuts is None:
            return original(*arguments, **options)
        return shortcut(shortcuts, original, *arguments, **options)

    return either
