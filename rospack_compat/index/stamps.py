"""A stamp is a short text that changes whenever a file or folder does. All that is cached is checked by stamps."""

from __future__ import annotations

import os
from _operator import attrgetter  # operator itself is slower to import

MISSING = "-"
"""The stamp of a path that cannot be reached."""

# The change time shows an edit that restores the size and the modification time.
_FIELDS = attrgetter("st_dev", "st_ino", "st_size", "st_mtime_ns", "st_ctime_ns")
_SECOND = 10**9
_TICK = _SECOND // 20


def stamp_of(status: os.stat_result) -> str:
    return hex(hash(_FIELDS(status)))


def stamp_now(path: str) -> str:
    try:
        return hex(hash(_FIELDS(os.stat(path))))
    except OSError:
        return MISSING


def stamps_match(paths: list[str], stamps: list[str]) -> bool:
    """Tell whether each path still has its stamp."""
    if MISSING in stamps:
        return list(map(stamp_now, paths)) == stamps
    try:
        # A large query spends most of its time here, and this runs no Python code for each path.
        return list(map(hex, map(hash, map(_FIELDS, map(os.stat, paths))))) == stamps
    except OSError:
        return False


def is_settled(status: os.stat_result, moment: int) -> bool:
    """Tell whether a change at this moment (in nanoseconds) would have given the file another stamp.

    The coarsest file systems count time in steps of two seconds.
    """
    return all(
        abs(moment - timestamp) > (_TICK if timestamp % _SECOND else 2 * _SECOND + _TICK)
        for timestamp in (status.st_mtime_ns, status.st_ctime_ns)
    )
