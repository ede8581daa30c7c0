import errno
import os
import subprocess
import sys
from pathlib import Path

import pikepdf
import pytest
from support import Desk

import filingkit


def contents(folder):
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


@pytest.fixture
def edited(desk):
    """Built, and then edited so that most outputs would change."""
    filingkit.build(desk, formats="html")
    return desk.edit("contracts/corn.yaml", "Mini Corn", "Small Corn")


def test_a_full_disk_leaves_the_last_output(edited, monkeypatch):
    before, write, room = contents(edited / "output"), Path.write_bytes, iter(range(3))

    def until_full(path, data):
        if next(room, None) is None:
            write(path, data[:10])
            raise OSError(errno.ENOSPC, "No space left on device")
        return write(path, data)

    monkeypatch.setattr(Path, "write_bytes", until_full)
    with pytest.raises(filingkit.UsageError, match="No space left"):
        filingkit.build(edited, formats="html")
    assert contents(edited / "output") == before


def test_a_file_held_open_stops_the_build_before_any_is_replaced(edited, monkeypatch):
    before, open_ = contents(edited / "output"), Path.open

    def as_windows_does(path, mode="r", *arguments, **options):
        if path.name == "rulebook.html" and mode != "rb":
            raise PermissionError(errno.EACCES, "in use")
        return open_(path, mode, *arguments, **options)

    monkeypatch.setattr(Path, "open", as_windows_does)
    with pytest.raises(filingkit.UsageError, match=r"rulebook\.html.*close it"):
        filingkit.build(edited, formats="html")
    assert contents(edited / "output") == before


def test_a_killed_build_leaves_the_last_output_and_the_next_clears_up(edited):
    before = contents(edited / "output")
    script = "import filingkit, os, sys; filingkit.build(sys.argv[1], progress=lambda *_: os._exit(9))"
    assert subprocess.run([sys.executable, "-c", script, edited], check=False).returncode == 9
    assert before.items() < contents(edited / "output").items()
    filingkit.build(edited, formats="html")
    assert not list((edited / "output").rglob("*staging*"))
    assert b"Small Corn" in (edited / "output/contracts/TEST/MCN.html").read_bytes()


def test_two_builds_at_once(edited):
    command = [sys.executable, "-m", "filingkit", "build", "--to", "html", "-C", edited]
    builds = [subprocess.Popen(command, stdout=subprocess.DEVNULL) for _ in range(2)]
    assert [each.wait() for each in builds] == [0, 0]
    filingkit.build(edited, formats="html", output=edited.root.parent / "clean", cache=False)
    assert contents(edited / "output") == contents(edited.root.parent / "clean")


def test_only_stale_files_that_we_wrote_are_removed(desk):
    desk.contract("OLD").contract("KEPT")
    filingkit.build(desk, formats="html")
    desk.write("output/contracts/TEST/mine.html", "mine").append("output/contracts/TEST/KEPT.html", "my note")
    for symbol in ("OLD", "KEPT"):
        (desk / f"contracts/{symbol}.yaml").unlink()
    desk.edit("output/.filingkit-files.json", "{", '{"../filingkit.yaml": "0",')
    filingkit.build(desk, formats="html")
    assert sorted(contents(desk / "output/contracts/TEST")) == ["CRN.html", "KEPT.html", "MCN.html", "mine.html"]
    assert (desk / "filingkit.yaml").exists() and not (desk / "output/site/contracts/TEST/OLD.html").exists()


def test_the_same_bytes_in_any_folder_time_zone_and_locale(tmp_path):
    results = []
    for name, zone, locale, seed in (("a", "Pacific/Kiritimati", "C.UTF-8", "1"), ("b c", "America/Adak", "C", "2")):
        desk = Desk.start(tmp_path / name).edit("contracts/corn.yaml", "Mini Corn", "Maïs ¥ Corn")
        desk.filing("25-1", "amends: {CRN: {position_limit: 9000}}").copy("25-1", ("five", "six"))
        place = {"TZ": zone, "LC_ALL": locale, "PYTHONHASHSEED": seed, "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
        for arguments in (["build", "--to", "html,pdf,docx", "--as-of", "2025-06-02"], ["show", "MCN"]):
            command = [sys.executable, "-m", "filingkit", *arguments]
            subprocess.run(command, cwd=desk, env=os.environ | place, check=True, capture_output=True)
        results.append(contents(desk / "output"))
    assert len(results[0]) > 30 and [name for name in results[0] if results[0][name] != results[1].get(name)] == []


@pytest.mark.parametrize(("pdfa", "tagged"), [(True, False), (False, True), (True, True)])
def test_pdfa_and_tagged_pdf(desk, pdfa, tagged):
    desk.filing("25-1", "amends: {CRN: {position_limit: 9000}}", letter="Why.[^1]\n\n[^1]: Because.")
    with pikepdf.open(filingkit.build(desk, "25-1", formats="pdf", pdfa=pdfa, tagged=tagged).files[0]) as pdf:
        assert ("/StructTreeRoot" in pdf.Root) == tagged
        assert pdf.open_metadata().pdfa_status == ("" if not pdfa else "3A" if tagged else "3B")


def test_a_symbol_that_windows_keeps_for_a_device_gets_another_file_name(desk):
    built = filingkit.build(desk.contract("CON").contract("aux.1").contract("CONE"), formats="html").files
    assert {"CON-.html", "aux-.1.html", "CONE.html"} <= {path.name for path in built}
    assert not {"CON", "AUX"} & {path.name.upper().split(".")[0] for path in built}
    assert 'TEST/CON-.html"' in desk.read("output/site/contracts/index.html")


@pytest.mark.parametrize("shards", [[None], [(1, 2), (2, 2)]])
def test_a_withdrawn_filing_that_shards_wrote_is_taken_away(desk, shards):
    desk.filing("F1", "amends: {CRN: {position_limit: 9000}}")
    for shard in [(1, 2), (2, 2)]:
        filingkit.build(desk, formats=["html", "docx"], shard=shard)
    assert len([path for path in (desk / "output").rglob("*.*") if "F1" in path.parts]) == 10
    desk.edit("filings/F1/filing.yaml", "status: filed", "status: withdrawn")
    for shard in shards:
        filingkit.build(desk, formats=["html", "docx"], shard=shard)
    assert not list((desk / "output").rglob("F1"))
    assert (desk / "output/site/files/contracts/TEST/CRN.docx").exists()
