"""Prints exact numbers in figures, without ever rounding them."""

from fractions import Fraction


class Count(int):
    """A whole number that prints with its commas."""

    def __str__(self) -> str:
        return f"{int(self):,}"


def places_needed(value: Fraction) -> int | None:
    """The decimal places that state `value` exactly; None if it recurs."""
    return next((n for n in range(value.denominator.bit_length()) if 10**n % value.denominator == 0), None)


def decimal(value: Fraction, places: int = 0) -> str:
    """With at least `places` decimals, and never rounded: a recurring decimal ends in an ellipsis."""
    needed = places_needed(value)
    shown = 6 if needed is None else max(places, needed)
    whole, part = divmod(int(abs(value) * 10**shown), 10**shown)
    text = f"{'-' if value < 0 else ''}{whole:,}" + (f".{part:0{shown}d}" if shown else "")
    return text + "…" if needed is None else text
