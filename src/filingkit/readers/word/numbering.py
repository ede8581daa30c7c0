"""Takes a Word document's paragraphs in order, and gives the label that automatic numbering shows before each.

The labels are not in the text, so they are counted out here. A paragraph names a list (w:num) and a depth in it; a
list names a definition (w:abstractNum), which has a format for each depth, and may override some of those.
"""

import re
from collections.abc import Callable

from filingkit.document.labels import BULLET, letter, roman
from filingkit.language.english import cardinal, ordinal, ordinal_figure
from filingkit.readers.word.parts import Element, Parts, attribute, child, children, is_on, number

_FORMATS: dict[str, Callable[[int], str]] = {
    "lowerLetter": letter,
    "upperLetter": lambda count: letter(count).upper(),
    "lowerRoman": roman,
    "upperRoman": lambda count: roman(count).upper(),
    "decimalZero": lambda count: f"{count:02d}",
    "ordinal": ordinal_figure,
    "cardinalText": lambda count: cardinal(count).capitalize(),
    "ordinalText": lambda count: ordinal(count).capitalize(),
    "none": lambda count: "",
}
_DEPTHS = 9
_LARGEST_FORMATTED = 3999
_PADDED_FORMAT = re.compile(r"0{1,8}1\b")  # Word names such a format by its start: "001, 002, 003, ..."
_PLACEHOLDER = re.compile(r"%([1-9])")  # In "%1.%2", each stands for the count at that level.


class Numbering:
    """The running counts of a document's lists."""

    def __init__(self, parts: Parts) -> None:
        self.parts = parts
        self.lists = {attribute(element, "numId"): element for element in children(parts.numbering, "num")}
        self.definitions = {
            attribute(element, "abstractNumId"): element for element in children(parts.numbering, "abstractNum")
        }
        self.counts: dict[Element, dict[int, int]] = {}
        """By definition and depth: lists that share a definition count on together."""
        self.restarted: set[tuple[str | None, int]] = set()

    def label(self, paragraph: Element) -> str:
        """Gives the paragraph's label, and uses up its number."""
        list_id = attribute(self.parts.property(paragraph, "p", "numPr", "numId"))
        definition = self._definition(list_id)
        if definition is None:
            return ""
        depth = self._depth(paragraph, definition)
        counts = self.counts.setdefault(definition, {})
        self._count(counts, list_id, depth)

        level = self._level(list_id, depth)
        if attribute(child(level, "numFmt")) == "bullet":
            return BULLET
        is_legal = is_on(child(level, "isLgl"))
        template = attribute(child(level, "lvlText")) or ""
        return _PLACEHOLDER.sub(
            lambda match: self._shown(counts, list_id, int(match[1]) - 1, is_legal), template
        ).strip()

    def _depth(self, paragraph: Element, definition: Element) -> int:
        """Gives the depth that the paragraph states, or else that of the level which is linked to its style."""
        style_ids = {attribute(style, "styleId") for style in self.parts.styles_of(paragraph, "p")}
        linked = (level for level in children(definition, "lvl") if attribute(child(level, "pStyle")) in style_ids)
        by_style = number(next(linked, None), name="ilvl")
        depth = number(self.parts.property(paragraph, "p", "numPr", "ilvl"), default=by_style)
        return min(depth, _DEPTHS - 1)

    def _count(self, counts: dict[int, int], list_id: str | None, depth: int) -> None:
        restart = child(self._override(list_id, depth), "startOverride")
        if restart is not None and (list_id, depth) not in self.restarted:
            self.restarted.add((list_id, depth))
            counts[depth] = number(restart)
        elif depth in counts:
            counts[depth] += 1
        else:
            counts[depth] = self._start(list_id, depth)

        # Deeper levels begin again, unless one says that it does so only after a higher level than this.
        for deeper in range(depth + 1, _DEPTHS):
            if depth < number(child(self._level(list_id, deeper), "lvlRestart"), default=deeper):
                counts.pop(deeper, None)

    def _shown(self, counts: dict[int, int], list_id: str | None, depth: int, is_legal: bool) -> str:
        """In Word's "legal" style every level shows in figures, whatever its own format."""
        count = counts.setdefault(depth, self._start(list_id, depth))
        number_format = _number_format(self._level(list_id, depth))
        if padded := _PADDED_FORMAT.match(attribute(number_format, "format") or ""):
            return str(count).zfill(len(padded[0]))
        format_name = attribute(number_format) or ""
        if count > _LARGEST_FORMATTED or (is_legal and format_name != "decimalZero"):
            return str(count)
        return _FORMATS.get(format_name, str)(count)

    def _definition(self, list_id: str | None) -> Element | None:
        definition = self._own_definition(list_id)
        style_id = attribute(child(definition, "numStyleLink"))
        if not style_id:
            return definition
        # It only points to a style, whose list has the real definition.
        return self._own_definition(attribute(child(self.parts.styles.get(style_id), "pPr", "numPr", "numId")))

    def _own_definition(self, list_id: str | None) -> Element | None:
        return self.definitions.get(attribute(child(self.lists.get(list_id), "abstractNumId")) or "")

    def _override(self, list_id: str | None, depth: int) -> Element | None:
        return _at_depth(children(self.lists[list_id], "lvlOverride"), depth)

    def _level(self, list_id: str | None, depth: int) -> Element | None:
        overridden = child(self._override(list_id, depth), "lvl")
        if overridden is not None:
            return overridden
        return _at_depth(children(self._definition(list_id), "lvl"), depth)

    def _start(self, list_id: str | None, depth: int) -> int:
        defined = number(child(self._level(list_id, depth), "start"), default=1)
        return number(child(self._override(list_id, depth), "startOverride"), default=defined)


def _number_format(level: Element | None) -> Element | None:
    # A format that came with Word 2010 stands in a choice, beside a plainer one for older versions.
    newer = child(level, "AlternateContent", "Choice", "numFmt")
    return child(level, "numFmt") if newer is None else newer


def _at_depth(elements: list[Element], depth: int) -> Element | None:
    return next((element for element in elements if number(element, name="ilvl") == depth), None)
