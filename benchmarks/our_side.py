"""Runs Mizzle and reads its closing summary."""

import os
import platform
import re
import subprocess
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from statistics import median

BUILDS = Path(__file__).resolve().parents[1] / "build"

# The eddy of the comparison. Its cloud has formed well before the spin-up ends.
SPIN_UP_STEPS = 120
EDDY = ["eddy", "--grid.nx=50", "--grid.nz=50", f"--run.spin_up={5 * SPIN_UP_STEPS}"]


FINE_EDDY = [EDDY[0], "--grid.nx=158", "--grid.nz=158", EDDY[-1]]
DEEP_EDDY = [*EDDY, "--particles.per_cell=640"]

WARM_STEP = ("advection", "motion", "sorting", "collisions", "condensation")


def processor() -> str:
    """Virtual machines often give a vague name, so the numbers of the model follow it."""
    listing = Path("/proc/cpuinfo")
    text = listing.read_text() if listing.exists() else ""
    found = [
        re.search(rf"^{key}\s*: (.*)", text, re.M) for key in ("model name", "cpu family", "model")
    ]
    words = [match[1] for match in found if match]
    return (
        "{} (family {}, model {})".format(*words)
        if len(words) == len(found)
        else platform.machine()
    )


@dataclass(frozen=True)
class Backend:
    program: Path
    name: str
    vectors: str = ""  # an instruction set, if not the widest


RELEASE = Backend(BUILDS / "release/mizzle", "cpu")


@dataclass(frozen=True)
class Summary:
    text: str

    def words(self, pattern: str) -> str:
        found = re.search(pattern, self.text)
        if found is None:
            raise RuntimeError(f"no match for {pattern} in:\n{self.text}")
        return found[1]

    def number(self, pattern: str) -> float:
        return float(self.words(pattern))

    @property
    def nanoseconds(self) -> float:
        """Per super-droplet per step, without set-up and output."""
        return self.number(r"(\S+) ns per")

    @property
    def megabytes(self) -> float:
        return self.number(r"peak memory (\S+) MB")

    def seconds(self, process: str) -> float:
        return self.number(rf"{process} +(\S+) s")

    def nanoseconds_of(self, *processes: str) -> float:
        """Their part of `nanoseconds`."""
        whole = sum(self.seconds(process) for process in WARM_STEP if f"  {process} " in self.text)
        return self.nanoseconds * sum(map(self.seconds, processes)) / whole

    def percent(self, process: str) -> float:
        return self.number(rf"{process} +\S+ s +(\S+) %")


def mizzle(
    *arguments: str, threads: int | None, ranks: int = 1, backend: Backend = RELEASE
) -> Summary:
    command = [str(backend.program), *arguments, f"--backend={backend.name}"]
    if threads is not None:
        command.append(f"--threads={threads}")
    if ranks > 1:
        local = ["--mca", "btl", "self,vader", "--mca", "oob_tcp_if_include", "lo"]
        command = ["mpirun", "--allow-run-as-root", *local, "-n", str(ranks), *command]
    chosen = {"MIZZLE_SIMD": backend.vectors} if backend.vectors else {}
    done = subprocess.run(
        command, capture_output=True, text=True, check=False, env=os.environ | chosen
    )
    if done.returncode != 0:
        raise RuntimeError(done.stderr)
    return Summary(done.stderr)


class OurRun:
    """A run that goes on in timed stretches, each from the checkpoint of the one before."""

    def __init__(
        self, case: list[str], dt: float, steps: int, stem: Path, backend: Backend = RELEASE
    ) -> None:
        self.backend = backend
        self.dt = dt
        self.steps = steps
        self.output = f"{stem}.nc"
        self.checkpoint = f"{stem}.checkpoint.nc"
        times = [f"--run.duration={dt * steps:.10g}", f"--checkpoint.interval={dt * 10**6:.10g}"]
        output = ["--output.interval=", "-o", self.output, "--force"]
        mizzle("run", *case, *times, *output, threads=2, backend=backend)

    def time(self, steps: int, threads: int | None = 2, ranks: int = 1) -> Summary:
        self.steps += steps
        duration = f"--run.duration={self.dt * self.steps:.10g}"
        return mizzle(
            "resume", self.checkpoint, duration, threads=threads, ranks=ranks, backend=self.backend
        )


def report(
    label: str, first: Callable[[], Summary], second: Callable[[], Summary], rounds: int = 9
) -> list[tuple[Summary, Summary]]:
    """Times the two in turn, so that a slow spell of the machine falls on both."""
    runs = [(first(), second()) for _ in range(rounds)]
    pairs = [(one.nanoseconds, other.nanoseconds) for one, other in runs]
    top, bottom = (median(column) for column in zip(*pairs, strict=True))
    ratios = sorted(one / other for one, other in pairs)
    spread = f"{ratios[0]:.2f} to {ratios[-1]:.2f}; {top:.1f} and {bottom:.1f} ns"
    print(f"{label:52}{median(ratios):6.2f}   ({spread})", flush=True)
    return runs


def report_memory(label: str, folder: Path, backend: Backend = RELEASE) -> None:
    """The peak memory that ten times the super-droplets add, in two ways."""

    def whole(case: list[str]) -> Summary:
        brief = [f"--run.duration={5 * SPIN_UP_STEPS + 50}", "-o", str(folder / "memory.nc")]
        return mizzle("run", *case, *brief, "--force", threads=2, backend=backend)

    small = whole(EDDY)
    for way, case in (("count per cell", DEEP_EDDY), ("cells", FINE_EDDY)):
        added = (whole(case).megabytes - small.megabytes) / 1.44
        print(f"{f'{label}: bytes for each one added by {way}':52}{added:6.0f}", flush=True)


if __name__ == "__main__":
    print(f"processor: {processor()}, {os.cpu_count()} cores")
