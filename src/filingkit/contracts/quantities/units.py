"""Takes a noun, and gives a unit of measure.

Those in the table convert exactly. Any other noun is a unit that matches only itself.

>>> print(parse_unit("bbl").scale / parse_unit("gallons").scale)
42
>>> parse_unit("allowances") == parse_unit("Allowance")
True
"""

import re
from dataclasses import dataclass, field, replace
from fractions import Fraction

from filingkit.contracts.quantities.currencies import CURRENCIES, NAMES, Currency, currency_written
from filingkit.language.phrases import PhraseError


@dataclass(frozen=True)
class Unit:
    """A unit of measure. Two are equal when they measure the same, whatever their names."""

    dimension: str
    scale: Fraction
    """How many of the dimension's base unit."""
    singular: str = field(compare=False)
    plural: str = field(compare=False)
    known: bool = field(default=True, compare=False)
    """False for a noun that is neither in the table nor a currency."""

    def __str__(self) -> str:
        return self.singular

    def name_for(self, count: Fraction) -> str:
        """Gives the name as it stands after that number."""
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
_ARITHMETIC = re.compile(r"\b(?:per|x|times|or|and|to|thousand|[mb]illion|\d+)\b", re.IGNORECASE)
_NOUN = re.compile(r"[^\W\d_][\w .&'-]*")  # It starts with a letter.


def stem(noun: str) -> str:
    """Gives what a noun's singular and its plural have in common, without having to know which this is.

    >>> [stem(noun) for noun in ("Calves", "calf", "board feet", "board-foot")]
    ['calf', 'calf', 'board foot', 'board foot']
    """
    singular_feet = re.sub(r"\bfeet\b", "foot", noun.casefold().rstrip("."))
    return " ".join(map(_stem_of_word, re.split(r"[ -]+", singular_feet)))


def _stem_of_word(word: str) -> str:
    if len(word) > 3:
        word = word.rstrip("es")
    elif word != "s":
        word = word.removesuffix("s")
    word = re.sub(r"y$", "i", word)  # As "currency" and "currencies".
    return re.sub(r"v$", "f", word)


def _units_by_spelling() -> dict[str, Unit]:
    known: dict[str, Unit] = {}
    for dimension, rows in _TABLE.items():
        for row, scale in rows.items():
            names, _, abbreviations = row.partition("; ")
            units = [Unit(dimension, Fraction(scale), name.lstrip("="), _plural(name)) for name in names.split(", ")]
            for unit in units:
                known[_spelling(unit.singular)] = unit
                known[_spelling(unit.plural)] = unit
            for abbreviation in filter(None, abbreviations.split(", ")):
                known[_spelling(abbreviation)] = units[0]
    return known


def _plural(name: str) -> str:
    if name.startswith("="):
        return name.removeprefix("=")
    if "foot" in name:
        return name.replace("foot", "feet")
    return f"{name}s"


def _spelling(noun: str) -> str:
    return noun.casefold().rstrip(".").replace("-", " ")


_KNOWN = _units_by_spelling()
UNIT_NAMES = sorted({name for unit in _KNOWN.values() for name in (unit.singular, unit.plural)})


def currency_unit(currency: Currency) -> Unit:
    """Gives a currency as the unit of a size: "125,000 euros"."""
    return Unit(currency.code, Fraction(1), currency.name or currency.code, currency.plural or currency.code)


def parse_unit(noun: str, home: Currency | None = None) -> Unit:
    """Reads "barrels", "bushels of wheat" or "EUR". `home` is the contract's currency, which "dollars" may mean."""
    head, of, goods = noun.partition(" of ")
    if of:
        unit = parse_unit(head, home)
        return replace(unit, singular=f"{unit.singular} of {goods}", plural=f"{unit.plural} of {goods}")
    if re.fullmatch(r"tons?\.?", noun, re.IGNORECASE):
        raise PhraseError("which ton? Write metric tons, short tons (2,000 pounds) or long tons (2,240 pounds)")
    spelling = _spelling(noun)
    if known := _KNOWN.get(spelling) or _KNOWN.get(spelling.removesuffix("s")):
        return known
    if _is_currency(noun):
        return currency_unit(currency_written(noun, home))
    if _ARITHMETIC.search(noun) or not _NOUN.fullmatch(noun):
        raise PhraseError(f'"{noun}" is not a unit; write one noun, such as barrels or allowances')
    return Unit(f"noun {stem(noun)}", Fraction(1), noun, noun, known=False)


def _is_currency(noun: str) -> bool:
    if noun.casefold() in NAMES:
        return True
    # A rare currency's code counts only in capitals, since "cup" and "top" are words too.
    currency = CURRENCIES.get(noun.upper())
    return currency is not None and bool(currency.name or noun.isupper())
