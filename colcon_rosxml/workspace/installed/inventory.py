"""Taking the inventory of a share folder: which of its files are the package's, and where they come from."""

import os
import stat
from typing import Literal

from colcon_rosxml.core.atomic import TEMPORARY_SUFFIX
from colcon_rosxml.workspace.installed import stored
from colcon_rosxml.workspace.installed.contents import (
    ShareContents,
    banner_of,
    identity_of,
    is_of_the_build_tools,
    load_contents,
    may_be_read,
)
from colcon_rosxml.workspace.installed.evidence import Install, files_in
from colcon_rosxml.workspace.installed.stamps import Fingerprint, is_copy
from colcon_rosxml.workspace.package import WorkspacePackage
from colcon_rosxml.workspace.sources import SourceFolder

_Kind = Literal["installed", "scripted", "leftovers", "strays", "others", "temporaries"]


def contents_now(package: WorkspacePackage) -> ShareContents:
    """The contents when no install has just run."""
    earlier = load_contents(package)
    if earlier is None:
        return contents_after(package, Install(package, is_seen=False))
    present = frozenset(name for name, _ in files_in(package.share))
    installed, scripted = earlier.installed & present, earlier.scripted & present
    others = (it for it in present - installed - scripted if not earlier.hides(it, os.path.join(package.share, it)))
    return earlier._replace(installed=installed, scripted=scripted, others=frozenset(others))


def contents_after(package: WorkspacePackage, install: Install) -> ShareContents:
    """The contents after an install, whether it has passed or failed."""
    return _Inventory(package, install).take()


class _Inventory:
    def __init__(self, package: WorkspacePackage, install: Install) -> None:
        self._package, self._install, self._sources = package, install, SourceFolder(package)
        self._listed, earlier = install.listed(), load_contents(package)
        self._known = earlier or ShareContents(
            scripted=frozenset(stored.load(package.installed_list("scripted")) or ())
        )
        self._has_gaps = earlier is None or install.follows_unfinished
        """Whether a build that we did not see may have written files."""
        self._is_new_folder = earlier is None and install.listed_before is None and self._listed is not None
        """Whether the build folder was empty, so that this build has configured and copied everything."""

    def take(self) -> ShareContents:
        kinds: dict[_Kind, set[str]] = {}
        copies, outdated = {}, set[str]()
        for name, status in files_in(self._package.share):
            kinds.setdefault(kind := self._kind_of(name, status), set()).add(name)
            if self._may_be_copy(name, status, kind) and (found := self._source_of(name, status)):
                copies[name], is_same = found
                outdated.update(() if is_same else [name])
        names = {kind: frozenset(it) for kind, it in kinds.items() if kind not in ("leftovers", "strays")}
        leftovers, strays = (self._identities(kinds.get(kind, set())) for kind in ("leftovers", "strays"))
        return ShareContents(leftovers=leftovers, strays=strays, copies=copies, outdated=frozenset(outdated), **names)

    def _kind_of(self, name: str, status: os.stat_result) -> _Kind:
        known, install, path = self._known, self._install, self._path(name)
        if name in (self._listed or ()):
            return "installed"
        if name.endswith(TEMPORARY_SUFFIX):
            return "temporaries"
        if name in known.installed and self._listed is None:
            return "leftovers" if self._has_lost_source(name, status) else "installed"
        if is_of_the_build_tools(name) or install.has_written(name, status):
            return "scripted"
        if name in known.scripted:
            return "leftovers" if self._has_lost_source(name, status) else "scripted"
        if install.has_touched(name, status) and self._is_like_its_namesake(name):
            return "scripted"
        if known.hides(name, path):
            return "leftovers" if name in known.leftovers else "strays"
        if name in known.installed:
            return "leftovers"
        is_known = name in known.others or name in known.leftovers or name in known.strays
        return "others" if is_known else self._kind_of_newcomer(name)

    def _kind_of_newcomer(self, name: str) -> _Kind:
        """The kind of a file that has come since we last looked, and that this install has left alone."""
        if name in (self._install.listed_before or ()):
            return "leftovers"
        if not self._is_new_folder and self._is_like_its_namesake(name):
            return "scripted"
        return "strays" if self._has_gaps and not banner_of(self._path(name)) else "others"

    def _has_lost_source(self, name: str, status: os.stat_result) -> bool:
        source = self._known.copies.get(name)
        is_gone = source is not None and not os.path.exists(os.path.join(self._package.source, source))
        return is_gone and not self._install.has_written(name, status)

    def _is_like_its_namesake(self, name: str) -> bool:
        """Whether a file is a copy of the source of its name. People also copy our outputs into their sources."""
        return is_copy(self._sources.path_for(name), self._path(name)) and not banner_of(self._path(name))

    def _may_be_copy(self, name: str, status: os.stat_result, kind: _Kind) -> bool:
        """Whether to look for a file's source. An unlisted mesh needs one too, since it goes when that does."""
        if not stat.S_ISREG(status.st_mode) or self._package.is_cmake_free or is_of_the_build_tools(name):
            return False
        return kind == "scripted" or (kind == "installed" and may_be_read(name))

    def _source_of(self, name: str, status: os.stat_result) -> tuple[str, bool] | None:
        """The source that a file was copied from, and whether the two are still the same."""
        known, folder, path = self._known, self._package.source, self._path(name)
        source = (self._install.data_files or {}).get(name) or known.copies.get(name)
        is_written = self._install.has_written(name, status)
        if not (source or is_written) and known.copies and (name in known.installed or name in known.scripted):
            return None  # it was no copy before, and has not changed
        if is_copy(os.path.join(folder, source or name), path):
            return source or name, True
        if other := next((it for it in self._sources.candidates_for(name) if is_copy(f"{folder}/{it}", path)), None):
            return other, True
        return (source, False) if source and not is_written and os.path.isfile(os.path.join(folder, source)) else None

    def _identities(self, names: set[str]) -> dict[str, Fingerprint]:
        known = {**self._known.leftovers, **self._known.strays}
        return {name: identity_of(self._path(name), known.get(name)) for name in names}

    def _path(self, name: str) -> str:
        return os.path.join(self._package.share, name)
