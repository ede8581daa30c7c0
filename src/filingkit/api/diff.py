"""`filingkit diff`."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date
from pathlib import Path
from typing import Literal

from filingkit.compose.comparison import Side, changes_between, comparison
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
_DOCUMENTS = (*TEXT_SUFFIXES, ".docx")


@dataclass(frozen=True)
class TermDifference:
    contract: str
    """With its exchange: XMPL:GLD."""
    key: str
    old: str
    new: str


@dataclass(frozen=True)
class TextDifference:
    document: str
    rules: tuple[tuple[str, str], ...]
    """Each rule's number, and "added", "amended" or "deleted"."""
    lines: tuple[str, ...]
    """The paragraphs that change, marked as git marks words: [-old-]{+new+}."""


@dataclass(frozen=True)
class Difference:
    listed: tuple[str, ...] = ()
    delisted: tuple[str, ...] = ()
    terms: tuple[TermDifference, ...] = ()
    texts: tuple[TextDifference, ...] = ()

    @property
    def changed(self) -> bool:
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
    if target and target.suffix.lower()[1:] not in FORMATS:
        raise UsageError(f"{target} must end in .html, .pdf or .docx")
    files = [
        Path(each) for each in (old, new) if not isinstance(each, date) and Path(each).suffix.lower() in _DOCUMENTS
    ]
    if len(files) == 1:
        raise UsageError("a .md or .docx file can be compared only with another such file")
    if target and any(target.resolve() == each.resolve() for each in files):
        raise UsageError(f"the redline would overwrite {target}, which it is made from")
    brackets = None if style is None else style == "brackets"
    if files:
        difference, document = _of_files(files[0], files[1])
    else:
        difference, document = _of_editions(_side(old, workspace, as_of), _side(new, workspace, as_of), brackets)
    if target:
        document = document if brackets is None else replace(document, bracket_deletions=brackets)
        data = write(document, target.suffix.lower()[1:], log := Log(), Place(str(new)))
        log.refuse_errors()
        write_file(target, data)
    return difference


def _of_files(old: Path, new: Path) -> tuple[Difference, Document]:
    blocks = compare(read_document(old), read_document(new))
    title = f"Changes from {old.name} to {new.name}"
    document = Document(
        title,
        resolved(blocks),
        "comparison",
        header=title,
        footer="Additions are underlined and deletions struck through. A double line marks text that has only moved.",
        stylesheet=built_in_templates()["style.css"],
    )
    return Difference(texts=(_text(new.name, blocks),) if has_marks(blocks) else ()), document


def _of_editions(old: Side, new: Side, brackets: bool | None) -> tuple[Difference, Document]:
    changes = changes_between(old, new)
    for side in (old, new):
        _refuse_errors(side)
    if not any(side.composer.workspace.settings.exchanges for side in (old, new)):
        raise UsageError("neither side has an exchange")
    document = comparison(old, new, changes, brackets).document
    _refuse_errors(new)
    return Difference(
        tuple(view.definition.key for each in changes for view in each.listed),
        tuple(view.definition.key for each in changes for view in each.delisted),
        tuple(TermDifference(f"{each.code}:{t.symbol}", t.key, t.old, t.new) for each in changes for t in each.terms),
        tuple(_text(f"{each.code} {c.name}", c.blocks) for each in changes for c in each.chapters),
    ), document


def _refuse_errors(side: Side) -> None:
    """Only those that stop it being read: an old revision may well have a wrong figure that the new one mends."""
    log = side.composer.workspace.log
    findings = log.findings(side.edition.sources) + side.composer.chapters.findings()
    if errors := [finding for finding in dict.fromkeys(findings) if finding.severity == "error"]:
        raise InputError(replace(each, message=f"{each.message} (in {side.label})") for each in errors)


def _text(name: str, blocks: Blocks) -> TextDifference:
    rules: Iterator[tuple[str, str]] = (rule for rule in changed_rules(blocks) if all(rule))
    return TextDifference(name, tuple(rules), tuple(marked_lines(blocks)))


def _side(version: Version, workspace: StrPath | None, as_of: date | None) -> Side:
    label = str(version)
    files: Files
    if not isinstance(version, date) and Path(version).is_dir() and is_workspace(Path(version)):
        files = Folder(Path(version))
    elif day := _as_date(version):
        files, as_of = Folder(root_of(workspace)), day
    elif commit := commit_of(label, root := root_of(workspace)):
        files = Revision(root, commit)
        if not files.find("filingkit", YAML):
            files = empty_workspace()
    else:
        raise UsageError(f'"{label}" is not a date, a git revision, a workspace\'s folder, or a .md or .docx file')
    opened = Workspace(files)
    edition = opened.on(as_of) if as_of else opened.edition(entry for entry in opened.entries.values() if entry.live)
    return Side(label, Composer(opened), edition)


def _as_date(version: Version) -> date | None:
    if isinstance(version, date):
        return version
    try:
        return parse_date(str(version))
    except Ambiguous as error:
        raise UsageError(str(error)) from None
    except PhraseError:
        return None
