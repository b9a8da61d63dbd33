"""Fingerprints, which tell whether a file has changed. The file is not read where its status can tell."""

import os
import time
from typing import NamedTuple

from colcon_rosxml.core.diagnostics import RosxmlError
from colcon_rosxml.core.inputs import Content, Disk, open_regular
from colcon_rosxml.workspace.installed.stored import digest_of

ABSENT = "absent"
UNREADABLE = "unreadable"
COARSEST_TICK = 2 * 10**9
"""A file that changed less than a tick before we looked could change again, and keep its times."""
_SMALL_BYTES = 2**18


class Fingerprint(NamedTuple):
    """What we know a file's content or a variable's value by."""

    digest: str
    """A digest of the content, or ABSENT, or UNREADABLE."""
    stamp: str | None = None
    """A text that is cheap to take. While it stays the same, so does the digest."""


class Fingerprints:
    """A maker of fingerprints. Make it before the files are read."""

    def __init__(self) -> None:
        self._settled_before = time.time_ns() - COARSEST_TICK

    def of_content(self, content: Content | None) -> Fingerprint:
        if content is None:
            return Fingerprint(ABSENT)
        is_settled = max(content.status.st_mtime_ns, content.status.st_ctime_ns) < self._settled_before
        return Fingerprint(digest_of(content.data), stamp_of(content.status) if is_settled else None)

    def of_path(self, path: str | None, earlier: Fingerprint) -> Fingerprint:
        """A file's fingerprint: ``earlier`` itself, if the file's status shows that it still holds."""
        try:
            if path and earlier.stamp and earlier.stamp == stamp_of(os.stat(path)):
                return earlier
        except OSError:
            pass
        try:
            return self.of_content(Disk().content(path) if path else None)
        except RosxmlError:
            return Fingerprint(UNREADABLE)


def stamp_of(status: os.stat_result) -> str:
    """A file's status as text. The change time is in it because no program can set that back."""
    return f"{status.st_ino} {status.st_size} {status.st_mtime_ns} {status.st_ctime_ns}"


def stamp_at(path: str) -> str:
    """The stamp of a file, or nothing if it is absent."""
    try:
        return stamp_of(os.stat(path))
    except OSError:
        return ""


def is_copy(source: str, copy: str) -> bool:
    """Whether two files have the same bytes. For a large copy that is younger than its source, the times tell."""
    try:
        original, copied = os.stat(source), os.stat(copy)
    except OSError:
        return False
    if original.st_size != copied.st_size:
        return False
    has_its_time = original.st_mtime_ns == copied.st_mtime_ns or copied.st_mtime == int(original.st_mtime)
    is_later = original.st_ctime_ns + COARSEST_TICK < copied.st_ctime_ns
    return (has_its_time and is_later and copied.st_size > _SMALL_BYTES) or have_same_bytes(source, copy)


def have_same_bytes(one: str, other: str) -> bool:
    """Whether two files can be read and are equal. filecmp goes by size and time, which is what is in doubt."""
    try:
        with open_regular(one) as first, open_regular(other) as second:
            while (block := first.read(2**16)) == second.read(2**16):
                if not block:
                    return True
    except OSError:
        pass
    return False
