"""Reads rulebook/ and the filings' edited copies into chapters."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import PurePosixPath

from filingkit.findings import EVERYTHING, Log, Place
from filingkit.language.spelling import did_you_mean
from filingkit.workspace.changes import Event
from filingkit.workspace.files import MARKDOWN, Files, natural
from filingkit.workspace.filings import FilingSource
from filingkit.workspace.rule_file import RuleFile
from filingkit.workspace.rule_text import ORIGINAL, RuleText, read_rule_text
from filingkit.workspace.settings import House


@dataclass(frozen=True, eq=False)
class Chapter:
    """One document of the rulebook: a file, or a folder of files of which the first has the title."""

    exchange: str
    number: str
    files: list[RuleFile]

    @property
    def key(self) -> str:
        """Names it in the keys of remembered work."""
        return "+".join(rule_file.name for rule_file in self.files)

    @property
    def place(self) -> Place:
        return self.files[0].original.node.place

    def answers_to(self, name: str) -> bool:
        return name == self.number or name.rstrip("/") == self.folder

    @property
    def folder(self) -> str | None:
        """Its own folder, if it has one."""
        head = self.files[0].path
        folder = str(PurePosixPath(head).parent)
        if folder != "." and (len(self.files) > 1 or _is_index(head)):
            return folder
        return None


def read_rulebook(files: Files, house: House, entries: Iterable[FilingSource], log: Log) -> list[Chapter]:
    """Returns every exchange's chapters in order, each file knowing the filings that adopt, edit and repeal it."""
    rule_files = list(_read_originals(files, house, log))
    chapters = _grouped_into_chapters(rule_files)
    _refuse_shared_numbers(chapters, log)
    chapters.sort(key=lambda chapter: (chapter.files[0].original.front.kind, natural(chapter.number)))

    entries = list(entries)
    for code in house.settings.exchanges:
        own_chapters = [chapter for chapter in chapters if chapter.exchange == code]
        own_entries = [entry for entry in entries if entry.filing.exchange == code]
        by_path = {rule_file.path: rule_file for chapter in own_chapters for rule_file in chapter.files}
        _read_events(own_entries, own_chapters, log)
        for entry in own_entries:
            for name in files.under(f"{entry.folder}/rulebook", MARKDOWN):
                text = read_rule_text(files, name, house.reading(code), log.about(entry.file))
                _add_copy(entry, name, text, by_path, log)
    for rule_file in rule_files:
        _check_bases(rule_file, log)
    return chapters


def files_named(name: str, chapters: Sequence[Chapter]) -> list[RuleFile]:
    """Returns the files that a user means by a file's path, with or without its suffix, a folder, or a number."""
    every = [rule_file for chapter in chapters for rule_file in chapter.files]
    path = name.replace("\\", "/").removeprefix("rulebook/")
    if exact := [one for one in every if path in (one.path, f"{one.exchange}/{one.path}")]:
        return exact
    if whole := [rule_file for chapter in chapters if chapter.answers_to(path) for rule_file in chapter.files]:
        return whole
    return [rule_file for rule_file in every if rule_file.path.rpartition(".")[0] == path]


def _read_originals(files: Files, house: House, log: Log) -> Iterator[RuleFile]:
    for name in files.under("rulebook", MARKDOWN):
        exchange, _, path = name.removeprefix("rulebook/").partition("/")
        if not path:
            if not exchange.lower().startswith("readme."):
                log.error("file", "rule text belongs in its exchange's folder: rulebook/<EXCHANGE>/", Place(name))
        elif house.knows(exchange, Place(name), log.about(EVERYTHING)):
            yield RuleFile(exchange, path, read_rule_text(files, name, house.reading(exchange), log))


def _is_index(path: str) -> bool:
    return PurePosixPath(path).stem.lower() == "index"


