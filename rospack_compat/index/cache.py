"""Remembers what was read from a file or folder for as long as its ``stat`` is the same.

Nothing is believed without that ``stat``, so the cache cannot be stale, and any process may replace
it at any time. It is checksummed text: pickle would run code, marshal can crash on bad data, and json
and sqlite3 take longer to import than a whole query takes.
"""

from __future__ import annotations

import os
import sys
import time
from zlib import crc32

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Mapping

MISSING = "-"
"""The stamp of a path that cannot be reached."""

# Raise it when the meaning of any entry changes.
_VERSION = 1
_MOST_FILES = 64
_SECOND = 10**9
_TICK = _SECOND // 20


class Cache:
    """Text by key, for one query: it checks each entry once. Without a ``path`` it lasts as long as the object."""

    def __init__(self, path: str | None = None, title: str = "") -> None:
        self._path = path
        self._title = title
        self.trail, self._stored = _load(path, title) if path else ([], {})
        self._current: dict[str, str] = {}
        self._changed = False

    @classmethod
    def open(cls, environ: Mapping[str, str], search_path: object) -> Cache:
        """The cache of a search path, under the XDG cache folder."""
        title = ascii((_VERSION, sys.getfilesystemencoding(), search_path))
        for folder in (environ.get("XDG_CACHE_HOME", ""), os.path.join(environ.get("HOME", ""), ".cache")):
            if os.path.isabs(folder):
                return cls(os.path.join(folder, "rosxml", "index", f"{crc32(title.encode()):08x}"), title)
        return cls()

    def recall(self, path: str, stamp: str | None = None) -> str | None:
        """What was read from a path, if it has not changed since. Giving its present stamp saves a ``stat``."""
        if path not in self._current and path in self._stored:
            stored_stamp, _, value = self._stored[path].partition(" ")
            if stored_stamp == (stamp or _stamp_now(path)):
                self._current[path] = value
        return self._current.get(path)

    def read(self, path: str, status: os.stat_result, reader: Callable[[str], str | None]) -> str | None:
        """What ``reader`` makes, or made, of a path whose status was just taken. None is never remembered."""
        stamp = _stamp(status)
        if (value := self.recall(path, stamp)) is not None:
            return value
        settled = _is_settled(status.st_mtime_ns) and _is_settled(status.st_ctime_ns)
        value = reader(path)
        if settled and value is not None:
            self._stored[path], self._current[path], self._changed = f"{stamp} {value}", value, True
        return value

    def compute(self, key: str, function: Callable[[], str]) -> str:
        """The result of a function that depends on nothing but ``key``."""
        if key not in self._stored:
            self._stored[key], self._changed = function(), True
        return self._current.setdefault(key, self._stored[key])

    def stamp(self, path: str) -> str | None:
        """Stands for the state in which this query found a path, if that was remembered."""
        return self._stored[path].partition(" ")[0] if path in self._current else None

    def keep_trail(self, trail: list[str]) -> None:
        """Store a crawl's trail, unless the stored one begins with it."""
        if trail != self.trail[: len(trail)]:
            self.trail, self._changed = list(trail), True

    def save(self, *, drop_unused: bool = False) -> None:
        """Replace the file in one step, if anything was learned. Failure only costs the next query time."""
        if not (self._changed and self._path):
            return
        self._changed = False
        keys = self._current if drop_unused else self._stored
        parts = [self._title, str(len(self.trail)), *self.trail, *(f"{key}\0{self._stored[key]}" for key in keys)]
        body = "\0".join(parts).encode("utf-8", "surrogatepass")
        temporary = f"{self._path}.{os.urandom(6).hex()}"
        try:
            os.makedirs(os.path.dirname(self._path), mode=0o700, exist_ok=True)
            with open(temporary, "xb") as file:
                try:
                    file.write(_checksum(body) + body)
                    file.flush()
                    os.replace(temporary, self._path)
                except BaseException:
                    os.unlink(temporary)
                    raise
            _remove_oldest(os.path.dirname(self._path))
        except OSError:
            pass


def stamps_match(paths: list[str], stamps: list[str]) -> bool:
    return list(map(_stamp_now, paths)) == stamps


def _stamp_now(path: str) -> str:
    try:
        return _stamp(os.stat(path))
    except OSError:
        return MISSING


def _stamp(status: os.stat_result) -> str:
    """The change time gives away an edit that restores the size and the modification time."""
    return hex(hash((status.st_dev, status.st_ino, status.st_size, status.st_mtime_ns, status.st_ctime_ns)))


def _is_settled(timestamp: int) -> bool:
    """Whether another change would get another timestamp. The coarsest file systems count in two seconds."""
    return abs(time.time_ns() - timestamp) > (_TICK if timestamp % _SECOND else 2 * _SECOND + _TICK)


def _checksum(body: bytes) -> bytes:
    return b"%08x" % crc32(body)


def _load(path: str, title: str) -> tuple[list[str], dict[str, str]]:
    try:
        with open(path, "rb", buffering=0) as file:
            checksum, body = file.read(8), file.read()
        if checksum == _checksum(body) and body.startswith(f"{title}\0".encode()):
            parts = body.decode("utf-8", "surrogatepass").split("\0")
            end = 2 + int(parts[1])
            return parts[2:end], dict(zip(parts[end::2], parts[end + 1 :: 2], strict=True))
    except (OSError, ValueError):
        pass
    return [], {}


def _remove_oldest(folder: str) -> None:
    with os.scandir(folder) as entries:
        newest_first = sorted(entries, key=lambda entry: -entry.stat().st_mtime)
    for entry in newest_first[_MOST_FILES:]:
        os.unlink(entry.path)
