"""Takes a .docx file's bytes, and gives its XML parts, with ways to look up an element, an attribute or a style."""

import posixpath
from typing import Any

from lxml import etree

from filingkit.findings import Place, refusal
from filingkit.readers.archives import DAMAGE, open_archive

Element = Any
"""An element of lxml. One with no children is false, so test it against None."""

_MAX_STYLE_CHAIN = 50
_MAX_DIGITS = 8


def local(element: Element) -> str:
    """Gives a tag without its namespace, which is all that differs between strict and ordinary Word files."""
    return str(element.tag).rpartition("}")[2]


def child(element: Element | None, *path: str) -> Element | None:
    """Follows a path of tags down from an element; gives None if any is missing."""
    for name in path:
        if element is None:
            return None
        element = element.find(f"{{*}}{name}")
    return element


def children(element: Element | None, name: str = "*") -> list[Element]:
    """Gives the children that have a tag; none, if the element itself is missing."""
    if element is None:
        return []
    return list(element.iterfind(f"{{*}}{name}"))


def attribute(element: Element | None, name: str = "val") -> str | None:
    """Gives an attribute, whatever its namespace."""
    if element is None:
        return None
    for key, value in element.items():
        if key.rpartition("}")[2] == name:
            return str(value)
    return None


def number(element: Element | None, default: int = 0, name: str = "val") -> int:
    """Gives an attribute that is a whole number, or else the default."""
    text = attribute(element, name) or ""
    if text.isascii() and text.isdigit() and len(text) <= _MAX_DIGITS:
        return int(text)
    return default


def is_on(element: Element | None) -> bool:
    """Reads a switch: <w:b/> is on, and <w:b w:val="0"/> is off."""
    return element is not None and attribute(element) not in ("0", "false", "off", "none")


class Parts:
    """A Word file's body, numbering, styles and notes."""

    def __init__(self, data: bytes, name: str) -> None:
        self.name = name
        self.archive = open_archive(data, name, ".docx")
        main = self._related("", "officeDocument")
        self.body: Element = child(self._xml(main), "body")
        if main is None or self.body is None:
            raise refusal("file", "is not a Word document", Place(name))

        self.numbering = self._xml(self._related(main, "numbering"))
        styles = self._xml(self._related(main, "styles"))
        self.styles = {attribute(style, "styleId"): style for style in children(styles)}
        self.notes: dict[tuple[str, str | None], Element] = {}
        """By kind, "footnote" or "endnote", and id."""
        for kind in ("footnotes", "endnotes"):
            for note in children(self._xml(self._related(main, kind))):
                self.notes[local(note), attribute(note, "id")] = note
        self._chains: dict[str | None, list[Element]] = {}

    def styles_of(self, element: Element | None, kind: str) -> list[Element]:
        """Gives the style of a paragraph ("p") or a run ("r"), and then those that it is based on."""
        style_id = attribute(child(element, f"{kind}Pr", f"{kind}Style"))
        if style_id not in self._chains:
            self._chains[style_id] = self._style_chain(style_id)
        return self._chains[style_id]

    def property(self, element: Element | None, kind: str, *path: str) -> Element | None:
        """Gives a property of a paragraph ("p") or a run ("r"): its own, or else its style's."""
        for holder in (element, *self.styles_of(element, kind)):
            found = child(holder, f"{kind}Pr", *path)
            if found is not None:
                return found
        return None

    def _style_chain(self, style_id: str | None) -> list[Element]:
        chain: list[Element] = []
        while style_id and style_id in self.styles and len(chain) < _MAX_STYLE_CHAIN:
            style = self.styles[style_id]
            if style in chain:
                break
            chain.append(style)
            style_id = attribute(child(style, "basedOn"))
        return chain

    def _related(self, source: str, kind: str) -> str | None:
        """Finds the name of the part of that kind to which `source` refers. Parts have no fixed names."""
        folder, name = posixpath.split(source)
        relationships = self._xml(posixpath.join(folder, "_rels", f"{name}.rels"))
        for relationship in children(relationships):
            if relationship.get("Type", "").endswith(f"/{kind}"):
                target: str = posixpath.join("/", folder, relationship.get("Target", ""))
                return posixpath.normpath(target)[1:]
        return None

    def _xml(self, part: str | None) -> Element | None:
        if part is None or part not in self.archive.NameToInfo:
            return None
        parser = etree.XMLParser(resolve_entities=False, no_network=True, remove_comments=True, remove_pis=True)
        try:
            return etree.fromstring(self.archive.read(part), parser)
        except (etree.XMLSyntaxError, *DAMAGE):
            raise refusal("file", "is damaged; open it in Word and save it again", Place(self.name)) from None
