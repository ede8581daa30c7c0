"""Runs filingkit's commands on generated workspaces, each beside its peer, and prints a Markdown table."""

import argparse
import compileall
import os
import platform
import shutil
import sys
import tempfile
from functools import partial
from importlib.metadata import version
from importlib.util import find_spec
from pathlib import Path

import peers
import redlines
from desk import Desk
from generate import EXCHANGE, generate
from measure import at_most, cost_of, in_turn, times_as_fast

QUICK = {"contracts": 110, "filings": 3, "turns": 1}
SHARE = "{:.1%}"


class Benchmark:
    """Each public method measures one group of the table's lines."""

    def __init__(self, options, scratch):
        self._contracts, self._filings, self._turns = options.contracts, options.filings, options.turns
        self._scratch = scratch
        self._generated = options.keep or scratch / "generated"

    def seals(self):
        sealed, unsealed = self._desk(), self._desk(sealed=False)
        ours, theirs = in_turn(self._turns, partial(sealed.run_cold, "check"), partial(unsealed.run_cold, "check"))
        work = f"cold `check`, {self._filings:,} sealed filings"
        yield at_most(work, ours, f"the same unsealed, {theirs}", ours.seconds / theirs.seconds, 1.2)

    def sealing(self):
        first, hundredth = self._desk(filings=1), self._desk()
        ours, theirs = in_turn(self._turns, hundredth.seal_another, first.seal_another)
        work = f"`seal`, after {self._filings:,} sealed filings"
        yield at_most(work, ours, f"after one, {theirs}", ours.seconds / theirs.seconds, 1.2)

    def edit(self):
        filings = 10 * self._filings
        desk = self._desk(filings=filings)
        cold, warm = in_turn(self._turns, partial(desk.run_cold, "check"), partial(desk.run_after_edit, "check"))
        work = f"`check` after one edit, {filings:,} sealed filings"
        yield at_most(work, warm, f"cold, {cold}", warm.seconds / cold.seconds, 0.10, SHARE)

    def serve(self):
        for filings in (self._filings, 10 * self._filings):
            desk = self._desk(filings=filings)
            [cold] = in_turn(self._turns, partial(desk.run_cold, "check"))
            with desk.serving() as browser:
                [save] = in_turn(self._turns, browser.save_and_wait)
            work = f"`serve`, from a save to the new page, {filings:,} sealed filings"
            yield at_most(work, save, f"cold `check`, {cold}", save.seconds / cold.seconds, 0.03, SHARE)

    def pdf(self):
        desk = self._desk()
        build = ("build", f"{EXCHANGE}/rulebook", "--to")
        built = desk.root / "output" / "rulebook" / EXCHANGE
        cold = desk.run_cold(*build, "pdf")
        our_size = (built / "rulebook.pdf").stat().st_size

        # The peers get the same rulebook, already composed and checked.
        desk.run(*build, "html", "-o", self._scratch / "html")
        html = self._scratch / "html" / "rulebook" / EXCHANGE / "rulebook.html"
        typst_file = self._scratch / "rulebook.typ"
        typst_file.write_text(peers.typst_source(html), encoding="utf-8")

        plain = self._peer("weasyprint", html)
        plain_size = (self._scratch / "weasyprint.pdf").stat().st_size
        yield times_as_fast("cold `rulebook.pdf`", cold, "plain WeasyPrint", plain, 2.5)
        memory = cold.megabytes / plain.megabytes
        yield at_most("its memory", f"{cold.megabytes:,.0f} MB", f"{plain.megabytes:,.0f} MB", memory, 0.25, SHARE)
        yield at_most("its size", f"{our_size // 1024:,} KB", f"{plain_size // 1024:,} KB", our_size / plain_size, 1.5)

        rebuild = partial(desk.run_after_edit, *build, "pdf")
        warm, typst = in_turn(self._turns, rebuild, partial(self._peer, "typst", typst_file))
        yield times_as_fast("one edit → `rulebook.pdf`", warm, "Typst", typst, 2)

    def growth(self):
        usual = self._desk()
        larger = {
            f"{10 * self._contracts:,} contracts": self._desk(contracts=10 * self._contracts),
            f"{10 * self._filings:,} sealed filings": self._desk(filings=10 * self._filings),
        }
        for command in ("check", "build --to html"):
            before = usual.run_cold(*command.split())
            for size, desk in larger.items():
                after = desk.run_cold(*command.split())
                beside = f"a tenth as many, {before}"
                yield at_most(
                    f"cold `{command}`, {size}", after, beside, after.seconds / before.seconds, 12, "{:.1f} ×"
                )

    def rebuild(self):
        desk = self._desk()
        cold = desk.run_cold("build")
        warm = desk.run("build")
        yield at_most("`build`, nothing changed", warm, f"cold, {cold}", warm.seconds / cold.seconds, 0.02, SHARE)

    def redline(self):
        return redlines.results(self._turns)

    def _peer(self, name, source):
        return cost_of(sys.executable, peers.__file__, name, source, self._scratch / f"{name}.pdf")

    def _desk(self, contracts=None, filings=None, sealed=True):
        """Returns a fresh copy of a workspace, which is generated the first time that it is asked for."""
        contracts, filings = contracts or self._contracts, filings or self._filings
        name = f"{contracts}-contracts-{filings}-{'sealed' if sealed else 'unsealed'}"
        original = self._generated / name
        if not original.is_dir():
            print(f"Generating {name}", file=sys.stderr)
            # Under another name, so that one that is cut short is not taken for whole.
            unfinished = self._generated / f"{name}.unfinished"
            shutil.rmtree(unfinished, ignore_errors=True)
            generate(unfinished, contracts, filings, sealed)
            unfinished.rename(original)
        copy = self._scratch / name
        shutil.rmtree(copy, ignore_errors=True)
        shutil.copytree(original, copy, ignore=shutil.ignore_patterns(".filingkit-cache", "output"))
        return Desk(copy)


