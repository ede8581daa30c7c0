"""A workspace is data: it cannot read outside itself, reach the network, or steer a path."""

import codecs
import contextlib
import select
import socket
import subprocess
import sys
import zipfile

import pikepdf
import pytest
from support import CHAPTER, CORN, SETTINGS

import filingkit

SECRET = "s3cr3t-w0rds"


def leaks(desk, formats=("html", "pdf", "docx")):
    said = " ".join(map(str, desk.findings()))
    with contextlib.suppress(filingkit.InputError):
        said += " ".join(str(path.read_bytes()) for path in filingkit.build(desk, "3", formats=formats).files)
    return SECRET in said


@pytest.fixture
def outside(tmp_path):
    (tmp_path / "outside").mkdir()
    (path := tmp_path / "outside/secret.md").write_text(SECRET)
    return path


@pytest.mark.parametrize(
    "text",
    [
        '{% include "../../outside/secret.md" %}',
        '{% include "PATH" %}',
        "![x](../../../outside/secret.md)",
        "![x](file://PATH)",
        "[x](file://PATH)",
        "{{ exchange.__class__.__init__.__globals__ }}",
        "{{ contract.__globals__ }}",
        '{{ contract("CRN")._context }}',
        '{{ contract("CRN") | attr("_scene") }}',
        "{{ exchange.style.parse_file('PATH') }}",
        "{{ self._TemplateReference__context.environment }}",
    ],
)
def test_text_reaches_nothing_outside(desk, outside, text):
    desk.append("rulebook/TEST/3.md", text.replace("PATH", outside.as_posix()))
    assert desk.only().severity == "error" and not leaks(desk)


@pytest.mark.parametrize(
    "name", ["rulebook/TEST/4.md", "templates/house.css", "templates/chapter.md", "contracts/x.yaml"]
)
def test_a_symbolic_link_is_not_followed_out(desk, outside, name):
    (desk / name).parent.mkdir(exist_ok=True)
    (desk / name).symlink_to(outside)
    assert ("file", name, 1) in desk.found() and not leaks(desk)


def test_a_linked_folder_is_neither_read_nor_written(desk, outside):
    (desk / "rulebook/TEST/4").symlink_to(outside.parent)
    assert not leaks(desk)
    (desk / "rulebook/TEST/4").unlink()
    (desk / "output").mkdir(exist_ok=True)
    (desk / "output/contracts").symlink_to(outside.parent)
    with pytest.raises(filingkit.UsageError, match="leads out"):
        filingkit.build(desk, formats="html")
    assert list(outside.parent.iterdir()) == [outside]


def test_a_stylesheet_reaches_no_server(desk):
    with socket.create_server(("127.0.0.1", 0)) as ours:
        url = f"http://127.0.0.1:{ours.getsockname()[1]}/x"
        desk.write("templates/house.css", f"@import url({url}); h1 {{ background: url({url}); }} </style><script>")
        with pytest.raises(filingkit.InputError, match="pdf"):
            filingkit.build(desk, "3", formats="pdf")
        assert select.select([ours], [], [], 0)[0] == []
    assert "<script>" not in desk.page("3").html


@pytest.mark.parametrize("name", ["../up", "a/b", "a\\b", "C:x", ".."])
def test_a_name_cannot_steer_a_path(desk, name):
    with pytest.raises(filingkit.FilingkitError):
        filingkit.new_filing(name, "40.2", desk)
    desk.edit("contracts/corn.yaml", "symbol: MCN", f"symbol: '{name}'")
    assert ("bad-value", "contracts/corn.yaml", 19) in desk.found()


@pytest.mark.parametrize(
    "saved",
    [
        lambda text: codecs.BOM_UTF8 + text.encode(),
        lambda text: text.encode("utf-16"),
        lambda text: text.encode("utf-16-le"),
        lambda text: text.replace("\n", "\r\n").encode("cp1252"),
        lambda text: text.rstrip().encode(),
        lambda text: text.replace("0 bushels", "0\xa0bush\xadels").replace("(a) ", "(a)\t").encode(),
    ],
)
def test_however_they_were_saved(desk, saved):
    files = {
        "filingkit.yaml": SETTINGS,
        "contracts/corn.yaml": CORN.replace("Mini Corn", "“€” Corn"),
        "rulebook/TEST/3.md": CHAPTER,
    }
    for name, text in files.items():
        desk.write(name, text)
    clean = desk.page("3").html
    for name, text in files.items():
        desk.write(name, saved(text))
    (desk / "contracts/corn.yaml").rename(desk / "contracts/corn.YML")
    for name in ("contracts/~$corn.yaml", "rulebook/TEST/.#3.md", "contracts/.DS_Store"):
        desk.write(name, b"\0\1")
    assert desk.found() == [] and desk.page("3").html == clean


