"""Mizzle beside PySDM, in turn on the same steps of the same cases. benchmarks/run starts this."""

import argparse
import os
import subprocess
import sys
import tempfile
from pathlib import Path
from statistics import median

from our_side import EDDY, SPIN_UP_STEPS, OurRun

HERE = Path(__file__).resolve().parent
WARM_STEPS = 2  # as in pysdm_side.py


class Peer:
    def __init__(self, threads: int) -> None:
        self.process = subprocess.Popen(
            [sys.executable, "-B", HERE / "pysdm_side.py"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            text=True,
            env={**os.environ, "NUMBA_NUM_THREADS": str(threads)},
        )

    def ask(self, request: str) -> float:
        assert self.process.stdin and self.process.stdout
        print(request, file=self.process.stdin, flush=True)
        for line in self.process.stdout:
            if line.startswith("answer "):
                return float(line.split()[1])
        raise RuntimeError(f"PySDM ended on '{request}'")


def race(
    peers: list[Peer], case: str, count: int, steps: int, rounds: int
) -> tuple[float, list[float]]:
    """The median ns per super-droplet per step of Mizzle on two threads, and of each peer."""
    with tempfile.TemporaryDirectory() as folder:
        stem = Path(folder) / case
        if case == "eddy":
            ours = OurRun(EDDY, 5, SPIN_UP_STEPS + WARM_STEPS, stem)
        else:
            ours = OurRun([case, f"--particles.per_cell={count}"], 1, WARM_STEPS, stem)
        for peer in peers:
            peer.ask(f"{case} {SPIN_UP_STEPS if case == 'eddy' else count}")
        times = [
            [ours.time(steps).nanoseconds, *(peer.ask(f"time {steps}") for peer in peers)]
            for _ in range(rounds)
        ]
    first, *others = (median(column) for column in zip(*times, strict=True))
    return first, others


def print_table(peers: list[Peer], rounds: int) -> None:
    print(f"ns per super-droplet per step, medians of {rounds}")
    print(f"{'':16}{'Mizzle':>9}{'PySDM, 1':>10}{'PySDM, 2':>10}{'ratio':>8}")
    for label, case, count, steps in (
        ("eddy 50x50x64", "eddy", 0, 40),
        ("golovin 2^17", "golovin", 2**17, 600),
        ("golovin 2^20", "golovin", 2**20, 100),
    ):
        ours, theirs = race(peers, case, count, steps, rounds)
        beside = f"{theirs[0]:10.1f}{theirs[1]:10.1f}{min(theirs) / ours:8.1f}" if peers else ""
        print(f"{label:16}{ours:9.2f}{beside}", flush=True)


def draw_sizes(peers: list[Peer], target: Path) -> None:
    from matplotlib.figure import Figure

    counts = [2**power for power in range(10, 25, 2)]
    seconds = []
    for count in counts:
        ours, theirs = race(peers, "golovin", count, min(1000, max(4, 2**25 // count)), 3)
        seconds.append([3600e-9 * count * each for each in (ours, min(theirs))])
        print(f"{count:9} super-droplets: {ours:.2f} and {min(theirs):.1f} ns", flush=True)
    figure = Figure(figsize=(5.5, 3.6), layout="constrained")
    axes = figure.subplots()
    axes.plot(counts, seconds, "o-", label=["Mizzle", "PySDM"])
    axes.set_xscale("log", base=2)
    axes.set(yscale="log", xlabel="super-droplets", ylabel="wall time for 3600 steps (s)")
    axes.grid(alpha=0.3)
    axes.legend()
    figure.savefig(target, dpi=110)
    print(f"wrote {target}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("part", choices=["peer", "sizes", "smoke"])
    part = parser.parse_args().part
    peers = [] if part == "smoke" else [Peer(1), Peer(2)]
    if part == "sizes":
        draw_sizes(peers, HERE.parent / "build/sizes.png")
    else:
        print_table(peers, 5 if peers else 1)
    for peer in peers:
        peer.process.communicate()


if __name__ == "__main__":
    main()
