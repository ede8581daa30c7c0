"""Reads rulebook/ and the filings' edited copies into chapters."""

from collections.abc import Iterable, Sequence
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
        folder = str(PurePosixPath(self.files[0].path).parent)
        return folder if folder != "." and (len(self.files) > 1 or _is_index(self.files[0].path)) else None


def read_rulebook(files: Files, house: House, entries: Iterable[FilingSource], log: Log) -> list[Chapter]:
    rule_files = []
    for name in files.under("rulebook", MARKDOWN):
        _, exchange, *rest = name.split("/")
        if not rest and not exchange.lower().startswith("readme."):
            log.error("file", "rule text belongs in its exchange's folder: rulebook/<EXCHANGE>/", Place(name))
        elif rest and house.knows(exchange, Place(name), log.about(EVERYTHING)):
            text = read_rule_text(files, name, house.reading(exchange), log)
            rule_files.append(RuleFile(exchange, "/".join(rest), text))
    chapters = _chapters(rule_files, log)
    entries = list(entries)
    by_exchange = {code: [c for c in chapters if c.exchange == code] for code in house.settings.exchanges}
    copies: dict[str, list[str]] = {}
    for name in files.under("filings", MARKDOWN):
        if name.split("/")[2:3] == ["rulebook"]:
            copies.setdefault(name.split("/")[1], []).append(name)
    for entry in entries:
        _read_events(entry, by_exchange[entry.filing.exchange], entries, log)
        for name in copies.get(entry.id, []):
            text = read_rule_text(files, name, house.reading(entry.filing.exchange), log.about(entry.file))
            _read_copy(entry, name, by_exchange[entry.filing.exchange], text, log)
    for rule_file in rule_files:
        _check_bases(rule_file, log)
    return chapters


def files_named(name: str, chapters: Sequence[Chapter]) -> list[RuleFile]:
    """By a file's path, a folder's, or a chapter's number."""
    every = [each for chapter in chapters for each in chapter.files]
    path = name.replace("\\", "/").removeprefix("rulebook/")
    exact = [each for each in every if path in (each.path, f"{each.exchange}/{each.path}")]
    whole = [each for chapter in chapters if chapter.answers_to(path) for each in chapter.files]
    return exact or whole or [each for each in every if str(PurePosixPath(each.path).with_suffix("")) == path]


def _is_index(path: str) -> bool:
    return PurePosixPath(path).stem.lower() == "index"


def _chapters(rule_files: list[RuleFile], log: Log) -> list[Chapter]:
    chapters: list[Chapter] = []
    open_in: dict[tuple[str, PurePosixPath], Chapter] = {}
    for each in sorted(rule_files, key=lambda each: not _is_index(each.path)):
        path, front = PurePosixPath(each.path), each.original.front
        folders = [folder for folder in path.parents if folder.name]
        host = next(filter(None, (open_in.get((each.exchange, folder)) for folder in folders)), None)
        if host and not (front.number or front.title):
            host.files.append(each)
            continue
        stem = (
            path.parent.name if folders and (_is_index(each.path) or not (front.number or front.title)) else path.stem
        )
        chapter = Chapter(each.exchange, front.number or "-".join(stem.split()), [each])
        open_in[each.exchange, path.parent] = chapter
        chapters.append(chapter)
    first: dict[tuple[str, str], Chapter] = {}
    for chapter in chapters:
        head = chapter.files[0]
        other = first.setdefault((chapter.exchange, chapter.number.casefold()), chapter).files[0]
        if other is not head or chapter.number.casefold() == "rulebook":
            taken = other.name if other is not head else "the bound rulebook"
            log.error(
                "duplicate-number",
                f'"{chapter.number}" is already the number of {taken}',
                head.original.node.at("number").place,
            )
    return sorted(chapters, key=lambda c: (c.files[0].original.front.kind, natural(c.number)))


def _read_events(entry: FilingSource, chapters: list[Chapter], entries: list[FilingSource], log: Log) -> None:
    for key in ("adopts", "repeals"):
        for index, name in enumerate(getattr(entry.filing, key)):
            place, found = entry.place(key, index), files_named(name, chapters)
            if not found and entry.live:
                names = [each.path for chapter in chapters for each in chapter.files]
                message = f'{key}: rulebook/{entry.filing.exchange} has no "{name}"{did_you_mean(name, names)}'
                log.about(EVERYTHING if key == "adopts" else entry.file).error("unknown-name", message, place)
            if key == "adopts" and len(found) > 1:
                # A file that another filing adds to the folder by name is not part of what this one adopted.
                singly = [
                    files_named(n, chapters) for other in entries if other is not entry for n in other.filing.adopts
                ]
                found = [each for each in found if [each] not in singly]
            for each in found:
                each.events.append(Event(entry, key == "adopts", place))


def _read_copy(entry: FilingSource, name: str, chapters: list[Chapter], text: RuleText, log: Log) -> None:
    path = name.removeprefix(f"{entry.folder}/rulebook/")
    every = {each.path: each for chapter in chapters for each in chapter.files}
    original = every.get(path) or every.get(path.removeprefix(f"{entry.filing.exchange}/"))
    if original:
        original.copies[entry] = text
    elif entry.live:
        hint = did_you_mean(path, every) or '; new text is written under rulebook/ and named under "adopts:"'
        message = f'this is a copy of "{path}", which is not in rulebook/{entry.filing.exchange}{hint}'
        log.about(entry.file).error("unknown-name", message, Place(name))


def _check_bases(rule_file: RuleFile, log: Log) -> None:
    for entry, text in rule_file.copies.items():
        stated, place = text.front.based_on, text.node.at("based_on").place
        valid = {ORIGINAL, *(each.id for each in rule_file.bases(entry))}
        valid |= {event.entry.id for event in rule_file.events if event.begins}
        choices = ", ".join([ORIGINAL, *(other.id for other in rule_file.copies if other is not entry)])
        if not stated and entry.live:
            message = f'an edited copy needs "based_on:" in its front matter, naming the text it began from: {choices}'
            log.about(entry.file).error("missing-key", message, place)
        for name in set(stated) - valid if entry.live else ():
            message = f'based_on: "{name}" is not an earlier text of {rule_file.path}; the choices are {choices}'
            log.about(entry.file).error("unknown-name", message, place)
