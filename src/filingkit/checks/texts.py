"""Takes the text checks through each edition of each rulebook, and through each filing's own words."""

import re
from collections.abc import Callable
from dataclasses import replace

from filingkit.checks import numbering, typed_figures, wording
from filingkit.checks.filing_context import FilingCheckContext
from filingkit.checks.passages import Passage, RulebookCheckContext
from filingkit.compose.chapters import ChapterText
from filingkit.compose.composer import Composer
from filingkit.compose.exhibits import exhibits_of
from filingkit.compose.filing_view import passage_keys
from filingkit.document.tree import text_of
from filingkit.extract.names import Named, NameFinder, name_key
from filingkit.findings import Finding, InputError, Place
from filingkit.language.english import series
from filingkit.workspace.workspace import Edition

TEXT_CHECKS: tuple[Callable[[Passage], None], ...] = (
    numbering.rule_numbers_ascend,
    numbering.clause_labels_run_on,
    numbering.own_clauses_exist,
    wording.words_agree_with_figures,
)
RULEBOOK_CHECKS: tuple[Callable[[RulebookCheckContext, Passage], None], ...] = (
    numbering.cited_rules_exist,
    numbering.citations_follow_their_text,
    numbering.rule_numbers_are_unique,
    wording.terms_are_defined_once_and_used,
    wording.no_entry_is_repeated,
    typed_figures.typed_figures_agree,
    typed_figures.tables_hold_new_contracts,
)


