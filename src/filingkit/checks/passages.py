"""What a check of text is given."""

import re
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import takewhile

from filingkit.contracts.contract import Contract
from filingkit.document.clauses import labels_of
from filingkit.document.tree import Blocks, Paragraph, Table, flattened, known_of, paragraphs, table_wording, text_of
from filingkit.extract.names import Named, NameFinder, name_key
from filingkit.findings import Finding, InputError, Place, Severity
from filingkit.redline.tokens import text_key
from filingkit.workspace.files import Files
from filingkit.workspace.filings import FilingSource
from filingkit.workspace.workspace import Edition, Workspace

_WORTH_READING = re.compile(r"Rule|[a-z] \([$€£\d]")


@dataclass(eq=False)
class Passage:
    """A chapter, or a filing's own words."""

    workspace: Workspace
    blocks: Blocks
    start: Place
    is_rule: bool = True
    standing: bool = False
    checked: bool = False
    found: list[Finding] = field(default_factory=list)

    @cached_property
    def paragraphs(self) -> list[Paragraph]:
        """Of a generated specification, only the prose that could cite a rule or give an amount in words."""
        found: list[Paragraph] = []
        for block in flattened(self.blocks):
            if not isinstance(block, Table) or not block.generated:
                found += paragraphs([block])
            elif known_of(block, "worth reading", lambda table: bool(_WORTH_READING.search(table_wording(table)))):
                found += (replace(each, place=block.generated) for each in paragraphs([block]))
        return found

    @cached_property
    def typed(self) -> Blocks:
        return tuple(block for block in flattened(self.blocks) if not getattr(block, "generated", None))

    @cached_property
    def headings(self) -> list[Paragraph]:
        """Those with a rule number."""
        return [each for each in self.paragraphs if each.level and each.anchor.startswith("rule-") and each.label]

    @cached_property
    def anchors(self) -> dict[str, Paragraph]:
        """Of its rules and clauses, those that are run in too."""
        found: dict[str, Paragraph] = {}
        for each in (each for each in self.paragraphs if each.anchor.startswith("rule-")):
            run_in = [] if each.level else [label.strip("()") for label in labels_of(each)[1:]]
            for depth in range(len(run_in) + 1):
                found.setdefault("-".join([each.anchor, *run_in[:depth]]), each)
        return found

    @cached_property
    def rules(self) -> list[list[Paragraph]]:
        """Each heading with the paragraphs under it."""
        rules: list[list[Paragraph]] = []
        for block in self.blocks:
            if isinstance(block, Paragraph):
                rules += [[]] if block.level or not rules else []
                rules[-1].append(block)
        return rules

    @cached_property
    def running_text(self) -> str:
        """Without the terms in a table of definitions, which are not uses of them."""
        tables = [block for block in self.blocks if isinstance(block, Table) and block.role == "definitions"]
        terms = {id(each) for table in tables for row in table.rows for each in row.cells[0].blocks}
        return "\n".join(text_of(each.content) for each in self.paragraphs if id(each) not in terms)

    @cached_property
    def whole_text(self) -> str:
        specifications = (table_wording(b) for b in flattened(self.blocks) if isinstance(b, Table) and b.generated)
        return "\n".join([self.running_text, *specifications])

    def was_typed(self, text: str, place: Place) -> bool:
        """Whether a figure stands in the source itself. One that a template quotes from a contract cannot go stale."""
        figure = re.search(r"[\d.,/]*\d", text) or re.search(r"\w+", text)
        lines = _paragraph_at(place, self.workspace.files)
        return figure is not None and figure[0] in re.sub(r"\{\{.*?\}\}", "", " ".join(lines))

    def error(self, code: str, message: str, paragraph: Paragraph, words: str = "") -> None:
        self.report("error", code, message, paragraph.place or self.start, words)

    def warning(self, code: str, message: str, paragraph: Paragraph, words: str = "") -> None:
        self.report("warning", code, message, paragraph.place or self.start, words)

    def report(self, severity: Severity, code: str, message: str, place: Place, words: str = "") -> None:
        self.found.append(Finding(code, severity, message, *line_holding(words, place, self.workspace.files)))