def _grouped_into_chapters(rule_files: list[RuleFile]) -> list[Chapter]:
    """A file with no number or title of its own goes on the chapter that was last begun in a folder around it."""
    chapters: list[Chapter] = []
    last_begun: dict[tuple[str, PurePosixPath], Chapter] = {}
    for rule_file in sorted(rule_files, key=lambda rule_file: not _is_index(rule_file.path)):
        path = PurePosixPath(rule_file.path)
        front = rule_file.original.front
        has_heading = bool(front.number or front.title)
        folders = [(rule_file.exchange, folder) for folder in path.parents if folder.name]
        around = [last_begun[folder] for folder in folders if folder in last_begun]
        if around and not has_heading:
            around[0].files.append(rule_file)
            continue
        is_named_for_its_folder = folders and (_is_index(rule_file.path) or not has_heading)
        stem = path.parent.name if is_named_for_its_folder else path.stem
        chapter = Chapter(rule_file.exchange, front.number or "-".join(stem.split()), [rule_file])
        last_begun[rule_file.exchange, path.parent] = chapter
        chapters.append(chapter)
    return chapters


def _refuse_shared_numbers(chapters: list[Chapter], log: Log) -> None:
    """A number names the built files, and Windows does not tell capitals from small letters."""
    first_by_number: dict[tuple[str, str], Chapter] = {}
    for chapter in chapters:
        number = chapter.number.casefold()
        first = first_by_number.setdefault((chapter.exchange, number), chapter)
        if first is not chapter:
            holder = first.files[0].name
        elif number == "rulebook":
            holder = "the bound rulebook"
        else:
            continue
        place = chapter.files[0].original.node.at("number").place
        log.error("duplicate-number", f'"{chapter.number}" is already the number of {holder}', place)


def _read_events(entries: list[FilingSource], chapters: list[Chapter], log: Log) -> None:
    adopted_singly: dict[RuleFile, set[FilingSource]] = {}
    for entry in entries:
        for name in entry.filing.adopts:
            found = files_named(name, chapters)
            if len(found) == 1:
                adopted_singly.setdefault(found[0], set()).add(entry)

    for entry in entries:
        for key in ("adopts", "repeals"):
            for index, name in enumerate(getattr(entry.filing, key)):
                found = files_named(name, chapters)
                if not found and entry.live:
                    _report_unknown(entry, key, index, chapters, log)
                if key == "adopts" and len(found) > 1:
                    # A file that another filing adds to the folder by name is not part of what this one adopted.
                    found = [rule_file for rule_file in found if adopted_singly.get(rule_file, set()) <= {entry}]
                for rule_file in found:
                    rule_file.events.append(Event(entry, key == "adopts", entry.place(key, index)))


def _report_unknown(entry: FilingSource, key: str, index: int, chapters: list[Chapter], log: Log) -> None:
    name = getattr(entry.filing, key)[index]
    paths = [rule_file.path for chapter in chapters for rule_file in chapter.files]
    message = f'{key}: rulebook/{entry.filing.exchange} has no "{name}"{did_you_mean(name, paths)}'
    # The text that was meant would otherwise count as having always been in force.
    subject = EVERYTHING if key == "adopts" else entry.file
    log.about(subject).error("unknown-name", message, entry.place(key, index))


def _add_copy(entry: FilingSource, name: str, text: RuleText, by_path: dict[str, RuleFile], log: Log) -> None:
    path = name.removeprefix(f"{entry.folder}/rulebook/")
    original = by_path.get(path) or by_path.get(path.removeprefix(f"{entry.filing.exchange}/"))
    if original:
        original.copies[entry] = text
    elif entry.live:
        hint = did_you_mean(path, by_path) or '; new text is written under rulebook/ and named under "adopts:"'
        message = f'this is a copy of "{path}", which is not in rulebook/{entry.filing.exchange}{hint}'
        log.about(entry.file).error("unknown-name", message, Place(name))


def _check_bases(rule_file: RuleFile, log: Log) -> None:
    adopters = {event.entry.id for event in rule_file.events if event.begins}
    for entry, text in rule_file.copies.items():
        valid = {ORIGINAL, *adopters, *(base.id for base in rule_file.bases(entry))}
        unknown = set(text.front.based_on) - valid
        if not entry.live or (text.front.based_on and not unknown):
            continue
        place = text.node.at("based_on").place
        choices = ", ".join([ORIGINAL, *(other.id for other in rule_file.copies if other is not entry)])
        if not text.front.based_on:
            message = f'an edited copy needs "based_on:" in its front matter, naming the text it began from: {choices}'
            log.about(entry.file).error("missing-key", message, place)
        for name in unknown:
            message = f'based_on: "{name}" is not an earlier text of {rule_file.path}; the choices are {choices}'
            log.about(entry.file).error("unknown-name", message, place)
