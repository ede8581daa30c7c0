"""What may be kept from the public, and what must then be said in public (17 CFR 40.8, 145.9)."""

import posixpath
import re
from dataclasses import replace

from filingkit.checks.filing_context import FilingCheckContext
from filingkit.compose.composer import Composer
from filingkit.contracts.headings import term_headed
from filingkit.document.tree import Table, flattened, wording

_TERMS_TITLE = re.compile(
    r"terms (?:and|&) conditions|contract (?:specifications?|terms)|^specifications?$|rule (?:amendments|text)",
    re.IGNORECASE,
)
WITHHELD = 'there is a mistake here; "filingkit build --confidential" says what'
_PUBLIC_BY_LAW = "a contract's terms and conditions can never be confidential (40.8(d))"


def request_is_complete(at: FilingCheckContext) -> None:
    filing, entry = at.filing, at.entry
    secret = [(n, each) for n, each in enumerate(filing.exhibits) if each.confidential]
    for key in ("period", "justification") if secret and "confidentiality" not in entry.unreadable else ():
        if not getattr(filing.confidentiality, key):
            message = f'a request for confidential treatment needs "{key}" under "confidentiality" (145.9)'
            at.lacks("required-content", message, entry.place("exhibits", secret[0][0]))
    public = {posixpath.normpath(each.file or "").lower() for each in filing.exhibits if not each.confidential}
    for number, exhibit in secret:
        name, place = posixpath.normpath(exhibit.file or "-").lower(), entry.place("exhibits", number)
        if name in public or name.startswith(("letter.", "rulebook/", "sealed/", "..")):
            at.report("error", "confidential", f"{exhibit.file} is also part of the public filing", place)
        if _TERMS_TITLE.search(exhibit.title):
            at.report("error", "confidential", f'"{exhibit.title}": {_PUBLIC_BY_LAW}', place)


def confidential_exhibits(composer: Composer, at: FilingCheckContext) -> None:
    """A finding goes to logs that others can read, so it gives the line of a mistake and none of its words."""
    for composed in composer.confidential(at.entry, required=False):
        for finding in composed.findings:
            message = finding.message if finding.file == at.entry.file else WITHHELD
            at.workspace.log.about(f"confidential/{at.entry.id}").add(replace(finding, message=message))
        for table in (block for block in flattened(composed.document.blocks) if isinstance(block, Table)):
            labels = {term_headed(wording(row.cells[0].blocks)) for row in table.rows}
            if {"size", "tick"} <= labels:
                at.report(
                    "error", "confidential", f"this exhibit holds a specification, and {_PUBLIC_BY_LAW}", composed.place
                )
