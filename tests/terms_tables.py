"""Makes the tables of terms in docs/terms.md from the declarations. Run this file to bring them up to date."""

import re
from pathlib import Path

from filingkit.contracts.declarations import NotPrinted, OwnRow
from filingkit.contracts.registry import registry

PAGE = Path(__file__).parent.parent / "docs" / "terms.md"
_MARKED = re.compile(r"<!-- declared: (?P<what>\w+) -->\n.*?<!-- end -->", re.DOTALL)


def up_to_date(page):
    """Returns the page with each table made afresh."""

    def table(marked):
        return f"<!-- declared: {marked['what']} -->\n\n{_table(marked['what'])}\n\n<!-- end -->"

    return _MARKED.sub(table, page)


def _table(what):
    if what == "kinds":
        lines = ["| Kind | Needs, to be listed |", "|---|---|"]
        for kind in registry().kinds:
            needs = ", ".join(f"`{key}`" for key in kind.needs)
            lines.append(f"| {kind.noun} | {needs} |")
        return "\n".join(lines)

    terms = registry().terms if what == "terms" else registry().terms[what].parts
    lines = ["| Key | Meaning | Example | Row of the specification |", "|---|---|---|---|"]
    for key, term in terms.items():
        declared = term.declared
        lines.append(f"| `{key}` | {declared.meaning} | `{declared.example}` | {_row(term)} |")
    return "\n".join(lines)


def _row(term):
    printed = term.declared.printed
    if isinstance(printed, NotPrinted):
        return f"None: {printed.why}"
    if term.parts and not term.has_open_keys:
        return "See below"
    if isinstance(printed, OwnRow):
        return term.declared.label
    return printed.row


if __name__ == "__main__":
    PAGE.write_text(up_to_date(PAGE.read_text(encoding="utf-8")), encoding="utf-8", newline="\n")
