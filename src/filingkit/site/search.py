"""What search reads: exact matches, and the full-text index that Pagefind makes from the pages."""

import json
import subprocess
import tempfile
from collections.abc import Iterable, Mapping
from pathlib import Path
from urllib.parse import quote

from filingkit.document.references import cited_as
from filingkit.findings import UsageError
from filingkit.site.framing import contract_path, filing_path
from filingkit.site.rules import Rules
from filingkit.workspace.filings import FilingSource
from filingkit.workspace.workspace import Edition


def exact_matches(edition: Edition, rulebooks: Iterable[Rules], entries: Iterable[FilingSource]) -> bytes:
    """What a search puts first: by symbol, rule number or filing number, each match's title and address."""
    found: dict[str, list[tuple[str, str]]] = {}

    def add(typed: str, title: str, address: str) -> None:
        found.setdefault(typed.casefold(), []).append((title, address))

    for code in edition.workspace.settings.exchanges:
        for definition in edition.listed(code):
            title = f"{edition.terms(definition).contract.name} ({definition.key})"
            add(definition.symbol, title, quote(contract_path(definition)))
    for rules in rulebooks:
        for chapter, index in rules.indexes.items():
            for anchor, heading in index.rules:
                is_repeat = "~" in anchor
                if not is_repeat:
                    _, number, *clauses = anchor.split("-")
                    cited = cited_as(number, clauses)
                    add(cited, f"Rule {heading or cited} ({rules.code})", f"{quote(rules.path(chapter))}#{anchor}")
    for entry in entries:
        add(entry.id, f"{entry.id}: {entry.filing.title}", quote(filing_path(entry)))
    return json.dumps(found, ensure_ascii=False, separators=(",", ":")).encode()


def search_index(pages: Mapping[str, bytes]) -> dict[str, bytes]:
    """By path in the site. It has Pagefind's engine, and none of its ready-made search boxes."""
    try:
        return _indexed(pages)
    except OSError as error:
        raise UsageError(f"cannot index the site: {error.strerror or error}") from None


def _indexed(pages: Mapping[str, bytes]) -> dict[str, bytes]:
    from pagefind_bin import get_executable

    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for path, data in pages.items():
            if path.endswith(".html"):
                (folder / path).parent.mkdir(parents=True, exist_ok=True)
                (folder / path).write_bytes(data)
        # Run there, so that it finds no pagefind.yml of a workspace's.
        command = [str(get_executable()), "--site", ".", "--force-language", "en", "--silent"]
        done = subprocess.run(command, cwd=folder, capture_output=True, check=False)
        if done.returncode:
            raise UsageError(f"Pagefind could not index the site: {done.stderr.decode(errors='replace').strip()}")
        files = (path for path in sorted((folder / "pagefind").rglob("*")) if path.is_file())
        wanted = (path for path in files if "-ui." not in path.name and "highlight" not in path.name)
        return {path.relative_to(folder).as_posix(): path.read_bytes() for path in wanted}
