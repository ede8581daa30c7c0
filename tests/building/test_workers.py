import os
from functools import partial

import pytest

from filingkit.building.workers import RenderJob, WorkerPool
from filingkit.document.tree import Document, plain
from filingkit.findings import Place, UsageError


def jobs_for(numbers):
    return {
        str(number): RenderJob(f"{number}.html", Document("", (plain(f"Job {number}."),)), "html", Place("a.md"))
        for number in numbers
    }


@pytest.mark.parametrize("processes", [1, 2, 3])
def test_each_job_is_done_once_though_they_are_given_a_few_at_a_time(processes):
    with WorkerPool(processes) as pool:
        for start in range(0, 24, 3):
            pool.begin(jobs_for(range(start, start + 3)))
        results = list(pool.results())
    assert sorted(int(key) for key, _ in results) == list(range(24))
    for key, (data, findings) in results:
        assert f"<p>Job {key}.</p>" in data.decode() and findings == []


def test_work_set_aside_is_done_by_the_warm_helper_if_there_is_one():
    with WorkerPool(2) as pool:
        assert pool.aside(os.getpid) is None
        pool.warm_up()
        assert pool.aside(os.getpid).result() != os.getpid()


def test_a_helper_that_dies_is_reported_without_a_traceback():
    with pytest.raises(UsageError, match="try --jobs 1"), WorkerPool(2) as pool:
        pool.warm_up()
        pool.aside(partial(os._exit, 1)).result()
