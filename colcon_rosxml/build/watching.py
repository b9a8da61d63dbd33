"""Bringing a built workspace up to date after an edit, without colcon."""

import os
import time
from collections.abc import Callable, Collection, Iterable

from colcon_rosxml.build.installation import install_files
from colcon_rosxml.build.package import Package
from colcon_rosxml.build.record import load_record
from colcon_rosxml.build.reporting import Console
from colcon_rosxml.build.share import ShareFolder
from colcon_rosxml.build.step import Flags, run_step
from colcon_rosxml.build.workspace import Workspace
from colcon_rosxml.core.diagnostics import RosxmlError
from colcon_rosxml.core.inputs import Disk
from colcon_rosxml.targets.files import upwards


class Watch:
    """Looks after the packages of a workspace that are installed."""

    def __init__(self, workspace: Workspace, console_for: Callable[[Package], Console]) -> None:
        self._workspace, self._console_for = workspace, console_for
        self.packages = [package for package in workspace.packages.values() if os.path.isdir(package.share)]
        self._by_source = {os.path.realpath(package.source): package.name for package in self.packages}
        self._uses: dict[str, set[str]] = {}
        # A package at the root of its workspace has these inside it.
        products = (workspace.layout.install_base, os.path.join(workspace.layout.root, "log"))
        self._products = set(map(os.path.realpath, (*products, *(package.build for package in self.packages))))

    @property
    def folders(self) -> list[str]:
        return list(self._by_source)

    def owners_of(self, paths: Iterable[str]) -> set[str]:
        """The packages whose sources hold these paths."""
        places = self._products | self._by_source.keys()
        nearest = {next((folder for folder in upwards(path) if folder in places), None) for path in paths}
        return {self._by_source[folder] for folder in nearest if folder in self._by_source}

    def update(self, edited: Collection[str]) -> None:
        """Run the step of the edited packages, and of those whose templates use them."""
        names = set(edited)
        for package in self.packages:
            if not names.isdisjoint(self._uses.get(package.name, ())):
                names.add(package.name)
        affected = [package for package in self.packages if package.name in names]
        # A workspace remembers what it has read, so each round has its own.
        workspace = Workspace(self._workspace.layout, self._workspace.packages.values())
        for package in affected:
            try:
                self._install(package)
            except RosxmlError as error:
                self._console_for(package).show(error.diagnostic)
        for package in affected:
            run_step(workspace, package, self._console_for(package), Flags(), time.time_ns())
            entries = load_record(package).entries
            self._uses[package.name] = {name for entry in entries for name in entry.answers.packages}

    def _install(self, package: Package) -> None:
        """We cannot run another build type's install, but we know which of the files that were read are copies."""
        if package.is_cmake_free:
            install_files(package, self._workspace.layout.symlink_install)
        entries = load_record(package).entries
        originals = {path: state.original for entry in entries for path, state in entry.answers.files.items()}
        for path, original in originals.items():
            owner, name = self._workspace.split(path)
            if owner and not owner.is_cmake_free and original and (content := Disk().content(original)):
                with owner.locked():
                    ShareFolder(owner).write(name, content.data)
