"""Reads a stylesheet to learn how it treats pages, and whether a document in that style can be laid out in parts."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import tinycss2

from filingkit.writers.weasyprint_internals.layout import NUMBER_MARKS

PAGE_COUNT = "filingkit-pages"
"""The counter that stands in for `pages`, which a stylesheet cannot set."""

_FORCED_BREAKS = {"page", "always", "left", "right", "recto", "verso"}
_PAGE_COUNTERS = {"page", "pages"}
_STARTS_OF_PARTS = {".page", ".chapter"}
_AROUND_PARTS = {"html", ":root", "body", "main", ".rulebook"}
_AROUND_BLOCKS = {*_AROUND_PARTS, "section", ".chapter", "*"}
_INSIDE_BLOCKS = {
    "thead", "tbody", "colgroup", "col", "tr", "th", "td", "span", "a", "img", "br", "ins", "del", "strong", "em",
    "code", "sup", "sub", ".entry", ".label", ".footnote",
}  # fmt: skip
_COUNTS_SIBLINGS = re.compile(r":(nth-|has\(|\w+-of-type|only-child)")
_NAME = re.compile(
    r"""
      :root
    | ^\*
    | ^[\w-]+      # td
    | \.[\w-]+     # .chapter
    """,
    re.VERBOSE,
)


@dataclass(frozen=True)
class Declaration:
    name: str
    value: tuple[Any, ...]
    """tinycss2's tokens."""
    selector: str = ""
    """One selector of the rule that it stands in, unless that is an @page rule."""
    page: str | None = None
    """What follows "@page", if it stands in such a rule: "", ":left", "cover:first"."""
    in_margin: bool = False

    @property
    def text(self) -> str:
        return str(tinycss2.serialize(self.value)).strip().lower()

    @property
    def page_name(self) -> str:
        return (self.page or "").partition(":")[0].strip()

    @property
    def is_for_one_side(self) -> bool:
        return bool(re.search(":left|:right", self.page or "", re.IGNORECASE))


@dataclass(frozen=True)
class PageStyle:
    """What a stylesheet does that bears on a layout in parts."""

    obstacle: str
    """Why parts could not be right, or nothing if they can."""
    strings: frozenset[tuple[str, str]]
    """The named strings that its margins show, each with its keyword: ("part", "first")."""
    page_names: frozenset[str]
    spells_out_numbers_on: frozenset[str]
    """The names of the pages whose numbers are not plain figures; "" stands for every page."""
    has_sides: bool
    """Whether left pages differ from right ones."""
    moves_text_by_side: bool
    styles_rulebook_apart: bool
    """Whether a chapter may look otherwise in the bound rulebook than by itself."""


@lru_cache(maxsize=4)
def page_style(stylesheet: str) -> PageStyle:
    declarations = list(_declarations(tinycss2.parse_stylesheet(stylesheet)))
    in_pages = [declaration for declaration in declarations if declaration.page is not None]
    strings, spelled_out = set(), set()
    for declaration in in_pages:
        for name, arguments in _calls(declaration.value):
            if name == "string":
                strings.add((arguments[0], arguments[1].lower() if arguments[1:] else "first"))
            elif name == "counter" and not _is_plain(arguments):
                spelled_out.add(declaration.page_name)

    moves_text = any(_moves_text_by_side(declaration) for declaration in in_pages)
    obstacles = [*map(_obstacle, declarations), *_missing_rules(declarations)]
    if moves_text and any(map(_paints_page, declarations)):
        obstacles.append("the text lies elsewhere on left pages than on right ones, over a background")
    return PageStyle(
        obstacle=next(filter(None, obstacles), ""),
        strings=frozenset(strings),
        page_names=frozenset({"", *(declaration.page_name for declaration in in_pages)}),
        spells_out_numbers_on=frozenset(spelled_out),
        has_sides=any(declaration.is_for_one_side for declaration in in_pages),
        moves_text_by_side=moves_text,
        styles_rulebook_apart=any(_tells_rulebook_from_chapter(declaration.selector) for declaration in declarations),
    )


def string_alias(name: str, keyword: str) -> str:
    """Returns the name under which `for_parts` shows `string(name, keyword)`."""
    return name if keyword == "first" else f"{name}--{keyword}"


@lru_cache(maxsize=4)
def for_parts(stylesheet: str) -> str:
    """Returns the stylesheet with stand-ins for all that only the whole document knows.

    >>> for_parts("@page { @top-left { content: string(rule, last); } }")
    '@page { @top-left { content: string(rule--last); } }'
    """
    return "".join(map(_rewritten, tinycss2.parse_component_value_list(stylesheet)))


