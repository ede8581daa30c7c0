"""Seals the past filings of a generated workspace."""

import filingkit


def seal_all(root, filing_ids):
    """Seals each of the filings, which are given oldest first."""
    for filing_id in filing_ids:
        filingkit.seal(filing_id, root)
