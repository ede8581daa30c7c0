"""The XML parts of a .docx, and its styles."""

import posixpath
from collections.abc import Iterator
from typing import Any

from lxml import etree

from filingkit.findings import Place, refusal
from filingkit.readers.archives import DAMAGE, open_archive

Element = Any


def local(element: Element) -> str:
    """Strict and ordinary Word files differ only in their namespaces."""
    return str(element.tag).rpartition("}")[2]


def child(element: Element | None, *path: str) -> Element | None:
    for name in path:
        element = element.find(f"{{*}}{name}") if element is not None else None
    return element


def attribute(element: Element | None, name: str = "val") -> str | None:
    items = element.items() if element is not None else ()
    return next((str(value) for key, value in items if key.rpartition("}")[2] == name), None)


def number(element: Element | None, default: int = 0, name: str = "val") -> int:
    text = attribute(element, name) or ""
    return int(text) if text.isascii() and text.isdigit() and len(text) < 9 else default


def is_on(element: Element | None) -> bool:
    return element is not None and attribute(element) not in ("0", "false", "off", "none")


class Parts:
    def __init__(self, data: bytes, name: str) -> None:
        self.name = name
        self.archive = open_archive(data, name, ".docx")
        main = self._related("", "officeDocument")
        self.body: Element = child(self._xml(main), "body")
        if self.body is None:
            raise refusal("file", "is not a Word document", Place(name))
        self.numbering, styles, footnotes, endnotes = (
            self._xml(self._related(main or "", kind)) for kind in ("numbering", "styles", "footnotes", "endnotes")
        )
        self.styles = {attribute(each, "styleId"): each for each in (styles if styles is not None else ())}
        notes = (each for part in (footnotes, endnotes) if part is not None for each in part)
        self.notes = {(local(each), attribute(each, "id")): each for each in notes}
        self._chains: dict[str | None, list[Element]] = {}

    def style_chain(self, id: str | None) -> list[Element]:
        """A style, and then those that it is based on."""
        if id not in self._chains:
            chain: list[Element] = []
            style = self.styles.get(id) if id else None
            while style is not None and style not in chain and len(chain) < 50:
                chain.append(style)
                style = self.styles.get(attribute(child(style, "basedOn")) or "")
            self._chains[id] = chain
        return self._chains[id]

    def property(self, element: Element, kind: str, *path: str) -> Element | None:
        """Of a paragraph ("p") or a run ("r"): its own, or else its style's."""
        holders = (element, *self.style_chain(attribute(child(element, f"{kind}Pr", f"{kind}Style"))))
        return next((found for each in holders if (found := child(each, f"{kind}Pr", *path)) is not None), None)

    def _related(self, source: str, kind: str) -> str | None:
        folder, name = posixpath.split(source)
        relationships = self._xml(posixpath.join(folder, "_rels", f"{name}.rels"))
        targets: Iterator[str] = (
            each.get("Target", "")
            for each in (relationships if relationships is not None else ())
            if each.get("Type", "").endswith(f"/{kind}")
        )
        return next((posixpath.normpath(posixpath.join("/", folder, target))[1:] for target in targets), None)

    def _xml(self, part: str | None) -> Element | None:
        if part not in self.archive.NameToInfo:
            return None
        parser = etree.XMLParser(resolve_entities=False, no_network=True, remove_comments=True, remove_pis=True)
        try:
            return etree.fromstring(self.archive.read(part or ""), parser)
        except (etree.XMLSyntaxError, *DAMAGE):
            raise refusal("file", "is damaged; open it in Word and save it again", Place(self.name)) from None