def _rewritten(token: Any) -> str:
    if token.type == "{} block":
        return "{" + "".join(map(_rewritten, token.content)) + "}"
    if token.type != "function":
        return str(token.serialize())
    name, arguments = next(_calls([token]))
    if name == "string" and len(arguments) == 2:
        return f"string({string_alias(arguments[0], arguments[1].lower())})"
    if name == "target-counter":
        mark = NUMBER_MARKS["target"]
        return f'"{mark}000{mark}"'
    if name != "counter" or arguments[0] not in _PAGE_COUNTERS:
        return str(token.serialize())
    is_count = arguments[0] == "pages"
    counter = PAGE_COUNT if is_count else "page"
    if not _is_plain(arguments):
        return f"counter({counter}, {arguments[1]})"
    mark = NUMBER_MARKS["pages" if is_count else "page"]
    return f'"{mark}" counter({counter}) "{mark}"'


def _declarations(
    nodes: Iterable[Any], selectors: tuple[str, ...] = ("",), page: str | None = None, in_margin: bool = False
) -> Iterator[Declaration]:
    """Yields each declaration that applies in print, once for each selector of its rule."""
    for node in nodes:
        if node.type == "declaration":
            for selector in selectors:
                yield Declaration(node.lower_name, tuple(node.value), selector, page, in_margin)
        elif node.type == "qualified-rule":
            nested = tuple(_nested(outer, inner) for outer in selectors for inner in _split(node.prelude))
            yield from _declarations(tinycss2.parse_blocks_contents(node.content), nested)
        elif node.type == "at-rule":
            yield from _in_at_rule(node, selectors, page)


def _in_at_rule(rule: Any, selectors: tuple[str, ...], page: str | None) -> Iterator[Declaration]:
    keyword, preludes = rule.lower_at_keyword, _split(rule.prelude)
    contents = tinycss2.parse_blocks_contents(rule.content or [])
    if keyword == "import":
        yield Declaration("@import", ())
    elif keyword == "page":
        for prelude in preludes:
            yield from _declarations(contents, page=prelude)
    elif page is not None:
        yield from _declarations(contents, page=page, in_margin=keyword not in ("footnote", "note-area"))
    elif keyword != "media" or not all(re.match("(only )?screen", prelude) for prelude in preludes):
        yield from _declarations(contents, selectors)


def _nested(outer: str, inner: str) -> str:
    return inner.replace("&", outer) if "&" in inner else f"{outer} {inner}".strip()


def _split(tokens: Iterable[Any]) -> list[str]:
    """Returns the text between commas."""
    groups: list[list[Any]] = [[]]
    for token in tokens:
        if token == ",":
            groups.append([])
        elif token.type != "comment":
            groups[-1].append(token)
    return [" ".join("".join(token.serialize() for token in group).split()) for group in groups]


def _calls(tokens: Iterable[Any]) -> Iterator[tuple[str, list[str]]]:
    """Yields the name and arguments of each function, the outer before the inner."""
    for token in tokens:
        if token.type == "function":
            yield token.lower_name, _split(token.arguments)
            yield from _calls(token.arguments)


def _is_plain(counter_arguments: list[str]) -> bool:
    return counter_arguments[1:] in ([], ["decimal"])


def _obstacle(declaration: Declaration) -> str:
    """Says why the declaration needs the document in one piece, if it does."""
    if declaration.name == "@import":
        return "it imports another stylesheet"
    for name, arguments in _calls(declaration.value):
        if _needs_other_parts(name, arguments, declaration):
            return f"{name}({', '.join(arguments)}) depends on other parts"
    if declaration.page is not None:
        return _page_obstacle(declaration)
    return _element_obstacle(declaration)


def _needs_other_parts(function: str, arguments: list[str], declaration: Declaration) -> bool:
    is_shown = declaration.name == "content"
    if function == "counter":
        return not (is_shown and declaration.in_margin and arguments[0] in _PAGE_COUNTERS)
    if function == "target-counter":
        # Elsewhere than in a contents list, the words after the number would have to make room for it.
        return not (is_shown and ".folio" in declaration.selector and arguments == ["attr(href)", "page"])
    if function == "string":
        return not (is_shown and declaration.in_margin)
    return function in ("counters", "target-counters", "target-text", "running", "element", "note")


def _page_obstacle(declaration: Declaration) -> str:
    if ":nth" in (declaration.page or "").lower():
        return f"@page {declaration.page} counts the pages of other parts"
    if declaration.in_margin:
        is_unsupported = declaration.name.startswith("counter-") or declaration.name in ("transform", "opacity")
        return f"a margin has {declaration.name}" if is_unsupported else ""
    if declaration.is_for_one_side and not declaration.name.startswith(("margin", "padding", "font", "color")):
        return f"{declaration.name} differs between left and right pages"
    return ""