GROUPS = [name for name in vars(Benchmark) if not name.startswith("_")]


def print_line(*cells):
    print("|", " | ".join(cells), "|", flush=True)


def print_result(result):
    verdict = {True: "met", False: "**missed**", None: ""}[result.is_met]
    print_line(result.work, result.ours, result.beside, result.ratio, result.goal, verdict)


def parsed_options():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--contracts", type=int, default=1100)
    parser.add_argument("--filings", type=int, default=100, help="some lines use ten times as many")
    parser.add_argument("--turns", type=int, default=5, help="how often short work is done, for a median")
    parser.add_argument("--quick", action="store_true", help="try the benchmark at a size too small for its goals")
    parser.add_argument("--only", nargs="+", choices=GROUPS, default=GROUPS, help="the groups of lines to measure")
    parser.add_argument("--keep", type=Path, help="a folder in which to keep the workspaces, for another run")
    if parser.parse_args().quick:
        parser.set_defaults(**QUICK)
    options = parser.parse_args()
    if min(options.contracts, options.filings, options.turns) < 1:
        parser.error("--contracts, --filings and --turns must be at least 1")
    return options


def main():
    options = parsed_options()
    # A cold run is made by removing the cache from its usual place.
    os.environ.pop("FILINGKIT_CACHE", None)
    # As pip has done for the peers. It does not for an editable install.
    compileall.compile_dir(Path(find_spec("filingkit").origin).parent, quiet=1)

    machine = f"{platform.system()}, {os.cpu_count()} cores, Python {platform.python_version()}"
    libraries = f"WeasyPrint {version('weasyprint')}, Typst {version('typst')}"
    print(f"{options.contracts:,} contracts and {options.filings:,} sealed filings. {machine}, {libraries}.\n")
    print_line("Work", "filingkit", "Beside", "Result", "Goal", "")
    print_line(*["---"] * 6)
    with tempfile.TemporaryDirectory() as scratch:
        benchmark = Benchmark(options, Path(scratch))
        for group in options.only:
            for result in getattr(benchmark, group)():
                print_result(result)


if __name__ == "__main__":
    main()
