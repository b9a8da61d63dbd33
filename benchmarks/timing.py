"""Timing whole processes in turns, so that a busy moment costs all contenders alike."""

import os
import statistics
import subprocess
import sys
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

# A child's peak memory starts from that of the process that forked it, so a small one does the forking.
_STOPWATCH = """
import os, sys, time
start = time.perf_counter()
_, status, usage = os.wait4(os.posix_spawnp(sys.argv[2], sys.argv[2:], os.environ), 0)
open(sys.argv[1], "w").write(f"{time.perf_counter() - start} {usage.ru_maxrss / 1024}")
sys.exit(status != 0)
"""


class Contender(NamedTuple):
    name: str
    command: Sequence[str | Path]
    env: Mapping[str, str | Path] = {}
    cwd: Path | None = None
    prepare: Callable[[], None] = lambda: None
    times_itself: bool = False
    """Whether it prints its own seconds, to leave its start-up out."""


class Figure(NamedTuple):
    seconds: float
    megabytes: float


class Bench(NamedTuple):
    scratch: Path
    corpus: Path | None
    rounds: int
    repos: Path | None = None
    earlier: Path | None = None

    def run(self, contender: Contender) -> tuple[Figure, str]:
        """One turn, and what it printed."""
        contender.prepare()
        env = {"PATH": os.environ["PATH"], "HOME": self.scratch, "USER": "user", "LANG": "C.UTF-8", **contender.env}
        report, output = self.scratch / "stopwatch", self.scratch / "output"
        with output.open("w") as stdout:
            command = [sys.executable, "-S", "-c", _STOPWATCH, report, *contender.command]
            result = subprocess.run(
                command, env=env, cwd=contender.cwd, stdout=stdout, stderr=subprocess.PIPE, text=True
            )
        if result.returncode:
            sys.exit(f"{contender.name} failed:\n{result.stderr[-2000:]}")
        seconds, megabytes = map(float, report.read_text().split())
        printed = output.read_text()
        return Figure(float(printed) if contender.times_itself else seconds, megabytes), printed

    def race(self, title: str, contenders: Sequence[Contender], turns: int = 1, warm_up: bool = True) -> list[Figure]:
        """Print how many times faster than the first contender each one is. Each runs ``turns`` times a round."""
        print(f"\n{title}", flush=True)
        if warm_up:
            for contender in contenders:
                self.run(contender)
        rounds = [[self.run(contender)[0] for contender in contenders] for _ in range(max(self.rounds * turns, 1))]
        figures = [
            Figure(statistics.median(run.seconds for run in runs), max(run.megabytes for run in runs))
            for runs in zip(*rounds, strict=True)
        ]
        for contender, (seconds, megabytes) in zip(contenders, figures, strict=True):
            speed = figures[0].seconds / seconds
            ratio = f"{speed:6.2f} times faster" if speed >= 1 else f"{1 / speed:6.2f} times as long"
            line = f"  {contender.name:<42}{seconds * 1000:10.1f} ms {megabytes:7.0f} MB  "
            print(line + ("" if contender is contenders[0] else ratio), flush=True)
        return figures


def script(name: str) -> Path:
    """A command of the Python environment that runs the benchmark."""
    return Path(sys.executable).parent / name


def available(program: str | Path) -> bool:
    if not Path(program).exists():
        print(f"\nleft out: {program} is not installed")
    return Path(program).exists()
