"""The wall time of a command, and the most memory that it and its children held at once."""

import contextlib
import subprocess
import time
from dataclasses import dataclass

import psutil

TURNS = 5
"""Work of a few seconds is done so many times, in turn with its peer, and the median is taken."""


@dataclass(frozen=True)
class Cost:
    seconds: float
    megabytes: float

    def __str__(self):
        return f"{self.seconds:.2f} s, {self.megabytes:,.0f} MB"


def cost_of(*command):
    start, peak = time.perf_counter(), 0
    process = subprocess.Popen([str(each) for each in command], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    while True:
        with contextlib.suppress(psutil.Error):
            parent = psutil.Process(process.pid)
            peak = max(peak, sum(each.memory_info().rss for each in [parent, *parent.children(recursive=True)]))
        with contextlib.suppress(subprocess.TimeoutExpired):
            if process.wait(0.1):
                raise SystemExit(f"failed: {' '.join(process.args)}")
            return Cost(time.perf_counter() - start, peak / 2**20)
