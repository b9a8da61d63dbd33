"""The files of a share folder, sorted by who put them there.

colcon never uninstalls: the copy of a deleted file stays. A clean build would not have it, so we must not see it.
It is not ours to remove, though. CMake and setuptools list what they install, and a leftover is what has dropped
off that list. Being unlisted is not enough, since install scripts write files that no list has.
"""

import os
import re
from collections.abc import Mapping
from typing import NamedTuple

from colcon_rosxml.core.atomic import TEMPORARY_SUFFIX
from colcon_rosxml.core.folders import upwards, walk
from colcon_rosxml.workspace.installed import stored
from colcon_rosxml.workspace.installed.install_lists import InstallStart, listed_files
from colcon_rosxml.workspace.installed.stamps import is_copy
from colcon_rosxml.workspace.package import WorkspacePackage
from colcon_rosxml.workspace.sources import SourceFolder

_BANNER = re.compile(rb"<\?xml[^>]*>\n<!-- \w+ by rosxml from (.*)")
_OF_THE_BUILD_TOOLS = ("cmake/", "environment/", "hook/", "catkin_env_hook/", "local_setup.", "package.")
_NEVER_READ = (".stl", ".dae", ".obj", ".mtl", ".glb", ".gltf", ".ply", ".png", ".jpg", ".jpeg", ".pgm", ".pcd", ".pyc")


class ShareContents(NamedTuple):
    """All names are relative to the share folder."""

    installed: frozenset[str] = frozenset()
    """What the package's last install listed."""
    scripted: frozenset[str] = frozenset()
    """What that install wrote without listing it."""
    leftovers: Mapping[str, int] = {}
    """What an earlier install listed. Each has its modification time: a file that takes its place is none."""
    strays: Mapping[str, int] = {}
    """The same for files that were there before we knew the package, or that a stopped install wrote. Like leftovers
    they are hidden. But we do not know who wrote them, so we never replace them."""
    copies: Mapping[str, str] = {}
    """For each installed file that is a true copy, its source, relative to the package."""
    others: frozenset[str] = frozenset()
    """Generated files, and what somebody else has put there. These and the next are not stored."""
    temporaries: frozenset[str] = frozenset()
    """What a killed run of ours has left."""

    def save(self, package: WorkspacePackage) -> None:
        """The file's modification time is that of the last build with the plugin."""
        content = {"installed": sorted(self.installed), "scripted": sorted(self.scripted)}
        by_name = {key: dict(sorted(getattr(self, key).items())) for key in ("leftovers", "strays", "copies")}
        stored.save(package.stored_file("inventory"), content | by_name)
        os.utime(package.stored_file("inventory"))

    def hides(self, name: str, path: str) -> bool:
        """Whether a file is a leftover or a stray."""
        then = self.leftovers.get(name, self.strays.get(name))
        return then is not None and os.path.lexists(path) and os.lstat(path).st_mtime_ns == then

    def installed_with_folders(self) -> frozenset[str]:
        return frozenset(folder for name in self.installed for folder in upwards(name) if folder)


def load_contents(package: WorkspacePackage) -> ShareContents | None:
    content = stored.load(package.stored_file("inventory"))
    if not content:
        return None
    return ShareContents(frozenset(content.pop("installed")), frozenset(content.pop("scripted", ())), **content)


def contents_now(package: WorkspacePackage) -> ShareContents:
    """The contents when no install has just run."""
    earlier = load_contents(package)
    if earlier is None:
        return contents_after(package, InstallStart.now(), None)
    present = {name: entry.path for name, entry in walk(package.share) if _exists(entry)}
    installed, scripted = earlier.installed.intersection(present), earlier.scripted.intersection(present)
    others = frozenset(it for it in present.keys() - installed - scripted if not earlier.hides(it, present[it]))
    return earlier._replace(installed=installed, scripted=scripted, others=others)


def contents_after(package: WorkspacePackage, start: InstallStart, earlier: ShareContents | None) -> ShareContents:
    """The contents after an install. ``earlier`` are those after the one before."""
    listed, sources, known = listed_files(package, start.time), SourceFolder(package), earlier or ShareContents()
    kinds: dict[str, dict[str, int]] = {field: {} for field in ShareContents._fields}

    def is_installed(name: str, entry: os.DirEntry[str]) -> bool:
        if listed is not None:
            return name in listed
        # With no list to go by, we take it that a file is installed for as long as the sources have it.
        is_in_sources = not name.startswith("hook/") and sources.would_install(name)
        return entry.is_symlink() or (is_in_sources and not banner_of(entry.path))

    def kind_of_unlisted(name: str, path: str, changed: int) -> str:
        if name.endswith(TEMPORARY_SUFFIX):
            return "temporaries"
        if changed >= start.time or name.startswith(_OF_THE_BUILD_TOOLS):
            return "scripted"
        if known.hides(name, path):
            return "leftovers" if name in known.leftovers else "strays"
        if name in known.installed or name in start.listed_before:
            return "leftovers"
        is_unknown = (earlier is None and listed is not None) or changed >= start.unfinished_since
        return "strays" if is_unknown and not sources.would_install(name) and not banner_of(path) else "others"

    copies: dict[str, str] = {}
    for name, entry in walk(package.share):
        if not _exists(entry):
            continue
        if is_installed(name, entry):
            kinds["installed"][name] = 0
            is_old = name in known.installed and name not in known.copies and bool(known.copies)
            may_be_copy = may_be_read(name) and not entry.is_symlink() and not package.is_cmake_free
            if may_be_copy and not (is_old and entry.stat().st_ctime_ns < start.time):
                copies |= _source_of_copy(name, entry.path, known, package, sources)
        else:
            status = entry.stat(follow_symlinks=False)
            kinds[kind_of_unlisted(name, entry.path, status.st_ctime_ns)][name] = status.st_mtime_ns
    names = {key: frozenset(kinds[key]) for key in ("installed", "scripted", "others", "temporaries")}
    return ShareContents(leftovers=kinds["leftovers"], strays=kinds["strays"], copies=copies, **names)


def may_be_read(name: str) -> bool:
    """Whether a template or a launch file may read a file. Meshes are many and large, and are never read."""
    return not name.startswith(_OF_THE_BUILD_TOOLS) and not name.lower().endswith(_NEVER_READ)


def banner_of(path: str) -> str:
    """What follows "by rosxml from" in a generated file. It begins with the template's name."""
    try:
        with open(path, "rb") as file:
            found = _BANNER.match(file.read(1024))
    except OSError:
        return ""
    return os.fsdecode(found[1]) if found else ""


def _exists(entry: os.DirEntry[str]) -> bool:
    return not entry.is_symlink() or os.path.exists(entry.path)


def _source_of_copy(
    name: str, path: str, known: ShareContents, package: WorkspacePackage, sources: SourceFolder
) -> dict[str, str]:
    if is_copy(os.path.join(package.source, likeliest := known.copies.get(name, name)), path):
        return {name: likeliest}
    found = (it for it in sources.candidates_for(name) if is_copy(os.path.join(package.source, it), path))
    return {name: source} if (source := next(found, None)) else {}
