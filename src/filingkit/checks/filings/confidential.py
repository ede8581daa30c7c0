"""Checks of a request for confidential treatment (17 CFR 40.8, 145.9).

Whether an exhibit is confidential is settled as the workspace is read: see workspace/withheld.py.
"""

import re
from collections.abc import Iterator
from dataclasses import replace

from filingkit.checks.filings.context import FilingCheckContext
from filingkit.compose.composer import Composer
from filingkit.contracts.headings import term_headed
from filingkit.document.tree import Block, Table, flattened, wording
from filingkit.findings import Finding

WITHHELD = 'there is a mistake here; "filingkit build --confidential" says what'
_PUBLIC_BY_LAW = "a contract's terms and conditions can never be confidential (40.8(d))"

_NEEDED_IN_A_REQUEST = (
    "period",  # 17 CFR 145.9(d)(5)
    "justification",  # 17 CFR 40.8(c)(1)
)
_TITLE_OF_TERMS = re.compile(
    r"""
      terms \ (?:and|&) \ conditions            # Terms and Conditions
    | contract \ (?:specifications?|terms)      # Contract Specifications
    | ^specifications?$                         # Specifications
    | rule \ (?:amendments|text)                # Rule Amendments
    """,
    re.IGNORECASE | re.VERBOSE,
)
_ROWS_OF_A_SPECIFICATION = {"size", "tick"}


def request_is_complete(at: FilingCheckContext) -> Iterator[Finding]:
    """A filing with a confidential exhibit says for how long it is to be withheld, and why."""
    confidential = [index for index, exhibit in enumerate(at.filing.exhibits) if exhibit.confidential]
    if not confidential or "confidentiality" in at.entry.unreadable:
        return
    for key in _NEEDED_IN_A_REQUEST:
        if not getattr(at.filing.confidentiality, key):
            message = f'a request for confidential treatment needs "{key}" under "confidentiality" (145.9)'
            yield at.lacks(message, at.entry.place("exhibits", confidential[0]))


def terms_are_public(at: FilingCheckContext) -> Iterator[Finding]:
    """No confidential exhibit is titled as a contract's terms are: 17 CFR 40.8(d)."""
    for index, exhibit in enumerate(at.filing.exhibits):
        if exhibit.confidential and _TITLE_OF_TERMS.search(exhibit.title):
            yield at.error("confidential", f'"{exhibit.title}": {_PUBLIC_BY_LAW}', at.entry.place("exhibits", index))


def exhibits_hold_no_specification(composer: Composer, at: FilingCheckContext) -> Iterator[Finding]:
    """No confidential exhibit holds a contract's table of terms: 17 CFR 40.8(d). It stops the whole filing."""
    for composed in composer.filing(at.entry).confidential(required=False):
        if any(map(_is_specification, flattened(composed.document.blocks))):
            message = f"this exhibit holds a specification, and {_PUBLIC_BY_LAW}"
            yield at.error("confidential", message, composed.place)


def _is_specification(block: Block) -> bool:
    if not isinstance(block, Table):
        return False
    terms = {term_headed(wording(row.cells[0].blocks)) for row in block.rows}
    return terms >= _ROWS_OF_A_SPECIFICATION


def mistakes_in_exhibits(composer: Composer, at: FilingCheckContext) -> Iterator[Finding]:
    """Yields the mistakes in a filing's confidential exhibits, which stop no public document.

    A finding goes to logs that others can read, so it gives the line of a mistake and none of its words.
    """
    for composed in composer.filing(at.entry).confidential(required=False):
        for finding in composed.findings:
            if finding.file == at.entry.file:
                yield finding
            else:
                yield replace(finding, message=WITHHELD)
