"""A rulebook that is cut a chapter at a time has the parts that its whole tree would give."""

from datetime import date

import pytest

from filingkit.building.pieces import plan_of
from filingkit.compose.composer import Composer
from filingkit.workspace.lookup import open_workspace
from filingkit.writers.parts import parts_of

CHAPTER = """\
---
number: {number}
title: Part {number}
---
::: contents
:::

## {number}.01 Scope

(a) See Rule {other}.01(a), Rule {other}.01(z) and Rule 99.01.

## Contents

{{% for n in range(25) %}}
::: page
:::

## Annex {{{{ n }}}}

{{{{ specification(contract("CRN"), title=false) }}}}

{{% endfor %}}
"""


@pytest.fixture
def long(desk):
    for number, other in ((1, 2), (2, 1)):
        desk.write(f"rulebook/TEST/{number}.md", CHAPTER.format(number=number, other=other))
    return desk


def rulebook_of(desk):
    workspace = open_workspace(desk)
    return Composer(workspace).rulebook("TEST", workspace.on(date.max))


def test_links_between_chapters_and_repeated_anchors_come_out_the_same(long):
    rulebook = rulebook_of(long)
    plan = plan_of(rulebook, "pdf", "")
    assert len(plan.pieces) > 3
    assert [part for piece in plan.pieces for part in piece.parts()] == parts_of(rulebook.document)


def test_a_house_template_that_sets_its_chapters_inside_something_is_cut_as_a_whole(long):
    long.write("templates/rulebook.md", "# Rules\n\n::: quote\n{{ chapters }}\n:::\n")
    assert len(plan_of(rulebook_of(long), "pdf", "").pieces) == 1
