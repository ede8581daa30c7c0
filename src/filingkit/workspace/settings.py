"""Reads filingkit.yaml into the settings, and keeps the lines that they came from."""

from dataclasses import dataclass, field

from filingkit.contracts.exchange import FORMAT, OwnCalendar, Settings
from filingkit.contracts.fields import Reading
from filingkit.contracts.quantities.currencies import Currency
from filingkit.findings import EVERYTHING, Log, Place, refusal
from filingkit.language.phrases import PhraseError
from filingkit.language.spelling import did_you_mean
from filingkit.readers.yaml_nodes import Node
from filingkit.workspace.files import YAML, Files
from filingkit.workspace.validation import read_mapping, validate


@dataclass(frozen=True)
class House:
    """The settings, with the lines that they came from."""

    settings: Settings
    node: Node
    damaged: bool
    """Some of it could not be read, so that a name missing from it may be no further mistake."""
    _readings: dict[object, Reading] = field(default_factory=dict)

    def reading(self, exchange: str | None, currency: Currency | None = None) -> Reading:
        """Returns what decides how one of an exchange's values is read."""
        known = self.settings.exchanges.get(exchange or "")
        language = known.style.language if known else None
        if (currency, language) not in self._readings:
            self._readings[currency, language] = Reading(currency, language, self.settings.calendars)
        return self._readings[currency, language]

    def knows(self, exchange: str, place: Place, log: Log) -> bool:
        """Whether an exchange's settings can be used. Logs a code that the file does not have."""
        codes = _mapping_under(self.node, "exchanges")
        list_is_lost = self.damaged and not codes
        if exchange not in codes and not list_is_lost:
            hint = did_you_mean(exchange, codes) or f"; it has {', '.join(codes) or 'none'}"
            log.error("unknown-name", f'"{exchange}" is not an exchange in {self.node.place.file}{hint}', place)
        return exchange in self.settings.exchanges


def read_house(files: Files, log: Log) -> House:
    """Reads filingkit.yaml. A mistake in it puts every document in doubt."""
    log = log.about(EVERYTHING)
    name = files.find("filingkit", YAML) or "filingkit.yaml"
    node = read_mapping(files, name, log)
    if node is None:
        return House(_empty_settings(), Node(None, Place(name)), damaged=True)
    _refuse_newer_format(node)
    settings, unreadable = validate(Settings, node, Reading(calendars=_calendars(node, log)), log)
    return House(settings or _empty_settings(), node, damaged=bool(unreadable))


def _empty_settings() -> Settings:
    return Settings.model_validate({"format": str(FORMAT), "exchanges": {}})


def _mapping_under(node: Node, key: str) -> dict[str, Node]:
    return node.mapping[key].mapping if key in node.mapping else {}


def _refuse_newer_format(node: Node) -> None:
    stated = node.at("format")
    number = stated.text or ""
    if number.isdecimal() and len(number) < 9 and int(number) > FORMAT:
        message = f"this workspace is in format {number}, and this filingkit reads format {FORMAT}; upgrade filingkit"
        raise refusal("format", message, stated.place)


def _calendars(node: Node, log: Log) -> dict[str, OwnCalendar]:
    """Read ahead of the rest, since an exchange may name one."""
    entries = _mapping_under(node, "calendars")
    own = {}
    for name, entry in entries.items():
        # Its mistakes are logged when the whole file is validated.
        own[name] = validate(OwnCalendar, entry, Reading(), Log()).record or OwnCalendar()
    for name, entry in entries.items():
        try:
            Reading(calendars=own).calendar(name)
        except PhraseError as error:
            log.error("bad-value", f"based_on: {error}", entry.at("based_on").place)
            own[name] = OwnCalendar()
    return own
