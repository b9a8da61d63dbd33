"""Finds the packages under folders and in ament prefixes.

The crawl is lazy, so a query that stops at its package never looks at what comes after it. With a warm
cache it costs one ``stat`` for each folder and manifest on the way, and opens none of them.
"""

from __future__ import annotations

import os
from stat import S_ISDIR

from rospack_compat.cache import Cache
from rospack_compat.package import PACKAGE_MANIFEST, ROSBUILD_MANIFEST, Package

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterator, Sequence

MANIFESTS = (ROSBUILD_MANIFEST, PACKAGE_MANIFEST)
_NO_SUBFOLDERS = "rospack_nosubdirs"
_ROSPACK_IGNORE = ("CATKIN_IGNORE",)
_COLCON_IGNORE = ("CATKIN_IGNORE", "COLCON_IGNORE", "AMENT_IGNORE")
_MARKERS = frozenset((*MANIFESTS, *_COLCON_IGNORE, _NO_SUBFOLDERS))
_CLOSED = "closed"
_AMENT_INDEX = "share/ament_index/resource_index/packages"


def crawl(
    roots: Sequence[str],
    *,
    colcon: bool = False,
    cache: Cache | None = None,
    on_descent: Callable[[str], object] | None = None,
) -> Iterator[Package]:
    """Every package under the roots, depth first, with namesakes, metapackages and broken manifests.

    rospack heeds only CATKIN_IGNORE and takes folders in the file system's order. With ``colcon``,
    COLCON_IGNORE and AMENT_IGNORE count too, and folders are taken in sorted order.
    """
    cache = cache or Cache()
    lister = _FolderLister(colcon)
    seen: set[object] = set()
    pending = list(reversed(roots))
    while pending:
        folder = pending.pop()
        try:
            status = os.stat(folder)
        except OSError:
            continue
        if not S_ISDIR(status.st_mode):
            continue
        listing = cache.read(folder, status, lister.lasting)
        if listing is None:
            listing = lister.current(folder)
        stem = folder if folder[-1] == "/" else folder + "/"
        if listing in MANIFESTS:
            package = Package(folder, stem + listing, cache)
            # A link gives a rosbuild package a second name, which is not a repeat.
            if (identity := (status.st_dev, status.st_ino, package.name)) not in seen:
                seen.add(identity)
                yield package
        elif listing != _CLOSED and (place := (status.st_dev, status.st_ino)) not in seen:
            seen.add(place)
            if on_descent:
                on_descent(folder)
            pending += [stem + name for name in listing.split("/")[:0:-1]]


class _FolderLister:
    """Describes a folder by the name of its manifest, as closed, or by ``/name`` for each subfolder to enter."""

    def __init__(self, colcon: bool) -> None:
        self._colcon = colcon

    def current(self, folder: str) -> str:
        return self._describe(_entries(folder) or [])

    def lasting(self, folder: str) -> str | None:
        """None where the description could change though the folder does not: a marker is a link."""
        entries = _entries(folder)
        if entries is None or any(entry.name in _MARKERS and entry.is_symlink() for entry in entries):
            return None
        return self._describe(entries)

    def _describe(self, entries: list[os.DirEntry[str]]) -> str:
        markers = {entry.name for entry in entries if entry.name in _MARKERS and os.path.isfile(entry.path)}
        if not markers.isdisjoint(_COLCON_IGNORE if self._colcon else _ROSPACK_IGNORE):
            return _CLOSED
        for manifest in MANIFESTS:
            if manifest in markers:
                return manifest
        if _NO_SUBFOLDERS in markers:
            return _CLOSED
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
    """The packages that a prefix's resource index lists."""
    entries = _entries(os.path.join(prefix, _AMENT_INDEX)) or []
    return sorted(entry.name for entry in entries if ament_share(prefix, entry.name))


def ament_share(prefix: str, name: str) -> str | None:
    """The share folder of a package, if the prefix's resource index lists it."""
    if "/" in name or name.startswith(".") or not os.path.isfile(os.path.join(prefix, _AMENT_INDEX, name)):
        return None
    return os.path.join(prefix, "share", name)


def ament_package(prefix: str, name: str, cache: Cache) -> Package | None:
    folder = ament_share(prefix, name)
    return Package(folder, os.path.join(folder, PACKAGE_MANIFEST), cache, name) if folder else None


def split_search_path(value: str | None) -> list[str]:
    """The entries of a colon-separated variable, without empty and repeated ones."""
    return list(dict.fromkeys(filter(None, (value or "").split(os.pathsep))))
