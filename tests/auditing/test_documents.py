"""One filing, set in several house styles and saved in each format, with and without each error that exchanges make."""

import io
import json

import docx
import openpyxl
import pytest
from PIL import Image
from support import libreoffice_pdf

import filingkit

NAMES = ["Alder", "Birch", "Cedar", "Dogwood", "Elm", "Fir", "Ginkgo", "Hazel"]
LEVELS = [(24, 3), (6, 0.75), (18, 2.5), (30, 4), (55, 8), (12, 1.5), (36, 4.5), (9, 1.25)]
SETTLES = "The average of the first index minus the average of the second index"


def filing():
    """Headings, paragraphs and tables. The first row of a table is its header."""
    names = [f"{name} vs Pine Total Return Index Futures" for name in NAMES]
    symbols = [name[:3].upper() + "X" for name in NAMES]
    summary = [
        [name, symbol, "$25 x Index", ".10 Index = $2.50", "20,000"]
        for name, symbol in zip(names, symbols, strict=True)
    ]
    parts = [
        "# Summary",
        "The Exchange will list the contracts below.",
        [["Contract Name", "Code", "Contract Size", "Minimum Tick", "Position Limit"], *summary],
    ]
    for name, symbol in zip(names, symbols, strict=True):
        parts += [
            f"# {name}",
            [
                ["Contract Symbol", symbol],
                ["Contract Size", "$25 times the Index"],
                [
                    "Tick Size",
                    "0.10 Index Points, equal to $2.50 per contract; block trades may be done at 0.001 Index Points",
                ],
                ["Final Settlement", SETTLES],
            ],
        ]
    levels = [
        [f"{name} ({symbol})", str(rl), str(ncr), str(2 * rl)]
        for name, symbol, (rl, ncr) in zip(names, symbols, LEVELS, strict=True)
    ]
    return [*parts, "# Levels", [["Contract", "RL", "NCR", "IPL"], *levels]]


def spoil(parts, part, row, column, text):
    parts[part][row][column] = text


ERRORS = {
    "tick-value": lambda parts: spoil(parts, 2, 3, 3, ".10 Index = $25.00"),
    "conflict": lambda parts: (
        spoil(parts, 6, 1, 1, "$50 times the Index") or spoil(parts, 6, 2, 1, "0.10 Index Points")
    ),
    "two-symbols": lambda parts: spoil(parts, 8, 0, 1, "CDRX"),
    "duplicate-symbol": lambda parts: parts[2].append(
        ["Juniper Mini Futures", "ELMX", "$5 x Index", "1 Index = $5", "20,000"]
    ),
    "name-spelling": lambda parts: spoil(parts, 2, 4, 0, "Dogwod vs Pine Total Return Index Futures"),
    "repeated-entry": lambda parts: parts[2].append(parts[2][2]),
    "outlier": lambda parts: spoil(parts, -1, 3, 2, "25") or spoil(parts, -1, 3, 1, "18"),
    "odd-one-out": lambda parts: spoil(parts, 10, 3, 1, "The average of the first index"),
}


def html(parts, css=""):
    def table(rows):
        head = (
            "<thead><tr>" + "".join(f"<th>{cell}</th>" for cell in rows[0]) + "</tr></thead>"
            if len(rows[0]) > 2
            else ""
        )
        return (
            f"<table>{head}"
            + "\n".join("<tr>" + "".join(f"<td>{cell}</td>" for cell in row) + "</tr>" for row in rows[bool(head) :])
            + "</table>"
        )

    body = (
        table(part) if isinstance(part, list) else f"<h3>{part[2:]}</h3>" if part[0] == "#" else f"<p>{part}</p>"
        for part in parts
    )
    return f"<style>{css}</style>" + "\n".join(body)


def as_pdf(css):
    import weasyprint

    page = "@page { size: 8.5in 4in; margin: .6in; @bottom-center { content: 'Page ' counter(page); font-size: 8pt } } body { font: 10pt serif } table { width: 100%; border-collapse: collapse; margin-bottom: 1em } td, th { text-align: left } h3 { break-after: avoid } tr { break-inside: avoid }"
    return lambda parts: weasyprint.HTML(string=html(parts, page + css)).write_pdf()


def as_markdown(parts):
    def table(rows):
        rows = rows if len(rows[0]) > 2 else [["", ""], *rows]
        return "\n".join(f"| {' | '.join(row)} |" for row in [rows[0], ["---"] * len(rows[0]), *rows[1:]])

    return "\n\n".join(table(part) if isinstance(part, list) else part for part in parts).replace("$", "\\$").encode()


def as_text(parts):
    def table(rows):
        widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
        return "\n".join("   ".join(map(str.ljust, row, widths)) for row in rows)

    return "\n\n".join(table(part) if isinstance(part, list) else part.lstrip("# ") for part in parts).encode("utf-16")


def as_docx(parts):
    word = docx.Document()
    for part in parts:
        if isinstance(part, list):
            for cells, texts in zip(word.add_table(len(part), len(part[0]), "Table Grid").rows, part, strict=True):
                for cell, text in zip(cells.cells, texts, strict=True):
                    cell.text = text
        else:
            word.add_paragraph().add_run(part.lstrip("# ")).bold = part[0] == "#"
    word.save(data := io.BytesIO())
    return data.getvalue()


