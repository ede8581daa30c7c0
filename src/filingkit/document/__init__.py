"""The document tree that every reader gives and every writer takes, and the reading of Markdown into it."""
