"""What search reads: exact matches, and the full-text index that Pagefind makes from the pages."""

import json
import subprocess
import tempfile
from collections.abc import Iterable, Mapping
from pathlib import Path
from urllib.parse import quote

from filingkit.document.references import cited_as
from filingkit.document.tree import line_of, paragraphs
from filingkit.findings import UsageError
from filingkit.site.framing import contract_path, filing_path
from filingkit.site.rules import Rules
from filingkit.workspace.filings import FilingSource
from filingkit.workspace.workspace import Edition


def exact_matches(edition: Edition, rulebooks: Iterable[Rules], entries: Iterable[FilingSource]) -> bytes:
    """What a search puts first: by symbol, rule number or filing number, each match's title and address."""
    found: dict[str, list[tuple[str, str]]] = {}
    for definition in (each for code in edition.workspace.settings.exchanges for each in edition.listed(code)):
        title = f"{edition.terms(definition).contract.name} ({definition.key})"
        found.setdefault(definition.symbol.casefold(), []).append((title, quote(contract_path(definition))))
    for rules in rulebooks:
        for chapter, blocks in rules.texts.items():
            for each in (
                each
                for each in paragraphs(blocks, generated=False)
                if each.anchor.startswith("rule-") and "~" not in each.anchor
            ):
                number, *clauses = each.anchor.split("-")[1:]
                key = cited_as(number, clauses)
                title = f"Rule {line_of(each) if each.level else key} ({rules.code})"
                found.setdefault(key.casefold(), []).append((title, f"{quote(rules.path(chapter))}#{each.anchor}"))
    for entry in entries:
        found.setdefault(entry.id.casefold(), []).append(
            (f"{entry.id}: {entry.filing.title}", quote(filing_path(entry)))
        )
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
