"""What CMake, setuptools and the CMake-free install say that they have installed."""

from __future__ import annotations

import os
import time
from typing import NamedTuple

from colcon_rosxml.workspace.installed import stored
from colcon_rosxml.workspace.installed.stamps import COARSEST_TICK
from colcon_rosxml.workspace.package import WorkspacePackage

_OF_COPIES = ("install_manifest.txt", "install.log")
_OF_LINKS = "symlink_install_manifest.txt"


class InstallStart(NamedTuple):
    """What we knew when a package's install began. Times are in nanoseconds."""

    time: int
    unfinished_since: int
    """When the first install began that no step has followed: this one, unless one was stopped or failed."""
    listed_before: frozenset[str] = frozenset()
    """What the install before listed. It may have run without the plugin."""

    @classmethod
    def now(cls) -> InstallStart:
        return cls(now := time.time_ns(), now)


def listed_files(package: WorkspacePackage, since: int = 0) -> frozenset[str] | None:
    """Names in the share folder, or None for a build type that keeps no list.

    Only an install that makes links writes their list again, so it counts only if it was written ``since`` then.
    """
    if package.is_cmake_free:
        return frozenset(stored.load(package.stored_file("install")) or ())
    lists = [os.path.join(package.build, name) for name in (*_OF_COPIES, _OF_LINKS)]
    listed, share = None, os.path.join(package.share, "")
    for path in lists:
        try:
            with open(path, "rb") as file:
                if path.endswith(_OF_LINKS) and os.fstat(file.fileno()).st_mtime_ns + COARSEST_TICK < since:
                    continue
                lines = os.fsdecode(file.read()).split("\n")
        except OSError:
            continue
        paths = (os.path.normpath(line) for line in lines if package.name in line)
        listed = frozenset(it.removeprefix(share) for it in paths if it.startswith(share)).union(listed or ())
    return listed
