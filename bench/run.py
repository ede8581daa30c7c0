"""Runs filingkit beside its peers, and prints a Markdown table. Usage: run.py [CONTRACTS ...]"""

import compileall
import os
import platform
import shutil
import sys
import tempfile
from importlib.util import find_spec
from pathlib import Path

import peers
import redlines
from generate import generate
from measure import TURNS, cost_of

FILINGS = 100
LARGEST_PDF = 1100
"""Beyond this, the plain WeasyPrint call needs more memory than most machines have."""


def filingkit(root, *arguments, clean=False):
    for name in ("output", ".filingkit-cache") if clean else ():
        shutil.rmtree(root / name, ignore_errors=True)
    return cost_of(sys.executable, "-m", "filingkit", *arguments, "-C", root)


def median(costs):
    return sorted(costs, key=lambda cost: cost.seconds)[len(costs) // 2]


def peer(name, source, target):
    return cost_of(sys.executable, peers.__file__, name, source, target)


def rulebook_pdf(root):
    html, pdf = (root / "output/rulebook/BNCH" / name for name in ("rulebook.html", "rulebook.pdf"))
    build, typst_file, plain_pdf = (
        ("build", "BNCH/rulebook", "--to", "pdf"),
        root.parent / "a.typ",
        root.parent / "a.pdf",
    )
    first = filingkit(root, *build, clean=True)
    filingkit(root, "build", "BNCH/rulebook", "--to", "html")
    plain = peer("weasyprint", html, plain_pdf)

    def against_plain(cost):
        speed, memory = plain.seconds / cost.seconds, cost.megabytes / plain.megabytes
        return cost, f"WeasyPrint {plain}", f"{speed:.1f} times as fast, in {memory:.0%} of the memory"

    yield "rulebook.pdf, from nothing", *against_plain(first)
    ours, theirs = pdf.stat().st_size, plain_pdf.stat().st_size
    yield "its size", f"{ours // 1024:,} KB", f"WeasyPrint {theirs // 1024:,} KB", f"{ours / theirs:.2f} times the size"

    typst_file.write_text(peers.typst_source(html), encoding="utf-8")
    family, turns = root / "contracts/1.yaml", []
    for _ in range(TURNS):
        family.write_text(family.read_text().replace("block_minimum: 10", "block_minimum: 15", 1))
        turns.append((filingkit(root, *build), peer("typst", typst_file, root.parent / "typst.pdf")))
    again, typst = map(median, zip(*turns, strict=True))
    yield "the same, after one edit", again, f"Typst {typst}", f"{typst.seconds / again.seconds:.2f} times as fast"

    # A house stylesheet makes every row be laid out, as it would be if no two contracts had one alike.
    (root / "templates").mkdir()
    (root / "templates/house.css").write_text("/* House style */")
    yield "from nothing, with no row shared", *against_plain(filingkit(root, *build, clean=True))
    shutil.rmtree(root / "templates")


def full_build(root):
    cold = [filingkit(root, "check", clean=True) for _ in range(TURNS // 2)]
    first, again = filingkit(root, "build", clean=True), filingkit(root, "build")
    warm = filingkit(root, "check")
    cold += [filingkit(root, "check", clean=True) for _ in range(TURNS - len(cold))]
    yield "full build", first, "", ""
    for name, cost in (
        ("the same, nothing changed", again),
        ("check, from nothing", median(cold)),
        ("check, after a build", warm),
    ):
        yield name, cost, "", f"{cost.seconds / first.seconds:.1%} of the first build"


def growth(root, smaller):
    """Returns the costs of check and of the HTML build."""
    costs = filingkit(root, "check", clean=True), filingkit(root, "build", "--to", "html", clean=True)
    for name, cost, before in zip(("check", "HTML build"), costs, smaller or (None, None), strict=True):
        show(name, cost, "", f"{cost.seconds / before.seconds:.1f} times the smaller workspace" if before else "")
    return costs


def show(*cells):
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def main(sizes):
    # As pip has done for the peers. It does not for an editable install.
    compileall.compile_dir(Path(find_spec("filingkit").origin).parent, quiet=1)
    print(f"Python {platform.python_version()}, {platform.system()}, {os.cpu_count()} cores\n")
    show("Work", "filingkit", "Peer", "Ratio")
    show(*["---"] * 4)
    for row in redlines.results():
        show(*row)
    smaller = None
    for contracts in sizes:
        with tempfile.TemporaryDirectory() as folder:
            show(f"**{contracts:,} contracts, {FILINGS} filings**", "", "", "")
            generate(root := Path(folder) / "workspace", contracts, FILINGS)
            smaller = growth(root, smaller)
            if contracts <= LARGEST_PDF:
                for row in (*rulebook_pdf(root), *full_build(root)):
                    show(*row)
            if contracts == LARGEST_PDF:
                show(f"**{contracts:,} contracts, {10 * FILINGS:,} filings**", "", "", "")
                generate(root := Path(folder) / "busy", contracts, 10 * FILINGS)
                growth(root, smaller)


if __name__ == "__main__":
    main([int(each) for each in sys.argv[1:]] or [110, 1100, 11000])
