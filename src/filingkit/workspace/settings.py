"""Reads filingkit.yaml into the settings, and keeps the lines that they came from."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from filingkit.contracts.exchange import FORMAT, Exchange, OwnCalendar, Settings
from filingkit.contracts.fields import Reading
from filingkit.contracts.own_checks import OwnCheck, parse_own_check
from filingkit.contracts.own_terms import with_own_terms
from filingkit.contracts.quantities.currencies import Currency
from filingkit.contracts.registry import Registry, registry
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
    registries: Mapping[str, Registry] = field(default_factory=dict)
    """By exchange: the terms that its contracts may state, with its own among them."""
    own_checks: Mapping[str, tuple[OwnCheck, ...]] = field(default_factory=dict)
    """By exchange."""
    _readings: dict[object, Reading] = field(default_factory=dict)

    def registry_of(self, exchange: str | None) -> Registry:
        """Returns the terms that an exchange's contracts may state; or, for no known exchange, those that all may."""
        return self.registries.get(exchange or "") or registry()

    @property
    def own_keys(self) -> set[str]:
        """The keys of the terms that any exchange declares for itself."""
        return {key for exchange in self.settings.exchanges.values() for key in exchange.terms}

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
    settings = settings or _empty_settings()
    registries = {}
    own_checks = {}
    for code, exchange in settings.exchanges.items():
        registries[code] = with_own_terms(registry(), exchange.terms)
        # A term whose entry has a mistake may have lost its type, which is no further mistake in a check of it.
        log_of_checks = Log() if unreadable else log
        own_checks[code] = _own_checks(exchange, node.at("exchanges", code, "checks"), registries[code], log_of_checks)
    return House(settings, node, bool(unreadable), registries, own_checks)


def _own_checks(exchange: Exchange, node: Node, known: Registry, log: Log) -> tuple[OwnCheck, ...]:
    checks = []
    for index, text in enumerate(exchange.checks):
        try:
            checks.append(parse_own_check(text, known, Reading()))
        except PhraseError as error:
            log.error("bad-value", f"checks: {error}", node.at(index).place)
    return tuple(checks)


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
