"""`filingkit diff`: takes two documents, or two states of a workspace, and gives what differs, and a redline."""

from dataclasses import dataclass, replace
from datetime import date
from pathlib import Path
from typing import Literal

from filingkit.compose.comparison import ExchangeChanges, Side, changes_between, comparison
from filingkit.compose.composer import Composer
from filingkit.compose.differences import changed_rules
from filingkit.contracts.schedule.dates import parse_date
from filingkit.document.references import resolved
from filingkit.document.tree import Blocks, Document
from filingkit.findings import InputError, Log, Place, UsageError
from filingkit.language.phrases import Ambiguous, PhraseError
from filingkit.readers.documents import TEXT_SUFFIXES, read_document
from filingkit.redline import compare, has_marks
from filingkit.templating.built_in import built_in_templates
from filingkit.workspace.atomic import write_file
from filingkit.workspace.files import YAML, Files, Folder
from filingkit.workspace.lookup import StrPath, empty_workspace, is_workspace, root_of
from filingkit.workspace.revisions import Revision, commit_of
from filingkit.workspace.workspace import Workspace
from filingkit.writers import FORMATS, write
from filingkit.writers.text import marked_lines

Version = StrPath | date
_DOCUMENT_SUFFIXES = (*TEXT_SUFFIXES, ".docx")
_KEY_TO_MARKS = "Additions are underlined and deletions struck through. A double line marks text that has only moved."


@dataclass(frozen=True)
class TermDifference:
    """One term of one contract, as it was and as it is."""

    contract: str
    """With its exchange: XMPL:GLD."""
    key: str
    old: str
    new: str


@dataclass(frozen=True)
class TextDifference:
    """What differs in one chapter or document."""

    document: str
    rules: tuple[tuple[str, str], ...]
    """Each rule's number, and "added", "amended" or "deleted"."""
    lines: tuple[str, ...]
    """The paragraphs that change, marked as git marks words: [-old-]{+new+}."""


@dataclass(frozen=True)
class Difference:
    """All that `diff` found. Contracts are named with their exchange: XMPL:GLD."""

    listed: tuple[str, ...] = ()
    delisted: tuple[str, ...] = ()
    terms: tuple[TermDifference, ...] = ()
    texts: tuple[TextDifference, ...] = ()

    @property
    def changed(self) -> bool:
        """Whether anything differs."""
        return bool(self.listed or self.delisted or self.terms or self.texts)


def diff(
    old: Version,
    new: Version,
    workspace: StrPath | None = None,
    *,
    output: StrPath | None = None,
    as_of: date | None = None,
    style: Literal["strike", "brackets"] | None = None,
) -> Difference:
    """Compares two Markdown or Word files; or any two of a date, a git revision and a workspace's folder.

    A revision or folder is taken as it will stand once every filing in it, drafts too, has taken effect, unless `as_of`
    is given. `output` names an .html, .pdf or .docx file for the redline.
    """
    target = Path(output) if output else None
    if target and _format_of(target) not in FORMATS:
        raise UsageError(f"{target} must end in .html, .pdf or .docx")
    paths = [Path(version) for version in (old, new) if not isinstance(version, date)]
    files = [path for path in paths if path.suffix.lower() in _DOCUMENT_SUFFIXES]
    if len(files) == 1:
        raise UsageError("a .md or .docx file can be compared only with another such file")
    if target and any(target.resolve() == file.resolve() for file in files):
        raise UsageError(f"the redline would overwrite {target}, which it is made from")

    brackets = None if style is None else style == "brackets"
    if files:
        difference, redline = _compare_files(files[0], files[1])
    else:
        difference, redline = _compare_editions(_side(old, workspace, as_of), _side(new, workspace, as_of), brackets)
    if brackets is not None:
        redline = replace(redline, bracket_deletions=brackets)

    if target:
        log = Log()
        data = write(redline, _format_of(target), log, Place(str(new)))
        log.refuse_errors()
        write_file(target, data)
    return difference


def _format_of(path: Path) -> str:
    return path.suffix.lower().removeprefix(".")


def _compare_files(old: Path, new: Path) -> tuple[Difference, Document]:
    blocks = compare(read_document(old), read_document(new))
    title = f"Changes from {old.name} to {new.name}"
    stylesheet = built_in_templates()["style.css"]
    redline = Document(title, resolved(blocks), "comparison", header=title, footer=_KEY_TO_MARKS, stylesheet=stylesheet)
    if not has_marks(blocks):
        return Difference(), redline
    return Difference(texts=(_text_difference(new.name, blocks),)), redline


def _compare_editions(old: Side, new: Side, brackets: bool | None) -> tuple[Difference, Document]:
    changes = changes_between(old, new)
    _refuse_errors(old)
    _refuse_errors(new)
    if not any(side.composer.workspace.settings.exchanges for side in (old, new)):
        raise UsageError("neither side has an exchange")
    redline = comparison(old, new, changes, brackets)
    _refuse_errors(new)  # Composing the redline may have met more.
    return _difference(changes), redline


def _difference(changes: list[ExchangeChanges]) -> Difference:
    listed, delisted, terms, texts = [], [], [], []
    for exchange in changes:
        listed += [contract.definition.key for contract in exchange.listed]
        delisted += [contract.definition.key for contract in exchange.delisted]
        for term in exchange.terms:
            terms.append(TermDifference(f"{exchange.code}:{term.symbol}", term.key, term.old, term.new))
        for chapter in exchange.chapters:
            texts.append(_text_difference(f"{exchange.code} {chapter.name}", chapter.blocks))
    return Difference(tuple(listed), tuple(delisted), tuple(terms), tuple(texts))


def _text_difference(name: str, blocks: Blocks) -> TextDifference:
    rules = [(number, action) for number, action in changed_rules(blocks) if number and action]
    return TextDifference(name, tuple(rules), tuple(marked_lines(blocks)))


def _refuse_errors(side: Side) -> None:
    """Raises only the errors that stop a side being read: an old revision may have a wrong figure, since mended."""
    findings = side.edition.errors_so_far().findings(side.composer.workspace.sources_read()) + side.log.findings()
    errors = [finding for finding in dict.fromkeys(findings) if finding.severity == "error"]
    if errors:
        raise InputError(replace(error, message=f"{error.message} (in {side.label})") for error in errors)


def _side(version: Version, workspace: StrPath | None, as_of: date | None) -> Side:
    files: Files
    if not isinstance(version, date) and is_workspace(Path(version)):
        files = Folder(Path(version))
    elif day := _as_date(version):
        files = Folder(root_of(workspace))
        as_of = day
    else:
        files = _files_at_revision(str(version), root_of(workspace))

    opened = Workspace(files)
    if as_of:
        edition = opened.on(as_of)
    else:
        edition = opened.edition(entry for entry in opened.entries.values() if entry.live)
    return Side(str(version), Composer(opened), edition)


def _files_at_revision(revision: str, root: Path) -> Files:
    commit = commit_of(revision, root)
    if not commit:
        raise UsageError(f'"{revision}" is not a date, a git revision, a workspace\'s folder, or a .md or .docx file')
    files = Revision(root, commit)
    # The revision may be older than the workspace.
    return files if files.find("filingkit", YAML) else empty_workspace()


def _as_date(version: Version) -> date | None:
    if isinstance(version, date):
        return version
    try:
        return parse_date(str(version))
    except Ambiguous as error:
        raise UsageError(str(error)) from None
    except PhraseError:
        return None
