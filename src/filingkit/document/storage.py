"""Blocks as plain data that JSON can hold, and back. Sealed records keep this form, so it may only be added to.

Places and origins are left out: they are no part of what was filed.

>>> store = Store()
>>> store.pack((Paragraph((Text("Scope"),), (Text("7.01"),), level=2),))
[{'is': 'paragraph', 'content': [{'is': 'text', 'text': 'Scope'}], 'label': [{'is': 'text', 'text': '7.01'}], 'level': 2}]
"""  # noqa: E501

import base64
import re
from dataclasses import MISSING, fields
from typing import Any

from filingkit.document.tree import Blocks, Cell, Division, Footnote, Image, Mark, Paragraph, Row, Table, Text

_KINDS: dict[str, Any] = {
    "paragraph": Paragraph,
    "table": Table,
    "row": Row,
    "cell": Cell,
    "division": Division,
    "text": Text,
    "footnote": Footnote,
    "image": Image,
}
_NAMES = {kind: name for name, kind in _KINDS.items()}
_BLOCKS = (Paragraph, Table, Division)
_INLINES = (Text, Footnote, Image)
_HOLDS: dict[str, tuple[type, ...]] = {
    "blocks": _BLOCKS,
    "content": _INLINES,
    "label": _INLINES,
    "rows": (Row,),
    "cells": (Cell,),
}
_NUMBERS = ("depth", "level", "colspan", "page", "header", "continues")
# A record is a file of the workspace like any other, and must not be a way to put a script in a page.
_ALLOWED = {
    "link": re.compile(r"(?:https?://|mailto:|tel:|#).*", re.IGNORECASE | re.DOTALL),
    "media_type": re.compile(r"image/png|image/jpeg|application/pdf"),
    "role": re.compile(r"[a-z0-9-]*"),
    "align": re.compile(r"[a-z]*"),
}
_STYLES = frozenset({"bold", "italic", "code", "superscript", "subscript"})


class Store:
    """Keeps each picture or attached PDF once, in base64, however many blocks show it."""

    def __init__(self, pictures: list[str] | None = None) -> None:
        self.pictures = pictures or []

    def pack(self, nodes: tuple[Any, ...]) -> list[dict[str, Any]]:
        return [self._pack_node(node) for node in nodes]

    def unpack(self, packed: Any) -> Blocks:
        """Raises ValueError if the data is not what `pack` gives."""
        try:
            return self._unpack_nodes(packed, _BLOCKS)
        except (TypeError, LookupError, AttributeError, RecursionError) as error:
            raise ValueError(error) from None

    def _pack_node(self, node: Any) -> dict[str, Any]:
        packed: dict[str, Any] = {"is": _NAMES[type(node)]}
        for field in fields(node):
            value = getattr(node, field.name)
            if field.compare and (field.default is MISSING or value != field.default):
                packed[field.name] = self._pack_value(field.name, value)
        return packed

    def _pack_value(self, name: str, value: Any) -> Any:
        if name in _HOLDS:
            return self.pack(value)
        if name == "data":
            picture = base64.b64encode(value).decode()
            if picture not in self.pictures:
                self.pictures.append(picture)
            return self.pictures.index(picture)
        if name == "mark":
            return value.value
        if name == "styles":
            return sorted(value)
        return value

    def _unpack_nodes(self, packed: Any, allowed: tuple[type, ...]) -> tuple[Any, ...]:
        nodes = []
        for item in packed:
            kind = _KINDS[item["is"]]
            if kind not in allowed:
                raise ValueError(item["is"])
            names = [field.name for field in fields(kind) if field.compare and field.name in item]
            nodes.append(kind(**{name: self._unpack_value(name, item[name]) for name in names}))
        return tuple(nodes)

    def _unpack_value(self, name: str, value: Any) -> Any:
        if name in _HOLDS:
            return self._unpack_nodes(value, _HOLDS[name])
        if name == "data":
            return base64.b64decode(self.pictures[value])
        if name == "mark":
            return Mark(value)
        if name == "styles":
            return _STYLES & frozenset(value)
        if name == "keys":
            return tuple(map(str, value))
        if not isinstance(value, int if name in _NUMBERS else str):
            raise ValueError(name)
        if name in _ALLOWED and not _ALLOWED[name].fullmatch(str(value)):
            raise ValueError(name)
        return value
