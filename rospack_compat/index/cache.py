"""Remembers what was read from a file or folder for as long as its stamp is the same, so it is never stale."""

from __future__ import annotations

import os
import time

from rospack_compat.index.cache_file import CacheFile
from rospack_compat.index.stamps import is_settled, stamp_now, stamp_of

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Mapping


class Cache:
    """Text by key, for one query: it checks each entry once. Without a ``file`` it lasts as long as the object."""

    def __init__(self, file: CacheFile | None = None) -> None:
        self._file = file
        self._loaded: dict[str, str] | None = None
        self._current: dict[str, str] = {}
        self._changed = False

    @classmethod
    def open(cls, environ: Mapping[str, str], search_path: object) -> Cache:
        """Return the stored cache of a search path."""
        return cls(CacheFile(environ, "index", search_path))

    @property
    def _stored(self) -> dict[str, str]:
        """The file is read on first use, since the crawl's log answers most queries without it."""
        if self._loaded is None:
            keys, values = (self._file and self._file.load()) or ([], [])
            self._loaded = dict(zip(keys, values, strict=True))
        return self._loaded

    def recall(self, path: str, stamp: str | None = None) -> str | None:
        """Return what was read from a path, if it has not changed since. Giving its stamp saves a ``stat``."""
        if path not in self._current and (entry := self._stored.get(path)):
            stored_stamp, _, value = entry.partition(" ")
            if stored_stamp == (stamp or stamp_now(path)):
                self._current[path] = value
        return self._current.get(path)

    def read(self, path: str, status: os.stat_result, reader: Callable[[str], str | None]) -> str | None:
        """Return what ``reader`` makes, or made, of a path whose status was just taken. None is never remembered."""
        stamp = stamp_of(status)
        if (value := self.recall(path, stamp)) is not None:
            return value
        settled = is_settled(status, time.time_ns())
        value = reader(path)
        if settled and value is not None:
            self._stored[path], self._current[path], self._changed = f"{stamp} {value}", value, True
        return value

    def compute(self, key: str, function: Callable[[], str]) -> str:
        """Return the result of a function that depends on nothing but ``key``."""
        if key not in self._stored:
            self._stored[key], self._changed = function(), True
        return self._current.setdefault(key, self._stored[key])

    def stamp(self, path: str) -> str | None:
        """Return the stamp with which this query found a path, if what it read there was remembered."""
        return self._stored[path].partition(" ")[0] if path in self._current else None

    def save(self, *, drop_unused: bool = False) -> None:
        """Write the file, if anything new was read."""
        if self._changed and self._file:
            self._changed = False
            keys = self._current if drop_unused else self._stored
            self._file.save([keys, [self._stored[key] for key in keys]])
