"""Units of measure. Those in the table convert exactly; any other noun is a unit that matches only itself."""

import re
from dataclasses import dataclass, field, replace
from fractions import Fraction

from filingkit.contracts.quantities.currencies import CURRENCIES, NAMES, Currency, currency_written
from filingkit.language.phrases import PhraseError


@dataclass(frozen=True)
class Unit:
    dimension: str
    scale: Fraction
    """How many of the dimension's base unit."""
    singular: str = field(compare=False)
    plural: str = field(compare=False)
    known: bool = field(default=True, compare=False)

    def __str__(self) -> str:
        return self.singular

    def name_for(self, count: Fraction) -> str:
        return self.singular if count == 1 else self.plural


_POUND = Fraction("0.45359237")
_GALLON = Fraction("3.785411784")

# Names print as typed; an abbreviation (after the semicolon) prints as the first name. "=" marks a name with no plural.
_TABLE: dict[str, dict[str, Fraction | int]] = {
    "mass": {
        "gram, gramme; g": Fraction(1, 1000),
        "kilogram, kilogramme; kg, kgs, kilo": 1,
        "quintal": 100,
        "metric ton, metric tonne, tonne; mt, t": 1000,
        "pound; lb, lbs": _POUND,
        "=hundredweight; cwt": 100 * _POUND,
        "short ton": 2000 * _POUND,
        "long ton": 2240 * _POUND,
        "troy ounce, fine troy ounce; troy oz, oz t, ozt, toz": Fraction("0.0311034768"),
    },
    "liquid": {
        "liter, litre": 1,
        "kiloliter, kilolitre, cubic meter, cubic metre; kl, m3, m³": 1000,
        "gallon, U.S. gallon; gal, US gallon": _GALLON,
        "barrel, U.S. barrel; bbl, bbls, US barrel": 42 * _GALLON,
    },
    "bushel": {"bushel; bu": 1},
    "lumber": {"board foot; bd ft, bd. ft": 1},
    "heat": {"therm": 1, "=MMBtu, dekatherm, million British thermal unit; dth": 10},
    "energy": {
        "=kWh, kilowatt hour": 1,
        "=MWh, megawatt hour": 1000,
        "=GWh, gigawatt hour": 10**6,
        "gigajoule; GJ": Fraction(2500, 9),
    },
    "power": {"=kW, kilowatt": 1, "=MW, megawatt": 1000},
    "capacity": {"kW-month, kilowatt-month": 1, "MW-month, megawatt-month": 1000},
}


def stem(noun: str) -> str:
    """The same for a noun's singular and its plural, without having to know which this is."""
    words = re.split(r"[ -]+", re.sub(r"\bfeet\b", "foot", noun.casefold().rstrip(".")))
    stems = (word.rstrip("es") if len(word) > 3 else word.removesuffix("s") or word for word in words)
    return " ".join(re.sub(r"v$", "f", re.sub(r"y$", "i", stem)) for stem in stems)


def _known_units() -> dict[str, Unit]:
    known: dict[str, Unit] = {}
    for dimension, rows in _TABLE.items():
        for row, scale in rows.items():
            names, _, abbreviations = row.partition("; ")
            units = []
            for name in names.split(", "):
                plural = name[1:] if name[0] == "=" else name.replace("foot", "feet") if "foot" in name else f"{name}s"
                units.append(Unit(dimension, Fraction(scale), name.lstrip("="), plural))
            known |= {_spelling(name): unit for unit in units for name in (unit.singular, unit.plural)}
            known |= {_spelling(short): units[0] for short in abbreviations.split(", ") if short}
    return known


def _spelling(noun: str) -> str:
    return noun.casefold().rstrip(".").replace("-", " ")


_KNOWN = _known_units()
UNIT_NAMES = sorted({name for unit in _KNOWN.values() for name in (unit.singular, unit.plural)})


def currency_unit(currency: Currency) -> Unit:
    return Unit(currency.code, Fraction(1), currency.name or currency.code, currency.plural or currency.code)


def parse_unit(noun: str, home: Currency | None = None) -> Unit:
    head, of, goods = noun.partition(" of ")
    if of:
        unit = parse_unit(head, home)
        return replace(unit, singular=f"{unit.singular} of {goods}", plural=f"{unit.plural} of {goods}")
    if re.fullmatch(r"tons?\.?", noun, re.IGNORECASE):
        raise PhraseError("which ton? Write metric tons, short tons (2,000 pounds) or long tons (2,240 pounds)")
    if unit_known := _KNOWN.get(_spelling(noun)) or _KNOWN.get(_spelling(noun).removesuffix("s")):
        return unit_known
    code = CURRENCIES.get(noun.upper())
    if noun.casefold() in NAMES or (code and (code.name or noun.isupper())):
        return currency_unit(currency_written(noun, home))
    arithmetic = re.search(r"\b(per|x|times|or|and|to|thousand|[mb]illion|\d+)\b", noun, re.IGNORECASE)
    if arithmetic or not re.fullmatch(r"[^\W\d_][\w .&'-]*", noun):
        raise PhraseError(f'"{noun}" is not a unit; write one noun, such as barrels or allowances')
    return Unit(f"noun {stem(noun)}", Fraction(1), noun, noun, known=False)
