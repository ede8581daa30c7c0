"""Holds every use of a private or undocumented name of WeasyPrint's.

pyproject.toml caps WeasyPrint's version, and tests/writers/weasyprint_internals/ tries each assumption made here.
"""
