"""The default threads beside other busy programs. benchmarks/run starts this."""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import median

from our_side import EDDY, mizzle

ROUNDS = 9
CASES = {
    "eddy": ["eddy", "--run.duration=1800", "--run.spin_up=900"],
    "eddy 50 x 50": [*EDDY, "--run.duration=900"],
    "golovin 2^17": ["golovin", "--particles.per_cell=2^17", "--run.duration=600"],
}


def seconds(case: list[str], threads: int | None, output: Path) -> float:
    start = time.perf_counter()
    mizzle("run", *case, "-o", str(output), "--force", threads=threads)
    return time.perf_counter() - start


def compare(others: int, fixed: int, output: Path) -> None:
    busy = [subprocess.Popen([sys.executable, "-c", "while 1: pass"]) for _ in range(others)]
    try:
        for name, case in CASES.items():
            ratios = [
                seconds(case, None, output) / seconds(case, fixed, output) for _ in range(ROUNDS)
            ]
            label = f"{name} beside {others}: default over --threads {fixed}"
            spread = f"{min(ratios):.2f} to {max(ratios):.2f}"
            print(f"{label:52}{median(ratios):6.2f}   ({spread})", flush=True)
    finally:
        for process in busy:
            process.kill()
            process.wait()


if __name__ == "__main__":
    os.environ.pop("OMP_NUM_THREADS", None)
    cores = len(os.sched_getaffinity(0))
    with tempfile.TemporaryDirectory() as scratch:
        for count, threads in ((0, cores), (1, 1), (2 * cores, 1)):
            compare(count, threads, Path(scratch) / "busy.nc")
