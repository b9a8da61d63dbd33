"""Runs colcon with the given arguments, and prints only the CPU seconds that our step and its workers took."""

import atexit
import contextlib
import resource
import sys
import time
from collections.abc import Callable
from typing import Any

from colcon_core.command import main

from colcon_rosxml.plugin import step_task
from colcon_rosxml.step.run import Step

spent: list[float] = []


def timed(function: Callable[..., Any]) -> Callable[..., Any]:
    def call(*arguments: Any) -> Any:
        start = time.thread_time()
        try:
            return function(*arguments)
        finally:
            spent.append(time.thread_time() - start)

    return call


def report() -> None:
    """A build of CMake-free packages has no children but the workers, which have ended by now."""
    workers = resource.getrusage(resource.RUSAGE_CHILDREN)
    print(sum(spent) + workers.ru_utime + workers.ru_stime)


atexit.register(report)
step_task.wrap_packages = timed(step_task.wrap_packages)
Step.try_at_once, Step.run = timed(Step.try_at_once), timed(Step.run)
with contextlib.redirect_stdout(sys.stderr):
    status = main(argv=sys.argv[1:])
sys.exit(status)
