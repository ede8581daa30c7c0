"""The templates and the stylesheet that come with filingkit."""

from functools import cache
from importlib import resources


@cache
def built_in_templates() -> dict[str, str]:
    """The text of each, by file name."""
    texts = {}
    for file in resources.files("filingkit.templates").iterdir():
        if file.name.endswith((".md", ".css")):
            texts[file.name] = file.read_text(encoding="utf-8")
    return texts
