"""The days on which the Commission's regulations changed. A filing is judged by the text of its filing date."""

from datetime import date

AMENDED = date(2024, 12, 9)
"""When 89 FR 88594, which amended Part 40, took effect."""

REFERENCED_CONTRACTS_SINCE = date(2021, 1, 1)
"""From this year, whether a contract is a referenced contract under 17 CFR 150.1 is one of its terms (40.1)."""
