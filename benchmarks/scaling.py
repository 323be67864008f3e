"""How Mizzle's cost changes with physics, threads, ranks and size. benchmarks/run starts this."""

import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path
from statistics import median

from our_side import DEEP_EDDY, EDDY, FINE_EDDY, SPIN_UP_STEPS, OurRun, Summary, mizzle, report

STEPS = 60
SHORT_ROUNDS = 31  # for runs of under a second, whose single ratios stray most
DEFAULT_PHYSICS = [
    "--condensation.growth=full",
    "--particles.fall_speed=beard",
    "--collisions.kernel=hall",
]


def report_parts(runs: list[tuple[Summary, Summary]]) -> None:
    for part in (("advection",), ("motion", "sorting"), ("collisions",), ("condensation",)):
        times = [[run.nanoseconds_of(*part) for run in pair] for pair in runs]
        ratio = median(one / other for one, other in times)
        top, bottom = (median(column) for column in zip(*times, strict=True))
        print(f"{'  ' + ' and '.join(part):52}{ratio:6.2f}   ({top:.1f} and {bottom:.1f} ns)")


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
        report(f"golovin 2^{power}: one thread over two", alone, shared, SHORT_ROUNDS)

    parcel = ["parcel", "--output.interval="]
    large = partial(whole, *parcel, "--particles.per_cell=2^17")
    report("parcel 2^17: one thread over two", partial(large, threads=1), large, SHORT_ROUNDS)
    for case in (parcel, ["golovin", "--run.duration=600"]):
        report(
            f"{case[0]}: 1000 of 256 over one of 2^17, per particle",
            partial(whole, *case, "--particles.per_cell=256", "--run.members=1000"),
            partial(whole, *case, "--particles.per_cell=2^17"),
        )

    report("ten times the count per cell, per particle", formed("a", DEEP_EDDY), formed("b", EDDY))
    report_parts(
        report("ten times the cells, per particle", formed("a", FINE_EDDY), formed("b", EDDY))
    )
    # On the finer grid three times as many particles change cell in a step, unless it is shortened.
    short = OurRun([*FINE_EDDY, "--run.dt=1.6"], 1.6, 375, folder / "a")
    report(
        "  with dt = 1.6 s, for the same Courant number",
        lambda: short.time(STEPS),
        formed("b", EDDY),
    )

    stratocumulus = ["stratocumulus", f"--run.spin_up={5 * SPIN_UP_STEPS}"]
    plain = [*stratocumulus, "--particles.sampling=quantile", "--air.hold=density"]
    report(
        "stratocumulus: defaults over quantile and density",
        formed("a", stratocumulus),
        formed("b", plain),
    )
    one, two = formed("a", stratocumulus), formed("b", stratocumulus)
    report("stratocumulus: one rank over two", lambda: one(1, 1), lambda: two(1, 2))
    for ranks in (1, 2):
        memory = whole(*DEEP_EDDY, "--run.duration=50", threads=1, ranks=ranks).megabytes
        print(f"{f'MB on rank 0 of {ranks}, with 1.6e6 super-droplets':52}{memory:6.0f}")
    print(two(1, 2).text.split("per step, ")[1].splitlines()[0] + " per step of stratocumulus")
    summary = whole("stratocumulus")
    print(f"{'output, % of stratocumulus':52}{summary.percent('output'):6.1f}")
    print(summary.text[summary.text.rindex("1800 steps") :])


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        measure(Path(scratch))