def test_a_newer_format_is_refused_by_name(desk):
    finding = desk.edit("filingkit.yaml", "format: 1", "format: 2").only()
    assert finding.code == "format" and "format 2" in finding.message


CAPPED = """
import resource, sys
resource.setrlimit(resource.RLIMIT_DATA, (800 << 20, 800 << 20))
resource.setrlimit(resource.RLIMIT_CPU, (60, 60))
from filingkit.cli import main
main(sys.argv[1:])
"""


def capped(desk, *arguments):
    done = subprocess.run(
        [sys.executable, "-c", CAPPED, *arguments], cwd=desk, capture_output=True, text=True, check=False
    )
    assert done.returncode == 1 and "Traceback" not in done.stderr, done.stderr
    return done.stdout + done.stderr


@pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's caps on memory")
def test_past_a_limit_the_refusal_is_quick_and_small(desk):
    laughs = "a0: &a0 [x, x]\n" + "".join(f"a{n}: &a{n} [*a{n - 1}, *a{n - 1}]\n" for n in range(1, 28))
    desk.write("contracts/aliases.yaml", laughs).write("contracts/deep.yaml", "a: " + "[" * 50_000)
    desk.write("rulebook/TEST/4.md", "::: keep\n" * 50 + ":::\n" * 20).write(
        "rulebook/TEST/5.md", "> " * 50_000 + "deep"
    )
    with (desk / "contracts/large.yaml").open("wb") as file:
        file.truncate(2_000_000_000)
    said = capped(desk, "check")
    assert all(f"{name}:" in said for name in ("aliases.yaml", "deep.yaml", "large.yaml", "4.md", "5.md")), said

    with zipfile.ZipFile(desk / "a.docx", "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("word/document.xml", b" " * 210_000_000)
    (desk / "b.xlsx").write_bytes((desk / "a.docx").read_bytes())
    with pikepdf.new() as pdf:
        for _ in range(2001):
            pdf.add_blank_page()
        pdf.save(desk / "c.pdf")
    for name in ("a.docx", "b.xlsx", "c.pdf"):
        assert "error limit" in capped(desk.root.parent, "audit", desk / name)


@pytest.mark.parametrize(
    ("words", "encoding"), [("Зерно", "cp1251"), ("玉米期货", "gbk"), ("トウモロコシ", "cp932"), ("옥수수", "cp949")]
)
def test_another_script_s_code_page_is_not_taken_for_the_western_one(desk, words, encoding):
    desk.write("contracts/corn.yaml", CORN.replace("Mini Corn", words).encode(encoding))
    assert ("file", "contracts/corn.yaml", 20) in desk.found()


def test_a_filing_is_not_built_without_the_redline_of_an_unreadable_chapter(desk):
    desk.filing("25-1", "amends: {MCN: {size: 500 bushels}}").write("rulebook/TEST/3.md", CHAPTER.encode() + b"\x81")
    with pytest.raises(filingkit.InputError, match=r"3\.md"):
        desk.page("25-1")


def test_a_figure_that_excel_saved_in_scientific_form(desk):
    desk.write("new.csv", "Symbol,Name,Size,Tick,Tick value\n1E3,Oats,5000 bushels,1/4 cent per bushel,1.250E+01\n")
    assert filingkit.audit([desk / "new.csv"]).findings == ()
    filingkit.import_file(desk / "new.csv", "TEST", desk)
    assert desk.terms("1E3")["tick_value"] == "$12.50"


@pytest.mark.parametrize("left", [b"", b"\r\n", b"\xef\xbb\xbf", b"\xff\xfe"])
@pytest.mark.parametrize("name", ["rulebook/TEST/3.md", "contracts/oats.yaml", "filings/25-1/supply.md"])
def test_a_file_that_a_failed_save_left_empty_is_reported(desk, name, left):
    desk.filing("25-1", "amends: {MCN: {size: 500 bushels}}\nexhibits: [{title: Supply, file: supply.md}]")
    desk.write("filings/25-1/supply.md", "There is enough.")
    assert ("file", name, 1) not in desk.found()
    assert ("file", name, 1) in desk.write(name, left).found()
