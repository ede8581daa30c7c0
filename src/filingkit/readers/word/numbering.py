"""Word's automatic numbering, which is counted out here since it is not in the text."""

import re
from collections.abc import Callable

from filingkit.document.labels import BULLET, letter, roman
from filingkit.language.english import cardinal, ordinal, ordinal_figure
from filingkit.readers.word.parts import Element, Parts, attribute, child, is_on, number

_FORMATS: dict[str, Callable[[int], str]] = {
    "lowerLetter": letter,
    "upperLetter": lambda n: letter(n).upper(),
    "lowerRoman": roman,
    "upperRoman": lambda n: roman(n).upper(),
    "decimalZero": lambda n: f"{n:02d}",
    "ordinal": ordinal_figure,
    "cardinalText": lambda n: cardinal(n).capitalize(),
    "ordinalText": lambda n: ordinal(n).capitalize(),
    "none": lambda n: "",
}
_LEVELS = 9


class Numbering:
    def __init__(self, parts: Parts) -> None:
        self.parts = parts
        root = parts.numbering
        self.lists = {attribute(each, "numId"): each for each in (root.iterfind("{*}num") if root is not None else ())}
        abstracts = root.iterfind("{*}abstractNum") if root is not None else ()
        self.abstracts = {attribute(each, "abstractNumId"): each for each in abstracts}
        # Lists that share an abstract definition count on together.
        self.counts: dict[Element, dict[int, int]] = {}
        self.restarted: set[tuple[str | None, int]] = set()

    def label(self, paragraph: Element) -> str:
        """The paragraph's label, which uses up its number."""
        id = attribute(self.parts.property(paragraph, "p", "numPr", "numId"))
        if (abstract := self._abstract(id)) is None:
            return ""
        styles = {attribute(s, "styleId") for s in self.parts.style_chain(attribute(child(paragraph, "pPr", "pStyle")))}
        linked = (each for each in abstract.iterfind("{*}lvl") if attribute(child(each, "pStyle")) in styles)
        by_style = number(next(linked, None), 0, "ilvl")
        depth = min(number(self.parts.property(paragraph, "p", "numPr", "ilvl"), by_style), _LEVELS - 1)
        level, counts = self._level(id, depth), self.counts.setdefault(abstract, {})
        restart = child(self._override(id, depth), "startOverride")
        if restart is not None and (id, depth) not in self.restarted:
            self.restarted.add((id, depth))
            counts[depth] = number(restart)
        else:
            counts[depth] = counts[depth] + 1 if depth in counts else self._start(id, depth)
        for deeper in range(depth + 1, _LEVELS):
            if depth < number(child(self._level(id, deeper), "lvlRestart"), deeper):
                counts.pop(deeper, None)
        if attribute(child(level, "numFmt")) == "bullet":
            return BULLET

        def shown(match: re.Match[str]) -> str:
            at = int(match[1]) - 1
            value, kind = counts.setdefault(at, self._start(id, at)), attribute(child(self._level(id, at), "numFmt"))
            legal = is_on(child(level, "isLgl")) and kind != "decimalZero"
            return str(value) if legal or value > 3999 else _FORMATS.get(kind or "", str)(value)

        return re.sub(r"%([1-9])", shown, attribute(child(level, "lvlText")) or "").strip()

    def _abstract(self, id: str | None, follow: bool = True) -> Element | None:
        abstract = self.abstracts.get(attribute(child(self.lists.get(id), "abstractNumId")) or "")
        if follow and (style := attribute(child(abstract, "numStyleLink"))):
            return self._abstract(attribute(child(self.parts.styles.get(style), "pPr", "numPr", "numId")), False)
        return abstract

    def _override(self, id: str | None, depth: int) -> Element | None:
        overrides = self.lists[id].iterfind("{*}lvlOverride")
        return next((each for each in overrides if number(each, 0, "ilvl") == depth), None)

    def _level(self, id: str | None, depth: int) -> Element | None:
        own, abstract = child(self._override(id, depth), "lvl"), self._abstract(id)
        levels = abstract.iterfind("{*}lvl") if abstract is not None else ()
        return own if own is not None else next((each for each in levels if number(each, 0, "ilvl") == depth), None)

    def _start(self, id: str | None, depth: int) -> int:
        return number(
            child(self._override(id, depth), "startOverride"), number(child(self._level(id, depth), "start"), 1)
        )
