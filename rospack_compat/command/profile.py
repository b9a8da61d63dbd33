"""Where a crawl spends its time, for ``rospack profile``."""

import os
from collections.abc import Iterator
from time import perf_counter
from typing import NamedTuple

from rospack_compat.index.cache import Cache
from rospack_compat.index.crawl import ENTERED, walk
from rospack_compat.index.package import Package
from rospack_compat.index.search import Search

_USUAL_LENGTH = 20


class _Moment(NamedTuple):
    """The crawl reaches a folder, with so many names found before it."""

    folder: str
    time: float
    found: int
    descends: bool


class _Cost(NamedTuple):
    seconds: float
    folder: str
    zombie: bool


def profile(search: Search, length: int | None, *, zombie_only: bool) -> Iterator[str]:
    """Crawl with no cache, and report on the slowest folders. A negative length is no limit."""
    moments = _timed_crawl(search)
    costs = sorted(_costs(moments), reverse=True)
    if length is None:
        length = -1 if zombie_only else _USUAL_LENGTH
    shown = slice(None if length < 0 else length)
    if zombie_only:
        yield from [cost.folder for cost in costs if cost.zombie][shown]
        return
    yield f"A crawl with no cache took {moments[-1].time - moments[0].time:f} seconds."
    yield "These folders took longest. One marked * added no package: a file named"
    yield "CATKIN_IGNORE in it keeps the crawl out. --zombie-only lists only those."
    yield "-" * 72
    for cost in costs[shown]:
        yield f"{cost.seconds:f} {'*' if cost.zombie else ' '} {cost.folder}"


def _timed_crawl(search: Search) -> list[_Moment]:
    moments: list[_Moment] = []
    names: set[str] = set()
    began = perf_counter()
    for folder, found in walk(search.roots, search.colcon, Cache()):
        moments.append(_Moment(folder, began, len(names), found == ENTERED))
        began = perf_counter()
        if isinstance(found, Package) and not found.is_metapackage:
            names.add(found.name)
    moments.append(_Moment("", began, len(names), descends=False))
    return moments


def _costs(moments: list[_Moment]) -> Iterator[_Cost]:
    """A folder is done when the crawl reaches one outside it."""
    entered: list[_Moment] = []
    for now in moments:
        while entered and not now.folder.startswith(os.path.join(entered[-1].folder, "")):
            start = entered.pop()
            yield _Cost(now.time - start.time, start.folder, zombie=now.found == start.found)
        if now.descends:
            entered.append(now)
