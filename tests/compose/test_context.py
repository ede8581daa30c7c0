import io

import pytest
from PIL import Image

import filingkit


@pytest.mark.parametrize(("folder", "path"), [("", "map.png"), ("", "art/map.png"), ("8/", "../map.png")])
def test_a_filing_s_copy_of_a_chapter_shows_the_picture_beside_the_original(desk, folder, path):
    Image.new("RGB", (9, 9), "navy").save(picture := io.BytesIO(), "PNG")
    desk.write(f"rulebook/TEST/{path.removeprefix('../')}", picture.getvalue())
    desk.write(f"rulebook/TEST/{folder}8.md", f"---\nnumber: 8\n---\n## 8.01 District\n\nBy noon. ![Map]({path})\n")
    [copy] = filingkit.amend_text("F1", "8", desk.filing("F1"))
    desk.edit(copy, "noon", "dusk")
    page = desk.page("F1")
    assert page.inserted == ["dusk"] and len(page.main.xpath(".//img[@alt='Map']")) == 1
