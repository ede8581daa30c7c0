"""CFTC Part 40 filings, rulebooks and redlines from contract terms written once.

What is named here is the public API. Every other module is internal.
"""

from filingkit.api.amend import amend_terms, amend_text
from filingkit.api.audit import Audit, Unread, audit
from filingkit.api.build import Built, build
from filingkit.api.calendar import ContractDates, calendar
from filingkit.api.check import Report, check
from filingkit.api.diff import Difference, TermDifference, TextDifference, diff
from filingkit.api.init import init, write_schemas
from filingkit.api.new import new_contract, new_filing
from filingkit.api.seal import seal
from filingkit.api.serve import serve
from filingkit.api.show import ContractTerms, Term, show
from filingkit.api.transfer import Imported, export, import_file
from filingkit.findings import FilingkitError, Finding, InputError, UsageError

__version__ = "0.1.0"

__all__ = [
    "Audit",
    "Built",
    "ContractDates",
    "ContractTerms",
    "Difference",
    "FilingkitError",
    "Finding",
    "Imported",
    "InputError",
    "Report",
    "Term",
    "TermDifference",
    "TextDifference",
    "Unread",
    "UsageError",
    "amend_terms",
    "amend_text",
    "audit",
    "build",
    "calendar",
    "check",
    "diff",
    "export",
    "import_file",
    "init",
    "new_contract",
    "new_filing",
    "seal",
    "serve",
    "show",
    "write_schemas",
]
