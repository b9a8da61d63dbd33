"""Telling whether a file has changed, without reading it where its status can tell."""

import os
import time
from typing import NamedTuple

from colcon_rosxml.core.diagnostics import RosxmlError
from colcon_rosxml.core.inputs import Content, Disk
from colcon_rosxml.workspace.installed.stored import digest_of

ABSENT = "absent"
UNREADABLE = "unreadable"
COARSEST_TICK = 2 * 10**9
"""A file that changed less than a tick before we looked could change again, and keep its times."""


class Fingerprint(NamedTuple):
    """Of a file or a variable."""

    digest: str
    """Or ABSENT, or UNREADABLE."""
    stamp: str | None = None
    """Is cheap to take, and while it stays the same so does the digest."""


class Fingerprints:
    """Make it before the files are read."""

    def __init__(self) -> None:
        self._settled_before = time.time_ns() - COARSEST_TICK

    def of_content(self, content: Content | None) -> Fingerprint:
        if content is None:
            return Fingerprint(ABSENT)
        is_settled = max(content.status.st_mtime_ns, content.status.st_ctime_ns) < self._settled_before
        return Fingerprint(digest_of(content.data), stamp_of(content.status) if is_settled else None)

    def of_path(self, path: str | None, earlier: Fingerprint) -> Fingerprint:
        """``earlier`` itself, if the file's status shows that it still holds."""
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
    """The change time is in it because no program can set that back."""
    return f"{status.st_ino} {status.st_size} {status.st_mtime_ns} {status.st_ctime_ns}"


def is_copy(source: str, copy: str) -> bool:
    """Whether two files have the same bytes. The times tell, if the copy was made after the source last changed."""
    try:
        original, copied = os.stat(source), os.stat(copy)
    except OSError:
        return False
    if original.st_size != copied.st_size:
        return False
    has_its_time = original.st_mtime_ns == copied.st_mtime_ns or copied.st_mtime == int(original.st_mtime)
    is_later = original.st_ctime_ns + COARSEST_TICK < copied.st_ctime_ns
    return (has_its_time and is_later) or have_same_bytes(source, copy)


def have_same_bytes(one: str, other: str) -> bool:
    """False if either cannot be read. filecmp remembers its answers by size and time, which is what is in doubt."""
    try:
        with open(one, "rb") as first, open(other, "rb") as second:
            while (block := first.read(2**20)) == second.read(2**20):
                if not block:
                    return True
    except OSError:
        pass
    return False
