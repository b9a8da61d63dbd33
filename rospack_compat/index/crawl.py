"""Finds the packages under folders and in ament prefixes.

The crawl is lazy, so a query that stops at its package never looks at what comes after it. With a warm
cache it costs one ``stat`` for each folder and manifest on the way, and opens none of them.
"""

from __future__ import annotations

import os
from stat import S_ISDIR

from rospack_compat.index.cache import Cache
from rospack_compat.index.package import PACKAGE_MANIFEST, ROSBUILD_MANIFEST, Package

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator, Sequence

ENTERED, CLOSED, ABSENT = "entered", "closed", "absent"
MANIFESTS = (ROSBUILD_MANIFEST, PACKAGE_MANIFEST)
NO_SUBFOLDERS = "rospack_nosubdirs"
_ROSPACK_IGNORE = ("CATKIN_IGNORE",)
_COLCON_IGNORE = ("CATKIN_IGNORE", "COLCON_IGNORE", "AMENT_IGNORE")
_MARKERS = frozenset((*MANIFESTS, *_COLCON_IGNORE, NO_SUBFOLDERS))
_AMENT_INDEX = "share/ament_index/resource_index/packages"


def crawl(roots: Sequence[str], *, colcon: bool = False) -> Iterator[Package]:
    """Yield every package under the roots, depth first, also repeated names, metapackages and broken manifests.

    rospack obeys only CATKIN_IGNORE and takes folders in the file system's order. With ``colcon``,
    COLCON_IGNORE and AMENT_IGNORE count too, and folders are taken in sorted order.
    """
    return (found for _, found in walk(roots, colcon, Cache()) if isinstance(found, Package))


def walk(roots: Sequence[str], colcon: bool, cache: Cache) -> Iterator[tuple[str, Package | str]]:
    """Yield each path that a crawl stops at, with the package there, or else ENTERED, CLOSED or ABSENT."""
    lister = _FolderLister(colcon, cache)
    seen: set[tuple[int, int, str]] = set()
    pending = list(reversed(roots))
    while pending:
        folder = pending.pop()
        try:
            status = os.stat(folder)
        except OSError:
            yield folder, ABSENT
            continue
        listing = lister.listing(folder, status)
        stem = folder if folder[-1] == "/" else folder + "/"
        package = Package(folder, stem + listing, cache) if listing in MANIFESTS else None
        # A link gives a rosbuild package a second name, which is not a repeat.
        identity = (status.st_dev, status.st_ino, package.name if package else "")
        if listing == CLOSED or identity in seen:
            yield folder, CLOSED
        else:
            seen.add(identity)
            yield folder, package or ENTERED
            pending += [stem + name for name in listing.split("/")[:0:-1]]


def ignore_markers(colcon: bool) -> tuple[str, ...]:
    """Return the names of the files that keep colcon, or else rospack, out of a folder."""
    return _COLCON_IGNORE if colcon else _ROSPACK_IGNORE


class _FolderLister:
    def __init__(self, colcon: bool, cache: Cache) -> None:
        self._colcon = colcon
        self._cache = cache

    def listing(self, folder: str, status: os.stat_result) -> str:
        """Return the name of the folder's manifest, or CLOSED, or ``/name`` for each subfolder to enter."""
        listing = self._cache.read(folder, status, self._cacheable if S_ISDIR(status.st_mode) else lambda _: CLOSED)
        return self._describe(_entries(folder) or []) if listing is None else listing

    def _cacheable(self, folder: str) -> str | None:
        """Return the listing, or None if it could change while the folder does not, because a marker is a link."""
        entries = _entries(folder)
        if entries is None or any(entry.name in _MARKERS and entry.is_symlink() for entry in entries):
            return None
        return self._describe(entries)

    def _describe(self, entries: list[os.DirEntry[str]]) -> str:
        markers = {entry.name for entry in entries if entry.name in _MARKERS and os.path.isfile(entry.path)}
        if not markers.isdisjoint(ignore_markers(self._colcon)):
            return CLOSED
        for manifest in MANIFESTS:
            if manifest in markers:
                return manifest
        if NO_SUBFOLDERS in markers:
            return CLOSED
        # Any link may come to point at a folder.
        names = [
            f"/{entry.name}" for entry in entries if entry.name[0] != "." and (entry.is_symlink() or entry.is_dir())
        ]
        return "".join(sorted(names) if self._colcon else names)


def _entries(folder: str) -> list[os.DirEntry[str]] | None:
    try:
        return list(os.scandir(folder))
    except OSError:
        return None


def ament_names(prefix: str) -> list[str]:
    """Return the packages that a prefix's resource index lists."""
    entries = _entries(os.path.join(prefix, _AMENT_INDEX)) or []
    return sorted(entry.name for entry in entries if ament_share(prefix, entry.name))


def ament_share(prefix: str, name: str) -> str | None:
    """Return the share folder of a package, if the prefix's resource index lists it."""
    if "/" in name or name.startswith(".") or not os.path.isfile(os.path.join(prefix, _AMENT_INDEX, name)):
        return None
    return os.path.join(prefix, "share", name)


def ament_package(prefix: str, name: str, cache: Cache) -> Package | None:
    folder = ament_share(prefix, name)
    return Package(folder, os.path.join(folder, PACKAGE_MANIFEST), cache, name) if folder else None


def split_search_path(value: str | None) -> list[str]:
    """Return the entries of a colon-separated variable, without empty and repeated ones."""
    return list(dict.fromkeys(filter(None, (value or "").split(os.pathsep))))
