"""A map over all cores."""

import os
import signal
import sys
from collections.abc import Callable, Iterator, Sequence
from typing import Any, TypeVar

_Job = TypeVar("_Job")
_Answer = TypeVar("_Answer")
_FEWEST_JOBS = 3
_inherited: list[Callable[[Any], Any]] = []
"""In a worker, its function. Forking hands that over with all that it knows, which could not be pickled."""


def core_count() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def in_parallel(work: Callable[[_Job], _Answer], jobs: Sequence[_Job]) -> Iterator[_Answer]:
    """The answers in the order of the jobs. If a worker cannot be started or dies, this process does the rest."""
    done = 0
    if core_count() > 1 and len(jobs) >= _FEWEST_JOBS and hasattr(os, "fork"):
        from concurrent.futures import BrokenExecutor, ProcessPoolExecutor
        from multiprocessing import get_context

        sys.stdout.flush()
        pool = None
        try:
            pool = ProcessPoolExecutor(min(core_count(), len(jobs)), get_context("fork"), _start_worker, (work,))
            for answer in pool.map(_do, jobs):
                done += 1
                yield answer
        except (BrokenExecutor, OSError, RuntimeError):
            pass
        finally:
            if pool:
                pool.shutdown(cancel_futures=True)
    yield from map(work, jobs[done:])


def _start_worker(work: Callable[[Any], Any]) -> None:
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # end at once, without a traceback
    _inherited.append(work)


def _do(job: Any) -> Any:
    return _inherited[0](job)
