"""Checks that what was filed has not changed."""
