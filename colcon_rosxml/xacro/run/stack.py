"""Recursing further than Python's limit. Templates write their loops as recursion.

A new thread for each stretch of calls would leave that limit alone. But the deepest recursion would take hundreds,
and their stacks and heaps do not fit under a limit on memory or on processes.
"""

import sys
import threading
from collections.abc import Callable
from types import FrameType

from colcon_rosxml.core.diagnostics import LimitError

_CALLS_USE_THE_C_STACK = sys.version_info < (3, 11)
_STRETCHES_BEFORE_A_THREAD = 4
_STRETCHES_PER_THREAD = 200
_THREAD_STACK_BYTES = 64 * 2**20
_lock = threading.Lock()


def with_more_stack(work: Callable[[], None], stretch: int) -> None:
    """Do the work with Python's limit raised by the frames of the last stretch. ``stretch`` counts from 1."""
    frames = _frames_in_last_stretch()
    _change_limit(frames)
    try:
        if _CALLS_USE_THE_C_STACK and stretch % _STRETCHES_PER_THREAD == _STRETCHES_BEFORE_A_THREAD:
            _in_new_thread(work)
        else:
            work()
    finally:
        _change_limit(-frames)


def _frames_in_last_stretch() -> int:
    frame: FrameType | None = sys._getframe(2)
    count = 1
    while frame is not None and frame.f_code is not with_more_stack.__code__:
        frame, count = frame.f_back, count + 1
    return count


def _change_limit(frames: int) -> None:
    """Each thread takes back only what it has added, so the limit is never too low for another."""
    with _lock:
        sys.setrecursionlimit(sys.getrecursionlimit() + frames)


def _in_new_thread(work: Callable[[], None]) -> None:
    failures: list[BaseException] = []

    def run() -> None:
        try:
            work()
        except BaseException as error:
            failures.append(error.with_traceback(None))

    thread = threading.Thread(target=run, daemon=True)
    with _lock:
        usual = threading.stack_size(_THREAD_STACK_BYTES)
        try:
            thread.start()
        except RuntimeError:
            raise LimitError("there is not enough memory, or no thread left, for calls nested this deeply") from None
        finally:
            threading.stack_size(usual)
    thread.join()
    if failures:
        raise failures[0]
