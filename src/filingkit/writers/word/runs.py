"""Writes words and pictures as Word's runs."""

import io
from itertools import groupby
from typing import Any

from docx.shared import Length

from filingkit.document.tree import Image, Mark, Text
from filingkit.writers.word.xml import Element, text_element, w

_ELEMENT_BY_CHARACTER = {"\n": "br", "\t": "tab"}


def text_run(text: Text) -> Element:
    run = w("r")
    if text.styles:
        run.append(_run_properties(text.styles))
    name = "delText" if text.mark is Mark.DELETED else "t"
    for special, characters in groupby(text.text, _ELEMENT_BY_CHARACTER.get):
        if special:
            run.extend([w(special) for _ in characters])
        else:
            run.append(text_element(name, "".join(characters)))
    return run


def picture_run(image: Image, part: Any, widest: Length, tallest: Length, picture_id: int) -> Element:
    """Adds the picture to that part of the file, and returns a run that shows it, made smaller if need be."""
    natural = part.new_pic_inline(io.BytesIO(image.data)).extent
    scale = min(1, widest / natural.cx, tallest / natural.cy)
    picture = part.new_pic_inline(io.BytesIO(image.data), int(natural.cx * scale))
    picture.docPr.set("descr", image.alt)
    picture.docPr.set("id", str(picture_id))
    return w("r", w("drawing", picture))


def footnote_number_run(number: Element) -> Element:
    """Returns a run for a footnote's number, at its call or at the head of the note."""
    return w("r", w("rPr", w("rStyle", val="FootnoteReference")), number)


def _run_properties(styles: frozenset[str]) -> Element:
    properties = w("rPr")
    if "bold" in styles:
        properties.append(w("b"))
    if "italic" in styles:
        properties.append(w("i"))
    if "superscript" in styles:
        properties.append(w("vertAlign", val="superscript"))
    elif "subscript" in styles:
        properties.append(w("vertAlign", val="subscript"))
    return properties
