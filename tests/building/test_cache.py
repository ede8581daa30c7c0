import io
import itertools
import subprocess
import sys
from datetime import date

import pytest
from PIL import Image

import filingkit

DAY = date(2025, 6, 2)


def contents(folder):
    return {
        p.relative_to(folder).as_posix(): p.read_bytes() for p in folder.rglob("*") if p.is_file() and p.name[0] != "."
    }


def built(desk, name, *targets, **options):
    filingkit.build(desk, targets, **{"as_of": DAY, "output": desk.root.parent / name} | options)
    return contents(desk.root.parent / name)


@pytest.fixture
def busy(desk):
    desk.append("rulebook/TEST/3.md", '## 3.20 Terms\n\n{{ specification(contract("MCN")) }}\n')
    return desk.filing("25-1", "amends: {CRN: {position_limit: 9000}}")


@pytest.mark.parametrize(
    "damage", [lambda data: data[:-9], lambda data: b"", lambda data: data[:70] + b"x" + data[71:]]
)
def test_a_damaged_cache_is_only_a_miss(busy, damage):
    first = built(busy, "first", "3")
    entries = [each for each in (busy / ".filingkit-cache").iterdir() if len(each.name) == 64]
    for entry in entries:
        entry.write_bytes(damage(entry.read_bytes()))
    assert len(entries) >= 2 and built(busy, "second", "3") == first


def test_an_output_that_was_changed_or_lost_is_made_again(busy):
    first = built(busy, "out", "3")
    (busy.root.parent / "out/rulebook/TEST/3.pdf").unlink()
    (busy.root.parent / "out/rulebook/TEST/3.html").write_text("x")
    assert built(busy, "out", "3") == first


def test_the_shards_together_are_the_full_build_whatever_the_jobs(busy):
    shards = [built(busy, f"shard{n}", shard=(n, 3), cache=False) for n in (1, 2, 3)]
    assert all(shards) and not any(a.keys() & b.keys() for a, b in itertools.combinations(shards, 2))
    assert shards[0] | shards[1] | shards[2] == built(busy, "whole", jobs=2)


def test_check_imports_no_pdf_or_word_library(busy):
    script = "import sys, filingkit.cli, filingkit; filingkit.check(sys.argv[1]); print(*sys.modules)"
    loaded = subprocess.run(
        [sys.executable, "-c", script, busy], capture_output=True, text=True, check=True
    ).stdout.split()
    assert "filingkit.checks" in loaded
    assert not {"weasyprint", "pikepdf", "docx", "pdfplumber", "pypdfium2", "fontTools", "openpyxl"} & set(loaded)


@pytest.mark.parametrize("name", ["logo.png", "art/logo.png", "templates/logo.png"])
def test_a_new_logo_is_noticed_wherever_it_lies(desk, name):
    desk.edit("filingkit.yaml", "    calendar:", f"    logo: {name}\n    calendar:")
    pages = []
    for color in ("red", "blue"):
        Image.new("RGB", (9, 9), color).save(picture := io.BytesIO(), "PNG")
        pages.append(desk.write(name, picture.getvalue()).page("CRN").html)
    assert pages[0] != pages[1]
