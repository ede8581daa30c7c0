"""Remembers the result of each unit of work, and reuses it while what the unit read is unchanged."""
