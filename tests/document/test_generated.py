from dataclasses import asdict
from datetime import date

from support import ROOT

from filingkit.compose.composer import Composer
from filingkit.compose.specifications import specification_of
from filingkit.compose.views import ContractView
from filingkit.document.generated import pack_generated, unpack_generated
from filingkit.document.tree import plain
from filingkit.workspace.lookup import open_workspace


def test_every_example_specification_comes_back_with_every_field():
    workspace = open_workspace(ROOT)
    composer = Composer(workspace)
    packed = 0
    for definition in workspace.catalogue.definitions.values():
        context = composer.context(workspace.on(date.max), definition.exchange, definition.place)
        blocks = specification_of(ContractView(definition, context), "specification.md", title=False)
        if data := pack_generated(blocks):
            packed += 1
            # Unlike ==, this compares places and origins too.
            assert asdict(unpack_generated(data)[0]) == asdict(blocks[0])
    assert packed > 50


def test_nothing_else_is_packed():
    assert pack_generated((plain("Words."),)) is None
    assert pack_generated(None) is None
