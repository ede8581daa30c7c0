import pypdfium2
import pytest
from PIL import ImageChops
from support import Desk

import filingkit

COUNT = 42
LOOP = '{% for c in family("oil") %}\n::: page\n:::\n\n### {{ c.name }}\n\n{{ specification(c, title=false) }}\n\n{% endfor %}\n'


def family(desk, shared=""):
    members = "".join(
        f"  - {{symbol: X{n}, name: X{n} Futures, size: {100 + 900 * (n % 2)} barrels, position_limit: {4000 + n % 5}}}\n"
        for n in range(COUNT)
    )
    terms = "tick: $0.01 per barrel\nmonths: 12 consecutive months\nsettlement: cash\nblock_minimum: 10\nreportable_level: 25"
    desk.write("contracts/oil.yaml", f"exchange: TEST\nfamily: oil\n{terms}\n{shared}\ncontracts:\n{members}")
    return desk.write("rulebook/TEST/4.md", f"---\ntitle: Oil\n---\n{LOOP}")


def with_and_without_plates(desk):
    plated = filingkit.build(desk, "4", formats="pdf", output=desk / "plated").files[0]
    plain = filingkit.build(desk.write("templates/house.css", "/* Ours */"), "4", formats="pdf").files[0]
    assert plated.read_bytes().count(b"/Form") > 10 and b"/Form" not in plain.read_bytes()
    return pypdfium2.PdfDocument(plated), pypdfium2.PdfDocument(plain)


def test_every_page_looks_and_reads_as_it_does_with_each_row_laid_out(desk):
    plated, plain = with_and_without_plates(family(desk))
    assert len(plated) == len(plain) > COUNT
    for ours, theirs in zip(plated, plain, strict=True):
        assert ours.get_textpage().get_text_range().split() == theirs.get_textpage().get_text_range().split()
        difference = ImageChops.difference(*(page.render().to_pil().convert("L") for page in (ours, theirs)))
        assert sum(difference.histogram()[128:]) < 20


def test_a_specification_longer_than_a_page_loses_no_row_and_stays_within_the_margins(desk):
    rows = "rows:\n" + "".join(f"  Topic {n}: {f'Words on topic {n}. ' * 12}\n" for n in range(14))
    plated, _ = with_and_without_plates(family(desk, rows))
    texts = [page.get_textpage() for page in plated]
    body = " ".join(" ".join(text.get_text_bounded(bottom=60, top=730).split()) for text in texts)
    assert len(plated) > 2 * COUNT
    assert [body.count(f"Topic {n} Words on topic {n}.") for n in range(14)] == [COUNT] * 14


def test_after_an_edit_the_helper_s_work_is_byte_for_byte_a_clean_build(tmp_path):
    desk = family(Desk.start(tmp_path / "desk"), "# Long enough for a helper to be worth starting.\n" * 2500)
    filingkit.build(desk, "4", formats="pdf", jobs=2)
    desk.edit("contracts/oil.yaml", "position_limit: 4003", "position_limit: 4567")
    [again] = filingkit.build(desk, "4", formats="pdf", jobs=2).files
    [clean] = filingkit.build(desk, "4", formats="pdf", output=tmp_path / "clean", cache=False).files
    assert again.read_bytes() == clean.read_bytes()
    assert any("4,567" in page.get_textpage().get_text_range() for page in pypdfium2.PdfDocument(clean))

    desk.edit("contracts/oil.yaml", "position_limit: 4567", "tick_value: $7")
    with pytest.raises(filingkit.InputError, match="tick-value"):
        filingkit.build(desk, "4", formats="pdf", jobs=2)
    assert again.read_bytes() == clean.read_bytes()
