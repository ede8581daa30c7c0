"""Takes blocks as they were read, and gives clauses their depth, and rules and clauses their anchors.

>>> from filingkit.document.tree import Text
>>> rule = Paragraph((Text("Delivery"),), label=(Text("3.10"),), level=2)
>>> clauses = [Paragraph((), label=(Text(label),)) for label in ("(a)", "(1)", "(2)", "(b)")]
>>> [(block.anchor, block.depth) for block in nested([rule, *clauses])]
[('rule-3.10', 0), ('rule-3.10-a', 1), ('rule-3.10-a-1', 2), ('rule-3.10-a-2', 2), ('rule-3.10-b', 1)]
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from filingkit.document.labels import BULLET, nest, rule_number
from filingkit.document.tree import Block, Blocks, Paragraph, text_of

INDENTED = -1
"""The depth of a paragraph without a label that was typed indented: it continues the clause above."""
_RUN_IN_LABEL = re.compile(
    r"""
    (?: [^.(—]{1,90} [.—] [ ]? )?       # perhaps a caption: "Stay. "
    ( \( [1aAiI] \) ) [ ]?              # the first label of a series: "(1) "
    """,
    re.VERBOSE,
)


def nested(blocks: Sequence[Block]) -> Blocks:
    """Works out depths and anchors, for one rule at a time."""
    if not any(isinstance(block, Paragraph) and (block.label or block.level or block.depth) for block in blocks):
        return tuple(blocks)
    done: list[Block] = []
    rule: list[Block] = []
    for block in blocks:
        if isinstance(block, Paragraph) and block.level and rule:
            done += _nested_rule(rule)
            rule = []
        rule.append(block)
    done += _nested_rule(rule)
    return tuple(done)


def slug(text: str) -> str:
    """Makes text fit for an anchor: "Position Limits" gives "Position-Limits"."""
    return re.sub(r"[^\w.]+", "-", text).strip("-.")


def labels_of(clause: Paragraph) -> list[str]:
    """Gives a clause's label, and any that are run in: "(c) Stay. (1) The Commission ..." opens (c)(1) too."""
    labels = [text_of(clause.label)]
    if labels == [BULLET]:
        return labels
    text = text_of(clause.content)
    while match := _RUN_IN_LABEL.match(text):
        labels.append(match[1])
        text = text[match.end() :]
    return labels


def _nested_rule(blocks: Sequence[Block]) -> Iterator[Block]:
    clauses = _labels_and_depths(blocks)
    rule_anchor = ""
    path: list[str] = []
    for block in blocks:
        if not isinstance(block, Paragraph):
            yield block
        elif block.level:
            number = rule_number(text_of(block.label))
            if number:
                rule_anchor = f"rule-{slug(number)}"
            yield replace(block, anchor=block.anchor or rule_anchor or slug(text_of(block.content).lower()))
        elif block.label:
            labels, depth = next(clauses)
            # Bullets all look alike, so only its indentation can put one under another.
            if labels == [BULLET] and block.depth == INDENTED and path[-1:] == [BULLET]:
                depth += 1
            else:
                path = path[: depth - 1] + [label.strip("().") for label in labels]
            can_be_cited = rule_anchor and BULLET not in path
            anchor = "-".join([rule_anchor, *path[:depth]]) if can_be_cited else ""
            yield replace(block, depth=depth, anchor=anchor)
        elif block.depth == INDENTED:
            yield replace(block, depth=len(path))
        else:
            yield block


def _labels_and_depths(blocks: Sequence[Block]) -> Iterator[tuple[list[str], int]]:
    """Yields each clause's labels, with the depth of the first."""
    clauses = [labels_of(block) for block in blocks if isinstance(block, Paragraph) and block.label and not block.level]
    readings = nest([label for labels in clauses for label in labels])
    index = 0
    for labels in clauses:
        depth, _ = readings[index]
        yield labels, depth
        index += len(labels)
