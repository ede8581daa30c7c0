"""Checks of contracts: each alone, and among the others."""
