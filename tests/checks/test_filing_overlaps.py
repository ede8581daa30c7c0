import random
from dataclasses import dataclass
from itertools import combinations

import pytest

import filingkit


@dataclass
class Planned:
    id: str
    status: str
    filed: str | None
    effective: str

    def sees(self, other):
        return other.status == "filed" and other.filed <= (self.filed or "9999")


def stopped_by_trying_every_pair(filings):
    stopped = set()
    in_order = sorted(filings, key=lambda filing: (filing.effective, filing.filed or "9999", filing.id))
    for first, second in combinations(in_order, 2):
        if second.sees(first) and first.effective < second.effective:
            continue
        for one, other in ((first, second), (second, first)):
            came_first = other.sees(one) and not one.sees(other)
            if not came_first:
                stopped.add(one.id)
    return stopped


def overlaps(desk):
    return [finding for finding in desk.findings() if finding.code == "overlap"]


@pytest.mark.parametrize("seed", range(40))
def test_the_filings_stopped_are_those_that_trying_every_pair_would_stop(desk, seed):
    choose = random.Random(seed)
    filings = []
    for number in range(choose.randint(2, 7)):
        status = choose.choice(["filed", "filed", "filed", "draft"])
        month = choose.randint(1, 6)
        filed = f"2025-0{choose.choice([month, month, month + 1, 1])}-03"
        undated = status == "draft" and choose.random() < 0.3
        filing = Planned(f"F{number}", status, None if undated else filed, f"2026-0{month}-02")
        filings.append(filing)
        desk.filing(body=f"amends: {{CRN: {{block_minimum: {number + 1}}}}}", **vars(filing))
    assert {finding.file.split("/")[1] for finding in overlaps(desk)} == stopped_by_trying_every_pair(filings)


def test_many_drafts_of_one_term_are_each_told_once(desk):
    for number in range(1, 31):
        desk.filing(f"F{number}", f"amends: {{CRN: {{block_minimum: {number}}}}}", status="draft")
    assert len(overlaps(desk)) == 30


@pytest.mark.parametrize(
    ("first", "second", "stopped"),
    [
        ({}, {"filed": "2025-03-10", "effective": "2025-05-01"}, ["F2"]),
        ({"filed": "2025-03-10"}, {"effective": "2025-05-01"}, ["F1"]),
        ({"status": "draft"}, {"status": "draft", "effective": "2025-05-01"}, ["F1", "F2"]),
    ],
)
def test_of_two_listings_of_one_contract_the_one_filed_first_stands(desk, first, second, stopped):
    desk.filing("F1", "lists: [MCN]", kind="40.2", **first).filing("F2", "lists: [MCN]", kind="40.2", **second)
    assert [(finding.file.split("/")[1], finding.message) for finding in overlaps(desk)] == [
        (id, "MCN is already listed by F1, and again by F2") for id in stopped
    ]


def test_a_withdrawn_listing_can_still_be_built_after_its_replacement(desk):
    desk.filing("F1", "lists: [MCN]", kind="40.2", status="withdrawn")
    desk.filing("F2", "lists: [MCN]", kind="40.2", filed="2025-03-10", effective="2025-05-01")
    assert "WITHDRAWN" in desk.page("F1").html


@pytest.mark.parametrize("id", ["F1", "F2"])
def test_two_drafts_of_the_same_words_stop_each_other(desk, id):
    desk.filing("F1", status="draft").copy("F1", ("five", "six"))
    desk.filing("F2", status="draft", effective="2025-05-01").copy("F2", ("five", "seven"))
    with pytest.raises(filingkit.InputError, match="both change this part"):
        desk.page(id)
