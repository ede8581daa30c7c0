import json

import pytest

from filingkit.document.storage import Store
from filingkit.document.tree import Cell, Division, Footnote, Image, Mark, Paragraph, Row, Table, Text, plain

PICTURE = Image(b"\x89PNG", "image/png", "A map")
BLOCKS = (
    Paragraph((Text("Scope", frozenset({"bold"})), PICTURE), (Text("7.01"),), level=2, anchor="rule-7.01"),
    Division(
        "rule-text",
        (
            Paragraph((Text("see", link="#rule-7.01", mark=Mark.DELETED), Footnote((plain("A note."),)), PICTURE)),
            Table((Row((Cell((plain("GLD"),), colspan=2, align="right"),), header=True, keys=("GLD",)),), "terms"),
        ),
    ),
)


def test_blocks_come_back_from_json_as_they_were_with_each_picture_kept_once():
    store = Store()
    packed = json.loads(json.dumps(store.pack(BLOCKS)))
    assert len(store.pictures) == 1
    assert Store(store.pictures).unpack(packed) == BLOCKS


@pytest.mark.parametrize(
    "packed",
    [
        None,
        [{"is": "text", "text": "not a block"}],
        [{"is": "paragraph", "content": [], "level": "1><script"}],
        [{"is": "paragraph", "content": [{"is": "text", "text": "x", "link": "javascript:alert(1)"}]}],
        [{"is": "paragraph", "content": [{"is": "image", "data": 0, "media_type": "image/png"}]}],
    ],
)
def test_what_pack_could_not_have_given_is_refused(packed):
    with pytest.raises(ValueError):
        Store().unpack(packed)
