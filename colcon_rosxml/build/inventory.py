"""Whose the files in a share folder are.

colcon never uninstalls: the copy of a deleted file stays. A clean build would not have it, so we must not see it.
It is not ours to remove, though. CMake and setuptools list what they install, and a leftover is what has dropped
off that list. Being unlisted is not enough, since install scripts write files that no list has.
"""

import os
import re
from collections.abc import Mapping
from typing import NamedTuple

from colcon_rosxml.build import stored
from colcon_rosxml.build.package import Package
from colcon_rosxml.build.sources import Sources
from colcon_rosxml.core.atomic import TEMPORARY_SUFFIX
from colcon_rosxml.targets.files import walk

_INSTALL_LISTS = ("install_manifest.txt", "install.log")
_BANNER = re.compile(rb"<\?xml[^>]*>\n<!-- \w+ by rosxml from ")


class Inventory(NamedTuple):
    """All names are relative to the share folder."""

    installed: frozenset[str] = frozenset()
    """What the package's last install listed or linked."""
    leftovers: Mapping[str, int] = {}
    """Each with its modification time: a file that takes its place is none."""
    others: frozenset[str] = frozenset()
    """Generated files, colcon's scripts, and what somebody else has put there."""
    temporaries: frozenset[str] = frozenset()
    """What a killed run of ours has left."""
    is_listed: bool = False
    """Whether the build type lists what it installs."""

    def save(self, package: Package) -> None:
        content = {"installed": sorted(self.installed), "leftovers": dict(sorted(self.leftovers.items()))}
        stored.save(package.stored_file("inventory"), content)

    def has_installed(self, name: str, path: str) -> bool:
        """A file, or a folder that holds one."""
        return name in self.installed or (
            os.path.isdir(path) and any(it.startswith(f"{name}/") for it in self.installed)
        )

    def is_leftover(self, name: str, path: str) -> bool:
        return name in self.leftovers and os.path.exists(path) and os.stat(path).st_mtime_ns == self.leftovers[name]


def load_inventory(package: Package) -> Inventory | None:
    content = stored.load(package.stored_file("inventory"))
    return Inventory(frozenset(content["installed"]), content["leftovers"]) if content else None


def take_inventory(package: Package, started: int) -> Inventory:
    """``started`` is when the package's install began, in nanoseconds. What that wrote is no leftover."""
    listed, earlier, sources = _listed(package), load_inventory(package), Sources(package)

    def is_installed(name: str, entry: os.DirEntry[str]) -> bool:
        if listed is not None:
            return name in listed
        # With no list to go by, we take it that a file is installed for as long as the sources have it.
        return not name.startswith("hook/") and sources.would_install(name) and not has_banner(entry.path)

    def is_leftover(name: str, entry: os.DirEntry[str]) -> bool:
        if earlier is None:
            dropped = listed is not None and not os.path.exists(os.path.join(package.source, name))
        elif name in earlier.leftovers:
            return earlier.is_leftover(name, entry.path)
        else:
            dropped = name in earlier.installed
        return dropped and entry.stat().st_ctime_ns < started and not has_banner(entry.path)

    installed, leftovers, others, temporaries = set(), {}, set(), set()
    for name, entry in walk(package.share):
        if entry.is_symlink():
            if os.path.exists(entry.path):
                installed.add(name)
        elif is_installed(name, entry):
            installed.add(name)
        elif name.endswith(TEMPORARY_SUFFIX):
            temporaries.add(name)
        elif is_leftover(name, entry):
            leftovers[name] = entry.stat().st_mtime_ns
        else:
            others.add(name)
    return Inventory(frozenset(installed), leftovers, frozenset(others), frozenset(temporaries), listed is not None)


def has_banner(path: str) -> bool:
    """Whether a file says that we generated it. This is how we know our own when the record is lost."""
    try:
        with open(path, "rb") as file:
            return bool(_BANNER.match(file.read(128)))
    except OSError:
        return False


def _listed(package: Package) -> set[str] | None:
    """None for a build type that keeps no list."""
    if package.is_cmake_free:
        return set(stored.load(package.stored_file("install")) or ())
    share = os.path.join(package.share, "")
    for list_name in _INSTALL_LISTS:
        try:
            with open(os.path.join(package.build, list_name), "rb") as file:
                lines = os.fsdecode(file.read()).split("\n")
        except OSError:
            continue
        return {os.path.normpath(line).removeprefix(share) for line in lines if package.name in line}
    return None
