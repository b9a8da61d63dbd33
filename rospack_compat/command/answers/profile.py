"""Where a crawl spends its time, for ``rospack profile``."""

import os
from collections.abc import Iterator
from time import perf_counter
from typing import NamedTuple

from rospack_compat.command.query import Command, Query
from rospack_compat.errors import RospackError
from rospack_compat.index.cache import Cache
from rospack_compat.index.crawl import ENTERED, walk
from rospack_compat.index.package import Package
from rospack_compat.index.search import Search

_USUAL_LENGTH = 20


class _Arrival(NamedTuple):
    """The crawl reaches a folder, after it has found so many names."""

    folder: str
    time: float
    found: int
    descends: bool


class _FolderTime(NamedTuple):
    seconds: float
    folder: str
    zombie: bool


def _profile(query: Query) -> Iterator[str]:
    """Crawl with no cache, and report on the slowest folders. A negative length is no limit."""
    zombie_only = "zombie-only" in query.options
    try:
        length = int(query.options.get("length", -1 if zombie_only else _USUAL_LENGTH))
    except ValueError:
        raise RospackError(f"--length takes a number, not '{query.options['length']}'") from None
    arrivals = _timed_crawl(query.search)
    costs = sorted(_costs(arrivals), reverse=True)
    shown = slice(None if length < 0 else length)
    if zombie_only:
        yield from [cost.folder for cost in costs if cost.zombie][shown]
        return
    yield f"A crawl with no cache took {arrivals[-1].time - arrivals[0].time:f} seconds."
    yield "These folders took longest. One marked * added no package: a file named"
    yield "CATKIN_IGNORE in it keeps the crawl out. --zombie-only lists only those."
    yield "-" * 72
    for cost in costs[shown]:
        yield f"{cost.seconds:f} {'*' if cost.zombie else ' '} {cost.folder}"


def _timed_crawl(search: Search) -> list[_Arrival]:
    arrivals: list[_Arrival] = []
    names: set[str] = set()
    began = perf_counter()
    for folder, found in walk(search.roots, search.colcon, Cache()):
        arrivals.append(_Arrival(folder, began, len(names), found == ENTERED))
        began = perf_counter()
        if isinstance(found, Package) and not found.is_metapackage:
            names.add(found.name)
    arrivals.append(_Arrival("", began, len(names), descends=False))
    return arrivals


def _costs(arrivals: list[_Arrival]) -> Iterator[_FolderTime]:
    """A folder is done when the crawl reaches one outside it."""
    entered: list[_Arrival] = []
    for now in arrivals:
        while entered and not now.folder.startswith(os.path.join(entered[-1].folder, "")):
            start = entered.pop()
            yield _FolderTime(now.time - start.time, start.folder, zombie=now.found == start.found)
        if now.descends:
            entered.append(now)


COMMANDS = (Command("profile", _profile, "the folders that take longest to crawl", "[--length=N] [--zombie-only]"),)
