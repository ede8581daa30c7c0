"""Takes a Word file's bytes, and gives its blocks.

It reads the XML itself, since python-docx passes over tracked text, footnotes and automatic numbering.
"""