def _element_obstacle(declaration: Declaration) -> str:
    selector = declaration.selector
    if not selector:
        return ""
    steps = _steps(selector)
    subject = steps[-1][1]
    is_around_parts = bool(_names(subject)) and _names(subject) <= _AROUND_PARTS
    if _looks_across_parts(steps):
        return f"{selector} depends on what stands in other parts"
    if declaration.name == "position" and declaration.text == "fixed" and not is_around_parts:
        return f"{selector} is repeated on the pages of other parts"
    if declaration.name == "display" and "list-item" in declaration.text:
        return f"{selector} is numbered through other parts"
    if declaration.name == "float" and declaration.text == "footnote" and ".footnote" not in _names(subject):
        return f"{selector} is a footnote, numbered through other parts"
    if declaration.name == "content" and is_around_parts and subject.endswith(":after"):
        return f"{selector} follows the last part"
    if _may_start_part(subject) and ":before" not in subject and ":after" not in subject and _undoes_break(declaration):
        return f"{selector} may not start a page"
    return ""


def _undoes_break(declaration: Declaration) -> bool:
    if declaration.name in ("break-before", "page-break-before"):
        return declaration.text not in _FORCED_BREAKS
    return declaration.name == "display" and declaration.text != "block" and _is_start_by_name(declaration.selector)


def _is_start_by_name(selector: str) -> bool:
    return bool(_names(_steps(selector)[-1][1]) & _STARTS_OF_PARTS)


def _missing_rules(declarations: list[Declaration]) -> Iterator[str]:
    """A stylesheet that replaces ours may lack the rules that parts rest on."""
    breaking, with_content = set(), set()
    has_footnotes = False
    for declaration in declarations:
        if declaration.name in ("break-before", "page-break-before"):
            breaking.add(declaration.selector)
        elif declaration.name == "content":
            with_content.add(declaration.selector)
        elif declaration.name == "float" and declaration.text == "footnote":
            has_footnotes = True
    for selector in sorted(_STARTS_OF_PARTS - breaking):
        yield f"{selector} does not start a page"
    if has_footnotes and not {".footnote::footnote-call", ".footnote::footnote-marker"} <= with_content:
        yield "footnotes are numbered through the whole document"


def _moves_text_by_side(declaration: Declaration) -> bool:
    is_spacing = declaration.name.startswith(("margin", "padding"))
    return is_spacing and declaration.is_for_one_side and not declaration.in_margin


def _paints_page(declaration: Declaration) -> bool:
    if declaration.page is not None:
        return not declaration.in_margin and declaration.name.startswith(("background", "marks"))
    return declaration.selector in ("html", ":root", "body") and declaration.name.startswith("background")


def _steps(selector: str) -> list[tuple[str, str]]:
    """Returns each compound of a selector, after the combinator that leads to it.

    >>> _steps("td p + p:not(.a > .b)")
    [('', 'td'), (' ', 'p'), ('+', 'p:not(.a > .b)')]
    """
    steps: list[tuple[str, str]] = []
    combinator, compound = "", ""
    for token in tinycss2.parse_component_value_list(selector):
        if token.type != "whitespace" and token not in (">", "+", "~"):
            compound += token.serialize()
            continue
        if compound:
            steps.append((combinator, compound))
            combinator, compound = " ", ""
        if token.type != "whitespace":
            combinator = token.value
    return [*steps, (combinator, compound)]


def _names(compound: str) -> set[str]:
    """Returns the tag and classes that a compound asks for.

    >>> sorted(_names("p.entry:not(.depth-1)"))
    ['.entry', 'p']
    """
    return set(_NAME.findall(re.sub(r"\(.*\)|\[.*\]", "", compound)))


def _may_start_part(compound: str) -> bool:
    return _names(compound) <= {*_STARTS_OF_PARTS, "div", "section", "*"}


def _looks_across_parts(steps: list[tuple[str, str]]) -> bool:
    """Whether a selector picks a chapter, or one of a chapter's blocks, by its place among the others."""
    for position, (combinator, compound) in enumerate(steps):
        names = _names(compound)
        if names & _INSIDE_BLOCKS:
            return False
        if combinator == "~" or _COUNTS_SIBLINGS.search(compound):
            return True
        if _may_start_part(compound) and (combinator == "+" or (names and "-child" in compound)):
            return True
        leads_inward = position + 1 < len(steps) and steps[position + 1][0] in (" ", ">")
        if leads_inward and not names <= _AROUND_BLOCKS:
            return False
    return False


def _tells_rulebook_from_chapter(selector: str) -> bool:
    if selector.startswith(".rulebook > .contents"):
        return False
    return bool(re.search(r"\.rulebook\b|(?<![\w.-])(section\b|main(\.| >))", selector))
