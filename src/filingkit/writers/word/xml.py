"""Makes elements of WordprocessingML, the XML inside a Word file."""

from typing import Any

from docx.oxml import OxmlElement
from docx.oxml.ns import qn

Element = Any
TWIPS_PER_POINT = 20


def w(name: str, /, *children: Element | None, **attributes: object) -> Element:
    """Returns the element <w:name>, with those children that are not None. It is named for the XML prefix."""
    qualified = {qn(f"w:{key}"): str(value) for key, value in attributes.items()}
    element = OxmlElement(f"w:{name}", qualified)
    for child in children:
        if child is not None:
            element.append(child)
    return element


def text_element(name: str, text: str) -> Element:
    """Returns an element that holds text, whose spaces Word must keep."""
    element = w(name)
    element.text = text
    element.set(qn("xml:space"), "preserve")
    return element


def field(instruction: str, shown: str = "") -> Element:
    """Returns a field such as PAGE, which reads as `shown` until Word works it out."""
    return w("fldSimple", w("r", text_element("t", shown)), instr=f" {instruction} ")
