"""Checks of filings: what each changes, what Part 40 asks of it, and how two may clash."""
