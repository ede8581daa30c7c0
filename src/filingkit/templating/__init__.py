"""Jinja in a sandbox: takes a template and values, and gives blocks. It knows nothing of contracts."""
