"""Composes the documents of one filing: its submission and copies, advisory, companions and confidential exhibits."""

from dataclasses import dataclass, replace
from functools import cached_property, partial

from filingkit.compose.chapters import Chapters
from filingkit.compose.composed import Composed, Made, in_house_style, made, remembered
from filingkit.compose.context import RenderContext
from filingkit.compose.exhibits import Exhibit, content_of, exhibits_of
from filingkit.compose.filing_view import FilingView
from filingkit.compose.views import ContractView
from filingkit.findings import Place
from filingkit.language.english import noun_for, series
from filingkit.workspace.filings import FilingSource, filed_together
from filingkit.workspace.workspace import Workspace


@dataclass(frozen=True)
class Copy:
    """One of the numbered copies of a listing."""

    number: int
    of: int
    contract: ContractView


class Submission:
    """What the templates of one document are given of a filing, and of any others that go in its submission."""

    def __init__(self, entry: FilingSource, context: RenderContext, chapters: Chapters) -> None:
        self.context = context
        joint = filed_together(entry, context.edition.workspace.joint_submissions)
        self.parts = [FilingView(part, context, chapters) for part in joint]
        self.filing = self.parts[joint.index(entry)]

    @cached_property
    def exhibits(self) -> list[Exhibit]:
        return exhibits_of(self.parts)

    @property
    def confidential_exhibits(self) -> list[Exhibit]:
        """The filing's own."""
        if not self.filing.has_confidential:
            return []
        return [one for one in self.exhibits if one.kind == "confidential" and one.filing is self.filing]


class FilingDocuments:
    """As the sources stand today. What a sealed filing publishes comes from its record instead."""

    def __init__(self, entry: FilingSource, workspace: Workspace, chapters: Chapters) -> None:
        self._entry = entry
        self._workspace = workspace
        self._chapters = chapters

    def view(self) -> Submission:
        return Submission(self._entry, self._context(), self._chapters)

    def public(self, copies: bool = True) -> list[Composed]:
        """Returns every document but the confidential exhibits, the submission first."""
        return [self.submission(), *(self.copies() if copies else ()), self.advisory(), *self.companions()]

    def submission(self) -> Composed:
        [composed] = remembered(self._workspace, f"submission {self._entry.id}", self._submission)
        return composed

    def copies(self) -> list[Composed]:
        """Returns one for each new contract, if the house files a listing so."""
        if self._workspace.settings.exchanges[self._entry.filing.exchange].style.copies != "per product":
            return []
        return remembered(self._workspace, f"copies {self._entry.id}", self._copies)

    def advisory(self) -> Composed:
        [composed] = remembered(self._workspace, f"advisory {self._entry.id}", self._advisory)
        return composed

    def companions(self) -> list[Composed]:
        """Returns the portal sheet, and the public letters that go with confidential exhibits."""
        return remembered(self._workspace, f"companions {self._entry.id}", self._companions)

    def confidential(self, required: bool = True) -> list[Composed]:
        """Returns the confidential exhibits. Unless `required`, one whose file is kept elsewhere is passed over."""
        composed = []
        for index, stated in enumerate(self._entry.filing.exhibits):
            if stated.confidential and (required or self._workspace.files.exists(self._path(stated.file or ""))):
                unit = f"exhibit {index} of {self._entry.id}"
                composed += remembered(self._workspace, unit, partial(self._confidential, index), private=True)
        return composed

    def _submission(self) -> list[Made]:
        return [self._letter(self.view(), "submission", None)]

    def _copies(self) -> list[Made]:
        view = self.view()
        listed = view.filing.listed
        if len(listed) < 2:
            return []
        digits = len(str(len(listed)))
        copies = []
        for number, contract in enumerate(listed, 1):
            name = f"copies/{number:0{digits}d}-{contract.latest.symbol}"
            copies.append(self._letter(view, name, Copy(number, len(listed), contract)))
        return copies

    def _letter(self, view: Submission, name: str, copy: Copy | None) -> Made:
        entry = self._entry
        noun = noun_for(len(view.parts), entry.kind.noun)
        reference = f"{noun} {series(part.id for part in view.parts)}"
        blocks = view.context.template(
            entry.kind.template,
            filing=view.filing,
            parts=view.parts,
            exhibits=view.exhibits,
            copy=copy,
            reference=reference,
        )
        if copy:
            header = f"{reference} ({copy.number} of {copy.of})"
            title = f"{header}: {copy.contract}"
        else:
            header = reference
            title = f"{header}: {entry.filing.title}"
        document = in_house_style("submission", title, header, blocks, view.context, entry)
        return made(self._path(name), document, view.context)

    def _advisory(self) -> list[Made]:
        entry, context = self._entry, self._context()
        blocks = context.template("advisory.md", filing=FilingView(entry, context, self._chapters))
        header = f"Advisory {entry.filing.advisory.number or entry.id}"
        document = in_house_style("advisory", f"{header}: {entry.filing.title}", header, blocks, context, entry)
        return [made(self._path("advisory"), document, context)]

    def _companions(self) -> list[Made]:
        entry, view = self._entry, self.view()
        context = view.filing.after
        exhibits = view.confidential_exhibits
        companions = []
        for companion in entry.kind.companions_for(has_confidential=bool(exhibits)):
            variables = dict(companion.variables)
            blocks = context.template(companion.template, filing=view.filing, exhibits=exhibits, **variables)
            title = f"{companion.title}: {entry.id}"
            document = in_house_style("submission", title, f"Submission {entry.id}", blocks, context, entry)
            companions.append(made(self._path(companion.name), document, context))
        return companions

    def _confidential(self, index: int) -> list[Made]:
        entry = self._entry
        # The other exhibits only decide its letter, so their mistakes are not its own.
        with self._workspace.work.indirectly():
            [exhibit] = [one for one in self.view().confidential_exhibits if one.index == index]
        context = self._context(entry.place("exhibits", index))
        filing = FilingView(entry, context, self._chapters)
        exhibit = replace(exhibit, content=content_of(filing, index))
        blocks = context.template("confidential-exhibit.md", filing=filing, exhibit=exhibit)
        number = f"{entry.id}-{exhibit.letter}"
        document = in_house_style("submission", f"Confidential exhibit {number}", "", blocks, context, entry)
        legend = f"Confidential Treatment Requested by {context.exchange.name} ({number})"  # 17 CFR 145.9(d)(4)
        document = replace(document, author="", notices=(legend, *document.notices))
        return [made(f"confidential/{entry.id}/exhibit-{exhibit.letter}", document, context)]

    def _context(self, place: Place | None = None) -> RenderContext:
        entry = self._entry
        edition = self._workspace.after(entry)
        return RenderContext(self._chapters.renderer, edition, entry.filing.exchange, place or entry.place())

    def _path(self, name: str) -> str:
        return f"{self._entry.folder}/{name}"
