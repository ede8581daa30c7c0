"""Takes users' files, as they were saved, and gives text, YAML nodes, rows or document trees.

A file that cannot be read is refused with its name, the line and the cure.
"""
