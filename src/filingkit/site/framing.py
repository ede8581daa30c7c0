"""What lies around every page: the addresses, and the templates, stylesheet and scripts in frame/."""

from collections.abc import Iterable
from functools import cache
from importlib import resources
from urllib.parse import quote

from jinja2 import Environment, PackageLoader, StrictUndefined

from filingkit.compose.composer import sheet_path
from filingkit.contracts.exchange import Exchange
from filingkit.language.english import long_date
from filingkit.templating.built_in import built_in_templates
from filingkit.workspace.definitions import ContractSource
from filingkit.workspace.filings import FilingSource
from filingkit.writers.fonts import FACES, font_rules


def contract_path(definition: ContractSource) -> str:
    return f"{sheet_path(definition)}.html"


def filing_path(entry: FilingSource) -> str:
    return f"filings/{entry.id}/index.html"


def stylesheet(exchanges: Iterable[Exchange]) -> bytes:
    colors = [exchange.style.color for exchange in exchanges]
    fonts = font_rules(FACES, lambda face: f"{face.file[:-4]}.woff")
    accent = f":root {{ --accent: {colors[0] if colors else '#1f3a5f'}; }}"
    return "\n".join([fonts, accent, built_in_templates()["style.css"], asset("site.css").decode()]).encode()


def asset(name: str) -> bytes:
    return (resources.files("filingkit.site") / "frame" / name).read_bytes().replace(b"\r\n", b"\n")


@cache
def templates() -> Environment:
    frame = Environment(
        loader=PackageLoader("filingkit.site", "frame"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=False,
    )
    frame.filters |= {
        "day": lambda day, exchange=None: long_date(day, (exchange and exchange.style.language) or "en-US"),
        "url": quote,
    }
    frame.globals |= {"contract_path": contract_path, "filing_path": filing_path}
    return frame
