"""Takes an exact number, and gives it in figures, without ever rounding it.

>>> decimal(Fraction(25, 2), places=2), decimal(Fraction(1, 64), places=2), decimal(Fraction(10_000, 3))
('12.50', '0.015625', '3,333.333333…')
"""

from fractions import Fraction

_RECURRING_PLACES = 6


class Count(int):
    """A whole number that prints with its commas."""

    def __str__(self) -> str:
        return f"{int(self):,}"


def places_needed(value: Fraction) -> int | None:
    """Counts the decimal places that state `value` exactly; gives None if it recurs."""
    # A decimal that ends never needs more places than its denominator has bits.
    for places in range(value.denominator.bit_length()):
        if 10**places % value.denominator == 0:
            return places
    return None


def decimal(value: Fraction, places: int = 0) -> str:
    """Writes a number with at least `places` decimals. A recurring decimal ends in an ellipsis."""
    needed = places_needed(value)
    if needed is None:
        return _to_places(value, _RECURRING_PLACES) + "…"
    return _to_places(value, max(places, needed))


def _to_places(value: Fraction, places: int) -> str:
    sign = "-" if value.numerator < 0 else ""
    digits = abs(value.numerator) * 10**places // value.denominator
    whole, decimals = divmod(digits, 10**places)
    if not places:
        return f"{sign}{whole:,}"
    return f"{sign}{whole:,}.{decimals:0{places}d}"
