import gc
import weakref

from filingkit.building.garbage import fewer_collections, sweep
from filingkit.building.workers import WorkerPool


class Box:
    def __init__(self):
        self.parent = self


def test_each_sweep_frees_what_was_laid_out_since_and_the_caller_gets_its_collector_back():
    thresholds, callers = gc.get_threshold(), Box()
    with fewer_collections(), WorkerPool(1):
        for _ in range(3):
            box = weakref.ref(Box())
            sweep()
            assert box() is None
    callers = weakref.ref(callers)
    gc.collect()
    assert (callers(), gc.get_threshold()) == (None, thresholds)
