"""Takes an equation from Word's equation editor, and gives it on one line, as it would be typed: 1/32, (a+b)/2, 10^3.

An equation's layout carries meaning. With only its characters, the fraction 1 over 32 would read as 132.
"""

import re
from collections.abc import Callable

from filingkit.readers.text import printable
from filingkit.readers.word.parts import Element, attribute, child, children, local

_ONE_TERM = re.compile(r"[\w.,]*|\([^()]*\)")  # 1,000.5 or (a+b)
_SCRIPT_SIGNS = {"sub": "_", "sup": "^"}
_ACCENTS = {"acc": "\u0302", "bar": "\u0305"}  # A hat, and a line above.


class EquationReader:
    """Reads equations, leaving out each element that `is_left_out` says is deleted or hidden."""

    def __init__(self, is_left_out: Callable[[Element], bool]) -> None:
        self.is_left_out = is_left_out

    def text(self, element: Element | None) -> str:
        """Gives the text of an equation (m:oMath), or of any part of one."""
        pieces = [self._piece(inner) for inner in children(element)]
        return " ".join("".join(pieces).split())

    def _piece(self, element: Element) -> str:
        name = local(element)
        if name.endswith("Pr") or self.is_left_out(element):
            return ""
        if name == "t":
            return printable(element.text or "")
        if name in ("r", "ins", "moveTo"):
            return "".join(map(self._piece, element))
        if name == "d":
            return self._bracketed(element)
        if name in _ACCENTS:
            accent = attribute(child(element, "accPr", "chr")) or _ACCENTS[name]
            return self._operand(element, "e") + printable(accent)
        if not len(element):
            return ""  # A bookmark, or a spelling mark.
        # The spaces keep its figures apart from those beside it: 2 1/2 is not 21/2.
        return f" {self._structure(element)} "

    def _structure(self, element: Element) -> str:
        match local(element):
            case "f":
                return f"{self._operand(element, 'num')}/{self._operand(element, 'den')}"
            case "sSub" | "sSup" | "sSubSup":
                return self._operand(element, "e") + self._scripts(element)
            case "rad":
                degree = self._operand(element, "deg")
                radicand = self._operand(element, "e")
                return f"{radicand}^(1/{degree})" if degree else f"√{radicand}"
            case "nary":
                sign = printable(attribute(child(element, "naryPr", "chr")) or "∫")
                return f"{sign}{self._scripts(element)} {self._operand(element, 'e')}"
            case "eqArr" | "m":
                return "; ".join(self._parts(element))
            case "mr":
                return ", ".join(self._parts(element))
        return " ".join(self._parts(element))

    def _parts(self, element: Element) -> list[str]:
        return [text for inner in element if (text := self._piece(inner).strip())]

    def _operand(self, element: Element, name: str) -> str:
        text = self.text(child(element, name))
        return text if _ONE_TERM.fullmatch(text) else f"({text})"

    def _scripts(self, element: Element) -> str:
        scripts = ""
        for name, sign in _SCRIPT_SIGNS.items():
            if script := self._operand(element, name):
                scripts += sign + script
        return scripts

    def _bracketed(self, element: Element) -> str:
        def sign(name: str, usual: str) -> str:
            stated = attribute(child(element, "dPr", name))
            return usual if stated is None else printable(stated)

        return sign("begChr", "(") + sign("sepChr", "|").join(self._parts(element)) + sign("endChr", ")")
