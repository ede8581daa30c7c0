"""Checks of rule text, and of a filing's own words."""
