"""Remembers what was read from a file or folder for as long as its ``stat`` is the same.

Nothing is believed without that ``stat``, so the cache cannot be stale, and any process may replace
it at any time. It is checksummed text: pickle would run code, marshal can crash on bad data, and json
and sqlite3 take longer to import than a whole query takes.
"""

from __future__ import annotations

import os
import time
from zlib import crc32

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Mapping

# Part of the file's name: raise it when the meaning of any entry changes.
_VERSION = 1
_MOST_FILES = 64
_SECOND = 10**9
_TICK = _SECOND // 20


class Cache:
    """Text by key, for one search path. Without a ``path`` it lasts only as long as the object."""

    def __init__(self, path: str | None = None) -> None:
        self._path = path
        self._stored = _load(path) if path else {}
        self._used: dict[str, str] = {}
        self._changed = False

    @classmethod
    def open(cls, environ: Mapping[str, str], search_path: str) -> Cache:
        """The cache of a search path, under the XDG cache folder."""
        name = f"index{_VERSION}-{crc32(os.fsencode(search_path)):08x}"
        for folder in (environ.get("XDG_CACHE_HOME", ""), os.path.join(environ.get("HOME", ""), ".cache")):
            if os.path.isabs(folder):
                return cls(os.path.join(folder, "rosxml", "index", name))
        return cls()

    def read(self, path: str, status: os.stat_result, reader: Callable[[str], str | None]) -> str | None:
        """What ``reader`` makes of a path whose status was just taken. None is never remembered."""
        modified, changed = status.st_mtime_ns, status.st_ctime_ns
        stamp = f"{hash((status.st_dev, status.st_ino, status.st_size, modified, changed))} "
        entry = self._stored.get(path)
        if entry is not None and entry.startswith(stamp):
            self._used[path] = entry
            return entry[len(stamp) :]
        settled = _is_settled(modified) and _is_settled(changed)
        value = reader(path)
        if settled and value is not None:
            self._remember(path, stamp + value)
        return value

    def compute(self, key: str, function: Callable[[], str]) -> str:
        """The result of a function that depends on nothing but ``key``."""
        if key not in self._stored:
            self._remember(key, function())
        return self._used.setdefault(key, self._stored[key])

    def save(self, *, drop_unused: bool = False) -> None:
        """Replace the file in one step, if anything was learned. Failure only costs the next query time."""
        if not (self._changed and self._path):
            return
        self._changed = False
        entries = self._used if drop_unused else self._stored
        body = "\0".join(part for entry in entries.items() for part in entry).encode("utf-8", "surrogatepass")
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

    def _remember(self, key: str, entry: str) -> None:
        self._stored[key] = self._used[key] = entry
        self._changed = True


def _is_settled(timestamp: int) -> bool:
    """Whether another change would get another timestamp. The coarsest file systems count in two seconds."""
    return abs(time.time_ns() - timestamp) > (_TICK if timestamp % _SECOND else 2 * _SECOND + _TICK)


def _checksum(body: bytes) -> bytes:
    return b"%08x" % crc32(body)


def _load(path: str) -> dict[str, str]:
    try:
        with open(path, "rb", buffering=0) as file:
            checksum, body = file.read(8), file.read()
        if checksum != _checksum(body):
            return {}
        parts = body.decode("utf-8", "surrogatepass").split("\0")
        return dict(zip(parts[::2], parts[1::2], strict=True))
    except (OSError, ValueError):
        return {}


def _remove_oldest(folder: str) -> None:
    with os.scandir(folder) as entries:
        newest_first = sorted(entries, key=lambda entry: -entry.stat().st_mtime)
    for entry in newest_first[_MOST_FILES:]:
        os.unlink(entry.path)