class TextChecker:
    def __init__(self, composer: Composer) -> None:
        self.composer, self.workspace = composer, composer.workspace
        self._passages: dict[ChapterText, Passage] = {}
        self._names = {code: self._names_of(code) for code in self.workspace.settings.exchanges}
        self._broken: set[Passage] = set()
        self._reported: set[tuple[str, str, str]] = set()

    def _names_of(self, code: str) -> tuple[NameFinder, dict[str, str]]:
        editions = (
            self.workspace.edition(),
            self.workspace.edition(e for e in self.workspace.entries.values() if e.live),
        )
        own = (each for each in self.workspace.catalogue.definitions.values() if each.exchange == code)
        named = [*dict.fromkeys(Named(edition.terms(d).contract.name, d.symbol) for d in own for edition in editions)]
        return NameFinder(named), {key: each.symbol for each in named if (key := name_key(each.name))}

    def rulebook(self, edition: Edition, code: str) -> RulebookCheckContext:
        passages = []
        for chapter in (each for each in self.workspace.chapters if each.exchange == code):
            text = self.composer.chapters.text(chapter, edition)
            if text.front and text not in self._passages:
                start = chapter.files[0].original.node.place
                self._passages[text] = Passage(self.workspace, text.blocks, start, standing=text.is_standing_table)
                if any(each.severity == "error" for each in text.findings):
                    self._broken.add(self._passages[text])
            passages += [self._passages[text]] if text.front else []
        return RulebookCheckContext(edition, code, passages, *self._names[code])

    def check_originals(self) -> None:
        for code in self.workspace.settings.exchanges:
            at = self.rulebook(self.workspace.edition(), code)
            self._check(at, at.passages, None)

    def check_filing(self, filing: FilingCheckContext, letters: bool) -> None:
        entry, code = filing.entry, filing.filing.exchange
        at = replace(self.rulebook(filing.after, code), entry=entry, earlier=self.rulebook(filing.before, code))
        self._check(at, self._affected(at, filing), filing)
        on_the_day = self.workspace.on(filing.filing.effective)
        if filing.filing.status == "filed" and on_the_day.applied != filing.after.applied:
            # Filings that did not see one another may be at odds once both are in force.
            together = replace(self.rulebook(on_the_day, code), entry=entry, earlier=at.earlier)
            self._check(together, self._affected(together, filing), filing)
        if letters:
            self._check_own_words(at, filing)

    def _affected(self, at: RulebookCheckContext, filing: FilingCheckContext) -> list[Passage]:
        """The chapters that it changes, that cite a rule that it ends or moves, or that name its contracts."""
        before, after = at.changed
        lost = {anchor for each in before for anchor in each.anchors if anchor not in at.anchors} | at.moved.keys()
        touched = self.workspace.changes.touched.get(filing.entry.id, ())
        symbols = {each.symbol for each in touched} | {min(others) for others in at.newcomers.values() if others}
        names = {
            c.name.rsplit(" ", 1)[0] for symbol in symbols for c in at.versions(Named("", symbol), earlier_too=True)
        }
        words = {anchor.split("-")[1] for anchor in lost} | symbols | names
        return [each for each in at.passages if each in after or any(word in each.running_text for word in words)]

    def _check(self, at: RulebookCheckContext, passages: list[Passage], filing: FilingCheckContext | None) -> None:
        # What cannot be rendered has its own finding, and would only seem to lack rules and words.
        if self._broken.intersection(at.passages):
            return
        for passage in passages:
            if not passage.checked:
                for check in TEXT_CHECKS:
                    check(passage)
            for rulebook_check in RULEBOOK_CHECKS:
                rulebook_check(at, passage)
            passage.checked, found, passage.found = True, passage.found, []
            for finding in found:
                self._log(finding, at, filing, passage.is_rule)

    def _log(
        self, finding: Finding, at: RulebookCheckContext, filing: FilingCheckContext | None, is_rule: bool
    ) -> None:
        """A mistake is reported for the edition that first has it, and stops only the documents that rest on that."""
        path = finding.file.split("rulebook/")[-1].removeprefix(f"{at.code}/")
        same = (finding.code, path, finding.message.replace(at.when, "").partition("; did you")[0])
        if filing is None or same not in self._reported or finding.file.startswith(filing.entry.folder):
            log = self.workspace.log
            (log.about(filing.entry.file if is_rule else filing.entry.folder) if filing else log).add(finding)
        if is_rule and (filing is None or filing.filing.status == "filed"):
            self._reported.add(same)

    def _check_own_words(self, at: RulebookCheckContext, filing: FilingCheckContext) -> None:
        entry = filing.entry
        context = self.composer.context(filing.after, at.code, entry.place())
        view, views = self.composer.views(entry, context)
        exhibits = exhibits_of(views)
        parts = [
            view.letter,
            *(each.text for each in view.core_principles),
            *(view.field(key) for key in passage_keys()),
        ]
        parts += [each.content for each in exhibits if each.kind == "further" and each.filing is view]
        for part in filter(None, parts):
            passage = Passage(self.workspace, part.blocks, entry.place(), is_rule=False)
            for paragraph in passage.paragraphs:
                for match in re.finditer(r"\bExhibits? ([A-Z])\b(?! (?:to|of) (?!this))", text_of(paragraph.content)):
                    if match[1] not in (letters := [each.letter for each in exhibits]):
                        has = f"its exhibits are {series(letters)}" if letters else "it has none"
                        passage.error("reference", f"{entry.id} has no Exhibit {match[1]}; {has}", paragraph, match[0])
            self._check(at, [passage], filing)
        if filing.filing.status == "filed" and not self.workspace.settings.example:
            self._check_placeholders(filing)

    def _check_placeholders(self, filing: FilingCheckContext) -> None:
        submission = self.composer.submissions(filing.entry, copies=False)[0]
        sources = [
            self.workspace.house.node.place.file,
            *sorted(name for name in submission.sources if self.workspace.files.has(name)),
        ]
        for text, paragraph in wording.placeholders(submission.document.blocks):
            if not text.startswith("[To be written"):
                own = [paragraph.place.file] if paragraph.place else []
                place = self._first_with(text, own + sources) or paragraph.place or submission.place
                message = f"{text} would go to the Commission in {filing.entry.id}; fill it in"
                self.workspace.log.about(filing.entry.folder).error("placeholder", message, place)

    def _first_with(self, text: str, names: list[str]) -> Place | None:
        for name in names:
            try:
                lines = self.workspace.files.text(name).split("\n")
            except InputError:
                continue
            if number := next(
                (n for n, line in enumerate(lines, 1) if text in line and not line.startswith("# ")), None
            ):
                return Place(name, number)
        return None
