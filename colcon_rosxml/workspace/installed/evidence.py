"""The evidence of what a package's install did: the lists that it wrote, and the files that changed while it ran."""

from __future__ import annotations

import contextlib
import os
from collections.abc import Iterator, Mapping

from colcon_rosxml.core.folders import walk
from colcon_rosxml.core.inputs import bytes_of
from colcon_rosxml.workspace.installed import stored
from colcon_rosxml.workspace.installed.contents import OF_THE_BUILD_TOOLS
from colcon_rosxml.workspace.installed.stamps import stamp_at, stamp_of
from colcon_rosxml.workspace.package import WorkspacePackage

_LISTS = ("install_manifest.txt", "symlink_install_manifest.txt", "install.log")
"""CMake's, ament's and setuptools'. An install writes its own list again each time, and leaves the others."""


class Install:
    """One install of a package. Make it before that begins, or with ``is_seen=False`` when it is long over."""

    def __init__(self, package: WorkspacePackage, follows_unfinished: bool = False, is_seen: bool = True) -> None:
        self._package = package
        self.follows_unfinished = follows_unfinished
        """Whether the install before was stopped, so that it may have left files of which nobody knows."""
        self.data_files: Mapping[str, str] | None = None
        """For a Python package, what setup.py installs, with the source of each. It keeps no list of links."""
        is_seen = is_seen and not package.is_cmake_free
        lists = [os.path.join(package.build, name) for name in _LISTS]
        self._lists = {path: stamp_at(path) if is_seen else "" for path in lists}
        self._files = dict(files_in(package.share, without=OF_THE_BUILD_TOOLS)) if is_seen else None
        self.listed_before = self._names_in([path for path in lists if self._lists[path]])
        """What the lists named before. An install without the plugin may have written them."""

    def listed(self) -> frozenset[str] | None:
        """The names that this install has listed. None if it failed before that, or its build type keeps no list."""
        if self._package.is_cmake_free:
            return frozenset(stored.load(self._package.stored_file("install")) or ())
        listed = self._names_in([path for path, then in self._lists.items() if stamp_at(path) not in ("", then)])
        return listed if self.data_files is None else frozenset(self.data_files).union(listed or ())

    def has_written(self, name: str, now: os.stat_result) -> bool:
        if self._files is None:
            return False
        then = self._files.get(name)
        return not then or (then.st_ino, then.st_size, then.st_mtime_ns) != (now.st_ino, now.st_size, now.st_mtime_ns)

    def has_touched(self, name: str, now: os.stat_result) -> bool:
        """Whether it changed a file's status at all. CMake sets the mode of a copy that it finds up to date."""
        return self._files is not None and (name not in self._files or stamp_of(self._files[name]) != stamp_of(now))

    def _names_in(self, lists: list[str]) -> frozenset[str] | None:
        share = os.path.join(self._package.share, "")
        lines = (line for path in lists for line in os.fsdecode(bytes_of(path)).split("\n"))
        paths = (os.path.normpath(line) for line in lines if self._package.name in line)
        return frozenset(it.removeprefix(share) for it in paths if it.startswith(share)) if lists else None


def files_in(share: str, without: tuple[str, ...] = ()) -> Iterator[tuple[str, os.stat_result]]:
    """The files of a share folder with their status, but for dead links and what we may not look at."""
    for name, entry in walk(share, without=without):
        with contextlib.suppress(OSError):
            if not entry.is_symlink() or os.path.exists(entry.path):
                yield name, entry.stat(follow_symlinks=False)
