"""Measures a command's time and memory, and holds one line of the benchmark's table."""

import contextlib
import subprocess
import threading
import time
from dataclasses import dataclass

import psutil

SECONDS_BETWEEN_SAMPLES = 0.1


@dataclass(frozen=True)
class Cost:
    seconds: float
    megabytes: float = 0
    """The most resident memory that the command and its children held at once, if that was measured."""

    def __str__(self):
        if not self.megabytes:
            return f"{self.seconds:.2f} s"
        return f"{self.seconds:.2f} s, {self.megabytes:,.0f} MB"


@dataclass(frozen=True)
class Result:
    """One line of the table."""

    work: str
    ours: str
    beside: str = ""
    ratio: str = ""
    goal: str = ""
    is_met: bool | None = None


def at_most(work, ours, beside, ratio, goal, form="{:.2f} ×"):
    return Result(work, str(ours), beside, form.format(ratio), f"at most {form.format(goal)}", ratio <= goal)


def times_as_fast(work, ours, peer_name, peer, goal):
    ratio = peer.seconds / ours.seconds
    return Result(work, str(ours), f"{peer_name}, {peer}", f"{ratio:.2f} × as fast", f"{goal} ×", ratio >= goal)


def median(costs):
    return sorted(costs, key=lambda cost: cost.seconds)[len(costs) // 2]


def in_turn(turns, *measures):
    """Returns the median cost of each measure. They take turns, so that a slow spell of the machine falls on all."""
    rounds = [[measure() for measure in measures] for _ in range(turns)]
    return [median(costs) for costs in zip(*rounds, strict=True)]


def cost_of(*command):
    """Runs the command. If it fails, ends the benchmark with what it said."""
    arguments = [str(argument) for argument in command]
    samples = [0]
    has_ended = threading.Event()

    def sample_memory():
        earlier = {}
        while not has_ended.wait(SECONDS_BETWEEN_SAMPLES):
            now = _resident_bytes(process.pid)
            # For an instant, a program that is being started shows all its parent's memory as its own.
            samples.append(sum(size for pid, size in now.items() if pid in earlier or pid == process.pid))
            earlier = now

    start = time.perf_counter()
    process = subprocess.Popen(arguments, stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
    threading.Thread(target=sample_memory, daemon=True).start()
    said, _ = process.communicate()
    seconds = time.perf_counter() - start
    has_ended.set()
    if process.returncode:
        raise SystemExit(f"failed: {' '.join(arguments)}\n{said.decode(errors='replace')[-2000:]}")
    return Cost(seconds, max(samples) / 2**20)


def _resident_bytes(pid):
    """By process, for it and all that it has started."""
    sizes = {}
    with contextlib.suppress(psutil.Error):
        parent = psutil.Process(pid)
        for process in (parent, *parent.children(recursive=True)):
            sizes[process.pid] = process.memory_info().rss
    return sizes
