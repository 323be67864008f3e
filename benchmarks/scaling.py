"""How Mizzle's cost changes with physics, threads, ranks and size. benchmarks/run starts this."""

import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path
from statistics import median

from our_side import EDDY, SPIN_UP_STEPS, OurRun, Summary, mizzle

ROUNDS = 5
STEPS = 60
DEFAULT_PHYSICS = [
    "--condensation.growth=full",
    "--particles.fall_speed=beard",
    "--collisions.kernel=hall",
]


def report(label: str, first: Callable[[], Summary], second: Callable[[], Summary]) -> None:
    """Times the two in turn, so that a slow spell of the machine falls on both."""
    pairs = [(first().nanoseconds, second().nanoseconds) for _ in range(ROUNDS)]
    top, bottom = (median(column) for column in zip(*pairs, strict=True))
    ratio = median(one / other for one, other in pairs)
    print(f"{label:48}{ratio:6.2f}   ({top:.1f} and {bottom:.1f} ns)", flush=True)


def measure(folder: Path) -> None:
    def formed(name: str, case: list[str]) -> Callable[..., Summary]:
        run = OurRun(case, 5, SPIN_UP_STEPS, folder / name)
        return lambda threads=2, ranks=1: run.time(STEPS, threads, ranks)

    def whole(*case: str, threads: int = 2, ranks: int = 1) -> Summary:
        target = str(folder / "whole.nc")
        return mizzle("run", *case, "-o", target, "--force", threads=threads, ranks=ranks)

    report("default physics over simple", formed("a", EDDY + DEFAULT_PHYSICS), formed("b", EDDY))
    one, two = formed("a", EDDY), formed("b", EDDY)
    report("eddy: one thread over two", lambda: one(1), two)
    for power, steps in ((17, 600), (20, 60)):
        box = ["golovin", f"--particles.per_cell=2^{power}", f"--run.duration={steps}"]
        alone, shared = (partial(whole, *box, threads=threads) for threads in (1, 2))
        report(f"golovin 2^{power}: one thread over two", alone, shared)

    deep = [*EDDY, "--particles.per_cell=640"]
    fine = [EDDY[0], "--grid.nx=158", "--grid.nz=158", EDDY[-1]]
    report("ten times the count per cell, per particle", formed("a", deep), formed("b", EDDY))
    report("ten times the cells, per particle", formed("a", fine), formed("b", EDDY))
    # On the finer grid three times as many particles change cell in a step, unless it is shortened.
    short = OurRun([*fine, "--run.dt=1.6"], 1.6, 375, folder / "a")
    report(
        "  with dt = 1.6 s, for the same Courant number",
        lambda: short.time(STEPS),
        formed("b", EDDY),
    )
    brief = [f"--run.duration={5 * SPIN_UP_STEPS + 50}"]
    small = whole(*EDDY, *brief)
    for label, case in (("count per cell", deep), ("cells", fine)):
        large = whole(*case, *brief)
        added = (large.megabytes - small.megabytes) / 1.44
        print(f"{'bytes per super-droplet added by ' + label:48}{added:6.0f}")
        print(f"{'  set-up, s per million':48}{large.seconds('set-up') / 1.6:6.2f}", flush=True)

    stratocumulus = ["stratocumulus", f"--run.spin_up={5 * SPIN_UP_STEPS}"]
    one, two = formed("a", stratocumulus), formed("b", stratocumulus)
    report("stratocumulus: one rank over two", lambda: one(1, 1), lambda: two(1, 2))
    for ranks in (1, 2):
        memory = whole(*deep, "--run.duration=50", threads=1, ranks=ranks).megabytes
        print(f"{f'MB on rank 0 of {ranks}, with 1.6e6 super-droplets':48}{memory:6.0f}")
    print(two(1, 2).text.split("per step, ")[1].splitlines()[0] + " per step of stratocumulus")
    summary = whole("stratocumulus")
    print(f"{'output, % of stratocumulus':48}{summary.percent('output'):6.1f}")
    print(summary.text[summary.text.rindex("1800 steps") :])


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        measure(Path(scratch))