STYLES = {
    "a.md": as_markdown,
    "a.txt": as_text,
    "a.html": lambda parts: html(parts).encode(),
    "a.docx": as_docx,
    "grid.pdf": as_pdf("td, th { border: 1px solid; padding: 2pt 4pt; vertical-align: middle }"),
    "ruled.pdf": as_pdf("td, th { border-bottom: 1px solid; padding: 3pt 7pt; vertical-align: top }"),
    "open.pdf": as_pdf("td, th { padding: 4pt 9pt; vertical-align: top }"),
}


@pytest.mark.parametrize("name", STYLES)
def test_a_clean_filing_is_understood_and_quiet(tmp_path, name):
    (tmp_path / name).write_bytes(STYLES[name](filing()))
    result = filingkit.audit(tmp_path / name)
    assert (result.findings, result.unread, result.contracts, result.statements) == ((), (), 8, 88)


@pytest.mark.parametrize("name", STYLES)
def test_every_error_is_found_and_nothing_else(tmp_path, name):
    parts = filing()
    for error in ERRORS.values():
        error(parts)
    (tmp_path / name).write_bytes(STYLES[name](parts))
    assert sorted(each.code for each in filingkit.audit(tmp_path / name).findings) == sorted(ERRORS)


def test_a_pdf_that_a_word_processor_made(tmp_path, needs):
    ERRORS["tick-value"](parts := filing())
    (tmp_path / "a.docx").write_bytes(as_docx(parts))
    libreoffice_pdf(needs("soffice"), tmp_path / "a.docx", tmp_path)
    assert [(each.code, each.line) for each in filingkit.audit(tmp_path / "a.pdf").findings] == [("tick-value", 1)]


def test_a_conflict_gives_both_places(tmp_path, run):
    ERRORS["conflict"](parts := filing())
    (tmp_path / "a.md").write_bytes(as_markdown(parts))
    result = run("audit", tmp_path / "a.md", "--format", "json")
    [finding] = json.loads(result.out)["findings"]
    assert (result.status, finding["line"]) == (1, 30)
    assert "its size is $50 times the index here, but $25 times the index on line 8" in finding["message"]


def test_struck_text_in_a_pdf_is_not_in_force_but_underlined_text_is(tmp_path):
    text = "<h3>Zeta Futures</h3><p>The trading unit is 100 barrels. The minimum price fluctuation is <s>$0.10</s> <u>$0.01</u> per barrel ({} per contract).</p>"
    for value, expected in (("[<s>$10.00</s>] <u>$1.00</u>", []), ("<u>$10.00</u>", ["tick-value"])):
        (tmp_path / "a.pdf").write_bytes(as_pdf("")([text.format(value)]))
        assert [each.code for each in filingkit.audit(tmp_path / "a.pdf").findings] == expected


def test_a_scan_is_refused(tmp_path, run):
    Image.new("RGB", (200, 300), "white").save(tmp_path / "scan.pdf")
    result = run("audit", tmp_path / "scan.pdf")
    assert (result.status, "has no text layer" in result.out) == (1, True)


def test_contracts_across_the_top_of_a_workbook(tmp_path):
    book = openpyxl.Workbook()
    for row in (
        ["Metals"],
        [],
        ["", "Tin Futures", "Lead Futures"],
        ["Lot size", "5 tonnes", "25 tonnes"],
        ["Tick", "$5 per tonne", "$0.50 per tonne"],
        ["Tick value", 25, 125],
    ):
        book.active.append(row)
    book.save(tmp_path / "a.xlsx")
    [finding] = filingkit.audit(tmp_path / "a.xlsx").findings
    assert (finding.line, finding.message) == (
        6,
        "Lead Futures: 25 tonnes × $0.50 per tonne is $12.50, not 125 (size in row 4)",
    )


GROUPED = """| | |\n|---|---|
| Contract Size | AA1 & AA2: 1,000 barrels<br>BB1, BB2 & BB3: 100 metric tons |
| Minimum Price Increment | AA1 & AA2: $0.01 per barrel<br>BB1, BB2 & BB3: $0.001 per metric ton |
| Value per Tick | AA1 & AA2: 0.01 x 1,000 = $10.00<br>BB1, BB2 & BB3: 0.001 x 100 = $0.10 |
| Termination of Trading | AA1 & AA2: last US business day<br>BB1, BB2 & BB3: last London business day |
"""


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        ("", "", []),
        ("BB1, BB2 & BB3: last", "BB1 & BB2: last", [("missing-from-row", 6)]),
        ("= $10.00", "= $10.00 per barrel", [("unit", 5)] * 2),
    ],
)
def test_rows_that_group_symbols(tmp_path, old, new, expected):
    (tmp_path / "a.md").write_text(GROUPED.replace(old, new))
    assert [(each.code, each.line) for each in filingkit.audit(tmp_path / "a.md").findings] == expected


def test_inside_a_workspace_the_terms_in_force_count_too(desk, run, monkeypatch):
    monkeypatch.chdir(
        desk.write("old.txt", "Mini Corn Futures\n\nContract Size\n2,000 bushels\nContract Symbol\nMCN\n").root
    )
    assert (
        "its size is 2,000 bushels here, but 1,000 bushels in the terms in force (contracts/corn.yaml:22)"
        in run("audit", "old.txt").out
    )
