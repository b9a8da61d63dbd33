"""Runs colcon with the given arguments, and prints only the CPU seconds that our step took."""

import contextlib
import sys
import time
from collections.abc import Callable
from typing import Any

from colcon_core.command import main

from colcon_rosxml.plugin import step_task

spent: list[float] = []


def timed(function: Callable[..., Any]) -> Callable[..., Any]:
    def call(*arguments: Any) -> Any:
        start = time.thread_time()
        try:
            return function(*arguments)
        finally:
            spent.append(time.thread_time() - start)

    return call


step_task.wrap_packages, step_task.run_step = timed(step_task.wrap_packages), timed(step_task.run_step)
with contextlib.redirect_stdout(sys.stderr):
    status = main(argv=sys.argv[1:])
print(sum(spent))
sys.exit(status)