def item_key(clause: Paragraph) -> str:
    """Its words, without the ending that its place in a list gives it."""
    return re.sub(r"[;,.]?(?: and| or)?$", "", text_key(text_of(clause.content)))


def line_holding(words: str, place: Place, files: Files) -> Place:
    """The line that has `words`, in the paragraph that starts at `place`."""
    lines = enumerate(_paragraph_at(place, files), place.line)
    return next((Place(place.file, number) for number, line in lines if words in line), place)


def _paragraph_at(place: Place, files: Files) -> list[str]:
    try:
        return list(takewhile(str.strip, files.text(place.file).split("\n")[place.line - 1 :]))
    except InputError:
        return []


@dataclass
class RulebookCheckContext:
    """One exchange's rule text in an edition; and, where a filing has just made that edition, the text before it."""

    edition: Edition
    code: str
    passages: list[Passage]
    names: NameFinder
    symbols: dict[str, str]
    """Of every contract that the exchange ever has, by its name's key."""
    entry: FilingSource | None = None
    earlier: "RulebookCheckContext | None" = None

    @property
    def when(self) -> str:
        return f" after {self.entry.id}" if self.entry else ""

    @cached_property
    def anchors(self) -> dict[str, Paragraph]:
        found: dict[str, Paragraph] = {}
        for passage in reversed(self.passages):
            found |= passage.anchors
        return found

    @property
    def earlier_anchors(self) -> dict[str, Paragraph]:
        return self.earlier.anchors if self.earlier else {}

    @cached_property
    def chapter_numbers(self) -> set[str]:
        numbers = {chapter.number for chapter in self.edition.workspace.chapters if chapter.exchange == self.code}
        return numbers | {anchor[5:].split(".")[0].split("-")[0] for anchor in (*self.anchors, *self.earlier_anchors)}

    @cached_property
    def changed(self) -> tuple[list[Passage], list[Passage]]:
        """The chapters that the filing changes, before and after."""
        old, new = self.earlier.passages if self.earlier else [], self.passages
        both = set(old) & set(new)
        return [each for each in old if each not in both], [each for each in new if each not in both]

    @cached_property
    def moved(self) -> dict[str, str]:
        """The new anchor of each rule or clause that the filing renumbers, by its old one."""

        def by_wording(passages: list[Passage]) -> dict[str, list[str]]:
            found: dict[str, list[str]] = {}
            for anchor, each in (item for passage in passages for item in passage.anchors.items()):
                found.setdefault(item_key(each), []).append(anchor)
            return found

        old, new = map(by_wording, self.changed)
        unique = (
            (anchors[0], new[words][0])
            for words, anchors in old.items()
            if len(anchors) == 1 == len(new.get(words, ()))
        )
        return {was: now for was, now in unique if was != now}

    @cached_property
    def earlier_wording(self) -> set[str]:
        passages = self.earlier.passages if self.earlier else []
        return {text_key(text_of(each.content)) for passage in passages for each in passage.paragraphs}

    def versions(self, named: Named, earlier_too: bool = False) -> list[Contract]:
        """Of the contract with that name, or else that symbol. A letter may speak of the terms that it replaces too."""
        symbol = self.symbols.get(name_key(named.name), named.symbol)
        definition = self.edition.workspace.catalogue.definitions.get(f"{self.code}:{symbol}")
        editions = [self.earlier.edition, self.edition] if earlier_too and self.earlier else [self.edition]
        return [
            p.contract
            for each in editions
            if definition and each.is_listed(definition)
            for p in each.terms(definition).phases
        ]

    @cached_property
    def newcomers(self) -> dict[str, set[str]]:
        """Each contract that the filing lists, with those of its family that traded already."""
        if not self.entry or not self.earlier:
            return {}
        workspace, before = self.edition.workspace, self.earlier.edition
        listed = (each for each in workspace.changes.touched.get(self.entry.id, ()) if each.family)
        return {
            each.symbol: {
                other.symbol for other in workspace.families[self.code, each.family] if before.is_listed(other)
            }
            for each in listed
            if self.edition.is_listed(each) and not before.is_listed(each)
        }
